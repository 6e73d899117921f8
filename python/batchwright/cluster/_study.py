"""Solving the variants of a plant side by side."""

import dataclasses
import functools
import os
from collections.abc import Callable, Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

import batchwright as bw
from batchwright._arguments import Limits, as_limits

from . import _worker
from ._comparison import Comparison, Outcome
from ._folder import Folder, fingerprint
from ._options import Effort, goes_on, seconds_or_none
from ._pool import Pool, Scheduler, log, open_pool
from ._study_file import BASE, Study, read_study
from ._variants import Variants


def study(
    source: str | os.PathLike[str] | Mapping[str, Any],
    folder: str | os.PathLike[str] | None = None,
    *,
    scheduler: Scheduler = None,
    workers: int | None = None,
    objective: str | None = None,
    limits: Limits | None = None,
    time_each: float | None = None,
    time_limit: float | None = None,
    work_limit: int | None = None,
    threads: int = 0,
    seed: int = 0,
    progress: Callable[[Outcome], object] | None = None,
) -> Comparison:
    """Solves a base plant and its variants, one to a worker at a time.

    `source` is a study file, or a map of the same shape, whose `plant` may also be a Plant. With a `folder`, each
    result is saved as it comes, and those that are there already are not solved again. `time_each` and `work_limit`
    are for each variant; `time_limit` is shared among them. `progress` gets each outcome once it is known and saved,
    and stops the study by returning False. Ctrl-C raises Interrupted, with the comparison so far as its `result`.
    """
    effort = Effort(time_limit, work_limit, threads, seed)
    time_each = seconds_or_none("time_each", time_each)
    options = {"objective": objective, "limits": limits, "work_limit": effort.work_limit, "seed": effort.seed}
    # All that a result depends on besides its plant, but for the workers, which may differ when the study is resumed.
    terms = options | {
        "limits": sorted(as_limits(limits), key=str),
        "threads": effort.threads,
        "time_each": time_each,
        "time_limit": effort.time_limit,
    }
    run = _Run(read_study(source), folder, terms, progress)
    interrupted = False
    try:
        if run.prepare() and run.unsolved:
            with open_pool(scheduler, workers, effort, len(run.outcomes)) as pool:
                run.solve(pool, time_each, options)
            interrupted = pool.interrupted
    except KeyboardInterrupt:
        interrupted = True
    except bw.SolverError:
        run.finish()
        raise
    comparison = run.finish()
    if interrupted:
        raise bw.Interrupted(comparison)
    return comparison


class _Run:
    def __init__(
        self,
        study: Study,
        folder: str | os.PathLike[str] | None,
        terms: Mapping[str, Any],
        progress: Callable[[Outcome], object] | None,
    ) -> None:
        self._study = study
        self._variants = Variants(study)
        self._terms = terms
        self._progress = progress
        self._warnings: dict[str, tuple[str, ...]] = {}
        self.outcomes = {each.name: Outcome(each.name, "unfinished", sweep=each.sweep) for each in study.variants}
        self.unsolved: list[tuple[str, bw.Plant, str]] = []  # Each with its name and its fingerprint.
        self._folder = None if folder is None else Folder(Path(folder), study.inputs(), self.outcomes)

    def prepare(self) -> bool:
        """Settles what needs no worker. Returns whether to go on."""
        known = []
        for variant in self._study.variants:
            try:
                plant, self._warnings[variant.name] = self._variants.plant(variant)
            except bw.InputError as error:
                known.append(self._settle(variant.name, error))
                continue
            mark = fingerprint(plant, self._terms)
            if result := self._folder and self._folder.recall(variant.name, plant, mark):
                known.append(self._settle(variant.name, result, reused=True))
            else:
                self.unsolved.append((variant.name, plant, mark))
        if reused := sum(outcome.reused for outcome in known):
            log.info("%d of %d variants are kept from an earlier run.", reused, len(self.outcomes))
        return all(goes_on(self._progress, outcome) for outcome in known)

    def solve(self, pool: Pool, time_each: float | None, options: Mapping[str, Any]) -> None:
        jobs = [functools.partial(_worker.solve_variant, plant, **options) for _, plant, _ in self.unsolved]
        with closing(pool.run(jobs, time_each=time_each, keep_unfinished=False)) as endings:
            for index, ending in endings:
                name, _, mark = self.unsolved[index]
                if isinstance(ending, bw.InputError) and name == BASE:
                    raise ending  # The base plant is valid, so it is the options that are not.
                if not isinstance(ending, Exception):
                    ending, files = ending
                    if self._folder:
                        self._folder.keep(name, mark, ending, files)
                if not goes_on(self._progress, self._settle(name, ending)):
                    pool.stopped = True

    def finish(self) -> Comparison:
        title = self._study.name or self._variants.base.name or "Study"
        objective = self._terms["objective"] or self._variants.base.to_dict().get("objective", "makespan")
        comparison = Comparison(title, objective, tuple(self.outcomes.values()))
        if self._folder:
            for extension in ("csv", "svg", "html"):
                comparison.save(self._folder.path / f"comparison.{extension}")
        return comparison

    def _settle(self, name: str, ending: bw.Result | Exception, reused: bool = False) -> Outcome:
        outcome = self.outcomes[name]
        if isinstance(ending, bw.InputError):
            outcome = dataclasses.replace(outcome, status="invalid", cause=str(ending))
        elif isinstance(ending, Exception):
            outcome = dataclasses.replace(outcome, status="failed", cause=str(ending) or type(ending).__name__)
        else:
            ending = dataclasses.replace(ending, notes=(*self._warnings[name], *ending.notes))
            place = self._folder.place(name) if self._folder else None
            outcome = Outcome(name, ending.status, _cause_of(ending), ending, outcome.sweep, place, reused)
        self.outcomes[name] = outcome
        return outcome


def _cause_of(result: bw.Result) -> str:
    if result.status == "unknown":
        return "No schedule was found within the limit, nor was it proven that there is none."
    return "\n".join((*result.schedule.conflict, *result.schedule.cures))
