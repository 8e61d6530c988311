"""Fits a table to a page: the widths of its columns, and whether it is folded, cut into parts or kept whole."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from specengine.document.line_breaking import width
from specengine.document.page_layouts import MILLIMETRES_A_POINT, PageLayout
from specengine.document.parts import Code, Grid, Maths, Spans, Strong, TableRow

_MOST_UNBROKEN_ROWS, _MOST_UNBROKEN_FOLDED_ROWS = 10, 30
_SMALL_POINTS, _LEAST_POINTS = 8.5, 7.0
_PADDING_MILLIMETRES = 3.4
_FEWEST_ROWS_IN_A_FOLD, _MOST_FOLDS = 7, 3
_WIDEST_WORD, _WIDEST_CELL = 18, 36
"""In ems. A longer word is broken."""


class Columns(NamedTuple):
    millimetres: Sequence[float]
    points: float
    """The size of type at which they fit."""


def columns_of(grid: Grid, page: PageLayout) -> Columns:
    """Each column gets room for its longest word, and the rest goes to those whose cells would wrap."""
    count = len(grid.header)
    least, wished, usual = _needs(grid.header, grid.rows)
    free = page.width - count * _PADDING_MILLIMETRES
    span = free / MILLIMETRES_A_POINT / page.letter_width
    points = max(_LEAST_POINTS, min(page.table_points, int(2 * span / sum(least)) / 2))
    room = span / points
    ems = least
    for aim in (usual, wished, [size + 2 for size in wished]):
        wanting = sum(aim) - sum(ems)
        share = min(1, max(0, room - sum(ems)) / wanting) if wanting > 0 else 0
        ems = [size + (goal - size) * share for size, goal in zip(ems, aim, strict=True)]
    return Columns([size / sum(ems) * free + _PADDING_MILLIMETRES for size in ems], points)


def folded(grid: Grid, page: PageLayout) -> tuple[Grid, int]:
    """A long narrow table, cut into parts that stand side by side as GOST 2.105 allows; and the columns in a part."""
    count = len(grid.header)
    least = _needs(grid.header, [])[0]
    wished = _needs([[] for _heading in grid.header], grid.rows)[1]
    em = page.table_points * MILLIMETRES_A_POINT * page.letter_width
    size = sum(max(pair) * em + _PADDING_MILLIMETRES for pair in zip(least, wished, strict=True))
    parts = min(int(page.width / size), len(grid.rows) // _FEWEST_ROWS_IN_A_FOLD, _MOST_FOLDS)
    if parts < 2 or any(len(row.cells) < count for row in grid.rows):
        return grid, count
    depth = math.ceil(len(grid.rows) / parts)
    cells = [row.cells for row in grid.rows] + [[()] * count] * (depth * parts - len(grid.rows))
    rows = [TableRow([cell for row in cells[at::depth] for cell in row]) for at in range(depth)]
    return grid._replace(header=[*grid.header] * parts, rows=rows, numeric=[*grid.numeric] * parts), count


def columns_by_page(header: Sequence[Spans], rows: Sequence[TableRow], page: PageLayout) -> list[Sequence[int]]:
    """The columns in as few equal parts as fit a page in small type; each part begins with the first column."""
    em = _SMALL_POINTS * MILLIMETRES_A_POINT * page.letter_width
    sizes = [size * em + _PADDING_MILLIMETRES for size in _needs(header, rows)[0]]
    others = range(1, len(header))
    for count in others:
        length = math.ceil(len(others) / count)
        parts: list[Sequence[int]] = [[0, *others[start : start + length]] for start in range(0, len(others), length)]
        if all(sum(sizes[column] for column in part) <= page.width for part in parts):
            return parts
    return [range(len(header))]


def _needs(header: Sequence[Spans], rows: Sequence[TableRow]) -> tuple[list[float], list[float], list[float]]:
    """Each column's width in ems: for its longest word, for its longest cell, and for most of its cells."""
    least, wished, usual = [], [], []
    whole_rows = [row.cells for row in rows if len(row.cells) == len(header)]
    for column, heading in enumerate(header):
        word, line = measured(heading)
        cells = [measured(cells[column]) for cells in whole_rows]
        lines = sorted(min(line, _WIDEST_CELL) for _word, line in cells) or [0]
        least.append(max([word * 1.08, *(word for word, _line in cells)]))
        usual.append(max(least[-1], lines[len(lines) * 2 // 3]))
        wished.append(max(least[-1], min(line, _WIDEST_CELL) / 2, lines[-1]))
    return least, wished, usual


def measured(spans: Spans) -> tuple[float, float]:
    """The widths of the longest word and of the whole, in ems."""
    words = [0.2]
    for span in spans:
        if isinstance(span, Maths):
            words[-1] += width(span.layout)
            continue
        scale = 1.12 if isinstance(span, Strong) else 1
        for position, word in enumerate((span if isinstance(span, str) else span.text).split(" ")):
            words += [0.0] * bool(position)
            words[-1] += 0.5 * len(word) if isinstance(span, Code) else scale * sum(map(_letter_width, word))
    return min(max(words), _WIDEST_WORD), sum(words) + 0.3 * len(words)


def _letter_width(char: str) -> float:
    return 0.28 if char in " \u00a0.,:;()iljt" else 0.72 if char.isupper() else 0.5 if char.isascii() else 0.54


def is_kept_whole(grid: Grid, fold: int) -> bool:
    """Whether a table, as `folded` gives it, is short enough to be kept on one page."""
    return len(grid.rows) <= (_MOST_UNBROKEN_FOLDED_ROWS if fold < len(grid.header) else _MOST_UNBROKEN_ROWS)
