"""Finding a table's header, and telling which column each heading means."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from specengine.diagnostics import Diagnostic, Place, Related, SpecError, nearest, suggestion
from specengine.maths.unit_names import UnitNames
from specengine.maths.units import Unit
from specengine.messages import _
from specengine.tables.cells import Column
from specengine.tables.problems import Problems
from specengine.tables.rows import Grid, Layout, Row, excerpt

HEADER_WITHIN = 50
_LONGEST_HEADING = 200
_SHAPES = str.maketrans("авекмнорстухіёї", "abekmhopctyxiei", " _-‐‑–.:*'’ʼ`\"#")
_SUFFIXES = (r"(.+?) ?[(\[](.*)[)\]][.:]?", r"(.+), ?(.+)")
_COUNT_WORDS = frozenset({"", "-", "шт", "штук", "ед", "од", "pcs", "раз", "разів"})
_DATE_PATTERN = re.compile(r"(?:(?:[dmyhsдмгрчсx]{1,4}|хв|год)(?:[-./: ]+|$)){2,}", re.IGNORECASE)


def shape(heading: str) -> str:
    """What is left of a heading when spellings that people take for the same are made the same."""
    return heading.casefold().translate(_SHAPES)


_DATE_HEADINGS = frozenset(map(shape, ("date", "дата")))
_TIME_HEADINGS = frozenset(map(shape, ("time", "время", "час")))


class Heading(NamedTuple):
    """A column found in a table: where, under what words, and in what unit."""

    column: Column
    position: int
    text: str
    place: Place
    unit: Unit | None = None
    month_first: bool | None = None
    """The order of a moment column's dates, where the heading gives it: `time (mm/dd/yyyy)`."""
    date_position: int | None = None
    """Where a moment's date stands, if it has a column of its own."""


class Vocabulary:
    """The headings that the wanted columns go by."""

    def __init__(self, columns: Sequence[Column], units: UnitNames) -> None:
        self.columns, self.units = columns, units
        self._by_spelling = {alias: column for column in columns for alias in column.aliases}
        self._by_spelling |= {column.name: column for column in columns}
        self._by_shape = {shape(spelling): column for spelling, column in self._by_spelling.items()}
        self._by_shape |= {shape(column.name): column for column in columns}

    def find(self, heading: str) -> tuple[Column, str] | None:
        """The column that a heading names, and what follows the name: usually a unit."""
        if not heading or len(heading) > _LONGEST_HEADING:
            return None
        for name, suffix in self._readings(heading):
            column = self._by_spelling.get(name) or self._by_shape.get(shape(name) or name)
            if column and (not suffix or column.kind in ("number", "moment") or _is_flag_legend(column, suffix)):
                return column, suffix
        return None

    def resembled(self, heading: str) -> str | None:
        """The known heading that an unknown one may have been meant for."""
        heading = heading[:_LONGEST_HEADING]
        for name, _suffix in self._readings(heading):
            if close := nearest(name, self._by_spelling):
                return close
        words = {shape(word) for word in re.split(r"[\W_]+", heading) if len(word) > 3}
        return next((known for known in self._by_spelling if shape(known) in words), None)

    def column_of(self, spelling: str) -> Column:
        return self._by_spelling[spelling]

    def unit(self, text: str) -> Unit | None:
        """Read a unit as headings spell it: `ваг / сут`, `в мин.`; `шт.` is no unit at all."""
        text = re.sub(r"^(?:in|в|у) ", "", text.strip(" ()[]") if text[:1] in "([" else text.strip())
        if text.rstrip(".").casefold() in _COUNT_WORDS:
            return None
        return self.units.read(re.sub(r" ?([/*·-]) ?| (?:per|в|на|за) ", lambda sign: sign[1] or "/", text))

    def is_unit(self, text: str) -> bool:
        try:
            self.unit(text)
        except SpecError:
            return False
        return True

    def _readings(self, heading: str) -> Iterator[tuple[str, str]]:
        yield heading, ""
        for pattern in _SUFFIXES:
            if parts := re.fullmatch(pattern, heading):
                yield parts[1].rstrip(", "), parts[2].strip()
        if (parts := re.fullmatch(r"(.+?)(?: in| в)?[ _]([^ _]+)", heading)) and self.is_unit(parts[2]):
            yield parts[1], parts[2]


def _is_flag_legend(column: Column, suffix: str) -> bool:
    return column.kind == "flag" and suffix.casefold().replace(" ", "") in ("yes/no", "да/нет", "так/ні")


def find_header(grid: Grid, vocabulary: Vocabulary, problems: Problems) -> tuple[Layout, int]:
    """The layout, and the index of its row, that names the most columns; the first of equals."""
    if grid.is_inline:
        return grid.layouts[0], 0
    found = []
    for layout in grid.layouts:
        scores = [_score(layout.texts(row), vocabulary) for row in layout.head(HEADER_WITHIN)]
        best = max(scores, default=(False, 0, False))
        found.append((best, layout, scores.index(best) if scores else 0))
    score, layout, index = max(found, key=lambda candidate: candidate[0])
    if layout.place.sheet is not None and len(found) > 1:
        fitting = [other.place.sheet or "" for (whole, named, _wide), other, _index in found if whole and named]
        if len(fitting) > 1:
            raise SpecError(
                "unknown-sheet",
                _("More than one sheet has such a table: {names}", names=fitting),
                hint=_('Name one after the file: `sheet "{name}"`', name=fitting[0]),
            )
        if score[1]:
            problems.add("note", "sheet", _("The sheet `{name}` was read", name=layout.place.sheet), layout.place)
    return layout, index


def _score(texts: list[str], vocabulary: Vocabulary) -> tuple[bool, int, bool]:
    """Whether a row names all the required columns, how many it names, and whether it is more than a title."""
    named = {found[0].name for text in texts if (found := vocabulary.find(text))}
    is_whole = bool(named) and all(column.name in named for column in vocabulary.columns if column.required)
    is_wide = sum(map(bool, texts)) > 1
    if (
        len(named) == 1
        and is_wide
        and any(text and vocabulary.is_unit(text) and not vocabulary.find(text) for text in texts)
    ):
        is_wide = False  # `length, m` is one heading, not two.
    return is_whole, len(named), is_wide or (len(named) == 1 and any(", " in text for text in texts))


class HeaderReader:
    """Matches one header row to the wanted columns, and reports what does not match."""

    def __init__(self, layout: Layout, row: Row, vocabulary: Vocabulary, problems: Problems, is_inline: bool) -> None:
        self._layout, self._row, self._vocabulary = layout, row, vocabulary
        self._problems, self._is_inline = problems, is_inline
        self._texts = layout.texts(row)
        self._found: dict[str, Heading] = {}

    def read(self, first: tuple[Column, int] | None) -> list[Heading]:
        """`first` is the column that stands at a given position whatever its heading says."""
        unknown = []
        date_position, time_position = self._split_moment()
        for position, text in enumerate(self._texts):
            place = self._layout.cell_place(self._row, position)
            if first and position == first[1]:
                self._add(Heading(first[0], position, text or first[0].name, place))
            elif position == time_position:
                moment = next(column for column in self._vocabulary.columns if column.kind == "moment")
                self._add(Heading(moment, position, text, place, date_position=date_position))
            elif position == date_position:
                continue
            elif found := self._vocabulary.find(text):
                self._add(self._with_suffix(Heading(found[0], position, text, place), found[1]))
            elif text:
                unknown.append((text, place))
        for text, place in unknown:
            self._report_unknown(text, place)
        self._report_missing()
        return list(self._found.values())

    def _split_moment(self) -> tuple[int | None, int | None]:
        """The positions of a date column and a time column that together give the table's only moment."""
        moments = [column for column in self._vocabulary.columns if column.kind == "moment"]
        dates, times = [], []
        for position, text in enumerate(self._texts):
            found = self._vocabulary.find(text)
            if found and found[0].kind != "moment":
                continue
            if shape(text.partition(" ")[0]) in _DATE_HEADINGS:
                dates.append(position)
            elif found or shape(text) in _TIME_HEADINGS:
                times.append(position)
        return (dates[0], times[0]) if len(moments) == len(dates) == len(times) == 1 else (None, None)

    def _with_suffix(self, heading: Heading, suffix: str) -> Heading:
        if heading.column.kind == "flag":
            return heading
        if heading.column.kind == "moment" and _DATE_PATTERN.fullmatch(suffix):
            order = re.match(r"(?:([mм]+)\W[dд]+|[dд]+\W[mм]+)\W", suffix.casefold())
            return heading._replace(month_first=bool(order[1]) if order else None)
        try:
            return heading._replace(unit=self._vocabulary.unit(suffix))
        except SpecError as error:
            self._problems.extend([error.at(heading.place).diagnostic])
            return heading

    def _add(self, heading: Heading) -> None:
        earlier = self._found.setdefault(heading.column.name, heading)
        if earlier is not heading:
            message = _("The table has the column `{name}` twice", name=heading.column.name)
            related = Related(earlier.place, _("The first is here"))
            hint = _("Remove or rename one of them")
            self._problems.extend([Diagnostic("error", "duplicate-column", message, heading.place, hint, (related,))])

    def _report_unknown(self, text: str, place: Place) -> None:
        meant = self._vocabulary.resembled(text)
        hint = _("Did you mean `{name}`?", name=meant) if meant else None
        if self._is_inline:
            hint = hint or suggestion(excerpt(text), [column.name for column in self._vocabulary.columns])
            self._problems.add("error", "unknown-column", _("Unknown column `{name}`", name=excerpt(text)), place, hint)
            return
        message = _("The column `{name}` is unknown, and was not read", name=excerpt(text))
        if meant and self._vocabulary.column_of(meant).name not in self._found:
            self._problems.add("warning", "unknown-column", message, place, hint)
        else:
            self._problems.add("note", "unknown-column", message, place)

    def _report_missing(self) -> None:
        for column in self._vocabulary.columns:
            if column.required and column.name not in self._found:
                self._problems.add(
                    "error",
                    "missing-column",
                    _("The table has no column `{name}`", name=column.name),
                    self._layout.row_place(self._row),
                    _("Add it under one of these headings: {names}", names=[column.name, *column.aliases]),
                )
