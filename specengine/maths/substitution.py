"""Puts a step's numbers into its formula, with enough digits that a calculator gives the printed result."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import datetime
from fractions import Fraction
from functools import cached_property, partial
from typing import Any

from specengine.base.diagnostics import SpecError
from specengine.base.messages import Text, _
from specengine.maths.evaluator import Evaluator, ZeroDivisorError
from specengine.maths.expression import Number, walk
from specengine.maths.formula import Applied, Formula, Premise
from specengine.maths.layout import (
    Layout,
    Name,
    Numeral,
    Run,
    Sign,
    is_an_idle_conversion,
    is_only_a_unit,
    lay_out,
    quoted,
    symbol,
)
from specengine.maths.locale import ENGLISH, Locale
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
        self.tree = value.origin.case_taken().tree if self.formula.has_cases else self.formula.tree
        """The formula, but with only the cases that apply and the rows that it reads."""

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

    def substitution(self, *, stacked: bool, most_terms: int | None = None, locale: Locale = ENGLISH) -> Layout:
        unknown = symbol_of(self.formula.result, locale) if self.formula.is_implicit else None
        leaves = self._leaves(locale.text, locale.text)
        return lay_out(self.tree, leaves, stacked=stacked, most_terms=most_terms, say=locale.text, unknown=unknown)

    @property
    def ascii(self) -> str:
        """The whole substitution in plain ASCII, such as `(0.0407 + 0.0017 * 20) * 25 / 2`."""
        return plain(lay_out(self.tree, self._leaves(str, datetime.isoformat), stacked=False, say=None))

    @cached_property
    def _evaluator(self) -> Evaluator:
        return Evaluator(self.tree) if self.formula.has_cases else self.formula.evaluator

    def _leaves(self, say: Callable[[Text], str], date: Callable[[datetime], str]) -> list[Any]:
        def leaf(digits: str | bool | datetime, value: Value) -> Layout:
            if isinstance(digits, datetime):
                return quoted(date(digits))
            if isinstance(digits, bool):
                return Name(say(_("yes") if digits else _("no")))
            return quoted(digits) if isinstance(value.magnitude, str) else Numeral(digits, value=value)

        pairs = zip(self.digits, self.arguments, strict=True)
        return [list(map(leaf, digits, it)) if isinstance(it, tuple) else leaf(digits, it) for digits, it in pairs]

    def _each(self, write: Callable[[Value], object]) -> list[Any]:
        """A label, a flag or a date stays as it is."""

        def written(value: Value) -> object:
            return write(value) if type(value.magnitude) is Fraction else value.magnitude

        return [list(map(written, given)) if isinstance(given, tuple) else written(given) for given in self.arguments]

    def _reproduces(self, numbers: list[Any]) -> bool:
        try:
            redone, _exact = self._evaluator(numbers)
        except (ZeroDivisorError, SpecError):
            return False
        return bool(abs(redone - Fraction(self.shown)) * Fraction(10) ** usual_decimals(self.value.number) < 1)


def _is_shown_exactly(value: Value) -> bool:
    number = value.magnitude
    return type(number) is not Fraction or _ends_within(number, usual_decimals(number))


def _ends_within(number: Fraction, decimals: int) -> bool:
    return bool(10**decimals % number.denominator == 0) if decimals >= 0 else round_half_up(number, decimals) == number


def _is_shown_in_full(value: Value) -> bool:
    return type(value.root.origin) in (Literal, Constant) and exact_decimals(value.number) is not None


def _with_more_digits(value: Value, extra: int) -> str:
    return value.digits if _is_shown_in_full(value) else show(value.number, usual_decimals(value.number) + extra)


def _rounded(value: Value, extra: int) -> Fraction:
    """The number that `_with_more_digits` writes."""
    number = value.number
    decimals = usual_decimals(number) + extra
    is_exact = _ends_within(number, decimals) or _is_shown_in_full(value)
    return number if is_exact else round_half_up(number, decimals)


def _exactly(value: Value) -> str:
    decimals = exact_decimals(value.number)
    return str(value.number) if decimals is None else show(value.number, decimals)


def symbol_of(about: About, locale: Locale) -> Layout:
    """How a quantity is written in a formula: by its symbol, or by its name if it has none."""
    text = locale.symbol(about)
    return symbol(text) if text else Name(about.name or locale.text(about.label))


def formula_layout(formula: Formula, locale: Locale, *, stacked: bool) -> Layout:
    """The formula's right-hand side, in symbols."""
    unknown = symbol_of(formula.result, locale) if formula.is_implicit else None
    leaves = _symbols(formula.parameters, locale)
    return lay_out(formula.tree, leaves, stacked=stacked, units=True, say=locale.text, unknown=unknown)


def premise_layout(premise: Premise, locale: Locale, *, stacked: bool) -> Layout:
    """The expression or equation that sympy started from."""
    first, *rest = (
        lay_out(side, _symbols(premise.parameters, locale), stacked=stacked, say=locale.text) for side in premise.sides
    )
    return Run((first, Sign("="), *rest)) if rest else first


def constants_of(formula: Formula) -> list[Number]:
    """The formula's constants that have a unit or a label, for its legend."""
    premise = formula.definition.premise
    numbers = (node for tree in (premise.sides if premise else (formula.tree,)) for node in walk(tree))
    found = (node for node in numbers if isinstance(node, Number) and not node.written and not is_only_a_unit(node))
    return list(
        dict.fromkeys(
            number for number in found if (number.unit.factors or number.label) and not is_an_idle_conversion(number)
        )
    )


def _symbols(parameters: Sequence[Parameter], locale: Locale) -> list[Layout]:
    return [symbol_of(parameter.about, locale) for parameter in parameters]
