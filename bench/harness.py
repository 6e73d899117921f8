"""What every suite needs: the data, the program with its schedules checked, saved results, and tables."""

import argparse
import csv
import functools
import importlib
import json
import math
import signal
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, TypeVar

import yaml
from journal import Journal, digest
from page import replace_file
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
    def __init__(self, options: argparse.Namespace, suite: str, journal: Journal) -> None:
        self.options = options
        self.journal = journal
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

    def limit(self, seconds: float) -> float:
        """A time limit of the search's suites."""
        return round(float(seconds * self.options.time_factor), 6)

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
        self,
        plant: Path,
        *flags: object,
        interrupt_after: float | None = None,
        program: Path | None = None,
        twice: bool = True,
    ) -> Solved:
        """The schedule, if there is one, has passed `verify`."""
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
            self.verify(plant, schedule, twice)
            solved = Solved(schedule["status"], schedule["objective"]["value"], schedule["objective"]["bound"], usage)
        else:
            solved = Solved("infeasible" if usage.exit == 3 else "unknown", None, None, usage)
        self.record({"plant": plant.stem, "flags": flags, "program": program, **asdict(solved)})
        return solved

    def timed(self, plant: Path, seconds: float, seed: int, twice: bool = True) -> Solved:
        """With default flags. The run is made once, whichever suites ask for it."""
        saved = self.journal.once(
            [self.options.program, plant, self.options.threads, seconds, seed],
            lambda: asdict(self.solve(plant, "--time-limit", seconds, "--seed", seed, twice=twice)),
        )
        return Solved(saved["status"], saved["value"], saved["bound"], Usage(**saved["usage"]))

    def values(self, plant: Path, seconds: float, one_seed: bool = False) -> list[float]:
        """By seed; infinite where no schedule is found. verify.py is slow, and sees only the first."""
        seeds = self.seeds[:1] if one_seed else self.seeds
        runs = [self.timed(plant, seconds, seed, twice=seed == seeds[0]) for seed in seeds]
        return [math.inf if run.value is None else run.value for run in runs]

    def built(self, target: str) -> Path:
        """One of bench/'s own programs, in the build folder that the product is in."""
        return build(self.options.program.parent, target)

    def verify(self, plant: Path, schedule: Json, twice: bool = True) -> None:
        """By `check` and, if `twice`, by verify.py."""
        usage = measure([self.options.program, "check", plant, self.write("checked", schedule)])
        if usage.exit != 0:
            raise Fault(f"`check` rejects a schedule of {plant.stem}, kept in {self.work}/checked.json: {usage.output}")
        if twice and (check := second_checker(self.options.data / "tools", plant)):
            check(schedule)

    def record(self, result: Json) -> None:
        with (self.options.out / f"{self.suite}.jsonl").open("a") as log:
            print(json.dumps({"run": self.began, **result}, default=str), file=log)
        print(f"  {self.suite}: {result['plant']} {' '.join(map(str, result.get('flags', [])))}", file=sys.stderr)

    def rival(self, plant: Path, seconds: float, run: Callable[[], Json], name: str | None = None) -> Json:
        """Runs the rival and saves its result, or reads what was saved: with --resume if it can, with --reuse-rival
        always."""
        path = self.options.out / "rivals" / f"{name or self.suite}-{plant.stem}.json"
        setting = {"threads": self.options.threads, "digest": digest(plant)}
        saved: Json = json.loads(path.read_text()) if path.exists() else {}
        fits = all(saved.get(key) == value for key, value in setting.items())
        if self.options.reuse_rival and not fits:
            cause = "is of another plant or thread count" if saved else "is missing"
            raise MissingData(f"{path} {cause}; run `bench/run {self.suite} --rival-only` first")
        if self.options.reuse_rival or (self.options.resume and fits and saved["limit"] == seconds):
            return saved
        saved = {**run(), **setting, "saved": self.began, "limit": seconds}
        path.parent.mkdir(exist_ok=True)
        replace_file(path, json.dumps(saved))
        self.record({"plant": plant.stem, "flags": [name or "rival"], **saved})
        return saved

    def note_reuse(self, rivals: Iterable[Json]) -> None:
        if days := sorted({rival["saved"][:10] for rival in rivals if rival["saved"] != self.began}):
            print(f"The rivals' results are from an earlier command, on {', '.join(days)}.\n")


@functools.cache
def build(folder: Path, target: str) -> Path:
    usage = measure(["cmake", "--build", folder, "--target", target])
    if usage.exit != 0:
        raise Fault(f"{target} could not be built in {folder}: {usage.output}")
    return folder / "bench" / target


def read_plant(path: Path) -> Json:
    text = path.read_text()
    plant: Json = json.loads(text) if path.suffix == ".json" else yaml.load(text, Loader=yaml.CSafeLoader)
    return plant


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


def change(value: float, other: float) -> str:
    return f"{gap(value, other):+.1f}%" if other and math.isfinite(value) else ""


def figure(value: float | None) -> str:
    return "none" if value is None or value == math.inf else f"{value:.7g}"


def verdict(met: bool) -> str:
    return "yes" if met else "**no**"


def table(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in (heading, ["---"] * len(heading), *rows):
        print("| " + " | ".join(map(str, row)) + " |")
    print(flush=True)
