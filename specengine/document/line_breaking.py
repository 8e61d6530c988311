"""Breaks a long equation into lines, at its operators. Every typeset format gets the same lines."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from specengine.document.page_layouts import PageLayout
from specengine.maths import layout as shapes
from specengine.maths.layout import Layout, Numeral

LINE_WIDTH = 34
"""In ems: a text 170 mm wide at 12 pt, less 22 mm for the formula's number."""
_TEXT_WIDTH = 110
_SIGN_WIDTHS = {"*": 0.85, "!": 0.4, "neg": 0.8, "(": 0.45, ")": 0.45, ";": 0.5, ",": 0.5, ".": 0.3}
_BREAKS_BEST_FIRST = (("=",), ("+", "-", ";", ","), ("*", "/", "^"))
_NOTHING: Layout = shapes.Name("")
"""Keeps a sign at the end of a line between two operands, so that it is spaced as the others are."""
_SEPARATORS = (";", ",")
_OPERATOR = re.compile(r" (?=[-+=] )|(?<=[;,]) ")
_LAST_OPERATOR = re.compile(f".*(?:{_OPERATOR.pattern})")


def line_room(page: PageLayout, has_number: bool = True) -> float:
    """The ems that a line of maths may take on this page."""
    share = (page.width - 2 * page.number_width) / 148 if has_number else page.width / 170
    return (LINE_WIDTH if has_number else LINE_WIDTH + 4) * share * (12 / page.points)


def broken(items: Sequence[Layout], gost: bool, room: float = LINE_WIDTH, separator: str = ",") -> list[Layout]:
    """By GOST, the sign at a break stands on both lines, and a product's is ×.

    Besides those of a layout, the lines may hold the signs `(`, `)`, `;`, `,` and `×`.
    """
    flat = [part for item in items for part in _opened(item, room - 2, separator)]
    lines: list[list[Layout]] = [[]]
    used = 0.0
    for chunk in _chunks(flat, room - 2):
        size = sum(map(width, chunk))
        if lines[-1] and used + size > room - 1:
            sign = chunk[0]
            if isinstance(sign, shapes.Sign) and sign.text in _SEPARATORS:
                lines[-1].append(chunk.pop(0))
            elif isinstance(sign, shapes.Sign) and gost:
                chunk[0] = shapes.Sign("×") if sign.text == "*" else sign
                lines[-1] += [chunk[0], _NOTHING]
            lines.append([_NOTHING] * isinstance(chunk[0], shapes.Sign))
            used = 0
        lines[-1] += chunk
        used += size
    return [shapes.Run(tuple(line)) for line in lines]


def broken_text(text: str, indent: str) -> list[str]:
    """The same for a formula that is one line of text."""
    if len(text) <= _TEXT_WIDTH:
        return [text]
    lines, start = [], 0
    while len(text) - start > _TEXT_WIDTH:
        end = start + _TEXT_WIDTH - len(indent)
        found = _LAST_OPERATOR.match(text, start + 1, end) or _OPERATOR.search(text, end)
        if found is None:
            break
        lines.append(indent * bool(start) + text[start : found.end() - 1])
        start = found.end()
    return [*lines, indent * bool(start) + text[start:]]


def width(layout: Layout) -> float:
    """An estimate in ems that errs on the wide side."""
    match layout:
        case Numeral(digits, unit, _value):
            size = 0.54 * len(digits) - 0.2 * ("." in digits) + 1.5 * ("e" in digits)
            return size + (0.6 * len(str(unit)) + 0.6 if unit.factors else 0)
        case shapes.Sign(text):
            return _SIGN_WIDTHS.get(text, 1.3)
        case shapes.Symbol(letter, subscript, superscript):
            return 0.8 * len(letter) + 0.45 * max(len(subscript), len(superscript))
        case shapes.Name(text):
            return 0.52 * len(text)
        case shapes.Run(items):
            return sum(map(width, items))
        case shapes.Ratio(above, below):
            return max(width(above), width(below)) + 0.4
        case shapes.Raised(base, exponent):
            return width(base) + 0.75 * width(exponent)
        case shapes.Call(function, arguments):
            return 0.6 * len(function) + 1 + sum(width(argument) + 0.5 for argument in arguments)
        case shapes.Summation(term, _sign, limits):
            return width(term) + max([1.5, *(0.75 * width(limit) for limit in limits)])
        case shapes.Cases(rows):
            return 2 + sum(max(map(width, column)) for column in zip(*rows, strict=True))
        case shapes.Brackets(inner) | shapes.Root(inner):
            return width(inner) + 1.5


def _opened(layout: Layout, room: float, separator: str) -> Iterator[Layout]:
    """The layout as items side by side. What is too wide to be one item is rewritten on the line."""

    def enclosed(*parts: Layout, ends: str = "()") -> Iterator[Layout]:
        yield shapes.Sign(ends[0])
        for position, part in enumerate(parts):
            yield from [shapes.Sign(separator)] * bool(position)
            yield from _opened(part, room, separator)
        yield shapes.Sign(ends[1])

    def operand(part: Layout) -> Iterator[Layout]:
        is_one_piece = isinstance(part, shapes.Symbol | shapes.Name | shapes.Brackets | shapes.Call) or (
            isinstance(part, Numeral) and part.digits.replace(".", "").isdigit() and not part.unit.factors
        )
        return _opened(part if is_one_piece else shapes.Brackets(part), room, separator)

    match layout:
        case shapes.Run(items):
            yield from (part for item in items for part in _opened(item, room, separator))
        case _ if width(layout) <= room:
            yield layout
        case shapes.Brackets(inner, ends):
            yield from enclosed(inner, ends=ends)
        case shapes.Ratio(above, below):
            yield from (*operand(above), shapes.Sign("/"), *operand(below))
        case shapes.Raised(base, exponent):
            yield from (*operand(base), shapes.Sign("^"), *operand(exponent))
        case shapes.Call(function, arguments):
            yield from (shapes.Name(function), *enclosed(*arguments))
        case shapes.Root(inner):
            yield from (shapes.Name("√"), *enclosed(inner))
        case shapes.Summation(term, _sign, limits):
            yield from (layout._replace(term=_NOTHING) if limits else shapes.Name("Σ"), *enclosed(term))
        case shapes.Cases(rows):
            yield from enclosed(*(shapes.Run((term, shapes.Name("\u00a0\u00a0"), when)) for term, when in rows))
        case _:
            yield layout


def _chunks(items: Sequence[Layout], room: float, level: int = 0) -> Iterator[list[Layout]]:
    """Stretches that stay on one line; each but the first starts with a sign."""
    if level == len(_BREAKS_BEST_FIRST) or sum(map(width, items)) <= room:
        yield list(items)
        return
    signs = _BREAKS_BEST_FIRST[level]
    starts = [at for at, item in enumerate(items) if not at or (type(item) is shapes.Sign and item.text in signs)]
    for start, end in zip(starts, [*starts[1:], len(items)], strict=True):
        yield from _chunks(items[start:end], room, level + 1)
