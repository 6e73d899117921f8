"""Seeded plants for the benchmarks. `python3 bench/plants.py [BATCHES [SEED]]` prints one as JSON."""

import json
import random
import sys
from typing import Any

PRODUCTS = "ABCDEF"
STAGES = {"Mixer": 2, "Reactor": 3, "Filter": 2, "Dryer": 3}
# What each method multiplies a changeover's difficulty by, for time, cost and impact. None is best at two of them.
METHODS = {"steam": (0.5, 180.0, 1.1), "water": (2.0, 40.0, 0.5), "solvent": (1.1, 300.0, 0.15)}


def parallel_plant(batches: int = 60, seed: int = 1) -> dict[str, Any]:
    """Six products on four stages of unequal parallel units, with no storage and three cleaning methods."""
    draw = random.Random(seed)
    units = {stage: [f"{stage}{n + 1}" for n in range(count)] for stage, count in STAGES.items()}
    slowness = {unit: draw.uniform(0.8, 1.3) for group in units.values() for unit in group}
    products = {}
    for index, name in enumerate(PRODUCTS):
        recipe = []
        for group in units.values():
            time = draw.uniform(0.6, 1.8) * len(group)
            recipe.append({"units": {unit: round(time * slowness[unit], 1) for unit in group}})
        products[name] = {
            "batches": (batches + index) // len(PRODUCTS),
            "price": draw.randrange(4000, 6000, 100),
            "cost": draw.randrange(1500, 2500, 100),
            "impact": round(draw.uniform(3, 6), 1),
            "recipe": recipe,
        }
    changeovers = []
    for group in units.values():
        difficulty = {
            before: {after: 0.2 if before == after else round(draw.uniform(0.6, 2), 1) for after in PRODUCTS}
            for before in PRODUCTS
        }
        for method, factors in METHODS.items():
            entry: dict[str, Any] = {"units": group, "method": method}
            for key, factor in zip(("time", "cost", "impact"), factors, strict=True):
                entry[key] = {
                    before: {after: round(value * factor, 2) for after, value in row.items()}
                    for before, row in difficulty.items()
                }
            changeovers.append(entry)
    return {
        "format": 1,
        "name": f"parallel-{batches}",
        "storage": "none",
        "cleaning": "per_batch",
        "units": list(slowness),
        "products": products,
        "changeovers": changeovers,
    }


if __name__ == "__main__":
    print(json.dumps(parallel_plant(*map(int, sys.argv[1:3])), indent=1))
