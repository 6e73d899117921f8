"""Plants with process dynamics: the reference cases, a line of 200 batches, and one reactor beside Bonmin."""

import json
import statistics
import sys

from harness import BENCH, Fault, Harness, Json, figure, table, verdict
from process import measure

CASE_SECONDS = 20
LINE_SECONDS = 60
FIXED_STEPS = 200
RIVAL_SECONDS = 600
# Within this share, a value is as good as another.
AS_GOOD = 1e-3
# Product: batches, price, the model's parameters, and the times of the two stages after the reactor.
LINE = {
    "P1": (70, 3, {"alpha": 2, "beta": 0.5}, (1.9, 1.3)),
    "P2": (70, 12, {"alpha": 2, "beta": 0.4}, (1.5, 2.4)),
    "P3": (60, 3, {"alpha": 3, "beta": 0.5}, (1.4, 1.8)),
}
SHORTEST, LONGEST = 0.5, 3.0


def long_line(times: dict[str, float] | None = None) -> Json:
    """The reactor and two more stages with zero wait, for 200 batches. With `times`, the reactor's are fixed."""
    model = {
        "parameters": {"alpha": 2, "beta": 0.5},
        "states": {"xA": 1, "xB": 0, "heat": 0},
        "controls": {"u": {"min": 0.05, "max": 2}},
        "rates": {"xA": "-(u + alpha*u^beta)*xA", "xB": "alpha*u^beta*xA", "heat": "u"},
    }
    products = {}
    for name, (batches, price, parameters, later) in LINE.items():
        reactor = {
            "units": ["R"],
            "prepare": 0.5,
            "time": times[name] if times else {"min": SHORTEST, "max": LONGEST},
            "dynamics": {"model": "competing", "parameters": parameters, "amount": "xB", "cost": "6*heat"},
        }
        recipe = [reactor, {"units": {"S2": later[0]}}, {"units": {"S3": later[1]}}]
        products[name] = {"batches": batches, "price": price, "demand": {"min": 0.55 * batches}, "recipe": recipe}
    plant = {"format": 1, "objective": "profitability", "storage": "zero_wait", "units": ["R", "S2", "S3"]}
    return {**plant, "models": {"competing": model}, "products": products}


def cases(harness: Harness) -> None:
    rows = []
    for row in harness.listed("cases/expected.csv"):
        if not row["case"].startswith("dynamic-") or not harness.wanted(row["case"]):
            continue
        solved = harness.solve(harness.case(row["case"]), "--time-limit", harness.options.seconds or CASE_SECONDS)
        if solved.status == "optimal":
            raise Fault(f"a local optimum of {row['case']} is called optimal")
        off = (solved.value or 0) / float(row["value"]) - 1
        cells = [row["value"], figure(solved.value), f"{off:+.3%}", f"{solved.usage.seconds:.1f} s"]
        rows.append([row["case"], *cells, verdict(off >= -AS_GOOD)])
    table(["case", "best known", "ours", "difference", "time", "within 0.1%"], rows)


def best_fixed_recipe(harness: Harness, flexible: Json) -> tuple[float, dict[str, float]]:
    """One time for each product, with its best profile: a compass search from the medians of the flexible schedule."""
    tried: dict[tuple[float, ...], float] = {}

    def value(times: dict[str, float]) -> float:
        if (key := tuple(times.values())) not in tried:
            plant = harness.write("line-200-at-" + "-".join(map(str, key)), long_line(times))
            tried[key] = harness.solve(plant, "--work-limit", FIXED_STEPS).value or 0
        return tried[key]

    firsts = [(batch["product"], batch["tasks"][0]) for batch in flexible["batches"]]
    best = {
        name: round(statistics.median(task["process_end"] - task["process"] for own, task in firsts if own == name), 1)
        for name in LINE
    }
    while True:
        near = [{**best, name: round(best[name] + step, 1)} for name in LINE for step in (-0.1, 0.1)]
        leader = max(
            (times for times in near if all(SHORTEST <= time <= LONGEST for time in times.values())), key=value
        )
        if value(leader) <= value(best):
            return value(best), best
        best = leader


def line(harness: Harness) -> None:
    solved = harness.solve(harness.write("line-200", long_line()), "--time-limit", LINE_SECONDS)
    if solved.value is None:
        raise Fault("the line of 200 batches got no schedule")
    fixed, times = best_fixed_recipe(harness, json.loads((harness.work / "schedule.json").read_text()))
    ours = f"{figure(solved.value)} ({solved.value / fixed - 1:+.2%})"
    row = [figure(fixed), ", ".join(map(str, times.values())), ours, f"{solved.usage.seconds:.0f} s"]
    heading = ["best fixed recipe", "its times", "ours", "time", "peak MB", "better"]
    table(heading, [[*row, f"{solved.usage.megabytes:.0f}", verdict(solved.value > fixed)]])


def beside_bonmin(harness: Harness) -> None:
    plant = harness.case("dynamic-reactor")
    limit = harness.options.rival_seconds or RIVAL_SECONDS

    def run_rival() -> Json:
        result = harness.work / "bonmin.json"
        usage = measure([sys.executable, BENCH / "rival_bonmin.py", plant, limit, result])
        if usage.exit != 0:
            raise Fault(usage.output[-2000:])
        found: Json = json.loads(result.read_text())
        harness.verify(plant, found["schedule"])
        return found

    rival = harness.rival(plant, limit, run_rival)
    if harness.options.rival_only:
        return
    harness.note_reuse([rival])
    theirs = rival["schedule"]["objective"]["value"]
    solved = harness.solve(plant, "--time-limit", f"{rival['seconds'] / 10:.3f}")
    met = (solved.value or 0) >= theirs * (1 - 1e-5) and solved.usage.seconds <= rival["seconds"] / 10
    row = [rival["variables"], figure(theirs), f"{rival['seconds']:.1f} s", figure(solved.value)]
    heading = ["MINLP's variables", "Bonmin", "its time", "ours", "our time", "as good in a tenth of the time"]
    table(heading, [[*row, f"{solved.usage.seconds:.2f} s", verdict(met)]])


def run(harness: Harness) -> None:
    if not harness.options.rival_only:
        cases(harness)
        if harness.wanted("line-200"):
            line(harness)
    if harness.wanted("bonmin"):
        beside_bonmin(harness)
