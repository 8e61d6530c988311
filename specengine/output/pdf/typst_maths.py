"""Prints a layout as Typst maths. Numbers and words are quoted, so that a decimal comma is never taken for syntax."""

from __future__ import annotations

from specengine.maths.layout import (
    Brackets,
    Call,
    Layout,
    Name,
    Numeral,
    Raised,
    Ratio,
    Root,
    Run,
    Sign,
    Summation,
    Symbol,
)
from specengine.maths.locale import Locale
from specengine.output import typesetting
from specengine.output.escaping import typst_string

_SIGNS = {**typesetting.SIGNS, "neg": 'class("unary",−)', "^": '"^"', "/": r'class("binary",\/)'} | {
    sign: f"\\{sign}" for sign in "(),;"
}
_ACCENTS = {"\u0304": "overline", "\u0305": "overline", "\u0302": "hat", "\u0303": "tilde", "\u0307": "dot"}
_PRIMES = {"′": "'", "″": "''", "'": "'"}


def typst_maths(layout: Layout, locale: Locale) -> str:
    def of(part: Layout) -> str:
        return typst_maths(part, locale)

    match layout:
        case Numeral(digits, unit, _value):
            power = typesetting.with_power_of_ten(layout)
            words = f"\u00a0{locale.unit(unit, digits)}" if unit.factors else ""
            return of(power) if power else typst_string(typesetting.figures(layout, locale) + words)
        case Symbol(letter, subscript):
            if len(letter) > 1 and letter.endswith("*") and subscript:
                return f"attach({of(Symbol(letter[:-1], ''))},tr:∗,br:upright({typst_string(subscript)}))"
            name = letter.rstrip("".join(_PRIMES))
            base = "".join(_letter(*entry) for entry in typesetting.letters(name)) or '""'
            primes = "".join(_PRIMES[mark] for mark in letter[len(name) :])
            return f"attach({base}{primes},br:upright({typst_string(subscript)}))" if subscript else base + primes
        case Name(text):
            return f"upright({typst_string(text)})"
        case Sign(text):
            return f" {_SIGNS[text]} " if text in ("neg", "/") else _SIGNS.get(text, text)
        case Run(items):
            return "".join(map(of, items))
        case Brackets(inner):
            return rf"lr(\({of(inner)}\))"
        case Ratio(above, below):
            return f"frac({of(above)},{of(below)})"
        case Raised(base, exponent):
            return f"attach({of(base)},tr:{of(exponent)})"
        case Root(inner):
            return f"sqrt({of(inner)})"
        case Summation(term):
            return f"∑{of(term)}"
        case Call("abs", (argument,)):
            return f"abs({of(argument)})"
        case Call(function, arguments):
            listed = f"{_SIGNS[typesetting.separator(locale)]} thick ".join(map(of, arguments))
            return rf'op("{function}")lr(\({listed}\))'


def _letter(letter: str, is_italic: bool) -> str:
    base = f"italic({letter[0]})" if is_italic else f"upright({typst_string(letter[0])})"
    for accent in letter[1:]:
        base = f"{_ACCENTS[accent]}({base})" if accent in _ACCENTS else base + typst_string(accent)
    return base
