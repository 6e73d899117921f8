"""One plant on many workers, in rounds. Each starts from the best schedule so far, with a seed of its own."""

import dataclasses
import functools
import itertools
import math
from collections.abc import Mapping
from contextlib import closing
from typing import Any

import batchwright as bw
from batchwright import _native
from batchwright._arguments import Limits
from batchwright._calls import ScheduleLike, _as_schedule
from batchwright._child import Progress
from batchwright._plant import PlantLike, as_plant
from batchwright._schedule import Status

from ._options import Effort, count_or_none, goes_on
from ._pool import SHORTEST_JOB, Pool, Scheduler, log, open_pool

_ROUNDS = 4


def solve(
    plant: PlantLike,
    *,
    scheduler: Scheduler = None,
    workers: int | None = None,
    rounds: int | None = None,
    objective: str | None = None,
    limits: Limits | None = None,
    start_from: ScheduleLike | None = None,
    time_limit: float | None = None,
    work_limit: int | None = None,
    threads: int = 0,
    seed: int = 0,
    progress: Progress | None = None,
) -> bw.Result:
    """As `batchwright.solve`, on all the workers at once. It ends early with a proof.

    The limits are divided among the `rounds`, by default four. With neither a limit nor `rounds`, it goes on until a
    round gains nothing. With a `work_limit` alone, the same workers and threads give the same result.
    """
    effort = Effort(time_limit, work_limit, threads, seed)
    rounds = count_or_none("rounds", rounds) or (_ROUNDS if effort.is_limited else None)
    plant = as_plant(plant)
    options = {
        "objective": objective,
        "limits": limits,
        "work_limit": effort.work(1 / (rounds or 1)),
        "start_from": None if start_from is None else _as_schedule(start_from, plant),
    }
    contest = _Contest(plant, options, effort, progress)
    with open_pool(scheduler, workers, effort) as pool:
        contest.play(pool, rounds)
    if pool.interrupted:
        raise bw.Interrupted(contest.result())
    return contest.result()


def _hair(value: float) -> float:
    """What `optimal` allows between a value and its bound."""
    return 1e-6 * abs(value) + 1e-12


class Standing:
    """The best schedule and the best bound among results for one question."""

    def __init__(self) -> None:
        self.best: bw.Result | None = None
        self._rank: tuple[float, ...] = ()
        self._sign = 1.0  # With which less is better.
        self._bounds: list[float] = []  # Signed.

    def take(self, result: bw.Result, turn: int) -> None:
        """Of equals the earliest turn wins, in whatever order they arrive."""
        if result.schedule.objective and _native.is_maximised(result.schedule.objective.name):
            self._sign = -1.0
        if result.bound is not None:
            self._bounds.append(self._sign * result.bound)
        value = math.inf if result.value is None else self._sign * result.value
        rank = (value, result.status not in ("optimal", "infeasible"), turn)
        if self.best is None or rank < self._rank:
            self.best, self._rank = result, rank

    @property
    def value(self) -> float | None:
        return self.best.value if self.best else None

    @property
    def bound(self) -> float | None:
        """A bound that a checked schedule beats is not valid, and is passed over."""
        if self.best is None or self.best.status == "infeasible":
            return None
        value = self._rank[0]
        valid = [min(bound, value) for bound in self._bounds if bound <= value + _hair(value)]
        return self._sign * max(valid) + 0.0 if valid else None

    @property
    def status(self) -> Status:
        if self.best is None:
            return "unknown"
        value, bound = self.value, self.bound
        met = value is not None and bound is not None and abs(value - bound) <= _hair(value)
        return "optimal" if met else self.best.status

    def result(self) -> bw.Result:
        assert self.best is not None
        bound = self.value if self.status == "optimal" else self.bound
        if (self.status, bound) == (self.best.status, self.best.bound):
            return self.best
        content = self.best.schedule.to_dict()
        content["status"], content["objective"]["bound"] = self.status, bound
        return dataclasses.replace(self.best, schedule=bw.Schedule.from_dict(content))


class _Contest:
    def __init__(self, plant: bw.Plant, options: Mapping[str, Any], effort: Effort, progress: Progress | None) -> None:
        self._plant = plant
        self._options = dict(options)
        self._effort = effort
        self._progress = progress
        self._standing = Standing()
        self._turns = 0
        self._notes: list[str] = []

    def play(self, pool: Pool, rounds: int | None) -> None:
        standing = self._standing
        for number in range(rounds) if rounds else itertools.count():
            if pool.size(self._go_on) == 0 or pool.is_over():
                return
            before = standing.value
            self._play_round(pool, 1 / (rounds - number) if rounds else 1)
            figures = ("none" if each is None else f"{each:.10g}" for each in (standing.value, standing.bound))
            log.info("Round %d: best %s, bound %s", number + 1, *figures)
            gained = standing.value is not None and (before is None or abs(standing.value - before) > _hair(before))
            if self._is_settled() or not (rounds or gained):
                return
            if standing.value is not None:
                self._options["start_from"] = standing.result().schedule

    def result(self) -> bw.Result:
        if self._standing.best is None:
            # This keeps the promise of `start_from`, too.
            self._standing.take(bw.solve(self._plant, **self._options, time_limit=SHORTEST_JOB, threads=1), 0)
            self._notes.append("No worker gave a result before the end, so this is from a moment's search here.")
        result = self._standing.result()
        notes = tuple(dict.fromkeys((*result.notes, *self._notes)))
        return dataclasses.replace(result, notes=notes, seconds=self._effort.seconds())

    def _is_settled(self) -> bool:
        return self._standing.status in ("optimal", "infeasible")

    def _go_on(self) -> bool:
        seconds = self._effort.seconds()
        return goes_on(self._progress, bw.Update(seconds, self._standing.value, self._standing.bound, 0))

    def _play_round(self, pool: Pool, share: float) -> None:
        turns = range(self._turns, self._turns + pool.size())
        self._turns = turns.stop
        solver = functools.partial(bw.solve, self._plant, **self._options)
        jobs = [functools.partial(solver, seed=self._effort.seed_for(turn)) for turn in turns]
        with closing(pool.results(jobs, self._notes, share=share, go_on=self._go_on)) as results:
            for index, result in results:
                if index == turns.start == 0 and self._options["start_from"]:
                    self._notes += result.notes  # No later round can say that the caller's schedule was not valid.
                self._standing.take(result, turns[index])
                if self._is_settled() and not self._effort.must_repeat:
                    return
