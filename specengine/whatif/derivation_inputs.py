"""Tells which values of a derivation are its inputs, what they are called, and which searches it rests on."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from specengine.engine.evaluation import Evaluation
from specengine.engine.scope import scope_of
from specengine.maths.derivation import derivation
from specengine.maths.origins import Constant, Listed, Literal
from specengine.maths.procedures import Found, Procedure
from specengine.maths.values import Absent, Value
from specengine.plugin.blocks import Table


def is_input(value: Value) -> bool:
    """A number that the spec writes out, if only as `1200 m + 300 m`; a default; or a constant under a name."""
    if not isinstance(value.magnitude, Fraction):
        return False
    if isinstance(value.origin, Constant):
        return value.path is not None
    return value.written is not None and _is_written_out(value)


def values_worked_out(evaluation: Evaluation) -> Iterator[Value]:
    """The blocks' own values that have been needed so far."""
    for scope in evaluation.station.blocks():
        for name, outcome in list(scope.outcomes.items()):
            if isinstance(outcome, Value) and not isinstance(outcome, Absent) and outcome.path == scope.path_of(name):
                yield outcome


def names_of_items(evaluation: Evaluation) -> dict[int, str]:
    """The items of a list have no paths of their own. This gives them `list[n]`, by their identity."""
    names: dict[int, str] = {}
    for value in _lists(evaluation):
        if isinstance(value.origin, Listed):
            for number, item in enumerate(value.origin.items, start=1):
                while item.written is None and len(item.origin.inputs) == 1:
                    item = item.origin.inputs[0]
                names.setdefault(id(item), f"{value.path}[{number}]")
    return names


def _lists(evaluation: Evaluation) -> Iterator[Value]:
    yield from values_worked_out(evaluation)
    for scope in evaluation.station.blocks():
        for table in scope.outcomes.values():
            for row in table if isinstance(table, Table) else ():
                yield from scope_of(row).row_cells.values()


def _is_written_out(value: Value) -> bool:
    origin = value.origin
    if origin.role in ("expression", "conversion"):
        return all(part.path is None and part.written is None and _is_written_out(part) for part in origin.inputs)
    return isinstance(origin, Literal)


def searches_behind(*values: Value) -> list[Procedure]:
    origins = (value.origin for value in derivation(*values, open_tables=False))
    return [origin.procedure for origin in origins if isinstance(origin, Found) and origin.procedure.status]


def is_unproved(*values: Value) -> bool:
    """Whether these rest on a search whose answer is not proved best."""
    return any(search.status == "feasible" for search in searches_behind(*values))
