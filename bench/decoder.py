"""Turns an order of batches into a schedule: each goes behind all the others, as early as it can.

It is plain Python that Numba can compile. A genome has four parts of one gene for each batch (the order of the batches;
whether each is made; its rule for choosing units; its cleaning method), and last the method of the final cleanings.
"""

import numpy as np
from shop import BLOCK, WITH_LOAD, WITH_PROCESS, ZERO_WAIT, Ints, Tables

ORDER, MADE, RULE, METHOD = range(4)
SOONEST_END, CHEAPEST_CLEANING = range(2)


def decode(tables: Tables, genome: Ints, placed: Ints) -> tuple[float, int, float]:
    """Fills `placed` as Shop.schedule takes it. Returns the profit, the makespan in ticks and the impact."""
    batches, units, idle = len(tables.product), tables.time.shape[2], len(tables.stages)
    free = np.zeros(units, np.int64)
    last = np.full(units, idle, np.int64)
    profit, impact = 0.0, 0.0
    for batch in genome[:batches]:
        if not tables.required[batch] and not genome[MADE * batches + batch]:
            placed[batch, 0, 0] = -1
            continue
        product, method = tables.product[batch], genome[METHOD * batches + batch]
        thrifty = genome[RULE * batches + batch] == CHEAPEST_CLEANING
        profit += tables.margin[product]
        impact += tables.impact[product]

        ready = 0
        for stage in range(tables.stages[product]):
            best = (np.inf, 0)
            for unit in range(units):
                if tables.time[product, stage, unit] < 0:
                    continue
                cleaning = max(0, tables.cleaning_time[unit, last[unit], product, method])
                load = max(ready, free[unit] + cleaning + tables.prepare[product, stage])
                end = load + tables.load[product, stage] + tables.time[product, stage, unit]
                rank = (tables.cleaning_cost[unit, last[unit], product, method] if thrifty else 0.0, end)
                if rank < best:
                    best = rank
                    placed[batch, stage, 0], placed[batch, stage, 1], placed[batch, stage, 2] = unit, load, end
            link = tables.link[product, stage]
            ready = placed[batch, stage, 1 if link >= WITH_LOAD else 2]
            ready += tables.load[product, stage] if link == WITH_PROCESS else 0

        for stage in range(tables.stages[product] - 1, -1, -1):
            link = tables.link[product, stage]
            if link == BLOCK:
                placed[batch, stage, 2] = placed[batch, stage + 1, 1]
            elif link >= ZERO_WAIT:
                tied = placed[batch, stage, 2 if link == ZERO_WAIT else 1]
                tied += tables.load[product, stage] if link == WITH_PROCESS else 0
                delay = placed[batch, stage + 1, 1] - tied
                placed[batch, stage, 1] += delay
                placed[batch, stage, 2] += delay
            unit = placed[batch, stage, 0]
            profit -= tables.cleaning_cost[unit, last[unit], product, method]
            impact += tables.cleaning_impact[unit, last[unit], product, method]
            free[unit], last[unit] = placed[batch, stage, 2] + tables.unload[product, stage], product

    makespan = 0
    for unit in range(units):
        if last[unit] != idle:
            makespan = max(makespan, free[unit] + max(0, tables.cleaning_time[unit, last[unit], idle, genome[-1]]))
            profit -= tables.cleaning_cost[unit, last[unit], idle, genome[-1]]
            impact += tables.cleaning_impact[unit, last[unit], idle, genome[-1]]
    return profit, makespan, impact


def blank_placement(tables: Tables) -> Ints:
    return np.zeros((len(tables.product), tables.time.shape[1], 3), np.int64)
