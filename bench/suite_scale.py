"""How time and memory grow with the plant, and what a second thread and the vector kernel gain."""

import statistics

from harness import Fault, Harness, table, verdict
from process import Usage, measure
from works import Works, plant_of

GROWN = ("line-{}-tanks-tardiness-shifts", "multipurpose-{}-none-makespan")
SIZES = (3_000, 30_000)
MOST_SLOWER, MOST_LARGER, MOST_MEGABYTES = 15, 12, 2048
THREADED = "multipurpose-100-none-tardiness"
THREAD_STEPS, LEAST_THREAD_GAIN = 5_000, 1.8
LEAST_VECTOR_GAIN = 3


def typical(harness: Harness, name: str, *flags: object) -> Usage:
    """The run of median time. No file is written: the program has checked its schedule."""
    plant = harness.write(name, plant_of(Works.named(name)))
    runs = [harness.command("solve", plant, *flags) for _ in range(harness.options.repeats or 3)]
    return sorted(runs, key=lambda usage: usage.seconds)[len(runs) // 2]


def run(harness: Harness) -> None:
    rows = []
    for pattern in GROWN:
        small, large = (typical(harness, pattern.format(size), "--work-limit", 1, "--threads", 2) for size in SIZES)
        slower, larger = large.seconds / small.seconds, large.megabytes / small.megabytes
        met = slower <= MOST_SLOWER and larger <= MOST_LARGER and large.megabytes < MOST_MEGABYTES
        costs = [f"{usage.seconds:.2f} s, {usage.megabytes:.0f} MB" for usage in (small, large)]
        rows.append([pattern.format("N"), *costs, f"{slower:.1f}", f"{larger:.1f}", verdict(met)])
    table(["first schedule of", *(f"{size:,} batches" for size in SIZES), "time ratio", "memory ratio", "met"], rows)

    one, two = (
        typical(harness, THREADED, "--engine", "search", "--work-limit", THREAD_STEPS, "--threads", threads)
        for threads in (1, 2)
    )
    threads = 2 * one.seconds / two.seconds
    kernel = measure([harness.built("vector_kernel")])
    if kernel.exit != 0:
        raise Fault(kernel.output)
    seconds: dict[str, list[float]] = {}
    for line in kernel.output.splitlines():
        seconds.setdefault(line.split()[0], []).append(float(line.split()[1]))
    names = list(seconds)
    vector = statistics.median(seconds[names[-1]]) / statistics.median(seconds[names[0]])
    table(
        ["work in a second", "ratio", "target", "met"],
        [
            ["two threads against one", f"{threads:.2f}", LEAST_THREAD_GAIN, verdict(threads >= LEAST_THREAD_GAIN)],
            [
                f"{names[0]} against {names[-1]}",
                f"{vector:.1f}",
                LEAST_VECTOR_GAIN,
                verdict(vector >= LEAST_VECTOR_GAIN),
            ],
        ],
    )
