"""The `elpis` command."""

import signal
import sys
from typing import NoReturn

from . import _native


def main() -> NoReturn:
    """Run the command with the arguments of this process, and end the process."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    _native.run_command(sys.argv)


if __name__ == "__main__":
    main()
