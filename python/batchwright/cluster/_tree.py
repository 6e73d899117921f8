"""A YAML or JSON file as maps, lists and text, read by the plant reader's own parser, and the way back to a plant."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import batchwright as bw
from batchwright import _native
from batchwright._files import _plain
from batchwright._plant import _plant_from

Keys = tuple[str | int, ...]


class Numeral(str):
    """A number as it was typed, as it may be a name: 007, or 1.10."""

    def __float__(self) -> float:
        number = _native.parse_number(self)
        assert number is not None
        return number


def read_tree(path: Path, subject: str, lines: dict[Keys, int] | None = None) -> dict[str, Any]:
    """`subject` is what the file should hold. The line of each value is put in `lines`, by the keys that lead to it."""

    def content_of(node: tuple[int, bool, Any], keys: Keys) -> Any:
        line, is_number, content = node
        if lines is not None:
            lines[keys] = line
        if isinstance(content, dict):
            return {key: content_of(child, (*keys, key)) for key, child in content.items()}
        if isinstance(content, list):
            return [content_of(child, (*keys, index)) for index, child in enumerate(content)]
        return Numeral(content) if is_number else content

    tree: dict[str, Any] = content_of(_native.read_tree(path, subject), ())
    return tree


def plain(value: Any) -> Any:
    """A caller's value in the types that a file gives."""
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [plain(item) for item in value]
    return os.fspath(value) if isinstance(value, os.PathLike) else _plain(value)


def plant_of(tree: dict[str, Any]) -> bw.Plant:
    return _plant_from(_native.parse_plant(_text_of(tree)))


def _text_of(value: Any) -> str:
    """As YAML on one line."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_text_of(str(key))}: {_text_of(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_text_of, value)) + "]"
    if isinstance(value, Numeral):
        return repr(float(value)) if "," in value else str(value)
    return json.dumps(value, ensure_ascii=False)
