"""`rival_nsga2.py PLANT SECONDS SEED RESULT.json`: pymoo's NSGA-II for profit, makespan and impact.

The decoder and the operators are compiled by Numba, before the clock starts. The clock is the process's CPU time, so
a busy machine does not weaken the rival. The result is every non-dominated point that was ever evaluated, not just the
last population.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

import moocore
import numba
import numpy as np
from decoder import MADE, METHOD, RULE, blank_placement, decode
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem
from pymoo.core.termination import NoTermination
from shop import Floats, Ints, Shop, Tables

POPULATION = 200
# How many generations pass between two siftings of the archive.
SIFT_EVERY = 100

compiled_decode = numba.njit(decode)


@numba.njit
def evaluate(tables: Tables, genomes: Ints, placed: Ints) -> Floats:
    values = np.empty((len(genomes), 3))
    for index in range(len(genomes)):
        profit, makespan, impact = compiled_decode(tables, genomes[index], placed)
        values[index, 0], values[index, 1], values[index, 2] = -profit, makespan, impact
    return values


@numba.njit
def cross(first: Ints, second: Ints, random: np.random.Generator) -> Ints:
    """Linear order crossover: a stretch of the first parent stays, and its batches keep their other genes."""
    children = second.copy()
    batches = first.shape[1] // 4
    for index in range(len(first)):
        one, other = random.integers(0, batches + 1), random.integers(0, batches + 1)
        low, high = min(one, other), max(one, other)
        kept = np.zeros(batches, np.bool_)
        for batch in first[index, low:high]:
            kept[batch] = True
            for part in (MADE, RULE, METHOD):
                children[index, part * batches + batch] = first[index, part * batches + batch]
        rest = second[index, :batches][~kept[second[index, :batches]]]
        children[index, :batches] = np.concatenate((rest[:low], first[index, low:high], rest[low:]))
    return children


@numba.njit
def mutate(genomes: Ints, methods: int, random: np.random.Generator) -> Ints:
    """Half the time a run of batches moves elsewhere; each other gene is drawn anew once in so many batches."""
    batches = genomes.shape[1] // 4
    for genome in genomes:
        if random.random() < 0.5:
            length = min(batches, random.geometric(0.4))
            source, target = random.integers(0, batches - length + 1), random.integers(0, batches - length + 1)
            run = genome[source : source + length].copy()
            rest = np.concatenate((genome[:source], genome[source + length : batches]))
            genome[:batches] = np.concatenate((rest[:target], run, rest[target:]))
        for gene in range(batches, len(genome)):
            if random.random() * batches < 1:
                genome[gene] = random.integers(0, methods if gene >= METHOD * batches else 2)
    return genomes


class Scheduling(Problem):
    def __init__(self, shop: Shop) -> None:
        super().__init__(n_var=4 * len(shop.tables.product) + 1, n_obj=3, n_ieq_constr=1, vtype=int)
        self.shop = shop
        self.placed = blank_placement(shop.tables)
        self.found: list[tuple[Floats, Ints]] = []

    def _evaluate(self, genomes: Ints, out: dict[str, Any], *_: Any, **__: Any) -> None:
        values = np.round(evaluate(self.shop.tables, genomes, self.placed) / [1, self.shop.per_hour, 1], 6)
        overrun = np.maximum(values[:, 1] - self.shop.horizon, 0)
        out["F"], out["G"] = values, overrun
        self.found.append((values[overrun == 0], genomes[overrun == 0]))
        if len(self.found) > SIFT_EVERY:
            self.sift()

    def sift(self) -> tuple[Floats, Ints]:
        values, genomes = (np.concatenate(part) for part in zip(*self.found, strict=True))
        best = moocore.is_nondominated(values) if len(values) else np.zeros(0, bool)
        self.found = [(values[best], genomes[best])]
        return self.found[0]


class OrderCrossover(Crossover):
    def __init__(self, random: np.random.Generator) -> None:
        super().__init__(n_parents=2, n_offsprings=2, prob=0.9)
        self.random = random

    def _do(self, _: Scheduling, parents: Ints, *__: Any, **___: Any) -> Ints:
        first, second = (np.ascontiguousarray(parent) for parent in parents)
        return np.stack([cross(first, second, self.random), cross(second, first, self.random)])


class MoveAndRedraw(Mutation):
    def __init__(self, random: np.random.Generator) -> None:
        super().__init__()
        self.random = random

    def _do(self, problem: Scheduling, genomes: Ints, *_: Any, **__: Any) -> Ints:
        mutated: Ints = mutate(genomes.copy(), len(problem.shop.methods), self.random)
        return mutated


def first_population(shop: Shop, random: np.random.Generator) -> Ints:
    """Half of it runs each product as one campaign, and each genome leans to its own mix of methods and rules."""
    product = shop.tables.product
    batches = len(product)
    genomes = []
    for index in range(POPULATION):
        campaigns = np.argsort(random.permutation(len(shop.tables.stages))[product], kind="stable")
        order = campaigns if index % 2 else random.permutation(batches)
        made, rule = (random.random(batches) < random.random() for _ in range(2))
        mix = random.dirichlet([0.3] * len(shop.methods))
        genomes.append(np.concatenate([order, made, rule, random.choice(len(mix), batches + 1, p=mix)]))
    return np.array(genomes, np.int64)


def main(plant: str, seconds: str, seed: str, result: str) -> None:
    shop = Shop(Path(plant))
    random = np.random.default_rng(int(seed))
    problem = Scheduling(shop)
    start = first_population(shop, random)
    evaluate(shop.tables, mutate(cross(start, start, random), len(shop.methods), random), problem.placed)
    algorithm = NSGA2(POPULATION, sampling=start, crossover=OrderCrossover(random), mutation=MoveAndRedraw(random))
    algorithm.setup(problem, termination=NoTermination(), seed=int(seed))
    deadline = time.process_time() + float(seconds)
    while time.process_time() < deadline:
        algorithm.next()
    values, genomes = problem.sift()
    points = (values * [-1, 1, 1]).tolist()
    Path(result).write_text(
        json.dumps({"points": points, "genomes": genomes.tolist(), "evaluations": algorithm.evaluator.n_eval})
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
