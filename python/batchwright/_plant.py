"""The plant."""

from __future__ import annotations

import dataclasses
import json
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from . import _native, _tables
from ._errors import Diagnostic, diagnostics_from, refusal, warn
from ._files import Path, format_of, json_text

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class Plant:
    """A valid plant, made by `read`, `from_dict` or `from_tables`. They raise InputError with all that is wrong.

    It cannot be changed: edit what `to_dict` or `to_tables` gives, and make another.
    """

    _text: str = field(repr=False)
    name: str = field(kw_only=True)
    # The plant's file and that of its orders, to give a line to what a solver objects to.
    _files: tuple[str, str | None] | None = field(default=None, repr=False, compare=False)

    @staticmethod
    def read(path: Path, orders: Path | DataFrame | None = None) -> Plant:
        """From YAML, JSON, a workbook or a folder of CSV files. `orders` take the place of the plant's own."""
        if orders is None or isinstance(orders, str | os.PathLike):
            plant = _plant_from(_native.read_plant(path, orders))
            files = os.path.abspath(path), None if orders is None else os.path.abspath(orders)
            return dataclasses.replace(plant, _files=files)
        with _tables.as_folder({"Orders": orders}) as folder:
            return _plant_from(_native.read_plant(path, folder.file("Orders")), folder.placed)

    @staticmethod
    def from_dict(content: Mapping[str, Any]) -> Plant:
        """From the keys of a plant file. Values may also be dates, durations, and NumPy's numbers and arrays."""
        return _plant_from(_native.parse_plant(json_text("plant", content)))

    @staticmethod
    def from_tables(tables: Mapping[str, DataFrame]) -> Plant:
        """From DataFrames with the names and the columns of a workbook's sheets."""
        with _tables.as_folder(tables) as folder:
            return _plant_from(_native.read_plant(folder.path, None), folder.placed)

    def to_dict(self) -> dict[str, Any]:
        """Instants and durations are plain numbers, in the plant's time unit."""
        content: dict[str, Any] = json.loads(self._text)
        return content

    def to_tables(self) -> dict[str, DataFrame]:
        """The sheets of its workbook."""
        return _tables.frames_from(self._render("tables"))

    def save(self, path: Path) -> None:
        """As .yaml, .json or .xlsx; as a MILP in .lp or .mps; or as CSV files, if the name ends in a slash."""
        if os.fspath(path).endswith("/"):
            _native.write_csv_folder(path, self._text)
        else:
            _native.write_file(path, self._render(format_of(path, ("yaml", "json", "xlsx", "lp", "mps"))))

    def _render(self, format: str) -> bytes:
        return _native.render(json.dumps({"plant": self._text}), format)

    def _was_read_from(self, path: Path) -> bool:
        """Also true for a CSV file in the folder that it was read from."""
        real = os.path.realpath(path)
        places = (real, os.path.dirname(real)) if real.lower().endswith(".csv") else (real,)
        return any(file and os.path.realpath(file) in places for file in self._files or ())

    def _located(self, diagnostics: Iterable[Diagnostic]) -> Iterable[Diagnostic]:
        if self._files is None:
            return diagnostics
        text = json.dumps([dataclasses.asdict(diagnostic) for diagnostic in diagnostics])
        return diagnostics_from(json.loads(_native.locate(*self._files, text)))


PlantLike = Plant | Path | Mapping[str, Any]


def _plant_from(text: str, placed: Callable[[Diagnostic], Diagnostic] = lambda diagnostic: diagnostic) -> Plant:
    reading = json.loads(text)
    warn(map(placed, diagnostics_from(reading["warnings"])))
    return Plant(reading["plant"]["text"], name=reading["plant"]["name"])


def as_plant(plant: PlantLike) -> Plant:
    if isinstance(plant, Plant):
        return plant
    if isinstance(plant, str | os.PathLike):
        return Plant.read(plant)
    if not isinstance(plant, Mapping):
        raise refusal("plant", "a Plant, the name of a file, or a dict", plant)
    return Plant.from_tables(plant) if _tables.are_frames(plant) else Plant.from_dict(plant)
