"""Decides how much of a long table or list a report shows."""

from __future__ import annotations

from collections.abc import Sequence

MOST_ROWS = 200
MOST_ROWS_IN_FULL = 2000
MOST_TERMS = 60
"""Of a sum that is written out."""
TERMS_OF_A_LONG_SUM = 12
MOST_LISTED = 8
"""Items of a list within a sentence or a cell."""

_FIRST_ROWS, _LAST_ROWS = 30, 3


def shown_rows(count: int, full: bool) -> Sequence[int | None]:
    """The positions that are shown: all, or the first and the last with None for the gap."""
    if count <= (MOST_ROWS_IN_FULL if full else MOST_ROWS):
        return range(count)
    first = MOST_ROWS_IN_FULL - _LAST_ROWS if full else _FIRST_ROWS
    return [*range(first), None, *range(count - _LAST_ROWS, count)]
