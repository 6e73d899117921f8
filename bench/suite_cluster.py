"""A study on one worker and on two, what each task costs beyond its solve, and so an estimate for 100 workers."""

import importlib
import math
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from harness import Fault, Harness, MissingData, table, verdict

BATCHES = 60
VARIANTS = 12
WORK = 4000
TARGET = 1.7
SHORT_TASKS = 30
MANY_WORKERS, MANY_VARIANTS = 100, 1000


def write_study(harness: Harness, variants: int) -> Path:
    """The variants are about equally hard: one reactor comes free later and later."""
    sweep = {"set": "units.Reactor1.available_from", "values": [step / 10 for step in range(1, variants)]}
    return harness.write("study", {"format": 1, "plant": harness.generated(BATCHES).name, "sweep": {"free": sweep}})


@dataclass(frozen=True)
class Timed:
    seconds: float
    in_solves: float
    central: float  # Processor seconds of the client and the scheduler, which share this process.
    values: list[float]


def timed_study(harness: Harness, workers: Any, variants: int, work: int) -> Timed:
    """From reading the study to having written all its files."""
    cluster = importlib.import_module("batchwright.cluster")
    study = write_study(harness, variants)
    with tempfile.TemporaryDirectory(dir=harness.work) as folder:
        began, spent = time.perf_counter(), time.process_time()
        outcomes = cluster.study(study, folder, scheduler=workers, work_limit=work, seed=harness.options.seed).outcomes
        seconds, central = time.perf_counter() - began, time.process_time() - spent
        for outcome in outcomes:
            if outcome.result is None or outcome.result.value is None:
                raise Fault(f"the variant {outcome.name} is {outcome.status}: {outcome.cause}")
            harness.command("check", outcome.folder / "plant.yaml", outcome.folder / "schedule.json")
    results = [outcome.result for outcome in outcomes]
    harness.record({"plant": "study", "flags": [len(workers.workers), variants, work], "seconds": seconds})
    return Timed(seconds, sum(each.seconds for each in results), central, [each.value for each in results])


def estimated_gain(solve: float, each: float, central: float) -> float:
    """As if no worker did anything while the client and the scheduler are busy."""
    many = MANY_VARIANTS * central + math.ceil(MANY_VARIANTS / MANY_WORKERS) * (solve + each)
    return MANY_VARIANTS * (solve + each) / many


def run(harness: Harness) -> None:
    package = harness.options.program.parent / "python"
    if not any(package.glob("batchwright/_native*.so")):
        raise MissingData(f"{package} has no Python package; scripts/test builds it")
    sys.path.append(str(package))

    with importlib.import_module("batchwright.cluster._pool").local_cluster(1, 1) as workers:
        timed_study(harness, workers, 2, 1)  # Files are read for the first time.
        short = timed_study(harness, workers, SHORT_TASKS, 1)
        one = timed_study(harness, workers, VARIANTS, WORK)
        workers.scale(2)
        workers.wait_for_workers(2)
        two = timed_study(harness, workers, VARIANTS, WORK)
    if one.values != two.values:
        raise Fault(f"one worker found {one.values}, and two found {two.values}")
    speed = one.seconds / two.seconds
    table(
        ("workers", "seconds", "seconds in the solves", "speed", f"at least {TARGET}"),
        [
            (1, f"{one.seconds:.1f}", f"{one.in_solves:.1f}", "1", ""),
            (2, f"{two.seconds:.1f}", f"{two.in_solves:.1f}", f"{speed:.2f}", verdict(speed >= TARGET)),
        ],
    )
    each, central = (short.seconds - short.in_solves) / SHORT_TASKS, short.central / SHORT_TASKS
    print(f"Overhead for each task: {1000 * each:.0f} ms. Client and scheduler: {1000 * central:.0f} ms of CPU.\n")
    table(
        ("seconds a variant", f"estimated speed of {MANY_VARIANTS} variants on {MANY_WORKERS} workers"),
        [(solve, f"{estimated_gain(solve, each, central):.0f}") for solve in (1, 10, 60, 600)],
    )
