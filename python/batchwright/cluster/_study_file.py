"""A study, from its file or from a map of the same shape. docs/clusters.md describes the format."""

import itertools
import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Real
from pathlib import Path
from typing import Any

import batchwright as bw
from batchwright import _native

from ._changes import Change
from ._tree import Keys, Numeral, plain, read_tree

BASE = "base"
MOST_VARIANTS = 10_000
_VERBS = ("set", "add", "remove", "scale")


@dataclass(frozen=True)
class Variant:
    name: str
    changes: tuple[Change, ...] = ()
    orders: Path | None = None
    sweep: dict[str, Any] = field(default_factory=dict)
    line: int = 0


@dataclass(frozen=True)
class Study:
    name: str
    file: str  # Empty if it came from none.
    plant: Path | bw.Plant | Mapping[str, Any]
    orders: Path | None
    variants: tuple[Variant, ...]  # The base comes first.

    def inputs(self) -> list[Path]:
        named = [self.file and Path(self.file), self.plant, self.orders, *(each.orders for each in self.variants)]
        return [path for path in named if isinstance(path, Path)]


def read_study(source: str | os.PathLike[str] | Mapping[str, Any]) -> Study:
    """Raises InputError with all that is wrong in its form. Whether the changes fit the plant is not yet asked."""
    if isinstance(source, Mapping):
        given = {key: item if key == "plant" else plain(item) for key, item in source.items()}
        return _Reader("", {}).study({"format": 1, **given})
    lines: dict[Keys, int] = {}
    top = read_tree(Path(source), "a study", lines)
    return _Reader(os.fspath(source), lines).study(top)


def _shown(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_shown(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_shown, value)) + "]"
    return "null" if value is None else f"{value:.12g}" if isinstance(value, float) else str(value)


class _Reader:
    def __init__(self, file: str, lines: dict[Keys, int]) -> None:
        self._file = file
        self._lines = lines
        self._faults: list[bw.Diagnostic] = []

    def study(self, top: dict[str, Any]) -> Study:
        if "plant" not in top and ("units" in top or "products" in top):
            self._fault((), "this is a plant, not a study", "Write a study that names it under `plant`.")
            raise bw.InputError(self._faults)
        top = self._record(top, (), ("format", "name", "plant", "orders", "variants", "sweep"))
        if "format" not in top:
            self._fault((), "`format` is missing", "Begin the file with `format: 1`.")
        elif str(top["format"]) != "1":
            fix = "Write `format: 1`, or use a later Batchwright."
            self._fault(("format",), f"this version reads studies of format 1, not '{_shown(top['format'])}'", fix)
        if isinstance(top.get("name"), list | dict):
            self._expected(("name",), "text", top["name"])
        plant = self._plant(top.get("plant"))
        orders = self._path(top.get("orders"), ("orders",))
        named = [self._variant(*entry) for entry in self._map(top.get("variants"), ("variants",)).items()]
        if plant and not isinstance(plant, Path) and (orders or any(variant.orders for variant in named)):
            self._fault(("plant",), "a file of orders needs a plant that is a file too", "Use `set` for the orders.")
        sweeps = [self._sweep(*entry) for entry in self._map(top.get("sweep"), ("sweep",)).items()]
        variants = self._crossed([Variant(BASE), *named], sweeps)
        if len(variants) == 1 and not self._faults:
            self._fault((), "the study changes nothing", "Give it `variants`, or a `sweep`.")
        if self._faults or plant is None:
            raise bw.InputError(sorted(self._faults, key=lambda fault: fault.line))
        return Study(str(top.get("name", "")), self._file, plant, orders, tuple(variants))

    def _line(self, keys: Keys) -> int:
        return self._lines.get(keys, self._line(keys[:-1]) if keys else 0)

    def _fault(self, keys: Keys, cause: str, fix: str = "") -> None:
        path = "".join(f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in keys).removeprefix(".")
        self._faults.append(bw.Diagnostic(self._file, self._line(keys), path, cause, fix))

    def _expected(self, keys: Keys, wanted: str, found: Any, fix: str = "") -> None:
        kinds = {dict: "a map", list: "a list", type(None): "nothing"}
        self._fault(keys, f"expected {wanted}, but found {kinds.get(type(found), f'{found!r}')}", fix)

    def _map(self, value: Any, keys: Keys) -> dict[str, Any]:
        if value is not None and not isinstance(value, dict):
            self._expected(keys, "a map of `key: value`", value)
        return value if isinstance(value, dict) else {}

    def _record(self, value: Any, keys: Keys, known: tuple[str, ...]) -> dict[str, Any]:
        """As in a plant, the letter case of a key does not matter, and a key with no value is no key."""
        record = {}
        for key, item in self._map(value, keys).items():
            own = key.strip().lower()
            if own not in known or own in record:
                fix = _native.suggestion(key, list(known))
                if "set" in known and ("." in key or not fix.startswith("Did")):
                    fix = f"To change the plant's {key}, put it under `set`. {fix}"
                self._fault((*keys, key), f"{'duplicate' if own in record else 'unknown'} key '{key}'", fix)
            elif item is not None:
                record[own] = item
                self._respell((*keys, key), (*keys, own))
        return record

    def _respell(self, typed: Keys, meant: Keys) -> None:
        if typed != meant:
            size = len(typed)
            self._lines |= {meant + keys[size:]: line for keys, line in self._lines.items() if keys[:size] == typed}

    def _path(self, value: Any, keys: Keys) -> Path | None:
        if value is None:
            return None
        if not isinstance(value, str | os.PathLike):
            self._expected(keys, "the name of a file", value)
            return None
        path = Path(self._file).parent / value
        if not os.path.exists(path):
            self._fault(
                keys, f"there is no file '{path}'", "A path counts from the study's folder." if self._file else ""
            )
        return path

    def _plant(self, value: Any) -> Path | bw.Plant | Mapping[str, Any] | None:
        if value is None:
            self._fault((), "`plant` is missing", "Name the file of the plant that the variants change.")
        if isinstance(value, bw.Plant | Mapping) and not self._file:
            return value
        return self._path(value, ("plant",))

    def _variant(self, name: str, value: Any) -> Variant:
        keys = ("variants", name)
        faults = len(self._faults)
        record = self._record(value, keys, (*_VERBS, "orders"))
        if name == BASE:
            self._fault(keys, "`base` is the unchanged plant, which every study has", "Remove it, or rename it.")
        changes: list[Change] = []
        for verb, given in record.items():
            if verb == "remove":
                paths = given if isinstance(given, list) else [given]
                changes += [self._change(verb, path, None, (*keys, verb, index)) for index, path in enumerate(paths)]
            elif verb != "orders":
                entries = self._map(given, (*keys, verb)).items()
                changes += [self._change(verb, path, item, (*keys, verb, path)) for path, item in entries]
        orders = self._path(record.get("orders"), (*keys, "orders"))
        if not changes and orders is None and len(self._faults) == faults:
            self._fault(keys, "this variant changes nothing", "Give it `set`, `add`, `remove`, `scale` or `orders`.")
        return Variant(name, tuple(changes), orders, line=self._line(keys))

    def _change(self, verb: str, path: Any, value: Any, keys: Keys) -> Change:
        if not isinstance(path, str) or not path:
            self._expected(keys, "a path, such as products.A.batches", path)
        # In a sweep, null is the case without the key.
        if verb in ("set", "add") and value is None and keys[0] == "variants":
            self._expected(keys, f"a value to {verb}", value, "To take a key away, use `remove`.")
        if verb == "scale":
            factor = float(value) if isinstance(value, Numeral | Real) else math.nan
            if not 0 <= factor < math.inf:
                self._expected(keys, "a factor, 0 or more", value, "For a fifth more, write 1.2.")
            value = factor
        return Change(verb, str(path), value, self._line(keys))

    def _sweep(self, name: str, value: Any) -> list[Variant]:
        """A variant for each value."""
        keys = ("sweep", name)
        record = self._record(value, keys, ("set", "scale", "values"))
        values = record.pop("values", None)
        if len(record) != 1:
            self._fault(keys, "a sweep has either `set` or `scale`", "Write as in {set: horizon, values: [24, 48]}.")
            return []
        if not isinstance(values, list) or not values:
            self._expected((*keys, "values"), "a list of values", values or None, "Write as in values: [1, 2, 3].")
            return []
        [(verb, given)] = record.items()
        paths = given if isinstance(given, list) and given else [given]
        if not all(isinstance(path, str) and path for path in paths):
            self._expected((*keys, verb), "a path, or a list of paths", given, "The values go under `values`.")
            return []
        steps = []
        for index, item in enumerate(values):
            changes = tuple(self._change(verb, path, item, (*keys, "values", index)) for path in paths)
            setting = float(item) if isinstance(item, Numeral | Real) else _shown(item)
            steps.append(Variant(f"{name} = {_shown(item)}", changes, sweep={name: setting}, line=changes[0].line))
        return steps

    def _crossed(self, named: list[Variant], sweeps: list[list[Variant]]) -> list[Variant]:
        """The base, and then it and each variant at every combination of the sweeps' values."""
        count = len(named) * math.prod(map(len, sweeps))
        if count > MOST_VARIANTS:
            self._fault(("sweep",), f"the study has {count} variants, and the most is {MOST_VARIANTS}", "Split it.")
            return []
        crossed = {BASE: named[0]}
        for variant, *steps in itertools.product(named, *sweeps):
            parts = steps if variant is named[0] else [variant, *steps]
            name = ", ".join(part.name for part in parts)
            if not parts or name == BASE:
                continue
            if name in crossed:
                self._faults.append(
                    bw.Diagnostic(self._file, parts[-1].line, "", f"two variants are called '{name}'", "Keep one.")
                )
            changes = tuple(change for part in parts for change in part.changes)
            sweep = {key: setting for step in steps for key, setting in step.sweep.items()}
            crossed[name] = Variant(name, changes, variant.orders, sweep, parts[0].line)
        return list(crossed.values())
