"""Python's values as the text of a file, and the format that a file's name asks for."""

import datetime
import json
import os
from collections.abc import Mapping, Sequence
from typing import Any

from ._errors import Diagnostic, InputError, refusal

Path = str | os.PathLike[str]


def time_text(value: object) -> str | None:
    """A date, a time of day or a duration as the files write it; None for anything else."""
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ")
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, datetime.time):
        return value.isoformat("seconds" if value.second else "minutes")
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds() / 60!r} min"
    return None


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key if isinstance(key, str) else str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if value is None or isinstance(value, str | int | float):
        return value
    if getattr(getattr(value, "dtype", None), "kind", "") in ("m", "M"):
        # NumPy gives its finest dates and durations as bare counts.
        return _plain(value.astype(f"{value.dtype.kind}8[us]").tolist())
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    if (text := time_text(value)) is None:
        raise refusal("", "a number, text, a date, a duration, a list or a dict", value)
    return text


def json_text(what: str, content: Mapping[str, Any]) -> str:
    """NumPy's numbers and arrays, dates and durations may stand in it."""
    if not isinstance(content, Mapping):
        raise refusal(what, "a dict", content)
    return json.dumps(_plain(content))


def format_of(path: Path, formats: Sequence[str]) -> str:
    extension = os.path.splitext(path)[1].lower().removeprefix(".")
    extension = {"yml": "yaml", "htm": "html"}.get(extension, extension)
    if extension not in formats:
        cause = f"this cannot be saved as .{extension}" if extension else "the format goes by the extension"
        known = ", ".join(f".{name}" for name in formats)
        raise InputError([Diagnostic(os.fspath(path), cause=cause, fix=f"End the name in one of {known}.")])
    return extension
