"""The product alone, on instances of each public benchmark family that it was not tuned on."""

import itertools
import math
import re
import statistics
from dataclasses import dataclass

from harness import Fault, Harness, gap, spread, table, verdict
from suite_refute import least_makespan

Row = dict[str, str]


@dataclass(frozen=True)
class Family:
    name: str
    folder: str
    variant: str
    target: float
    sample: int
    instances: str = ".*"


FAMILIES = (
    Family("flow shop, no storage", "flowshop", "blocking", 0.75, 12),
    Family("flow shop, zero wait", "flowshop", "no-wait", 0.1, 12),
    Family("flow shop, same sequence", "flowshop", "permutation", 0.5, 12),
    Family("flow shop with changeovers", "flowshop-sdst", "permutation-setups", 1, 11),
    Family("hybrid flow shop", "hybrid-flowshop", "classic", 0.5, 8),
    Family("flexible job shop", "flexible-jobshop", "classic", 1, 14),
    Family("job shop, ta01-ta50", "jobshop", "classic", 1.5, 10, r"ta([0-4]\d|50)"),
    Family("job shop, no storage, la16-la40", "jobshop", "blocking-swap", 4, 10, r"la(1[6-9]|[23]\d|40)"),
)
TUNED_ON = r".*ta\d*1|la(16|21|26|31|36)|mk(10|15)|dpp(07|13|16)a|hfs(0121|0301|0541|1021|1141)"
# A hybrid flow shop's listed value is put to the test when we end so many per cent above it.
DOUBTFUL_GAP = 1


@dataclass(frozen=True)
class Gaps:
    instance: str
    listed: float
    possible: float  # To the listed value, or to a proven bound that is above it.
    refuted: bool


def size_of(harness: Harness, row: Row) -> tuple[int, ...]:
    """Jobs, then machines or stages."""
    text = harness.data(f"benchmarks/{row['family']}/{row['instance']}.txt").read_text()
    return tuple(map(int, text.split(maxsplit=2)[:2]))


def sample_of(sizes: list[list[Row]], count: int) -> list[Row]:
    """As many of each size, evenly spaced within it. Evenly spaced sizes take what is left over."""
    each, left_over = divmod(count, len(sizes))
    favoured = spread(sizes, left_over)
    return [row for size in sizes for row in spread(size, each + (size in favoured))]


def gaps_of(harness: Harness, family: Family, row: Row, seed: int) -> Gaps:
    listed = possible = int(row["best_known"])
    solved = harness.timed(harness.imported(family.folder, row["instance"], family.variant), harness.limit(10), seed)
    above_listed = (solved.bound or 0) > listed + 1e-6
    if family.folder == "hybrid-flowshop" and (above_listed or gap(solved.value, listed) > DOUBTFUL_GAP):
        possible = least_makespan(harness, row["instance"], listed)
    if solved.status == "infeasible" or (above_listed and possible == listed):
        raise Fault(f"{row['instance']} ({family.variant}) has a schedule of {listed}, against {solved}")
    if solved.value is not None and possible > max(listed, solved.value):
        raise Fault(f"{row['instance']} was proven to take {possible} at least, against {solved}")
    return Gaps(row["instance"], gap(solved.value, listed), gap(solved.value, possible), possible > listed)


def percent(figure: float) -> str:
    return f"{figure:+.2f}%" if math.isfinite(figure) else "**no schedule**"


def run(harness: Harness) -> None:
    known = harness.listed("benchmarks/best-known.csv")
    rows, details, seeds = [], [], itertools.cycle(harness.seeds)
    for family in FAMILIES:
        listed = [
            row
            for row in known
            if (row["family"], row["variant"]) == (family.folder, family.variant)
            and row["best_known"]
            and re.fullmatch(family.instances, row["instance"])
            and harness.wanted(f"{row['family']}/{row['instance']}-{row['variant']}")
        ]
        if not listed:
            continue
        held_out = [row for row in listed if not re.fullmatch(TUNED_ON, row["instance"])]
        by_size: dict[tuple[int, ...], list[Row]] = {}
        for row in held_out or listed:
            by_size.setdefault(size_of(harness, row), []).append(row)
        sample = sample_of([by_size[size] for size in sorted(by_size)], harness.options.sample or family.sample)
        repeats = range(harness.options.repeats or 1)
        gaps = [gaps_of(harness, family, row, next(seeds)) for row in sample for _ in repeats]
        mean, possible = statistics.fmean(one.listed for one in gaps), statistics.fmean(one.possible for one in gaps)
        rows.append(
            [
                family.name,
                f"{len(sample)} of {len(held_out)}" if held_out else f"{len(sample)} of {len(listed)}, not held out",
                f"{len({size_of(harness, row) for row in sample})} of {len(by_size)}",
                percent(mean),
                percent(possible) if possible != mean else "",
                percent(max(one.listed for one in gaps)),
                f"{family.target:g}%",
                verdict(mean <= family.target)
                + (", but yes to the bounds" if possible <= family.target < mean else ""),
            ]
        )
        details.append([family.name, ", ".join(map(detail, gaps))])
    heading = ["family", "instances", "sizes", f"mean gap, {harness.limit(10):g} s", "with proven bounds", "worst gap"]
    table([*heading, "target", "met"], rows)
    print("<details><summary>The gap on each instance, in per cent</summary>\n")
    table(["family", "instances"], details)
    print("</details>\n")


def detail(gaps: Gaps) -> str:
    return f"{gaps.instance} {gaps.listed:+.2f}" + (f" ({gaps.possible:+.2f} to its bound)" if gaps.refuted else "")
