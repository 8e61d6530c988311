"""Markdown that also reads as plain text: formulas are lines in code blocks, and every row is worked."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from specengine.document import Document
from specengine.document.parts import (
    Code,
    Grid,
    Heading,
    Items,
    Legend,
    Listing,
    Maths,
    Paragraph,
    Part,
    Span,
    Spans,
    Strong,
    Verbatim,
    flattened,
)
from specengine.maths.plain_text import plain
from specengine.output.escaping import visible

# An underscore within a word is no markup. A colon before `//` and a `www.` would make links.
_MARKUP = re.compile(r"[\\`*\[\]<>&$~|#@]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\.")
_BLOCK_START = re.compile(r"^\d*(?=[.)](?: |$))|^(?=[-+=])")
_BACKTICKS = re.compile("`+")


def write(document: Document) -> bytes:
    blocks = _Writer(document.linear()).blocks()
    return ("\n\n".join(filter(None, blocks)) + "\n").encode()


def _escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", visible(text))


def _fence(text: str, least: int) -> str:
    return "`" * max([least, *(len(run) + 1 for run in _BACKTICKS.findall(text))])


def _code(text: str) -> str:
    text, fence = visible(text), _fence(text, 1)
    return f"{fence} {text} {fence}" if len(fence) > 1 else f"`{text}`" if text else ""


def _code_block(lines: Iterable[str]) -> str:
    text = "\n".join(map(visible, lines))
    fence = _fence(text, 3)
    return f"{fence}text\n{text}\n{fence}"


class _Writer:
    def __init__(self, document: Document) -> None:
        self.document = document

    def blocks(self) -> Iterator[str]:
        cover = self.document.cover
        yield f"# {_escaped(cover.kind)}: {_escaped(cover.title)}"
        yield self._line([cover.outcome])
        yield self._items(cover.facts)
        yield from map(self._part, flattened(self.document.parts))

    def _part(self, part: Part) -> str:
        match part:
            case Heading(level):
                return f"{'#' * (level + 1)} {_escaped(part.title)}"
            case Paragraph(spans):
                return self._line(spans)
            case Items(items):
                return self._items(items)
            case Verbatim(lines):
                return _code_block(lines)
            case Legend(lead, entries):
                return f"{lead}\n\n{self._items([[*name, ' — ', *text] for name, text in entries])}"
            case Grid():
                return self._table(part)
            case Listing(name, lines, is_table) if not is_table:
                numbered = (f"{line.number or '':>4}  {line.text}".rstrip() for line in lines)
                return f"{_code(name)}\n\n{_code_block(numbered)}"
        return ""

    def _items(self, items: Sequence[Spans]) -> str:
        return "\n".join(f"- {self._line(item)}" for item in items)

    def _table(self, grid: Grid) -> str:
        def line(cells: Sequence[str]) -> str:
            return f"| {' | '.join([*cells, *[''] * (len(grid.header) - len(cells))])} |"

        lines = [
            line([self._cell(cell) for cell in grid.header]),
            line(["---:" if it else "---" for it in grid.numeric]),
        ]
        for row in grid.rows:
            cells = [self._cell(cell) for cell in row.cells]
            lines.append(line(cells if len(cells) == len(grid.header) else [f"**{cells[0].strip()}**"]))
        return "\n\n".join(filter(None, [_escaped(grid.caption), "\n".join(lines), self._line(grid.note)]))

    def _cell(self, spans: Spans) -> str:
        """A bar ends a cell even within code."""
        return "".join(
            self._span(it).replace("|", r"\|") if isinstance(it, Code | Maths) else self._span(it) for it in spans
        ).replace("\u00a0", " ")

    def _line(self, spans: Spans) -> str:
        return _BLOCK_START.sub(r"\g<0>\\", "".join(map(self._span, spans)).replace("\u00a0", " ").strip())

    def _span(self, span: Span) -> str:
        if isinstance(span, str):
            return _escaped(span)
        if isinstance(span, Code):
            return _code(span.text)
        if isinstance(span, Maths):
            return _code(plain(span.layout, self.document.locale))
        return f"**{_escaped(span.text.strip())}**" if isinstance(span, Strong) else _escaped(span.text)
