"""The condition that `solve` is to meet, and one trial of it at a value of the unknown."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from specengine.base.diagnostics import Diagnostic, SpecError
from specengine.base.messages import _
from specengine.engine.evaluation import Evaluation
from specengine.engine.expression_reader import Reader
from specengine.engine.scope import FailedError
from specengine.maths.conditions import Comparison, Condition
from specengine.maths.values import NotComputedError, Value
from specengine.whatif.study import MISTAKES
from specengine.whatif.varied_input import Input


class Trial(NamedTuple):
    """The condition at one number; or the `problem` that keeps it from being judged there.

    `sign` is that of the left side less the right. A condition of another form has 1 where it holds, and else -1.
    """

    number: Fraction
    unknown: Value | None = None
    condition: Condition | None = None
    sign: int | None = None
    holds: bool = False
    problem: Diagnostic | None = None

    @property
    def equation(self) -> Comparison | None:
        """The condition, if it is one comparison of two numbers."""
        return equation_of(self.condition)

    @property
    def gap(self) -> Fraction | None:
        equation = self.equation
        return None if equation is None else equation.left.number - equation.right.number

    def as_root(self) -> Trial:
        """Stand for a root that lies too close to tell apart, and that no fraction equals."""
        assert self.equation is not None
        return self._replace(sign=0, holds=self.equation.operator in ("=", "<=", ">="))


class Goal:
    def __init__(self, unknown: Input, text: str) -> None:
        self.unknown, self.text = unknown, text.strip()
        self._expression = unknown.expression(text)

    def at(self, number: Fraction) -> Trial:
        unknown, evaluation = self.unknown, self.unknown.evaluation
        unknown.assign(number)
        try:
            value, condition = evaluation[unknown.path], self.judged_in(evaluation)
        except SpecError as error:
            if error.diagnostic.code in MISTAKES:
                raise
            return Trial(number, problem=error.diagnostic)
        holds, equation = bool(condition), equation_of(condition)
        if equation is None:
            return Trial(number, value, condition, 1 if holds else -1, holds)
        left, right = equation.values
        sign = 0 if Comparison(left, "=", right) else 1 if left.number > right.number else -1
        return Trial(number, value, condition, sign, holds)

    def judged_in(self, evaluation: Evaluation) -> Condition:
        """Raises SpecError if a side cannot be had."""
        try:
            return Reader(evaluation.station).condition(self._expression)
        except FailedError as failed:
            raise evaluation.error_behind(failed) from None
        except NotComputedError as absence:
            raise SpecError("missing-input", absence.lack.explanation) from None
        except SpecError as error:
            cause = error.diagnostic
            message = _("In `{text}`: {problem}", text=self.text, problem=cause.message)
            raise SpecError(cause.code, message, hint=cause.hint) from None


def equation_of(condition: Condition | None) -> Comparison | None:
    if isinstance(condition, Comparison) and isinstance(condition.left.magnitude, Fraction):
        return condition
    return None
