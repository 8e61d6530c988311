"""The types that the engine and the table reader exchange: the columns wanted, and the cells found."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import datetime
from fractions import Fraction
from typing import Literal, NamedTuple

from specengine.base.diagnostics import Diagnostic, Place
from specengine.maths.units import Unit

CellKind = Literal["number", "text", "flag", "moment"]
Content = Fraction | str | bool | datetime


class Column(NamedTuple):
    """A column that a table may have. `unit` is the documented unit of a number or moment column."""

    name: str
    kind: CellKind
    aliases: tuple[str, ...] = ()
    unit: Unit | None = None
    is_list: bool = False
    required: bool = True
    digits: int | None = None
    """A text column of codes with so many digits, such as wagon numbers, which spreadsheets tend to mangle."""
    is_log: bool = True
    """Whether moments are those of a log, where times that go back and dates without times are suspect."""


class Renaming(NamedTuple):
    """An entry of `with { }`: the table's own heading for a column. `place` is the entry's, in the spec."""

    column: str
    heading: str
    place: Place


class Cell(NamedTuple):
    """A filled cell. `unit` is the one written in the cell or its header, if any; nothing is converted yet.

    A moment is a datetime, or a number: the time from the start. A list cell holds one cell an item.
    A string in a number column is an inline table's expression, `=` included.
    """

    content: Content | tuple[Cell, ...]
    place: Place
    unit: Unit | None = None
    decimals: int = 0


class Line(NamedTuple):
    """One row of data: its filled cells by column name. A row's place spans it."""

    place: Place
    cells: Mapping[str, Cell]


class Contents(NamedTuple):
    """A table as read. If any diagnostic is an error, the lines are not to be used."""

    place: Place
    headers: Mapping[str, Place]
    """The columns present, by name, in the order written."""
    lines: Sequence[Line]
    diagnostics: Sequence[Diagnostic]
