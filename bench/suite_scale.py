"""How time and memory grow with the plant, and what a second thread and the vector kernel gain."""

import functools
import statistics
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness import Fault, Harness, Json, table, verdict
from process import measure
from works import REPORTED_SEED, Works, plant_of

GROWN = ("line-{}-tanks-tardiness-shifts", "multipurpose-{}-none-makespan")
SIZES = (3_000, 30_000)
MOST_SLOWER, MOST_LARGER, MOST_MEGABYTES = 15, 12, 2048
THREADED = "multipurpose-100-none-tardiness"
THREAD_STEPS, THREAD_ROUNDS, LEAST_THREAD_GAIN = 5_000, 7, 1.8
LEAST_VECTOR_GAIN = 3


def first_schedule(harness: Harness, name: str) -> Json:
    """The run of median time. No file is written: the program has checked its schedule."""
    plant = harness.write(name, plant_of(Works.named(name), REPORTED_SEED))

    def run_once(seed: int) -> Json:
        usage = harness.command("solve", plant, "--work-limit", 1, "--threads", 2, "--seed", seed)
        return {"seconds": usage.seconds, "megabytes": usage.megabytes}

    program = harness.options.program
    runs = [harness.journal.once([program, plant, seed], functools.partial(run_once, seed)) for seed in harness.seeds]
    return sorted(runs, key=lambda run: run["seconds"])[len(runs) // 2]


def growth(harness: Harness) -> None:
    rows = []
    for pattern in GROWN:
        small, large = (first_schedule(harness, pattern.format(size)) for size in SIZES)
        slower, larger = large["seconds"] / small["seconds"], large["megabytes"] / small["megabytes"]
        met = slower <= MOST_SLOWER and larger <= MOST_LARGER and large["megabytes"] < MOST_MEGABYTES
        costs = [f"{run['seconds']:.2f} s, {run['megabytes']:.0f} MB" for run in (small, large)]
        rows.append([pattern.format("N"), *costs, f"{slower:.1f}", f"{larger:.1f}", verdict(met)])
    table(["first schedule of", *(f"{size:,} batches" for size in SIZES), "time ratio", "memory ratio", "met"], rows)


def thread_round(harness: Harness, plant: Path, steps: int, number: int) -> Json:
    """The work in a second of two threads, and of two processes, against one thread's. Odd rounds run backwards."""
    flags = ["--engine", "search", "--work-limit", steps, "--seed", harness.seeds[number % len(harness.seeds)]]

    def slowest(thread_counts: list[int]) -> float:
        with ThreadPoolExecutor() as pool:
            runs = pool.map(lambda count: harness.command("solve", plant, *flags, "--threads", count), thread_counts)
            return max(usage.seconds for usage in runs)

    kinds = [("threads", [2]), ("one", [1]), ("processes", [1, 1])]
    seconds = {kind: slowest(counts) for kind, counts in kinds[:: -1 if number % 2 else 1]}
    return {kind: 2 * seconds["one"] / seconds[kind] for kind in ("threads", "processes")}


def thread_rows(harness: Harness) -> list[list[object]]:
    plant = harness.write(THREADED, plant_of(Works.named(THREADED), REPORTED_SEED))
    steps = max(1, round(THREAD_STEPS * harness.options.time_factor))
    rounds = [
        harness.journal.once(
            ["threads", harness.options.program, plant, steps, harness.seeds, number],
            functools.partial(thread_round, harness, plant, steps, number),
        )
        for number in range(harness.options.repeats or THREAD_ROUNDS)
    ]
    threads, processes = ([one[kind] for one in rounds] for kind in ("threads", "processes"))
    met = verdict(statistics.median(threads) >= LEAST_THREAD_GAIN)
    return [
        ["two threads against one", ranged(threads), LEAST_THREAD_GAIN, met],
        ["two separate processes against one: the machine's ceiling", ranged(processes), "", ""],
    ]


def vector_row(harness: Harness) -> list[object]:
    kernel = measure([harness.built("vector_kernel")])
    if kernel.exit != 0:
        raise Fault(kernel.output)
    seconds: dict[str, list[float]] = {}
    for line in kernel.output.splitlines():
        seconds.setdefault(line.split()[0], []).append(float(line.split()[1]))
    widest, scalar = list(seconds)[0], list(seconds)[-1]
    gains = [slow / fast for fast, slow in zip(seconds[widest], seconds[scalar], strict=True)]
    met = verdict(statistics.median(gains) >= LEAST_VECTOR_GAIN)
    return [f"the line kernel with {widest} against scalar code", ranged(gains), LEAST_VECTOR_GAIN, met]


def ranged(ratios: list[float]) -> str:
    return f"{statistics.median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})"


def run(harness: Harness) -> None:
    growth(harness)
    table(["work in a second", "ratio: median (range)", "target", "met"], [*thread_rows(harness), vector_row(harness)])
