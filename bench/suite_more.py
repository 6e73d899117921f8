"""More time, or a tank, must not make the answer worse by more than the seeds differ."""

import dataclasses
import itertools
import math
import statistics
from collections.abc import Mapping, Sequence

from harness import Harness, figure, table, verdict
from suite_pharma import CASES
from suite_works import reported_plants, values_by_limit
from works import REPORTED, REPORTED_SEED, Works, plant_of

TANK_SECONDS = 1
PHARMA_LIMITS = (1, 10)

Series = Mapping[str, Sequence[float]]


def is_worse(given_more: Sequence[float], given_less: Sequence[float]) -> bool:
    """By more than the noise: the wider of the two ranges over the seeds. No schedule is worse than any."""
    if math.inf in given_less:
        return False
    if math.inf in given_more:
        return True
    noise = max(max(values) - min(values) for values in (given_more, given_less))
    return statistics.fmean(given_more) > statistics.fmean(given_less) + noise + 1e-6


def compare(plants: Mapping[str, Series], claim: str) -> None:
    """Each plant's series is in order of what it was given. Each entry is set against all that come before it."""
    columns = max((list(series) for series in plants.values()), key=len, default=[])
    rows, kept = [], 0
    for name, series in plants.items():
        worse = {more for less, more in itertools.combinations(series, 2) if is_worse(series[more], series[less])}
        worse |= {last for last in list(series)[-1:] if math.inf in series[last]}
        cells = {key: with_range(values) for key, values in series.items()}
        cells |= {key: f"**{cells[key]}**" for key in worse}
        rows.append([name, *(cells.get(column, "") for column in columns), verdict(not worse)])
        kept += not worse
    table(["plant", *columns, "never worse"], rows)
    print(f"{claim}: {verdict(kept == len(plants))}, on {kept} of {len(plants)} plants.\n")


def with_range(values: Sequence[float]) -> str:
    if math.inf in values:
        return "no schedule"
    mean = figure(round(statistics.fmean(values), 2))
    return mean if len(values) == 1 else f"{mean} [{figure(round(max(values) - min(values), 2))}]"


def by_time(harness: Harness) -> dict[str, Series]:
    found = {plant.stem: values_by_limit(harness, plant) for plant in reported_plants(harness)}
    limits = [harness.limit(seconds) for seconds in PHARMA_LIMITS]
    for name in filter(harness.wanted, CASES):
        found[name] = {limit: harness.values(harness.case(name), limit) for limit in limits}
    return {name: {f"{limit:g} s": values for limit, values in series.items()} for name, series in found.items()}


def by_tanks(harness: Harness, works: Works) -> Series:
    """The plants differ in their tanks alone, and one of them is in the `works` suite."""
    bare, full = (dataclasses.replace(works, storage=storage) for storage in ("none", "tanks"))
    document = plant_of(full, REPORTED_SEED)
    tanks = document["tanks"]
    plants = {
        "no tank": harness.write(bare.name, plant_of(bare, REPORTED_SEED)),
        "one tank": harness.write(f"{full.name}-one", document | {"tanks": dict([next(iter(tanks.items()))])}),
        "three tanks": harness.write(full.name, document),
    }
    return {label: harness.values(plant, harness.limit(TANK_SECONDS)) for label, plant in plants.items()}


def run(harness: Harness) -> None:
    compare(by_time(harness), "More time is never worse")
    blocked = [
        works for works in map(Works.named, filter(harness.wanted, REPORTED)) if works.storage in ("none", "tanks")
    ]
    plants = {works.name.replace(f"-{works.storage}", ""): by_tanks(harness, works) for works in blocked}
    compare(plants, f"A tank is never worse, in {harness.limit(TANK_SECONDS):g} s")
