"""What runs on a worker. A job arrives whole and its result goes back whole, so no file is shared."""

import os
import pickle
from typing import Any

from distributed import Worker, get_worker

import batchwright as bw

# The runs whose client has asked for the best so far.
_hurried: set[str] = set()


def dask_setup(worker: Worker) -> None:
    """Dask calls this in each local worker. Ctrl-C goes to a whole process group, and is meant for the client alone."""
    os.setpgid(0, 0)


def hurry(run: str) -> None:
    _hurried.add(run)


def perform(job: bytes, run: str, version: str, time_limit: float | None, threads: int) -> bytes:
    """Job and result are pickled here, so that the scheduler passes them on unread."""
    if version != bw.__version__:
        raise bw.SolverError(
            f"a worker has Batchwright {bw.__version__}, and the client {version}. Install one version"
        )
    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]

    def is_wanted(_: bw.Update) -> bool:
        # Dask cannot stop a running task. It marks it, also when the client has died.
        return run not in _hurried and task.state != "cancelled"

    return pickle.dumps(pickle.loads(job)(time_limit=time_limit, threads=threads, progress=is_wanted))


def solve_variant(plant: bw.Plant, **options: Any) -> tuple[bw.Result, dict[str, bytes]]:
    """The result and its files by name. They are made here, as the client serves all the workers in turn."""
    result = bw.solve(plant, **options)
    files = {"plant.yaml": plant._render("yaml"), "schedule.json": result._render("json")}
    if result.value is not None:
        files["schedule.html"] = result._render("html")
    return result, files
