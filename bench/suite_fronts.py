"""The hypervolume of `batchwright pareto` at 1 s beside that of pymoo's NSGA-II at 100 s."""

import json
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import moocore
import numpy as np
from decoder import METHOD, blank_placement, decode
from harness import BENCH, Fault, Harness, Json, spread, table, verdict
from process import Usage, measure
from shop import Floats, Shop

OBJECTIVES = ("profit", "makespan", "impact")
TO_MINIMISE = np.array([-1, 1, 1])
# With both fronts together scaled to the unit cube.
REFERENCE = 1.1
RIVAL_CHECKS = 30


def verify_point(harness: Harness, plant: Path, schedule: Json, values: list[float], turn: int) -> None:
    """The checkers hold a schedule to the objective that it claims, so the points take turns in claiming each."""
    name, value = OBJECTIVES[turn % len(OBJECTIVES)], values[turn % len(OBJECTIVES)]
    harness.verify(plant, {**schedule, "objective": {"name": name, "value": value}})


def run_rival(harness: Harness, plant: Path, seconds: float) -> Json:
    """NSGA-II has one thread, so it runs once on each, with its own seed, and the fronts are pooled."""
    results = [harness.work / f"nsga2-{thread}.json" for thread in range(harness.options.threads)]

    def evolve(thread: int) -> Usage:
        seed = harness.options.seed * len(results) + thread
        return measure([sys.executable, BENCH / "rival_nsga2.py", plant, seconds, seed, results[thread]])

    with ThreadPoolExecutor(len(results)) as pool:
        for usage in pool.map(evolve, range(len(results))):
            if usage.exit != 0:
                raise Fault(f"NSGA-II failed on {plant.stem}: {usage.output}")
    runs = [json.loads(result.read_text()) for result in results]
    found = [pair for one in runs for pair in zip(one["points"], one["genomes"], strict=True)]
    if not found:
        raise Fault(f"NSGA-II found no schedule of {plant.stem}")
    best = moocore.is_nondominated(np.array([values for values, _ in found]) * TO_MINIMISE)
    found = [pair for pair, kept in zip(found, best, strict=True) if kept]

    shop = Shop(plant)
    placed = blank_placement(shop.tables)
    for turn, (values, genes) in enumerate(spread(found, RIVAL_CHECKS)):
        genome = np.array(genes)
        decode(shop.tables, genome, placed)
        verify_point(harness, plant, shop.schedule(placed, genome[METHOD * len(placed) :]), values, turn)
    return {"points": [values for values, _ in found], "evaluations": sum(one["evaluations"] for one in runs)}


def run_ours(harness: Harness, plant: Path, seconds: float) -> Json:
    options = harness.options
    result = harness.work / "front.json"
    flags = ["--objectives", ",".join(OBJECTIVES), "--time-limit", seconds, "--threads", options.threads]
    usage = harness.command("pareto", plant, "-o", result, "--seed", options.seed, *flags)
    front = json.loads(result.read_text())
    checked = spread(front["points"], options.check_points)
    for turn, point in enumerate(checked):
        verify_point(harness, plant, point["schedule"], point["values"], turn)
    points = [point["values"] for point in front["points"]]
    ours = {"points": points, "checked": len(checked), "status": front["status"], "seconds": usage.seconds}
    harness.record({"plant": plant.stem, "flags": flags, **ours})
    return ours


def thinned(front: Floats, count: int) -> Floats:
    """Drops the points that add least, a few at a time, until so many are left."""
    while len(front) > count:
        gains = moocore.hv_contributions(front, ref=[REFERENCE] * front.shape[1])
        front = front[np.argsort(gains)[min(1 + len(front) // 100, len(front) - count) :]]
    return front


def hypervolumes(rival: list[list[float]], ours: list[list[float]]) -> list[float]:
    """The rival's, that of as many of its points as we have, and ours: as shares of the box, on one scale."""
    minimised: list[Floats] = [np.array(front) * TO_MINIMISE for front in (rival, ours)]
    low, high = np.concatenate(minimised).min(axis=0), np.concatenate(minimised).max(axis=0)
    scaled = [(front - low) / np.where(high > low, high - low, 1) for front in minimised]
    scaled.insert(1, thinned(scaled[0], len(ours)))
    return [moocore.hypervolume(front, ref=[REFERENCE] * len(low)) / REFERENCE ** len(low) for front in scaled]


def run(harness: Harness) -> None:
    options = harness.options
    seconds, rival_seconds = options.seconds or 1, options.rival_seconds or 100
    rivals, rows = [], []
    for plant in (harness.case("fibre-front-24"), harness.generated(60)):
        if not harness.wanted(plant.stem):
            continue
        rival = harness.rival(plant, rival_seconds, lambda: run_rival(harness, plant, rival_seconds))  # noqa: B023
        rivals.append(rival)
        row = [plant.stem, f"{rival['limit']:g} s", f"{rival['evaluations']:,}", len(rival["points"])]
        if not options.rival_only:
            ours = run_ours(harness, plant, seconds)
            theirs, as_many, volume = hypervolumes(rival["points"], ours["points"])
            row += [f"{theirs:.4f}", f"{as_many:.4f}", f"{seconds:g} s ({ours['seconds']:.2f} s)"]
            row += [f"{len(ours['points'])} ({ours['checked']})", f"{volume:.4f}", verdict(volume > theirs)]
        rows.append(row)
    heading = ["plant", "NSGA-II's limit", "evaluations", "points"]
    if not options.rival_only:
        heading += ["hypervolume", "of as many points as ours"]
        heading += ["our limit (wall)", "points (checked)", "hypervolume", "ours is greater"]
    harness.note_reuse(rivals)
    table(heading, rows)
