"""Picks the least or the greatest of named candidates, and remembers which one won."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import ClassVar

import attrs

from specengine.base.messages import _
from specengine.maths.citations import Citation
from specengine.maths.evaluator import Evaluator, series_rows
from specengine.maths.expression import Operation, Slot
from specengine.maths.formula import Applied, Definition, Formula, magnitudes
from specengine.maths.origins import Origin
from specengine.maths.quantities import About, Label, Parameter, Quantity, about_of
from specengine.maths.units import ONE
from specengine.maths.values import NotComputedError, Value, require

_WINNER = Label(_("Winner"))


@attrs.frozen(eq=False)
class Chosen(Origin):
    """The option at `position`, which is that of the item that won `contest` (a least or a greatest).

    With no `options`, the value is the winner's name.
    """

    contest: Value
    position: int
    options: tuple[Value, ...] = ()
    is_step: ClassVar[bool] = True

    @property
    def inputs(self) -> Sequence[Value]:
        return (self.contest, *self.options)


def least(annotation: object, candidates: Mapping[str, Value], citation: Citation) -> Value:
    """The least of the candidates, described by `annotation`. On a tie the first wins."""
    return _contest("least", about_of(annotation), citation).apply([candidates.values()], tuple(candidates))


def greatest(annotation: object, candidates: Mapping[str, Value], citation: Citation) -> Value:
    """The greatest of the candidates, described by `annotation`. On a tie the first wins."""
    return _contest("greatest", about_of(annotation), citation).apply([candidates.values()], tuple(candidates))


def winner(contest: Value) -> Value:
    """The name of the candidate that won a `least` or a `greatest`."""
    origin, position = _outcome(contest)
    return Value(origin.names[position], ONE, Chosen(contest, position), _WINNER)


def of_winner(contest: Value, options: Iterable[Value]) -> Value:
    """The option that belongs to the winner; there is one option a candidate, in the candidates' order."""
    _origin, position = _outcome(contest)
    values = tuple(options)
    require(*values)
    chosen = values[position]
    return Value(chosen.magnitude, chosen.unit, Chosen(contest, position, values), chosen.about, exact=chosen.exact)


def contenders(value: Value) -> tuple[list[Fraction], int] | None:
    """Where a formula is a minimum or a maximum: what each of its terms comes to, and which of them won."""
    origin = value.origin
    if not isinstance(origin, Applied) or not isinstance(tree := origin.formula.tree, Operation):
        return None
    numbers = magnitudes(origin.arguments)
    if tree.operator in ("min", "max"):
        terms = [Evaluator(operand, is_a_part=True)(numbers)[0] for operand in tree.operands]
    elif tree.operator in ("least", "greatest"):
        evaluator = Evaluator(tree.operands[0], is_a_part=True)
        terms = [evaluator(row)[0] for row in series_rows(tree, numbers)]
    else:
        return None
    return terms, terms.index(min(terms) if tree.operator in ("min", "least") else max(terms))


def _outcome(contest: Value) -> tuple[Applied, int]:
    origin, outcome = contest.root.origin, contenders(contest.root)
    if not isinstance(origin, Applied) or not origin.names or outcome is None:
        raise NotComputedError(_("`{path}` is stated, so nothing was compared", path=contest.path))
    return origin, outcome[1]


class _Candidate(Quantity):
    def __init__(self, best: About) -> None:
        self._best = best
        super().__init__(self.symbol_in("en"), best.unit, _("Each of those compared"))

    def symbol_in(self, language: str) -> str:
        symbol = self._best.symbol_in(language)
        return f"{symbol},i" if "_" in symbol else f"{symbol}_i"


@lru_cache(maxsize=256)
def _contest(operator: str, about: About, citation: Citation) -> Formula:
    definition = Definition(Operation(operator, (Slot(0),)), (Parameter("candidates", _Candidate(about)),))
    return Formula(operator, about, lambda: definition, citation)
