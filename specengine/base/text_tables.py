"""Lines the cells of a table up in columns of plain text, and writes rows with bars between their cells."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import zip_longest


def padded(rows: Sequence[Sequence[str]], widest: int, width_of: Callable[[str], int]) -> list[list[str]]:
    """Each cell as wide as its column. One wider than `widest` pushes its own row along, and not the others."""
    columns = zip_longest(*rows, fillvalue="")
    widths = [max(width if width <= widest else 1 for width in map(width_of, column)) for column in columns]
    return [[cell + " " * (width - width_of(cell)) for cell, width in zip(row, widths, strict=False)] for row in rows]


def between_bars(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def markdown_table(rows: Sequence[Sequence[str]], numeric: Sequence[bool] = ()) -> str:
    """The first row is the header. The cells are already escaped."""
    rule = ["---:" if is_numeric else "---" for is_numeric in numeric or [False] * len(rows[0])]
    return "\n".join(map(between_bars, (rows[0], rule, *rows[1:])))
