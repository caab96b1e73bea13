"""The `glbegin` command."""

import os
import signal
import subprocess
import sys

from . import _COMMAND


def main() -> None:
    if sys.platform == "win32":
        sys.exit(subprocess.call([_COMMAND, *sys.argv[1:]]))
    # Python ignores these, which the program would inherit.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    os.execv(_COMMAND, ["glbegin", *sys.argv[1:]])


if __name__ == "__main__":
    main()
