"""The planning board in Chromium: panning, dropping a task, and opening. web/tests/speed.bench.ts drives it."""

import json
import statistics
from pathlib import Path

from harness import ROOT, Fault, Harness, Json, table, verdict
from process import measure
from works import Works, plant_of

LEAST_FRAMES = 30
MOST_DROP_MS = 100
# A little over 20,000 tasks.
LARGE = Works("line", 4350, "unlimited", "tardiness", shifts=True)


def in_browser(harness: Harness, plant: Path) -> Json:
    result = (harness.work / "board.json").absolute()
    setting = {
        "BATCHWRIGHT_PROGRAM": harness.options.program,
        "BOARD_PLANT": plant.absolute(),
        "BOARD_RESULT": result,
        "BOARD_SECONDS": harness.options.seconds or 3,
    }
    variables = [f"{name}={value}" for name, value in setting.items()]
    for command in (
        ["cmake", "-DSCOPE=all", "-P", ROOT / "web/install.cmake"],
        ["env", *variables, "npm", "--prefix", ROOT / "web", "run", "bench"],
    ):
        if (usage := measure(command)).exit != 0:
            raise Fault(f"the board could not be measured on {plant.stem}: {usage.output}")
    found: Json = json.loads(result.read_text())
    harness.record({"plant": plant.stem, **found})
    return found


def row_of(name: str, found: Json, has_targets: bool) -> list[object]:
    times = [drop["ms"] for drop in found["drops"]]
    refused = sum(not drop["moved"] for drop in found["drops"])
    met = min(found["frames"]) >= LEAST_FRAMES and max(times) < MOST_DROP_MS
    return [
        name,
        f"{found['tasks']:,}",
        f"{found['load']:.0f} ms",
        ", ".join(f"{frames:.0f}" for frames in found["frames"]),
        f"{statistics.median(times):.0f} ms",
        f"{max(times):.0f} ms",
        f"{refused} of {len(times)}",
        verdict(met) if has_targets else "",
    ]


def run(harness: Harness) -> None:
    rows = []
    if harness.wanted("pharma-300-nis"):
        rows.append(row_of("pharma-300-nis", in_browser(harness, harness.case("pharma-300-nis")), True))
    if harness.wanted(LARGE.name):
        plant = harness.write(LARGE.name, plant_of(LARGE, harness.options.seed + 1))
        rows.append(row_of(LARGE.name, in_browser(harness, plant), False))
    drops = ["median drop", "slowest drop", "refused", f"{LEAST_FRAMES} frames and {MOST_DROP_MS} ms"]
    table(["plant", "tasks", "opens in", "frames a second, at 1.6, 10 and 69 times the fit", *drops], rows)
