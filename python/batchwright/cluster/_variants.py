"""The plant of each variant, or the place in the study that is to blame."""

import dataclasses
import pickle
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import batchwright as bw
from batchwright import _tables
from batchwright._errors import warn
from batchwright._plant import as_plant

from ._changes import Change, Misfit
from ._study_file import Study, Variant
from ._tree import plain, plant_of, read_tree

_TEXT_FILES = (".yaml", ".yml", ".json")


@contextmanager
def _recorded_warnings() -> Iterator[list[bw.Diagnostic]]:
    """The list is filled on leaving."""
    said: list[bw.Diagnostic] = []
    with warnings.catch_warnings(record=True, action="always", category=bw.InputWarning) as caught:
        yield said
    said += [each.message.diagnostic for each in caught or () if isinstance(each.message, bw.InputWarning)]


class Variants:
    def __init__(self, study: Study) -> None:
        """Raises InputError if the base plant is not valid."""
        self._study = study
        with _recorded_warnings() as said:
            source = study.plant
            self.base = bw.Plant.read(source, study.orders) if isinstance(source, Path) else as_plant(source)
        warn(said)
        self._said_of_base = {(each.key, each.cause) for each in said}
        self._trees: dict[Path | None, bytes] = {}

    def plant(self, variant: Variant) -> tuple[bw.Plant, tuple[str, ...]]:
        """With the warnings that it deserves and the base does not. Raises InputError."""
        if not variant.changes and variant.orders is None:
            return self.base, ()
        with _recorded_warnings() as said:
            tree = self._tree(variant.orders or self._study.orders)
            tree["name"] = f"{self.base.name}: {variant.name}" if self.base.name else variant.name
            changed = [(path, change) for change in variant.changes for path in self._apply(change, tree)]
            try:
                plant = plant_of(tree)
            except bw.InputError as error:
                raise bw.InputError([self._blamed(fault, variant, changed) for fault in error.diagnostics]) from None
        return plant, tuple(str(each) for each in said if (each.key, each.cause) not in self._said_of_base)

    def _apply(self, change: Change, tree: dict[str, Any]) -> list[str]:
        try:
            return change.apply(tree)
        except Misfit as misfit:
            fault = bw.Diagnostic(self._study.file, change.line, change.path, misfit.cause, misfit.fix)
            raise bw.InputError([fault]) from None

    def _blamed(self, fault: bw.Diagnostic, variant: Variant, changed: list[tuple[str, Change]]) -> bw.Diagnostic:
        """The line is that of the last change at or above the fault, or else the variant's."""
        lines = [change.line for path, change in changed if f"{fault.key}.".startswith((f"{path}.", f"{path}["))]
        return dataclasses.replace(fault, file=self._study.file, line=lines[-1] if lines else variant.line)

    def _tree(self, orders: Path | None) -> dict[str, Any]:
        """A copy to change. Unpickling is many times faster than `deepcopy`."""
        if orders not in self._trees:
            self._trees[orders] = pickle.dumps(self._read(orders))
        tree: dict[str, Any] = pickle.loads(self._trees[orders])
        return tree

    def _read(self, orders: Path | None) -> dict[str, Any]:
        """A text file or a dict as it is written, so that paths into it are those that its author sees."""
        source = self._study.plant
        if not isinstance(source, Path):
            is_written = isinstance(source, Mapping) and not _tables.are_frames(source)
            tree: dict[str, Any] = plain(source) if is_written else self.base.to_dict()
        elif source.suffix.lower() not in _TEXT_FILES:
            tree = bw.Plant.read(source, orders=orders).to_dict()
        else:
            tree = {key.strip().lower().replace(" ", "_"): item for key, item in read_tree(source, "a plant").items()}
            if orders is not None:
                tree["orders"] = bw.Plant.read(source, orders=orders).to_dict().get("orders")
        # In a list, a vessel would have nowhere to take a key such as `downtime`.
        for section in ("units", "tanks"):
            if isinstance(names := tree.get(section), list | str):
                tree[section] = dict.fromkeys(map(str, names if isinstance(names, list) else [names]))
        return tree
