"""Networks in continuous time: the campaign cases, and the networks whose times grow with batch size."""

from pathlib import Path
from typing import Any

import yaml
from harness import Harness, Json, figure, table, verdict

# From the README of plants/stn-variable-times, which computed them without the tank sizes.
SIZED_NETWORKS = [
    ("kondili", 8, 1498.57),
    ("kondili", 12, 2658.52),
    ("three_stage", 8, 1840.17),
    ("three_stage", 12, 3463.62),
]
LAST_DIGIT = {"cases": 1e-3, "plants": 1e-2}


def material_of(state: dict[str, Any], tanks: bool) -> Json:
    storage = {"storage": state["capacity"]} if tanks and state["capacity"] is not None else {}
    return {"initial": state["initial"], "price": state["price"], **storage}


def converted(source: Path, horizon: float, tanks: bool) -> Json:
    """A file of plants/stn-variable-times as a plant."""
    given = yaml.safe_load(source.read_text())
    tasks = {
        name: {"uses": task["consumes"], "makes": task["produces"], "units": {}}
        for name, task in given["tasks"].items()
    }
    for mode in given["units"]:
        tasks[mode["task"]]["units"][mode["unit"]] = {
            "size": {"min": mode["min"], "max": mode["max"]},
            "time": mode["fixed_time"],
            "time_per_amount": mode["time_per_kg"],
        }
    return {
        "format": 1,
        "objective": "profit",
        "horizon": horizon,
        "units": list(dict.fromkeys(mode["unit"] for mode in given["units"])),
        "materials": {name: material_of(state, tanks) for name, state in given["states"].items()},
        "tasks": tasks,
    }


def plants(harness: Harness) -> list[tuple[Path, float, float]]:
    """Each with its known profit, and the last digit to which that is given."""
    found = [
        (harness.case(row["case"]), float(row["value"]), LAST_DIGIT["cases"])
        for row in harness.listed("cases/expected.csv")
        if row["case"].startswith("campaigns-") or "-sized-" in row["case"]
    ]
    for tanks in (False, True):
        for name, horizon, profit in SIZED_NETWORKS:
            plant = converted(harness.data(f"plants/stn-variable-times/{name}.yaml"), horizon, tanks)
            path = harness.write(f"{name}-{horizon}h-{'tanks' if tanks else 'unlimited'}", plant)
            found.append((path, profit, LAST_DIGIT["plants"]))
    return found


def run(harness: Harness) -> None:
    seconds = harness.options.seconds or 20
    rows = []
    for plant, known, digit in plants(harness):
        if not harness.wanted(plant.stem):
            continue
        solved = harness.solve(plant, "--time-limit", seconds)
        reached = solved.value is not None and solved.value >= known - digit / 2
        result = (figure(solved.value), figure(solved.bound), solved.status, f"{solved.usage.seconds:.1f}")
        rows.append((plant.stem, figure(known), *result, verdict(reached)))
    table(("plant", "known", "profit", "bound", "status", "seconds", "reached"), rows)
