"""Warns of what a spec states and nothing reads, since its author would take it to count."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from specengine.base.diagnostics import Diagnostic, Place
from specengine.base.messages import _
from specengine.engine.scope import FailedError, Scope, scope_of
from specengine.maths.quantities import Label
from specengine.maths.values import NotComputedError
from specengine.plugin.blocks import Table
from specengine.plugin.document_block import DocumentBlock
from specengine.plugin.kinds import Member


def report_unread(station: Scope) -> None:
    """Call it when everything has been worked out. After an error, or without searches, much is unread anyway."""
    evaluation = station.evaluation
    if any(found.severity == "error" for found in (*evaluation.spec.diagnostics, *evaluation.diagnostics)):
        return
    for scope in station.blocks() if evaluation.searches else ():
        if scope.kind.is_plain_data or scope in evaluation.read_elsewhere:  # A block of mere data is like its `let`s.
            continue
        if scope.kind.cls is DocumentBlock:  # Reports read it.
            continue
        if any(_unread(scope)):
            for chart in scope.kind.of_shape("chart"):
                with suppress(FailedError, NotComputedError):
                    scope.get(chart.name)
        for name, place in _unread(scope):
            message = _("`{path}` is stated, but no result or rule uses it", path=name)
            hint = _(
                "With the other inputs as they are it changes nothing: remove it, or see `specengine describe {kind}`",
                kind=scope.kind.name,
            )
            scope.report(Diagnostic("warning", "unused-input", message, place, hint))


def _unread(scope: Scope) -> Iterator[tuple[str, Place]]:
    for name, assignment in scope.assignments.items():
        member, table = scope.kind.visible.get(name), scope.outcomes.get(name)
        if member and _is_only_an_input(member) and name not in scope.read:
            yield scope.path_of(name), assignment.place
        elif type(table) is Table and table and member:
            read = scope_of(table[0]).read
            for column in (it for it in table.columns if it not in read and _is_only_an_input(table.declared[it])):
                cells = (scope_of(row).row_cells.get(column) for row in table)
                place = next((cell.place for cell in cells if cell is not None and cell.place), None)
                yield from [(f"{table.path}.{column}", place)] if place else ()


def _is_only_an_input(member: Member) -> bool:
    """A label may be a mere remark, and a table's rows may have results and rules of their own."""
    return member.is_field and not isinstance(member.about, Label) and (not member.row or member.row.is_plain_data)
