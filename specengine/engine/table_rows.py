"""Makes a table of its rows' cells: applies the overrides of single cells, and gives each row its scope."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from specengine.base.diagnostics import Place, SpecError, stated_twice, suggestion
from specengine.base.messages import _
from specengine.engine.expression_reader import Reader
from specengine.engine.references import no_such_row
from specengine.engine.scope import Scope
from specengine.engine.table_errors import TableErrors
from specengine.maths.origins import Written
from specengine.maths.values import Value
from specengine.plugin.blocks import Table
from specengine.plugin.kinds import Kind, Member
from specengine.plugin.member_words import member_name
from specengine.spec.clauses import Clause

RowCells = list[tuple[Place, dict[str, Value]]]


def finished(
    scope: Scope, member: Member, rows: RowCells, written: Written | None, columns: Sequence[str] = ()
) -> Table[Any]:
    kind, path = row_kind(member), scope.path_of(member.name)
    overridden = _override_cells(scope, member, rows)
    errors, first_named, handles, read = TableErrors(scope), dict[str, Place](), [], set[str]()
    for number, (place, cells) in enumerate(rows, start=1):
        name = str(number)
        if kind.key and kind.key in cells:
            label = cells[kind.key]
            name, at = label.text, label.root.place or place
            if name in first_named:
                errors.add(stated_twice(name, at, first_named[name], _("Give each its own name")).diagnostic)
            first_named.setdefault(name, at)
        row = Scope(scope.evaluation, kind, name, f"{path}[{number}]", place, scope, read)
        row.row_cells, row.owner = cells, member.name
        handles.append(kind.cls(row))
    errors.stop_if_any()
    given = dict.fromkeys([*(columns or (name for _place, cells in rows for name in cells)), *overridden])
    return Table(handles, list(given), kind.visible, member.about, path, written)


def _override_cells(scope: Scope, member: Member, rows: RowCells) -> list[str]:
    kind, path, names = row_kind(member), scope.path_of(member.name), []
    for (number, name), assignment in scope.evaluation.cell_overrides.get((scope, member.name), {}).items():
        assert isinstance(number, int) and isinstance(name, str)
        name = member_name(kind.visible, name, scope.evaluation.spec.files.language_at(assignment.place))
        _require_settable(kind, path, name, assignment.place)
        if not 1 <= number <= len(rows):
            raise no_such_row(path, number, len(rows), assignment.place)
        reader = Reader(scope, None, assignment.written_in)
        rows[number - 1][1][name] = reader.stated(kind.visible[name], assignment, f"{path}[{number}].{name}")
        names.append(name)
    return names


def _require_settable(kind: Kind, path: str, name: str, place: Place) -> None:
    if name not in kind.visible:
        message = _("`{path}` has no `{name}`", path=path, name=name)
        raise SpecError("unknown-field", message, place, suggestion(name, kind.visible))
    clause = kind.visible[name].clause
    if isinstance(clause, Clause) and clause.head.unit is None and not clause.is_in_a_method:
        message = _("`{path}` cannot be set", path=f"{path}.{name}")
        raise SpecError("wrong-type", message, place, _("A computed column can be stated only if it has an `in`"))


def row_kind(member: Member) -> Kind:
    assert member.row is not None
    return member.row
