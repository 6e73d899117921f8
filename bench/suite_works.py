"""Generated plants, beside a plain list annealer that has ten times as long."""

import json
import statistics
from pathlib import Path

from harness import Fault, Harness, figure, table, verdict
from process import measure
from works import Works, plant_of

PLANTS = (
    "line-40-tanks-tardiness",
    "line-100-zero_wait-makespan",
    "line-300-none-makespan",
    "line-300-unlimited-tardiness-shifts",
    "line-1000-tanks-tardiness-shifts",
    "line-3000-unlimited-makespan",
    "multipurpose-40-unlimited-makespan",
    "multipurpose-100-none-tardiness",
    "multipurpose-300-tanks-makespan-shifts",
    "multipurpose-1000-zero_wait-tardiness",
    "multipurpose-1000-unlimited-tardiness",
    "multipurpose-3000-none-makespan",
)
# The search's constants were tuned on the plants of seed 1.
PLANT_SEED = 2


def annealed(harness: Harness, program: Path, plant: Path, seconds: float, seed: int) -> float:
    result = harness.work / "annealer.json"
    usage = measure([program, plant, seconds, harness.options.threads, seed, result])
    if usage.exit != 0:
        raise Fault(f"the annealer failed on {plant.stem}: {usage.output}")
    schedule = json.loads(result.read_text())
    harness.verify(plant, schedule)
    return float(schedule["objective"]["value"])


def run(harness: Harness) -> None:
    seconds, rival_seconds = harness.options.seconds or 1, harness.options.rival_seconds or 10
    annealer = harness.built("rival_annealer")
    rows = []
    for name in filter(harness.wanted, PLANTS):
        plant = harness.write(name, plant_of(Works.named(name), PLANT_SEED))
        rival = statistics.fmean(annealed(harness, annealer, plant, rival_seconds, seed) for seed in harness.seeds)
        ours = harness.mean_value(plant, "--time-limit", seconds)
        change = f"{100 * (ours - rival) / rival:+.1f}%" if rival else ""
        rows.append([name, figure(rival), figure(ours), change, verdict(ours < rival or ours == 0)])
    table(["plant", f"annealer, {rival_seconds:g} s", f"ours, {seconds:g} s", "difference", "better"], rows)
