"""Checks one formula step: its number, the digits shown, and the substitution."""

from __future__ import annotations

from decimal import Context, Decimal
from fractions import Fraction

from specengine.audit.checker import formula_reader
from specengine.audit.checker.amounts import Entry
from specengine.audit.checker.calculator import (
    CASES,
    Arguments,
    Calculator,
    Item,
    Part,
    item_of,
    label_of,
    length_of,
    rows_of,
)
from specengine.audit.checker.formula_reader import Bound, Call, Chain, Figure, Series, Term, Word
from specengine.audit.checker.operations import Effort, half_up
from specengine.audit.faults import WrongError, excerpt, require_equal
from specengine.base.messages import _

_APPROXIMATE_DIGITS = 40
_COARSE_DIGITS = 50
_LEAST_DECIMALS = 2
_LEAST_DIGITS = 4
_HUGE = 10**14
_FLAGS = {"yes": True, "no": False}


def check_formula(step: Entry, formula: Term, arguments: Arguments, number: Fraction, effort: Effort) -> None:
    """`number` is what the step says that it comes to."""
    approximate = step.get("approximate", False)
    words = formula_reader.tokens(step["substitution"])
    substitution = formula_reader.parse(words)
    # First, since it bounds the work: a sum can have no more terms than its substitution writes out.
    _Matcher(words, effort, approximate).match_whole(formula, arguments)
    allowance = _last_digits(step["exact"], number) if approximate else None
    if isinstance(formula, Bound) and formula.function == "root":
        require_equal("approximate", approximate, True)
    if (found := _other_outcome(formula, arguments, number, allowance, approximate, effort)) is not None:
        stated, due = _told_apart(number, found)
        raise WrongError(_("it says {stated}, but its formula gives {due}", stated=stated, due=due))
    shown = formula_reader.figure(step["shown"])
    if shown is None or not _is_fair(shown, number):
        problem = _("it is shown as {shown}, but comes to {due}", shown=excerpt(step["shown"]), due=_digits(number, 10))
        raise WrongError(problem)
    unit = max(Fraction(10) ** -shown.decimals, allowance or Fraction())
    if (found := _other_outcome(substitution, _FLAGS, shown.number, unit, approximate, effort)) is not None:
        raise WrongError(
            _("its substitution gives {due}, and not {shown}", due=_digits(found, 10), shown=excerpt(step["shown"]))
        )


def _other_outcome(
    term: Term, arguments: Arguments, stated: Fraction, allowance: Fraction | None, approximate: bool, effort: Effort
) -> Fraction | None:
    """What the term comes to, if that is not the stated number. With no allowance it must be so exactly."""
    calculator = Calculator(effort, approximate)
    if isinstance(term, Bound) and term.function == "root":
        if not calculator.has_a_root(term, arguments, stated, allowance or Fraction()):
            raise WrongError(_("its equation has no root at {stated}", stated=_digits(stated, 10)))
        return None
    found = calculator.value(term, arguments)
    if allowance is None:
        return None if found == stated else found
    miss = abs(found - stated) - allowance
    if miss > 0 and calculator.has_rounded:
        # Where nearly equal roots cancel, the last digits are noise. Working coarsely shows how much of it there is.
        miss -= abs(found - Calculator(effort, approximate, _COARSE_DIGITS).value(term, arguments))
    return found if miss > 0 else None


def _last_digits(text: str, number: Fraction) -> Fraction:
    """How far an approximate number may be from the truth: half of its last digit, which is at least its fortieth."""
    relative = abs(number) / Fraction(10) ** (_APPROXIMATE_DIGITS - 1)
    written = formula_reader.figure(text)
    if written is None or written.decimals <= 0:  # The zeros that end a huge number are not digits of it.
        return relative
    return min(relative, Fraction(10) ** -written.decimals / 2)


def _is_fair(printed: Figure, number: Fraction) -> bool:
    """Whether it is the number itself, or the number rounded half-up to enough digits."""
    if printed.number == number:
        return True
    is_long_enough = (printed.decimals >= _LEAST_DECIMALS or abs(number) > _HUGE) and (
        abs(printed.number) * Fraction(10) ** printed.decimals >= 10 ** (_LEAST_DIGITS - 1)
    )
    return is_long_enough and half_up(number, printed.decimals) == printed.number


def _digits(number: Fraction, count: int) -> str:
    rounded = Context(count).divide(Decimal(number.numerator), Decimal(number.denominator))
    return f"{rounded:f}" if abs(rounded.adjusted()) < _APPROXIMATE_DIGITS else f"{rounded:e}"


def _told_apart(first: Fraction, second: Fraction) -> tuple[str, str]:
    pairs = [(_digits(first, count), _digits(second, count)) for count in (10, 20, 45, 75)]
    return next((pair for pair in pairs if Decimal(pair[0]) != Decimal(pair[1])), pairs[-1])


class _Matcher:
    """Reads a substitution beside its formula, word by word. Brackets are left to the arithmetic to judge."""

    def __init__(self, words: list[str], effort: Effort, approximate: bool) -> None:
        self._calculator = Calculator(effort, approximate)
        self._variables: list[str] = []
        """Within a sum over a range or an equation, the cases stay as they are."""
        self._words = (word for word in words if word not in ("(", ")"))
        self._effort = effort

    def match_whole(self, formula: Term, arguments: Arguments) -> None:
        self._match(formula, arguments)
        self._expect("")

    def _match(self, term: Term, arguments: Arguments) -> None:
        if isinstance(term, str) and term in self._variables:
            self._expect(term)
        elif isinstance(term, str):
            given = item_of(term, arguments)
            self._match(*given) if isinstance(given, Part) else self._argument(term, given)
        elif isinstance(term, Word):
            self._expect(term.quoted)
        elif isinstance(term, Bound):
            self._bound(term, arguments)
        elif isinstance(term, Call) and term.function in CASES and not self._variables:
            self._match(*self._calculator.taken(term, arguments))
        elif isinstance(term, Call) and not term.operands:
            self._expect(term.function)
        elif isinstance(term, Fraction):
            word = next(self._words, "")
            if (printed := formula_reader.figure(word)) is None or printed.number != term:
                raise _departs(word)
        elif isinstance(term, Series):
            self._series(term, arguments)
        else:
            leads = ("", *term.signs) if isinstance(term, Chain) else (term.function, *"," * (len(term.operands) - 1))
            for lead, operand in zip(leads, term.operands, strict=True):
                if lead:
                    self._expect(lead)
                self._match(operand, arguments)

    def _bound(self, bound: Bound, arguments: Arguments) -> None:
        self._expect(bound.function)
        self._variables.append(bound.variable)
        self._match(bound.body, arguments)
        self._expect(",")
        self._expect(self._variables.pop())
        for end in bound.ends:
            self._expect(",")
            self._match(end, arguments)

    def _series(self, series: Series, arguments: Arguments) -> None:
        count, is_contest = length_of(series, arguments), series.function in ("min", "max")
        if series.function == "count":
            self._expect(str(count))
            return
        if count == 0 or (is_contest and count > 1) or not series.names:
            self._expect(series.function if count else "0")
        for position, row in enumerate(rows_of(series, arguments)):
            if position:
                self._expect("," if is_contest else "+")
            self._match(series.term, row)
        if series.function == "mean" and count > 1:
            self._expect("/")
            self._expect(str(count))

    def _argument(self, name: str, number: Item) -> None:
        word = next(self._words, "")
        if not isinstance(number, Fraction):
            if (label_of(word) if word.startswith('"') else _FLAGS.get(word)) != number:
                raise _departs(word)
            return
        if word == "-":
            word += next(self._words, "")
        printed = formula_reader.figure(word)
        if printed is None:
            raise _departs(word)
        self._effort.spend_on(number, printed.number)
        if _is_fair(printed, number):
            return
        if printed.number == number.numerator and next(self._words, "") == "/":  # No decimals would do.
            below = formula_reader.figure(next(self._words, ""))
            if below and below.number == number.denominator:
                return
        problem = _(
            "its substitution has {printed} for `{name}`, which is {due}",
            printed=excerpt(word),
            name=excerpt(name),
            due=_digits(number, 10),
        )
        raise WrongError(problem)

    def _expect(self, due: str) -> None:
        if (word := next(self._words, "")) != due:
            raise _departs(word)


def _departs(word: str) -> WrongError:
    if not word:
        return WrongError(_("its substitution is shorter than its formula"))
    return WrongError(_("its substitution departs from its formula at `{word}`", word=excerpt(word)))
