"""The single-stage plant of Kopanos, Lainez and Puigjaner (2009): the least earliness with no order late."""

import statistics

from harness import Harness, Json, figure, table, verdict

FOLDER = "plants/single-stage-25-orders"
SECONDS = 2
# The known values have three decimals.
ROUNDING = 5e-4


def plant_of(harness: Harness, count: int) -> Json:
    orders = harness.listed(f"{FOLDER}/orders.csv")[:count]
    names = [order["order"] for order in orders]
    units = {row["unit"]: {"available_from": float(row["ready_time"])} for row in harness.listed(f"{FOLDER}/units.csv")}
    changeovers = {
        row["from"]: {name: float(row[name]) if row[name] else "forbidden" for name in names if name != row["from"]}
        for row in harness.listed(f"{FOLDER}/changeover.csv")[:count]
    }
    return {
        "format": 1,
        "objective": "earliness",
        "units": units,
        "products": {
            order["order"]: {"recipe": [{"units": {unit: float(order[unit]) for unit in units if order[unit]}}]}
            for order in orders
        },
        "orders": [
            {"id": name, "product": name, "due": float(order["due"]), "deadline": float(order["due"])}
            for name, order in zip(names, orders, strict=True)
        ],
        "changeovers": [{"time": changeovers}],
    }


def run(harness: Harness) -> None:
    seconds = harness.limit(SECONDS)
    rows = []
    for known in harness.listed(f"{FOLDER}/known_values.csv"):
        name = f"orders-{known['orders']}"
        if harness.wanted(name):
            values = harness.values(harness.write(name, plant_of(harness, int(known["orders"]))), seconds)
            reached = sum(value <= float(known["value"]) + ROUNDING for value in values)
            row = [known["orders"], known["objective"], known["value"], figure(round(statistics.fmean(values), 3))]
            rows.append([*row, f"{verdict(reached == len(values))}, {reached} of {len(values)}"])
    table(["orders", "known for", "known value", f"our earliness, {seconds:g} s", "reached by every seed"], rows)
