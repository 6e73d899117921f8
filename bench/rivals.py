"""Runs the list annealer and PyJobShop, and checks their schedules. Both record each gain with its time."""

import json
import math
import sys
from collections.abc import Sequence
from pathlib import Path

from harness import BENCH, Fault, Harness, Json, figure, read_plant, same_value
from process import measure
from pyjobshop_model import as_modelled
from works import REPORTED_SEED, Works, plant_of

Trace = Sequence[Sequence[float]]

# Between them: every storage policy, both layouts and objectives, changeovers and shifts.
TEST_PLANTS = (
    "line-4-none-makespan",
    "line-5-tanks-tardiness-shifts",
    "line-7-unlimited-makespan-shifts",
    "line-5-zero_wait-tardiness",
    "multipurpose-6-tanks-makespan",
    "multipurpose-5-none-makespan",
)
TEST_SECONDS = 60


def value_at(trace: Trace, seconds: float) -> float:
    return min((value for time, value in trace if time <= seconds), default=math.inf)


def annealed(harness: Harness, plant: Path, seconds: float, seed: int) -> Json:
    """Its schedule is left in the work folder as annealer.json."""
    result = harness.work / "annealer.json"
    usage = measure([harness.built("rival_annealer"), plant, seconds, harness.options.threads, seed, result])
    if usage.exit != 0:
        raise Fault(f"the annealer failed on {plant.stem}: {usage.output}")
    schedule = json.loads(result.read_text())
    harness.verify(plant, schedule)
    trace: list[tuple[float, ...]] = []
    for gain in sorted(tuple(map(float, line.split())) for line in usage.output.splitlines()):
        if not trace or gain[1] < trace[-1][1]:
            trace.append(gain)
    return {"value": schedule["objective"]["value"], "trace": trace}


def pyjobshop(harness: Harness, plant: Path, seconds: float) -> Json:
    """`valid` says whether the plant can run its schedule. The plant as it is modelled must be able to."""
    annealed(harness, plant, 0, 0)
    start, result = harness.work / "annealer.json", harness.work / "pyjobshop.json"
    options = harness.options
    usage = measure(
        [sys.executable, BENCH / "rival_pyjobshop.py", plant, start, seconds, options.threads, options.seed, result]
    )
    if usage.exit != 0:
        raise Fault(f"PyJobShop failed on {plant.stem}, with exit {usage.exit}: {usage.output}")
    found: Json = json.loads(result.read_text())
    schedule = found.pop("schedule")
    valid = measure([options.program, "check", plant, harness.write("checked", schedule)]).exit == 0
    if not valid:
        modelled = as_modelled(read_plant(plant))
        if not modelled.get("changeovers"):
            schedule["cleanings"] = []
        plant = harness.write(f"{plant.stem}-as-modelled", modelled)
    harness.verify(plant, schedule)
    return {**found, "valid": valid, "seconds": usage.seconds, "megabytes": usage.megabytes}


def outcome(result: Json) -> str:
    """PyJobShop's value, with whatever qualifies it."""
    remarks = [] if result["status"] == "time limit" else [result["status"]]
    remarks += [] if result["valid"] else ["fails the checker"]
    return figure(result["value"]) + (f" ({'; '.join(remarks)})" if remarks else "")


def test_pyjobshop(harness: Harness) -> None:
    """The model must prove the optimum that the product proves for small plants, as they are modelled."""
    for name in TEST_PLANTS:
        document = plant_of(Works.named(name), REPORTED_SEED)
        modelled = as_modelled(document)
        ours = harness.timed(harness.write(f"{name}-as-modelled", modelled), TEST_SECONDS, harness.options.seed)
        plant = harness.write(name, document | {"changeovers": modelled["changeovers"]})
        theirs = pyjobshop(harness, plant, TEST_SECONDS)
        if {ours.status, theirs["status"]} != {"optimal"} or not same_value(ours.value, theirs["value"]):
            raise Fault(f"on {name} the product gives {ours}, but the PyJobShop model {theirs}")
