"""OpenGL up to 2.1 on Vulkan, Metal and DX12, for PyOpenGL, MuJoCo and whatever else loads OpenGL, EGL or OSMesa.

    import glbegin
    glbegin.install()
    import mujoco
"""

from __future__ import annotations

import os
import sys
from pathlib import Path

if sys.platform == "win32":
    from . import _windows as _system
else:
    from . import _linux as _system

__all__ = ["environment", "install", "library"]

_PACKAGE: Path = Path(__file__).resolve().parent
_COMMAND: Path = _PACKAGE / "bin" / ("glbegin.exe" if sys.platform == "win32" else "glbegin")

_is_installed: bool = False


def library() -> Path:
    """The library's file, which has OpenGL and EGL: for a program to load by its path, or to be given a copy of."""
    return _PACKAGE / "lib" / {"win32": "opengl32.dll", "darwin": "libEGL.dylib"}.get(sys.platform, "libglbegin.so")


def install() -> None:
    """Makes glbegin the OpenGL of this process; and on Linux of those that it starts, as `glbegin run` would have.

    Call it before anything loads OpenGL. A second call does nothing, and neither does one under `glbegin run`.

    Raises:
        RuntimeError: Another OpenGL has been loaded, there is no device to draw on, the library cannot be set up, or the
            system is macOS. Nothing has then changed.
    """
    global _is_installed
    if sys.platform == "darwin":
        raise RuntimeError(
            "glbegin.install() cannot work on macOS, where PyOpenGL and MuJoCo load Apple's OpenGL.framework by its path. "
            f"Load {library()} with ctypes for its EGL and OSMesa, or have SDL or GLFW use it as their EGL."
        )
    if _is_installed or _system.started_on_glbegin():
        return
    # PyOpenGL remembers a library that it did not find, too.
    loaded = "PyOpenGL" if "OpenGL.platform" in sys.modules else _system.loaded_opengl()
    if loaded:
        raise RuntimeError(
            f"glbegin.install() came too late: {loaded} is loaded already. Call it before importing PyOpenGL, MuJoCo or "
            "anything else that loads OpenGL (in a notebook, restart the kernel first), or start Python with `glbegin run`."
        )
    _system.load()
    _is_installed = True


def environment() -> dict[str, str]:
    """This process's environment, changed so that a child that is started with it has glbegin as its OpenGL.

    This process and its other children keep the system's OpenGL, and may have loaded it already:

        subprocess.run(["./old-tool"], env=glbegin.environment())

    Raises:
        RuntimeError: There is no device to draw on, the library cannot be set up, or the system is not Linux.
    """
    if sys.platform == "linux":
        return {**os.environ, **_system.variables()}
    else:
        raise RuntimeError(f"only on Linux can variables lead a program to glbegin; put {library()} beside the program")
