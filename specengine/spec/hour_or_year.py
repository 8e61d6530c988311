"""Warns of the unit `год`, an hour in Ukrainian and a year in Russian, unless the spec is plainly Ukrainian."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache

from specengine.base.diagnostics import Diagnostic, Place
from specengine.base.messages import _
from specengine.maths.unit_names import UnitNames
from specengine.maths.units import Unit
from specengine.spec.spec_files import SpecFiles
from specengine.spec.tables.cells import Contents

_HOUR_OR_YEAR = re.compile(r"\bгод\b", re.IGNORECASE)
_ONLY_UKRAINIAN = re.compile(r"[іїєґ]|\b(?:хв|доб|годин)", re.IGNORECASE)
_RUSSIAN_UNIT = re.compile(
    r"(?:\d\s*|[/*·-]|,\s)(?:ч|часа?|часов|мин|сут|сутки|лет|г\.|поезд\w*|рублей|вагонов)(?!\w)", re.IGNORECASE
)
_RUSSIAN_LETTER = re.compile("[ыэъё]", re.IGNORECASE)
_FASTEST = 1000


def doubts_about_year(unit: str, number: Fraction | None, place: Place, files: SpecFiles) -> Iterator[Diagnostic]:
    """`км/год` is a speed, unless it is too great for one."""
    is_a_speed = unit.casefold() == "км/год" and (number is None or number < _FASTEST)
    if _HOUR_OR_YEAR.search(unit) and not is_a_speed:
        own, main = (source.text or "" if (source := files.read.get(name)) else "" for name in (place.file, files.main))
        if (_language(own) or _language(main)) != "uk":
            hint = _("Write `г.` for a year, or `ч` or `година` for an hour")
            yield Diagnostic("warning", "doubtful-unit", _("`год` is read as an hour, as in Ukrainian"), place, hint)


@lru_cache(maxsize=16)
def _language(text: str) -> str | None:
    """Russian units outweigh Ukrainian letters, which may be only those of a name."""
    if _RUSSIAN_UNIT.search(text):
        return "ru"
    ukrainian, russian = len(_ONLY_UKRAINIAN.findall(text)), len(_RUSSIAN_LETTER.findall(text))
    return "uk" if ukrainian > russian else "ru" if russian else None


class TableUnits(UnitNames):
    """Reads the units of one table, and remembers which of them say `год`."""

    def __init__(self, names: UnitNames) -> None:
        vars(self).update(vars(names))
        self._doubtful: dict[Unit, str] = {}

    def read(self, text: str) -> Unit:
        unit = super().read(text)
        if "год" in text.casefold():
            self._doubtful[unit] = text
        return unit

    def doubts(self, contents: Contents, files: SpecFiles) -> Iterator[Diagnostic]:
        for name, header in contents.headers.items() if self._doubtful else ():
            units = {cells[name].unit for _place, cells in contents.lines if name in cells}
            for text in (text for unit, text in self._doubtful.items() if unit in units):
                yield from doubts_about_year(text, None, header, files)
