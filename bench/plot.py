"""Quality against time: a panel for each plant."""

import io
import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator
from page import replace_file

Curve = Sequence[tuple[float, float]]

COLUMNS = 3
# Three of Okabe and Ito's colours. Each line has a pattern of its own as well.
BLUE, ORANGE, GREEN = "#0072B2", "#D55E00", "#009E73"
# Text stays text, and the same figures give the same file.
STYLE: dict[Any, object] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "",
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
}


@dataclass(frozen=True)
class Panel:
    """Seconds and values: ours by time limit, and the rivals' in the course of a run."""

    title: str
    ours: Curve
    annealer: Curve
    pyjobshop: Curve


def draw_panel(axes: Axes, panel: Panel, earliest: float) -> None:
    for curve, name, colour, pattern in (
        (panel.pyjobshop, "PyJobShop", GREEN, ":"),
        (panel.annealer, "list annealer", ORANGE, "--"),
    ):
        so_far = min((value for time, value in curve if time <= earliest), default=math.nan)
        shown = [(earliest, so_far), *(point for point in curve if point[0] > earliest)]
        axes.step(*zip(*shown, strict=True), where="post", label=name, color=colour, linestyle=pattern, linewidth=1.8)
    times, values = [time for time, _ in panel.ours], [value for _, value in panel.ours]
    axes.plot(times, values, label="Batchwright", color=BLUE, marker="o", markersize=4, linewidth=1.8)
    axes.set_title(panel.title, fontsize=9, loc="left")
    axes.set_xscale("log")
    axes.set_xlim(left=earliest)
    axes.xaxis.set_major_formatter(FuncFormatter(lambda seconds, _: f"{seconds:g} s"))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,g}"))
    axes.yaxis.set_major_locator(MaxNLocator(4))
    if "tardiness" in panel.title:
        axes.set_ylim(bottom=0)
    axes.grid(color="#e4e4e4")


def draw(panels: Sequence[Panel], path: Path) -> None:
    rows = math.ceil(len(panels) / COLUMNS)
    earliest = min((time for panel in panels for time, _ in panel.ours), default=1) / 3
    with matplotlib.rc_context(STYLE):
        figure = Figure(figsize=(10, 0.6 + 2.1 * rows), layout="constrained")
        for number, panel in enumerate(panels, 1):
            draw_panel(figure.add_subplot(rows, COLUMNS, number), panel, earliest)
        lines, names = figure.axes[0].get_legend_handles_labels()
        figure.legend(lines[::-1], names[::-1], loc="outside upper center", ncols=3, frameon=False, fontsize=11)
        figure.supxlabel("time", fontsize=10)
        figure.supylabel("makespan or weighted tardiness, in hours: lower is better", fontsize=10)
        text = io.StringIO()
        figure.savefig(text, format="svg", metadata={"Date": None, "Creator": None})
    path.parent.mkdir(exist_ok=True)
    replace_file(path, text.getvalue())
