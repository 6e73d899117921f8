"""The `batchwright` command, which hands all but `cluster` over to the program that the package carries."""

import os
import signal
import sys

from . import _native


def _run_cluster(arguments: list[str]) -> int:
    try:
        from .cluster import _command
    except ModuleNotFoundError as missing:
        print(missing, file=sys.stderr)
        return 2
    return _command.main(arguments)


def main() -> int:
    if sys.argv[1:2] == ["cluster"]:
        return _run_cluster(sys.argv[2:])
    # In an editable install, the sources are elsewhere.
    program = os.path.join(os.path.dirname(_native.__file__), "bin", "batchwright")
    # Python ignores these, and the program would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    os.execv(program, [program, *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
