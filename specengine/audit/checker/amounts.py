"""Reads the amount that a record's input or step holds into exact numbers."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from specengine.audit.checker.formula_reader import figure
from specengine.audit.faults import WrongError, beyond_limit, excerpt, require_equal
from specengine.base import limits
from specengine.base.messages import _

Entry = Mapping[str, Any]
"""An input, a step, or any other object of a record."""
Content = Fraction | str | bool | tuple["Content", ...]
"""A date and time is its ISO text, which sorts as time does."""

_LARGEST_BITS = limits.MAGNITUDE_DIGITS * 10 // 3 + 10


class Amount(NamedTuple):
    content: Content
    unit: str
    approximate: bool


def amount_of(entry: Entry) -> Amount:
    """Raises WrongError if `value` is not what the exact form says."""
    content = content_of(entry)
    require_equal("value", entry["value"], as_data(content))
    return Amount(content, entry["unit"], entry.get("approximate", False))


def content_of(entry: Entry) -> Content:
    return _content(entry["value"], entry.get("exact_items" if isinstance(entry["value"], list) else "exact"))


def exact_number(text: str) -> Fraction:
    """`-7`, `35371/500` or `1.4142`."""
    top, slash, bottom = text.partition("/")
    above, below = figure(top), figure(bottom if slash else "1")
    if above is None or below is None or below.number <= 0:
        raise WrongError(_("`{text}` is not a number", text=excerpt(text)))
    number = above.number / below.number if slash else above.number
    if abs(number.numerator.bit_length() - number.denominator.bit_length()) > _LARGEST_BITS or (
        number.denominator.bit_length() > 4 * limits.EXACT_DIGITS
    ):
        raise beyond_limit(_("the number {number} is too long or too large", number=excerpt(text)))
    return number


def as_data(content: Content) -> Any:
    """As JSON has it: a number that is not whole is the nearest double."""
    if isinstance(content, Fraction):
        if content.numerator.bit_length() - content.denominator.bit_length() > _LARGEST_BITS + 10:
            raise beyond_limit(_("a number in its working is too large or too small"))
        return content.numerator if content.denominator == 1 else float(content)
    return [as_data(item) for item in content] if isinstance(content, tuple) else content


def _content(value: Any, exact: Any) -> Content:
    if isinstance(value, list) and isinstance(exact, list) and len(value) == len(exact):
        return tuple(map(_content, value, exact))
    if isinstance(value, str | bool) and exact is None:
        return value
    if not isinstance(exact, str):
        raise WrongError(_("its value and its exact form are of different kinds"))
    return exact_number(exact)
