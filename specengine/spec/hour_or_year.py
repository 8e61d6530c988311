"""Warns of the unit `год`, an hour in Ukrainian and a year in Russian, unless it is plain which is meant."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache

from specengine.base.diagnostics import Diagnostic, Place
from specengine.maths.unit_names import UnitNames
from specengine.maths.units import Unit
from specengine.spec.spec_files import SpecFiles
from specengine.spec.syntax.nodes import TableFile, WrittenTable
from specengine.spec.syntax.year_word import HOUR_OR_YEAR, is_a_speed, read_as_a_year, read_as_an_hour, suggests_an_hour
from specengine.spec.tables.cells import Contents

_ONLY_UKRAINIAN = re.compile(r"[іїєґ]|\b(?:хв|доб|годин)", re.IGNORECASE)
_RUSSIAN_UNIT = re.compile(
    r"(?:\d\s*|[/*·-]|,\s)(?:ч|часа?|часов|мин|сут|сутки|лет|г\.|поезд\w*|рублей|вагонов)(?!\w)", re.IGNORECASE
)
_RUSSIAN_LETTER = re.compile("[ыэъё]", re.IGNORECASE)


def doubts_about_year(unit: str, number: Fraction | None, place: Place, files: SpecFiles) -> Iterator[Diagnostic]:
    """Of a `год` that is read as an hour."""
    if not HOUR_OR_YEAR.search(unit) or is_a_speed(unit, number):
        return
    if (_apparent_language(place.file, files) or _apparent_language(files.main, files)) != "uk":
        yield read_as_an_hour(place)


def _apparent_language(file: str, files: SpecFiles) -> str | None:
    if files.languages.get(file, "en") != "en":
        return files.languages[file]
    return _language(source.text or "") if (source := files.read.get(file)) else None


@lru_cache(maxsize=16)
def _language(text: str) -> str | None:
    """Russian units outweigh Ukrainian letters, which may be only those of a name."""
    if _RUSSIAN_UNIT.search(text):
        return "ru"
    ukrainian, russian = len(_ONLY_UKRAINIAN.findall(text)), len(_RUSSIAN_LETTER.findall(text))
    return "uk" if ukrainian > russian else "ru" if russian else None


class TableUnits(UnitNames):
    """Reads the units of one table, and remembers which of them say `год`. Make it once the table's file is open.

    An inline table goes by its file's language. A table file of a Russian spec may come from elsewhere, so there
    `год` is still an hour if the file is plainly Ukrainian, and a year without a warning only if it is plainly Russian.
    """

    def __init__(self, names: UnitNames, table: WrittenTable, files: SpecFiles) -> None:
        vars(self).update(vars(names))
        own = files.name_of(table.file, table.place) if isinstance(table, TableFile) else table.place.file
        own = own if own in files.read else files.main  # A table in a setting.
        self._files, self._file = files, own
        self._is_a_year = files.language_at(table.place) == "ru" and _apparent_language(own, files) != "uk"
        self._doubtful: dict[Unit, str] = {}

    def read(self, text: str) -> Unit:
        unit = super().read(HOUR_OR_YEAR.sub("г.", text) if self._is_a_year else text)
        if HOUR_OR_YEAR.search(text):
            self._doubtful[unit] = text
        return unit

    def doubts(self, contents: Contents) -> Iterator[Diagnostic]:
        for name, header in contents.headers.items() if self._doubtful else ():
            units = {cells[name].unit for _place, cells in contents.lines if name in cells}
            for text in (text for unit, text in self._doubtful.items() if unit in units):
                if not self._is_a_year:
                    yield from doubts_about_year(text, None, header, self._files)
                elif suggests_an_hour(text, None) or _apparent_language(self._file, self._files) != "ru":
                    yield read_as_a_year(header)
