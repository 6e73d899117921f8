"""The product alone, on a sample of each public benchmark family."""

import math
import statistics
from collections import defaultdict

from harness import Fault, Harness, gap, spread, table


def percent(figure: float) -> str:
    return f"{figure:+.2f}%" if math.isfinite(figure) else "**no schedule**"


def run(harness: Harness) -> None:
    seconds = harness.options.seconds or 1
    families: dict[tuple[str, str], list[dict[str, str]]] = defaultdict(list)
    for row in harness.listed("benchmarks/best-known.csv"):
        if row["best_known"] and harness.wanted(f"{row['family']}/{row['instance']}-{row['variant']}"):
            families[row["family"], row["variant"]].append(row)

    rows = []
    for (family, variant), listed in sorted(families.items()):
        sample = spread(listed, harness.options.sample)
        gaps, bound_gaps, proven = [], [], 0
        for row in sample:
            best = float(row["best_known"])
            solved = harness.solve(harness.imported(family, row["instance"], variant), "--time-limit", seconds)
            if solved.status == "infeasible" or (solved.bound or 0) > best + 1e-6:
                raise Fault(f"{row['instance']} ({variant}) has a schedule of {best:g}, against {solved}")
            gaps.append(gap(solved.value, best))
            bound_gaps.append(gap(solved.bound, best))
            proven += solved.status == "optimal"
        figures = [percent(figure) for figure in (statistics.fmean(gaps), max(gaps), statistics.fmean(bound_gaps))]
        rows.append([family, variant, f"{len(sample)} of {len(listed)}", *figures, sum(g <= 0 for g in gaps), proven])
    print(f"{seconds:g} s for each instance. Gaps are to the best known makespan.\n")
    table(
        ["family", "variant", "instances", "mean gap", "worst gap", "mean gap of the bound", "matched", "proven"], rows
    )
