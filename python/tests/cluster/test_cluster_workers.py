"""A real scheduler on loopback, with two worker processes that these tests start, and kill."""

import csv
import functools
import math
import os
import signal
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest
from distributed import Client

import batchwright as bw
from batchwright import cluster
from batchwright.cluster import _front, _pool

pytestmark = pytest.mark.filterwarnings("ignore::batchwright.InputWarning")

KIM = "examples/kim-tank.yaml"
STORAGE: dict[str, Any] = {
    "plant": KIM,
    "variants": {
        "no tank": {"set": {"storage": "none"}, "remove": "tanks"},
        "unlimited": {"set": {"storage": "unlimited"}},
        "in 50 h": {"set": {"horizon": 50}},
        "slip": {"set": {"products.E.batches": 2}},
        "No/Tank": {"set": {"storage": "none"}},
    },
}
STORAGE_VALUES = [63, 87, 59, None, None, 87]
ENDLESS = 10**15


def hard_plant() -> bw.Plant:
    content = bw.Plant.read("examples/five-products-tank.yaml").to_dict()
    for product in content["products"].values():
        product["batches"] = 12
    return bw.Plant.from_dict(content)


def values(comparison: cluster.Comparison) -> list[float | None]:
    return [outcome.result.value if outcome.result else None for outcome in comparison.outcomes]


class Site:
    def __init__(self, client: Client, folder: Path) -> None:
        self.client = client
        self.address = str(client.scheduler_info()["address"])
        self.processes: list[subprocess.Popen[bytes]] = []
        self._folder = folder

    def add_worker(self, threads: int = 1) -> None:
        """It runs in a folder of its own, where none of the tests' files can be found."""
        command = [sys.executable, "-m", "distributed.cli.dask_worker", self.address, "--nthreads", str(threads)]
        command += ["--host", "127.0.0.1", "--no-nanny", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        path = os.pathsep.join(map(os.path.abspath, sys.path))
        self.processes.append(subprocess.Popen(command, cwd=self._folder, env=os.environ | {"PYTHONPATH": path}))

    def kill_worker(self) -> None:
        process = self.processes.pop()
        process.kill()
        process.wait()


@pytest.fixture(scope="module")
def scheduler(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Site]:
    with _pool.local_cluster(0, 1) as local, Client(local, set_as_default=False) as client:
        site = Site(client, tmp_path_factory.mktemp("workers"))
        try:
            yield site
        finally:
            while site.processes:
                site.kill_worker()


@pytest.fixture
def site(scheduler: Site) -> Site:
    while len(scheduler.processes) < 2:
        scheduler.add_worker()
    scheduler.client.wait_for_workers(2, timeout=300)
    return scheduler


def test_a_study_gives_each_variant_a_row_and_ordinary_files(site: Site, tmp_path: Path) -> None:
    comparison = cluster.study(STORAGE, tmp_path, scheduler=site.address)
    assert values(comparison) == STORAGE_VALUES
    frame = comparison.to_frame()
    assert list(frame["status"]) == ["optimal", "optimal", "optimal", "infeasible", "invalid", "optimal"]
    assert list(frame["change"].dropna()) == [0, 24, -4, 24]
    assert "horizon" in comparison["in 50 h"].cause and "has no 'E'" in comparison["slip"].cause
    with (tmp_path / "comparison.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["value"]]
    assert [row["folder"][9:] for row in rows] == ["base", "no-tank", "unlimited", "no-tank-2"]
    for row in rows:
        report = bw.check(tmp_path / row["folder"] / "plant.yaml", tmp_path / row["folder"] / "schedule.json")
        assert report.valid and report.metrics["makespan"] == float(row["value"])
        assert f'href="{row["folder"]}/schedule.html"' in (tmp_path / "comparison.html").read_text()


def test_a_study_solves_again_only_what_has_changed(site: Site, tmp_path: Path) -> None:
    def solved(variants: dict[str, Any], **options: Any) -> list[str]:
        comparison = cluster.study(STORAGE | {"variants": variants}, tmp_path, scheduler=site.client, **options)
        return [outcome.name for outcome in comparison.outcomes if not outcome.reused]

    variants = {"a": {"set": {"horizon": 90}}, "A": {"set": {"horizon": 80}}}
    assert solved(variants) == ["base", "a", "A"]
    assert solved(dict(reversed(variants.items()))) == []
    variants["A"] = {"set": {"horizon": 81}}
    assert solved(variants) == ["A"]
    (tmp_path / "variants/base/schedule.json").write_text("{}")
    assert solved(variants) == ["base"]
    assert solved(variants, seed=1) == ["base", "a", "A"]


def test_the_example_study_runs(site: Site) -> None:
    comparison = cluster.study("examples/studies/dairy.yaml", scheduler=site.client, work_limit=1)
    assert len(comparison.outcomes) == 9 and comparison["base"].status == "feasible"
    assert all(outcome.result and not outcome.result.notes for outcome in comparison.outcomes)


def test_a_variant_keeps_the_warnings_that_the_base_lacks(site: Site) -> None:
    comparison = cluster.study(STORAGE | {"variants": {"v": {"set": {"storage": "none"}}}}, scheduler=site.client)
    assert "v: tanks: no stage may use a tank" in str(comparison)


def test_bad_options_are_refused(site: Site, tmp_path: Path) -> None:
    with pytest.raises(bw.InputError, match="Did you mean 'makespan'"):
        cluster.study(STORAGE, scheduler=site.client, objective="makespam")
    with pytest.raises(bw.InputError, match="two or three objectives"):
        cluster.pareto(KIM, ["makespan"], scheduler=site.client)
    with pytest.raises(bw.InputError, match="a scheduler has its own"):
        cluster.solve(KIM, scheduler=site.client, workers=2)
    (tmp_path / "variants").mkdir()
    bw.Plant.read(KIM).save(tmp_path / "variants/plant.yaml")
    with pytest.raises(bw.InputError, match="this is an input"):
        cluster.study(STORAGE | {"plant": tmp_path / "variants/plant.yaml"}, tmp_path, scheduler=site.client)


def test_rounds_end_with_a_proof(site: Site) -> None:
    result = cluster.solve(KIM, scheduler=site.client, rounds=10**6)
    assert (result.status, result.value, result.bound) == ("optimal", 63, 63)
    refuted = cluster.solve(KIM, scheduler=site.client, rounds=10**6, limits={"makespan": (None, 62)})
    assert refuted.status == "infeasible" and refuted.schedule.conflict


def test_each_round_starts_from_the_best_of_the_last(site: Site) -> None:
    plant, best = hard_plant(), None
    effort = cluster._options.Effort(None, None, 0, 5)
    for turns in ((0, 1), (2, 3)):
        tries = [bw.solve(plant, start_from=best, work_limit=50, threads=1, seed=effort.seed_for(n)) for n in turns]
        best = min(tries, key=lambda result: result.value or math.inf)
    result = cluster.solve(plant, scheduler=site.client, rounds=2, work_limit=100, seed=5)
    assert best and result.schedule.batches == best.schedule.batches
    assert result.status == "feasible" and bw.check(plant, result).valid


def test_ctrl_c_gives_the_best_so_far_and_frees_the_workers(site: Site) -> None:
    plant = hard_plant()
    start = bw.solve(plant, work_limit=1, threads=1)

    def interrupt_once_both_run(_: bw.Update) -> None:
        if all(site.client.run(lambda dask_worker: dask_worker.state.executing_count).values()) and not sent:
            sent.append(True)
            signal.raise_signal(signal.SIGINT)

    sent: list[bool] = []
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(bw.Interrupted) as interruption:
            cluster.solve(
                plant, scheduler=site.client, start_from=start, work_limit=ENDLESS, progress=interrupt_once_both_run
            )
    finally:
        signal.signal(signal.SIGINT, previous)
    result = interruption.value.result
    assert result.value <= start.value and bw.check(plant, result).valid
    assert not any("No worker" in note for note in result.notes)


def test_a_stopped_study_cancels_what_is_under_way(site: Site) -> None:
    endless = {"plant": KIM, "sweep": {"n": {"set": "products.*.batches", "values": [20, 21]}}}
    stopped = cluster.study(endless, scheduler=site.client, work_limit=ENDLESS, progress=lambda _: False)
    assert [outcome.status for outcome in stopped.outcomes] == ["optimal", "unfinished", "unfinished"]
    # This would wait for ever on a worker that was still at it.
    assert cluster.solve(KIM, scheduler=site.client, work_limit=ENDLESS).value == 63


@pytest.mark.parametrize("objectives", [("profit", "makespan"), ("profit", "makespan", "impact")])
def test_a_divided_front_is_the_whole_front(
    site: Site, objectives: tuple[str, ...], monkeypatch: pytest.MonkeyPatch
) -> None:
    content = bw.Plant.read("examples/fibre-front-6.yaml").to_dict()
    for product in content["products"].values():
        product["batches"] = 1
    whole = bw.pareto(content, objectives, threads=1)
    # So that the first look is no proof.
    monkeypatch.setattr(_front, "_POINTS_TO_LOOK", 5)
    front = cluster.pareto(content, objectives, scheduler=site.client)
    assert whole.exact and front.exact and len(whole.points) > 5
    assert [point.values for point in front.points] == [pytest.approx(point.values) for point in whole.points]
    assert front.nadir == pytest.approx(whole.nadir) and front.nearest_utopia == whole.nearest_utopia
    assert all(bw.check(content, point.schedule).valid for point in front.points[::10])
    thinned = cluster.pareto(content, objectives, scheduler=site.client, points=4)
    assert len(thinned.points) == 4 and not thinned.exact


def test_a_front_is_not_exact_without_a_proof_of_each_part(site: Site) -> None:
    front = cluster.pareto(hard_plant(), ["makespan", "productivity"], scheduler=site.client, work_limit=20)
    assert front.points and not front.exact
    none = cluster.pareto(KIM, ["makespan", "cost"], scheduler=site.client, limits={"makespan": (None, 62)})
    assert none.infeasible and none.conflict and not none.points


def test_a_worker_killed_midway_loses_nothing(site: Site, tmp_path: Path) -> None:
    seen = []

    def kill_at_first_result(outcome: cluster.Outcome) -> None:
        # By now each worker has a job whose result has not been fetched.
        if outcome.result and len(site.processes) == 2:
            site.kill_worker()
        seen.append(outcome.name)

    comparison = cluster.study(STORAGE, tmp_path, scheduler=site.address, progress=kill_at_first_result)
    assert values(comparison) == STORAGE_VALUES
    assert sorted(seen) == sorted(["base", *STORAGE["variants"]])
    assert len(site.client.nthreads()) == 1


def test_a_late_worker_takes_over_with_its_own_threads(scheduler: Site, monkeypatch: pytest.MonkeyPatch) -> None:
    site = scheduler
    while len(site.processes) > 1:
        site.kill_worker()
    if not site.processes:
        site.add_worker()
    monkeypatch.setattr(_pool, "MOST_LOSSES", 1)
    endings = []
    for _, ending in _pool.Pool(site.client, 0, math.inf).run([functools.partial(str.format, "{threads}")] * 3):
        endings.append(ending)
        if len(endings) == 1:
            site.kill_worker()
            site.add_worker(threads=3)
    assert (endings[0], type(endings[1]), endings[2]) == ("1", bw.SolverError, "3")
