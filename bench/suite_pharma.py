"""The pharma-* cases against their values in expected.csv."""

import statistics

from harness import Harness, change, figure, table, verdict

# How far below its value each must end, in per cent.
CASES = {"pharma-30-uis": 0, "pharma-30-zw": 0, "pharma-60-nis": 0, "pharma-300-nis": 3}


def run(harness: Harness) -> None:
    seconds = harness.limit(10)
    expected = {row["case"]: row["value"] for row in harness.listed("cases/expected.csv")}
    rows = []
    for name in filter(harness.wanted, CASES):
        known = float(expected[name])
        target = known * (1 - CASES[name] / 100)
        values = harness.values(harness.case(name), seconds)
        mean, reached = statistics.fmean(values), sum(value <= target + 1e-6 for value in values)
        row = [name, figure(known), figure(round(target, 2)), ", ".join(map(figure, values)), change(mean, known)]
        rows.append([*row, f"{verdict(reached == len(values))}, {reached} of {len(values)}"])
    table(["case", "listed", "target", f"ours in {seconds:g} s, by seed", "mean gap", "met by every seed"], rows)
