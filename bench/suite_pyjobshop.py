"""The product at 1 s and 10 s beside PyJobShop at 60 s."""

import functools

import rivals
from harness import Harness, figure, gap, table, verdict
from suite_pharma import CASES

BLOCKING = ("ta051", "ta081")
SLOW_FACTOR = 10
TARGET_GAP = 5


def run(harness: Harness) -> None:
    options = harness.options
    expected = {
        row["case"]: float(row["value"]) for row in harness.listed("cases/expected.csv") if row["value"] != "infeasible"
    }
    plants = {harness.case(name): expected[name] for name in CASES}
    for row in harness.listed("benchmarks/best-known.csv"):
        if row["instance"] in BLOCKING and row["variant"] == "blocking":
            plants[harness.imported("flowshop", row["instance"], "blocking")] = float(row["best_known"])
    if not options.reuse_rival:
        rivals.test_pyjobshop(harness)

    fast, rival_seconds = options.seconds or 1, options.rival_seconds or 60
    saved, rows = [], []
    for plant, best in plants.items():
        if not harness.wanted(plant.stem):
            continue
        rival = harness.rival(plant, rival_seconds, functools.partial(rivals.pyjobshop, harness, plant, rival_seconds))
        saved.append(rival)
        remark = ", its start" if len(rival["trace"]) == 1 else ""
        row_cells = [plant.stem, figure(best), f"{rival['limit']:g} s ({rival['seconds']:.0f} s)"]
        row_cells += [
            f"{figure(rival['value'])} ({gap(rival['value'], best):+.1f}%{remark})",
            f"{rival['megabytes']:.0f}",
        ]
        if not options.rival_only:
            quick, slow = (harness.timed(plant, limit, options.seed) for limit in (fast, SLOW_FACTOR * fast))
            row_cells += [f"{figure(ours.value)} ({gap(ours.value, best):+.1f}%)" for ours in (quick, slow)]
            row_cells += [f"{max(quick.usage.megabytes, slow.usage.megabytes):.0f}"]
            row_cells += [
                verdict(gap(quick.value, rival["value"]) < 1e-6),
                verdict(gap(slow.value, best) <= TARGET_GAP),
            ]
        rows.append(row_cells)
    heading = ["plant", "best known", "PyJobShop's limit (wall)", "PyJobShop", "peak MB"]
    if not options.rival_only:
        heading += [f"ours, {fast:g} s", f"ours, {SLOW_FACTOR * fast:g} s", "peak MB"]
        heading += [f"no worse in {fast:g} s", f"within {TARGET_GAP}% in {SLOW_FACTOR * fast:g} s"]
    harness.note_reuse(saved)
    table(heading, rows)
