"""highspy reads the exported models of the examples, and must get the optimum that `solve` proves."""

import json
from pathlib import Path

from harness import BENCH, ROOT, Fault, Harness, figure, same_value, table
from process import measure

GENERAL, IMMEDIATE = "general-precedence", "immediate-precedence"
EXAMPLES = [
    ("swap", GENERAL, "makespan"),
    ("swap", IMMEDIATE, "makespan"),
    ("kim-tank", GENERAL, "makespan"),
    ("kim-tank", IMMEDIATE, "makespan"),
    ("five-products-tank", GENERAL, "makespan"),
    ("fibre", IMMEDIATE, "profit"),
    ("fibre", IMMEDIATE, "makespan"),
    ("ten-orders-earliness", IMMEDIATE, "earliness"),
]
# Names that are numbers, keywords or operators in an LP file, or that differ only in what must be left out.
AWKWARD_NAMES = {
    "format": 1,
    "name": "line one\nEnd",
    "storage": "none",
    "units": ["1e5", "a: b <= 3", "a; b >= 3", "Rührkessel \\ *"],
    "products": {
        name: {"batches": 2, "cost": 1.5, "recipe": [{"units": {"1e5": 2, "a: b <= 3": 3}}, {"units": last}]}
        for name, last in (("Subject To", {"a; b >= 3": 1}), ("x" * 240, {"Rührkessel \\ *": 2, "a; b >= 3": 4}))
    },
    "changeovers": [{"method": method, "time": time, "cost": 7 - time} for method, time in (("inf", 1), ("-inf", 2))],
}


def read_back(harness: Harness, model: Path, optimum: float) -> tuple[str, str]:
    """The model's size, and what highspy makes of it."""
    python = ROOT / ".venv-highspy/bin/python"
    usage = measure([python, BENCH / "rival_highspy.py", model, harness.options.rival_seconds or 60])
    if usage.exit != 0:
        raise Fault(usage.output)
    found = json.loads(usage.output)
    harness.record({"plant": model.name, **found, "seconds": usage.seconds})
    timed_out = found["status"] == "time limit reached"
    if not timed_out and not (found["status"] == "optimal" and same_value(found["value"], optimum)):
        raise Fault(f"the optimum is {optimum:g}, but highspy gets {found} from {model}")
    value = f"{figure(found['value'])}{' **unproven**' if timed_out else ''} ({usage.seconds:.1f} s)"
    return f"{found['rows']} x {found['columns']}", value


def run(harness: Harness) -> None:
    models = [(ROOT / f"examples/{name}.yaml", formulation, objective) for name, formulation, objective in EXAMPLES]
    models += [(harness.write("awkward-names", AWKWARD_NAMES), IMMEDIATE, name) for name in ("makespan", "cost")]
    rows = []
    for plant, formulation, objective in models:
        if not harness.wanted(plant.stem):
            continue
        solved = harness.solve(plant, "--objective", objective)
        if solved.status != "optimal" or solved.value is None:
            raise Fault(f"`solve` does not prove {plant.stem}")
        cells = []
        for extension in ("lp", "mps"):
            model = harness.work / f"{plant.stem}.{extension}"
            harness.command("export", plant, "-o", model, "--formulation", formulation, "--objective", objective)
            size, value = read_back(harness, model, solved.value)
            cells.append(value)
        rows.append([plant.stem, formulation, objective, size, figure(solved.value), *cells])
    table(["plant", "formulation", "objective", "rows x columns", "`solve`", "highspy, LP", "highspy, MPS"], rows)
