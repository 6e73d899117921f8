"""Seeded plants with parallel units, changeovers, tanks, due dates and shifts, all at once.

`python3 bench/works.py line-300-tanks-tardiness-shifts [SEED]` prints one as JSON.
"""

import json
import random
import sys
from dataclasses import dataclass
from typing import Any

Json = dict[str, Any]

LAYOUTS = ("line", "multipurpose")
STORAGES = ("unlimited", "none", "zero_wait", "tanks")
OBJECTIVES = ("makespan", "tardiness")
FAMILIES = 4
WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri"]
# Six to midnight on weekdays.
OPEN_SHARE = 5 * 18 / (7 * 24)
# The plants that the benchmarks report on. The search's constants were tuned on those of seed 1.
REPORTED_SEED = 2
REPORTED = (
    "line-40-tanks-tardiness",
    "line-100-zero_wait-makespan",
    "line-300-none-makespan",
    "line-300-unlimited-tardiness-shifts",
    "line-1000-tanks-tardiness-shifts",
    "line-3000-unlimited-makespan",
    "multipurpose-40-unlimited-makespan",
    "multipurpose-100-none-tardiness",
    "multipurpose-300-tanks-makespan-shifts",
    "multipurpose-1000-zero_wait-tardiness",
    "multipurpose-1000-unlimited-tardiness",
    "multipurpose-3000-none-makespan",
)


@dataclass(frozen=True)
class Works:
    layout: str
    batches: int
    storage: str
    objective: str
    shifts: bool = False

    @property
    def name(self) -> str:
        return f"{self.layout}-{self.batches}-{self.storage}-{self.objective}{'-shifts' if self.shifts else ''}"

    @staticmethod
    def named(name: str) -> "Works":
        layout, batches, storage, objective, *rest = name.split("-")
        if layout not in LAYOUTS or storage not in STORAGES or objective not in OBJECTIVES:
            raise ValueError(f"{name} is not LAYOUT-BATCHES-STORAGE-OBJECTIVE[-shifts]")
        return Works(layout, int(batches), storage, objective, bool(rest))


def recipe_of(works: Works, groups: list[list[str]], slowness: dict[str, float], draw: random.Random) -> list[Json]:
    """A line's products may skip one stage. A multipurpose plant's take three to five groups, in any order."""
    if works.layout == "line":
        skipped = draw.randrange(1, len(groups) - 1) if draw.random() < 0.3 else None
        route = [group for index, group in enumerate(groups) if index != skipped]
    else:
        route = draw.sample(groups, draw.randint(3, 5))
    recipe = []
    for group in route:
        time = draw.uniform(0.4, 1.4) * len(group)
        able = draw.sample(group, len(group) - 1) if len(group) > 2 and draw.random() < 0.3 else group
        recipe.append({"units": {unit: round(time * slowness[unit], 1) for unit in sorted(able)}})
    return recipe


def changeovers_of(groups: list[list[str]], products: list[str], draw: random.Random) -> list[Json]:
    """Short within a family of products, and long between families."""
    family = {product: draw.randrange(FAMILIES) for product in products}
    changeovers = []
    for group in groups:
        scale = draw.uniform(0.3, 1.5)
        time = {
            before: {
                after: round(scale * (draw.uniform(0.1, 0.5) + (family[before] != family[after])), 1)
                for after in products
                if after != before
            }
            for before in products
        }
        changeovers.append({"units": group, "time": time})
    return changeovers


def orders_of(works: Works, products: Json, draw: random.Random) -> list[Json]:
    """Due dates are spread over a little more than the busiest unit needs, so some orders must be late."""
    orders: list[Json] = []
    load: dict[str, float] = {}
    left = works.batches
    while left:
        product, count = draw.choice(list(products)), min(left, draw.randint(1, 4))
        orders.append({"id": f"O{len(orders) + 1}", "product": product, "batches": count})
        left -= count
        for stage in products[product]["recipe"]:
            for unit, time in stage["units"].items():
                load[unit] = load.get(unit, 0) + count * time / len(stage["units"])
    if works.objective == "tardiness":
        stretch = (1 if works.storage == "unlimited" else 1.2) / (OPEN_SHARE if works.shifts else 1)
        for order in orders:
            order["due"] = round(8 + stretch * max(load.values()) * draw.random())
            order["weight"] = draw.randint(1, 5)
    return orders


def plant_of(works: Works, seed: int = 1) -> Json:
    """The units, products and orders depend on the layout, the batches and the seed alone."""
    draw = random.Random(f"{works.layout} {works.batches} {seed}")
    groups = [
        [f"{letter}{number + 1}" for number in range(draw.randint(2, 4))]
        for letter in ("ABCDE" if works.layout == "line" else "ABCDEF")
    ]
    slowness = {unit: draw.uniform(0.8, 1.3) for group in groups for unit in group}
    names = [f"P{number + 1}" for number in range(min(40, 8 + works.batches // 15))]
    products: Json = {name: {"recipe": recipe_of(works, groups, slowness, draw)} for name in names}
    changeovers = changeovers_of(groups, names, draw)
    orders = orders_of(works, products, draw)
    for name, product in products.items():
        count = sum(order["batches"] for order in orders if order["product"] == name)
        if works.objective == "makespan" or count == 0:
            product["batches"] = count
    plant: Json = {"format": 1, "name": works.name, "objective": works.objective, "storage": works.storage}
    plant |= {"units": list(slowness), "products": products, "changeovers": changeovers}
    if works.objective == "tardiness":
        plant["orders"] = orders
    if works.storage == "tanks":
        plant["tanks"] = {f"T{group[0][0]}": {"from": group} for group in groups[:3]}
    if works.shifts:
        plant["start"] = "2026-01-05T06:00"
        plant["calendars"] = {"days": {"open": [{"days": WEEKDAYS, "from": "06:00", "to": "00:00"}]}}
        staffed = {unit for group in groups[::2] for unit in group}
        plant["units"] = {unit: {"calendar": "days"} if unit in staffed else {} for unit in slowness}
        for product in products.values():
            for stage in product["recipe"]:
                stage["pausable"] = next(iter(stage["units"])) in groups[2]
    return plant


if __name__ == "__main__":
    print(json.dumps(plant_of(Works.named(sys.argv[1]), *map(int, sys.argv[2:3])), indent=1))
