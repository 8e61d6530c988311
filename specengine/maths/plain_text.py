"""Prints a linear layout as text: ASCII for records and calculators, or in a reader's notation for a terminal."""

from __future__ import annotations

from typing import Protocol

from specengine.maths.layout import RELATIONS, Brackets, Call, Layout, Name, Numeral, Run, Sign, Symbol
from specengine.maths.units import Unit

_ASCII_SIGNS = {"+": " + ", "-": " - ", "*": " * ", "/": " / ", "^": "^", "=": " = ", "neg": "-", "…": "..."}
_ASCII_SIGNS |= {sign: f" {spelt} " for spelt, sign in RELATIONS.items()}
_READERS_SIGNS = _ASCII_SIGNS | {sign: f" {sign} " for sign in RELATIONS.values()} | {"*": " · ", "…": "…"}


class Notation(Protocol):
    """What this needs of a `Locale`."""

    separator: str

    def number(self, digits: str) -> str: ...
    def unit(self, unit: Unit, after: str = "") -> str: ...


def plain(layout: Layout, locale: Notation | None = None) -> str:
    """With no locale the text is what the station language would accept."""
    if type(layout) is Numeral:
        digits = locale.number(layout.digits) if locale else layout.digits
        if not layout.unit.factors:
            return digits
        return f"{digits} {locale.unit(layout.unit, digits) if locale else layout.unit}"
    if type(layout) is Sign:
        return (_READERS_SIGNS if locale else _ASCII_SIGNS).get(layout.text, layout.text)
    if type(layout) is Run:
        return "".join([plain(item, locale) for item in layout.items])
    if type(layout) is Brackets:
        return plain(layout.inner, locale).join(layout.ends)
    if type(layout) is Symbol:
        return layout.letter + "".join(mark + text for mark, text in zip("_^", layout[1:], strict=True) if text)
    if type(layout) is Name:
        return layout.text
    if type(layout) is Call:
        function = {"sum": "Σ", "product": "Π"}.get(layout.function, layout.function) if locale else layout.function
        separator = locale.separator if locale else ", "
        return f"{function}({separator.join(plain(argument, locale) for argument in layout.arguments)})"
    raise TypeError(f"{type(layout).__name__} belongs to a stacked layout")
