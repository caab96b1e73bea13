"""Runs random programs on glbegin and on llvmpipe: python3 tests/differential LIBRARY FIRST_SEED COUNT

Errors must be the same, and state the same but for rounding. Of the pixels, 2% may lack a like one within one step in
the other picture. Each program must also draw exactly the same from display lists, and survive extreme numbers.
"""

import faulthandler
import re
import sys
from random import Random

import numpy as np

from exceptions import is_explained
from library import ENUMS, REGISTRY, SIDE, Library
from programs import make_hostile, program

faulthandler.enable()
OURS, MESA = Library(sys.argv[1], b"glbegin"), Library("libOSMesa.so.8", b"llvmpipe")
# Section 5.4. A list is closed before one of these, which may depend on what the list does.
IMMEDIATE = re.compile(r"Delete|\w*Client|Interleaved|PixelStore|\w*Buffer|EndList")
# What an implementation chooses for itself, and what is no number.
CHOSEN = re.compile(r"MAX_|_BITS|_RANGE$|GRANULARITY|COMPRESSED|POINTER|POINT_SIZE_MAX|_(VALUE_MASK|WRITEMASK)|CURRENT_RASTER_INDEX")


def queries():
    features = [feature for feature in REGISTRY.findall("feature") if re.fullmatch(r"GL_VERSION_1_\d", feature.get("name"))]
    names = sorted({enum.get("name")[3:] for feature in features for enum in feature.iter("enum")})
    getters = [("GetFloatv",), ("GetLightfv", "LIGHT0"), ("GetLightfv", "LIGHT1"), ("GetMaterialfv", "FRONT"), ("GetMaterialfv", "BACK"),
               ("GetTexEnvfv", "TEXTURE_ENV"), ("GetTexGenfv", "S"), ("GetTexGenfv", "Q"), ("GetTexParameterfv", "TEXTURE_2D"),
               ("GetTexLevelParameterfv", "TEXTURE_2D", 0)]
    for query in ((*getter, name) for getter in getters for name in names if not CHOSEN.search(name)):
        if OURS.query(*query) and OURS.call("GetError") == 0 and not re.search(r"TEXTURE_\w+_SIZE", query[-1]):
            yield query


QUERIES = list(queries())


def run(library, steps):
    library.restart()
    errors = []
    for step in steps:
        for call in step:
            library.call(*call)
        errors.append(library.call("GetError"))
    return errors


def run_from_lists(steps):
    OURS.restart()
    for call in (call for step in steps for call in step):
        if IMMEDIATE.match(call[0]):
            OURS.call(*call)
        else:
            # A block goes into one list, which is then compiled to a mesh.
            if not OURS.query("GetFloatv", "LIST_INDEX")[0]:
                OURS.call("NewList", 9, "COMPILE")
            OURS.call(*call)
            if call[0] not in ["Begin", "Color4fv", "TexCoord2fv", "Vertex3fv"]:
                OURS.call("EndList"), OURS.call("CallList", 9)
    return OURS.picture()


def unlike(a, b):
    padded = np.pad(b, ((1, 1), (1, 1), (0, 0)), "edge")
    return np.min([abs(padded[y:y + SIDE, x:x + SIDE] - a).max(2) for y in range(3) for x in range(3)], 0) > 12


def differences(steps, draws):
    for step, ours, theirs in zip(steps, run(OURS, steps), run(MESA, steps)):
        if ours != theirs:
            yield f"error: {step[-1][0]} gives {ours:#x}, in Mesa {theirs:#x}"
    for query in QUERIES:
        ours, theirs = OURS.query(*query), MESA.query(*query)
        if ours != theirs and not np.allclose(ours, theirs, 1e-3, 1e-3):
            yield f"state: {query[-1]} of {query[:-1]} is {ours[:4]}, in Mesa {theirs[:4]}"
    if draws:
        ours, theirs = OURS.picture(), MESA.picture()
        if (share := (unlike(ours, theirs) | unlike(theirs, ours)).mean()) > 0.02:
            yield f"pixels: {share:.0%} differ"
        if (run_from_lists(steps) != ours).any():
            yield "lists: the picture differs"


def difference(steps, draws):
    return next((found for found in differences(steps, draws) if not is_explained(found)), None)


def shrink(steps, draws, kind):
    size = len(steps)
    while size := size // 2:
        for start in reversed(range(0, len(steps), size)):
            shorter = steps[:start] + steps[start + size:]
            if (difference(shorter, draws) or "").startswith(kind):
                steps = shorter
    return steps


def show(call):
    return f"gl{call[0]}({', '.join('...' if isinstance(value, bytes) else str(value) for value in call[1:])})"


first, count, failures, explained = int(sys.argv[2]), int(sys.argv[3]), 0, 0
for seed in range(first, first + count):
    # Drawing compiles shaders, which takes a hundred times as long as all the rest.
    random, draws = Random(seed), 4 if seed % 10 == 0 else 0
    steps = program(random, draws)
    if found := difference(steps, draws):
        short = shrink(steps, draws, found[:5])
        report = "\n    ".join([difference(short, draws) or found, *(show(call) for step in short for call in step)])
        if is_explained(report):
            explained += 1
        else:
            failures += 1
            print(f"seed {seed}: {report}", flush=True)
    run(OURS, make_hostile(random, steps))
    OURS.picture()
print(f"{count - failures - explained} passed, {failures} failed, {explained} skipped")
sys.exit(failures > 0)
