"""A schedule, with the fields of its file. Times are in the plant's time unit, from its 0."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from . import _native, _tables
from ._files import Path, json_text
from ._plant import PlantLike, as_plant

if TYPE_CHECKING:
    from pandas import DataFrame

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True)
class Objective:
    """`value` is None without a schedule. No schedule can beat `bound`."""

    name: str
    value: float | None
    bound: float | None


@dataclass(frozen=True)
class Profile:
    """How a dynamic stage is run: controls and states at each `time`, counted from the task's `process`."""

    time: list[float] = field(default_factory=list)
    controls: dict[str, list[float]] = field(default_factory=dict)
    states: dict[str, list[float]] = field(default_factory=dict)
    decisions: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Task:
    """One stage of one batch. `tank` is where the batch goes next, if to a tank."""

    unit: str
    start: float
    load: float
    process: float
    process_end: float
    unload: float
    end: float
    tank: str | None = None
    conditions: dict[str, float] = field(default_factory=dict)
    profile: Profile | None = None


@dataclass(frozen=True)
class Batch:
    """Its tasks are in the order of the recipe. An `amount` of None is the product's batch size."""

    id: str
    product: str
    order: str | None
    tasks: tuple[Task, ...]
    amount: float | None = None


@dataclass(frozen=True)
class Cleaning:
    """`from_` and `to` are products or "idle"; in a network, tasks or materials."""

    unit: str
    from_: str
    to: str
    method: str | None
    start: float
    end: float


@dataclass(frozen=True)
class RateStep:
    """A stretch of a continuous run."""

    from_: float
    to: float
    rate: float


@dataclass(frozen=True)
class Run:
    """One batch or campaign of a network's task."""

    task: str
    unit: str
    start: float
    end: float
    amount: float
    rates: tuple[RateStep, ...] = ()


@dataclass(frozen=True)
class Hold:
    """A time for which a network's shared tank is given to a material."""

    tank: str
    material: str
    start: float
    end: float


@dataclass(frozen=True)
class Shipment:
    """When a network's order leaves stock."""

    order: str
    at: float


def _renamed(entry: dict[str, Any]) -> dict[str, Any]:
    return {"from_" if key == "from" else key: value for key, value in entry.items()}


def _task_from(entry: dict[str, Any]) -> Task:
    profile: Any = Profile(**entry["profile"]) if "profile" in entry else None
    return Task(**entry | {"profile": profile})


def _run_from(entry: dict[str, Any]) -> Run:
    rates: Any = tuple(RateStep(**_renamed(step)) for step in entry.get("rates", ()))
    return Run(**entry | {"rates": rates})


def _text_of(plant: PlantLike | None) -> str | None:
    return None if plant is None else as_plant(plant)._text


@dataclass(frozen=True, repr=False)
class Schedule:
    """A result's schedule, or anyone's by `read`, `from_dict` or `from_tables`. `check` says whether it can be run.

    Those three need the plant if there are dates, or instants left blank.
    """

    _text: str

    @staticmethod
    def read(path: Path, plant: PlantLike | None = None) -> Schedule:
        """From JSON, CSV or a plan's workbook."""
        return Schedule(_native.read_schedule(path, _text_of(plant)))

    @staticmethod
    def from_dict(content: Mapping[str, Any], plant: PlantLike | None = None) -> Schedule:
        return Schedule(_native.parse_schedule(json_text("schedule", content), _text_of(plant)))

    @staticmethod
    def from_tables(tables: Mapping[str, DataFrame], plant: PlantLike | None = None) -> Schedule:
        """From tables such as `Result.to_tables` gives."""
        text = _text_of(plant)
        with _tables.as_folder(tables) as folder:
            return Schedule(_native.read_schedule(folder.path, text))

    def to_dict(self) -> dict[str, Any]:
        """The content of its JSON file."""
        content: dict[str, Any] = json.loads(self._text)
        return content

    @cached_property
    def _content(self) -> dict[str, Any]:
        content: dict[str, Any] = json.loads(self._text, parse_int=float)
        return content

    @property
    def status(self) -> Status:
        """Only what is proven is "optimal" or "infeasible". "unknown": nothing was found in time."""
        status: Status = self._content["status"]
        return status

    @property
    def objective(self) -> Objective | None:
        return Objective(**self._content["objective"]) if "objective" in self._content else None

    @property
    def metrics(self) -> dict[str, float]:
        """The nine objectives, `amount`, `revenue`, and each impact category."""
        return dict(self._content["metrics"])

    @cached_property
    def batches(self) -> tuple[Batch, ...]:
        entries = self._content.get("batches", ())
        return tuple(Batch(**entry | {"tasks": tuple(map(_task_from, entry["tasks"]))}) for entry in entries)

    @cached_property
    def cleanings(self) -> tuple[Cleaning, ...]:
        return tuple(Cleaning(**_renamed(entry)) for entry in self._content["cleanings"])

    @cached_property
    def runs(self) -> tuple[Run, ...]:
        return tuple(map(_run_from, self._content.get("runs", ())))

    @cached_property
    def holds(self) -> tuple[Hold, ...]:
        return tuple(Hold(**entry) for entry in self._content.get("holds", ()))

    @cached_property
    def shipments(self) -> tuple[Shipment, ...]:
        return tuple(Shipment(**entry) for entry in self._content.get("shipments", ()))

    @property
    def conflict(self) -> tuple[str, ...]:
        """If infeasible: sentences that name what cannot all hold."""
        return tuple(self._content.get("conflict", ()))

    @property
    def cures(self) -> tuple[str, ...]:
        """If infeasible: the smallest changes found, any one of which is enough."""
        return tuple(self._content.get("cures", ()))

    def __reduce__(self) -> tuple[type[Schedule], tuple[str]]:
        return Schedule, (self._text,)

    def __repr__(self) -> str:
        kind = "runs" if self._content.get("runs") else "batches"
        return f"<Schedule: {self.status}, {len(self._content.get(kind, ()))} {kind}>"
