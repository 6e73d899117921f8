"""What shifts, crews, hygiene and pins cost a plant that has none: the search beside a build without those rules."""

import re
import statistics
from pathlib import Path

from harness import ROOT, Fault, Harness, MissingData, Solved, table, verdict
from process import measure

OPTION = "BATCHWRIGHT_FLOOR_RULES"
TARGET_PERCENT = 5
FIRST_WORK = 50
MOST_WORK = 10**9


def build_bare_program(program: Path, jobs: int) -> Path:
    """With the compiler and the settings of the program's own build."""
    cache = program.parent / "CMakeCache.txt"
    if not cache.exists():
        raise MissingData(f"{cache} is missing; name a build without the rules with --bare-program")
    settings = re.findall(
        r"^(?:CMAKE_BUILD_TYPE|CMAKE_CXX_COMPILER|CMAKE_CXX_FLAGS|BATCHWRIGHT_\w+):(?!INTERNAL).*",
        cache.read_text(),
        re.MULTILINE,
    )
    folder = ROOT / "build-bare"
    flags = [f"-D{setting}" for setting in (*settings, "BATCHWRIGHT_TESTS=OFF", f"{OPTION}=OFF")]
    for words in (["-S", ROOT, "-B", folder, "-G", "Ninja", *flags], ["--build", folder, "-j", jobs]):
        usage = measure(["cmake", *words])
        if usage.exit != 0:
            raise Fault(f"cannot build the program without the rules: {usage.output[-2000:]}")
    bare = folder / "batchwright"
    if bare.read_bytes() == program.read_bytes():
        raise Fault(f"{OPTION}=OFF makes no difference to the program")
    return bare


def search(harness: Harness, program: Path, plant: Path, work: int) -> Solved:
    return harness.solve(plant, "--engine", "search", "--threads", 1, "--work-limit", work, program=program)


def work_for(harness: Harness, plant: Path, seconds: float) -> int:
    """A work limit that takes about so long."""
    work = FIRST_WORK
    while (taken := search(harness, harness.options.program, plant, work).usage.cpu_seconds) < seconds / 2:
        work *= 4
        if work > MOST_WORK:
            raise Fault(f"the search ends too soon on {plant.stem} to be timed")
    return max(1, round(work * seconds / taken))


def run(harness: Harness) -> None:
    options = harness.options
    plants = [harness.case(name) for name in ("pharma-30-uis", "pharma-30-zw", "pharma-60-nis", "five-products-tank")]
    plants += [harness.imported("flowshop", "ta051", "blocking"), harness.imported("jobshop", "ta21", "classic")]
    programs = [options.program, options.bare_program or build_bare_program(options.program, options.threads)]
    rows = []
    for plant in plants:
        if not harness.wanted(plant.stem):
            continue
        work = work_for(harness, plant, options.seconds or 1)
        runs: tuple[list[Solved], list[Solved]] = ([], [])
        for repeat in range(options.repeats or 7):
            for side in (0, 1) if repeat % 2 else (1, 0):
                runs[side].append(search(harness, programs[side], plant, work))
        full, bare = ([solved.usage.cpu_seconds for solved in side] for side in runs)
        slower = [100 * (one / other - 1) for one, other in zip(full, bare, strict=True)]
        median = statistics.median(slower)
        row = [plant.stem, work, f"{statistics.median(full):.3f}", f"{statistics.median(bare):.3f}"]
        row += [f"{median:+.1f}% ({min(slower):+.1f} to {max(slower):+.1f})"]
        row += [
            verdict(len({solved.value for side in runs for solved in side}) == 1),
            verdict(median <= TARGET_PERCENT),
        ]
        rows.append(row)
    heading = ["plant", "work limit", "CPU s", "CPU s without the rules", "slower: median (range)", "same value"]
    table([*heading, f"within {TARGET_PERCENT}%"], rows)
