"""Finds the inputs that stand at a point where a plugin changes to another formula, by trying them a little aside."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction

from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.engine.evaluation import Evaluation
from specengine.maths.derivation import derivation
from specengine.maths.formula import Applied
from specengine.maths.origins import Constant
from specengine.maths.values import Value
from specengine.whatif.derivation_inputs import is_input, values_worked_out
from specengine.whatif.study import Study
from specengine.whatif.varied_input import Input

_NUDGE = Fraction(1, 10**15)
_TOLERANCE = Fraction(1, 10**6)


def fields_to_try(
    evaluation: Evaluation, result: Value, slopes: Mapping[str, Fraction | None], choosers: Iterable[Value]
) -> list[Value]:
    """The `choosers`, and the fields that were read on the way to a result; those outside its derivation first.

    `slopes` has the derivation's inputs; those with None are left out.
    """
    fields = [
        value
        for value in {it.path: it for it in (*choosers, *values_worked_out(evaluation))}.values()
        if is_input(value) and value is not result and slopes.get(value.path or "", 0) is not None
    ]
    return sorted(fields, key=lambda value: value.path in slopes)


def switches(
    study: Study, evaluation: Evaluation, path: str, fields: Sequence[Value], slopes: Mapping[str, Fraction | None]
) -> Iterator[Value]:
    """Try each field a little to either side, and give those that its slope does not explain. Changes `evaluation`."""
    result = evaluation[path]
    for done, value in enumerate(fields):
        study.progress(_("Trying the inputs"), done, len(fields))
        varied = Input(evaluation, value.path or "")
        if any(_is_switch(varied, value, path, result, slopes.get(varied.path), direction) for direction in (1, -1)):
            yield value
        varied.assign(value.number)
        restored = _at(evaluation, path)
        if restored is None or restored.magnitude != result.magnitude:  # Stating a default has made a difference.
            evaluation = study.evaluation()


def _is_switch(varied: Input, value: Value, path: str, result: Value, slope: Fraction | None, direction: int) -> bool:
    is_whole = getattr(varied.about, "whole", False)
    size = abs(value.number) or Fraction(1)
    step = direction * (Fraction(1) if is_whole else size * _NUDGE)
    moved = _with(varied, value.number + step, path)
    if moved is None and not is_whole and value.number.denominator == 1:  # A `let` that feeds a whole number.
        is_whole, moved = True, _with(varied, value.number + direction, path)
    if moved is None:
        return False
    if is_whole and slope:
        return _method(moved) != _method(result)
    expected, found = slope or Fraction(0), (moved.number - result.number) / step
    return abs(found - expected) * size > _TOLERANCE * (abs(result.number) + abs(expected) * size + _TOLERANCE)


def _with(varied: Input, number: Fraction, path: str) -> Value | None:
    varied.assign(number)
    return _at(varied.evaluation, path)


def _at(evaluation: Evaluation, path: str) -> Value | None:
    try:
        return evaluation[path]
    except SpecError:
        return None


def _method(result: Value) -> set[object]:
    """The plugins' formulas and constants behind a result."""
    found: set[object] = set()
    for value in derivation(result, open_tables=False):
        if isinstance(value.origin, Applied) and value.origin.formula.role == "formula":
            found.add((value.origin.formula.name, value.origin.formula.tree))
        elif isinstance(value.origin, Constant) and not value.origin.is_default:
            found.add((value.about.label, value.magnitude))
    return found
