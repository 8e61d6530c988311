"""Makes the table that a `let` holds. Its columns are those of its own headings, and those that are computed."""

from __future__ import annotations

from typing import Any

from specengine.engine import block_tables
from specengine.engine.expression_reader import Reader, TableSource
from specengine.engine.scope import Scope
from specengine.engine.traits import SpecQuantity, Traits, has_other_sizes
from specengine.maths.origins import Written
from specengine.maths.quantities import About, Flag, Label, Moment, Quantity
from specengine.maths.units import ONE, Unit
from specengine.plugin.blocks import Row, Table
from specengine.plugin.kinds import Kind, Member
from specengine.plugin.sources import Default
from specengine.spec.clauses import Author, Head, named
from specengine.spec.tables.cells import Cell, Column, Contents

_NO_PLUGIN = ""
"""Stands for the plugin of such a table and of its columns."""


def own_table(scope: Scope, name: str, head: Head, source: TableSource, written: Written) -> Table[Any]:
    if isinstance(source, Table):
        columns = {it.name: _column(it.name, it.about)._replace(words=it.words) for it in source.declared.values()}
        return block_tables.stated_table(scope, _member(scope, name, head, columns), source, written)
    source = scope.evaluation.spec.files.addressed_to(name, source)
    found, contents = block_tables.contents_of(scope, name, source, None)
    columns = {it.name: _column(it.name, _about(scope, it, contents)) for it in found}
    return block_tables.checked_table(scope, _member(scope, name, head, columns), contents, written, in_file=False)


def _column(name: str, about: About) -> Member:
    return Member(name, "value", about, _NO_PLUGIN, is_field=True, default=Default(None))


def _member(scope: Scope, name: str, head: Head, columns: dict[str, Member]) -> Member:
    evaluation = scope.evaluation
    author, row = Author(evaluation.spec.files, evaluation.vocabulary.units), Kind(name, name, _NO_PLUGIN, Row, columns)
    row = author.with_columns(row, scope.model.columns.get(name, ()) if scope.model else ())
    scope.report_all(author.diagnostics)
    return Member(name, "table", About("").worded_as(head.about), _NO_PLUGIN, is_field=True, row=row)


def _about(scope: Scope, column: Column, contents: Contents) -> About:
    """Only a heading pins a unit. Without one, a column is in the unit of its first cell that has any."""
    about: About
    if column.kind != "number":
        about = {"text": Label, "flag": Flag, "moment": Moment}[column.kind]("")
    elif column.unit is not None:
        about = Quantity("", column.unit, "")
    else:
        cells = (line.cells.get(column.name) for line in contents.lines)
        unit = next((unit for cell in cells if cell and (unit := _unit_of(scope, cell))), ONE)
        traits = Traits(is_bare=unit == ONE, is_pinned=not has_other_sizes(unit), raw_unit=unit)
        about = SpecQuantity("", unit, traits._replace(in_percent=unit.is_percent, is_share=unit.is_percent))
    about.aliases, about.symbols = column.aliases, {}
    return named(about, column.name)


def _unit_of(scope: Scope, cell: Cell) -> Unit | None:
    if not isinstance(cell.content, str):
        return cell.unit
    expression: Any = block_tables.assignment_in(scope, cell).value
    unit = Reader(scope).value(expression).unit
    return None if unit == ONE else unit
