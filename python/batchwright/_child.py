"""Runs a solve in a child process.

The solvers are builds of OR-Tools, HiGHS and CasADi. Two builds of one of them cannot share a process: the loader takes
the first library of a name for both, and merges their C++ statics whatever they are named. So they are never loaded in
the caller's. There they could also print, or take a notebook down with them.

The request and the answer are files without names. The child reports on its standard output, and stops at anything on
its standard input.
"""

import contextlib
import json
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from typing import IO, Any, TypeVar

from . import _native
from ._errors import InputError, Interrupted, SolverError, diagnostics_from

Answer = TypeVar("Answer")

_SCRIPT = os.path.join(os.path.dirname(os.path.abspath(__file__)), "_child_main.py")
_NATIVE_FOLDER = os.path.dirname(os.path.abspath(_native.__file__))
_PIPE_BYTES = 1 << 16


@dataclass(frozen=True)
class Update:
    """How far a call has come. `points` are those of the front so far."""

    seconds: float
    best: float | None
    bound: float | None
    points: int


Progress = Callable[[Update], object]


def _ask_to_stop(child: subprocess.Popen[bytes]) -> None:
    assert child.stdin is not None
    # Closing the pipe would not do: a fork of this process may hold it open too.
    with contextlib.suppress(BrokenPipeError):
        child.stdin.write(b"\n")


def _follow(child: subprocess.Popen[bytes], progress: Progress | None) -> None:
    """Returns when the child has ended."""
    assert child.stdout is not None
    while lines := os.read(child.stdout.fileno(), _PIPE_BYTES).splitlines():
        # A slow callback gets only the latest.
        verdict = progress(Update(*json.loads(lines[-1]))) if progress else None
        if verdict is not None and not verdict:
            progress = None
            _ask_to_stop(child)
    child.wait()


def _failure(status: int, log: IO[bytes]) -> SolverError:
    ending = f"ended with status {status}" if status >= 0 else f"was ended by a signal ({signal.strsignal(-status)})"
    hint = ". It may have run out of memory" if status == -signal.SIGKILL else ""
    log.seek(max(log.seek(0, os.SEEK_END) - 2000, 0))
    return SolverError(f"the solver's process {ending}{hint}.\n{log.read().decode(errors='replace')}".rstrip())


def run(request: dict[str, Any], progress: Progress | None, decode: Callable[[dict[str, Any]], Answer]) -> Answer:
    interrupted = False
    with tempfile.TemporaryFile(buffering=0) as exchange, tempfile.TemporaryFile(buffering=0) as log:
        with open(exchange.fileno(), "w", encoding="ascii", closefd=False) as file:
            file.write(json.dumps(request))
        # Without site-packages, and without the script's folder on the path, Python starts in a few milliseconds.
        command = [sys.executable, "-S", "-P", _SCRIPT, _NATIVE_FOLDER, str(exchange.fileno()), str(os.getpid())]
        pipe = subprocess.PIPE
        with subprocess.Popen(command, 0, stdin=pipe, stdout=pipe, stderr=log, pass_fds=[exchange.fileno()]) as child:
            try:
                _follow(child, progress)
            except KeyboardInterrupt:
                interrupted = True
                _ask_to_stop(child)
                _follow(child, None)
            finally:
                child.kill()
                child.wait()
        if child.returncode != 0:
            raise KeyboardInterrupt if interrupted else _failure(child.returncode, log)
        exchange.seek(0)
        answer = json.load(exchange)
    if "diagnostics" in answer:
        raise InputError(diagnostics_from(answer["diagnostics"]))
    if "fault" in answer:
        raise SolverError(answer["fault"])
    if interrupted:
        raise Interrupted(decode(answer))
    return decode(answer)
