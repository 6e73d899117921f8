"""solve, pareto, reschedule and check."""

import dataclasses
import json
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from . import _child, _native, _tables
from ._arguments import Limits, as_amount, as_count, as_effort, as_limits, as_metric, as_word
from ._child import Answer, Progress
from ._errors import InputError, refusal
from ._files import Path, json_text
from ._plant import Plant, PlantLike, as_plant
from ._results import CheckReport, Front, Replan, Result, front_from, replan_from, result_from, violations_from
from ._schedule import Schedule

Engine = Literal["auto", "search", "cpsat", "immediate_precedence", "general_precedence", "grid", "events"]
Method = Literal["auto", "exact", "normal_constraint", "genetic"]
ScheduleLike = Schedule | Result | Path | Mapping[str, Any]


@dataclass(frozen=True)
class ChangePrices:
    """What a change to the running schedule costs, in the objective's units: each task that starts at another time,
    each time unit that a start moves, each task on another unit, and each that overtakes another."""

    moved_start: float = 0
    moved_time: float = 0
    changed_unit: float = 0
    changed_order: float = 0


def _as_schedule(schedule: ScheduleLike, plant: Plant) -> Schedule:
    if isinstance(schedule, Schedule):
        return schedule
    if isinstance(schedule, Result):
        return schedule.schedule
    if isinstance(schedule, str | os.PathLike):
        return Schedule.read(schedule, plant)
    if not isinstance(schedule, Mapping):
        raise refusal("schedule", "a Schedule, a Result, the name of a file, or a dict", schedule)
    return (Schedule.from_tables if _tables.are_frames(schedule) else Schedule.from_dict)(schedule, plant)


def _run(
    plant: Plant, request: dict[str, Any], progress: Progress | None, decode: Callable[[dict[str, Any]], Answer]
) -> Answer:
    try:
        return _child.run(request | {"plant": plant._text}, progress, decode)
    except InputError as error:
        raise InputError(plant._located(error.diagnostics)) from None


def solve(
    plant: PlantLike,
    *,
    objective: str | None = None,
    limits: Limits | None = None,
    engine: Engine = "auto",
    start_from: ScheduleLike | None = None,
    time_limit: float | None = None,
    work_limit: int | None = None,
    threads: int = 0,
    seed: int = 0,
    progress: Progress | None = None,
) -> Result:
    """Schedules a plant. An infeasible plant is no error: see the result's `status`.

    Args:
        plant: A Plant, or the file, dict or tables to make one from.
        objective: In place of the plant's own.
        limits: The least and the most of other metrics, such as `{"impact": (None, 50)}`.
        engine: One engine alone, in place of those that suit the plant.
        start_from: If this schedule is valid, the result is no worse.
        time_limit: Seconds for the whole call. With neither limit, it stops by itself when it ceases to gain.
        work_limit: Search steps. The same seed and threads then give the same result.
        threads: 0 is one for each core.
        seed: For the random choices.
        progress: Called with an Update up to ten times a second. Return False to stop and take the best so far.

    Raises:
        InputError: For a bad plant or bad options.
        Interrupted: On Ctrl-C, with the best so far.
        SolverError: If the solver's process fails.
    """
    effort = as_effort(time_limit, work_limit, threads, seed)
    valid = as_plant(plant)
    request = {
        "call": "solve",
        "objective": None if objective is None else as_metric("objective", objective),
        "limits": as_limits(limits),
        "engine": as_word("engine", engine, Engine),
        "start_from": None if start_from is None else _as_schedule(start_from, valid)._text,
    }
    return _run(valid, request | effort, progress, lambda answer: result_from(valid, answer))


def pareto(
    plant: PlantLike,
    objectives: Sequence[str],
    *,
    limits: Limits | None = None,
    method: Method = "auto",
    points: int | None = None,
    time_limit: float | None = None,
    work_limit: int | None = None,
    threads: int = 0,
    seed: int = 0,
    progress: Progress | None = None,
) -> Front:
    """Finds the trade-off between two or three objectives. `points` keeps only so many, well spread.

    The other arguments and the exceptions are those of `solve`.
    """
    effort = as_effort(time_limit, work_limit, threads, seed)
    valid = as_plant(plant)
    if isinstance(objectives, str):
        raise refusal("objectives", "a list of two or three", objectives, "Write ['profit', 'impact'].")
    request = {
        "call": "pareto",
        "objectives": [as_metric("objectives", name) for name in objectives],
        "limits": as_limits(limits),
        "method": as_word("method", method, Method),
        "points": None if points is None else as_count("points", points, 1, 2**31 - 1),
    }
    return _run(valid, request | effort, progress, lambda answer: front_from(valid, answer))


def reschedule(
    plant: PlantLike,
    running: ScheduleLike,
    events: Path | Mapping[str, Any],
    *,
    objective: str | None = None,
    prices: ChangePrices | None = None,
    time_limit: float | None = None,
    work_limit: int | None = None,
    threads: int = 0,
    seed: int = 0,
    progress: Progress | None = None,
) -> Replan:
    """Replans the `running` schedule after `events`, which are a file, a dict with its keys, or its tables.

    Whatever the `prices`, of two equally good schedules the one that changes less is preferred. The other arguments
    and the exceptions are those of `solve`.
    """
    effort = as_effort(time_limit, work_limit, threads, seed)
    valid = as_plant(plant)
    schedule = _as_schedule(running, valid)
    if prices is not None and not isinstance(prices, ChangePrices):
        raise refusal("prices", "ChangePrices", prices)
    asked = dataclasses.asdict(prices or ChangePrices())
    request = {
        "call": "reschedule",
        "running": schedule._text,
        "objective": None if objective is None else as_metric("objective", objective),
        "prices": {name: as_amount(f"prices.{name}", price) for name, price in asked.items()},
    }

    def replan(source: str | list[int]) -> Replan:
        whole = request | effort | {"events": source}
        return _run(valid, whole, progress, lambda answer: replan_from(valid, schedule, answer))

    if isinstance(events, str | os.PathLike):
        return replan(list(os.fsencode(events)))
    if isinstance(events, Mapping) and _tables.are_frames(events):
        with _tables.as_folder(events) as folder:
            return replan(list(os.fsencode(folder.path)))
    return replan(json_text("events", events))


def check(plant: PlantLike, schedule: ScheduleLike) -> CheckReport:
    """Lists every way in which a schedule, anyone's, breaks the rules of a plant."""
    valid = as_plant(plant)
    report = json.loads(_native.check(valid._text, _as_schedule(schedule, valid)._text))
    return CheckReport(violations_from(report["violations"]), violations_from(report["waived"]), report["metrics"])
