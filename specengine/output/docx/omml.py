"""Prints a layout as OMML: Word's own equations, which a reader can edit."""

from __future__ import annotations

import re

from specengine.maths import layout as shapes
from specengine.maths.layout import Layout, Numeral
from specengine.maths.locale import Locale
from specengine.output import typesetting
from specengine.output.escaping import xml_text

_QUOTED = re.compile('"([^"]*)"')
_MATHS_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
_TWO_COLUMNS = '<m:mcs><m:mc><m:mcPr><m:count m:val="2"/><m:mcJc m:val="left"/></m:mcPr></m:mc></m:mcs>'


def omml(layout: Layout, locale: Locale) -> str:
    """The content of an `m:oMath`."""

    def of(part: Layout) -> str:
        return omml(part, locale)

    match layout:
        case Numeral(digits, unit, _value):
            power = typesetting.with_power_of_ten(layout)
            unit_name = words(f"\u00a0{locale.unit(unit, digits)}") if unit.factors else ""
            return of(power) if power else _maths(typesetting.figures(layout, locale)) + unit_name
        case shapes.Symbol(letter, subscript, superscript) if superscript:
            base, above = of(shapes.Symbol(letter)), f"<m:sup>{words(superscript)}</m:sup>"
            if not subscript:
                return f"<m:sSup><m:e>{base}</m:e>{above}</m:sSup>"
            return f"<m:sSubSup><m:e>{base}</m:e><m:sub>{words(subscript)}</m:sub>{above}</m:sSubSup>"
        case shapes.Symbol(letter, subscript, _none):
            base = "".join(_letter(*entry) for entry in typesetting.letters(letter))
            return f"<m:sSub><m:e>{base}</m:e><m:sub>{words(subscript)}</m:sub></m:sSub>" if subscript else base
        case shapes.Name(text):
            return words(text)
        case shapes.Sign(text) if text in (*"()⌈⌉⌊⌋", "^", ";", ",", "…", "/", "!"):
            return words(text + " " * (text in ";,"))
        case shapes.Sign(text):
            return _maths(typesetting.SIGNS.get(text, text))
        case shapes.Run(items):
            return "".join(map(of, items))
        case shapes.Brackets(inner, ends):
            return _fenced(ends[0], of(inner), ends[1])
        case shapes.Ratio(above, below):
            return f"<m:f><m:num>{_centred(of(above))}</m:num><m:den>{_centred(of(below))}</m:den></m:f>"
        case shapes.Raised(base, exponent):
            return f"<m:sSup><m:e>{of(base)}</m:e><m:sup>{of(exponent)}</m:sup></m:sSup>"
        case shapes.Root(inner):
            return f'<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/><m:e>{of(inner)}</m:e></m:rad>'
        case shapes.Summation(term, sign, limits):
            hidden = '<m:subHide m:val="1"/><m:supHide m:val="1"/>' * (not limits)
            ends = f"<m:sub>{of(limits[0])}</m:sub><m:sup>{of(limits[1])}</m:sup>" if limits else "<m:sub/><m:sup/>"
            look = f'<m:chr m:val="{sign}"/><m:limLoc m:val="undOvr"/>{hidden}'
            return f"<m:nary><m:naryPr>{look}</m:naryPr>{ends}<m:e>{of(term)}</m:e></m:nary>"
        case shapes.Cases(rows):
            table = "".join(f"<m:mr><m:e>{of(term)}</m:e><m:e>{of(when)}</m:e></m:mr>" for term, when in rows)
            return _fenced("{", f"<m:m><m:mPr>{_TWO_COLUMNS}</m:mPr>{table}</m:m>", "")
        case shapes.Call("abs", (argument,)):
            return _fenced("|", of(argument), "|")
        case shapes.Call(function, arguments):
            return words(function) + _fenced("(", words(locale.separator).join(map(of, arguments)), ")")


def words(text: str) -> str:
    """Upright, and spaced as text. A straight quote would end the text for LibreOffice."""
    text = _QUOTED.sub(r"“\1”", text).replace('"', "”")
    return f'<m:r><m:rPr><m:nor/></m:rPr><m:t xml:space="preserve">{xml_text(text)}</m:t></m:r>'


def _maths(text: str) -> str:
    return f"<m:r>{_MATHS_FONT}<m:t>{xml_text(text)}</m:t></m:r>"


def _centred(part: str) -> str:
    """LibreOffice puts a fraction's part at the left if it starts with text, unless it is in brackets, even unseen."""
    return _fenced("", part, "") if "<m:nor/>" in part.partition("</m:r>")[0] else part


def _letter(letter: str, is_italic: bool) -> str:
    base = _maths(letter[0]) if is_italic else words(letter[0])
    for accent in letter[1:]:
        base = f'<m:acc><m:accPr><m:chr m:val="{accent}"/></m:accPr><m:e>{base}</m:e></m:acc>'
    return base


def _fenced(opening: str, inner: str, closing: str) -> str:
    return f'<m:d><m:dPr><m:begChr m:val="{opening}"/><m:endChr m:val="{closing}"/></m:dPr><m:e>{inner}</m:e></m:d>'
