"""DataFrames to and from the tables of a workbook. They go to the library's own reader as CSV files."""

from __future__ import annotations

import contextlib
import csv
import dataclasses
import datetime
import json
import os
import re
import tempfile
from collections.abc import Iterator, Mapping
from types import ModuleType
from typing import TYPE_CHECKING, Any

from ._errors import Diagnostic, InputError, refusal
from ._files import time_text

if TYPE_CHECKING:
    from pandas import DataFrame

# Each file begins with its separator and its headings.
_LINES_ABOVE = 2
_EPOCH = datetime.datetime(1970, 1, 1)


def pandas() -> ModuleType:
    try:
        import pandas
    except ImportError as missing:
        raise ImportError("Tables need pandas, which is not installed. Run: pip install pandas") from missing
    module: ModuleType = pandas
    return module


def are_frames(content: Mapping[str, Any]) -> bool:
    return any(hasattr(value, "itertuples") for value in content.values())


def _value_of(cell: Any) -> Any:
    if isinstance(cell, list):
        return _EPOCH + datetime.timedelta(seconds=round(cell[0], 3))
    return int(cell) if isinstance(cell, float) and cell.is_integer() and abs(cell) < 2**53 else cell


def _column_of(heading: str, cells: list[Any]) -> Any:
    column = pandas().Series([_value_of(cell) for cell in cells], name=heading)
    # A time that happens to be whole must not make a column that refuses 1.5.
    is_count = heading in ("stage", "run", "batches")
    return column.astype(float) if column.dtype.kind == "i" and not is_count else column


def frames_from(tables: bytes) -> dict[str, DataFrame]:
    return {
        table["name"]: pandas().concat([_column_of(*column) for column in table["columns"]], axis=1)
        for table in json.loads(tables)
    }


def _text_of(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ", ".join(f'"{name}"' if "," in name else name for name in map(str, value))
    if isinstance(value, str):
        # The reader takes one apostrophe off what would otherwise look like a formula.
        return "'" + value if re.match(r"'+[=+\-@]", value) else value
    if pandas().isna(value) is True:
        return ""
    if isinstance(value, float):
        # One blank makes a column of whole numbers floats, and order 4711 is not called 4711.0.
        return repr(float(value)).removesuffix(".0")
    return time_text(value) or str(value)


def _write_csv(frame: DataFrame, path: str) -> None:
    # An index with a name or with text in it is data, as the side of a changeover grid is.
    if any(frame.index.names) or frame.index.inferred_type == "string":
        frame = frame.reset_index(names=[name or "" for name in frame.index.names], allow_duplicates=True)
    with open(path, "w", encoding="utf-8", newline="") as file:
        file.write("sep=,\n")
        writer = csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_ALL)
        writer.writerow(map(_text_of, frame.columns))
        writer.writerows(map(_text_of, row) for row in frame.itertuples(index=False, name=None))


class Folder:
    """Tables as a folder of CSV files."""

    def __init__(self, path: str, tables: Mapping[str, DataFrame]) -> None:
        self.path = path
        self._tables = {self.file(name): (name, frame) for name, frame in tables.items()}
        if len(self._tables) < len(tables):
            raise refusal("tables", "names that differ in more than punctuation", list(tables))
        for file, (name, frame) in self._tables.items():
            if not isinstance(frame, pandas().DataFrame):
                raise refusal(name, "a DataFrame", frame)
            _write_csv(frame, file)

    def file(self, name: str) -> str:
        return os.path.join(self.path, re.sub(r"\W", "_", str(name)) + ".csv")

    def placed(self, diagnostic: Diagnostic) -> Diagnostic:
        """With the table's name in place of the file, and the row's label in place of the cell."""
        if diagnostic.file == self.path:
            fix = re.sub(r"^Each table is a CSV file.*", "Each table is a DataFrame under that name.", diagnostic.fix)
            return dataclasses.replace(diagnostic, file="tables", fix=fix)
        if diagnostic.file not in self._tables:
            return diagnostic
        name, frame = self._tables[diagnostic.file]
        key = diagnostic.key
        if cell := re.fullmatch(r"cell [A-Z]+(\d+)(.*)", key, re.DOTALL):
            row = int(cell[1]) - _LINES_ABOVE - 1
            key = (f"row {frame.index[row]}" if 0 <= row < len(frame) else "headings") + cell[2]
        elif _LINES_ABOVE < diagnostic.line <= _LINES_ABOVE + len(frame):
            key = f"row {frame.index[diagnostic.line - _LINES_ABOVE - 1]} {key}".strip()
        return dataclasses.replace(diagnostic, file=name, line=0, key=key)


@contextlib.contextmanager
def as_folder(tables: Mapping[str, DataFrame]) -> Iterator[Folder]:
    """An InputError raised within names the tables, not the files."""
    if not isinstance(tables, Mapping) or not tables:
        raise refusal("tables", "a dict of DataFrames, by the names of the workbook's sheets", tables)
    with tempfile.TemporaryDirectory(prefix="batchwright-") as path:
        folder = Folder(path, tables)
        try:
            yield folder
        except InputError as error:
            raise InputError(map(folder.placed, error.diagnostics)) from None
