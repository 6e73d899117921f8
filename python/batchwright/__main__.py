"""The `batchwright` command, which hands over to the program that the package carries."""

import os
import signal
import sys


def main() -> int:
    program = os.path.join(os.path.dirname(__file__), "bin", "batchwright")
    # Python ignores these, and the program would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    os.execv(program, [program, *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
