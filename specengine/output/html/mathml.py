"""Prints a layout as MathML. A number that shows a value is a link to where that value comes from."""

from __future__ import annotations

from specengine.document import Document
from specengine.maths import layout as shapes
from specengine.maths.layout import Layout, Numeral
from specengine.output import typesetting
from specengine.output.escaping import xml_text

_WRAPS_BEFORE = ("=", "+", "-", "*", "/")


def mathml(layout: Layout, document: Document) -> str:
    """One element."""

    def of(part: Layout) -> str:
        return mathml(part, document)

    match layout:
        case Numeral():
            power = typesetting.with_power_of_ten(layout)
            return of(power) if power else _numeral(layout, document)
        case shapes.Symbol(letter, subscript, superscript) if superscript:
            scripts = "".join(f"<mtext>{xml_text(text)}</mtext>" for text in (subscript, superscript))
            return f"<msubsup>{of(shapes.Symbol(letter))}{scripts}</msubsup>"
        case shapes.Symbol(letter, subscript, _none):
            base = "".join(_letter(*entry) for entry in typesetting.letters(letter))
            return (
                f"<msub><mrow>{base}</mrow><mtext>{xml_text(subscript)}</mtext></msub>"
                if subscript
                else f"<mrow>{base}</mrow>"
            )
        case shapes.Name(text):
            return _letter(text, is_italic=False)  # A sign next to an `mtext` loses its spacing.
        case shapes.Sign(text):
            form = ' form="prefix"' if text == "neg" else "" if text in "()…!" else ' form="infix"'
            return f'<mo{form} stretchy="false">{xml_text(typesetting.SIGNS.get(text, text))}</mo>'
        case shapes.Run(items):
            return f"<mrow>{''.join(map(of, items))}</mrow>"
        case shapes.Brackets(inner, ends):
            return _fenced(ends[0], of(inner), ends[1])
        case shapes.Ratio(above, below):
            return f"<mfrac>{of(above)}{of(below)}</mfrac>"
        case shapes.Raised(base, exponent):
            return f"<msup>{of(base)}{of(exponent)}</msup>"
        case shapes.Root(inner):
            return f"<msqrt>{of(inner)}</msqrt>"
        case shapes.Summation(term, sign, limits):
            head = (
                f"<munderover><mo>{sign}</mo>{''.join(map(of, limits))}</munderover>" if limits else f"<mo>{sign}</mo>"
            )
            return f"<mrow>{head}{of(term)}</mrow>"
        case shapes.Cases(rows):
            table = "".join(f"<mtr><mtd>{of(term)}</mtd><mtd>{of(when)}</mtd></mtr>" for term, when in rows)
            return f'<mrow><mo>{{</mo><mtable columnalign="left" displaystyle="true">{table}</mtable></mrow>'
        case shapes.Call("abs", (argument,)):
            return _fenced("|", of(argument), "|")
        case shapes.Call(function, arguments):
            listed = f'<mo rspace="0.4em">{typesetting.separator(document.locale)}</mo>'.join(map(of, arguments))
            return f"<mrow><mi>{function}</mi>{_fenced('(', listed, ')')}</mrow>"


def terms_of(line: Layout) -> list[Layout]:
    """A line in pieces that a narrow window may wrap, since browsers do not break MathML."""
    items = line.items if isinstance(line, shapes.Run) else (line,)
    starts = [
        at for at, item in enumerate(items) if not at or (type(item) is shapes.Sign and item.text in _WRAPS_BEFORE)
    ]
    return [shapes.Run(tuple(items[start:end])) for start, end in zip(starts, [*starts[1:], len(items)], strict=True)]


def _numeral(numeral: Numeral, document: Document) -> str:
    digits = typesetting.figures(numeral, document.locale)
    anchor = "" if numeral.value is None else document.anchor_of(numeral.value)
    number = f'<mn><a class="n" href="#{anchor}">{digits}</a></mn>' if anchor else f"<mn>{digits}</mn>"
    if not numeral.unit.factors:
        return number
    return f"<mrow>{number}<mtext>\u00a0{xml_text(document.locale.unit(numeral.unit, numeral.digits))}</mtext></mrow>"


def _letter(letter: str, is_italic: bool) -> str:
    return f"<mi>{xml_text(letter)}</mi>" if is_italic else f'<mi mathvariant="normal">{xml_text(letter)}</mi>'


def _fenced(opening: str, inner: str, closing: str) -> str:
    return f"<mrow><mo>{opening}</mo>{inner}<mo>{closing}</mo></mrow>"
