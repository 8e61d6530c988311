"""Prints a sweep as rows: in the declared units for programs, and in the units written for readers."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain, islice
from typing import Any, NamedTuple

from specengine.base.messages import Text, _
from specengine.engine.results_json import plain_data
from specengine.engine.wording import NOTHING
from specengine.maths.locale import Locale, is_percentage
from specengine.maths.numbers import show, show_in_full
from specengine.maths.quantities import About
from specengine.maths.unit_names import unit as declared_unit
from specengine.maths.units import ONE, Unit, conversion
from specengine.maths.values import Value
from specengine.output.csv_text import csv_rows
from specengine.output.terminal import Screen
from specengine.whatif.sweep.levels import Axis
from specengine.whatif.sweep.points import Point, Sweep

_PERCENT = declared_unit("%")
_NARROWEST = 10


class Column(NamedTuple):
    path: str
    about: About | None
    unit: Unit
    is_varied: bool = False

    def number(self, value: Value | None) -> Fraction | None:
        """A value in this column's unit; None if it is no such number."""
        if value is None or not isinstance(value.magnitude, Fraction):
            return None
        if value.unit is self.unit:
            return value.magnitude
        factor = conversion(value.unit, self.unit)
        return None if factor is None else value.magnitude * factor

    def data(self, value: Value | None) -> Any:
        if value is None:
            return None
        if (number := self.number(value)) is not None:
            return plain_data(number)
        # A number in another currency, say, must not pass for one in the header's unit.
        return plain_data(value.magnitude) if value.unit == self.unit or not value.unit.factors else str(value)

    def heading(self, locale: Locale) -> str:
        path = locale.path(self.path)
        return f"{path}, {locale.unit(self.unit)}" if self.unit.factors else path

    @property
    def title(self) -> Text:
        """For a chart's axis."""
        label = self.path if self.about is None or isinstance(self.about.label, str) else self.about.label
        return _("{label}, {unit}", label=label, unit=self.unit) if self.unit.factors else label


def table(sweep: Sweep, for_readers: bool) -> tuple[list[Column], Iterator[Point]]:
    """Readers get inputs in the unit that they wrote, and shares as percentages."""
    examples, points = sweep.with_examples()
    varied = [Column(axis.input.path, axis.input.about, _unit_of(axis, for_readers), True) for axis in sweep.axes]
    shown = [
        Column(path, None, ONE)
        if example is None
        else Column(path, example.about, _PERCENT if for_readers and is_percentage(example) else example.unit)
        for path, example in zip(sweep.shown, examples, strict=True)
    ]
    return [*varied, *shown], points


def cells(columns: Sequence[Column], point: Point) -> Iterator[tuple[Column, Value | None]]:
    return zip(columns, (*point.varied, *point.shown), strict=True)


def data_cells(columns: Sequence[Column], point: Point, locale: Locale) -> list[Any]:
    """Plain numbers and text. A result that cannot be computed has its reason in its cell."""
    row = [column.data(value) for column, value in cells(columns, point)]
    for position, reason in enumerate(point.reasons, start=len(point.varied)):
        if reason is not None:
            row[position] = locale.text(_("not computed: {why}", why=reason))
    return row


def data_rows(sweep: Sweep, locale: Locale) -> Iterator[list[Any]]:
    columns, points = table(sweep, for_readers=False)
    yield [f"{it.path} ({it.unit})" if it.unit.factors else it.path for it in columns]
    yield from (data_cells(columns, point, locale) for point in points)


def csv_lines(sweep: Sweep, locale: Locale, for_excel: bool = False) -> Iterator[str]:
    return csv_rows(data_rows(sweep, locale), for_excel)


def json_lines(sweep: Sweep, locale: Locale) -> Iterator[str]:
    """One array, a row to a line."""
    encode = json.JSONEncoder(ensure_ascii=False).encode
    for number, row in enumerate(data_rows(sweep, locale)):
        yield (",\n " if number else "[") + encode(row)
    yield "]\n"


def text_lines(sweep: Sweep, locale: Locale, screen: Screen) -> Iterator[str]:
    """The widths come from the header and the first row, so that no row waits for a later one."""
    columns, points = table(sweep, for_readers=True)
    rows = (([_cell(*pair, locale) for pair in cells(columns, point)], point.reason) for point in points)
    first = list(islice(rows, 1))
    header = [column.heading(locale) for column in columns]
    widths = [max(len(heading), len(cell), _NARROWEST) for heading, cell in zip(header, first[0][0], strict=True)]
    yield screen.paint(_aligned(header, widths), "strong") + "\n"
    for row, reason in chain(first, rows):
        yield (
            _aligned(row, widths) + ("" if reason is None else f"  {screen.paint(locale.text(reason), 'doubt')}") + "\n"
        )


def _unit_of(axis: Axis, for_readers: bool) -> Unit:
    written = axis.written_in
    if for_readers and written is not None and axis.input.factor(written) != 1:
        return written if written.is_plain or written.dimensions == axis.input.unit.dimensions else axis.input.unit
    return axis.input.unit


def _cell(column: Column, value: Value | None, locale: Locale) -> str:
    if value is None:
        return NOTHING
    if (number := column.number(value)) is not None:
        return locale.number(show_in_full(number) if column.is_varied else show(number))
    return locale.magnitude(value) if value.unit == column.unit else locale.amount(value)


def _aligned(row: Iterable[str], widths: Sequence[int]) -> str:
    return "  ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True))
