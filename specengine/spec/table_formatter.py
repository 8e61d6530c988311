"""Aligns the columns of an inline table."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from itertools import zip_longest

from specengine.spec.tables.table_sources import InlineRow

_WIDEST_COLUMN = 60
_NARROWEST_RULE = 3


def aligned(rows: Sequence[InlineRow]) -> list[str]:
    """One line a row, without its comment. A very long cell pushes its own row along, and not the others."""
    cells = [[_shortest_rule(cell) if row.is_rule else cell.strip() for cell in row.cells] for row in rows]
    widths = [
        max((width for width in map(width_of, column) if width <= _WIDEST_COLUMN), default=0)
        for column in zip_longest(*cells, fillvalue="")
    ]
    return [_line(texts, widths, row.is_rule) if texts else "" for texts, row in zip(cells, rows, strict=True)]


def width_of(text: str) -> int:
    """How many places a text takes on a screen."""
    if text.isascii():
        return len(text)
    visible = (char for char in text if unicodedata.category(char) not in ("Mn", "Cf"))
    return sum(1 + (unicodedata.east_asian_width(char) in "WF") for char in visible)


def _line(cells: Sequence[str], widths: Sequence[int], is_rule: bool) -> str:
    padded = (
        cell[0] + "-" * (width - 2) + cell[-1] if is_rule else cell + " " * (width - width_of(cell))
        for cell, width in zip(cells, widths, strict=False)
    )
    return f"| {' | '.join(padded)} |"


def _shortest_rule(cell: str) -> str:
    """Markdown's `:---:` keeps the colons at its ends."""
    rule = cell.strip()
    return rule[0] + "-" * (_NARROWEST_RULE - 2) + rule[-1]
