"""Prints a formula's layout as LaTeX, for Jupyter."""

from __future__ import annotations

from specengine.maths import layout as shapes
from specengine.maths.layout import Layout, Numeral
from specengine.maths.locale import Locale

_SIGNS = {"*": r" \cdot ", "neg": "-", "…": r"\dots ", "<": r" \lt ", ">": r" \gt "}
_SIGNS |= {"≤": r" \le ", "≥": r" \ge ", "≠": r" \ne ", "∑": r"\sum", "∏": r"\prod"}
# Within \text, KaTeX and MathJax disagree on escapes; both accept these in maths mode.
_ESCAPES = {"\\": r"\backslash ", "^": r"\hat{}", "~": r"\sim ", "<": r"\lt ", ">": r"\gt "} | {
    special: f"\\{special}" for special in "#$%&_{}"
}


def latex(layout: Layout, locale: Locale) -> str:
    def of(part: Layout) -> str:
        return latex(part, locale)

    match layout:
        case Numeral(digits, unit, _value):
            mantissa, _e, exponent = digits.partition("e")
            number = locale.number(mantissa).replace(",", "{,}") + (rf" \cdot 10^{{{exponent}}}" if exponent else "")
            return rf"{number}\ {upright(locale.unit(unit, digits))}" if unit.factors else number
        case shapes.Symbol(letter, subscript, superscript):
            base = letter if len(letter) == 1 and letter.isalpha() else upright(letter)
            scripts = (("_", subscript), ("^", superscript))
            return base + "".join(f"{mark}{{{upright(text)}}}" for mark, text in scripts if text)
        case shapes.Name(text):
            return upright(text)
        case shapes.Sign(text):
            return _SIGNS.get(text, f" {text} ")
        case shapes.Run(items):
            return "".join(map(of, items))
        case shapes.Brackets(inner):
            return rf"\left({of(inner)}\right)"
        case shapes.Ratio(above, below):
            return rf"\frac{{{of(above)}}}{{{of(below)}}}"
        case shapes.Raised(base, exponent):
            return f"{{{of(base)}}}^{{{of(exponent)}}}"
        case shapes.Root(inner):
            return rf"\sqrt{{{of(inner)}}}"
        case shapes.Summation(term, sign, limits):
            ends = "".join(f"{mark}{{{of(end)}}}" for mark, end in zip("_^", limits, strict=False))
            return f"{_SIGNS[sign]}{ends} {of(term)}"
        case shapes.Cases(rows):
            return r"\begin{cases}" + r" \cr ".join(f"{of(term)} & {of(when)}" for term, when in rows) + r"\end{cases}"
        case shapes.Call(function, arguments):
            return rf"\operatorname{{{function}}}\left({locale.separator.join(map(of, arguments))}\right)"


def upright(text: str) -> str:
    """Any text, safe inside maths."""
    escaped = "".join(f"}}{_ESCAPES[char]}\\text{{" if char in _ESCAPES else char for char in text)
    return rf"\text{{{escaped}}}".replace(r"\text{}", "")
