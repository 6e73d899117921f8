"""`batchwright cluster study`, `solve` and `pareto`."""

import argparse
import io
import logging
import math
import os
import re
import signal
import sys
import time
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import batchwright as bw
from batchwright import _native
from batchwright._files import format_of

from . import Outcome, pareto, solve, study
from ._chart import figure
from ._comparison import printable
from ._front import sifted
from ._options import objection, spent_elsewhere
from ._pool import log

_Answer = TypeVar("_Answer")

DONE, BAD_INPUT, INFEASIBLE, NOT_IN_TIME, FAULT = 0, 2, 3, 4, 70
# Of a time limit, for writing the files and for Python to end.
_SECONDS_TO_END = 0.3
_FEWEST_POINTS = 10
# Of the time left. A point costs more among many than in a sample.
_SHARE_TO_WRITE = 0.7

_EXAMPLES = {
    "study": "batchwright cluster study study.yaml -o results --time-each 10",
    "solve": "batchwright cluster solve plant.yaml --scheduler tcp://HOST:8786 --time-limit 600 -o week.json",
    "pareto": "batchwright cluster pareto plant.yaml --objectives profit,impact --time-limit 60 -o front.html",
}


def _limit(text: str) -> tuple[str, str, float]:
    shape = re.fullmatch(r" *(.*\S) *([<>])=(.*)", text)
    value = _native.parse_number(shape[3].strip()) if shape else None
    if shape is None or value is None:
        raise argparse.ArgumentTypeError(f"expected METRIC<=NUMBER or METRIC>=NUMBER, in quotes, but found '{text}'")
    return shape[1], shape[2], value


def count(text: str) -> float:
    """1e6 is one, too."""
    return int(text) if text.isdecimal() else float(text)


def _add_command(commands: Any, name: str, purpose: str) -> Callable[..., object]:
    parser = commands.add_parser(
        name,
        help=purpose,
        description=purpose + ".",
        epilog=f"Example:\n  {_EXAMPLES[name]}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument_group("where and how long").add_argument
    add("--scheduler", metavar="ADDRESS", help="of a Dask scheduler; without one, local processes do the work")
    add("--workers", metavar="N", type=count, help="local processes; default: one for each core")
    add("--threads", metavar="N", type=count, default=0, help="for each solve; default: as many as its worker has")
    add("--time-limit", metavar="SECONDS", type=float, help="wall time for the whole command")
    if name == "study":
        add("--time-each", metavar="SECONDS", type=float, help="wall time for each variant")
    whose = {"study": "variant", "solve": "worker, over all rounds", "pareto": "part"}[name]
    add("--work-limit", metavar="N", type=count, help=f"search steps for each {whose}")
    add("--seed", metavar="N", type=count, default=0, help="for the random choices; default 0")
    own: Callable[..., object] = parser.add_argument
    if name != "study":
        own("plant", metavar="PLANT", help="YAML, JSON, an .xlsx workbook, or a folder of CSV files")
        own("-o", "--output", metavar="FILE", action="append", default=[], help=f"as for `batchwright {name}`")
        own("--orders", metavar="FILE", help="a CSV file or a workbook with orders, in place of the plant's")
    if name != "pareto":
        own("--objective", metavar="NAME", help="instead of the plant's")
    own("--limit", type=_limit, action="append", default=[], help="such as 'impact<=50' (may be repeated)")
    own("-q", "--quiet", action="store_true", help="print nothing but errors")
    return own


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="batchwright cluster", description="Work on many processes or machines.")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    add = _add_command(commands, "study", "Solve the variants of a plant side by side, and compare them")
    add("study", metavar="STUDY", help="the study file")
    add("-o", "--output", metavar="FOLDER", help="for the comparison and each variant's files; it resumes from there")
    add = _add_command(commands, "solve", "Schedule one hard plant on workers that exchange their best schedules")
    add("--rounds", metavar="N", type=count, help="that share the limit; default 4")
    add("--start-from", metavar="FILE", help="a schedule to improve on; the result is never worse")
    add("--set-points", metavar="FILE", action="append", default=[], help="write operating conditions as .csv")
    add = _add_command(commands, "pareto", "Divide a front among workers")
    add("--objectives", metavar="A,B[,C]", required=True, help="two or three objectives or impact categories")
    add("--method", metavar="NAME", default="auto", help="auto (default), exact, normal-constraint or genetic")
    add("--points", metavar="N", type=count, help="keep only so many points, well spread")
    return parser


def _shared(words: argparse.Namespace) -> dict[str, Any]:
    limits: dict[str, tuple[float, float]] = {}
    for metric, sign, value in words.limit:
        least, most = limits.get(metric, (-math.inf, math.inf))
        limits[metric] = (least, min(most, value)) if sign == "<" else (max(least, value), most)
    names = ("scheduler", "workers", "threads", "time_limit", "work_limit", "seed")
    # Python and Dask have taken a while to load, and the plant to be read.
    spent_elsewhere.set(time.process_time() + _SECONDS_TO_END)
    return {name: getattr(words, name) for name in names} | {"limits": limits}


def _best_so_far(call: Callable[[], _Answer]) -> _Answer:
    try:
        return call()
    except bw.Interrupted as interruption:
        answer: _Answer = interruption.result
        return answer


def _say(words: argparse.Namespace, status: int, *lines: object) -> int:
    if status != DONE or not words.quiet:
        print(*filter(None, lines), sep="\n", file=sys.stderr if words.quiet else sys.stdout)
    return status


def _tell(outcome: Outcome) -> None:
    value = outcome.result.value if outcome.result else None
    if outcome.status in ("invalid", "failed"):
        log.error("%s", printable(f"{outcome.name}: {outcome.status}: {outcome.cause}"))
    elif not outcome.reused:
        log.info("%s", printable(f"{outcome.name}: {outcome.status} {figure(value)}").rstrip())


def _run_study(words: argparse.Namespace) -> int:
    if words.output and Path(words.output).suffix.lower() in (".csv", ".html", ".svg", ".json", ".xlsx"):
        fix = "Name a folder. It gets comparison.csv, .html and .svg."
        raise objection("a study writes a folder, not a file", fix, file=words.output)
    options = _shared(words) | {"objective": words.objective, "time_each": words.time_each}
    comparison = _best_so_far(lambda: study(words.study, words.output, progress=_tell, **options))
    statuses = {outcome.status for outcome in comparison.outcomes}
    status = FAULT if "failed" in statuses else NOT_IN_TIME if "unfinished" in statuses else DONE
    if words.output is None:
        return _say(words, status, comparison, "To keep this, add -o with the name of a folder.")
    page = Path(words.output) / "comparison.html"
    again = "Run the same command again to solve the rest." if status != DONE else ""
    return _say(words, status, comparison, f"Wrote {page}, with .csv and .svg beside it", again)


def _check_outputs(words: argparse.Namespace, outputs: Sequence[tuple[str, Sequence[str]]]) -> None:
    inputs = [Path(path).resolve() for path in (words.plant, words.orders) if path]
    taken: list[Path] = []
    for path, formats in outputs:
        whole = Path(path).resolve()
        is_table = format_of(path, formats) == "csv"
        if whole in inputs or (is_table and whole.parent in inputs):
            raise objection("this is an input, and would be overwritten", "Choose another name.", file=path)
        if whole in taken:
            raise objection("this output is named twice", "Choose another name.", file=path)
        _native.check_writable(path)
        taken.append(whole)


def _deliver(words: argparse.Namespace, answer: bw.Result | bw.Front, status: int, set_points: Sequence[str]) -> int:
    """Without a schedule only JSON is written, and over an earlier file only for a proof."""
    written = []
    for path in words.output:
        may_replace = status == INFEASIBLE or not os.path.exists(path)
        if status == DONE or (path.lower().endswith(".json") and may_replace):
            answer.save(path)
            written.append(path)
    if isinstance(answer, bw.Result) and status == DONE:
        for path in set_points:
            answer.save_set_points(path)
            written.append(path)
    hint = "To keep this, add -o with a file name that ends in .html, .xlsx, .svg, .csv or .json."
    files = f"Wrote {', '.join(written)}" if written else hint if status == DONE else ""
    return _say(words, status, answer if status != DONE or not words.quiet else "", files)


def _run_solve(words: argparse.Namespace) -> int:
    outputs = [(path, bw.Result._formats) for path in words.output]
    _check_outputs(words, outputs + [(path, ("csv",)) for path in words.set_points])
    plant = bw.Plant.read(words.plant, words.orders)
    options = _shared(words) | {"objective": words.objective, "rounds": words.rounds, "start_from": words.start_from}
    result = _best_so_far(lambda: solve(plant, **options))
    status = {"infeasible": INFEASIBLE, "unknown": NOT_IN_TIME}.get(result.status, DONE)
    return _deliver(words, result, status, words.set_points)


def _writable_by(deadline: float, front: bw.Front, outputs: Sequence[str]) -> bw.Front:
    """As many points as there is time to write, going by a few."""
    if len(front.points) <= _FEWEST_POINTS or not outputs:
        return front
    sample = sifted(front, _FEWEST_POINTS, "")
    began = time.monotonic()
    for path in outputs:
        sample._render(format_of(path, front._formats))
    seconds_each = (time.monotonic() - began) / _FEWEST_POINTS
    most = max(_FEWEST_POINTS, int(_SHARE_TO_WRITE * (deadline - time.monotonic()) / seconds_each))
    return sifted(front, min(most, len(front.points)), "as there was no time to write more")


def _run_pareto(words: argparse.Namespace) -> int:
    _check_outputs(words, [(path, bw.Front._formats) for path in words.output])
    plant = bw.Plant.read(words.plant, words.orders)
    objectives = [name.strip() for name in words.objectives.split(",")]
    options = _shared(words) | {"method": words.method, "points": words.points}
    began = time.monotonic() - spent_elsewhere.get()
    front = _best_so_far(lambda: pareto(plant, objectives, **options))
    if words.time_limit is not None:
        front = _writable_by(began + words.time_limit, front, words.output)
    return _deliver(words, front, DONE if front.points else INFEASIBLE if front.infeasible else NOT_IN_TIME, ())


def main(arguments: Sequence[str]) -> int:
    words = _parser().parse_args(arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")  # As the program's own, in any locale.
    log.addHandler(logging.StreamHandler())
    log.setLevel(logging.ERROR if words.quiet else logging.INFO)
    warnings.showwarning = lambda message, *_, **__: log.warning("%s", message)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)
    try:
        return {"study": _run_study, "solve": _run_solve, "pareto": _run_pareto}[words.command](words)
    except bw.InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except bw.SolverError as error:
        print(f"batchwright failed: {error}", file=sys.stderr)
        return FAULT
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return NOT_IN_TIME
