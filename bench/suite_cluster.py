"""A study on one worker and on two, what each task costs beyond its solve, and so an estimate for 100 workers."""

import csv
import importlib
import math
import os
import sys
import tempfile
import time
from pathlib import Path

from harness import Fault, Harness, MissingData, table, verdict
from process import measure

BATCHES = 60
VARIANTS = 12
WORK = 20_000
TARGET = 1.7
SHORT_TASKS = 100
MANY_WORKERS, MANY_VARIANTS = 100, 1000


def write_study(harness: Harness, variants: int) -> Path:
    """The variants are about equally hard: one reactor comes free later and later."""
    sweep = {"set": "units.Reactor1.available_from", "values": [step / 10 for step in range(1, variants)]}
    return harness.write("study", {"format": 1, "plant": harness.generated(BATCHES).name, "sweep": {"free": sweep}})


def timed_study(harness: Harness, study: Path, workers: int) -> tuple[float, float, list[str]]:
    """The seconds of the whole command and of its solves, and the values found."""
    with tempfile.TemporaryDirectory(dir=harness.work) as name:
        folder = Path(name)
        flags = ["--workers", workers, "--threads", 1, "--work-limit", WORK, "--seed", harness.options.seed]
        usage = measure([sys.executable, "-m", "batchwright", "cluster", "study", study, "-o", folder, "-q", *flags])
        if usage.exit != 0:
            raise Fault(f"the study exited {usage.exit}: {usage.output}")
        rows = list(csv.DictReader((folder / "comparison.csv").read_text().splitlines()))
        for place in (folder / row["folder"] for row in rows):
            harness.command("check", place / "plant.yaml", place / "schedule.json")
    harness.record({"plant": "study", "flags": flags, "seconds": usage.seconds})
    return usage.seconds, sum(float(row["seconds"]) for row in rows), [row["value"] for row in rows]


def overhead(harness: Harness) -> tuple[float, float]:
    """For each task: the wall time beyond its solve, and the processor time of the client and the scheduler."""
    cluster = importlib.import_module("batchwright.cluster")
    local_cluster = importlib.import_module("batchwright.cluster._pool").local_cluster
    with local_cluster(1, 1) as running, tempfile.TemporaryDirectory(dir=harness.work) as folder:
        cluster.study(write_study(harness, 2), scheduler=running, work_limit=1)
        study = write_study(harness, SHORT_TASKS)
        began, spent = time.perf_counter(), time.process_time()
        outcomes = cluster.study(study, folder, scheduler=running, work_limit=1).outcomes
        wall, central = time.perf_counter() - began, time.process_time() - spent
    return (wall - sum(outcome.result.seconds for outcome in outcomes)) / SHORT_TASKS, central / SHORT_TASKS


def estimated_gain(solve: float, each: float, central: float) -> float:
    """As if no worker did anything while the client and the scheduler are busy."""
    many = MANY_VARIANTS * central + math.ceil(MANY_VARIANTS / MANY_WORKERS) * (solve + each)
    return MANY_VARIANTS * (solve + each) / many


def run(harness: Harness) -> None:
    package = harness.options.program.parent / "python"
    if not any(package.glob("batchwright/_native*.so")):
        raise MissingData(f"{package} has no Python package; scripts/test builds it")
    os.environ["PYTHONPATH"] = str(package)
    sys.path.append(str(package))

    study = write_study(harness, VARIANTS)
    (one, solves_on_one, values), (two, solves_on_two, again) = (timed_study(harness, study, count) for count in (1, 2))
    if values != again:
        raise Fault(f"one worker found {values}, and two found {again}")
    table(
        ("workers", "seconds", "seconds in the solves", "speed", f"at least {TARGET}"),
        [
            (1, f"{one:.1f}", f"{solves_on_one:.1f}", "1", ""),
            (2, f"{two:.1f}", f"{solves_on_two:.1f}", f"{one / two:.2f}", verdict(one / two >= TARGET)),
        ],
    )
    each, central = overhead(harness)
    print(f"Overhead for each task: {1000 * each:.0f} ms. Client and scheduler: {1000 * central:.0f} ms of CPU.\n")
    table(
        ("seconds a variant", f"estimated speed of {MANY_VARIANTS} variants on {MANY_WORKERS} workers"),
        [(solve, f"{estimated_gain(solve, each, central):.0f}") for solve in (1, 10, 60, 600)],
    )
