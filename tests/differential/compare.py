"""Holds one program on glbegin against Mesa, and against glbegin run in other ways.

Errors and results must be the same, and state the same but for rounding. Of the pixels, 2% may lack a like one within
one step in the other picture. The program must draw exactly the same from display lists and with merging off, and
survive extreme numbers with no panic and no complaint from wgpu.
"""

import faulthandler
import os
import re
import sys
import tempfile
from functools import partial
from random import Random

import numpy as np

from broad import BROAD
from drawing import DRAWING
from exceptions import reason_for
from library import ENUMS, SIDE, VERSIONS, Library
from programs import program
from reference import Crash, Reference
from variations import make_hostile, nudge

# Nearly all the time goes into compiling shaders that draw a few pixels once, for both of them.
os.environ.update(LP_NUM_THREADS="0", GALLIVM_PERF="nopt", GLBEGIN_PEDANTIC="1")
TERMINAL, LOG = os.dup(2), tempfile.TemporaryFile()
faulthandler.enable(TERMINAL)
os.dup2(LOG.fileno(), 2)
OURS = Library(sys.argv[1], b"glbegin")
ALLOWED_SHARE = 0.02
# Section 5.4. A list is closed before one of these, which may depend on what the list does.
IMMEDIATE = re.compile(r"Delete|Gen[A-Z]|Get|Is|Check|ReadPixels|RenderMode|\w*Client|Interleaved|PixelStore|Finish|Flush|EndList"
                       r"|\w*Pointer|(?!Draw|Read)\w*[Bb]uffer|GenerateMipmap|BindVertexArray")
IN_BLOCK = ["Begin", "Color4fv", "TexCoord2fv", "Normal3fv", "Vertex3fv"]
# What an implementation chooses for itself, and what is no number.
CHOSEN = re.compile(r"^MAX_|_BITS?$|_RANGE$|GRANULARITY|COMPRESSED|POINTER|POINT_SIZE_MAX|_(VALUE_MASK|WRITEMASK)|CURRENT_RASTER_INDEX"
                    r"|TEXTURE_\w+_SIZE|INDEX_CLEAR_VALUE|CURRENT_PROGRAM")
NAMES = sorted({enum.get("name")[3:] for version in VERSIONS for enum in version.iter("enum")})
ENUM_VALUES = np.unique([ENUMS[name] for name in NAMES if ENUMS[name] >= 0x100 and not re.search("_BITS?$", name)])


def queries():
    getters = [("GetFloatv",), ("GetLightfv", "LIGHT0"), ("GetLightfv", "LIGHT1"), ("GetMaterialfv", "FRONT"), ("GetMaterialfv", "BACK"),
               ("GetTexEnvfv", "TEXTURE_ENV"), ("GetTexGenfv", "S"), ("GetTexGenfv", "Q"), ("GetTexParameterfv", "TEXTURE_2D"),
               ("GetTexLevelParameterfv", "TEXTURE_2D", 0)]
    for query in ((*getter, name) for getter in getters for name in NAMES if not CHOSEN.search(name)):
        OURS.call(*query, [0])
        if OURS.call("GetError") == 0:
            yield query


QUERIES = list(queries())
OURS.watch(QUERIES)
LLVMPIPE, SOFTPIPE = (Reference(name, QUERIES) for name in ["llvmpipe", "softpipe"])


def run_from_lists(steps):
    OURS.restart()
    is_open = False
    for call in (call for step in steps for call in step):
        if IMMEDIATE.match(call[0]) or "PROXY" in str(call[1:2]):
            OURS.call(*call)
            continue
        # A block goes into one list, which is then compiled to a mesh.
        if not is_open:
            OURS.call("NewList", 99, "COMPILE")
        OURS.call(*call)
        is_open = call[0] == "Begin" or is_open and call[0] in IN_BLOCK
        if not is_open:
            OURS.call("EndList"), OURS.call("CallList", 99)
    return OURS.picture()


def run_unmerged(steps):
    os.environ["GLBEGIN_MERGING"] = "0"
    OURS.run(steps)
    del os.environ["GLBEGIN_MERGING"]
    return OURS.picture()


def unlike(a, b):
    padded = np.pad(b, ((1, 1), (1, 1), (0, 0)), "edge")
    return np.min([abs(padded[y:y + SIDE, x:x + SIDE] - a).max(2) for y in range(3) for x in range(3)], 0) > 12


def alike(ours, theirs, tolerance):
    """For each pair of numbers. Enums are large and close together, so no share of their size may excuse them."""
    are_enums = (tolerance <= 2) & np.isin(ours, ENUM_VALUES) & np.isin(theirs, ENUM_VALUES)
    return np.where(are_enums, ours == theirs, np.isclose(ours.astype(float), theirs.astype(float), 1e-3, tolerance))


def allow_a_minute():
    faulthandler.dump_traceback_later(60, exit=True, file=TERMINAL)


def differences(steps, draws, mesa, their_steps):
    allow_a_minute()
    we, they = OURS.observe(steps, draws), mesa.observe(their_steps, draws)
    for step, (ours, our_error), (theirs, their_error) in zip(steps, we.outcomes, they.outcomes):
        if our_error != their_error:
            yield f"error: {show(step[-1])} gives {our_error:#x}, in Mesa {their_error:#x}"
        elif ours != theirs:
            yield f"result: {show(step[-1])} gives {ours}, in Mesa {theirs}"
    for (name, tolerance, ours), (_, _, theirs) in zip(we.written, they.written):
        if ours.tobytes() != theirs.tobytes() and not alike(ours, theirs, tolerance).all():
            yield f"output: gl{name} writes {ours[:8].tolist()}, in Mesa {theirs[:8].tolist()}"
    changed = np.flatnonzero((we.state != they.state).any(1))
    for index in changed[~alike(we.state[changed], they.state[changed], 1e-3).all(1)]:
        ours, theirs = we.state[index, :4].tolist(), they.state[index, :4].tolist()
        yield f"state: {QUERIES[index][-1]} of {QUERIES[index][:-1]} is {ours}, in Mesa {theirs}"
    if draws and (we.picture != they.picture).any():
        if (share := (unlike(we.picture, they.picture) | unlike(they.picture, we.picture)).mean()) > ALLOWED_SHARE:
            yield f"pixels: {share:.0%} differ"


def difference(steps, draws, mesa=LLVMPIPE, their_steps=None):
    """The first that needs the program to explain it."""
    return next((found for found in differences(steps, draws, mesa, their_steps or steps) if not reason_for(found)), "")


def agrees(*arguments):
    try:
        return not difference(*arguments)
    except Crash:
        return False


def reason_by_experiment(steps, draws, report):
    # A difference that comes and goes may be ours, and any experiment would seem to explain it.
    if agrees(steps, draws):
        return None
    if agrees(steps, draws, SOFTPIPE):
        return "llvmpipe differs from softpipe, which does what glbegin does"
    # The bounds of a valid argument are exact.
    if not report.startswith("error") and any(agrees(steps, draws, LLVMPIPE, nudge(Random(seed), steps)) for seed in range(16)):
        return "Rounding decides: Mesa does what glbegin does once some numbers move by 0.0001"
    return None


def inconsistency(steps):
    """How glbegin differs from itself when it is run in another way."""
    OURS.run(steps)
    plain = OURS.picture()
    ways = {"lists": run_from_lists, "merging": run_unmerged}
    return next((f"{name}: the picture differs" for name, way in ways.items() if (way(steps) != plain).any()), "")


def shrink(steps, find, kind):
    size = max(len(steps) // 2, 1)
    while True:
        before = len(steps)
        for start in reversed(range(0, len(steps), size)):
            shorter = steps[:start] + steps[start + size:]
            if find(shorter).startswith(kind):
                steps = shorter
        if size == 1 and len(steps) == before:
            return steps
        size = max(size // 2, 1)


def show(call):
    def text(value):
        return value.decode() if isinstance(value, bytes) and value.startswith(b"!!") else "..." if isinstance(value, bytes) else str(value)
    return f"gl{call[0]}({', '.join(map(text, call[1:]))})"


def examine(steps, find, found):
    """The fewest steps that still show what was found, and a report of them."""
    short = shrink(steps, find, found[:5])
    return short, "\n    ".join([find(short) or found, *(show(call) for step in short for call in step)])


def judge(steps, draws):
    # No fault of Mesa excuses this.
    if draws and (found := inconsistency(steps)):
        return "failed", examine(steps, inconsistency, found)[1]
    # softpipe compiles nothing, and so is the quicker to ask.
    if draws and agrees(steps, draws, SOFTPIPE):
        return "passed", ""
    outcome, find = "passed", partial(difference, draws=draws)
    while found := find(steps):
        short, report = examine(steps, find, found)
        if not (outcome := reason_for(report) or reason_by_experiment(short, draws, report)):
            return "failed", report
        # One difference may hide another, so the search goes on without a part of its cause.
        steps = [step for step in steps if step is not short[0]]
    return outcome, ""


def check(seed):
    """Gives "passed", "failed" or why Mesa differs; and a report."""
    allow_a_minute()
    random, draws = Random(seed), 3 * (seed % 2 == 0)
    steps = program(random, draws, BROAD if "--broad" in sys.argv else DRAWING)
    try:
        outcome, report = judge(steps, draws)
    except Crash:
        outcome, report = "Mesa crashes", ""
    OURS.run(make_hostile(random, steps))
    OURS.picture()
    faulthandler.cancel_dump_traceback_later()

    LOG.seek(0)
    log = LOG.read().decode(errors="replace")
    LOG.seek(0), LOG.truncate()
    return ("failed", log) if "glbegin: error" in log.replace("glbegin: error: glViewport", "") else (outcome, report)
