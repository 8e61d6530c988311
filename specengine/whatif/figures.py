"""How the studies word their figures."""

from __future__ import annotations

from fractions import Fraction

from specengine.i18n.locale import Locale
from specengine.maths.numbers import show
from specengine.maths.origins import Found
from specengine.maths.procedures import Procedure
from specengine.maths.values import Value, derivation

NOTHING = "—"


def signed(number: Fraction, locale: Locale) -> str:
    return "+" * (number > 0) + locale.number(show(number))


def searches_behind(*values: Value) -> list[Procedure]:
    origins = (value.origin for value in derivation(*values, open_tables=False))
    return [origin.procedure for origin in origins if isinstance(origin, Found) and origin.procedure.status]


def is_unproved(*values: Value) -> bool:
    """Whether these rest on a search whose answer is not proved best."""
    return any(search.status == "feasible" for search in searches_behind(*values))
