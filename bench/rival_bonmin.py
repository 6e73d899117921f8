"""`rival_bonmin.py PLANT SECONDS RESULT`: a one-reactor plant with dynamics as one MINLP, solved by Bonmin.

Each batch that may be made has a binary, a time and a collocated profile of its own. Like batches are made in order, so
the search meets no mirror images. The time in RESULT is Bonmin's alone, without building the model.
"""

import json
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import casadi
import yaml

# The mesh that the product starts from: eight elements, three Radau points, and controls linear on each element.
ELEMENTS = 8
POINTS = casadi.collocation_points(3, "radau")

Json = dict[str, Any]


@dataclass
class Minlp:
    variables: list[tuple[Any, float, float, float, bool]] = field(default_factory=list)
    rows: list[tuple[Any, float, float]] = field(default_factory=list)

    def variable(self, least: float, most: float, start: float, binary: bool = False) -> Any:
        self.variables.append((casadi.SX.sym("x"), least, most, start, binary))
        return self.variables[-1][0]


@dataclass
class Slot:
    product: str
    made: Any
    time: Any
    amount: Any
    cost: Any
    controls: dict[str, list[Any]]


def value_of(expression: object, names: Json) -> Any:
    return eval(str(expression).replace("^", "**"), {"__builtins__": {}}, names)


def add_slot(minlp: Minlp, plant: Json, product: str) -> Slot:
    stage = plant["products"][product]["recipe"][0]
    dynamics, times = stage["dynamics"], stage["time"]
    model = plant["models"][dynamics["model"]]
    parameters = {**model["parameters"], **dynamics["parameters"]}
    duration = minlp.variable(times["min"], times["max"], times["min"])
    controls = {
        name: [minlp.variable(span["min"], span["max"], span["min"]) for _ in range(ELEMENTS + 1)]
        for name, span in model["controls"].items()
    }
    slopes = casadi.collocation_coeff(POINTS)[0]
    states = dict(model["states"])
    for element in range(ELEMENTS):
        nodes = [states] + [
            {name: minlp.variable(-casadi.inf, casadi.inf, start) for name, start in model["states"].items()}
            for _ in POINTS
        ]
        for point, place in enumerate(POINTS):
            now = {name: (1 - place) * ends[element] + place * ends[element + 1] for name, ends in controls.items()}
            for name, rate in model["rates"].items():
                slope = sum(slopes[index, point] * node[name] for index, node in enumerate(nodes))
                change = duration / ELEMENTS * value_of(rate, {**parameters, **now, **nodes[point + 1]})
                minlp.rows.append((slope - change, 0, 0))
        states = nodes[-1]
    amount, cost = (value_of(dynamics[key], {**parameters, **states}) for key in ("amount", "cost"))
    return Slot(product, minlp.variable(0, 1, 1, binary=True), duration, amount, cost, controls)


def add_plant(minlp: Minlp, plant: Json) -> tuple[list[Slot], Any]:
    """The batches, and the profit."""
    slots: list[Slot] = []
    profit = busy = 0
    for name, product in plant["products"].items():
        own = [add_slot(minlp, plant, name) for _ in range(product["batches"]["max"])]
        minlp.rows += [(first.made - second.made, 0, 1) for first, second in zip(own, own[1:], strict=False)]
        amount = sum(slot.made * slot.amount for slot in own)
        shortfall = minlp.variable(0, product["demand"]["min"], 0)
        minlp.rows.append((amount + shortfall, product["demand"]["min"], casadi.inf))
        profit += product["price"] * amount - product["shortfall_penalty"] * shortfall
        profit -= sum(slot.made * slot.cost for slot in own)
        busy += sum(slot.made * (product["recipe"][0]["prepare"] + slot.time) for slot in own)
        slots += own
    minlp.rows.append((busy, 0, plant["horizon"]))
    return slots, profit


def schedule_of(plant: Json, slots: list[Slot], read: Any) -> Json:
    batches: list[Json] = []
    clock = 0.0
    for slot in slots:
        if read(slot.made) < 0.5:
            continue
        begin, length = clock + plant["products"][slot.product]["recipe"][0]["prepare"], read(slot.time)
        profile = {
            "time": [length * point / ELEMENTS for point in range(ELEMENTS + 1)],
            "controls": {name: [read(value) for value in ends] for name, ends in slot.controls.items()},
        }
        task = {"unit": plant["units"][0], "start": clock, "load": begin, "process": begin, "profile": profile}
        clock = begin + length
        task |= dict.fromkeys(("process_end", "unload", "end"), clock)
        name = f"{slot.product}-{1 + sum(batch['product'] == slot.product for batch in batches)}"
        batches.append({"id": name, "product": slot.product, "amount": read(slot.amount), "tasks": [task]})
    return {"format": 1, "status": "feasible", "batches": batches}


def main(path: str, seconds: str, result: str) -> None:
    plant = yaml.safe_load(Path(path).read_text())
    minlp = Minlp()
    slots, profit = add_plant(minlp, plant)
    symbols, least, most, start, binary = zip(*minlp.variables, strict=True)
    rows, low, high = zip(*minlp.rows, strict=True)
    point = casadi.vertcat(*symbols)
    # Branch and bound on the nonlinear relaxation: the model is not convex, as the other algorithms assume.
    settings: Json = {"algorithm": "B-BB", "time_limit": float(seconds), "allowable_fraction_gap": 1e-3}
    problem: Json = {"x": point, "f": -profit, "g": casadi.vertcat(*rows)}
    solver = casadi.nlpsol("minlp", "bonmin", problem, {"discrete": list(binary), "bonmin": settings})
    began = time.perf_counter()
    found = solver(x0=start, lbx=least, ubx=most, lbg=low, ubg=high)
    taken = time.perf_counter() - began
    schedule = schedule_of(plant, slots, lambda term: float(casadi.Function("read", [point], [term])(found["x"])))
    schedule["objective"] = {"name": "profit", "value": -float(found["f"])}
    Path(result).write_text(json.dumps({"seconds": taken, "variables": len(symbols), "schedule": schedule}))


if __name__ == "__main__":
    main(*sys.argv[1:])
