"""Reads one column's cells as numbers, labels, flags or times, as the column is declared."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal

from specengine.base import limits
from specengine.base.diagnostics import Diagnostic, Place, Related, SpecError
from specengine.base.messages import _
from specengine.maths.numbers import MINUSES
from specengine.maths.unit_names import unit
from specengine.spec.tables.cells import Cell
from specengine.spec.tables.dates import DateReader, shown_order
from specengine.spec.tables.heading_matching import Heading
from specengine.spec.tables.joined_cells import DatesAndTimes, added_parts, without_day_zero
from specengine.spec.tables.number_cells import NumberReader, Reading, bad_cell, clock_hours, not_a_number
from specengine.spec.tables.raw_rows import Layout, Raw, Row, Stored, excerpt, tidy
from specengine.spec.tables.table_diagnostics import Problems
from specengine.spec.tables.time_checks import moment_doubts
from specengine.spec.tables.word_cells import (
    appearance,
    look_alike,
    read_code,
    read_flag,
    read_labels,
    with_leading_zeros,
)

_DASHES = frozenset(MINUSES)
_SPREADSHEET_ERROR = re.compile(r"#(?:##+|N/A|Н/Д|[A-ZА-ЯІ/0]{3,12}[!?])")
_NAME_START = re.compile(r"[^\W\d]")
_MULTIPLE = re.compile(r"(?:тыс|тис|млн|млрд|thousand|million|[kKMB]\b)")


class ColumnReader:
    """Each distinct text is read once: a long log repeats itself."""

    def __init__(self, heading: Heading, layout: Layout, numbers: NumberReader, problems: Problems) -> None:
        self._heading, self._column, self._layout = heading, heading.column, layout
        self._numbers, self._problems = numbers, problems
        self._dates = DateReader(heading.month_first, is_declared=True)
        self._labels: dict[str, tuple[str, Place]] = {}
        self.doubtful: dict[str, tuple[str, Place]] = {}
        """For each decimal mark, the first number in which it might group thousands."""

    def cells(self, rows: Sequence[Row]) -> list[Cell | None]:
        """A cell for each row; None where it is empty or wrong."""
        position, cell_place = self._heading.position, self._layout.cell_place
        raws = self._raws(rows)
        is_moment = self._column.kind == "moment" and not self._column.is_list
        if is_moment and self._heading.month_first is None:
            self._settle_date_order(raws)
        cells: list[Cell | None] = []
        readings: dict[Raw, Reading | None] = {}
        for row, raw in zip(rows, raws, strict=True):
            place = cell_place(row, position)
            if is_moment and (moment := self._dates.known(raw if isinstance(raw, str) else raw.text)):
                cells.append(tuple.__new__(Cell, (moment, place, None, 0)))
                continue
            try:
                reading = readings[raw] if raw in readings else readings.setdefault(raw, self._first_seen(raw, place))
            except SpecError as error:
                self._report(error.at(place).diagnostic)
                if error.diagnostic.code == "ambiguous-date" or self._problems.is_flooded(self._column.name):
                    return [None] * len(rows)
                cells.append(None)
                continue
            if reading is None and self._column.required:
                self._report(self._empty(place))
            cells.append(reading and _cell(reading, place))
        if is_moment:
            self._problems.extend(moment_doubts(self._heading, raws, cells), self._column.name)
        return cells

    def _raws(self, rows: Sequence[Row]) -> list[Raw]:
        heading = self._heading
        raws = [self._added(row) for row in rows] if heading.parts else _column(rows, heading.position)
        if heading.date_position is None:
            return raws
        joiner, dates = DatesAndTimes(), _column(rows, heading.date_position)
        return [self._joined(joiner, *cells) for cells in zip(rows, dates, raws, strict=True)]

    def _added(self, row: Row) -> Raw:
        positions, sizes = zip(*self._heading.parts, strict=True)
        raws = [_column([row], position)[0] for position in positions]
        if unsound := [raw for raw in raws if isinstance(raw, Stored) and raw.kind not in ("number", "time")]:
            return unsound[0]
        texts = list(map(self._layout.text, raws))
        try:
            return Stored("number", added_parts(texts, sizes, self._column.kind == "moment"))
        except SpecError as error:
            raise error.at(self._layout.cell_place(row, positions[0])) from None

    def _joined(self, joiner: DatesAndTimes, row: Row, date: Raw, time: Raw) -> Raw:
        for part in (date, time):
            if isinstance(part, Stored) and part.kind in ("error", "formula"):
                return part
        day, clock = joiner.day(self._layout.text(date)), joiner.clock(self._layout.text(time))
        joined = joiner.joined(day, clock)
        if day and joined == clock and self._are_different_days(day, clock):
            message = _(
                "The date `{date}` was not read, as the time `{text}` has another",
                date=excerpt(day),
                text=excerpt(clock),
            )
            place = self._layout.cell_place(row, self._heading.position)
            self._report(Diagnostic("warning", "ambiguous-date", message, place, _("Leave only the time in this cell")))
        elif not joined and (day or clock) and not self._column.required:
            message = _("Line {row} lacks its date or its time, so neither was read", row=str(row.line))
            place = self._layout.cell_place(row, self._heading.position)
            self._report(Diagnostic("warning", "empty-cell", message, place, _("Fill both cells, or neither")))
        return joined

    def _are_different_days(self, day: str, moment: str) -> bool:
        if not moment.startswith(day):
            reader = DateReader(bool(self._heading.month_first), is_declared=True)
            with suppress(SpecError):
                first, second = reader.read(day), reader.read(moment)
                return bool(first and second and first.date() != second.date())
        return False

    def _report(self, diagnostic: Diagnostic) -> None:
        self._problems.extend([diagnostic], self._column.name)

    def _first_seen(self, raw: Raw, place: Place) -> Reading | None:
        text = self._layout.text(raw)
        self._check(raw, text)
        column = self._column
        if isinstance(raw, str) and column.kind in ("number", "moment"):
            text = without_day_zero(text)
        elif isinstance(raw, Stored) and column.kind == "text":
            shown = tidy(raw.shown)
            if column.digits is None or (raw.scale == 0 and shown.lstrip("0") == text):  # A code takes only zeros.
                text = shown or text
        if not text or (text in _DASHES and (column.is_list or column.kind in ("number", "moment"))):
            return None
        if column.kind == "number":
            reading = self._number(raw, self._amount(raw, text, place) if isinstance(raw, Stored) else text)
        elif column.kind == "moment" and isinstance(raw, Stored) and raw.kind == "number" and not column.is_list:
            reading = self._moment(self._amount(raw, text, place), is_stored=True)
        elif column.is_list:
            written = tidy(raw) if isinstance(raw, str) and self._layout.is_inline else text
            items = re.split("; ?|, ", text) if column.kind == "moment" else read_labels(written)
            reading = Reading(tuple(self._item(item, place, isinstance(raw, Stored)) for item in items))
        else:
            reading = self._item(text, place, isinstance(raw, Stored))
        if reading.doubtful_mark:
            self.doubtful.setdefault(reading.doubtful_mark, (text, place))
        return reading

    def _amount(self, raw: Stored, text: str, place: Place) -> str:
        """The unit that a format writes belongs to the number as the format scales it."""
        vocabulary, suffix = self._numbers.vocabulary, tidy(raw.suffix)
        has_unit = suffix and vocabulary.is_unit(suffix, self._column) and vocabulary.unit(suffix) is not None
        if raw.scale and _MULTIPLE.match(suffix) and (len(suffix) == 1 or not has_unit):
            return text
        if has_unit and raw.scale is not None:
            return f"{Decimal(text).scaleb(-raw.scale):f} {suffix}" if raw.scale else f"{text} {suffix}"
        if raw.scale != 0 or (len(suffix) > 1 and _MULTIPLE.match(suffix)):
            message = _(
                "The cell shows `{shown}`, but holds {text}, which was read", shown=excerpt(raw.shown), text=text
            )
            hint = _("Give the cell the General format, and check its number and its unit")
            self._report(Diagnostic("warning", "doubtful-format", message, place, hint))
        return text

    def _number(self, raw: Raw, text: str) -> Reading:
        if self._column.is_list:
            return self._numbers.several(text, self._heading, isinstance(raw, Stored))
        if self._layout.is_inline and isinstance(raw, str):
            if raw.lstrip().startswith("="):
                return Reading(raw.strip())  # As written, so that places inside the expression stay right.
            if _NAME_START.match(text):
                hint = _("To refer to another value, put `=` before it: `={text}`", text=excerpt(text))
                raise not_a_number(text, self._heading, hint)
        return self._numbers.one(text, self._heading, isinstance(raw, Stored))

    def _item(self, text: str, place: Place, is_stored: bool) -> Reading:
        if self._column.kind == "flag":
            return Reading(read_flag(text, self._heading))
        if self._column.kind == "moment":
            return self._moment(text, is_stored)
        if self._column.digits is None:
            self._check_look_alike(text, place)
            return Reading(text)
        code = read_code(text, self._column.digits)
        restored = with_leading_zeros(code, self._column.digits)
        if restored != code:
            message = _("`{text}` was read as `{code}`: spreadsheets drop leading zeros", text=text, code=restored)
            hint = _("Format the column as text, and enter the {digits} digits again", digits=self._column.digits)
            self._report(Diagnostic("warning", "leading-zeros", message, place, hint))
        return Reading(restored)

    def _check_look_alike(self, label: str, place: Place) -> None:
        other, other_place = self._labels.setdefault(appearance(label), (label, place))
        if other != label:
            related = (Related(other_place, _("The first is here")),)
            self._report(look_alike(label, other, place)._replace(related=related))

    def _check(self, raw: Raw, text: str) -> None:
        """Refuse what a spreadsheet has put in a value's stead."""
        kind = raw.kind if isinstance(raw, Stored) else None
        if len(text) > limits.CELL_CHARACTERS:
            message = _("The cell is longer than the limit of {limit} characters", limit=limits.CELL_CHARACTERS)
            raise SpecError("limit", message, hint=_("Shorten it, or look for a quote that does not close"))
        if kind == "formula":
            raise bad_cell(
                _("The workbook stores no value for this formula"),
                _("Open it in Excel or LibreOffice, recalculate it and save it"),
            )
        if kind == "error" or (text[:1] == "#" and _SPREADSHEET_ERROR.fullmatch(text)):
            raise bad_cell(_("The cell holds the spreadsheet error `{text}`", text=text), _("Mend its formula"))
        if kind == "date" and self._column.kind != "moment":
            raise bad_cell(
                _("The column `{name}` holds a date, `{text}`", name=self._heading.text, text=text.split()[0]),
                _("Spreadsheets turn entries such as 1.5 and 1-2 into dates. Change the cell's format and retype it"),
            )
        if isinstance(raw, Stored) and raw.is_grouped and self._column.is_list:
            raise bad_cell(
                _("A spreadsheet seems to have joined this list into one number, `{text}`", text=text),
                _("Format the column as text, or separate the items with `;`"),
            )
        if kind == "merged" and self._column.kind == "number":
            raise bad_cell(
                _("This number is merged over several rows, so it may be for each of them or for all together"),
                _("Unmerge the cells, and give each row its number"),
            )

    def _moment(self, text: str, is_stored: bool) -> Reading:
        if moment := self._dates.read(text):
            return Reading(moment)
        if (hours := clock_hours(text)) is not None:
            return Reading(hours, unit("h"))
        try:
            if not re.fullmatch(r"0[0-9][.,][0-9]{2}", text):  # 01.30 is a time or a date, not 1.3 hours.
                return self._numbers.one(text, self._heading, is_stored)
        except SpecError as error:
            if error.diagnostic.code == "limit":
                raise
        raise bad_cell(
            _("`{text}` in the column `{name}` is not a date or a time", text=excerpt(text), name=self._heading.text),
            _("Write `31.05.2025 14:30`, or the hours from the start: `36.5` or `36:30`"),
        )

    def _settle_date_order(self, raws: Sequence[Raw]) -> None:
        month_first = shown_order(raw for raw in raws if isinstance(raw, str) and ("/" in raw or "-" in raw))
        self._dates = DateReader(month_first, is_declared=False)
        if month_first:
            message = _("The dates in the column `{name}` have the month first", name=self._heading.text)
            self._report(Diagnostic("note", "month-first", message, self._heading.place))

    def _empty(self, place: Place) -> Diagnostic:
        message = _("Line {row} has nothing in the column `{name}`", row=str(place.line), name=self._heading.text)
        if self._heading.date_position is not None:
            message = _("Line {row} lacks its date or its time", row=str(place.line))
        return Diagnostic("error", "empty-cell", message, place, _("Fill the cell, or remove the row"))


def _column(rows: Sequence[Row], position: int) -> list[Raw]:
    return [cells[position] if position < len(cells) else "" for _line, cells, _start in rows]


def _cell(reading: Reading, place: Place) -> Cell:
    content = reading.content
    items = tuple(_cell(item, place) for item in content) if type(content) is tuple else content
    return tuple.__new__(Cell, (items, place, reading.unit, reading.decimals))
