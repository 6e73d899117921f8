"""A study's output folder, which is also all that it needs to resume.

Each variant has a folder of its own under `variants`. Its record is written last, and vouches for the other files.
"""

import hashlib
import itertools
import json
import re
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import batchwright as bw
from batchwright import _native

from ._options import objection

_RECORD = "record.json"
_FILES = ("plant.yaml", "schedule.json", "schedule.html")
_LONGEST_NAME = 50  # In characters, of up to four bytes each.


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def fingerprint(plant: bw.Plant, options: Mapping[str, Any]) -> str:
    return _digest(json.dumps([plant.to_dict(), options]).encode())


@contextmanager
def _writing_in(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise objection(f"cannot write here: {error.strerror}", "Choose another folder.", file=folder) from error


def _stem_of(name: str) -> str:
    encoding = sys.getfilesystemencoding()
    words = re.findall(r"\w+(?:\.\d+)*", name.lower().encode(encoding, "ignore").decode(encoding))
    return "-".join(words)[:_LONGEST_NAME] or "variant"


def _record_in(folder: Path) -> dict[str, Any]:
    try:
        record = json.loads((folder / _RECORD).read_bytes())
    except (OSError, ValueError):
        return {}
    return record if isinstance(record, dict) and isinstance(record.get("variant"), str) else {}


class Folder:
    def __init__(self, path: Path, inputs: Iterable[Path], names: Iterable[str]) -> None:
        self.path = path
        root = path / "variants"
        for given in inputs:
            whole = given.resolve()
            if whole.is_relative_to(root.resolve()) or whole in (path.resolve(), (path / "comparison.csv").resolve()):
                raise objection(
                    "this is an input, and the study would write there", "Choose another folder.", file=given
                )
        with _writing_in(path):
            root.mkdir(parents=True, exist_ok=True)
            _native.check_writable(path / "comparison.csv")
            self._places = {record["variant"]: place for place in root.iterdir() if (record := _record_in(place))}
        taken = {place.name for place in self._places.values()}
        for name in names:
            if name not in self._places:
                stem = _stem_of(name)
                stems = itertools.chain([stem], (f"{stem}-{number}" for number in itertools.count(2)))
                self._places[name] = root / next(each for each in stems if each not in taken)
                taken.add(self._places[name].name)

    def place(self, name: str) -> Path:
        return self._places[name]

    def recall(self, name: str, plant: bw.Plant, mark: str) -> bw.Result | None:
        """The result that was saved under this fingerprint, if its files are as they were written."""
        place = self.place(name)
        record = _record_in(place)
        try:
            if record["fingerprint"] != mark:
                return None
            if any(_digest((place / file).read_bytes()) != record["files"][file] for file in _FILES[:2]):
                return None
            schedule = bw.Schedule.read(place / "schedule.json", plant)
            return bw.Result(plant, schedule, tuple(record["notes"]), float(record["seconds"]), record["nominal"])
        except (OSError, KeyError, TypeError, ValueError):
            return None

    def keep(self, name: str, mark: str, result: bw.Result, files: Mapping[str, bytes]) -> None:
        place = self.place(name)
        record = {
            "variant": name,
            "fingerprint": mark,
            "files": {file: _digest(files[file]) for file in _FILES[:2]},
            "seconds": result.seconds,
            "notes": result.notes,
            "nominal": result.nominal,
        }
        with _writing_in(place):
            place.mkdir(exist_ok=True)
            for file in _FILES:
                if file in files:
                    _native.write_file(place / file, files[file])
                else:
                    (place / file).unlink(missing_ok=True)
        _native.write_file(place / _RECORD, json.dumps(record, indent=2).encode() + b"\n")
