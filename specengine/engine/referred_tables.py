"""Gives a block the rows of other tables, each cell a reference to its twin there."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from specengine.base.diagnostics import Diagnostic, Place, SpecError
from specengine.base.messages import _
from specengine.engine.column_shortcut import work_down
from specengine.engine.input_checks import as_option, fit
from specengine.engine.labels import cell_as_a_label
from specengine.engine.references import block_not_taken
from specengine.engine.scope import Scope, scope_of
from specengine.engine.table_rows import RowCells, row_kind, table_of_rows
from specengine.engine.traits import is_a_clock
from specengine.maths.origins import Literal, Written
from specengine.maths.quantities import CrossTable
from specengine.maths.units import ONE
from specengine.maths.values import Value
from specengine.plugin.blocks import Table
from specengine.plugin.kinds import Kind, Member
from specengine.spec.member_columns import row_columns
from specengine.spec.tables.header_reader import is_of_dates
from specengine.spec.tables.heading_matching import Vocabulary


def referred_rows(
    scope: Scope, member: Member, source: Table[Any], place: Place, added: Mapping[str, Value] = {}, first: int = 1
) -> RowCells:
    """The rows of another block's table, each cell a reference to its twin. Each also gets the cells `added`."""
    kind, path = row_kind(member), scope.path_of(member.name)
    fields = [column for column in kind.visible.values() if column.is_field]
    language = scope.evaluation.spec.files.language_at(source.place or place)
    twins, rows = _twins(kind, source, scope, place, language), RowCells()
    for name in twins.values():
        work_down(source, name)
    for number, row in enumerate(map(scope_of, source), start=first):
        cells = {
            name: Value(it.magnitude, it.unit, it.origin, it.about, f"{path}[{number}].{name}", it.written)
            for name, it in added.items()
        }
        for column in fields:
            if column.name in twins and row.handle(row.kind.cls).has(twins[column.name]):
                twin = as_option(cell_as_a_label(row.get(twins[column.name]), column), column.about, language)
                twin = fit(twin, column.about, column.name, place)
                cells[column.name] = twin.named(column.about, f"{path}[{number}].{column.name}")
            elif not column.is_optional and column.name not in added:
                message = _("`{path}` has no `{name}`", path=row.path, name=column.name)
                hint = _("Refer to a table that has this column")
                if isinstance(member.about, CrossTable) and column.name == member.about.headings:
                    hint = _(
                        "A table with a column for each `{name}` can have no computed columns or changed cells",
                        name=column.name,
                    )
                raise SpecError("missing-column", message, place, hint)
        rows.append((row.place, cells))
    return rows


def kinds_stacked(scope: Scope, member: Member) -> list[str]:
    """The kinds that have a table of this one's name, and a column in it: `train`, for a table of `wagons`."""
    kinds = (scope.evaluation.vocabulary.kinds.get(name) for name in row_kind(member).visible)
    return [it.name for it in kinds if it and member.name in it.visible and it.visible[member.name].shape == "table"]


def stacked_table(scope: Scope, member: Member, blocks: Sequence[tuple[Scope, Place]], written: Written) -> Table[Any]:
    """These blocks' tables, one under another. The column that is named after their kind has each block's name."""
    kinds, rows, seen = kinds_stacked(scope, member), RowCells(), set[str]()
    for block, place in blocks:
        if (kind := block.kind.name) not in kinds:
            raise block_not_taken(block, member, kinds, place)
        if block.name in seen:
            raise SpecError("duplicate", _("`{name}` is stated twice", name=block.name), place, _("Keep one of them"))
        seen.add(block.name)
        name = Value(block.name, ONE, Literal(), row_kind(member).visible[kind].about, None, Written(place, block.name))
        rows += referred_rows(scope, member, block.get(member.name), place, {kind: name}, len(rows) + 1)
    return table_of_rows(scope, member, rows, written)


def _twins(kind: Kind, source: Table[Any], scope: Scope, place: Place, language: str) -> dict[str, str]:
    """Which column of the source gives each field. A heading in the spec's own words may be one of its aliases."""
    headings = Vocabulary(
        [it for it in row_columns(kind, language) if kind.visible[it.name].is_field], scope.evaluation.vocabulary.units
    )
    own = [name for name, column in source.declared.items() if column.about.name and name not in kind.visible]
    matches = {found[0].name: name for name in own if (found := headings.find(name)) and not found[1]}
    twins = matches | {it.name: it.name for it in headings.columns if it.name in source.declared}
    absent = [it for it in headings.columns if it.name not in twins]
    clocks = [it for it in headings.columns if it.kind == "moment" and it.name in twins]
    for name in (name for name in own if name not in twins.values()):
        message = _("The column `{name}` is unknown, and was not read", name=name)
        if is_of_dates(name) and len(clocks) == 1 and _holds_clocks(source, twins[clocks[0].name]):
            hint = _("A table with computed columns or overridden cells needs its dates and times in one column")
            raise SpecError("unknown-column", message, place, hint)
        if (found := headings.find(name)) and found[0] in absent:
            hint = _("A unit goes in its column's heading, as in `length, m`, or after each number")
            raise SpecError("unknown-column", message, place, hint)
        if meant := headings.resembled(name, absent):
            hint = _("Did you mean `{name}`?", name=meant)
            scope.report(Diagnostic("warning", "unknown-column", message, place, hint))
    return twins


def _holds_clocks(table: Table[Any], name: str) -> bool:
    return any(name in row.row_cells and is_a_clock(row.row_cells[name]) for row in map(scope_of, table))
