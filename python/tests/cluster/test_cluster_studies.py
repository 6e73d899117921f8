"""Study files, variants and comparisons. No worker is needed."""

import csv
import io
import itertools
import math
import random
import time
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import pytest

import batchwright as bw
from batchwright.cluster import Comparison, Outcome
from batchwright.cluster._command import _writable_by
from batchwright.cluster._front import parts_between
from batchwright.cluster._pool import share_of_time
from batchwright.cluster._rounds import Standing
from batchwright.cluster._study_file import read_study
from batchwright.cluster._variants import Variants

pytestmark = pytest.mark.filterwarnings("ignore::batchwright.InputWarning")

PLANT = """\
start: 2026-03-02 06:00
units: [R1, R1.5, 007]
products:
  1.10:
    recipe:
    - {name: react, units: [R1, R1.5], time: 1 h 30 min, cost: 2.50}
    - {name: dry, units: {007: 2}}
  wax:
    batches: 2
    recipe:
    - {name: react, units: {R1: 4}}
orders:
- {id: a, product: 1.10, amount: 10, due: 2026-03-03 06:00}
- {id: b, product: 1.10, batches: 1}
"""


def write_study(folder: Path, text: str) -> Path:
    """The text begins on line 3."""
    (folder / "plant.yaml").write_text(PLANT)
    (folder / "study.yaml").write_text(f"format: 1\nplant: plant.yaml\n{text}")
    return folder / "study.yaml"


def changed(folder: Path, changes: str) -> dict[str, Any]:
    study = read_study(write_study(folder, f"variants:\n  v:\n    {changes}"))
    return Variants(study).plant(study.variants[1])[0].to_dict()


@pytest.mark.parametrize(
    ("changes", "old", "new"),
    [
        ("set: {horizon: 2026-03-04 06:00}", "start:", "horizon: 48\nstart:"),
        ("set: {products.wax.batches: 5}", "batches: 2", "batches: 5"),
        ("set:\n      products.1.10.recipe[1].time: 20 min", "1 h 30 min", "20 min"),
        ("set: {orders.a.amount: 3}", "amount: 10", "amount: 3"),
        ("set: {units.R1.5.available_from: 8}", "[R1, R1.5, 007]", "{R1:, R1.5: {available_from: 8}, 007: }"),
        ("add: {tanks: {T: {}}}", "start:", "tanks: [T]\nstart:"),
        ("add: {units: [R3]}", "007]", "007, R3]"),
        ("add: {products.1.10.recipe.react.units: 007}", "[R1, R1.5], time", "[R1, R1.5, 007], time"),
        ("add: {orders: {id: c, product: 1.10}}", "batches: 1}", "batches: 1}\n- {id: c, product: 1.10}"),
        ("remove: orders.b", "- {id: b, product: 1.10, batches: 1}", ""),
        ("remove: [orders.*.due]", ", due: 2026-03-03 06:00", ""),
        ("remove: products.*.recipe.react.units.R1.5", "[R1, R1.5], time", "[R1], time"),
        ("scale: {orders.*.amount: 1.1}", "amount: 10", "amount: 11"),
        ("scale: {products.*.recipe.*.time: 2}", "1 h 30 min", "3"),
        ("scale: {products.*.recipe.dry.units: 0.25}", "{007: 2}", "{007: 0.5}"),
    ],
)
def test_a_change_gives_the_plant_that_editing_the_file_would(tmp_path: Path, changes: str, old: str, new: str) -> None:
    edited = tmp_path / "edited.yaml"
    edited.write_text("name: v\n" + PLANT.replace(old, new.replace("R1:,", "R1: ,"), 1))
    assert changed(tmp_path, changes) == bw.Plant.read(edited).to_dict()


def test_a_variant_takes_its_orders_from_a_file(tmp_path: Path) -> None:
    (tmp_path / "orders.csv").write_text("id,product,batches\nx,wax,3\n")
    study = read_study(write_study(tmp_path, "variants:\n  v: {orders: orders.csv, scale: {orders.x.batches: 2}}"))
    (tmp_path / "plant.yaml").write_text(PLANT.replace("    batches: 2\n", ""))
    assert Variants(study).plant(study.variants[1])[0].to_dict()["orders"] == [
        {"id": "x", "product": "wax", "batches": 6}
    ]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("set:\n      products.wx.batches: 1", "`products` has no 'wx'. Did you mean 'wax'?"),
        ("set:\n      products.wax.recipe[2].time: 1", "has no item [2]. It has 1, counted from 1."),
        ("set:\n      products.wax.batchs: 1", "unknown key 'batchs'. Did you mean 'batches'?"),
        ("set:\n      products.wax.batches: many", "products.wax.batches: expected a number"),
        ("add:\n      units: [R1]", "'R1' is there already"),
        ("add:\n      products.wax.batches: 1", "nothing can be added to the number 2"),
        ("scale:\n      orders.*.due: 2", "not '2026-03-03 06:00'"),
        ("scale:\n      orders.*.weight: 2", "`orders[1]` has no 'weight'"),
        ("remove:\n    - horizon", "the plant has no 'horizon'"),
    ],
)
def test_a_change_that_does_not_fit_is_blamed_by_its_line(tmp_path: Path, change: str, words: str) -> None:
    with pytest.raises(bw.InputError) as refusal:
        changed(tmp_path, change)
    assert str(refusal.value).startswith(f"{tmp_path}/study.yaml:6: ")
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("varients: {}", 3, "unknown key 'varients'. Did you mean 'variants'?"),
        ("variants:\n  v:\n    horizon: 3", 5, "put it under `set`"),
        ("variants:\n  v: {}", 4, "this variant changes nothing"),
        ("variants:\n  base: {set: {horizon: 3}}", 4, "`base` is the unchanged plant"),
        ("variants:\n  v: {set: {horizon: 3}}\n  v: {set: {horizon: 4}}", 5, "duplicate key 'v'"),
        ("Variants:\n  v:\n    Scale: {horizon: 20%}", 5, "expected a factor"),
        ("variants:\n  v: {orders: none.csv}", 4, "there is no file"),
        ("variants:\n  v:\n    set:\n      horizon:", 6, "expected a value to set"),
        ("variants: [a, b]", 3, "expected a map"),
        ("variants:\n\tv: {}", 4, "Indent with spaces"),
        ("sweep:\n  h: {values: [1]}", 4, "either `set` or `scale`"),
        ("sweep:\n  h: {set: horizon, values: 1}", 4, "expected a list of values"),
        ("sweep:\n  h: {set: horizon, values: [1, 1]}", 4, "two variants are called 'h = 1'"),
        ("sweep:\n" + "".join(f"  {n}: {{set: horizon, values: [1, 2]}}\n" for n in range(14)), 3, "16384 variants"),
        ("", 1, "the study changes nothing"),
    ],
)
def test_a_bad_study_is_refused_with_its_line(tmp_path: Path, text: str, line: int, words: str) -> None:
    with pytest.raises(bw.InputError) as refusal:
        read_study(write_study(tmp_path, text))
    assert [(fault.line, words in str(fault)) for fault in refusal.value.diagnostics] == [(line, True)]


def test_a_later_format_and_a_plant_are_refused() -> None:
    with pytest.raises(bw.InputError, match="format 1, not '2'"):
        read_study({"format": 2, "plant": "examples/swap.yaml", "variants": {"v": {"set": {"horizon": 1}}}})
    with pytest.raises(bw.InputError, match="this is a plant, not a study"):
        read_study("examples/swap.yaml")


def test_sweeps_cross_each_other_and_the_variants() -> None:
    sweep = {"h": {"set": "horizon", "values": range(80, 82)}, "n": {"scale": "products.*.batches", "values": [2]}}
    plant = bw.Plant.read("examples/kim-tank.yaml")
    study = read_study({"plant": plant, "variants": {"bins": {"set": {"swaps": "allowed"}}}, "sweep": sweep})
    names = ["base", "h = 80, n = 2", "h = 81, n = 2", "bins, h = 80, n = 2", "bins, h = 81, n = 2"]
    assert [variant.name for variant in study.variants] == names
    last = Variants(study).plant(study.variants[-1])[0].to_dict()
    assert (last["swaps"], last["horizon"], last["products"]["D"]["batches"]) == ("allowed", 81, 2)
    assert study.variants[-1].sweep == {"h": 81, "n": 2}


def test_the_manuals_study_has_seven_valid_rows(tmp_path: Path) -> None:
    (tmp_path / "plant.yaml").write_text(Path("examples/kim-tank.yaml").read_text())
    (tmp_path / "study.yaml").write_text(Path("docs/clusters.md").read_text().split('"study.yaml"')[1].split("```")[0])
    study = read_study(tmp_path / "study.yaml")
    assert len({Variants(study).plant(variant)[0] for variant in study.variants}) == 7


def test_a_variants_name_stays_text(tmp_path: Path) -> None:
    name = '=1+1;=2 <script>"ü"&\x1b[2J'
    comparison = Comparison(name, "makespan", (Outcome("base", "unfinished"), Outcome(name, "invalid", name)))
    for extension in ("csv", "svg", "html"):
        comparison.save(tmp_path / f"c.{extension}")
    rows = list(csv.DictReader(io.StringIO((tmp_path / "c.csv").read_text(encoding="utf-8-sig"))))
    assert rows[1]["variant"] == rows[1]["cause"] == "'" + name
    assert name.replace("\x1b", " ") in ElementTree.parse(tmp_path / "c.svg").getroot().itertext()
    assert "<script" not in (tmp_path / "c.html").read_text()
    assert "\x1b" not in str(comparison)


def standing_of(objective: str, *replies: tuple[str, float | None, float | None]) -> tuple[object, ...]:
    plant = bw.Plant.read("examples/swap.yaml")
    standing = Standing()
    for turn, (status, value, bound) in enumerate(replies):
        content = {"status": status, "objective": {"name": objective, "value": value, "bound": bound}, "batches": []}
        standing.take(bw.Result(plant, bw.Schedule.from_dict(content)), turn)
    result = standing.result()
    return result.status, result.value, result.bound


def test_the_best_schedule_is_joined_with_the_best_valid_bound() -> None:
    assert standing_of("makespan", ("feasible", 12, 9), ("feasible", 10, 7)) == ("feasible", 10, 9)
    assert standing_of("profit", ("feasible", 12, 20), ("feasible", 10, 15)) == ("feasible", 12, 15)
    assert standing_of("makespan", ("unknown", None, 10), ("feasible", 10, 7)) == ("optimal", 10, 10)
    assert standing_of("makespan", ("unknown", None, 3), ("unknown", None, 4)) == ("unknown", None, 4)
    assert standing_of("makespan", ("unknown", None, 3), ("infeasible", None, None)) == ("infeasible", None, None)
    # A checked schedule refutes a proof.
    assert standing_of("makespan", ("optimal", 11, 11), ("feasible", 10, 7)) == ("feasible", 10, 7)
    assert standing_of("makespan", ("infeasible", None, None), ("feasible", 10, None)) == ("feasible", 10, None)


@pytest.mark.parametrize("objectives", [2, 3])
def test_the_parts_of_a_front_hold_all_that_is_not_dominated(objectives: int) -> None:
    def covers(low: tuple[float, ...], high: tuple[float, ...]) -> bool:
        return all(one <= other for one, other in zip(low, high, strict=True))

    grid = list(itertools.product(map(float, range(7)), repeat=objectives))
    for seed in range(40):
        dice = random.Random(seed)
        plane = [point for point in grid if sum(point) == 3 * objectives]
        known = dice.sample(plane, dice.randint(0, 7))
        most = dice.randint(objectives, 9)
        parts = parts_between(known, objectives, most)
        assert (len(parts) > 1) == bool(known) and len(parts) <= most
        for point in grid:
            dominated = any(other != point and covers(other, point) for other in known)
            assert dominated or any(covers(point, part) for part in parts), (seed, point)


def test_a_front_that_is_thinned_for_want_of_time_is_not_exact() -> None:
    front = bw.pareto("examples/fibre-front-6.yaml", ["makespan", "impact"], threads=1)
    late = _writable_by(time.monotonic(), front, ["front.csv"])
    assert front.exact and not late.exact and len(late.points) == 10
    assert (late.utopia, late.nadir) == (front.utopia, front.nadir)
    assert f"proven to have {len(front.points)} points" in late.notes[-1]


def test_a_time_limit_is_shared_evenly_unless_a_worker_is_lost() -> None:
    # Five jobs on two workers make three waves.
    assert share_of_time(30, 30, jobs=5, waiting=5, workers=2) == 10
    assert share_of_time(30, 28, jobs=5, waiting=1, workers=2) == 10
    assert share_of_time(30, 12, jobs=5, waiting=3, workers=1) == 4
    assert share_of_time(math.inf, math.inf, jobs=5, waiting=5, workers=2) == math.inf
