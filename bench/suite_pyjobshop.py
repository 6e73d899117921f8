"""The product at 1 s and 10 s beside PyJobShop at 60 s."""

import json
import sys
from pathlib import Path

import yaml
from harness import BENCH, Fault, Harness, Json, figure, gap, same_value, table, verdict
from process import measure

CASES = ("pharma-30-uis", "pharma-30-zw", "pharma-60-nis", "pharma-300-nis")
BLOCKING = ("ta051", "ta081")
# Building the model is not counted against PyJobShop's limit, but it may not take longer than this.
BUILD_SECONDS = 240
SLOW_FACTOR = 10
TARGET_GAP = 5


def run_rival(harness: Harness, plant: Path, seconds: float) -> Json:
    result = harness.work / "pyjobshop.json"
    result.unlink(missing_ok=True)
    options = harness.options
    command = [sys.executable, BENCH / "rival_pyjobshop.py", plant, seconds, options.threads, options.seed, result]
    usage = measure(command, stop_after=seconds + BUILD_SECONDS)
    if not result.exists() or (usage.exit > 0 and "MemoryError" not in usage.output):
        raise Fault(f"PyJobShop failed on {plant.stem}: {usage.output}")
    found: Json = json.loads(result.read_text())
    harness.verify(plant, {**found.pop("schedule"), "objective": {"name": "makespan", "value": found["value"]}})
    if usage.exit != 0:
        found["status"] += "; out of time or memory"
    return {**found, "seconds": usage.seconds, "megabytes": usage.megabytes}


def check_model(harness: Harness, expected: dict[str, float]) -> None:
    """The model must have the known optimum of small plants under each storage policy, and with setups."""
    known: dict[Path, float | None] = {harness.case(name): expected[name] for name in ("kim-uis", "five-products-uis")}
    for name in CASES[:3]:
        plant = yaml.safe_load(harness.case(name).read_text())
        kept = list(plant["products"])[:4]
        plant["products"] = {product: {**plant["products"][product], "batches": 1} for product in kept}
        plant["products"][kept[0]]["batches"] = 2
        for entry in plant["changeovers"]:
            entry["time"] = {
                a: {b: t for b, t in row.items() if b in kept} for a, row in entry["time"].items() if a in kept
            }
        path = harness.write(f"{name}-cut", plant)
        solved = harness.solve(path, "--time-limit", 60)
        known[path] = solved.value if solved.status == "optimal" else None
    for path, value in known.items():
        rival = run_rival(harness, path, 60)
        if rival["status"] != "optimal" or not same_value(value, rival["value"]):
            raise Fault(f"on {path.stem} the optimum is {figure(value)}, but the PyJobShop model gives {rival}")
    print(f"The PyJobShop model proves the known optimum of all {len(known)} small test plants.\n")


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
        check_model(harness, expected)

    fast, rival_seconds = options.seconds or 1, options.rival_seconds or 60
    rivals, rows = [], []
    for plant, best in plants.items():
        if not harness.wanted(plant.stem):
            continue
        rival = harness.rival(plant, rival_seconds, lambda: run_rival(harness, plant, rival_seconds))  # noqa: B023
        rivals.append(rival)
        remark = f", {rival['status']}" if rival["status"].startswith("its start") else ""
        row_cells = [plant.stem, figure(best), f"{rival['limit']:g} s ({rival['seconds']:.0f} s)"]
        row_cells += [
            f"{figure(rival['value'])} ({gap(rival['value'], best):+.1f}%{remark})",
            f"{rival['megabytes']:.0f}",
        ]
        if not options.rival_only:
            quick, slow = (harness.solve(plant, "--time-limit", limit) for limit in (fast, SLOW_FACTOR * fast))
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
    harness.note_reuse(rivals)
    table(heading, rows)
