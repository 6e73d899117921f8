"""The state-task networks with fixed times, from the data folder's own layout to plant files."""

from dataclasses import dataclass, field
from typing import Any

Json = dict[str, Any]


@dataclass(frozen=True)
class Instance:
    name: str
    file: str
    horizon: float
    step: float
    value: float
    final: dict[str, float] = field(default_factory=dict)
    changeovers: bool = False


# A cost for each amount is written as a feed that is bought, since verify.py reads no other form of it.
MONEY = "Money"
SMALL_DEMAND = {"P1": 100.0, "P2": 100.0, "P3": 50.0, "P4": 50.0}
LARGE_DEMAND = {name: 2 * amount for name, amount in SMALL_DEMAND.items()}
# The rows of the table in the data's README.
INSTANCES = [
    Instance("kondili", "kondili", 10, 1, 2744.375),
    Instance("kondili-cookbook", "kondili_cookbook", 16, 1, 4870.33),
    Instance("maravelias-grossmann", "maravelias_grossmann_small", 6, 1, 100),
    Instance("chu-894", "chu2013", 894, 6, -106500, SMALL_DEMAND),
    Instance("chu-1218", "chu2013", 1218, 6, -206500, LARGE_DEMAND),
    Instance("chu-1290-changeovers", "chu2013", 1290, 6, -206500, LARGE_DEMAND, changeovers=True),
]


def material_of(state: Json, final: float | None) -> Json:
    material: Json = {"initial": state["initial"], "price": state["price"]}
    if state["capacity"] is not None:
        material["storage"] = state["capacity"]
    if final is not None:
        material["demand"] = {"min": final, "max": final}
    return material


def task_of(task: Json, modes: list[Json]) -> Json:
    time = max(output["after"] for output in task["produces"].values())
    ((per_batch, per_amount),) = {(mode["cost_per_batch"], mode["cost_per_kg"]) for mode in modes}
    return {
        "uses": task["consumes"] | ({MONEY: per_amount} if per_amount else {}),
        "makes": {
            name: output["fraction"]
            if output["after"] == time
            else {"share": output["fraction"], "after": output["after"]}
            for name, output in task["produces"].items()
        },
        "cost": per_batch,
        "units": {mode["unit"]: {"size": {"min": mode["min"], "max": mode["max"]}, "time": time} for mode in modes},
    }


def plant_of(network: Json, instance: Instance) -> Json:
    """Its profit is the network's value, for whatever has a price starts with no stock."""
    plant: Json = {
        "format": 1,
        "name": instance.name,
        "objective": "profit",
        "horizon": instance.horizon,
        "units": list(dict.fromkeys(mode["unit"] for mode in network["units"])),
        "materials": {name: material_of(state, instance.final.get(name)) for name, state in network["states"].items()},
        "tasks": {
            name: task_of(task, [mode for mode in network["units"] if mode["task"] == name])
            for name, task in network["tasks"].items()
        },
    }
    if any(MONEY in task["uses"] for task in plant["tasks"].values()):
        plant["materials"][MONEY] = {"initial": "unlimited", "price": 1}
    if instance.changeovers:
        times: dict[str, dict[str, float]] = {}
        for entry in network["changeovers"]:
            times.setdefault(entry["from"], {})[entry["to"]] = entry["time"]
        plant["changeovers"] = [{"time": times}]
    return plant
