"""Aligns the columns of an inline table."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence

from specengine.base.text_tables import between_bars, padded
from specengine.spec.tables.table_sources import InlineRow

_WIDEST_COLUMN = 60
_NARROWEST_RULE = 3


def aligned(rows: Sequence[InlineRow]) -> list[str]:
    """One line a row, without its comment."""
    cells = [[_shortest_rule(cell) if row.is_rule else cell.strip() for cell in row.cells] for row in rows]
    lines = zip(padded(cells, _WIDEST_COLUMN, width_of), rows, strict=True)
    return [between_bars(map(_whole_rule, texts) if row.is_rule else texts) if texts else "" for texts, row in lines]


def width_of(text: str) -> int:
    """How many places a text takes on a screen."""
    if text.isascii():
        return len(text)
    visible = (char for char in text if unicodedata.category(char) not in ("Mn", "Cf"))
    return sum(1 + (unicodedata.east_asian_width(char) in "WF") for char in visible)


def _shortest_rule(cell: str) -> str:
    """Markdown's `:---:` keeps the colons at its ends."""
    rule = cell.strip()
    return rule[0] + "-" * (_NARROWEST_RULE - 2) + rule[-1]


def _whole_rule(cell: str) -> str:
    return cell[0] + "-" * (len(cell) - 2) + cell.rstrip()[-1]
