"""Errors and warnings as data: what is wrong, where, and what to do about it."""

from __future__ import annotations

import difflib
from collections.abc import Iterable
from typing import Literal, NamedTuple

from specengine.base.messages import Message, Text, _, first_few

Severity = Literal["error", "warning", "note"]
SEVERITIES = {"error": _("error"), "warning": _("warning"), "note": _("note")}
HOLDS, FAILS, WRONG_INPUT = 0, 1, 2
"""The exit codes."""


class Place(NamedTuple):
    """A stretch of one line. `file` is relative to the spec's folder; lines and columns count from 1.

    In a workbook `sheet` is set, and `line` and `column` are the cell's row and column.
    """

    file: str
    line: int = 1
    column: int = 1
    length: int = 1
    sheet: str | None = None

    def __str__(self) -> str:
        if self.sheet is None:
            return f"{self.file}:{self.line}"
        letters, column = "", self.column
        while column:
            column, letter = divmod(column - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"{self.file}:{self.sheet}!{letters}{self.line}"


class Related(NamedTuple):
    """Another place that a diagnostic is about."""

    place: Place
    message: Text


class Diagnostic(NamedTuple):
    """One problem. `code` is stable across releases; `hint` is the remedy."""

    severity: Severity
    code: str
    message: Text
    place: Place | None = None
    hint: Text | None = None
    related: tuple[Related, ...] = ()

    def __str__(self) -> str:
        where = f"{self.place}: " if self.place else ""
        return f"{where}{self.message}" + (f". {self.hint}" if self.hint else "")


class SpecError(Exception):
    """The input is wrong. The engine turns this into a diagnostic and goes on with what does not depend on it."""

    def __init__(
        self,
        code: str,
        message: Text,
        place: Place | None = None,
        hint: Text | None = None,
        related: Iterable[Related] = (),
    ) -> None:
        super().__init__(code)
        self.diagnostic = Diagnostic("error", code, message, place, hint, tuple(related))

    def __str__(self) -> str:
        return str(self.diagnostic)

    @classmethod
    def of(cls, diagnostic: Diagnostic) -> SpecError:
        return cls(*diagnostic[1:])

    def at(self, place: Place | None) -> SpecError:
        """Give the error a place, unless it knows a closer one."""
        if self.diagnostic.place is None:
            self.diagnostic = self.diagnostic._replace(place=place)
        return self


def raise_first_error(diagnostics: Iterable[Diagnostic]) -> None:
    for diagnostic in diagnostics:
        if diagnostic.severity == "error":
            raise SpecError.of(diagnostic)


def stated_twice(name: object, place: Place, first: Place, hint: Text) -> SpecError:
    message = _("`{name}` is stated twice", name=name)
    return SpecError("duplicate", message, place, hint, [Related(first, _("first stated here"))])


def own_fault(error: Exception) -> Diagnostic:
    """What the user sees in place of a traceback."""
    message = _("specengine failed: {error}", error=f"{type(error).__name__}: {error}")
    hint = _("This is a fault in specengine. Run again with SPECENGINE_DEBUG=1, and report what it prints")
    return Diagnostic("error", "internal", message, hint=hint)


def distinct(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    """One fault may be met many times, by several results or by every block of a table."""
    by_wording: dict[object, Diagnostic] = {}
    for diagnostic in dict.fromkeys(diagnostics):
        by_wording.setdefault(
            (diagnostic.severity, diagnostic.code, diagnostic.place, str(diagnostic.message)), diagnostic
        )
    return list(by_wording.values())


_LOOK_ALIKES = str.maketrans("авекмнорстухіјѕ", "abekmhopctyxijs")
_MOST_LISTED = 12


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known name that `word` was most likely meant to be, Latin and Cyrillic look-alikes included."""
    by_shape = {_shape(name): name for name in reversed(list(known))}
    close = difflib.get_close_matches(_shape(word), by_shape, n=1, cutoff=0.65)
    return by_shape[close[0]] if close else None


def suggestion(word: str, known: Iterable[str]) -> Message | None:
    """A hint for an unknown name: the nearest known one, or else what there is to choose from."""
    names = list(dict.fromkeys(known))
    meant = nearest(word, names)
    if meant is None:
        return _("Choose from: {names}", names=first_few(names, _MOST_LISTED)) if names else None
    if _shape(meant) == _shape(word) and meant.casefold() != word.casefold():
        return _("Did you mean `{name}`? The two differ in Latin and Cyrillic letters that look alike", name=meant)
    return _("Did you mean `{name}`?", name=meant)


def _shape(name: str) -> str:
    return name.casefold().translate(_LOOK_ALIKES)
