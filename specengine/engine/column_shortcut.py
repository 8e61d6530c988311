"""Works a long table's computed column out quickly, by putting each row's cells into the formula of an earlier row."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from specengine.base.diagnostics import SpecError
from specengine.engine.scope import FailedError, Failure, Scope, scope_of
from specengine.engine.table_errors import MOST_ERRORS, more_errors
from specengine.engine.traits import HALF_A_DAY, is_a_clock
from specengine.maths.formula import Applied, Formula, magnitudes
from specengine.maths.quantities import Quantity
from specengine.maths.values import NotComputedError, Value
from specengine.plugin.blocks import Table

_DEEPEST = 10
"""Columns that wait for other columns. Further down they go the usual way, which needs no stack."""


class OwnCell(NamedTuple):
    """A parameter that takes a cell of the row itself, or of the row above."""

    slot: int
    column: str
    is_above: bool = False


class ColumnFormula(Formula):
    """A spec's expression. `own_cells` is None unless it does for every row of a table."""

    own_cells: tuple[OwnCell, ...] | None = None


def work_down(table: Table[Any], name: str) -> None:
    """Give each row the outcome that the usual way would.

    A row that is at all unusual goes the usual way, which reports what is wrong with it.
    """
    methods = table.declared[name].methods
    if not table or not methods or not (isinstance(methods[0].how, Formula) or table.declared[name].clause):
        return
    rows = list(map(scope_of, table))
    columns, failures = _Columns(rows), list[Failure]()
    for at, row in enumerate(rows):
        if name in row.row_cells:
            continue
        if len(failures) > MOST_ERRORS and table.declared[name].clause and not row.evaluation.is_tracking:
            row.outcomes.setdefault(name, failures[0])
        elif type(outcome := columns.cell(at, name)) is Failure:
            failures.append(outcome)
            if len(failures) == MOST_ERRORS + 1 and table.declared[name].clause:
                row.report(more_errors(row.place))


class _Columns:
    def __init__(self, rows: Sequence[Scope]) -> None:
        self.rows = rows
        self._models: dict[str, _Model] = {}

    def cell(self, at: int, name: str, depth: int = 0) -> Any:
        row, model = self.rows[at], self._models.get(name)
        outcome = row.outcomes.get(name)
        if outcome is None and model is not None and depth < _DEEPEST:
            outcome = model.put_in(self, at, depth)
        if outcome is None:
            try:
                with suppress(NotComputedError):
                    outcome = row.evaluation.outcome(row, name)
            except FailedError as failed:
                return Failure(failed.cause)
        elif model is not None:
            return outcome
        if type(outcome) is Value and (cells := _own_cells(row, name, outcome, is_first=at == 0)) is not None:
            self._models[name] = _Model(row, name, outcome, cells)
        return outcome


def _own_cells(row: Scope, name: str, outcome: Value, is_first: bool) -> Sequence[OwnCell] | None:
    """None if the way that this cell was worked out cannot serve for others."""
    origin, methods = outcome.origin, row.kind.members[name].methods
    if type(origin) is not Applied or row.kind.validations or origin.formula.definition.gap or not methods:
        return None
    formula, method = origin.formula, methods[0]
    if isinstance(formula, ColumnFormula) and row.kind.members[name].clause:
        cells = formula.own_cells
        return None if cells is None or (is_first and any(cell.is_above for cell in cells)) else cells
    if formula is not method.how:
        return None
    names = (method.arguments.get(parameter.name, parameter.name) for parameter in formula.parameters)
    own = [OwnCell(slot, it) for slot, it in enumerate(names) if it.partition(".")[0] in row.kind.members]
    are_as_given = (origin.arguments[slot] is row.row_cells.get(it, row.outcomes.get(it)) for slot, it, _above in own)
    return own if all(are_as_given) else None


class _Model:
    """A cell that was worked out the usual way."""

    def __init__(self, row: Scope, name: str, value: Value, cells: Sequence[OwnCell]) -> None:
        assert isinstance(value.origin, Applied)
        self._row, self._name, self._value, self._formula = row, name, value, value.origin.formula
        self._given, self._numbers = list[Any](value.origin.arguments), magnitudes(value.origin.arguments)
        self._cells = [(*cell, self._given[cell.slot].unit, type(self._numbers[cell.slot])) for cell in cells]
        shared = [it for slot, it in enumerate(self._given) if all(slot != cell.slot for cell in cells)]
        self._is_exact = all(it.exact for it in Applied(self._formula, tuple(shared)).inputs)
        self._suffix, self._is_tracking = row.path_of(name).removeprefix(row.path), row.evaluation.is_tracking
        self._clocks = [slot for slot, it in enumerate(self._given) if type(it) is Value and is_a_clock(it)]
        self._bounded = value.about if isinstance(value.about, Quantity) and value.about.bounds else None

    def put_in(self, columns: _Columns, at: int, depth: int) -> Value | None:
        given, numbers, exact, rows = self._given.copy(), self._numbers.copy(), self._is_exact, columns.rows
        for slot, name, is_above, unit, kind in self._cells:
            if at < is_above:
                return None
            cell = rows[at - is_above].row_cells.get(name)
            if cell is None:
                cell = columns.cell(at - is_above, name, depth + 1)
            if type(cell) is not Value:
                return None
            magnitude, own_unit, _origin, _about, _path, _written, is_exact = cell._state
            if type(magnitude) is not kind or not (own_unit is unit or own_unit == unit):
                return None
            given[slot], numbers[slot], exact = cell, magnitude, exact and is_exact
        if len(self._clocks) > 1 and max(times := [numbers[it] for it in self._clocks]) - min(times) > HALF_A_DAY:
            return None
        try:
            number, exact = self._formula.evaluator(numbers, exact)
        except (ArithmeticError, SpecError):
            return None
        if self._bounded and not self._bounded.is_within_bounds(number):
            return None
        row, model = rows[at], self._value
        _number, unit, _origin, about, _path, written, _exact = model._state
        origin = Applied(self._formula, tuple(given))
        value = Value(number, unit, origin, about, row.path + self._suffix, written, exact, model.grounds)
        row.outcomes[self._name] = value
        if self._is_tracking:
            reads = [(rows[at - is_above], name) for _slot, name, is_above, _unit, _kind in self._cells]
            row.evaluation.note_shortcut((row, self._name), [(self._row, self._name), *reads])
        return value
