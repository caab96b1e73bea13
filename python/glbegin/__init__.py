"""OpenGL up to 2.1 on Vulkan, for PyOpenGL, MuJoCo and whatever else loads libGL, libEGL or libOSMesa.

    import glbegin
    glbegin.install()
    import mujoco
"""

from __future__ import annotations

import contextlib
import ctypes
import fcntl
import functools
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

__all__ = ["environment", "install"]

_PACKAGE: Path = Path(__file__).resolve().parent
_COMMAND: Path = _PACKAGE / "bin" / "glbegin"
_FILE: str = "libglbegin.so"

_is_installed: bool = False
# Holds the library until Python ends, if the cache cannot.
_temporary: tempfile.TemporaryDirectory[str] | None = None


def install() -> None:
    """Makes glbegin the OpenGL of this process, and of those that it starts, as `glbegin run` would have.

    Call it before anything loads OpenGL. A second call does nothing, and neither does one under `glbegin run`.

    Raises:
        RuntimeError: Another OpenGL has been loaded, there is no device to draw on, or the library cannot be set up.
            Nothing has then changed.
    """
    global _is_installed
    if _is_installed or _started_on_glbegin():
        return
    loaded = _loaded_opengl()
    if loaded:
        raise RuntimeError(
            f"glbegin.install() came too late: {loaded} is loaded already. Call it before importing PyOpenGL, MuJoCo or "
            "anything else that loads OpenGL (in a notebook, restart the kernel first), or start Python with `glbegin run`."
        )
    folder, variables = _route()
    ctypes.CDLL(str(folder / _FILE))
    for alias in (_PACKAGE / "aliases").iterdir():
        if (folder / alias.name).exists():
            ctypes.CDLL(str(alias))
    os.environ.update(variables)
    _is_installed = True


def environment() -> dict[str, str]:
    """This process's environment, changed so that a child that is started with it has glbegin as its OpenGL.

    This process and its other children keep the system's OpenGL, and may have loaded it already:

        subprocess.run(["./old-tool"], env=glbegin.environment())

    Raises:
        RuntimeError: There is no device to draw on, or the library cannot be set up.
    """
    return {**os.environ, **_route()[1]}


def _started_on_glbegin() -> bool:
    """The loader goes by the variables that the process started with."""
    entries = os.fsdecode(Path("/proc/self/environ").read_bytes()).split("\0")
    paths = [entry.partition("=")[2] for entry in entries if entry.startswith("LD_LIBRARY_PATH=")]
    return any(folder and os.path.exists(os.path.join(folder, _FILE)) for path in paths for folder in path.split(":"))


def _loaded_opengl() -> str | None:
    # PyOpenGL remembers a library that it did not find, too.
    if "OpenGL.platform" in sys.modules:
        return "PyOpenGL"
    found = re.search(rb"/.*/lib(GL|GLX|EGL|OpenGL|OSMesa)\.so.*", Path("/proc/self/maps").read_bytes())
    return os.fsdecode(found[0]) if found else None


@functools.lru_cache(maxsize=None)
def _route() -> tuple[Path, dict[str, str]]:
    """The folder that has the library under the names that it is to take, and the variables that lead there."""
    global _temporary
    answer = subprocess.run([_COMMAND, "route"], capture_output=True)
    if answer.returncode:
        _temporary = tempfile.TemporaryDirectory(prefix="glbegin-")
        answer = subprocess.run([_COMMAND, "route", _temporary.name], capture_output=True)
    if answer.returncode:
        raise RuntimeError(os.fsdecode(answer.stderr).strip())
    folder, *words = os.fsdecode(answer.stdout).split("\0")
    # The lock lasts as long as this process, and keeps the folder in the cache for those that it starts.
    with contextlib.suppress(OSError):
        fcntl.flock(os.open(folder, os.O_RDONLY), fcntl.LOCK_SH)
    return Path(folder), dict(zip(words[::2], words[1::2]))
