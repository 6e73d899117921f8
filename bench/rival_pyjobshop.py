"""`rival_pyjobshop.py PLANT SECONDS THREADS SEED RESULT.json`: the least makespan that PyJobShop finds with CP-SAT."""

import itertools
import json
import os
import resource
import sys
from pathlib import Path

import numpy as np
from decoder import blank_placement, decode
from pyjobshop import Model, ScheduledTask, Solution, Task
from shop import BLOCK, STORE, WITH_LOAD, Ints, Shop, Tables


def first_schedule(tables: Tables) -> tuple[Ints, int]:
    """The batches in the file's order, each on the units that end it soonest; like batches numbered as they start."""
    batches = len(tables.product)
    placed = blank_placement(tables)
    _, makespan, _ = decode(tables, np.concatenate([np.arange(batches), np.zeros(3 * batches + 1, np.int64)]), placed)
    return placed[np.lexsort((placed[:, 0, 1], tables.product))], int(makespan)


def build(tables: Tables, start: Ints, horizon: int) -> tuple[Model, list[ScheduledTask]]:
    """The model, and the schedule `start` in its terms. Tasks are in order of batch, then stage."""
    model = Model()
    machines = [model.add_machine() for _ in range(tables.time.shape[2])]
    on_machine: list[list[tuple[int, int]]] = [[] for _ in machines]
    hint = []
    first_tasks: dict[int, Task] = {}
    for batch, product in enumerate(tables.product.tolist()):
        job = model.add_job()
        for stage in range(tables.stages[product]):
            task = model.add_task(job, latest_end=horizon, allow_idle=bool(tables.link[product, stage] == BLOCK))
            if stage == 0:
                if product in first_tasks:
                    model.add_start_before_start(first_tasks[product], task)
                first_tasks[product] = task
            elif tables.link[product, stage - 1] == STORE:
                model.add_end_before_start(model.tasks[-2], task)
            else:
                model.add_end_at_start(model.tasks[-2], task)
            chosen, load, unload = start[batch, stage].tolist()
            for unit, time in enumerate(tables.time[product, stage].tolist()):
                if time < 0:
                    continue
                if unit == chosen:
                    hint.append(ScheduledTask(len(model.modes), [unit], load, unload, idle=unload - load - time))
                model.add_mode(task, machines[unit], time)
                on_machine[unit].append((len(model.tasks) - 1, product))
    tasks = model.tasks
    for unit, visitors in enumerate(on_machine):
        setups = tables.cleaning_time[unit, :, :, 0].tolist()
        for (first, before), (second, after) in itertools.permutations(visitors, 2):
            if setups[before][after] > 0:
                model.add_setup_time(machines[unit], tasks[first], tasks[second], setups[before][after])
    model.set_objective(weight_makespan=1)
    return model, hint


def main(plant: str, seconds: str, threads: str, seed: str, result: str) -> None:
    # Running out of memory should end this process, not the machine.
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") * 3 // 4
    resource.setrlimit(resource.RLIMIT_DATA, (memory, memory))
    shop = Shop(Path(plant))
    tables = shop.tables
    phases = tables.prepare.any() or tables.load.any() or tables.unload.any() or (tables.link >= WITH_LOAD).any()
    idle = (tables.cleaning_time[:, -1] > 0).any() or (tables.cleaning_time[:, :, -1] > 0).any()
    if phases or idle or len(shop.methods) > 1 or not tables.required.all():
        raise ValueError("this model lacks phases, cleaning methods, first and final cleanings, and optional batches")
    methods = np.zeros(len(tables.product) + 1, np.int64)

    def save(placed: Ints, makespan: float, status: str) -> None:
        found = {"value": makespan / shop.per_hour, "status": status, "schedule": shop.schedule(placed, methods)}
        Path(result).write_text(json.dumps(found))

    placed, start_makespan = first_schedule(tables)
    save(placed, start_makespan, "its start")
    model, hint = build(tables, placed, start_makespan)
    outcome = model.solve(
        time_limit=float(seconds),
        display=False,
        num_workers=int(threads),
        initial_solution=Solution(model.data(), hint),
        random_seed=int(seed),
    )
    if not outcome.best.tasks:
        return
    solved = iter(outcome.best.tasks)
    for batch, product in enumerate(tables.product):
        for stage in range(tables.stages[product]):
            task = next(solved)
            placed[batch, stage] = task.resources[0], task.start, task.end
    save(placed, outcome.objective, outcome.status.value.lower())


if __name__ == "__main__":
    main(*sys.argv[1:])
