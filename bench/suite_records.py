"""The product alone, on a sample of each public benchmark family."""

import math
import re
import statistics
from dataclasses import dataclass

from harness import Fault, Harness, gap, spread, table, verdict


@dataclass(frozen=True)
class Family:
    name: str
    folder: str
    variant: str
    target: float
    instances: str = ".*"


FAMILIES = (
    Family("flow shop, no storage", "flowshop", "blocking", 0.75),
    Family("flow shop, zero wait", "flowshop", "no-wait", 0.1),
    Family("flow shop, same sequence", "flowshop", "permutation", 0.5),
    Family("flow shop with changeovers", "flowshop-sdst", "permutation-setups", 1),
    Family("hybrid flow shop", "hybrid-flowshop", "classic", 0.5),
    Family("flexible job shop", "flexible-jobshop", "classic", 1),
    Family("job shop, ta01-ta50", "jobshop", "classic", 1.5, r"ta([0-4]\d|50)"),
    Family("job shop, no storage, la16-la40", "jobshop", "blocking-swap", 4, r"la(1[6-9]|[23]\d|40)"),
)


def percent(figure: float) -> str:
    return f"{figure:+.2f}%" if math.isfinite(figure) else "**no schedule**"


def run(harness: Harness) -> None:
    seconds = harness.options.seconds or 10
    known = harness.listed("benchmarks/best-known.csv")
    rows = []
    for family in FAMILIES:
        listed = [
            row
            for row in known
            if (row["family"], row["variant"]) == (family.folder, family.variant)
            and row["best_known"]
            and re.fullmatch(family.instances, row["instance"])
            and harness.wanted(f"{row['family']}/{row['instance']}-{row['variant']}")
        ]
        sample = spread(listed, harness.options.sample)
        gaps, bound_gaps = [], []
        for row in sample:
            best = float(row["best_known"])
            plant = harness.imported(family.folder, row["instance"], family.variant)
            for seed in harness.seeds:
                solved = harness.solve(plant, "--time-limit", seconds, "--seed", seed)
                if solved.status == "infeasible" or (solved.bound or 0) > best + 1e-6:
                    raise Fault(f"{row['instance']} ({family.variant}) has a schedule of {best:g}, against {solved}")
                gaps.append(gap(solved.value, best))
                bound_gaps.append(gap(solved.bound, best))
        if gaps:
            mean = statistics.fmean(gaps)
            figures = [percent(figure) for figure in (mean, max(gaps), statistics.fmean(bound_gaps))]
            met = verdict(mean <= family.target)
            rows.append([family.name, f"{len(sample)} of {len(listed)}", *figures, f"{family.target:g}%", met])
    print(f"{seconds:g} s for each instance and seed. Gaps are to the best known makespan.\n")
    table(["family", "instances", "mean gap", "worst gap", "mean gap of the bound", "target at 10 s", "met"], rows)
