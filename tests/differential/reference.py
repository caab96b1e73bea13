"""Mesa's renderers, each in a process of its own. They corrupt their memory now and then, which must not pass for a crash of glbegin."""

import os
import pickle
import signal
import subprocess
import sys

from library import ENUMS, Library, Out

# Mesa shows itself as the version that we implement, without the later extensions that change its rules.
SETTINGS = {"MESA_GL_VERSION_OVERRIDE": "2.1", "MESA_GLSL_VERSION_OVERRIDE": "120", "MESA_EXTENSION_OVERRIDE": "-GL_ARB_blend_func_extended"}
# One variable of each group of attributes: a capability, or else a setter, what it sets, and values that no program gives.
SWITCHES = ["DITHER", "DEPTH_TEST", "AUTO_NORMAL", "FOG", "LIGHTING", "LINE_STIPPLE", "POINT_SMOOTH", "CULL_FACE", "SCISSOR_TEST",
            "STENCIL_TEST", "TEXTURE_GEN_Q", "NORMALIZE"]
VALUES = [("ClearAccum", ["ACCUM_CLEAR_VALUE"], [0.123] * 4), ("Indexf", ["CURRENT_INDEX"], [0.123]), ("ListBase", ["LIST_BASE"], [123]),
          ("PixelZoom", ["ZOOM_X", "ZOOM_Y"], [0.123] * 2), ("DepthRange", ["DEPTH_RANGE"], [0.123] * 2),
          *[("Hint", "FOG_HINT", ["FOG_HINT"], [ENUMS[mode]]) for mode in ["FASTEST", "NICEST"]]]


class Crash(Exception):
    """Mesa has died of one program twice."""


class Mesa(Library):
    def before(self, step):
        # Mesa restores only the groups that it has seen change, and overlooks many changes.
        if step == [("PopAttrib",)]:
            self.touch_groups()

    def touch_groups(self):
        """Changes something in each group of attributes, and changes it back."""
        for name in SWITCHES:
            was_on = self.call("IsEnabled", name)
            self.call("Disable" if was_on else "Enable", name), self.call("Enable" if was_on else "Disable", name)
        for setter, *fixed, names, other in VALUES:
            values = [value for name in names for value in self.numbers(name)[:len(other) // len(names)]]
            for numbers in other, map(type(other[0]), values):
                self.call(setter, *fixed, *numbers)
                self.let_in_current_values()

    def numbers(self, name):
        self.call("GetDoublev", name, Out(4))
        return self.written.pop()[-1]

    def let_in_current_values(self):
        # Mesa holds them and the materials back until a query, and some later commands overlook them.
        self.call("GetFloatv", "CURRENT_COLOR", [0])

    def after(self, step):
        self.let_in_current_values()
        # Mesa holds bitmaps back, and may crash on drawing them under later state.
        if step[-1][0] == "Bitmap":
            self.call("Flush")


class Reference:
    def __init__(self, renderer, queries):
        self.renderer, self.queries = renderer, queries
        self.start()

    def start(self):
        env = os.environ | SETTINGS | {"GALLIUM_DRIVER": self.renderer, "DRAW_USE_LLVM": str(int(self.renderer == "llvmpipe"))}
        self.process = subprocess.Popen([sys.executable, "-B", __file__, self.renderer], stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=env)
        self.ask(self.queries)

    def ask(self, question):
        pickle.dump(question, self.process.stdin)
        self.process.stdin.flush()
        return pickle.load(self.process.stdout)

    def observe(self, steps, draws):
        """As a Library does."""
        for _ in range(2):
            try:
                return self.ask((steps, draws))
            except EOFError:
                self.process.wait()
                self.start()
        raise Crash


def serve(renderer):
    mesa, answer = Mesa("libOSMesa.so.8", renderer.encode()), None
    mesa.watch(pickle.load(sys.stdin.buffer))
    while True:
        pickle.dump(answer, sys.stdout.buffer)
        sys.stdout.buffer.flush()
        if not sys.stdin.buffer.peek(1):
            return
        # A hang then counts as a crash. softpipe has nothing to compile.
        signal.alarm(20 if renderer == "llvmpipe" else 4)
        answer = mesa.observe(*pickle.load(sys.stdin.buffer))
        signal.alarm(0)


if __name__ == "__main__":
    serve(sys.argv[1])
