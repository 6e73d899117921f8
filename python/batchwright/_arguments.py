"""The options of a call, as the solver takes them. Each function refuses a bad one, and names it."""

import math
import numbers
import time
import typing
from collections.abc import Mapping
from typing import Any

from ._errors import refusal

Limits = Mapping[str, tuple[float | None, float | None]]

LARGEST = 2**63 - 1


def as_amount(key: str, value: Any) -> float:
    if not isinstance(value, numbers.Real) or not 0 <= float(value) < math.inf:
        raise refusal(key, "a number, 0 or more", value)
    return float(value)


def as_count(key: str, value: Any, least: int, most: int) -> int:
    is_whole = isinstance(value, numbers.Real) and value % 1 == 0
    if not is_whole or value < least:
        raise refusal(key, f"a whole number, {least} or more", value)
    if value > most:
        raise refusal(key, f"at most {most}", value)
    return int(value)


def as_word(key: str, value: str, words: Any) -> str:
    """The command line's spelling, with hyphens, serves too."""
    word = str(value).replace("-", "_")
    if word not in typing.get_args(words):
        raise refusal(key, "one of " + ", ".join(typing.get_args(words)), value)
    return word


def as_metric(key: str, name: Any) -> str:
    if not isinstance(name, str):
        raise refusal(key, "the name of a metric", name)
    return name


def _limit(metric: str, pair: Any) -> dict[str, Any]:
    def end(value: Any, unlimited: float) -> float | None:
        if value is None or value == unlimited:
            return None
        if not isinstance(value, numbers.Real) or not math.isfinite(value):
            raise refusal(f"limits.{metric}", "a number or None", value)
        return float(value)

    if not isinstance(pair, tuple | list) or len(pair) != 2:
        raise refusal(f"limits.{metric}", "(least, most)", pair, "Write (None, 50) for at most 50.")
    return {"metric": as_metric("limits", metric), "min": end(pair[0], -math.inf), "max": end(pair[1], math.inf)}


def as_limits(limits: Limits | None) -> list[dict[str, Any]]:
    if limits is not None and not isinstance(limits, Mapping):
        raise refusal("limits", "a dict", limits, "Write {'impact': (None, 50)}.")
    return [_limit(metric, pair) for metric, pair in (limits or {}).items()]


def as_effort(time_limit: float | None, work_limit: int | None, threads: int, seed: int) -> dict[str, Any]:
    return {
        "began": time.monotonic(),
        "time_limit": None if time_limit is None else as_amount("time_limit", time_limit),
        "work_limit": None if work_limit is None else as_count("work_limit", work_limit, 1, LARGEST),
        "threads": as_count("threads", threads, 0, 1024),
        "seed": as_count("seed", seed, 0, LARGEST),
    }
