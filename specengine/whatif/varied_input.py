"""An input that a study changes, and the amounts that its user writes for it."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from specengine.base import limits
from specengine.base.diagnostics import Diagnostic, Place, SpecError
from specengine.base.messages import _
from specengine.engine.evaluation import Evaluation
from specengine.engine.overrides import member_at
from specengine.maths.conversions import wrong_dimension
from specengine.maths.numbers import exact_decimals, show_in_full
from specengine.maths.origins import Literal
from specengine.maths.quantities import NAMELESS, About, Quantity, own_words
from specengine.maths.unit_names import unit as declared_unit
from specengine.maths.units import ONE, Unit, conversion, from_no_unit, in_currency
from specengine.maths.values import Value
from specengine.spec.hour_or_year import doubts_about_year
from specengine.spec.syntax import nodes
from specengine.spec.syntax.parser import parse_setting
from specengine.whatif.study import MISTAKES

_WRITTEN, _PERCENT = Literal(), declared_unit("%")


class Amount(NamedTuple):
    """A number as written; `unit` is None where it has none."""

    number: Fraction
    unit: Unit | None = None
    decimals: int = 0


class Input:
    """A field, a cell, a `let` or a result to be stated. `unit` is its own, and `current` its value, if it has one."""

    def __init__(self, evaluation: Evaluation, path: str) -> None:
        self.evaluation, self.path = evaluation, evaluation.english_path(path)
        try:
            member = member_at(evaluation, self.path)
        except SpecError as error:
            raise SpecError.of(error.diagnostic._replace(place=None)) from None
        self.holds_a_value = member is None or member.shape == "value"
        self.current = self._current() if self.holds_a_value else None
        known: Value | None = self.current
        self.about: About = member.about if member else own_words(self.path) if known is None else known.about
        self.unit = self.about.unit if known is None else known.unit
        self.is_number = isinstance(self.about, Quantity) if known is None else isinstance(known.magnitude, Fraction)
        self._is_a_share = bool(getattr(self.about, "percent", False)) and not self.unit.factors
        self.doubts: list[Diagnostic] = []
        """About the amounts that have been read."""
        self._takes_any_unit = member is None and known is None

    def expression(self, text: str) -> nodes.Expression:
        """Something that the study's user wrote, in the spec's language."""
        setting, diagnostics = parse_setting(f"_={text}", "", 1, self.evaluation.spec.files.language)
        if setting is None:
            cause = diagnostics[0]
            raise SpecError(
                cause.code, _("In `{text}`: {problem}", text=text.strip(), problem=cause.message), None, cause.hint
            )
        self.doubts += (doubt._replace(place=None) for doubt in diagnostics if doubt.code == "doubtful-unit")
        return setting.value

    def read(self, text: str) -> Amount | None:
        """A number and its unit; None if the text is anything else."""
        expression = self.expression(text)
        sign = 1
        if isinstance(expression, nodes.Unary) and expression.operator == "-":
            sign, expression = -1, expression.operand
        if not isinstance(expression, nodes.NumberLiteral):
            return None
        unit = self.evaluation.vocabulary.units.read(expression.unit.text) if expression.unit else None
        if expression.unit:
            doubts = doubts_about_year(
                expression.unit.text, expression.number.value, Place(""), self.evaluation.spec.files
            )
            self.doubts += (doubt._replace(place=None) for doubt in doubts)
        return Amount(sign * expression.number.value, unit, expression.number.decimals)

    def in_own_unit(self, amounts: Sequence[Amount]) -> tuple[list[Fraction], Unit]:
        """The amounts in this input's unit, and the unit written last, which serves for those that have none."""
        written = next((amount.unit for amount in reversed(amounts) if amount.unit is not None), ONE)
        if self._takes_any_unit:
            self.unit = written
        elif written.currency and self.about.unit.has_money:
            self.unit = in_currency(self.about.unit, written.currency)
        return [amount.number * self.factor(amount.unit or written) for amount in amounts], written

    def factor(self, unit: Unit) -> Fraction:
        factor = conversion(unit, self.unit) if unit.factors else from_no_unit(self.unit)
        if factor is None:
            cause = wrong_dimension(unit, self.unit).diagnostic
            raise SpecError(
                cause.code, _("`{path}`: {problem}", path=self.path, problem=cause.message), hint=cause.hint
            )
        return factor

    def value(self, number: Fraction) -> Value:
        return Value(number, self.unit, _WRITTEN, self.about)

    def assign(self, number: Fraction, written: Amount | None = None, evaluation: Evaluation | None = None) -> None:
        """Set it to a number in its own unit, just as `--set` would. A sweep says how its user wrote that number."""
        unit = self.unit if written is None else written.unit or ONE
        if written is None and self._is_a_share:
            unit = _PERCENT
        number = number if unit is self.unit else number / self.factor(unit)
        decimals = written.decimals if written and written.number == number else exact_decimals(number) or 0
        (evaluation or self.evaluation).assign(self.path, Value(number, unit, Literal(decimals), NAMELESS))

    def setting(self, number: Fraction) -> str:
        """The `PATH=VALUE` that gives this input exactly this number."""
        unit = f" {self.unit}" if self.unit.factors else ""
        if not unit and self._is_a_share and abs(number) > 1:
            number, unit = 100 * number, " %"  # Without the sign, such a share gets a warning.
        decimals = exact_decimals(number)
        if decimals is not None and decimals < limits.WRITTEN_DIGITS // 2:
            return f"{self.path}={show_in_full(number)}{unit}"
        return f"{self.path}={number.numerator}{unit} / {number.denominator}"

    def _current(self) -> Value | None:
        try:
            return self.evaluation[self.path]
        except SpecError as error:
            is_the_paths_fault = error.diagnostic.place is None
            if is_the_paths_fault and error.diagnostic.code in (*MISTAKES, "out-of-range"):
                raise
            return None
