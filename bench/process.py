"""Runs one program and measures it."""

import os
import re
import resource
import select
import signal
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

POLL_SECONDS = 0.02


@dataclass(frozen=True)
class Usage:
    exit: int
    seconds: float
    cpu_seconds: float
    megabytes: float
    output: str


def peak_kilobytes(pid: int) -> int:
    found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
    return int(found[1]) if found else 0


def measure(command: Sequence[object], stop_after: float | None = None, stop: int = signal.SIGKILL) -> Usage:
    """Sends the signal `stop` once, if the program is still running after so many seconds."""
    with tempfile.TemporaryFile("w+") as output:
        began = time.perf_counter()
        child = subprocess.Popen([str(word) for word in command], stdout=output, stderr=output)
        watch = os.pidfd_open(child.pid)
        polled = 0
        while not select.select([watch], [], [], POLL_SECONDS)[0]:
            polled = max(polled, peak_kilobytes(child.pid))
            if stop_after is not None and time.perf_counter() - began >= stop_after:
                os.kill(child.pid, stop)
                stop_after = None
        seconds = time.perf_counter() - began
        os.close(watch)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        # Linux starts a child's peak at its parent's, so the exact figure counts only when it is above ours.
        exact = usage.ru_maxrss > resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        output.seek(0)
        megabytes = (usage.ru_maxrss if exact else polled) / 1024
        return Usage(child.returncode, seconds, usage.ru_utime + usage.ru_stime, megabytes, output.read())
