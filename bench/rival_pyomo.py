"""`rival_pyomo.py PLANT STEP SECONDS THREADS SEED`: solves a plant from stn.py with the textbook grid model, and prints
the result as JSON.

The model is that of Kondili, Pantelides and Sargent (1993) with the occupancy rows of Shah, Pantelides and Sargent
(1993), in Pyomo, on HiGHS with its default options and no gap. Times count from the start of building the model.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any

import pyomo.environ as pyo
from pyomo.contrib.appsi.solvers import Highs

Json = dict[str, Any]


class Grid:
    def __init__(self, plant: Json, step: float) -> None:
        self.plant = plant
        self.step = step
        self.last = round(plant["horizon"] / step)
        self.modes = {
            (name, unit): mode for name, task in plant["tasks"].items() for unit, mode in task["units"].items()
        }
        self.length = {key: round(mode["time"] / step) for key, mode in self.modes.items()}
        self.starts = {key: range(self.last - length + 1) for key, length in self.length.items()}
        slots = [(*key, point) for key, points in self.starts.items() for point in points]
        self.model = model = pyo.ConcreteModel()
        model.run = pyo.Var(slots, domain=pyo.Binary)
        model.size = pyo.Var(slots, domain=pyo.NonNegativeReals)
        model.stock = pyo.Var(list(plant["materials"]), range(self.last + 1), domain=pyo.NonNegativeReals)
        model.rows = pyo.ConstraintList()
        costs = []
        for slot in slots:
            mode = self.modes[slot[:2]]
            model.rows.add(model.size[slot] <= mode["size"]["max"] * model.run[slot])
            model.rows.add(model.size[slot] >= mode["size"]["min"] * model.run[slot])
            costs.append(plant["tasks"][slot[0]]["cost"] * model.run[slot])
        self.limit_units()
        self.separate_runs()
        worth = sum(self.follow_stock(name, material) for name, material in plant["materials"].items())
        model.profit = pyo.Objective(expr=worth - sum(costs), sense=pyo.maximize)

    def runs(self, key: tuple[str, str], first: int, end: int) -> list[Any]:
        return [self.model.run[(*key, point)] for point in range(first, end) if point in self.starts[key]]

    def limit_units(self) -> None:
        for unit in self.plant["units"]:
            own = [key for key in self.modes if key[1] == unit]
            for point in range(self.last):
                busy = [run for key in own for run in self.runs(key, point - self.length[key] + 1, point + 1)]
                if busy:
                    self.model.rows.add(sum(busy) <= 1)

    def separate_runs(self) -> None:
        """A run bars the starts that its changeovers would overlap. That is exact if no detour is quicker."""
        for entry in self.plant.get("changeovers", []):
            for before, unit in self.modes:
                for after, gap in entry["time"].get(before, {}).items():
                    for point in self.starts[before, unit] if (after, unit) in self.modes else ():
                        end = point + self.length[before, unit]
                        if barred := self.runs((after, unit), end, end + round(gap / self.step)):
                            self.model.rows.add(self.model.run[before, unit, point] + sum(barred) <= 1)

    def follow_stock(self, name: str, material: Json) -> Any:
        """Returns the worth of its gain."""
        moves = []
        for key in self.modes:
            task = self.plant["tasks"][key[0]]
            if name in task["uses"]:
                moves.append((key, 0, -task["uses"][name]))
            if isinstance(output := task["makes"].get(name), dict):
                moves.append((key, round(output["after"] / self.step), output["share"]))
            elif output is not None:
                moves.append((key, self.length[key], output))
        if material["initial"] == "unlimited":
            gain = sum(share * self.model.size[(*key, point)] for key, _, share in moves for point in self.starts[key])
            return material["price"] * gain
        level = material["initial"]
        for point in range(self.last + 1):
            change = sum(
                share * self.model.size[(*key, point - delay)]
                for key, delay, share in moves
                if point - delay in self.starts[key]
            )
            self.model.rows.add(self.model.stock[name, point] == level + change)
            level = self.model.stock[name, point]
            level.setub(material.get("storage"))
        if demand := material.get("demand"):
            self.model.rows.add((demand["min"], level, demand["max"]))
        return material["price"] * (level - material["initial"])


def main(plant: str, step: str, seconds: str, threads: str, seed: str) -> None:
    document = json.loads(Path(plant).read_text())
    solver = Highs()
    solver.available()  # It loads highspy, which is not to be timed.
    solver.config.load_solution = False
    solver.config.time_limit = float(seconds)
    solver.highs_options = {"mip_rel_gap": 0.0, "threads": int(threads), "random_seed": int(seed)}
    began = time.perf_counter()
    model = Grid(document, float(step)).model
    solver.set_instance(model)
    built = time.perf_counter() - began
    gains: list[tuple[float, float]] = []
    # Pyomo has no public way to the solver's callbacks.
    solver._solver_model.cbMipImprovingSolution.subscribe(
        lambda event: gains.append((time.perf_counter() - began, event.data_out.objective_function_value))
    )
    result = solver.solve(model)
    ended = time.perf_counter() - began
    value = result.best_feasible_objective
    reached = (
        ended if value is None else min((at for at, each in gains if each >= value - 1e-6 * abs(value)), default=ended)
    )
    proven = result.termination_condition.name == "optimal"
    print(json.dumps({"value": value, "proven": proven, "built": built, "reached": reached, "ended": ended}))


if __name__ == "__main__":
    main(*sys.argv[1:])
