"""Leading a process on Linux to the library, as `glbegin run` does."""

from __future__ import annotations

import contextlib
import ctypes
import fcntl
import functools
import os
import re
import subprocess
import tempfile
from pathlib import Path

_PACKAGE: Path = Path(__file__).resolve().parent
_COMMAND: Path = _PACKAGE / "bin" / "glbegin"
_FILE: str = "libglbegin.so"

# Holds the library until Python ends, if the cache cannot.
_temporary: tempfile.TemporaryDirectory[str] | None = None


def load() -> None:
    folder, variables = _route()
    ctypes.CDLL(str(folder / _FILE))
    for alias in (_PACKAGE / "aliases").iterdir():
        if (folder / alias.name).exists():
            ctypes.CDLL(str(alias))
    os.environ.update(variables)


def variables() -> dict[str, str]:
    return _route()[1]


def started_on_glbegin() -> bool:
    """The loader goes by the variables that the process started with."""
    entries = os.fsdecode(Path("/proc/self/environ").read_bytes()).split("\0")
    paths = [entry.partition("=")[2] for entry in entries if entry.startswith("LD_LIBRARY_PATH=")]
    return any(folder and os.path.exists(os.path.join(folder, _FILE)) for path in paths for folder in path.split(":"))


def loaded_opengl() -> str | None:
    found = re.search(rb"/.*/lib(GL|GLX|EGL|OpenGL|OSMesa)\.so.*", Path("/proc/self/maps").read_bytes())
    return os.fsdecode(found[0]) if found else None


@functools.lru_cache(maxsize=None)
def _route() -> tuple[Path, dict[str, str]]:
    """The folder that has the library under the names that it is to take, and the variables that lead there."""
    global _temporary
    answer = subprocess.run([_COMMAND, "route"], capture_output=True, check=False)
    if answer.returncode:
        _temporary = tempfile.TemporaryDirectory(prefix="glbegin-")
        answer = subprocess.run([_COMMAND, "route", _temporary.name], capture_output=True, check=False)
    if answer.returncode:
        raise RuntimeError(os.fsdecode(answer.stderr).strip())
    folder, *words = os.fsdecode(answer.stdout).split("\0")
    # The lock lasts as long as this process, and keeps the folder in the cache for those that it starts.
    with contextlib.suppress(OSError):
        fcntl.flock(os.open(folder, os.O_RDONLY), fcntl.LOCK_SH)
    return Path(folder), dict(zip(words[::2], words[1::2]))
