"""Exact numbers to and from text. Rounding is half-up, and for display only."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import NamedTuple

from specengine.base import limits
from specengine.base.diagnostics import SpecError
from specengine.base.messages import _

SPACES = " \u00a0\u1680\u2000-\u200a\u202f\u205f\u3000"
"""Every kind of space, for use inside a character class."""
MINUSES = "-\u2212\u2010\u2011\u2012\u2013\u2014"
SIGNIFICANT_DIGITS = 4
_LEAST_DECIMALS = 2
_MOST_PLAIN_ZEROS = 9
HUGE = 10**15
"""From here up a number is shown with an exponent."""

_NUMBER = re.compile(
    rf"([{MINUSES}+])?([0-9]{{1,3}}(?:[{SPACES}][0-9]{{3}})+|[0-9]+(?:_[0-9]+)*)(?:([.,])([0-9]+))?(?:[eE]([-+]?[0-9]+))?"
)


class WrittenNumber(NamedTuple):
    """A number and how it was written. `decimals` is the place of its last digit: 2 for 0.50, -3 for 1e3."""

    value: Fraction
    decimals: int
    decimal_comma: bool = False
    doubtful_comma: bool = False
    """The comma could have been meant to group thousands, as in 1,052."""


def read_number(text: str) -> WrittenNumber | None:
    """Read `0.306`, `0,306`, `18 330`, `18_330` or `1e-6`; None if the text is no such number."""
    match = _NUMBER.fullmatch(text)
    if match is None:
        return None
    sign, whole, mark, fraction, exponent = match.groups("")
    digits = whole if whole.isdigit() else "".join(filter(str.isdigit, whole))
    if len(digits + fraction + exponent) > limits.WRITTEN_DIGITS or abs(int(exponent or 0)) > limits.WRITTEN_DIGITS:
        raise SpecError(
            "limit",
            _("This number is longer or larger than the limit of {limit} digits", limit=limits.WRITTEN_DIGITS),
            hint=_("Check the number, or write it in a larger unit"),
        )
    decimals = len(fraction) - int(exponent or 0)
    scaled = int(digits + fraction) * (1 if sign in ("", "+") else -1)
    value = Fraction(scaled, 10**decimals) if decimals > 0 else Fraction(scaled * 10**-decimals)
    doubtful = mark == "," and len(fraction) == 3 and len(whole) <= 3 and whole[0] != "0" and not exponent
    return WrittenNumber(value, decimals, mark == ",", doubtful)


def exact_number(number: Fraction | int | float | str) -> Fraction:
    """A float is taken as the decimal that it prints as: 0.06 is 6/100."""
    return Fraction(repr(number)) if isinstance(number, float) else Fraction(number)


def round_half_up(number: Fraction, decimals: int) -> Fraction:
    """Round to a decimal place; halves go away from zero."""
    scaled = _scaled(number, decimals)
    return Fraction(scaled, 10**decimals) if decimals >= 0 else Fraction(scaled * 10**-decimals)


def exact_decimals(number: Fraction) -> int | None:
    """How many decimals write the number exactly; None if they never end."""
    denominator = number.denominator
    twos = (denominator & -denominator).bit_length() - 1
    denominator >>= twos
    fives = 0
    while denominator % 5 == 0:
        denominator //= 5
        fives += 1
    return max(twos, fives) if denominator == 1 else None


def usual_decimals(number: Fraction) -> int:
    """The decimals that a result is shown with: four significant digits, and two decimals unless it is huge."""
    numerator, denominator = number.as_integer_ratio()
    size = abs(numerator)
    if size == 0 or size >= 10 * denominator:
        return _LEAST_DECIMALS if size < HUGE * denominator else SIGNIFICANT_DIGITS - len(str(size // denominator))
    decimals = SIGNIFICANT_DIGITS - 1
    while size < denominator:
        size *= 10
        decimals += 1
    return decimals


def show(number: Fraction, decimals: int | None = None) -> str:
    """The number in ASCII, rounded half-up. Trailing zeros stay only where something was rounded away."""
    numerator, denominator = number.as_integer_ratio()
    if denominator == 1 and -HUGE < numerator < HUGE:
        return str(numerator)
    if decimals is None:
        decimals = usual_decimals(number)
    if decimals < 0:
        return _with_exponent(number, decimals)
    text = show_fixed(number, decimals)
    if decimals > 0 and 10**decimals % denominator == 0:
        text = text.rstrip("0").rstrip(".")
    if decimals <= _MOST_PLAIN_ZEROS:
        return text
    significant = text.lstrip("-0.")
    zeros = len(text.lstrip("-")) - len(significant) - 2
    if significant and zeros > _MOST_PLAIN_ZEROS:
        return f"{'-' * (number < 0)}{significant[0]}{'.' * (len(significant) > 1)}{significant[1:]}e-{zeros + 1}"
    return text


def show_fixed(number: Fraction, decimals: int) -> str:
    """The number with exactly so many decimals."""
    scaled = _scaled(number, decimals)
    if decimals <= 0:
        return str(scaled * 10**-decimals)
    digits = str(abs(scaled)).rjust(decimals + 1, "0")
    return f"{'-' * (scaled < 0)}{digits[:-decimals]}.{digits[-decimals:]}"


def show_in_full(number: Fraction) -> str:
    """Every digit of a number whose decimals end, as an input's do; the usual digits of any other."""
    if number.denominator != 1:
        return show(number, exact_decimals(number))
    digits = str(number.numerator)
    is_huge_and_round = abs(number.numerator) >= HUGE and digits.endswith("0" * _MOST_PLAIN_ZEROS)
    return _with_exponent(number, -1) if is_huge_and_round else digits


def _with_exponent(number: Fraction, decimals: int) -> str:
    digits = str(abs(_scaled(number, decimals)))
    rest = digits[1:].rstrip("0") if round_half_up(number, decimals) == number else digits[1:]
    return f"{'-' * (number < 0)}{digits[0]}{'.' * bool(rest)}{rest}e{len(digits) - 1 - decimals}"


def _scaled(number: Fraction, decimals: int) -> int:
    numerator, denominator = number.as_integer_ratio()
    size = abs(numerator)
    if decimals >= 0:
        size *= 10**decimals
    else:
        denominator *= 10**-decimals
    rounded = (2 * size + denominator) // (2 * denominator)
    return rounded if numerator >= 0 else -rounded
