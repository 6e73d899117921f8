"""`rival_pyjobshop.py PLANT START.json SECONDS THREADS SEED RESULT.json`: PyJobShop on CP-SAT, from a first schedule.

The result has the best schedule, and the time and value of each gain. Building the model is not on the clock.
"""

import json
import os
import resource
import sys
import threading
import time
from collections.abc import Sequence
from pathlib import Path

from harness import Json, read_plant
from ortools.sat.python import cp_model
from pyjobshop_model import PlantModel

MOST_GIGABYTES = 10
# The model has a Boolean and constraints for each pair of tasks that may share a unit. They take twice this or more.
BYTES_FOR_EACH_PAIR = 2500
MOST_BUILD_SECONDS = 90
MOST_OVERRUN_SECONDS = 3


class Run(cp_model.CpSolverSolutionCallback):
    """CP-SAT heeds its limit late on large models, so it runs on a thread that can be left behind."""

    def __init__(self, plant: PlantModel, seconds: float, threads: int, seed: int) -> None:
        super().__init__()
        self.plant = plant
        self.solver = cp_model.CpSolver()
        self.solver.parameters.max_time_in_seconds = self.seconds = seconds
        self.solver.parameters.num_workers = threads
        self.solver.parameters.random_seed = seed
        self.deadline = time.monotonic() + MOST_BUILD_SECONDS
        self.ended: str | None = None
        self.trace = [(0.0, plant.start["objective"]["value"])]
        self.best: tuple[float, Sequence[int]] | None = None

    def solve(self) -> None:
        model = self.plant.build()
        self.deadline = time.monotonic() + self.seconds + MOST_OVERRUN_SECONDS
        status = self.solver.solve(model, self)
        if status in (cp_model.INFEASIBLE, cp_model.MODEL_INVALID):
            raise ValueError(f"the model is {self.solver.status_name(status)}, though it was given a schedule")
        self.ended = "optimal" if status == cp_model.OPTIMAL else "time limit"

    def on_solution_callback(self) -> None:
        value = round(self.objective_value) / self.plant.per_hour
        if value < self.trace[-1][1] - 1e-9 and self.wall_time <= self.seconds:
            self.best = value, list(self.response_proto.solution)
            self.trace.append((self.wall_time, value))

    def until_it_ends(self) -> str:
        thread = threading.Thread(target=self.solve, daemon=True)
        thread.start()
        while thread.is_alive():
            if resource.getrusage(resource.RUSAGE_SELF).ru_maxrss > MOST_GIGABYTES * 2**20:
                return "out of memory"
            if time.monotonic() > self.deadline:
                return "time limit"
            thread.join(0.2)
        if self.ended is None:
            sys.exit("PyJobShop failed")
        return self.ended


def main(plant_file: str, start_file: str, seconds: str, threads: str, seed: str, result_file: str) -> None:
    plant = PlantModel(read_plant(Path(plant_file)), json.loads(Path(start_file).read_text()))
    run = Run(plant, float(seconds), int(threads), int(seed))
    fits = plant.pairs() * BYTES_FOR_EACH_PAIR <= MOST_GIGABYTES * 2**30
    status = run.until_it_ends() if fits else "too large"
    best = run.best
    schedule = plant.schedule(*best) if best else plant.start
    value = schedule["objective"]["value"]
    trace = [gain for gain in run.trace if gain[1] >= value]
    result: Json = {"value": value, "status": status, "pairs": plant.pairs(), "trace": trace, "schedule": schedule}
    Path(result_file).write_text(json.dumps(result))
    os._exit(0)


if __name__ == "__main__":
    main(*sys.argv[1:])
