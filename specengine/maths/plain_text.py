"""Prints a linear layout as text: ASCII for records and calculators, or in a reader's notation for a terminal."""

from __future__ import annotations

from typing import Protocol

from specengine.maths.layout import Brackets, Call, Layout, Name, Numeral, Run, Sign, Symbol
from specengine.maths.units import Unit

_ASCII_SIGNS = {"+": " + ", "-": " - ", "*": " * ", "/": " / ", "^": "^", "=": " = ", "neg": "-", "…": "..."}
_READERS_SIGNS = {**_ASCII_SIGNS, "*": " · ", "…": "…"}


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
        return (_READERS_SIGNS if locale else _ASCII_SIGNS)[layout.text]
    if type(layout) is Run:
        return "".join([plain(item, locale) for item in layout.items])
    if type(layout) is Brackets:
        return f"({plain(layout.inner, locale)})"
    if type(layout) is Symbol:
        return f"{layout.letter}_{layout.subscript}" if layout.subscript else layout.letter
    if type(layout) is Name:
        return layout.text
    if type(layout) is Call:
        function = "Σ" if locale and layout.function == "sum" else layout.function
        separator = locale.separator if locale else ", "
        return f"{function}({separator.join(plain(argument, locale) for argument in layout.arguments)})"
    raise TypeError(f"{type(layout).__name__} belongs to a stacked layout")
