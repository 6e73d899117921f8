"""What each of the search's kernels gains on plants of its structure."""

import functools
import json
import statistics
from pathlib import Path

from harness import Fault, Harness, Json, change, figure, table, verdict
from process import measure
from works import REPORTED_SEED, Works, plant_of

SECONDS = 2
# By the names that `Search::leave_out` takes: generated plants, or public ones as family/instance/variant.
KERNELS = {
    "tour": ("flowshop/ta076/no-wait", "flowshop/ta106/no-wait"),
    "line": ("flowshop/ta056/blocking", "flowshop/ta086/permutation"),
    "pool": ("hybrid-flowshop/hfs0601/classic", "hybrid-flowshop/hfs1381/classic"),
    "tabu": ("jobshop/ta26/classic", "flexible-jobshop/dpp10a/classic"),
    "list": ("line-300-none-makespan", "multipurpose-1000-zero_wait-tardiness"),
    "windows": ("multipurpose-300-tanks-makespan-shifts", "multipurpose-1000-unlimited-tardiness"),
}


def plant_named(harness: Harness, name: str) -> Path:
    if "/" in name:
        return harness.imported(*name.split("/"))
    return harness.write(name, plant_of(Works.named(name), REPORTED_SEED))


def side_by_side(harness: Harness, plant: Path, kernel: str, seconds: float, seed: int) -> Json:
    results = {side: harness.work / f"{side}.json" for side in ("with", "without")}
    usage = measure([harness.built("without_kernel"), plant, kernel, seconds, seed, *results.values()])
    if usage.exit != 0:
        raise Fault(f"without_kernel failed on {plant.stem}: {usage.output}")
    values = {}
    for side, result in results.items():
        schedule = json.loads(result.read_text())
        harness.verify(plant, schedule, twice=seed == harness.options.seed)
        values[side] = schedule["objective"]["value"]
    harness.record({"plant": plant.stem, "flags": [kernel, seed], **values})
    return values


def run(harness: Harness) -> None:
    seconds, program = harness.limit(SECONDS), harness.built("without_kernel")
    rows = []
    for kernel, names in KERNELS.items():
        for name in filter(harness.wanted, names):
            plant = plant_named(harness, name)
            runs = [
                harness.journal.once(
                    [program, plant, kernel, seconds, seed],
                    functools.partial(side_by_side, harness, plant, kernel, seconds, seed),
                )
                for seed in harness.seeds
            ]
            without, with_it = (statistics.fmean(run[side] for run in runs) for side in ("without", "with"))
            wins = sum(run["with"] < run["without"] for run in runs)
            row = [kernel, plant.stem, figure(round(without, 1)), figure(round(with_it, 1)), change(with_it, without)]
            rows.append([*row, f"{verdict(with_it < without)}, {wins} of {len(runs)} seeds"])
    table(["kernel", "plant", f"without it, {seconds:g} s", "with it", "difference", "gains"], rows)
