"""A workbook with ten times the orders may take at most twelve times the time and the memory."""

import random
from pathlib import Path

from harness import Fault, Harness, table, verdict

SMALL, LARGE = 5_000, 50_000
MOST_RATIO = 12


def plant_with(orders: int, seed: int) -> dict[str, object]:
    dice = random.Random(seed)
    products = {f"P{i}": {"batch_size": 5, "recipe": [{"units": {"U1": 1, "U2": 2}}]} for i in range(20)}
    rows = [
        {
            "id": f"SO-{i:06}",
            "product": dice.choice(list(products)),
            "amount": dice.randint(1, 40) / 4,
            "release": i,
            "due": i + dice.randint(24, 200),
            "weight": dice.randint(2, 5),
        }
        for i in range(1, orders + 1)
    ]
    return {"format": 1, "start": "2026-03-02 06:00", "units": ["U1", "U2"], "products": products, "orders": rows}


def best_of(harness: Harness, source: Path, target: Path) -> tuple[float, float]:
    """The least seconds of a few runs of `convert`, and the megabytes."""
    runs = [harness.command("convert", source, "-o", target) for _ in range(harness.options.repeats or 3)]
    return min(run.seconds for run in runs), max(run.megabytes for run in runs)


def run(harness: Harness) -> None:
    found: dict[str, list[tuple[float, float]]] = {"JSON to workbook": [], "workbook to JSON": [], "JSON to JSON": []}
    for orders in (SMALL, LARGE):
        plant = harness.write(f"orders-{orders}", plant_with(orders, harness.options.seed))
        book, back, plain = (harness.work / name for name in ("orders.xlsx", "back.json", "plain.json"))
        for job, files in zip(found, [(plant, book), (book, back), (plant, plain)], strict=True):
            found[job].append(best_of(harness, *files))
            harness.record({"plant": plant.stem, "job": job, "seconds": found[job][-1][0], "MB": found[job][-1][1]})
        if back.read_text() != plain.read_text():
            raise Fault(f"the workbook of {orders} orders comes back as another plant")
    rows = []
    for job, (small, large) in found.items():
        ratios = [more / less for less, more in zip(small, large, strict=True)]
        sizes = [f"{seconds:.3f} s, {megabytes:.0f} MB" for seconds, megabytes in (small, large)]
        rows.append([job, *sizes, *(f"{ratio:.1f}" for ratio in ratios), verdict(max(ratios) <= MOST_RATIO)])
    table(["`convert`", f"{SMALL:,} orders", f"{LARGE:,} orders", "time ratio", "memory ratio", "at most 12"], rows)
