"""What a study found, as a table."""

import csv
import io
import os
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import batchwright as bw
from batchwright import _native, _tables
from batchwright._files import format_of

from . import _chart

if TYPE_CHECKING:
    import pandas

Status = Literal["optimal", "feasible", "infeasible", "unknown", "invalid", "failed", "unfinished"]

# Shown beside the objective where the variants differ in them. The ratios and revenue follow from these.
_TELLING = ("makespan", "tardiness", "profit", "cost", "impact", "amount")
_MOST_SHOWN = 3
_NOT_PROVEN = "A result that is only feasible may yet be bettered as far as its bound, so a small change can be chance."


@dataclass(frozen=True)
class Outcome:
    """Of one variant."""

    name: str
    # As a schedule's; or `invalid` input, `failed` on its workers, or `unfinished` when the study was stopped.
    status: Status
    cause: str = ""  # Why there is no schedule.
    result: bw.Result | None = field(default=None, repr=False)
    sweep: Mapping[str, float | str] = field(default_factory=dict)  # Its value in each sweep.
    folder: Path | None = None  # Holds its plant and its schedule.
    reused: bool = False  # The result is an earlier run's.


@dataclass(frozen=True)
class Comparison:
    """The outcomes of a study, in its order, with the base first. `comparison[name]` is one of them."""

    name: str
    objective: str  # The base's.
    outcomes: tuple[Outcome, ...]

    def __getitem__(self, name: str) -> Outcome:
        return {outcome.name: outcome for outcome in self.outcomes}[name]

    def to_frame(self) -> "pandas.DataFrame":
        """The columns of the CSV file, indexed by the variants' names."""
        frame: pandas.DataFrame = _tables.pandas().DataFrame(self._records()).set_index("variant")
        return frame

    def chart(self) -> bw.Chart:
        return bw.Chart(_chart.svg(self._sheet(None)))

    def save(self, path: str | os.PathLike[str]) -> None:
        """By the extension: .csv, .svg or .html."""
        extension = format_of(path, ("csv", "svg", "html"))
        if extension == "csv":
            text = _csv(self._records())
        elif extension == "svg":
            text = self.chart().svg
        else:
            text = _chart.page(self._sheet(Path(path).parent))
        _native.write_file(path, text.encode())

    def __str__(self) -> str:
        sheet = self._sheet(None)
        table = [sheet.headings, *(row.cells for row in sheet.rows)]
        widths = [max(map(_width, column)) for column in zip(*table, strict=True)]
        lines = [sheet.title, ""]
        for cells in table:
            pads = [" " * (width - _width(cell)) for cell, width in zip(cells, widths, strict=True)]
            words = [cell + pad for cell, pad in zip(cells[:2], pads, strict=False)]
            figures = [pad + cell for cell, pad in zip(cells[2:], pads[2:], strict=True)]
            lines.append("  ".join(words + figures).rstrip())
        for row in sheet.rows:
            if row.cause:
                lines += ["", f"{row.cells[0]} is {row.cells[1]}:", *(f"  {line}" for line in row.cause)]
        return "\n".join([*lines, *([""] if sheet.notes else []), *sheet.notes])

    def _repr_html_(self) -> str:
        return _chart.body(self._sheet(None))

    def _records(self) -> list[dict[str, Any]]:
        sweeps = dict.fromkeys(name for outcome in self.outcomes for name in outcome.sweep)
        metrics = dict.fromkeys(name for outcome in self.outcomes for name in _metrics(outcome))
        records = []
        for outcome in self.outcomes:
            result = outcome.result
            aim = result.schedule.objective if result else None
            record = {
                "variant": outcome.name,
                **{f"sweep_{name}": outcome.sweep.get(name) for name in sweeps},
                "status": outcome.status,
                "objective": aim.name if aim else None,
                "value": aim.value if aim else None,
                "bound": aim.bound if aim else None,
                "change": self._change(outcome, aim.name) if aim else None,
            }
            last = {
                "seconds": round(result.seconds, 3) if result else None,
                "cause": outcome.cause,
                "notes": "\n".join(result.notes) if result else "",
                "folder": f"variants/{outcome.folder.name}" if outcome.folder else None,
            }
            # An impact category may be called anything.
            headings = {name: f"metric_{name}" if name in record or name in last else name for name in metrics}
            records.append(record | {headings[name]: _metrics(outcome).get(name) for name in metrics} | last)
        return records

    def _change(self, outcome: Outcome, metric: str) -> float | None:
        own, base = (_metrics(each).get(metric) for each in (outcome, self.outcomes[0]))
        if own is None or base is None:
            return None
        return 0.0 if abs(own - base) <= 1e-9 * abs(base) else float(f"{own - base:.10g}")

    def _shown_metrics(self) -> list[str]:
        aims = [each.result.schedule.objective for each in self.outcomes if each.result]
        names = dict.fromkeys([self.objective, *(aim.name for aim in aims if aim)])
        solved = [metrics for metrics in map(_metrics, self.outcomes) if metrics]
        if not any(metrics.get("revenue") for metrics in solved) and "profit" not in names:
            telling = [name for name in _TELLING if name != "profit"]
        else:
            telling = list(_TELLING)
        varied = [name for name in telling if name not in names and len({each.get(name) for each in solved}) > 1]
        return [*names, *varied][:_MOST_SHOWN]

    def _sheet(self, beside: Path | None) -> _chart.Sheet:
        """For people to read. Links lead from the folder `beside`."""
        shown = self._shown_metrics()
        rows = [self._row(outcome, shown, beside) for outcome in self.outcomes]
        notes = [_NOT_PROVEN] if any(outcome.status == "feasible" for outcome in self.outcomes) else []
        said: dict[str, list[str]] = {}
        for outcome in self.outcomes:
            aim = outcome.result.schedule.objective if outcome.result else None
            other = [f"The objective is {aim.name}."] if aim and aim.name != self.objective else []
            for note in [*other, *(outcome.result.notes if outcome.result else ())]:
                said.setdefault(note, []).append(outcome.name)
        for note, names in said.items():
            notes.append(printable(f"{names[0]}{f' and {len(names) - 1} more' if names[1:] else ''}: {note}"))
        headings = ["variant", "status", shown[0], "bound", "change", *shown[1:], "seconds"]
        senses = [(printable(name), _native.is_maximised(name)) for name in shown]
        return _chart.Sheet(printable(self.name), list(map(printable, headings)), senses, rows, notes)

    def _row(self, outcome: Outcome, shown: list[str], beside: Path | None) -> _chart.Row:
        result = outcome.result
        aim = result.schedule.objective if result else None
        bound = aim.bound if aim and aim.name == self.objective else None
        values = [_metrics(outcome).get(name) for name in shown]
        change = None if outcome is self.outcomes[0] else self._change(outcome, self.objective)
        cells = [
            printable(outcome.name),
            outcome.status,
            _chart.figure(values[0]),
            _chart.figure(bound),
            ("+" if change and change > 0 else "") + _chart.figure(change),
            *map(_chart.figure, values[1:]),
            f"{result.seconds:.1f}" if result else "",
        ]
        links = {}
        if outcome.folder and beside:
            files = {"chart": "schedule.html", "schedule": "schedule.json", "plant": "plant.yaml"}
            found = {word: outcome.folder / file for word, file in files.items() if (outcome.folder / file).exists()}
            links = {word: os.path.relpath(path, beside) for word, path in found.items()}
        return _chart.Row(cells, values, bound, list(map(printable, outcome.cause.splitlines())), links)


def _metrics(outcome: Outcome) -> Mapping[str, float]:
    return outcome.result.metrics if outcome.result and outcome.result.value is not None else {}


def printable(text: str) -> str:
    """Without what would steer a terminal, or is not allowed in XML."""
    return re.sub("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", " ", text)


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 0 if unicodedata.combining(c) else 1 for c in text)


def _csv(records: list[dict[str, Any]]) -> str:
    def cell(value: Any) -> Any:
        if isinstance(value, float):
            return f"{value:.12g}"
        # A spreadsheet runs a cell that begins like a formula, quoted or not. An apostrophe makes it text.
        return f"'{value}" if isinstance(value, str) and re.match(r"[\s']*[=+\-@]", value) else value

    out = io.StringIO()
    # Numbers are quoted too, so that no spreadsheet can split a name at a semicolon into a formula.
    writer = csv.writer(out, lineterminator="\n", quoting=csv.QUOTE_ALL)
    writer.writerows([map(cell, records[0]), *(map(cell, record.values()) for record in records)])
    text = out.getvalue()
    return text if text.isascii() else "\ufeff" + text
