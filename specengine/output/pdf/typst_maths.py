"""Prints a layout as Typst maths. Numbers and words are quoted, so that a decimal comma is never taken for syntax."""

from __future__ import annotations

from specengine.maths import layout as shapes
from specengine.maths.layout import Layout, Numeral
from specengine.maths.locale import Locale
from specengine.output import typesetting
from specengine.output.escaping import typst_string

_SIGNS = {**typesetting.SIGNS, "neg": 'class("unary",−)', "^": '"^"', "/": r'class("binary",\/)'} | {
    sign: f"\\{sign}" for sign in "()⌈⌉⌊⌋,;"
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
        case shapes.Symbol(letter, subscript, superscript) if superscript:
            below = f",br:upright({typst_string(subscript)})" * bool(subscript)
            return f"attach({of(shapes.Symbol(letter))}{below},tr:upright({typst_string(superscript)}))"
        case shapes.Symbol(letter, subscript, _none):
            if len(letter) > 1 and letter.endswith("*") and subscript:
                return f"attach({of(shapes.Symbol(letter[:-1], ''))},tr:∗,br:upright({typst_string(subscript)}))"
            name = letter.rstrip("".join(_PRIMES))
            base = "".join(_letter(*entry) for entry in typesetting.letters(name)) or '""'
            primes = "".join(_PRIMES[mark] for mark in letter[len(name) :])
            return f"attach({base}{primes},br:upright({typst_string(subscript)}))" if subscript else base + primes
        case shapes.Name(text):
            return f"upright({typst_string(text)})"
        case shapes.Sign(text):
            return f" {_SIGNS.get(text, text)} " if text in ("neg", "/", "<", ">", "!") else _SIGNS.get(text, text)
        case shapes.Run(items):
            return "".join(map(of, items))
        case shapes.Brackets(inner, ends):
            return rf"lr(\{ends[0]}{of(inner)}\{ends[1]})"
        case shapes.Ratio(above, below):
            return f"frac({of(above)},{of(below)})"
        case shapes.Raised(base, exponent):
            return f"attach({of(base)},tr:{of(exponent)})"
        case shapes.Root(inner):
            return f"sqrt({of(inner)})"
        case shapes.Summation(term, sign, limits):
            return (f"attach(limits({sign}),b:{of(limits[0])},t:{of(limits[1])})" if limits else sign) + of(term)
        case shapes.Cases(rows):
            lines = (f"display({of(term)}) quad & {of(when)}" for term, when in rows)
            return f" cases(gap:#0.6em,{','.join(lines)})"
        case shapes.Call("abs", (argument,)):
            return f"abs({of(argument)})"
        case shapes.Call(function, arguments):
            listed = f"{_SIGNS[typesetting.separator(locale)]} thick ".join(map(of, arguments))
            return rf'op("{function}")lr(\({listed}\))'


def _letter(letter: str, is_italic: bool) -> str:
    base = f"italic({letter[0]})" if is_italic else f"upright({typst_string(letter[0])})"
    for accent in letter[1:]:
        base = f"{_ACCENTS[accent]}({base})" if accent in _ACCENTS else base + typst_string(accent)
    return base
