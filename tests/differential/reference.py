"""llvmpipe, in a process of its own. It corrupts its memory now and then, which must not pass for a crash of glbegin."""

import os
import pickle
import signal
import subprocess
import sys

from library import Library

# Mesa shows itself as the version that we implement, without the later extensions that change its rules.
SETTINGS = {"MESA_GL_VERSION_OVERRIDE": "2.1", "MESA_GLSL_VERSION_OVERRIDE": "120", "MESA_EXTENSION_OVERRIDE": "-GL_ARB_blend_func_extended"}


class Crash(Exception):
    """Mesa has died of one program twice."""


class Mesa(Library):
    def after(self, step):
        # Mesa holds current values and materials back, and some later commands overlook them. A query lets them in.
        self.call("GetFloatv", "CURRENT_COLOR", [0])
        # It holds bitmaps back too, and may crash on drawing them under later state.
        if step[-1][0] == "Bitmap":
            self.call("Flush")


class Reference:
    def __init__(self, queries):
        self.queries = queries
        self.start()

    def start(self):
        self.process = subprocess.Popen([sys.executable, "-B", __file__], stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=os.environ | SETTINGS)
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


def serve():
    mesa, answer = Mesa("libOSMesa.so.8", b"llvmpipe"), None
    mesa.watch(pickle.load(sys.stdin.buffer))
    while True:
        pickle.dump(answer, sys.stdout.buffer)
        sys.stdout.buffer.flush()
        if not sys.stdin.buffer.peek(1):
            return
        # A hang then counts as a crash.
        signal.alarm(20)
        answer = mesa.observe(*pickle.load(sys.stdin.buffer))
        signal.alarm(0)


if __name__ == "__main__":
    serve()
