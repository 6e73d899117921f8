"""What every suite needs: the data, the program with its schedules checked, saved results, and tables."""

import argparse
import csv
import functools
import importlib
import json
import math
import signal
import statistics
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, TypeVar

from plants import parallel_plant
from process import Usage, measure

BENCH = Path(__file__).resolve().parent
ROOT = BENCH.parent
# The program's exit statuses that come with a result: done, proven infeasible, nothing found in time.
RESULT_EXITS = (0, 3, 4)
# The `import` flags of each variant in best-known.csv. The job-shop literature lets jobs swap machines.
VARIANTS = {
    "classic": [],
    "permutation": ["--sequence", "same"],
    "permutation-setups": ["--sequence", "same"],
    "blocking": ["--storage", "none"],
    "blocking-swap": ["--storage", "none", "--swaps", "allowed"],
    "no-wait": ["--storage", "zero_wait", "--swaps", "allowed"],
}

Json = dict[str, Any]
Item = TypeVar("Item")


class Fault(Exception):
    """A wrong result, or a run that failed: the benchmark cannot go on."""


class MissingData(Exception):
    """The suite is skipped, and says so."""


@dataclass(frozen=True)
class Solved:
    status: str
    value: float | None
    bound: float | None
    usage: Usage


class Harness:
    def __init__(self, options: argparse.Namespace, suite: str) -> None:
        self.options = options
        self.suite = suite
        self.work: Path = options.out / "work"
        self.work.mkdir(parents=True, exist_ok=True)
        self.seeds = range(options.seed, options.seed + options.seeds)
        self.began = datetime.now(UTC).isoformat(timespec="seconds")

    def data(self, name: str) -> Path:
        path: Path = self.options.data / name
        if not path.exists():
            raise MissingData(f"{path} is missing; name the folder that holds {name} with --data")
        return path

    def case(self, name: str) -> Path:
        return self.data(f"cases/{name}.yaml")

    def listed(self, name: str) -> list[dict[str, str]]:
        return list(csv.DictReader(self.data(name).read_text().splitlines()))

    def wanted(self, case: str) -> bool:
        return not self.options.case or any(part in case for part in self.options.case)

    def write(self, name: str, document: Json) -> Path:
        path = self.work / f"{name}.json"
        path.write_text(json.dumps(document))
        return path

    def generated(self, batches: int) -> Path:
        return self.write(f"parallel-{batches}", parallel_plant(batches))

    def imported(self, family: str, instance: str, variant: str) -> Path:
        plant = self.work / f"{instance}-{variant}.yaml"
        layout = "fjsp" if family == "flexible-jobshop" else family
        source = self.data(f"benchmarks/{family}/{instance}.txt")
        self.command("import", "--from", layout, source, "-o", plant, *VARIANTS[variant])
        return plant

    def command(self, *words: object) -> Usage:
        usage = measure([self.options.program, *words, "--quiet"])
        if usage.exit != 0:
            raise Fault(f"batchwright {' '.join(map(str, words))} exited {usage.exit}: {usage.output}")
        return usage

    def solve(
        self, plant: Path, *flags: object, interrupt_after: float | None = None, program: Path | None = None
    ) -> Solved:
        """The schedule, if there is one, has passed both checkers."""
        result = self.work / "schedule.json"
        result.unlink(missing_ok=True)
        threads = [] if "--threads" in flags else ["--threads", self.options.threads]
        seed = [] if "--seed" in flags else ["--seed", self.options.seed]
        words = ["solve", plant, "-o", result, "--quiet", *seed, *threads, *flags]
        usage = measure([program or self.options.program, *words], interrupt_after, signal.SIGINT)
        if usage.exit not in RESULT_EXITS:
            raise Fault(f"batchwright {' '.join(map(str, words))} exited {usage.exit}: {usage.output}")
        if usage.exit == 0:
            schedule = json.loads(result.read_text())
            self.verify(plant, schedule)
            solved = Solved(schedule["status"], schedule["objective"]["value"], schedule["objective"]["bound"], usage)
        else:
            solved = Solved("infeasible" if usage.exit == 3 else "unknown", None, None, usage)
        self.record({"plant": plant.stem, "flags": flags, "program": program, **asdict(solved)})
        return solved

    def mean_value(self, plant: Path, *flags: object) -> float:
        """Over the seeds; infinite if one finds no schedule."""
        values = [self.solve(plant, *flags, "--seed", seed).value for seed in self.seeds]
        return statistics.fmean(math.inf if value is None else value for value in values)

    def built(self, target: str) -> Path:
        """One of bench/'s own programs, in the build folder that the product is in."""
        folder: Path = self.options.program.parent
        usage = measure(["cmake", "--build", folder, "--target", target])
        if usage.exit != 0:
            raise Fault(f"{target} could not be built in {folder}: {usage.output}")
        return folder / "bench" / target

    def verify(self, plant: Path, schedule: Json) -> None:
        usage = measure([self.options.program, "check", plant, self.write("checked", schedule)])
        if usage.exit != 0:
            raise Fault(f"`check` rejects a schedule of {plant.stem}, kept in {self.work}/checked.json: {usage.output}")
        if check := second_checker(self.options.data / "tools", plant):
            check(schedule)

    def record(self, result: Json) -> None:
        with (self.options.out / f"{self.suite}.jsonl").open("a") as log:
            print(json.dumps({"run": self.began, **result}, default=str), file=log)
        print(f"  {self.suite}: {result['plant']} {' '.join(map(str, result.get('flags', [])))}", file=sys.stderr)

    def rival(self, plant: Path, seconds: float, run: Callable[[], Json]) -> Json:
        """Runs the rival and saves its result, or with --reuse-rival reads what was saved."""
        path = self.options.out / "rivals" / f"{self.suite}-{plant.stem}.json"
        if not self.options.reuse_rival:
            setting = {"saved": self.began, "limit": seconds, "threads": self.options.threads}
            result = {**run(), **setting}
            path.parent.mkdir(exist_ok=True)
            path.write_text(json.dumps(result))
            self.record({"plant": plant.stem, "flags": ["rival"], **result})
        if not path.exists():
            raise MissingData(f"{path} is missing; run `bench/run {self.suite} --rival-only` first")
        saved: Json = json.loads(path.read_text())
        if saved["threads"] != self.options.threads:
            raise Fault(f"{path} was made with {saved['threads']} threads, not {self.options.threads}")
        return saved

    def note_reuse(self, rivals: Iterable[Json]) -> None:
        if self.options.reuse_rival:
            dates = ", ".join(sorted({rival["saved"] for rival in rivals}))
            print(f"The rival was not run again: its results are those saved at {dates}.\n")


@functools.lru_cache(maxsize=1)
def second_checker(tools: Path, plant: Path) -> Callable[[Json], None] | None:
    """The data folder's verify.py, if it has one."""
    if not (tools / "verify.py").exists():
        return None
    if str(tools) not in sys.path:
        sys.path.append(str(tools))
    sys.dont_write_bytecode = True
    module = importlib.import_module("verify")
    parsed = module.Plant(plant)

    def check(schedule: Json) -> None:
        try:
            module.verify(parsed, schedule)
        except module.Invalid as fault:
            raise Fault(f"verify.py rejects a schedule of {plant.stem}: {fault}") from fault

    return check


def spread(items: Sequence[Item], count: int | None) -> list[Item]:
    """So many items, evenly spaced; all of them for None."""
    if count is None or count >= len(items):
        return list(items)
    return [items[(2 * index + 1) * len(items) // (2 * count)] for index in range(count)]


def same_value(one: float | None, other: float) -> bool:
    """To the digits that expected.csv gives."""
    return one is not None and math.isclose(one, other, rel_tol=1e-6, abs_tol=1e-4)


def gap(value: float | None, best: float) -> float:
    """In per cent, for a value that is minimised."""
    return math.inf if value is None else 100 * (value - best) / best


def figure(value: float | None) -> str:
    return "none" if value is None else f"{value:.7g}"


def verdict(met: bool) -> str:
    return "yes" if met else "**no**"


def table(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in (heading, ["---"] * len(heading), *rows):
        print("| " + " | ".join(map(str, row)) + " |")
    print(flush=True)
