"""The plants that NSGA-II takes, as arrays of whole ticks. Any other rule is refused."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import yaml
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]

# How a stage is tied to the next. The last two are `sync: load` and `sync: process`.
STORE, BLOCK, ZERO_WAIT, WITH_LOAD, WITH_PROCESS = range(5)
LINKS = {"unlimited": STORE, "none": BLOCK, "zero_wait": ZERO_WAIT, "load": WITH_LOAD, "process": WITH_PROCESS}
PLANT_KEYS = {"format", "name", "objective", "horizon", "storage", "cleaning", "units", "products", "changeovers"}
PRODUCT_KEYS = {"recipe", "batches", "batch_size", "price", "cost", "impact"}
STAGE_KEYS = {"name", "units", "prepare", "load", "unload", "sync"}
CHANGEOVER_KEYS = {"units", "method", "time", "cost", "impact"}


class Tables(NamedTuple):
    """The product after the last is `idle`. A time of -1 marks a unit that cannot run a stage, or no cleaning."""

    product: Ints  # By batch.
    required: Ints  # By batch.
    stages: Ints  # By product: how many.
    margin: Floats  # By product: the profit of a batch.
    impact: Floats  # By product.
    time: Ints  # Product, stage, unit.
    prepare: Ints  # Product, stage; and so are the next three.
    load: Ints
    unload: Ints
    link: Ints
    cleaning_time: Ints  # Unit, from, to, method; and so are the next two.
    cleaning_cost: Floats
    cleaning_impact: Floats


def only(keys: set[str], section: Mapping[str, Any]) -> None:
    if extra := set(section) - keys:
        raise ValueError(f"the rivals' models lack {sorted(extra)}")


def numbers_in(value: Any) -> list[float]:
    if isinstance(value, dict):
        return [number for part in value.values() for number in numbers_in(part)]
    return [value]


def ticks_per_hour(plant: Mapping[str, Any]) -> int:
    stages = [stage for product in plant["products"].values() for stage in product["recipe"]]
    times = [
        time
        for section in [*stages, *plant.get("changeovers", [])]
        for key in ("time", "prepare", "load", "unload", *(() if "time" in section else ("units",)))
        for time in numbers_in(section.get(key, 0))
    ]
    return next(int(10**n) for n in range(7) if all(abs(t - round(t, n)) < 1e-9 for t in times))


class Shop:
    def __init__(self, path: Path) -> None:
        plant = yaml.load(path.read_text(), Loader=yaml.CSafeLoader)
        only(PLANT_KEYS, plant)
        if not isinstance(plant["units"], list):
            raise TypeError("the rivals' models lack rules on units")
        self.units: list[str] = plant["units"]
        self.products: list[str] = [*plant["products"], "idle"]
        changeovers = plant.get("changeovers", [])
        self.methods: list[str | None] = list(dict.fromkeys(entry.get("method") for entry in changeovers)) or [None]
        products = list(plant["products"].values())
        self.per_hour = ticks_per_hour(plant)
        self.horizon: float = plant.get("horizon", np.inf)
        self.tables = self._allocate(products)
        for index, product in enumerate(products):
            self._read_recipe(index, product["recipe"], plant.get("storage", "unlimited"))
        for entry in changeovers:
            self._read_changeover(entry)

    def _ticks(self, time: float) -> int:
        return round(time * self.per_hour)

    def _allocate(self, products: list[dict[str, Any]]) -> Tables:
        batches: list[tuple[int, bool]] = []
        for index, product in enumerate(products):
            only(PRODUCT_KEYS, product)
            count = product["batches"]
            fewest, most = (count["min"], count["max"]) if isinstance(count, dict) else (count, count)
            batches += [(index, number < fewest) for number in range(most)]
        by_stage = (len(products), max(len(product["recipe"]) for product in products))
        by_pair = (len(self.units), len(self.products), len(self.products), len(self.methods))
        return Tables(
            product=np.array([product for product, _ in batches], np.int64),
            required=np.array([required for _, required in batches], np.int64),
            stages=np.array([len(product["recipe"]) for product in products], np.int64),
            margin=np.array([p.get("price", 0) * p.get("batch_size", 1) - p.get("cost", 0) for p in products], float),
            impact=np.array([product.get("impact", 0) for product in products], float),
            time=np.full((*by_stage, len(self.units)), -1, np.int64),
            prepare=np.zeros(by_stage, np.int64),
            load=np.zeros(by_stage, np.int64),
            unload=np.zeros(by_stage, np.int64),
            link=np.zeros(by_stage, np.int64),
            cleaning_time=np.full(by_pair, -1, np.int64),
            cleaning_cost=np.zeros(by_pair),
            cleaning_impact=np.zeros(by_pair),
        )

    def _read_recipe(self, product: int, recipe: list[dict[str, Any]], storage: str) -> None:
        tables = self.tables
        for index, stage in enumerate(recipe):
            only(STAGE_KEYS, stage)
            for unit, time in stage["units"].items():
                tables.time[product, index, self.units.index(unit)] = self._ticks(time)
            sync = stage.get("sync", "unload")
            handed_over = recipe[index - 1].get("unload", 0) if index and sync == "unload" else 0
            tables.prepare[product, index] = self._ticks(stage.get("prepare", 0))
            tables.load[product, index] = self._ticks(stage.get("load", handed_over))
            tables.unload[product, index] = self._ticks(stage.get("unload", 0))
            if index:
                tables.link[product, index - 1] = LINKS[storage if sync == "unload" else sync]
        if (tables.time[product] >= 0).sum(axis=0).max() > 1:
            raise ValueError("the rivals' models lack recipes that come back to a unit")

    def _read_changeover(self, entry: dict[str, Any]) -> None:
        only(CHANGEOVER_KEYS, entry)
        units = [self.units.index(unit) for unit in entry.get("units", self.units)]
        method = self.methods.index(entry.get("method"))
        for before, row in entry["time"].items():
            for after, time in row.items():
                place = (units, self.products.index(before), self.products.index(after), method)
                self.tables.cleaning_time[place] = self._ticks(time)
                self.tables.cleaning_cost[place] = entry.get("cost", {}).get(before, {}).get(after, 0)
                self.tables.cleaning_impact[place] = entry.get("impact", {}).get(before, {}).get(after, 0)

    def schedule(self, placed: Ints, methods: Ints) -> dict[str, Any]:
        """`placed` has a unit (-1: not made), load and unload by batch and stage; `methods` one by batch, plus one."""
        tables = self.tables
        batches: list[dict[str, Any]] = []
        stays: dict[int, list[tuple[int, int, int, int]]] = {}
        for batch in np.flatnonzero(placed[:, 0, 0] >= 0).tolist():
            product = int(tables.product[batch])
            tasks = []
            for stage, (unit, load, unload) in enumerate(placed[batch, : tables.stages[product]].tolist()):
                process = load + tables.load[product, stage]
                instants = {
                    "start": load - tables.prepare[product, stage],
                    "load": load,
                    "process": process,
                    "process_end": process + tables.time[product, stage, unit],
                    "unload": unload,
                    "end": unload + tables.unload[product, stage],
                }
                tasks.append({"unit": self.units[unit], **{k: int(t) / self.per_hour for k, t in instants.items()}})
                stays.setdefault(unit, []).append((instants["start"], instants["end"], product, batch))
            name = self.products[product]
            number = 1 + sum(other["product"] == name for other in batches)
            batches.append({"id": f"{name}-{number}", "product": name, "tasks": tasks})
        cleanings = [entry for unit, visits in stays.items() for entry in self._cleanings(unit, visits, methods)]
        return {"format": 1, "status": "feasible", "batches": batches, "cleanings": cleanings}

    def _cleanings(self, unit: int, stays: list[tuple[int, int, int, int]], methods: Ints) -> list[dict[str, Any]]:
        idle = len(self.products) - 1
        cleanings = []
        free, before = 0, idle
        for _, end, after, batch in [*sorted(stays), (0, 0, idle, -1)]:
            time = self.tables.cleaning_time[unit, before, after, methods[batch]]
            if time >= 0:
                cleanings.append(
                    {
                        "unit": self.units[unit],
                        "from": self.products[before],
                        "to": self.products[after],
                        "method": self.methods[methods[batch]],
                        "start": int(free) / self.per_hour,
                        "end": int(free + time) / self.per_hour,
                    }
                )
            free, before = end, after
        return cleanings
