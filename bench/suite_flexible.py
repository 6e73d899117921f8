"""Flexible recipes: the time to a proof on the reference cases, and large lines beside their nominal recipe."""

from harness import Fault, Harness, Json, figure, same_value, table, verdict

PRODUCTS = 8
LINE_BATCHES = (200, 1000)
LINE_SECONDS = 3.0
CASE_SECONDS = 20.0


def line(batches: int, flexible: bool) -> Json:
    """Three units with no storage, under a horizon that leaves no room for the cheapest times."""

    def time(least: float, most: float, nominal: float) -> Json | float:
        return {"min": least, "max": most, "nominal": nominal} if flexible else nominal

    def recipe(number: int) -> list[Json]:
        return [
            {"units": ["R"], "time": time(1, 4, 2), "cost": f"{4 + 7 * number % 17} / t + 0.2 * t"},
            {"units": ["S"], "time": time(1.2, 3, 1.8), "cost": f"8 * exp(-t / {1 + number % 3})"},
            {"units": {"T": (10 + 5 * number % 19) / 10}},
        ]

    return {
        "format": 1,
        "objective": "cost",
        "storage": "none",
        "horizon": round(2.3 * batches) + 8,
        "units": ["R", "S", "T"],
        "changeovers": [{"units": ["R"], "time": 0.2, "cost": 0.3}],
        "products": {f"P{n}": {"batches": batches // PRODUCTS, "recipe": recipe(n)} for n in range(PRODUCTS)},
    }


def run_lines(harness: Harness) -> None:
    seconds = harness.options.seconds or LINE_SECONDS
    rows = []
    for batches in LINE_BATCHES:
        name = f"flexible-line-{batches}"
        if not harness.wanted(name):
            continue
        fixed = harness.solve(harness.write(f"{name}-nominal", line(batches, False)), "--time-limit", seconds)
        solved = harness.solve(harness.write(name, line(batches, True)), "--time-limit", seconds)
        ratio = f"{solved.value / fixed.value:.3f}" if solved.value and fixed.value else "none"
        rows.append([batches, figure(fixed.value), figure(solved.value), ratio])
    table(["batches", f"cost at nominal times, {seconds:g} s", f"with ranges, {seconds:g} s", "ratio"], rows)


def run_cases(harness: Harness) -> None:
    rows = []
    for known in harness.listed("cases/expected.csv"):
        name = known["case"]
        if not name.startswith("flexible-") or not harness.wanted(name):
            continue
        optimum = float(known["value"])
        solved = harness.solve(harness.case(name), "--time-limit", harness.options.seconds or CASE_SECONDS)
        if solved.status == "optimal" and not same_value(solved.value, optimum):
            raise Fault(f"{name} is called optimal at {solved.value}, but its optimum is {optimum}")
        proven = verdict(solved.status == "optimal")
        rows.append([name, figure(optimum), figure(solved.value), proven, f"{solved.usage.seconds:.1f}"])
    table(["case", "optimum", "found", "proven", "seconds"], rows)


def run(harness: Harness) -> None:
    run_lines(harness)
    run_cases(harness)
