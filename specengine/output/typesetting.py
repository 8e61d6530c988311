"""How signs, numbers and letters are set, in every format that has typeset maths."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator

from specengine.maths.layout import Layout, Numeral, Raised, Run, Sign
from specengine.maths.locale import Locale

SIGNS = {"-": "−", "neg": "−", "*": "⋅"}
"""Any other sign is printed as it is."""


def figures(numeral: Numeral, locale: Locale) -> str:
    return locale.number(numeral.digits).replace("-", "−")


def with_power_of_ten(numeral: Numeral) -> Layout | None:
    """`1.5e-12` as a product; None for a number in plain digits."""
    mantissa, _e, exponent = numeral.digits.partition("e")
    if not exponent:
        return None
    power = Raised(Numeral("10"), Numeral(exponent))
    unit = [Numeral("", numeral.unit)] if numeral.unit.factors else []
    return Run((Numeral(mantissa, value=numeral.value), Sign("*"), power, *unit))


def letters(name: str) -> Iterator[tuple[str, bool]]:
    """Each letter of a symbol, with its accents, and whether it is italic: Latin and small Greek ones are."""
    clusters: list[str] = []
    for char in name:
        if clusters and unicodedata.combining(char):
            clusters[-1] += char
        else:
            clusters.append(char)
    for cluster in clusters:
        yield cluster, unicodedata.name(cluster[0], "").startswith(("LATIN", "GREEK SMALL"))


def separator(locale: Locale) -> str:
    """Between a function's arguments."""
    return locale.separator.strip()
