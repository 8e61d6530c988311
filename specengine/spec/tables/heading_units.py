"""Looks for a unit in a heading that is not a known name followed by a unit, so that none is dropped unnoticed."""

from __future__ import annotations

import difflib
import re

from specengine.base.diagnostics import Diagnostic, Place, Severity
from specengine.base.messages import _
from specengine.maths.unit_names import spellings
from specengine.maths.units import Unit, conversion, in_currency
from specengine.spec.tables.cells import Column
from specengine.spec.tables.heading_matching import DATE_PATTERN, Vocabulary, suffixed

_WORD = re.compile(r"[^\W\d_]+|[%‰°℃₽₴₸€$]")
_MULTIPLE = re.compile(r"\b(?:тыс|тис\b|тисяч|млн|млрд|сот(?:ни|ен)|thousand|million|hundred)", re.IGNORECASE)
_FACTOR = re.compile(r"\b10+ ?[^\W\d]|10\^")
_PER = re.compile(r"[/\d]|\b(?:per|за|на|по|в|у)\b", re.IGNORECASE)
_ALSO_WORDS = ("с", "час", "год", "рік")
"""Units that are everyday words too: `с` is "with", and `час` is "time" in Ukrainian."""
_LONGEST_SYMBOL = 3


def unit_in(heading: str, column: Column, vocabulary: Vocabulary, place: Place) -> tuple[str, Diagnostic | None]:
    """What stands for the unit in a heading that `with` gives whole, and any doubt about it."""
    if column.kind not in ("number", "moment"):
        return "", None
    suffixes = [suffix for _name, suffix in suffixed(heading)]
    if column.kind == "moment" and (pattern := next(filter(DATE_PATTERN.fullmatch, suffixes), None)):
        return pattern, None
    if _MULTIPLE.search(heading) or _FACTOR.search(suffixes[0] if suffixes else heading):
        return "", _doubt("error", heading, place)
    for suffix in suffixes:
        if vocabulary.is_unit(suffix, column):
            return suffix, None
    for suffix in suffixes:
        first, _space, rest = suffix.partition(" ")
        is_qualified = first not in _ALSO_WORDS and not _PER.search(rest) and not _units_named(rest, vocabulary)
        if is_qualified and _fits(first, column, vocabulary):
            message = _("The column `{name}` was read in `{unit}`", name=heading, unit=first)
            return first, Diagnostic("note", "doubtful-unit", message, place)
    words = heading.replace("_", " ").split()
    for start in range(len(words)):
        tail = " ".join(words[start:])
        is_symbol = start and len(tail.rstrip(".")) <= _LONGEST_SYMBOL and tail.casefold() not in _ALSO_WORDS
        is_plain = _PER.search(tail) or (is_symbol and words[start - 1] not in ("per", "за", "на", "по"))
        if is_plain and not suffixes and _fits(tail, column, vocabulary):
            return tail, None
    named = _units_named(" ".join(words[1:]) or heading, vocabulary)
    if any(vocabulary.would_change(column, unit) for unit in named) or (
        (suffixes or any(map(_measures, named))) and column.kind == "number" and _measures(column.unit)
    ):
        return "", _doubt("warning", heading, place)
    return "", _doubt("warning", heading, place) if suffixes and any(map(_measures, named)) else None


def misspelt_unit(heading: str, vocabulary: Vocabulary, place: Place) -> Diagnostic | None:
    """A warning if the end of a heading, which is no unit, seems to be meant for one."""
    known = {spelling.casefold() for base in vocabulary.units.bases for spelling in spellings(base)}
    for _name, suffix in suffixed(heading):
        words = [word for word in _WORD.findall(suffix.casefold()) if word != "с" or "/" in suffix]
        if (
            _MULTIPLE.search(suffix)
            or _FACTOR.search(suffix)
            or any(
                difflib.get_close_matches(word, known, 1, 0.8) or sorted(word) in map(sorted, known) for word in words
            )
        ):
            return _doubt("warning", heading, place)
    return None


def _doubt(severity: Severity, heading: str, place: Place) -> Diagnostic:
    return Diagnostic(
        severity,
        "unknown-unit" if severity == "error" else "doubtful-unit",
        _("The heading `{name}` may hold a unit, but none could be read from it", name=heading),
        place,
        _("End the heading with the unit alone, as in `length, m`, or put the unit after each number"),
    )


def _units_named(text: str, vocabulary: Vocabulary) -> list[Unit]:
    return [vocabulary.units.read(word) for word in _WORD.findall(text) if word != "с" and vocabulary.units.knows(word)]


def _fits(text: str, column: Column, vocabulary: Vocabulary) -> bool:
    unit = vocabulary.unit(text) if vocabulary.is_unit(text, column) else None
    return bool(
        unit is not None and column.unit is not None and conversion(unit, in_currency(column.unit, unit.currency))
    )


def _measures(unit: Unit | None) -> bool:
    return unit is not None and any(not base.counting for base, _power in unit.factors)
