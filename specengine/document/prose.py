"""Writes the author's own text and pictures. Of Markdown, only paragraphs, emphasis and lists are read."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cache
from inspect import cleandoc
from typing import TYPE_CHECKING

from specengine.document.arrangement import Authored
from specengine.document.context import Context
from specengine.document.parts import (
    Amount,
    Emphasis,
    Illustration,
    Items,
    NumberedItems,
    Paragraph,
    Part,
    Span,
    Spans,
    Strong,
)
from specengine.spec.narrative import Passage

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.token import Token

_MARK = "\ue000"
_LIVE_VALUE = re.compile(f"{_MARK}([0-9]+){_MARK}")
"""Stands for a value while the text is parsed, so that nothing in the value is taken for Markdown."""


def authored_parts(context: Context, authored: Authored) -> Iterator[Part]:
    content = authored.content
    if not isinstance(content, Passage):
        lead, caption, anchor = context.figure(content.caption)
        yield from lead
        yield Illustration(caption, anchor, content.picture)
        return
    values: list[Spans] = []
    text = ""
    for piece in content.pieces:
        if isinstance(piece, str):
            text += piece.replace(_MARK, "\ufffd")
        else:
            text += f"{_MARK}{len(values)}{_MARK}"
            values.append(context.quoted(authored.block.quoted[piece.place]))
    yield from _blocks(_markdown().parse(cleandoc(text)), values)


@cache
def _markdown() -> MarkdownIt:
    from markdown_it import MarkdownIt

    return MarkdownIt("zero", {"maxNesting": 200}).enable(["list", "emphasis", "escape", "newline"])


def _blocks(tokens: Sequence[Token], values: Sequence[Spans]) -> list[Part]:
    """A report's lists do not nest, so an inner one interrupts the outer."""
    parts: list[Part] = []
    numbers: list[int | None] = []  # Of the item in hand in each open list; None if it has bullets.
    items: list[Spans] | None = None
    is_new_item = False
    for token in tokens:
        if token.type.endswith("_list_open"):
            numbers.append(int(token.attrs.get("start", 1)) - 1 if token.tag == "ol" else None)
            items = None
        elif token.type.endswith("_list_close"):
            numbers.pop()
            items = None
        elif token.type == "list_item_open":
            numbers[-1], is_new_item = None if numbers[-1] is None else numbers[-1] + 1, True
        elif token.type == "inline" and numbers and is_new_item:
            if items is None:
                items = []
                parts.append(Items(items) if numbers[-1] is None else NumberedItems(items, numbers[-1]))
            items.append(list(_spans(token, values)))
            is_new_item = False
        elif token.type == "inline":
            parts.append(Paragraph(list(_spans(token, values))))
            items = None
    return parts


def _spans(line: Token, values: Sequence[Spans]) -> Iterator[Span]:
    depth, last = {"em": 0, "strong": 0}, ""
    for token in line.children or ():
        if token.tag in depth:
            depth[token.tag] += token.nesting
            continue
        for at, piece in enumerate(_LIVE_VALUE.split(" " if token.tag == "br" else token.content)):
            # A unit such as «руб.» has brought its own full stop.
            for span in (
                values[int(piece)] if at % 2 else filter(None, [piece.removeprefix(".") if last == "." else piece])
            ):
                words = span if isinstance(span, str) else span.text if isinstance(span, Amount) else ""
                last = words[-1:] if at % 2 else ""
                if words and depth["em"]:
                    yield Emphasis(words, bool(depth["strong"]))
                else:
                    yield Strong(words) if words and depth["strong"] else span
