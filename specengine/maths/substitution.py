"""Puts a step's numbers into its formula, with enough digits that a calculator gives the printed result."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

from specengine.base.diagnostics import SpecError
from specengine.maths.evaluator import ZeroDivisorError
from specengine.maths.expression import Number, walk
from specengine.maths.formula import Applied, Formula, Premise
from specengine.maths.layout import Layout, Name, Numeral, Run, Sign, is_only_a_unit, lay_out, symbol
from specengine.maths.locale import Locale
from specengine.maths.numbers import exact_decimals, round_half_up, show, usual_decimals
from specengine.maths.origins import Constant, Literal
from specengine.maths.plain_text import plain
from specengine.maths.quantities import About, Parameter
from specengine.maths.values import Value

_EXTRA_DIGITS = (0, 1, 2, 3, 4, 6, 8, 12)
_LONG_SERIES = 1000


class Working:
    """The working of a value whose origin is `Applied`.

    The numbers put in have as many digits as it takes for the substitution, redone, to give `shown` to within one
    unit of its last digit.
    """

    def __init__(self, value: Value) -> None:
        assert isinstance(value.origin, Applied)
        self.value = value
        self.formula = value.origin.formula
        self.arguments = value.origin.arguments
        self.shown = value.digits

    @cached_property
    def digits(self) -> list[Any]:
        """The digits put in for each parameter: a string, or a list of them for a series."""
        inputs = self.value.origin.inputs
        if all(map(_is_shown_exactly, inputs)):
            return self._each(lambda value: value.digits)
        # The roundings of thousands of terms add up, so trying fewer digits first would be time lost.
        for extra in _EXTRA_DIGITS[2 if len(inputs) > _LONG_SERIES else 0 :]:
            if self._reproduces(self._each(partial(_rounded, extra=extra))):
                return self._each(partial(_with_more_digits, extra=extra))
        return self._each(_exactly)

    def substitution(self, *, stacked: bool, most_terms: int | None = None) -> Layout:
        leaves = [
            [Numeral(text, value=item) for text, item in zip(digits, argument, strict=True)]
            if isinstance(argument, tuple)
            else Numeral(digits, value=argument)
            for digits, argument in zip(self.digits, self.arguments, strict=True)
        ]
        return lay_out(self.formula.tree, leaves, stacked=stacked, most_terms=most_terms)

    @property
    def ascii(self) -> str:
        """The whole substitution in plain ASCII, such as `(0.0407 + 0.0017 * 20) * 25 / 2`."""
        return plain(self.substitution(stacked=False))

    def _each(self, write: Any) -> list[Any]:
        return [list(map(write, given)) if isinstance(given, tuple) else write(given) for given in self.arguments]

    def _reproduces(self, numbers: list[Any]) -> bool:
        try:
            redone, _exact = self.formula.evaluator(numbers)
        except (ZeroDivisorError, SpecError):
            return False
        return bool(abs(redone - Fraction(self.shown)) * 10 ** usual_decimals(self.value.number) < 1)


def _is_shown_exactly(value: Value) -> bool:
    number = value.number
    return number.denominator == 1 or 10 ** usual_decimals(number) % number.denominator == 0


def _is_shown_in_full(value: Value) -> bool:
    return type(value.root.origin) in (Literal, Constant) and exact_decimals(value.number) is not None


def _with_more_digits(value: Value, extra: int) -> str:
    return value.digits if _is_shown_in_full(value) else show(value.number, usual_decimals(value.number) + extra)


def _rounded(value: Value, extra: int) -> Fraction:
    """The number that `_with_more_digits` writes."""
    number = value.number
    decimals = usual_decimals(number) + extra
    is_exact = 10**decimals % number.denominator == 0 or _is_shown_in_full(value)
    return number if is_exact else round_half_up(number, decimals)


def _exactly(value: Value) -> str:
    decimals = exact_decimals(value.number)
    return str(value.number) if decimals is None else show(value.number, decimals)


def symbol_of(about: About, locale: Locale) -> Layout:
    """How a quantity is written in a formula: by its symbol, or by its name if it has none."""
    text = locale.symbol(about)
    return symbol(text) if text else Name(locale.text(about.label))


def formula_layout(formula: Formula, locale: Locale, *, stacked: bool) -> Layout:
    """The formula's right-hand side, in symbols."""
    return lay_out(formula.tree, _symbols(formula.parameters, locale), stacked=stacked, units=True)


def premise_layout(premise: Premise, locale: Locale, *, stacked: bool) -> Layout:
    """The expression or equation that sympy started from."""
    first, *rest = (lay_out(side, _symbols(premise.parameters, locale), stacked=stacked) for side in premise.sides)
    return Run((first, Sign("="), *rest)) if rest else first


def constants_of(formula: Formula) -> list[Number]:
    """The formula's constants that have a unit or a label, for its legend."""
    premise = formula.definition.premise
    numbers = (node for tree in (premise.sides if premise else (formula.tree,)) for node in walk(tree))
    found = (node for node in numbers if isinstance(node, Number) and not node.written and not is_only_a_unit(node))
    return list(dict.fromkeys(number for number in found if number.unit.factors or number.label))


def _symbols(parameters: Sequence[Parameter], locale: Locale) -> list[Layout]:
    return [symbol_of(parameter.about, locale) for parameter in parameters]
