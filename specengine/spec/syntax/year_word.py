"""The unit `год`, which is an hour in Ukrainian and a year in Russian."""

from __future__ import annotations

import re
from fractions import Fraction

from specengine.base.diagnostics import Diagnostic, Place
from specengine.base.messages import _

HOUR_OR_YEAR = re.compile(r"\bгод(?![^\W⁰¹²³⁴-⁹])\.?", re.IGNORECASE)
_SPELL_IT_OUT = _("Write `г.` for a year, or `ч` or `година` for an hour")
_FASTEST = 1000
_HOURS_OF_WORK = re.compile(r"\b(?:ваг|лок|кВт)\w*\.?[-*·⋅×]год\b", re.IGNORECASE)


def is_a_speed(unit: str, number: Fraction | None) -> bool:
    """`км/год` is, unless it is too great for one."""
    return unit.casefold() == "км/год" and (number is None or number < _FASTEST)


def suggests_an_hour(unit: str, number: Fraction | None) -> bool:
    """Even in a Russian file, a speed or `ваг-год` was more likely copied from a Ukrainian source."""
    return is_a_speed(unit, number) or bool(_HOURS_OF_WORK.search(unit))


def read_as_a_year(place: Place) -> Diagnostic:
    return Diagnostic("warning", "doubtful-unit", _("`год` is read as a year, as in Russian"), place, _SPELL_IT_OUT)


def read_as_an_hour(place: Place) -> Diagnostic:
    return Diagnostic("warning", "doubtful-unit", _("`год` is read as an hour, as in Ukrainian"), place, _SPELL_IT_OUT)
