"""Draws the labelled rows that bar charts and lane charts both have."""

from __future__ import annotations

import math
from collections.abc import Sequence

from specengine.output.charts.canvas import FONT_SIZE, MARGIN, WIDTH, Canvas, text_width, wrapped

_MOST_HEIGHT = 720
_WIDEST_LABEL = WIDTH * 0.36


class Rows:
    """Draws the labels at the left. Too many rows for a page are squeezed, and then only some are labelled."""

    def __init__(self, canvas: Canvas, labels: Sequence[str], height: float) -> None:
        two_lines = 2 * (FONT_SIZE + 2)
        if any(text_width(label) > _WIDEST_LABEL for label in labels):
            height = max(height, two_lines)
        self.height = min(height, _MOST_HEIGHT / max(1, len(labels)))
        self.top = canvas.bottom
        self.bottom = self.top + self.height * len(labels) + 4
        every = math.ceil(FONT_SIZE / self.height)
        self.are_all_labelled = every == 1
        shown = [wrapped(label, _WIDEST_LABEL, 2 if self.height >= two_lines else 1) for label in labels[::every]]
        self.left = MARGIN + 10 + max((text_width(line) for lines in shown for line in lines), default=0)
        for number, lines in enumerate(shown):
            canvas.lines_of_text(self.left - 8, self.middle(number * every), lines, "end")

    def middle(self, row: int) -> float:
        return self.top + 2 + (row + 0.5) * self.height
