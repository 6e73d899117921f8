"""Proves that some of the hybrid flow shops' best known makespans cannot be reached.

Give each stage a price for each unit of time up to a makespan. A schedule of that makespan pays for no more than all
of the machines all of the time, and each job pays at least for its own cheapest way through the stages. If the jobs'
sum is the greater, there is no such schedule. The prices are found by multiplicative updates, and the test is made in
whole numbers.
"""

from typing import TypeAlias

import numpy as np
from harness import Harness, table
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.int64]

ROUNDS = 300
TOTAL_PRICE = 1e12
TOO_DEAR = 1 << 60
# Makespans are tried in steps of this share above the best known.
STEP = 0.01


def cheapest_ways(times: Ints, prices: Ints) -> tuple[int, Ints]:
    """What the jobs pay in all, and how many of them are then in each stage at each time."""
    jobs, stages = times.shape
    instants = np.arange(prices.shape[1] + 1)
    paid_by = np.zeros((jobs, len(instants)), np.int64)
    ending_at = []
    for stage in range(stages):
        sums = np.concatenate([[0], np.cumsum(prices[stage])])
        start = instants - times[:, stage, None]
        paid = np.take_along_axis(paid_by - sums, np.maximum(start, 0), axis=1) + sums
        ending_at.append(np.where(start >= 0, paid, TOO_DEAR))
        paid_by = np.minimum.accumulate(ending_at[-1], axis=1)
    changes = np.zeros((stages, len(instants)), np.int64)
    latest = np.full(jobs, instants[-1])
    for stage in reversed(range(stages)):
        end = np.where(instants <= latest[:, None], ending_at[stage], 2 * TOO_DEAR).argmin(axis=1)
        latest = end - times[:, stage]
        np.add.at(changes[stage], latest, 1)
        np.add.at(changes[stage], end, -1)
    return sum(paid_by[:, -1].tolist()), np.cumsum(changes, axis=1)[:, :-1]


def is_out_of_reach(times: Ints, machines: Ints, makespan: int) -> bool:
    weights = np.ones((len(machines), makespan))
    for number in range(ROUNDS):
        prices = (weights * TOTAL_PRICE / weights.sum()).astype(np.int64)
        paid, present = cheapest_ways(times, prices)
        if paid > int(prices.sum(axis=1) @ machines):
            return True
        weights *= np.exp(0.1 / np.sqrt(1 + number / 20) * np.minimum(3, present / machines[:, None] - 1))
    return False


def run(harness: Harness) -> None:
    rows = []
    for row in harness.listed("benchmarks/best-known.csv"):
        if row["family"] != "hybrid-flowshop" or not harness.wanted(row["instance"]):
            continue
        text = harness.data(f"benchmarks/hybrid-flowshop/{row['instance']}.txt").read_text()
        jobs, stages, *numbers = map(int, text.split())
        machines, times = np.array(numbers[:stages]), np.array(numbers[stages:]).reshape(jobs, stages)
        makespan = known = int(row["best_known"])
        refuted = None
        while is_out_of_reach(times, machines, makespan):
            refuted, makespan = makespan, makespan + max(1, int(STEP * known))
        rows.append([row["instance"], known, f"{refuted + 1} ({(refuted + 1) / known - 1:+.1%})" if refuted else ""])
    table(["instance", "best known", "no schedule is shorter than"], rows)
