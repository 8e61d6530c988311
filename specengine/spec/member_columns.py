"""Turns the fields of a block kind into the columns that a table for it may have."""

from __future__ import annotations

from specengine.base.diagnostics import SpecError
from specengine.maths.quantities import About, Flag, ListOf, Moment, Quantity
from specengine.plugin.kinds import Kind, Member
from specengine.spec.syntax import nodes
from specengine.spec.syntax.parser import parse_path
from specengine.spec.tables.cells import Cell, CellKind, Column, Renaming
from specengine.spec.tables.table_sources import TABLE_SUFFIXES


def row_columns(kind: Kind) -> list[Column]:
    """The columns of a table of rows. A row's result is an optional column: given, it is stated."""
    return [_column(member, not member.is_optional) for member in kind.visible.values() if member.shape == "value"]


def block_columns(kind: Kind) -> list[Column]:
    """The columns of a table that makes one block a row. A table or a link is named in its cell."""
    return [_column(member, required=False) for member in kind.visible.values()]


def cell_statement(member: Member, cell: Cell) -> nodes.Expression | Cell:
    """What a cell states for a block's field."""
    if member.shape == "value":
        return cell
    if isinstance(cell.content, tuple):
        return nodes.Listing(cell.place, tuple(_reference(item) for item in cell.content))
    if member.shape == "table" and str(cell.content).lower().endswith(TABLE_SUFFIXES):
        return nodes.TableFile(cell.place, str(cell.content))
    return _reference(cell)


def _reference(cell: Cell) -> nodes.Path:
    text = str(cell.content)
    try:
        keys = parse_path(text).keys
    except SpecError:
        keys = (text,)  # A name that would need quotes in a spec needs none in a cell.
    steps = (nodes.Word(cell.place, key) if isinstance(key, str) else nodes.RowNumber(cell.place, key) for key in keys)
    return nodes.Path(cell.place, tuple(steps))


def _column(member: Member, required: bool) -> Column:
    about = member.about
    item = about.item if isinstance(about, ListOf) else about
    kind = _cell_kind(item)
    return Column(
        member.name,
        kind,
        about.aliases,
        item.unit if kind in ("number", "moment") else None,
        is_list=isinstance(about, ListOf) or member.shape == "links",
        required=required,
        digits=getattr(item, "digits", None),
        is_log=not about.name,
    )


def _cell_kind(about: About) -> CellKind:
    if isinstance(about, Quantity):
        return "number"
    return "flag" if isinstance(about, Flag) else "moment" if isinstance(about, Moment) else "text"


def renamings(table: nodes.InlineTable | nodes.TableFile) -> list[Renaming]:
    return [Renaming(column.text, heading.text, column.place) for column, heading in table.headings]
