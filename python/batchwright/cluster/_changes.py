"""How a variant changes the tree of a plant file: set, add, remove or scale what a path names."""

import copy
import re
from collections.abc import Iterator
from dataclasses import dataclass
from numbers import Real
from typing import Any

from batchwright import _native

from ._tree import Numeral

_POSITION = re.compile(r"\[(\d{1,9})\]")
_DURATION = re.compile(r"(\d+(\.\d+)? *[a-z]+ *)+")
_FIGURE = re.compile(r"\d+(\.\d+)?")


class Misfit(Exception):
    """The change cannot be made in this plant."""

    def __init__(self, cause: str, fix: str = "") -> None:
        super().__init__(cause, fix)
        self.cause, self.fix = cause, fix


@dataclass(frozen=True)
class _Place:
    holder: Any  # A map or a list.
    key: str | int  # A map may lack it as yet.
    path: str  # As the plant reader's messages name it.

    @property
    def value(self) -> Any:
        return self.holder.get(self.key) if isinstance(self.holder, dict) else self.holder[self.key]


@dataclass(frozen=True)
class Change:
    verb: str
    path: str
    value: Any = None
    line: int = 0

    def apply(self, plant: dict[str, Any]) -> list[str]:
        """Returns the paths of what it changed."""
        places = list(_places(plant, self.path, "", may_be_new=self.verb in ("set", "add")))
        # From the back, so that removing an item moves none that is still to come.
        for place in reversed(places):
            if self.verb == "remove":
                del place.holder[place.key]
            elif self.verb == "scale":
                place.holder[place.key] = _scaled(place.value, self.value)
            elif self.verb == "add":
                place.holder[place.key] = _joined(place.value, copy.deepcopy(self.value))
            else:
                place.holder[place.key] = copy.deepcopy(self.value)
        return [place.path for place in places]


def _entries(node: Any, above: str) -> list[tuple[str | None, _Place]]:
    """Each with the name that a path may call it by: its key, or in a list its `id`, its `name` or its own text."""
    if isinstance(node, dict):
        return [(key, _Place(node, key, f"{above}.{key}" if above else key)) for key in node]
    if not isinstance(node, list):
        return []
    names = [item.get("id", item.get("name")) if isinstance(item, dict) else item for item in node]
    return [
        (str(name) if isinstance(name, str | int) else None, _Place(node, index, f"{above}[{index + 1}]"))
        for index, name in enumerate(names)
    ]


def _step(node: Any, path: str, above: str, may_be_new: bool) -> tuple[list[_Place], str]:
    """The places that the beginning of the path names, and the rest of it."""

    def begins_with(name: str) -> bool:
        return path.startswith(name) and path[len(name) : len(name) + 1] in ("", ".", "[")

    entries = _entries(node, above)
    owner = f"`{above}`" if above else "the plant"
    # Names may hold dots, so the longest wins.
    if name := max((name for name, _ in entries if name and begins_with(name)), key=len, default=None):
        return [place for own, place in entries if own == name], path[len(name) :]
    if begins_with("*") and entries:
        return [place for _, place in entries], path[1:]
    if (position := _POSITION.match(path)) and isinstance(node, list):
        if not 1 <= int(position[1]) <= len(node):
            raise Misfit(f"{owner} has no item {position[0]}", f"It has {len(node)}, counted from 1.")
        return [entries[int(position[1]) - 1][1]], path[position.end() :]
    word = re.split(r"(?<=.)[.\[]", path, maxsplit=1)[0]
    if may_be_new and word == path and word[:1] not in ("", "*", "[") and isinstance(node, dict):
        return [_Place(node, word, f"{above}.{word}" if above else word)], ""
    fix = _native.suggestion(word, [name for name, _ in entries if name])
    raise Misfit(f"{owner} has no '{word}'", fix or "Set or add it whole, with what it should hold.")


def _places(node: Any, path: str, above: str, may_be_new: bool) -> Iterator[_Place]:
    """Of the entries that a `*` stands for, those that lack the rest of the path are passed over, but not all."""
    places, rest = _step(node, path, above, may_be_new)
    if not rest:
        yield from places
        return
    misfits = []
    for place in places:
        if place.value is None and may_be_new and isinstance(place.holder, dict):
            place.holder[place.key] = {}
        try:
            yield from _places(place.value, rest.removeprefix("."), place.path, may_be_new)
        except Misfit as misfit:
            misfits.append(misfit)
    if len(misfits) == len(places):
        raise misfits[0]


def _joined(old: Any, new: Any) -> Any:
    if old is None:
        return new
    olds, news = (each if isinstance(each, list | dict) else [each] for each in (old, new))
    if isinstance(olds, list) and (isinstance(news, list) or any(isinstance(item, dict | list) for item in olds)):
        if not isinstance(old, list) and (isinstance(old, Numeral | Real)):
            raise Misfit(f"nothing can be added to the number {old}", "Use `set` or `scale`.")
        return olds + (news if isinstance(news, list) else [news])
    # A section such as `units` is a list of names or a map from names, and either may be added to the other.
    sections = []
    for each in (olds, news):
        if isinstance(each, list) and not all(isinstance(name, str) for name in each):
            raise Misfit("a list cannot be added to a map", "Write each addition as `name: value`.")
        sections.append(each if isinstance(each, dict) else dict.fromkeys(each))
    for name in sections[1]:
        if name in sections[0]:
            raise Misfit(f"'{name}' is there already", "Use `set` to replace it, or choose another name.")
    return sections[0] | sections[1]


def _scaled(value: Any, factor: float) -> Any:
    if isinstance(value, dict):
        return {key: _scaled(item, factor) for key, item in value.items()}
    if isinstance(value, Numeral | Real):
        return float(f"{float(value) * factor:.12g}")
    if isinstance(value, str) and _DURATION.fullmatch(value):
        return _FIGURE.sub(lambda figure: f"{float(figure[0]) * factor:.9f}".rstrip("0").rstrip("."), value)
    found = "a list" if isinstance(value, list) else "nothing" if value is None else f"'{value}'"
    raise Misfit(f"only a number, a duration such as 20 min, or a map of them can be scaled, not {found}", "Use `set`.")
