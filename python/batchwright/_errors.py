"""What can go wrong."""

import json
import os
import sys
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Diagnostic:
    """One thing wrong with an input. `line` counts from 1, and is 0 when unknown; the texts may be empty."""

    file: str = ""
    line: int = 0
    key: str = ""
    cause: str = ""
    fix: str = ""

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.file and self.line else self.file
        return ": ".join(filter(None, (place, self.key, self.cause))) + (f". {self.fix}" if self.fix else "")


class InputError(ValueError):
    """Bad input or bad options. `diagnostics` has every fault that was found."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = tuple(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class InputWarning(UserWarning):
    """Something in an input was passed over or assumed."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        self.diagnostic = diagnostic
        super().__init__(diagnostic)


class SolverError(RuntimeError):
    """The solver failed for a reason other than its input: it ran out of memory, say, or was killed."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a call. `result` is what it would have returned, with the best that it had found."""

    def __init__(self, result: Any) -> None:
        self.result = result
        super().__init__(result)

    def __str__(self) -> str:
        return "the best so far is in this exception's `result`; at a prompt, sys.last_value.result"


def diagnostics_from(entries: Iterable[dict[str, Any]]) -> list[Diagnostic]:
    # What came from no file is text that this package wrote, whose lines mean nothing to the user.
    return [Diagnostic(**(entry if entry["file"] else entry | {"line": 0})) for entry in entries]


def input_error(diagnostics: str) -> InputError:
    """The native module raises its errors through this."""
    return InputError(diagnostics_from(json.loads(diagnostics)))


def refusal(key: str, wanted: str, found: object, fix: str = "") -> InputError:
    return InputError([Diagnostic(key=key, cause=f"expected {wanted}, but found {found!r:.80}", fix=fix)])


def warn(diagnostics: Iterable[Diagnostic]) -> None:
    """Warns at the line of the caller's that is outside this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_code.co_filename.startswith(os.path.dirname(__file__) + os.sep):
        level, frame = level + 1, frame.f_back
    for diagnostic in diagnostics:
        warnings.warn(InputWarning(diagnostic), stacklevel=level)
