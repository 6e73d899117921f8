"""State-task networks with fixed times, beside the textbook grid model in Pyomo with HiGHS; and a long horizon."""

import json
import math
import statistics
from pathlib import Path

import yaml
from harness import BENCH, ROOT, Fault, Harness, Json, Solved, figure, table, verdict
from process import measure
from stn import INSTANCES, Instance, plant_of

FOLDER = "plants/stn-fixed-times"
FIRST_LIMIT = 0.02
LIMIT_GROWTH = 1.5
WEEK = 168


def converted(harness: Harness, instance: Instance) -> Json:
    return plant_of(yaml.safe_load(harness.data(f"{FOLDER}/{instance.file}.yaml").read_text()), instance)


def run_rival(harness: Harness, plant: Path, instance: Instance) -> Json:
    options = harness.options
    seconds = options.rival_seconds or 60

    def solve() -> Json:
        python = ROOT / ".venv-highspy/bin/python"
        usage = measure(
            [python, BENCH / "rival_pyomo.py", plant, instance.step, seconds, options.threads, options.seed]
        )
        if usage.exit != 0:
            raise Fault(usage.output)
        result: Json = json.loads(usage.output.splitlines()[-1])
        return result

    return harness.rival(plant, seconds, solve)


def reaches(value: float | None, target: float) -> bool:
    return value is not None and value >= target - 1e-6 * abs(target) - 1e-4


def seconds_to_reach(harness: Harness, plant: Path, whole: Solved, target: float) -> float:
    """The wall time of the first command that reaches the value, as the time limit grows."""
    limit = max(FIRST_LIMIT, whole.usage.seconds / 16)
    while limit < whole.usage.seconds:
        solved = harness.solve(plant, "--time-limit", f"{limit:.3f}")
        if reaches(solved.value, target):
            return solved.usage.seconds
        limit *= LIMIT_GROWTH
    return whole.usage.seconds


def compare(harness: Harness) -> None:
    rows, ratios, rivals, never_worse = [], [], [], True
    for instance in (each for each in INSTANCES if harness.wanted(each.name)):
        plant = harness.write(instance.name, converted(harness, instance))
        rivals.append(rival := run_rival(harness, plant, instance))
        if harness.options.rival_only:
            continue
        ours = harness.solve(plant, "--time-limit", harness.options.seconds or 60)
        target = instance.value if rival["value"] is None else rival["value"]
        if ours.status == "infeasible" or (ours.bound is not None and not reaches(ours.bound, target)):
            raise Fault(f"{instance.name} has a schedule worth {target:g}, which `solve` claims to have ruled out")
        never_worse &= reaches(ours.value, target)
        seconds = seconds_to_reach(harness, plant, ours, target)
        ratios.append(seconds / rival["reached"])
        rows.append(
            [
                instance.name,
                figure(instance.value),
                f"{figure(ours.value)}, {ours.status} in {ours.usage.seconds:.2f} s",
                f"{figure(rival['value'])}, {'optimal in' if rival['proven'] else 'stopped at'} {rival['ended']:.2f} s",
                f"{seconds:.3f}",
                f"{'over ' if rival['value'] is None else ''}{rival['reached']:.3f}",
                f"{ratios[-1]:.2g}",
            ]
        )
    if not rows:
        return
    harness.note_reuse(rivals)
    table(["plant", "published", "`solve`", "Pyomo", "seconds to reach: `solve`", "Pyomo", "ratio"], rows)
    mean = statistics.geometric_mean(ratios)
    print(f"Never a worse value: {verdict(never_worse)}. Geometric mean of the ratios: {mean:.2f};", end=" ")
    print(f"at most a half: {verdict(mean <= 0.5)}.\n")


def long_horizon(harness: Harness) -> None:
    document: Json = converted(harness, INSTANCES[0]) | {"name": "kondili-week", "horizon": WEEK}
    for material in document["materials"].values():
        if material["initial"] > 0:
            material["initial"] = "unlimited"
    plant = harness.write(document["name"], document)
    rows = []
    for limit in (1, harness.options.seconds or 60):
        solved = harness.solve(plant, "--time-limit", limit)
        gap = 100 * (solved.bound - solved.value) / solved.bound if solved.value and solved.bound else math.inf
        rows.append([plant.stem, f"{limit:g} s", figure(solved.value), figure(solved.bound), f"{gap:.2f}%"])
    table(["plant", "time limit", "profit", "bound", "gap"], rows)
    print(f"Within 1% of its bound: {verdict(gap <= 1)}.\n")


def run(harness: Harness) -> None:
    compare(harness)
    if harness.wanted("kondili-week") and not harness.options.rival_only:
        long_horizon(harness)
