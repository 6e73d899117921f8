"""What the calls return."""

from __future__ import annotations

import abc
import base64
import dataclasses
import html
import json
import os
import re
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar

from . import _native, _tables
from ._errors import Diagnostic, InputError
from ._files import Path, format_of
from ._plant import Plant
from ._schedule import Schedule, Status

if TYPE_CHECKING:
    from pandas import DataFrame

_TIME_UNIT = re.compile(r" \((h|min|d)\)$")


@dataclass(frozen=True)
class Violation:
    """A broken rule. `batch` and `subject` may be empty; `stage` counts from 1, and is 0 if it is no one stage's."""

    rule: str
    batch: str
    stage: int
    subject: str
    message: str


@dataclass(frozen=True)
class CheckReport:
    """True if the schedule is valid. The plant's `progress` excuses the `waived`. `metrics` are worked out anew."""

    violations: tuple[Violation, ...]
    waived: tuple[Violation, ...]
    metrics: dict[str, float]

    @property
    def valid(self) -> bool:
        return not self.violations

    def __bool__(self) -> bool:
        return self.valid


@dataclass(frozen=True)
class Chart:
    """A picture that shows itself in Jupyter."""

    svg: str = field(repr=False)

    def _repr_svg_(self) -> str:
        return self.svg


def _encoded(value: Any) -> Any:
    """As python/native/codec.cpp takes it."""
    if isinstance(value, Plant | Schedule):
        return value._text
    return {each.name: getattr(value, each.name) for each in dataclasses.fields(value)}


class _Answer(abc.ABC):
    """`str` gives the summary that the command prints, and Jupyter shows it with the chart."""

    _formats: ClassVar[tuple[str, ...]] = ("json", "csv", "xlsx", "html", "svg", "xml")
    plant: Plant

    @property
    @abc.abstractmethod
    def _has_schedule(self) -> bool: ...

    def _render(self, format: str, path: Path = "") -> bytes:
        if not self._has_schedule and format not in ("json", "summary"):
            fix = "`print` it to see why. It can still be saved as .json."
            raise InputError([Diagnostic(os.fspath(path), cause="there is no schedule", fix=fix)])
        return _native.render(json.dumps(self._subject(format), default=_encoded), format)

    def _subject(self, format: str) -> object:
        return self

    def chart(self) -> Chart:
        return Chart(self._render("svg").decode())

    def save(self, path: Path) -> None:
        """As .json, .csv, .xlsx, .html or .svg; a schedule also as .xml, which is B2MML."""
        self._write(path, format_of(path, self._formats))

    def _write(self, path: Path, format: str) -> None:
        if self.plant._was_read_from(path):
            cause = "the plant was read from here, and would be overwritten"
            raise InputError([Diagnostic(os.fspath(path), cause=cause, fix="Choose another name.")])
        _native.write_file(path, self._render(format, path))

    def __str__(self) -> str:
        return self._render("summary").decode().rstrip("\n")

    def _repr_html_(self) -> str:
        summary = f"<pre style='font-family: monospace'>{html.escape(str(self))}</pre>"
        if not self._has_schedule:
            return summary
        # As an image, its styles and ids stay apart from those of the notebook's other charts.
        image = base64.b64encode(self._render("svg")).decode()
        chart = f'<img alt="chart" style="max-width: none" src="data:image/svg+xml;base64,{image}">'
        return f'{summary}<div style="overflow-x: auto">{chart}</div>'


@dataclass(frozen=True)
class Result(_Answer):
    """Its schedule has passed `check`, unless the status is "infeasible" or "unknown".

    `notes` say what was rounded or assumed. `nominal` has the metrics with every flexible time at its nominal value.
    """

    plant: Plant
    schedule: Schedule
    notes: tuple[str, ...] = ()
    seconds: float = 0
    nominal: dict[str, float] | None = None

    @property
    def status(self) -> Status:
        return self.schedule.status

    @property
    def value(self) -> float | None:
        """Of the objective; None without a schedule."""
        objective = self.schedule.objective
        return objective.value if objective else None

    @property
    def bound(self) -> float | None:
        """No schedule can beat it."""
        objective = self.schedule.objective
        return objective.bound if objective else None

    @property
    def metrics(self) -> dict[str, float]:
        return self.schedule.metrics

    def to_tables(self) -> dict[str, DataFrame]:
        """Tasks, Orders, Cleanings and Set-points, or a network's Runs, Rates, Holds and Shipments, as in the plan's
        workbook. Those with no rows are left out. Times are in the plant's unit, which no heading repeats."""
        tables = _tables.frames_from(self._render("tables")).items()
        return {name: frame.rename(columns=lambda heading: _TIME_UNIT.sub("", heading)) for name, frame in tables}

    def save_set_points(self, path: Path) -> None:
        """Each batch's operating conditions and controls, as .csv."""
        format_of(path, ("csv",))
        self._write(path, "set_points")

    @property
    def _has_schedule(self) -> bool:
        return self.status in ("optimal", "feasible")


@dataclass(frozen=True)
class FrontPoint:
    """`values` are in the order of the front's objectives."""

    values: tuple[float, ...]
    schedule: Schedule


@dataclass(frozen=True)
class Front(_Answer):
    """`exact`: the points are proven to be the whole front. The two compromises are positions in `points`.

    With no points, either it is proven `infeasible` or nothing was found in time.
    """

    plant: Plant
    objectives: tuple[str, ...]
    points: tuple[FrontPoint, ...] = field(repr=False)
    exact: bool
    utopia: tuple[float, ...]
    nadir: tuple[float, ...]
    nearest_utopia: int
    farthest_from_nadir: int
    infeasible: bool = False
    conflict: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    seconds: float = 0

    _formats = ("json", "csv", "xlsx", "html", "svg")

    def result(self, point: int) -> Result:
        """One point, to chart or to save."""
        return Result(self.plant, self.points[point].schedule)

    def to_tables(self) -> dict[str, DataFrame]:
        """The table Front, with a row for each point: its objectives, and then its other metrics."""
        rows = [dict(zip(self.objectives, point.values, strict=True)) | point.schedule.metrics for point in self.points]
        frame = _tables.pandas().DataFrame(rows, columns=None if rows else self.objectives, dtype=float)
        return {"Front": frame.rename_axis("point")}

    def _subject(self, format: str) -> object:
        if format not in ("summary", "svg"):
            return self
        # These show only the values, and to hand over a thousand schedules takes seconds.
        blank = Schedule('{"status": "unknown"}')
        return dataclasses.replace(self, points=tuple(FrontPoint(point.values, blank) for point in self.points))

    @property
    def _has_schedule(self) -> bool:
        return bool(self.points)


@dataclass(frozen=True)
class MovedTask:
    """`overtakes`: it comes directly ahead of a task that it used to follow."""

    batch: str
    stage: int
    old_unit: str
    new_unit: str
    old_start: float
    new_start: float
    overtakes: bool


@dataclass(frozen=True)
class Changes:
    """`added` and `dropped` are the ids of batches. `price` is that of all the changes."""

    moved: tuple[MovedTask, ...] = field(repr=False)
    added: tuple[str, ...]
    dropped: tuple[str, ...]
    moved_starts: int
    moved_time: float
    changed_units: int
    changed_orders: int
    price: float


@dataclass(frozen=True)
class Replan(_Answer):
    """`result` has the whole new schedule, and the plant with the events and its progress: the next replan takes those.

    `plant` and `running` are what `reschedule` was given, and `before` their metrics. `broken` are the rules that the
    events left no way found to keep.
    """

    plant: Plant
    running: Schedule
    result: Result
    changes: Changes
    before: dict[str, float]
    broken: tuple[Violation, ...]

    def to_tables(self) -> dict[str, DataFrame]:
        """Those of the result, and Moved."""
        columns = [each.name for each in dataclasses.fields(MovedTask)]
        return self.result.to_tables() | {"Moved": _tables.pandas().DataFrame(self.changes.moved, columns=columns)}

    def _subject(self, format: str) -> object:
        return _encoded(self) | {"updated_plant": self.result.plant}

    @property
    def _has_schedule(self) -> bool:
        return self.result._has_schedule


def _tupled(entry: dict[str, Any]) -> dict[str, Any]:
    return {key: tuple(value) if isinstance(value, list) else value for key, value in entry.items()}


def violations_from(entries: list[dict[str, Any]]) -> tuple[Violation, ...]:
    return tuple(Violation(**entry) for entry in entries)


def result_from(plant: Plant, answer: dict[str, Any]) -> Result:
    return Result(plant, **_tupled(answer | {"schedule": Schedule(answer["schedule"])}))


def front_from(plant: Plant, answer: dict[str, Any]) -> Front:
    points = [FrontPoint(tuple(point["values"]), Schedule(point["schedule"])) for point in answer["points"]]
    return Front(plant, **_tupled(answer | {"points": points}))


def replan_from(plant: Plant, running: Schedule, answer: dict[str, Any]) -> Replan:
    updated = Plant(answer["updated_plant"]["text"], name=answer["updated_plant"]["name"])
    moved = [MovedTask(**entry) for entry in answer["changes"]["moved"]]
    changes = Changes(**_tupled(answer["changes"] | {"moved": moved}))
    result = result_from(updated, answer["result"])
    return Replan(plant, running, result, changes, answer["before"], violations_from(answer["broken"]))
