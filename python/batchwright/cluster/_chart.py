"""A comparison as a picture and as a page. Neither has a script, or needs another file."""

import math
import textwrap
from dataclasses import dataclass
from html import escape
from urllib.parse import quote


@dataclass(frozen=True)
class Row:
    cells: list[str]  # The name, the status, and then figures.
    values: list[float | None]  # One for each metric of the sheet.
    bound: float | None  # On the first metric.
    cause: list[str]
    links: dict[str, str]


@dataclass(frozen=True)
class Sheet:
    title: str
    headings: list[str]
    metrics: list[tuple[str, bool]]  # Each with whether it is maximised. The first is the objective.
    rows: list[Row]  # The first is the base.
    notes: list[str]


_INK, _FAINT, _BASE, _PROVEN, _UNPROVEN, _OTHER, _FAULT = (
    "#1b2229", "#535d67", "#7d8790", "#0072b2", "#8cc4e8", "#c5ccd3", "#b34700",
)  # fmt: skip
# In pixels.
_MARGIN, _TOP, _ROW, _BAR, _LETTER, _FIRST_PANEL, _PANEL, _GAP = 16, 68, 24, 14, 7, 400, 190, 28
_LONGEST_NAME = 48

_STYLE = """
.comparison { font: 14px/1.45 system-ui, sans-serif; color: #1b2229; background: #fff; padding: 8px; }
.comparison svg { max-width: 100%; height: auto; }
.comparison table { margin: 12px 16px; border-collapse: collapse; font-variant-numeric: tabular-nums; }
.comparison th, .comparison td { padding: 4px 12px; border-top: 1px solid #e1e5e9; text-align: right; }
.comparison th { border-top: 0; font-size: 12px; color: #535d67; }
.comparison .words { text-align: left; overflow-wrap: anywhere; }
.comparison .cause td { max-width: 0; padding-top: 0; border-top: 0; font-size: 12px; color: #b34700; }
.comparison p { margin: 4px 16px; font-size: 12px; color: #535d67; }
"""


def figure(value: float | None) -> str:
    """Two decimals, or three significant digits if that is more."""
    if value is None:
        return ""
    return f"{value + 0.0:.3g}" if abs(value) < 1 else f"{value:.2f}".rstrip("0").rstrip(".")


def _text(x: float, y: float, words: str, colour: str = _INK, more: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" fill="{colour}" {more}>{escape(words)}</text>'


def _box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height}" fill="{colour}"/>'


def _colour(sheet: Sheet, row: Row, metric: int) -> str:
    if row is sheet.rows[0]:
        return _BASE
    return _OTHER if metric > 0 else _PROVEN if row.cells[1] == "optimal" else _UNPROVEN


def _panel(sheet: Sheet, metric: int, left: float, width: float) -> list[str]:
    """Bars from zero, with their figures in a column beside them."""
    name, maximised = sheet.metrics[metric]
    values = [value for row in sheet.rows if (value := row.values[metric]) is not None]
    low, high = min([0, *values]), max([0, *values])
    # A bound far beyond every bar would squeeze them all, and is left to the table.
    reach = (high - low) / 2
    bounds = [row.bound for row in sheet.rows if metric == 0 and row.bound is not None]
    bounds = [bound for bound in bounds if low - reach <= bound <= high + reach]
    low, high = min([low, *bounds]), max([high, *bounds])
    room = width - _LETTER * max([3, *(len(figure(value)) for value in values)]) - 10

    def x_of(value: float) -> float:
        return left + room * (value - low) / ((high - low) or 1)

    heading = f"{name}: {'more' if maximised else 'less'} is better" if metric == 0 else name
    marks = [_text(left, _TOP - 12, heading, _INK, 'font-weight="600"')]
    for index, row in enumerate(sheet.rows):
        value, y = row.values[metric], _TOP + index * _ROW + (_ROW - _BAR) / 2
        if value is None:
            continue
        ends = sorted((x_of(0), x_of(value)))
        marks.append(_box(ends[0], y, max(ends[1] - ends[0], 1), _BAR, _colour(sheet, row, metric)))
        marks.append(_text(left + width, y + 11, figure(value), _INK, 'text-anchor="end"'))
        if row.bound in bounds and row.cells[1] != "optimal":
            marks.append(_box(x_of(row.bound) - 1, y - 2, 2, _BAR + 4, _INK))
    if (base := sheet.rows[0].values[metric]) is not None:
        dashes = "".join(
            f"M{x_of(base):.1f} {_TOP + index * _ROW}v{_ROW}"
            for index, row in enumerate(sheet.rows)
            if row.values[metric] is not None
        )
        marks.append(f'<path d="{dashes}" stroke="{_FAINT}" stroke-dasharray="3 3"/>')
    return marks


def _legend(x: float, y: float) -> list[str]:
    marks = []
    entries = [("base", _BASE, 14), ("proven best", _PROVEN, 14), ("not proven", _UNPROVEN, 14), ("bound", _INK, 2)]
    for words, colour, width in entries:
        marks += [_box(x, y - 11, width, _BAR, colour), _text(x + width + 6, y, words, _FAINT)]
        x += width + _LETTER * len(words) + 20
    return marks


def _cut(text: str, letters: int) -> str:
    """From the middle, as the end of a name tells a sweep's values apart."""
    return text if len(text) <= letters else f"{text[: letters // 2]}…{text[1 - math.ceil(letters / 2) :]}"


def svg(sheet: Sheet) -> str:
    names = [_cut(row.cells[0], _LONGEST_NAME) for row in sheet.rows]
    left = _MARGIN + _LETTER * max(len(name) + sum(ord(letter) > 0x2E7F for letter in name) for name in names) + 12
    panels, edge = [], left
    for metric in range(len(sheet.metrics)):
        size = _PANEL if metric else _FIRST_PANEL
        panels += _panel(sheet, metric, edge, size)
        edge += size + _GAP
    width, height = edge - _GAP + _MARGIN, _TOP + len(names) * _ROW + 40
    marks = [_box(0, 0, width, height, "#fff")]
    marks.append(_text(_MARGIN, 28, _cut(sheet.title, width // 11), _INK, 'font-size="18" font-weight="600"'))
    for index, (name, row) in enumerate(zip(names, sheet.rows, strict=True)):
        y = _TOP + index * _ROW
        if index % 2 == 0:
            marks.append(_box(_MARGIN - 6, y, width - 2 * _MARGIN + 12, _ROW, "#f4f6f8"))
        marks.append(f"<g><title>{escape(row.cells[0])}</title>{_text(_MARGIN, y + 16, name)}</g>")
        if all(value is None for value in row.values):
            words = textwrap.shorten(
                f"{row.cells[1]}{':' if row.cause else ''} " + " ".join(row.cause),
                (width - left) // _LETTER,
                placeholder="…",
            )
            marks.append(_text(left, y + 16, words, _FAULT))
    marks += [*panels, *_legend(left, height - 14)]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        f'role="img" font-family="system-ui, sans-serif" font-size="12">\n<title>{escape(sheet.title)}</title>\n'
        + "\n".join(marks)
        + "\n</svg>\n"
    )


def _cells(tag: str, cells: list[str]) -> str:
    opening = (f'<{tag} class="words">' if index < 2 else f"<{tag}>" for index in range(len(cells)))
    return "".join(f"{begin}{escape(cell)}</{tag}>" for begin, cell in zip(opening, cells, strict=True))


def body(sheet: Sheet) -> str:
    lines = [f"<tr>{_cells('th', [*sheet.headings, ''])}</tr>"]
    for row in sheet.rows:
        links = " ".join(f'<a href="{quote(path)}">{word}</a>' for word, path in row.links.items())
        lines.append(f"<tr>{_cells('td', row.cells)}<td>{links}</td></tr>")
        if row.cause:
            cause = "<br>".join(map(escape, row.cause))
            lines.append(f'<tr class="cause"><td class="words" colspan="{len(row.cells) + 1}">{cause}</td></tr>')
    notes = [f"<p>{escape(note)}</p>" for note in sheet.notes]
    parts = [f"<style>{_STYLE}</style>", '<div class="comparison">', svg(sheet), "<table>", *lines, "</table>", *notes]
    return "\n".join([*parts, "</div>"])


def page(sheet: Sheet) -> str:
    head = '<meta charset="utf-8">\n<meta name="viewport" content="width=device-width, initial-scale=1">'
    return f'<!DOCTYPE html>\n<html lang="en">\n{head}\n<title>{escape(sheet.title)}</title>\n{body(sheet)}\n</html>\n'
