"""A front divided among workers.

A short first look gives some points. What those do not dominate is covered by a few parts, each of which only limits
objectives from above (from below, if they are maximised). Whatever dominates a point of a part lies in that part too.
So a part's front is a piece of the whole front, and if each part's is proven, together they are all of it.
"""

import dataclasses
import functools
import math
from collections.abc import Mapping, Sequence
from contextlib import closing
from typing import Any

import batchwright as bw
from batchwright import _native
from batchwright._arguments import Limits
from batchwright._calls import Method
from batchwright._child import Progress
from batchwright._plant import PlantLike, as_plant

from ._options import Effort, count_or_none, goes_on
from ._pool import Pool, Scheduler, log, open_pool

# A value for each objective, signed so that less is better.
Corner = tuple[float, ...]

_SHARE_TO_LOOK = 0.15
_SECONDS_TO_LOOK = 2  # With no limit.
_POINTS_TO_LOOK = 200
_SHARE_TO_MERGE = 0.15  # Of the time: for the points to come back, and to be written.
_MOST_POINTS = 2000  # Of an approximate front, as on one machine.


def pareto(
    plant: PlantLike,
    objectives: Sequence[str],
    *,
    scheduler: Scheduler = None,
    workers: int | None = None,
    limits: Limits | None = None,
    method: Method = "auto",
    points: int | None = None,
    time_limit: float | None = None,
    work_limit: int | None = None,
    threads: int = 0,
    seed: int = 0,
    progress: Progress | None = None,
) -> bw.Front:
    """As `batchwright.pareto`, with a part of the front for each worker. `work_limit` is for each part."""
    effort = Effort(time_limit, work_limit, threads, seed)
    points = count_or_none("points", points)
    survey = _Survey(as_plant(plant), objectives, limits or {}, method, points, effort, progress)
    with open_pool(scheduler, workers, effort) as pool:
        if survey.look(pool) and not pool.is_over():
            survey.divide(pool)
    if pool.interrupted:
        raise bw.Interrupted(survey.front(points))
    return survey.front(points)


def sifted(front: bw.Front, most: int, reason: str) -> bw.Front:
    """Keeps at most so many of its undominated points, well spread and in order. It has one point or more."""
    points = {point.values: point for point in reversed(front.points)}
    kept, found, utopia, nadir, nearest, farthest = _native.merge_points(front.objectives, list(points), most)
    notes = front.notes
    if len(kept) < found:
        whose = "The whole front is proven to have" if front.exact else "There were"
        notes += (f"{whose} {found} points, of which {len(kept)} are kept, {reason}.",)
    return dataclasses.replace(
        front,
        points=tuple(points[tuple(values)] for values in kept),
        exact=front.exact and len(kept) == found,
        utopia=tuple(utopia),
        nadir=tuple(nadir),
        nearest_utopia=nearest,
        farthest_from_nadir=farthest,
        notes=notes,
    )


def parts_between(points: Sequence[Corner], objectives: int, most: int) -> list[Corner]:
    """The upper corners of at most so many parts, which between them hold all that the points do not dominate."""
    parts = [(math.inf,) * objectives]
    free = list(points)
    while free:
        held = ([point for point in free if _is_below(point, part)] for part in parts)
        fullest = max(held, key=len)
        if not fullest:
            break
        anchor = _most_central(fullest)
        divided = _split(parts, anchor)
        if len(divided) > most:
            break
        parts = divided
        free.remove(anchor)
    return parts


def _is_below(point: Corner, corner: Corner) -> bool:
    return all(value < most for value, most in zip(point, corner, strict=True))


def _most_central(points: list[Corner]) -> Corner:
    """The point whose worst rank in any objective is the best."""
    ranks = [{value: rank for rank, value in enumerate(sorted(column))} for column in zip(*points, strict=True)]
    return min(points, key=lambda point: max(rank[value] for rank, value in zip(ranks, point, strict=True)))


def _split(parts: list[Corner], anchor: Corner) -> list[Corner]:
    """A point that the anchor does not dominate is as good as the anchor in some objective."""
    kept = [part for part in parts if not _is_below(anchor, part)]
    pieces = [
        (*part[:index], value, *part[index + 1 :])
        for part in parts
        if _is_below(anchor, part)
        for index, value in enumerate(anchor)
    ]
    pieces = [piece for piece in dict.fromkeys(pieces) if piece not in kept]

    def lies_in_another(piece: Corner) -> bool:
        return any(other != piece and all(map(float.__le__, piece, other)) for other in (*kept, *pieces))

    return kept + [piece for piece in pieces if not lies_in_another(piece)]


class _Survey:
    def __init__(
        self,
        plant: bw.Plant,
        objectives: Sequence[str],
        limits: Limits,
        method: Method,
        points: int | None,
        effort: Effort,
        progress: Progress | None,
    ) -> None:
        self._plant = plant
        self._objectives = objectives  # The workers check them.
        self._signs = [-1.0 if _native.is_maximised(name) else 1.0 for name in objectives]
        self._limits = limits
        self._method = method
        self._most_points = points
        self._effort = effort
        self._progress = progress
        self._turns = 0
        self._fronts: dict[int, bw.Front] = {}  # By their turns.
        self._proof: list[bw.Front] = []  # Exact fronts that make up the whole, if there are such.
        self._notes: list[str] = []

    def look(self, pool: Pool) -> bool:
        """Every worker looks at the whole. Returns whether anything is left to find."""
        options = {"work_limit": self._effort.work(_SHARE_TO_LOOK), "points": _POINTS_TO_LOOK}
        whole = (math.inf,) * len(self._objectives)
        parts = [whole] * pool.size(self._go_on)
        self._explore(pool, parts, options, _SHARE_TO_LOOK, None if self._effort.is_limited else _SECONDS_TO_LOOK)
        return not self._proof and not any(front.infeasible for front in self._fronts.values())

    def divide(self, pool: Pool) -> None:
        workers = pool.size(self._go_on)
        if workers == 0:
            return
        known = [self._signed(point.values) for point in self.front(None).points]
        count = len(self._objectives)
        parts = parts_between(known, count, max(workers, count) if workers > 1 else 1)
        log.info("A first look found %d points. The front is now divided into %d parts.", len(known), len(parts))
        # Workers that would be idle take a part a second time, with another seed.
        parts = [parts[index % len(parts)] for index in range(workers * math.ceil(len(parts) / workers))]
        options = {"work_limit": self._effort.work_limit, "points": self._most_points}
        self._explore(pool, parts, options, 1 - _SHARE_TO_MERGE, None)

    def front(self, asked: int | None) -> bw.Front:
        """With at most the `asked` number of points."""
        fronts = self._proof or [front for _, front in sorted(self._fronts.items())]
        points = [point for front in fronts for point in front.points]
        whole = bw.Front(self._plant, tuple(self._objectives), (), False, (), (), 0, 0, seconds=self._effort.seconds())
        if not points:
            return next((dataclasses.replace(each, seconds=whole.seconds) for each in fronts if each.infeasible), whole)
        notes = [note for front in fronts if not front.infeasible for note in front.notes]
        # What a part says of its own count of points, or of its own proof, does not hold for the whole.
        notes = [note for note in notes if "points" not in note] + self._notes
        if self._method == "exact" and not self._proof:
            notes.append("Not every part was proven and given whole: these are the best points that were found.")
        whole = dataclasses.replace(
            whole, points=tuple(points), exact=bool(self._proof), notes=tuple(dict.fromkeys(notes))
        )
        if asked:
            return sifted(whole, asked, "as asked")
        return sifted(whole, len(points) if self._proof else _MOST_POINTS, "as more would make too large a file")

    def _explore(
        self, pool: Pool, parts: list[Corner], options: Mapping[str, Any], share: float, time_each: float | None
    ) -> None:
        turns = range(self._turns, self._turns + len(parts))
        self._turns = turns.stop
        finder = functools.partial(bw.pareto, self._plant, self._objectives, method=self._method, **options)
        jobs = [
            functools.partial(finder, limits=self._limits_of(part), seed=self._effort.seed_for(turn))
            for part, turn in zip(parts, turns, strict=True)
        ]
        proven: dict[Corner, int] = {}
        with closing(pool.results(jobs, self._notes, share=share, time_each=time_each, go_on=self._go_on)) as fronts:
            for index, front in fronts:
                self._fronts[turns[index]] = front
                if front.exact and front.points:
                    proven[parts[index]] = min(turns[index], proven.get(parts[index], turns.stop))
                if proven.keys() == set(parts):
                    self._proof = [self._fronts[turn] for turn in sorted(proven.values())]
                    if not self._effort.must_repeat:
                        return

    def _limits_of(self, part: Corner) -> Limits:
        """A part's corner is made of values that keep the caller's limits, so it is the tighter."""
        limits = dict(self._limits)
        for name, sign, most in zip(self._objectives, self._signs, part, strict=True):
            if math.isfinite(most):
                low, high = limits.get(name, (None, None))
                limits[name] = (low, most) if sign > 0 else (-most, high)
        return limits

    def _signed(self, values: Sequence[float]) -> Corner:
        return tuple(sign * value for sign, value in zip(self._signs, values, strict=True))

    def _go_on(self) -> bool:
        points = sum(len(front.points) for front in self._fronts.values())
        return goes_on(self._progress, bw.Update(self._effort.seconds(), None, None, points))
