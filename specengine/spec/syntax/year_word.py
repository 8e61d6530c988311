"""The unit `год`, which is an hour in Ukrainian and a year in Russian."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction

from specengine.base.diagnostics import Diagnostic, Place
from specengine.base.messages import _

HOUR_OR_YEAR = re.compile(r"\bгод(?![^\W⁰¹²³⁴-⁹])\.?", re.IGNORECASE)
_FASTEST = 1000


def is_a_speed(unit: str, number: Fraction | None) -> bool:
    """`км/год` is, unless it is too great for one."""
    return unit.casefold() == "км/год" and (number is None or number < _FASTEST)


def doubtful_speed(unit: str, number: Fraction, place: Place) -> Iterator[Diagnostic]:
    """In a Russian file."""
    if is_a_speed(unit, number):
        yield read_as_a_year(place)


def read_as_a_year(place: Place) -> Diagnostic:
    hint = _("Write `г.` for a year, or `ч` or `година` for an hour")
    return Diagnostic("warning", "doubtful-unit", _("`год` is read as a year, as in Russian"), place, hint)
