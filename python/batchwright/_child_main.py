"""The script that _child.py starts. It imports little, so as to start quickly."""

import os
import select
import signal
import sys
import time

_SECONDS_BETWEEN_UPDATES = 0.1


class Parent:
    def __init__(self, pid: int) -> None:
        self._pid = pid
        self._told_at = 0.0
        self._updates = os.dup(1)
        os.set_blocking(self._updates, False)
        # What a solver prints goes with the errors, which are shown only after a crash.
        os.dup2(2, 1)

    def tell(self, *update: float | None) -> bool:
        """Returns whether to go on."""
        if time.monotonic() >= self._told_at + _SECONDS_BETWEEN_UPDATES:
            self._told_at = time.monotonic()
            figures = ("null" if figure is None or not abs(figure) < 1e308 else repr(figure) for figure in update)
            try:  # noqa: SIM105
                os.write(self._updates, f"[{','.join(figures)}]\n".encode())
            except (BlockingIOError, BrokenPipeError):
                pass  # The parent is busy, or gone.
        return os.getppid() == self._pid and not select.select([0], [], [], 0)[0]


def main(native_folder: str, exchange: str, parent: str) -> None:
    # A terminal sends Ctrl-C to both processes, and it is the parent's to act on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.path.insert(0, native_folder)
    native = __import__("_native")
    with open(int(exchange), "r+b") as file:
        file.seek(0)
        answer = native.answer(file.read().decode(), Parent(int(parent)).tell)
        file.seek(0)
        file.truncate()
        file.write(answer)
    # A solver that is slow to stop would be waited for by a static destructor.
    os._exit(0)


if __name__ == "__main__":
    main(*sys.argv[1:])
