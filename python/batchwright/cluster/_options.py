"""The options that all three ways of using a cluster share. Bad ones are refused before any worker is started."""

import math
import time
from collections.abc import Callable
from contextvars import ContextVar
from typing import TypeVar

import batchwright as bw
from batchwright._arguments import LARGEST, as_amount, as_count

_News = TypeVar("_News")

# Seconds of a time limit that the command needs outside the call. A study resumes by the limit as it was given.
spent_elsewhere = ContextVar("spent_elsewhere", default=0.0)


def objection(cause: str, fix: str, *, key: str = "", file: object = "") -> bw.InputError:
    return bw.InputError([bw.Diagnostic(file=str(file), key=key, cause=cause, fix=fix)])


def count_or_none(key: str, value: int | None) -> int | None:
    return None if value is None else as_count(key, value, 1, LARGEST)


def seconds_or_none(key: str, value: float | None) -> float | None:
    return None if value is None else as_amount(key, value)


class Effort:
    """Its clock runs from when it is made."""

    def __init__(self, time_limit: float | None, work_limit: int | None, threads: int, seed: int) -> None:
        self.began = time.monotonic()
        self.time_limit = seconds_or_none("time_limit", time_limit)
        self.work_limit = count_or_none("work_limit", work_limit)
        self.threads = as_count("threads", threads, 0, 1024)
        self.seed = as_count("seed", seed, 0, LARGEST)
        self.deadline = math.inf if self.time_limit is None else self.began + self.time_limit - spent_elsewhere.get()
        self.is_limited = time_limit is not None or work_limit is not None
        # Then the result may not depend on which worker is the first to finish.
        self.must_repeat = time_limit is None and work_limit is not None

    def seconds(self) -> float:
        return time.monotonic() - self.began

    def work(self, share: float) -> int | None:
        return self.work_limit and math.ceil(share * self.work_limit)

    def seed_for(self, turn: int) -> int:
        """The first turn has the caller's seed. The others are far from it, and from those of the next seed."""
        return (self.seed + turn * 0x9E3779B97F4A7C15) % (LARGEST + 1)


def goes_on(progress: Callable[[_News], object] | None, news: _News) -> bool:
    verdict = progress(news) if progress else None
    return verdict is None or bool(verdict)
