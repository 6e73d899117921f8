"""Generated plants, beside a plain list annealer and PyJobShop."""

import functools
import math
import statistics
from dataclasses import dataclass
from pathlib import Path

import rivals
from harness import Harness, Json, change, figure, table, verdict
from plot import Panel, draw
from works import REPORTED, REPORTED_SEED, Works, plant_of

# Our time limits, in seconds. The longest is run with one seed.
LIMITS = (0.3, 0.6, 1, 3, 10)
AGAINST_ANNEALER, AGAINST_PYJOBSHOP = 1, 0.6
LEAST_SHARE_MATCHED = 0.9
ROUNDING = 1e-6
# Of the annealer's line in the plot, counted back from its limit.
POINTS_IN_A_DECADE, FIRST_POINT = 30, 120


@dataclass(frozen=True)
class Contest:
    name: str
    ours: dict[float, list[float]]  # By time limit, then seed.
    annealer: list[Json]  # By seed.
    pyjobshop: Json


def reported_plants(harness: Harness) -> list[Path]:
    return [
        harness.write(name, plant_of(Works.named(name), REPORTED_SEED)) for name in filter(harness.wanted, REPORTED)
    ]


def values_by_limit(harness: Harness, plant: Path) -> dict[float, list[float]]:
    return {
        harness.limit(seconds): harness.values(plant, harness.limit(seconds), one_seed=seconds == LIMITS[-1])
        for seconds in LIMITS
    }


def contest_on(harness: Harness, plant: Path) -> Contest:
    short, long = harness.options.rival_seconds or 10, harness.options.rival_seconds or 60
    annealer = [
        harness.rival(plant, short, functools.partial(rivals.annealed, harness, plant, short, seed), f"annealer-{seed}")
        for seed in harness.seeds
    ]
    pyjobshop = harness.rival(plant, long, lambda: rivals.pyjobshop(harness, plant, long), "pyjobshop")
    return Contest(
        plant.stem, {} if harness.options.rival_only else values_by_limit(harness, plant), annealer, pyjobshop
    )


def beside_annealer(contests: list[Contest], seconds: float) -> None:
    rows, wins = [], 0
    for contest in contests:
        theirs = [run["value"] for run in contest.annealer]
        rival, ours = statistics.fmean(theirs), statistics.fmean(contest.ours[seconds])
        wins += (better := ours < rival - ROUNDING or ours == 0)
        rows.append([contest.name, ranged(theirs), ranged(contest.ours[seconds]), change(ours, rival), verdict(better)])
    limit = contests[0].annealer[0]["limit"]
    table(["plant", f"annealer, {limit:g} s", f"ours, {seconds:g} s", "difference", "better"], rows)
    print(f"Better on every plant: {verdict(wins == len(contests))}, on {wins} of {len(contests)}.\n")


def ranged(values: list[float]) -> str:
    mean = figure(round(statistics.fmean(values), 1))
    return mean if min(values) == max(values) else f"{mean} ({figure(min(values))} to {figure(max(values))})"


def beside_pyjobshop(contests: list[Contest], seconds: float) -> None:
    rows, matches, never_behind = [], [], True
    for contest in contests:
        rival, ours = contest.pyjobshop, statistics.fmean(contest.ours[seconds])
        matched = ours <= rival["value"] + ROUNDING
        if rival["status"] != "optimal":
            matches.append(matched)
        # Its whole run is set against our longest, which is shorter.
        theirs = {limit: rivals.value_at(rival["trace"], limit) for limit in contest.ours}
        theirs[max(theirs)] = rival["value"]
        behind = [f"{limit:g} s" for limit, values in contest.ours.items() if max(values) > theirs[limit] + ROUNDING]
        never_behind &= not behind
        row = [contest.name, figure(rival["trace"][0][1]), rivals.outcome(rival), figure(round(ours, 1))]
        rows.append(
            [*row, change(ours, rival["value"]), verdict(matched), f"**{', '.join(behind)}**" if behind else "never"]
        )
    limit = contests[0].pyjobshop["limit"]
    heading = ["plant", "its start", f"PyJobShop, {limit:g} s", f"ours, {seconds:g} s", "difference", "matched"]
    table([*heading, "behind with equal time"], rows)
    enough = sum(matches) >= LEAST_SHARE_MATCHED * len(matches)
    print(
        f"Matched on {LEAST_SHARE_MATCHED:.0%} of the plants that it does not prove optimal: {verdict(enough)},\n"
        f"on {sum(matches)} of {len(matches)}. Never behind with equal time: {verdict(never_behind)}.\n"
    )


def panel_of(contest: Contest) -> Panel:
    times = [contest.annealer[0]["limit"] * 10 ** (step / POINTS_IN_A_DECADE) for step in range(-FIRST_POINT, 1)]
    annealer = [statistics.fmean(rivals.value_at(run["trace"], time) for run in contest.annealer) for time in times]
    rival = contest.pyjobshop
    return Panel(
        title=contest.name,
        ours=[
            (limit, mean) for limit, values in contest.ours.items() if math.isfinite(mean := statistics.fmean(values))
        ],
        annealer=list(zip(times, annealer, strict=True)),
        pyjobshop=[*map(tuple, rival["trace"]), (rival["limit"], rival["value"])],
    )


def run(harness: Harness) -> None:
    options = harness.options
    if not options.reuse_rival:
        rivals.test_pyjobshop(harness)
    contests = [contest_on(harness, plant) for plant in reported_plants(harness)]
    if options.rival_only or not contests:
        return
    beside_annealer(contests, harness.limit(AGAINST_ANNEALER))
    beside_pyjobshop(contests, harness.limit(AGAINST_PYJOBSHOP))
    harness.note_reuse(run for contest in contests for run in (*contest.annealer, contest.pyjobshop))
    picture = Path("images/quality-against-time.svg")
    draw(
        [panel_of(contest) for contest in contests], (options.write.parent if options.write else options.out) / picture
    )
    print(f"![The value on each plant against time, for Batchwright, the annealer and PyJobShop]({picture})\n")
