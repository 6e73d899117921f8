"""Progress, threads, signals and the command."""

import os
import select
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pytest

import batchwright as bw

# The search alone cannot prove this plant, so it goes on until it is stopped.
ENDLESS: dict[str, Any] = {"plant": "examples/dairy-week.yaml", "engine": "search", "time_limit": 3600, "threads": 1}
PATIENCE = 120


def children(pid: int | str = "self") -> list[int]:
    return [int(word) for path in Path(f"/proc/{pid}/task").glob("*/children") for word in path.read_text().split()]


def solving_script() -> subprocess.Popen[str]:
    """Returns once it has a schedule."""
    script = f"""
import batchwright as bw
try:
    bw.solve(**{ENDLESS}, progress=lambda update: update.best is not None and print("found", flush=True) or None)
except bw.Interrupted as stop:
    print(stop.result.status, bw.check(stop.result.plant, stop.result).valid)
"""
    process = subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True, process_group=0)
    assert process.stdout is not None and process.stdout.readline() == "found\n"
    return process


def test_progress_can_stop_with_the_best_so_far() -> None:
    updates: list[bw.Update] = []

    def until_found(update: bw.Update) -> bool:
        updates.append(update)
        return update.best is None

    result = bw.solve(**ENDLESS, progress=until_found)
    assert result.value is not None and updates[-1].best is not None
    assert result.value <= updates[-1].best + 1e-6
    assert bw.check(result.plant, result)


def test_an_error_in_progress_ends_the_solver() -> None:
    with pytest.raises(ZeroDivisionError):
        bw.solve(**ENDLESS, progress=lambda update: 1 / 0)
    assert children() == []


def test_a_solver_that_is_killed_is_an_error() -> None:
    with pytest.raises(bw.SolverError, match="signal"):
        bw.solve(**ENDLESS, progress=lambda update: os.kill(children()[0], signal.SIGKILL))


def test_other_threads_run_meanwhile(line: dict[str, Any]) -> None:
    begun, enough = threading.Event(), threading.Event()

    def until_enough(update: bw.Update) -> bool:
        begun.set()
        return update.best is None or not enough.is_set()

    with ThreadPoolExecutor() as pool:
        endless = pool.submit(bw.solve, **ENDLESS, progress=until_enough)
        try:
            assert begun.wait(PATIENCE)
            assert bw.solve(line).value == 6.5 and not endless.done()
        finally:
            enough.set()
        assert endless.result(PATIENCE).status == "feasible"


def test_reading_releases_the_gil(tmp_path: Path) -> None:
    # The reader waits on a pipe that only this thread will fill.
    os.mkfifo(tmp_path / "pipe")
    with ThreadPoolExecutor() as pool:
        reading = pool.submit(bw.Plant.read, tmp_path / "pipe")
        (tmp_path / "pipe").write_text(Path("examples/kondili.yaml").read_text())
        assert reading.result(PATIENCE).name == "Kondili's network"


@pytest.mark.parametrize("send", [os.kill, os.killpg], ids=["to the kernel alone", "to a terminal's group"])
def test_ctrl_c_raises_with_the_best_so_far(send: Any) -> None:
    with solving_script() as process:
        send(process.pid, signal.SIGINT)
        assert process.communicate(timeout=PATIENCE)[0].endswith("feasible True\n")


def test_the_solver_ends_with_its_parent() -> None:
    with solving_script() as process:
        solver = os.pidfd_open(children(process.pid)[0])
        process.kill()
    assert select.select([solver], [], [], PATIENCE)[0]
    os.close(solver)


def test_the_command_is_the_program() -> None:
    command = [sys.executable, "-m", "batchwright"]
    assert subprocess.check_output([*command, "--version"], text=True) == f"batchwright {bw.__version__}\n"
    assert subprocess.run([*command, "solve", "absent.yaml"], capture_output=True).returncode == 2
