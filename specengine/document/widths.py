"""How a table's columns share the width of a page."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from specengine.document.lines import width
from specengine.document.parts import Code, Grid, Maths, Spans, Strong, TableRow

PAGE_MILLIMETRES = 170
_USUAL_POINTS, _SMALL_POINTS, _LEAST_POINTS = 10.0, 8.5, 7.0
_MILLIMETRES_A_POINT = 25.4 / 72
_PADDING_MILLIMETRES = 3.4
_FEWEST_ROWS_IN_A_FOLD, _MOST_FOLDS = 7, 3
_WIDEST_WORD, _WIDEST_CELL = 18, 36
"""In ems. A longer word is broken."""


class Columns(NamedTuple):
    millimetres: Sequence[float]
    points: float
    """The size of type at which they fit."""


def columns_of(grid: Grid) -> Columns:
    """Each column gets room for its longest word, and the rest goes to those whose cells would wrap."""
    count = len(grid.header)
    least, wished = _needs(grid.header, grid.rows)
    free = PAGE_MILLIMETRES - count * _PADDING_MILLIMETRES
    points = max(_LEAST_POINTS, min(_USUAL_POINTS, int(2 * free / _MILLIMETRES_A_POINT / sum(least)) / 2))
    room = free / _MILLIMETRES_A_POINT / points
    if sum(wished) <= room:
        ems = [size + 2 for size in wished] if sum(wished) + 2 * count <= room else wished
    elif sum(least) < room:
        share = (room - sum(least)) / (sum(wished) - sum(least))
        ems = [low + (high - low) * share for low, high in zip(least, wished, strict=True)]
    else:
        ems = least
    return Columns([size / sum(ems) * free + _PADDING_MILLIMETRES for size in ems], points)


def folded(grid: Grid) -> tuple[Grid, int]:
    """A long narrow table, cut into parts that stand side by side as GOST 2.105 allows; and the columns in a part."""
    count = len(grid.header)
    least, _wished = _needs(grid.header, [])
    _least, wished = _needs([[] for _heading in grid.header], grid.rows)
    em = _USUAL_POINTS * _MILLIMETRES_A_POINT
    size = sum(max(pair) * em + _PADDING_MILLIMETRES for pair in zip(least, wished, strict=True))
    parts = min(int(PAGE_MILLIMETRES / size), len(grid.rows) // _FEWEST_ROWS_IN_A_FOLD, _MOST_FOLDS)
    if parts < 2 or any(len(row.cells) < count for row in grid.rows):
        return grid, count
    depth = math.ceil(len(grid.rows) / parts)
    cells = [row.cells for row in grid.rows] + [[()] * count] * (depth * parts - len(grid.rows))
    rows = [TableRow([cell for row in cells[at::depth] for cell in row]) for at in range(depth)]
    return grid._replace(header=[*grid.header] * parts, rows=rows, numeric=[*grid.numeric] * parts), count


def columns_by_page(header: Sequence[Spans], rows: Sequence[TableRow]) -> list[Sequence[int]]:
    """The columns in as few equal parts as fit a page in small type; each part begins with the first column."""
    em = _SMALL_POINTS * _MILLIMETRES_A_POINT
    sizes = [size * em + _PADDING_MILLIMETRES for size in _needs(header, rows)[0]]
    others = range(1, len(header))
    for count in others:
        length = math.ceil(len(others) / count)
        parts: list[Sequence[int]] = [[0, *others[start : start + length]] for start in range(0, len(others), length)]
        if all(sum(sizes[column] for column in part) <= PAGE_MILLIMETRES for part in parts):
            return parts
    return [range(len(header))]


def _needs(header: Sequence[Spans], rows: Sequence[TableRow]) -> tuple[list[float], list[float]]:
    """The width in ems that each column must have, and that it would like."""
    least = [_measured(cell)[0] * 1.08 for cell in header]
    wished = [max(word, _measured(cell)[1] / 2) for word, cell in zip(least, header, strict=True)]
    for row in (row for row in rows if len(row.cells) == len(header)):
        for column, cell in enumerate(row.cells):
            word, whole = _measured(cell)
            least[column], wished[column] = max(least[column], word), max(wished[column], whole)
    return least, wished


def _measured(spans: Spans) -> tuple[float, float]:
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
    return min(max(words), _WIDEST_WORD), min(sum(words) + 0.3 * len(words), _WIDEST_CELL)


def _letter_width(char: str) -> float:
    return 0.28 if char in " \u00a0.,:;()iljt" else 0.72 if char.isupper() else 0.5 if char.isascii() else 0.54
