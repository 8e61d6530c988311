"""Markdown that also reads as plain text: formulas are lines in code blocks, and every row is worked."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple
from urllib.parse import quote

from specengine.base.text_tables import markdown_table
from specengine.document import Document, parts
from specengine.document.parts import Part, Span, Spans
from specengine.maths.locale import Locale
from specengine.maths.plain_text import plain
from specengine.output.escaping import visible

# An underscore within a word is no markup. A colon before `//` and a `www.` would make links.
_MARKUP = re.compile(r"[\\`*\[\]<>&$~|#@]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\.")
_BLOCK_START = re.compile(r"^\d*(?=[.)](?: |$))|^(?=[-+=])")
_BACKTICKS = re.compile("`+")


def write(document: Document) -> bytes:
    linear = document.linear()
    cover = linear.cover
    opening = (
        parts.Heading(0, "", f"{cover.kind}: {cover.title}", ""),
        parts.Paragraph([cover.outcome]),
        parts.Items([*cover.facts, *([line] for line in _credits(linear))]),
    )
    return markdown_of([*opening, *linear.parts], linear.locale).encode()


def _credits(document: Document) -> list[str]:
    if (details := document.details) is None:
        return []
    signed = (f"{role}: {name}" for role, name in zip(document.cover.signatures, details.signers, strict=True) if name)
    return list(filter(None, [details.organisation, details.designation, *signed, details.imprint]))


def markdown_of(content: Iterable[Part], locale: Locale, code_language: str = "text") -> str:
    return "\n\n".join(filter(None, map(_Writer(locale, code_language).part, parts.flattened(content)))) + "\n"


def _escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", visible(text))


def _stressed(text: str, marks: str) -> str:
    """Spaces stay outside the marks, or they would not be read as such."""
    before, words, after = text.partition(text.strip()) if text.strip() else (text, "", "")
    return visible(before) + f"{marks}{_escaped(words)}{marks}" * bool(words) + visible(after)


def _fence(text: str, least: int) -> str:
    return "`" * max([least, *(len(run) + 1 for run in _BACKTICKS.findall(text))])


def _code(text: str) -> str:
    text, fence = visible(text), _fence(text, 1)
    return f"{fence} {text} {fence}" if len(fence) > 1 else f"`{text}`" if text else ""


def _code_block(lines: Iterable[str], language: str = "text") -> str:
    text = "\n".join(map(visible, lines))
    fence = _fence(text, 3)
    return f"{fence}{language}\n{text}\n{fence}"


class _Writer(NamedTuple):
    locale: Locale
    code_language: str

    def part(self, part: Part) -> str:
        match part:
            case parts.Heading(level):
                return f"{'#' * (min(level, parts.DEEPEST_HEADING) + 1)} {_escaped(part.title)}"
            case parts.Paragraph(spans):
                return self._line(spans)
            case parts.Items(items):
                return self._items(items)
            case parts.NumberedItems(items, start):
                return "\n".join(f"{number}. {self._line(item)}" for number, item in enumerate(items, start))
            case parts.Illustration(caption, _anchor, picture):
                return f"![{_escaped(caption)}]({quote(picture.name)})\n\n{self._line([caption])}"
            case parts.Verbatim(lines):
                return _code_block(lines, self.code_language)
            case parts.Legend(lead, entries):
                return f"{lead}\n\n{self._items([[*name, ' — ', *text] for name, text in entries])}".lstrip()
            case parts.Grid():
                return self._table(part)
            case parts.Listing(name, lines, is_table) if not is_table:
                numbered = (f"{line.number or '':>4}  {line.text}".rstrip() for line in lines)
                return f"{_code(name)}\n\n{_code_block(numbered)}"
        return ""

    def _items(self, items: Sequence[Spans]) -> str:
        return "\n".join(f"- {self._line(item)}" for item in items)

    def _table(self, grid: parts.Grid) -> str:
        rows, count = [[self._cell(cell) for cell in grid.header]], len(grid.header)
        for row in grid.rows:
            cells = [self._cell(cell) for cell in row.cells]
            rows.append(cells if len(cells) == count else [f"**{cells[0].strip()}**", *[""] * (count - 1)])
        table = markdown_table(rows, grid.numeric)
        return "\n\n".join(filter(None, [_escaped(grid.caption), table, self._line(grid.note)]))

    def _cell(self, spans: Spans) -> str:
        """A bar ends a cell even within code."""
        return "".join(
            self._span(it).replace("|", r"\|") if isinstance(it, parts.Code | parts.Maths) else self._span(it)
            for it in spans
        ).replace("\u00a0", " ")

    def _line(self, spans: Spans) -> str:
        return _BLOCK_START.sub(r"\g<0>\\", "".join(map(self._span, spans)).replace("\u00a0", " ").strip())

    def _span(self, span: Span) -> str:
        if isinstance(span, str):
            return _escaped(span)
        if isinstance(span, parts.Code):
            return _code(span.text)
        if isinstance(span, parts.Maths):
            return _code(plain(span.layout, self.locale))
        if isinstance(span, parts.Emphasis):
            return _stressed(span.text, "***" if span.is_strong else "*")
        return _stressed(span.text, "**") if isinstance(span, parts.Strong) else _escaped(span.text)
