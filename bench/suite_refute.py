"""Proves that some of the hybrid flow shops' best known makespans cannot be reached.

Give each stage a price for each unit of time up to a makespan. A schedule of that makespan pays for no more than all
of the machines all of the time, and each job pays at least for its own cheapest way through the stages. If the jobs'
sum is the greater, there is no such schedule. The prices are found by multiplicative updates on a moving average of the
load, and the test is made in whole numbers.
"""

from pathlib import Path

import numba
import numpy as np
from harness import Harness, table
from shop import Ints

# The rounds for one makespan end after so many steps of a job through a stage and an instant.
MOST_STEPS = 3 * 10**9
FIRST_RATE, NEWEST_SHARE = 0.4, 0.15
TOTAL_PRICE = 1e12
TOO_DEAR = 1 << 60
# Makespans are tried in steps of this share above the best known.
STEP = 0.01


def cheapest_ways(times: Ints, sums: Ints) -> tuple[int, Ints]:
    """What the jobs pay in all, and by how many they change each stage's load at each instant.

    `sums` has each stage's prices added up to each instant. No job is longer than the makespan.
    """
    stages, instants = sums.shape
    paid, changes = 0, np.zeros_like(sums)
    paid_by = np.zeros((stages + 1, instants), np.int64)
    for job in times:
        for stage, time in enumerate(job):
            before, after, prices = paid_by[stage], paid_by[stage + 1], sums[stage]
            after[:time] = least = TOO_DEAR
            for start in range(instants - time):
                after[start + time] = least = min(least, before[start] + prices[start + time] - prices[start])
        end = instants - 1
        paid += paid_by[stages, end]
        for stage in range(stages - 1, -1, -1):
            while end > 0 and paid_by[stage + 1, end - 1] == paid_by[stage + 1, end]:
                end -= 1
            changes[stage, end] -= 1
            end -= job[stage]
            changes[stage, end] += 1
    return paid, changes


compiled_ways = numba.njit(cheapest_ways)


def is_out_of_reach(times: Ints, machines: Ints, makespan: int) -> bool:
    if times.sum(axis=1).max() > makespan:
        return True
    weights = np.ones((len(machines), makespan))
    overload = np.zeros_like(weights)
    sums = np.zeros((len(machines), makespan + 1), np.int64)
    for number in range(MOST_STEPS // (times.size * makespan)):
        weights *= TOTAL_PRICE / weights.sum()
        np.cumsum(weights.astype(np.int64), axis=1, out=sums[:, 1:])
        paid, changes = compiled_ways(times, sums)
        if paid > sums[:, -1] @ machines:
            return True
        overload += NEWEST_SHARE * (np.cumsum(changes, axis=1)[:, :-1] / machines[:, None] - 1 - overload)
        weights *= np.exp(FIRST_RATE / np.sqrt(1 + number / 20) * np.minimum(3, overload))
    return False


def refute(instance: Path, listed: int) -> int:
    jobs, stages, *numbers = map(int, instance.read_text().split())
    machines, times = np.array(numbers[:stages]), np.array(numbers[stages:]).reshape(jobs, stages)
    least = makespan = listed
    while is_out_of_reach(times, machines, makespan):
        least, makespan = makespan + 1, makespan + max(1, int(STEP * listed))
    return least


def least_makespan(harness: Harness, name: str, listed: int) -> int:
    """The listed value, or a proven lower bound that is above it."""
    instance = harness.data(f"benchmarks/hybrid-flowshop/{name}.txt")
    return int(harness.journal.once(["refute", instance, listed], lambda: {"least": refute(instance, listed)})["least"])


def run(harness: Harness) -> None:
    rows, tried = [], 0
    for row in harness.listed("benchmarks/best-known.csv"):
        if row["family"] == "hybrid-flowshop" and harness.wanted(row["instance"]):
            tried += 1
            listed = int(row["best_known"])
            if (least := least_makespan(harness, row["instance"], listed)) > listed:
                rows.append([row["instance"], listed, f"{least} ({least / listed - 1:+.1%})"])
    table(["instance", "best known", "no schedule is shorter than"], rows)
    print(f"{tried} instances were tried.\n")
