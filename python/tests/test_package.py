"""Plants, results and files. These share one file since each file pays for importing pandas."""

import dataclasses
import datetime
import json
import pickle
import sys
import zipfile
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

import batchwright as bw

PLANTS = [path for path in sorted(Path("examples").glob("*.yaml")) if not path.stem.endswith("events")]
BREAKDOWN = {"now": 0.5, "downtime": {"Filter": [[0.5, 4]]}}


def line_tables() -> dict[str, pd.DataFrame]:
    recipes = [("resin", "Reactor", 4), ("resin", "Filter", 1.5), ("wax", "Reactor", 1), ("wax", "Filter", 3)]
    return {
        "Units": pd.DataFrame({"unit": ["Reactor", "Filter"]}),
        "Products": pd.DataFrame({"product": ["resin", "wax"], "batches": [1, 1]}),
        "Recipes": pd.DataFrame(recipes, columns=["product", "unit", "time"]),
    }


def faults(error: pytest.ExceptionInfo[bw.InputError]) -> list[tuple[str, int, str]]:
    return [(each.file, each.line, each.key) for each in error.value.diagnostics]


def test_a_dict_tables_and_files_give_one_plant(line: dict[str, Any], tmp_path: Path) -> None:
    plant = bw.Plant.from_dict(line)
    assert plant.name == "line"
    assert bw.Plant.from_tables(line_tables()).to_dict() | {"name": "line"} == plant.to_dict()
    for name in ("p.yaml", "p.json", "p.xlsx", "tables/"):
        plant.save(f"{tmp_path}/{name}")
        assert bw.Plant.read(tmp_path / name) == plant
    plant.save(tmp_path / "p.lp")
    plant.save(tmp_path / "p.mps")
    assert "Minimize" in (tmp_path / "p.lp").read_text()
    assert "ENDATA" in (tmp_path / "p.mps").read_text()


@pytest.mark.parametrize("path", PLANTS, ids=lambda path: path.stem)
def test_every_example_survives_dicts_tables_and_pickles(path: Path) -> None:
    plant = bw.Plant.read(path)
    assert bw.Plant.from_dict(plant.to_dict()) == plant
    assert bw.Plant.from_tables(plant.to_tables()) == plant
    assert pickle.loads(pickle.dumps(plant)) == plant


def test_awkward_names_stay_as_they_are() -> None:
    names = ["007", "=SUM(A1)", "'=1", "a;b", 'say "x"', "Rührkessel, 2", "NA", "😀"]
    products = {name: {"batches": 1, "recipe": [{"units": {name: 1.125}}]} for name in names}
    plant = bw.Plant.from_dict({"format": 1, "units": names, "products": products})
    tables = plant.to_tables()
    assert list(tables["Units"]["unit"]) == names
    assert bw.Plant.from_tables(tables) == plant


def test_a_dict_takes_dates_durations_and_numpy(line: dict[str, Any]) -> None:
    line |= {"start": datetime.datetime(2026, 3, 2, 6), "horizon": np.datetime64("2026-03-03T06:00", "ns")}
    line["units"] = np.array(line["units"])
    line["products"]["wax"] = {
        "batches": np.int64(2),
        "recipe": [{"units": {"Reactor": datetime.timedelta(minutes=90)}}],
    }
    plant = bw.Plant.from_dict(line).to_dict()
    assert plant["horizon"] == 24
    assert plant["products"]["wax"] == {"batches": 2, "recipe": [{"units": {"Reactor": 1.5}}]}


def test_orders_come_from_a_frame_with_dates_and_blanks(line: dict[str, Any], tmp_path: Path) -> None:
    for product in line["products"].values():
        del product["batches"]
    orders = [{"id": name, "product": name} for name in line["products"]]
    bw.Plant.from_dict(line | {"start": "2026-03-02 06:00", "orders": orders}).save(tmp_path / "p.yaml")
    due = [pd.Timestamp("2026-03-02 18:00"), pd.NaT]
    frame = pd.DataFrame({"order": [4711.0, 4712.0], "product": ["wax", "resin"], "due": due}).set_index("order")
    read = bw.Plant.read(tmp_path / "p.yaml", orders=frame).to_dict()["orders"]
    assert [(order["id"], order.get("due")) for order in read] == [("4711", 12), ("4712", None)]


def test_a_changeover_grid_may_have_its_side_as_the_index() -> None:
    grid = pd.DataFrame([[None, 0.5], [10, None]], index=["resin", "wax"], columns=["resin", "wax"])
    # Wax first now waits 10 h for the cleaning. Resin first: 4 + 1.5 + 0.5 + 3.
    assert bw.solve(line_tables() | {"Changeovers": grid}).value == 9


def test_errors_name_every_fault_by_line_key_or_row(line: dict[str, Any], tmp_path: Path) -> None:
    line["products"]["wax"]["recipe"] = [{"units": {"Reacter": 1}}, {"units": {"Filtre": 3}}]
    with pytest.raises(bw.InputError, match="Did you mean 'Reactor'") as error:
        bw.Plant.from_dict(line)
    assert [(file, number, key[:22]) for file, number, key in faults(error)] == [
        ("", 0, "products.wax.recipe[1]"),
        ("", 0, "products.wax.recipe[2]"),
    ]
    assert pickle.loads(pickle.dumps(error.value)).diagnostics == error.value.diagnostics

    tables = line_tables()
    tables["Recipes"].index = pd.Index([10, 20, 30, 40])
    tables["Recipes"].loc[30, "unit"] = "Reacter"
    with pytest.raises(bw.InputError) as error:
        bw.Plant.from_tables(tables)
    assert faults(error) == [("Recipes", 0, "row 30 (unit)")]

    path = tmp_path / "p.yaml"
    path.write_text("format: 1\nunits: [R]\nproducts:\n  A: {batches: 1, recipe: [{units: {S: 1}}]}\n")
    with pytest.raises(bw.InputError) as error:
        bw.solve(path)
    assert faults(error)[0][:2] == (str(path), 4)


def test_what_a_solver_objects_to_gets_its_line() -> None:
    with pytest.raises(bw.InputError) as error:
        bw.solve("examples/dairy-week.yaml", engine="general_precedence")
    assert any(file.endswith("dairy-week.yaml") and number > 0 for file, number, _ in faults(error))


def test_an_unused_table_is_a_warning_at_the_callers_line() -> None:
    with pytest.warns(bw.InputWarning, match="^Notes: this table is not used") as caught:
        bw.Plant.from_tables(line_tables() | {"Notes": pd.DataFrame({"text": ["x"]})})
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("option", "value"),
    [
        ("time_limit", -1),
        ("time_limit", float("nan")),
        ("time_limit", "10"),
        ("work_limit", 0),
        ("threads", 1.5),
        ("seed", 2**64),
        ("engine", "simplex"),
        ("objective", 5),
        ("limits", {"cost": 5}),
        ("limits", ["cost<=5"]),
    ],
)
def test_bad_options_are_named(line: dict[str, Any], option: str, value: Any) -> None:
    with pytest.raises(bw.InputError, match=option):
        bw.solve(line, **{option: value})


def test_tables_without_pandas_say_what_to_install(line: dict[str, Any], monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        bw.Plant.from_dict(line).to_tables()


def test_a_result_is_typed_and_pickles(line: dict[str, Any]) -> None:
    result = bw.solve(line)
    assert (result.status, result.value, result.bound, result.metrics["makespan"]) == ("optimal", 6.5, 6.5, 6.5)
    resin = next(batch for batch in result.schedule.batches if batch.product == "resin")
    assert resin.tasks[1] == bw.Task("Filter", 5, 5, 5, 6.5, 6.5, 6.5)
    assert pickle.loads(pickle.dumps(result)) == result


def test_a_result_is_saved_in_every_format_and_shows_in_a_notebook(line: dict[str, Any], tmp_path: Path) -> None:
    result = bw.solve(line | {"name": "<b>&"})
    for extension in ("json", "csv", "xlsx"):
        result.save(tmp_path / f"r.{extension}")
        report = bw.check(result.plant, tmp_path / f"r.{extension}")
        assert report.valid and report.metrics["makespan"] == 6.5
    for extension in ("svg", "xml", "html"):
        result.save(tmp_path / f"r.{extension}")
    assert ElementTree.parse(tmp_path / "r.xml").getroot().tag.endswith("OperationsSchedule")
    assert (tmp_path / "r.svg").read_text() == result.chart()._repr_svg_()
    assert "Reactor" in (tmp_path / "r.html").read_text()
    assert "data:image/svg+xml" in result._repr_html_() and "<b>" not in result._repr_html_()
    with pytest.raises(bw.InputError, match=r"\.xlsx"):
        result.save(tmp_path / "r.pdf")


def test_a_result_is_not_saved_over_its_plant(line: dict[str, Any], tmp_path: Path) -> None:
    plant = bw.Plant.from_dict(line)
    for source, target in (("p.xlsx", "p.xlsx"), ("tables/", "tables/units.csv")):
        plant.save(f"{tmp_path}/{source}")
        with pytest.raises(bw.InputError, match="overwritten"):
            bw.solve(tmp_path / source).save(tmp_path / target)
        assert bw.Plant.read(tmp_path / source) == plant


def test_an_edited_table_is_checked(line: dict[str, Any]) -> None:
    result = bw.solve(line)
    tasks = result.to_tables()["Tasks"][["batch", "product", "stage", "unit", "start", "end"]].copy()
    assert bw.check(line, {"Tasks": tasks})
    tasks.loc[(tasks["product"] == "resin") & (tasks["stage"] == 1), ["start", "end"]] = [0.5, 4.5]
    report = bw.check(line, {"Tasks": tasks})
    assert not report and [each.subject for each in report.violations] == ["Reactor"]
    with pytest.raises(bw.InputError, match="Reactor"):
        dataclasses.replace(result, schedule=bw.Schedule.from_tables({"Tasks": tasks}, line)).chart()


def test_an_infeasible_plant_says_why(line: dict[str, Any], tmp_path: Path) -> None:
    result = bw.solve(line | {"horizon": 6})
    assert (result.status, result.value) == ("infeasible", None)
    assert result.schedule.conflict and "horizon" in str(result) and "<img" not in result._repr_html_()
    result.save(tmp_path / "r.json")
    assert bw.Schedule.read(tmp_path / "r.json") == result.schedule
    with pytest.raises(bw.InputError, match="no schedule"):
        result.save(tmp_path / "r.xlsx")


def test_options_reach_the_solver(line: dict[str, Any]) -> None:
    assert bw.solve(line, limits={"makespan": (None, 6)}, objective="cost").status == "infeasible"
    plant = bw.Plant.read("examples/dairy-week.yaml")
    first, again, other = (bw.solve(plant, engine="search", work_limit=20, threads=1, seed=n) for n in (1, 1, 2))
    assert first.schedule == again.schedule != other.schedule
    best = min(first, other, key=lambda result: result.metrics["tardiness"])
    assert (
        bw.solve(plant, engine="search", work_limit=1, start_from=best).metrics["tardiness"]
        <= best.metrics["tardiness"]
    )
    assert first.to_tables()["Tasks"]["start"].min() >= pd.Timestamp("2026-03-02")


def test_a_network_has_runs() -> None:
    result = bw.solve("examples/kondili.yaml", engine="grid")
    assert result.value == pytest.approx(2744.375)
    assert list(result.to_tables()["Runs"]["amount"]) == [run.amount for run in result.schedule.runs]


def test_a_networks_rates_holds_and_shipments_are_typed() -> None:
    run = {"task": "fill", "unit": "F", "start": 2, "end": 5, "amount": 6, "rates": [{"from": 2, "to": 5, "rate": 2}]}
    schedule = bw.Schedule.from_dict(
        {
            "runs": [run],
            "holds": [{"tank": "T", "material": "sauce", "start": 2, "end": 5}],
            "shipments": [{"order": "shop", "at": 4}],
            "cleanings": [{"unit": "F", "from": "fill", "to": "idle", "start": 5, "end": 6}],
        }
    )
    assert schedule.runs == (bw.Run("fill", "F", 2, 5, 6, (bw.RateStep(2, 5, 2),)),)
    assert (schedule.holds, schedule.shipments) == ((bw.Hold("T", "sauce", 2, 5),), (bw.Shipment("shop", 4),))
    assert schedule.cleanings == (bw.Cleaning("F", "fill", "idle", None, 5, 6),)


def test_a_dynamic_stage_has_its_profile(tmp_path: Path) -> None:
    result = bw.solve("examples/dynamic-reactor.yaml", work_limit=1, threads=1)
    profile = result.schedule.batches[0].tasks[0].profile
    assert profile is not None and len(profile.controls["u"]) == len(profile.time) > 1
    result.save_set_points(tmp_path / "s.csv")
    assert pd.read_csv(tmp_path / "s.csv")["set_u"].between(0.05, 2).all()


def test_a_front(line: dict[str, Any], tmp_path: Path) -> None:
    # The quicker order costs a cleaning of each unit.
    line["changeovers"] = [{"time": 0, "cost": {"wax": {"resin": 5}}}]
    front = bw.pareto(line, ["makespan", "cost"])
    assert front.exact and sorted(point.values for point in front.points) == [(6.5, 10), (8.5, 0)]
    assert (front.utopia, front.nadir) == ((6.5, 0), (8.5, 10))
    assert sorted(front.to_tables()["Front"]["cost"]) == [0, 10]
    assert front.result(1).metrics["cost"] == front.points[1].values[1]
    assert pickle.loads(pickle.dumps(front)) == front
    for extension in ("json", "csv", "xlsx", "html", "svg"):
        front.save(tmp_path / f"f.{extension}")
    assert len(json.loads((tmp_path / "f.json").read_text())["points"]) == len(pd.read_csv(tmp_path / "f.csv")) == 2
    assert zipfile.is_zipfile(tmp_path / "f.xlsx")
    assert "8.5" in str(front) and "8.5" in front.chart().svg
    with pytest.raises(bw.InputError, match="front"):
        dataclasses.replace(front, nearest_utopia=2).chart()


def test_a_replan_from_a_dict_a_file_or_tables(line: dict[str, Any], tmp_path: Path) -> None:
    running = bw.solve(line)
    (tmp_path / "e.json").write_text(json.dumps(BREAKDOWN))
    tables = {
        "Events": pd.DataFrame({"setting": ["now"], "value": [0.5]}),
        "Downtime": pd.DataFrame({"unit": ["Filter"], "from": [0.5], "to": [4]}),
    }
    sources: list[Any] = [BREAKDOWN, tmp_path / "e.json", tables]
    for events in sources:
        replan = bw.reschedule(line, running, events, prices=bw.ChangePrices(moved_start=0.001), work_limit=20)
        # The filter is back at 4, and has 3 + 1.5 h to do.
        assert (replan.before["makespan"], replan.result.metrics["makespan"]) == (6.5, 8.5)
    assert sorted(replan.to_tables()["Moved"]["new_start"]) == [4, 7]
    assert replan.changes.price == pytest.approx(0.002)
    assert bw.check(replan.result.plant, replan.result)
    assert pickle.loads(pickle.dumps(replan)).chart() == replan.chart() != replan.result.chart()
    with pytest.raises(bw.InputError, match="unknown.*'Sieve'"):
        bw.reschedule(line, running, {"now": 1, "downtime": {"Sieve": [[1, 2]]}})
