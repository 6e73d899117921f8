"""What the exact engines gain on small plants, what they cost on large ones, and how promptly they stop."""

import statistics
from pathlib import Path

from harness import Fault, Harness, Solved, figure, gap, same_value, table, verdict

# Cases with flexible times, dynamics or networks.
NOT_BUILT = ("flexible-", "dynamic-", "campaigns-", "network-")
# expected.csv gives this one in the note on fibre-6.
FIBRE_RATIO = {"case": "fibre-6", "objective": "profitability", "value": "1182.5038"}
# A run with default flags has no limit; it is interrupted after this long.
PATIENCE = 300
# A run that takes longer is not repeated.
REPEAT_UNDER = 2
TARGET_RATIO = 0.5
TARGET_OVERRUN = 0.5


def proves(solved: Solved, case: dict[str, str]) -> bool:
    if solved.status not in ("optimal", "infeasible"):
        return False
    infeasible = case["value"] == "infeasible"
    if (solved.status == "infeasible") != infeasible or not (
        infeasible or same_value(solved.value, float(case["value"]))
    ):
        raise Fault(f"{case['case']} is claimed {solved.status} at {figure(solved.value)}, but is {case['value']}")
    return True


def time_to_proof(harness: Harness, case: dict[str, str], *flags: object) -> tuple[float, bool]:
    """The median wall time, and whether every run was a proof."""
    runs: list[Solved] = []
    while len(runs) < (harness.options.repeats or 3) and not (runs and runs[-1].usage.seconds > REPEAT_UNDER):
        plant = harness.case(case["case"])
        runs.append(harness.solve(plant, "--objective", case["objective"], *flags, interrupt_after=PATIENCE))
    proofs = [proves(solved, case) for solved in runs]
    return statistics.median(solved.usage.seconds for solved in runs), all(proofs)


def small_plants(harness: Harness) -> None:
    cap = harness.options.rival_seconds or 30
    cases = [row for row in harness.listed("cases/expected.csv") if row["proven"] == "yes"]
    rows, ratios, proven = [], [], 0
    for case in [*cases, FIBRE_RATIO]:
        if case["case"].startswith(NOT_BUILT) or not harness.wanted(case["case"]):
            continue
        ours, ours_proves = time_to_proof(harness, case)
        alone, alone_proves = time_to_proof(harness, case, "--engine", "cpsat", "--time-limit", cap)
        ratios.append((ours if ours_proves else max(ours, cap)) / (alone if alone_proves else cap))
        proven += ours_proves
        times = [f"{ours:.3f}" if ours_proves else "**no proof**", f"{alone:.3f}" if alone_proves else f"over {cap:g}"]
        rows.append([case["case"], case["objective"], case["value"], *times, f"{ratios[-1]:.3f}"])
    if not rows:
        return
    table(["case", "objective", "value", "default, s", "CP-SAT alone, s", "ratio"], rows)
    mean = statistics.geometric_mean(ratios)
    print(f"Default flags prove {proven} of {len(rows)}. The geometric mean of the ratio is {mean:.3f}.")
    print(f"At most {TARGET_RATIO}: {verdict(mean <= TARGET_RATIO and proven == len(rows))}.\n")


def large_plants(harness: Harness, plants: list[Path]) -> None:
    seconds = harness.options.seconds or 5
    rows = []
    for plant in plants:
        default = harness.solve(plant, "--time-limit", seconds)
        search = harness.solve(plant, "--time-limit", seconds, "--engine", "search")
        change = "" if search.value is None else f"{gap(default.value, search.value):+.2f}%"
        rows.append([plant.stem, figure(default.value), figure(default.bound), figure(search.value), change])
    table(
        ["plant", f"default, {seconds:g} s", "its bound", f"search alone, {seconds:g} s", "default against search"],
        rows,
    )


def stopping(harness: Harness, runs: list[tuple[Path, str]]) -> None:
    seconds = min(1, harness.options.seconds or 1)
    rows = []
    for plant, engine in runs:
        flags = [] if engine == "default" else ["--engine", engine]
        limited = harness.solve(plant, *flags, "--time-limit", seconds)
        interrupted = harness.solve(plant, *flags, "--time-limit", PATIENCE, interrupt_after=seconds)
        overruns = [solved.usage.seconds - seconds for solved in (limited, interrupted)]
        rows.append(
            [plant.stem, engine, *(f"{late:+.2f}" for late in overruns), verdict(max(overruns) <= TARGET_OVERRUN)]
        )
    heading = ["plant", "engine", f"past a limit of {seconds:g} s", f"past Ctrl-C at {seconds:g} s"]
    table([*heading, f"within {TARGET_OVERRUN} s"], rows)


def run(harness: Harness) -> None:
    small_plants(harness)
    pharma_60, pharma_300 = harness.case("pharma-60-nis"), harness.case("pharma-300-nis")
    line, generated = harness.imported("flowshop", "ta081", "blocking"), harness.generated(3000)
    plants = [pharma_60, pharma_300, line, harness.imported("jobshop", "ta41", "classic"), generated]
    if wanted := [plant for plant in plants if harness.wanted(plant.stem)]:
        large_plants(harness, wanted)
    runs = [(plant, engine) for plant in (pharma_300, line) for engine in ("default", "cpsat")]
    runs += [(generated, "default"), (line, "general-precedence"), (pharma_60, "immediate-precedence")]
    if runs := [(plant, engine) for plant, engine in runs if harness.wanted(plant.stem)]:
        stopping(harness, runs)
