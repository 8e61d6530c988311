"""Draws a chart's axes, with ticks at round numbers."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction

from specengine.base.messages import Text
from specengine.maths.locale import Locale
from specengine.maths.numbers import exact_decimals, show_fixed
from specengine.output.charts.canvas import FAINT, LINE_HEIGHT, MARGIN, Canvas, text_width, wrapped
from specengine.plugin.chart_descriptions import Coordinate

_ROUND_STEPS = (1, 2, 5, 10)
_LONGEST_PLAIN_TICK = 9


class Axis:
    """Covers the numbers given, from a round tick to a round tick; `place` then says where it is drawn."""

    def __init__(self, numbers: Iterable[float], locale: Locale, most_steps: int = 8) -> None:
        found = list(numbers) or [0.0]
        low, high = min(found), max(found)
        if high - low <= abs(high) * 1e-12:
            low, high = (min(0, low), max(0, high)) if low else (0, 1)
        step = _round_step((high - low) / most_steps)
        if high - low > 1 and all(number.is_integer() for number in found):  # Counts get no ticks between them.
            step = max(step, Fraction(1))
        first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
        ticks = [step * count for count in range(first, max(last, first + 1) + 1)]
        self.ticks = [(float(tick), locale.number(_digits(tick, step)).replace("-", "−")) for tick in ticks]
        self._low, self._high = self.ticks[0][0], self.ticks[-1][0]
        self.start, self.end = 0.0, 1.0

    @property
    def label_width(self) -> float:
        return max(text_width(label) for _tick, label in self.ticks)

    def place(self, start: float, end: float) -> None:
        self.start, self.end = start, end

    def __call__(self, number: Coordinate) -> float:
        return self.start + (float(number) - self._low) / (self._high - self._low) * (self.end - self.start)


def _round_step(least: float) -> Fraction:
    power = Fraction(10) ** math.floor(math.log10(least))
    return next((power * factor for factor in _ROUND_STEPS if power * factor >= least), power * 10)


def _digits(tick: Fraction, step: Fraction) -> str:
    digits = show_fixed(tick, exact_decimals(step) or 0)
    return min(digits, f"{float(tick):.12g}", key=len) if len(digits) > _LONGEST_PLAIN_TICK else digits


def draw_horizontal(canvas: Canvas, axis: Axis, top: float, bottom: float, label: Text) -> None:
    """A placed axis under a chart, with its grid lines."""
    every = math.ceil((axis.label_width + 8) * (len(axis.ticks) - 1) / (axis.end - axis.start))
    for number, (tick, text) in enumerate(axis.ticks):
        canvas.line([(axis(tick), top), (axis(tick), bottom + 4)], FAINT)
        canvas.text(axis(tick), bottom + 13, "" if number % every else text, "middle")
    canvas.line([(axis.start, bottom), (axis.end, bottom)])
    canvas.bottom = bottom + LINE_HEIGHT + 8
    canvas.axis_label(axis.start, axis.end, label)


def draw_vertical(canvas: Canvas, axis: Axis, right: float, label: Text) -> float:
    """A placed axis at the left of a chart, with its grid lines. Returns where the chart itself begins."""
    lines = wrapped(canvas.locale.text(label), axis.start - axis.end)
    left = MARGIN + len(lines) * LINE_HEIGHT + axis.label_width + 12
    for number, line in enumerate(lines):
        canvas.text(MARGIN + (number + 0.5) * LINE_HEIGHT, (axis.start + axis.end) / 2, line, "middle", upright=True)
    for tick, text in axis.ticks:
        canvas.line([(left - 4, axis(tick)), (right, axis(tick))], FAINT)
        canvas.text(left - 7, axis(tick), text, "end")
    return left
