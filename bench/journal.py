"""Runs that have ended, kept so that suites can share them and a command that was cut off can go on."""

import contextlib
import hashlib
import json
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

Json = dict[str, Any]


def digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()[:16]


class Journal:
    def __init__(self, path: Path, resume: bool) -> None:
        """Earlier commands' runs are taken only if it is to `resume`."""
        self.path = path
        self.results: dict[str, Json] = {}
        if resume and path.exists():
            for line in path.read_text().splitlines():
                # A line may have been cut short.
                with contextlib.suppress(json.JSONDecodeError):
                    entry = json.loads(line)
                    self.results[entry["key"]] = entry["result"]

    def once(self, parts: Sequence[object], run: Callable[[], Json]) -> Json:
        """`parts` are all that the result depends on. A file counts by its content, so a new build is run again."""
        key = " ".join(f"{part.name}@{digest(part)}" if isinstance(part, Path) else str(part) for part in parts)
        if key not in self.results:
            self.results[key] = run()
            with self.path.open("a") as file:
                file.write("\n" + json.dumps({"key": key, "result": self.results[key]}))
        return self.results[key]
