"""Leading a process on Windows to the library."""

from __future__ import annotations

import ctypes
import os
import subprocess
import sys
from pathlib import Path

assert sys.platform == "win32"

_PACKAGE: Path = Path(__file__).resolve().parent


def started_on_glbegin() -> bool:
    """No variable leads there: Windows looks in its own folder before those of PATH."""
    return False


def loaded_opengl() -> str | None:
    find = ctypes.WinDLL("kernel32").GetModuleHandleW
    find.restype = ctypes.c_void_p
    return next((name for name in ("opengl32.dll", "libEGL.dll") if find(name)), None)


def load() -> None:
    answer = subprocess.run([_PACKAGE / "bin" / "glbegin.exe", "info"], capture_output=True, check=False)
    if answer.returncode:
        raise RuntimeError(answer.stderr.decode(errors="replace").strip())
    # Whoever asks for a DLL by its name gets the one that is loaded already. PyOpenGL searches PATH for itself.
    for name in "opengl32.dll", "libEGL.dll":
        ctypes.WinDLL(str(_PACKAGE / "lib" / name))
    os.environ["PATH"] = os.pathsep.join([str(_PACKAGE / "lib"), os.environ.get("PATH", "")])
