"""Draws bar charts: bars against their limits, and histograms."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import groupby

from specengine.base.messages import _
from specengine.maths.numbers import exact_number, show
from specengine.output.charts.axes import Axis, draw_horizontal, draw_vertical
from specengine.output.charts.canvas import (
    ALERT,
    INK,
    LINE_HEIGHT,
    MARGIN,
    TINTS,
    WIDTH,
    Canvas,
    Key,
    text_width,
    wrapped,
)
from specengine.output.charts.labelled_rows import Rows
from specengine.plugin.chart_descriptions import Bar, BarChart

_HEIGHT = 220
_HIGHLIGHT = "#f0a070"
_SMALL = 12


def draw_bars(chart: BarChart, canvas: Canvas) -> None:
    ends = (end for bar in chart.bars for end in (bar.start, bar.value, bar.limit) if end is not None)
    axis = Axis(map(float, ends), canvas.locale)
    left = _upright(chart, canvas, axis) if chart.upright else _level(chart, canvas, axis)
    if any(bar.limit is not None for bar in chart.bars):
        canvas.legend([Key(canvas.locale.text(_("Limit")), ALERT, "")], left)


def _level(chart: BarChart, canvas: Canvas, axis: Axis) -> float:
    """Bars that follow one another under one label share a row."""
    groups = [(label, list(bars)) for label, bars in groupby(chart.bars, lambda bar: canvas.locale.text(bar.label))]
    rows = Rows(canvas, [label for label, _bars in groups], 24)
    figures = [_figures(bars, canvas) if rows.are_all_labelled else "" for _label, bars in groups]
    room = max((text_width(text, _SMALL) for text in figures), default=0)
    axis.place(rows.left, WIDTH - MARGIN - max(min(room + 10, WIDTH / 4), axis.label_width / 2))
    draw_horizontal(canvas, axis, rows.top, rows.bottom, chart.axis_label)
    half = min(rows.height * 0.34, 9)
    for number, (_label, bars) in enumerate(groups):
        y = rows.middle(number)
        for bar in sorted(bars, key=lambda bar: -abs(float(bar.value) - float(bar.start))):
            canvas.box((axis(bar.start), y - half), (axis(bar.value), y + half), _fill(bar))
        for limit in (bar.limit for bar in bars if bar.limit is not None):
            canvas.line([(axis(limit), y - half * 1.35), (axis(limit), y + half * 1.35)], ALERT, 2.5)
        canvas.text(WIDTH - MARGIN, y, figures[number], "end", size=_SMALL, bold=len(bars) == 1 and bars[0].highlighted)
    if len(starts := {float(bar.start) for bar in chart.bars}) == 1:
        x = axis(starts.pop())
        canvas.line([(x, rows.top), (x, rows.bottom)], INK)
    return rows.left


def _upright(chart: BarChart, canvas: Canvas, axis: Axis) -> float:
    top, right = canvas.bottom + LINE_HEIGHT, WIDTH - MARGIN
    axis.place(top + _HEIGHT, top)
    left = draw_vertical(canvas, axis, right, chart.axis_label)
    pitch = (right - left) / max(1, len(chart.bars))
    labels = [wrapped(canvas.locale.text(bar.label), max(pitch - 6, 70), 2, _SMALL) for bar in chart.bars]
    widest = max((text_width(line, _SMALL) for lines in labels for line in lines), default=0)
    every = math.ceil((widest + 4) / pitch)
    depth = max(map(len, labels), default=1) * (_SMALL + 1)
    figures = [_figures([bar], canvas) for bar in chart.bars]
    has_figures = all(text_width(text, _SMALL) < pitch for text in figures)
    for number, bar in enumerate(chart.bars):
        x, half = left + (number + 0.5) * pitch, min(pitch * 0.44, 40)
        canvas.box((x - half, axis(bar.start)), (x + half, axis(bar.value)), _fill(bar))
        if bar.limit is not None:
            canvas.line([(x - half, axis(bar.limit)), (x + half, axis(bar.limit))], ALERT, 2.5)
        if has_figures:
            canvas.text(x, min(axis(bar.start), axis(bar.value)) - 9, figures[number], "middle", size=_SMALL)
        if number % every == 0 and x + widest / 2 <= WIDTH:
            canvas.lines_of_text(x, axis.start + 5 + depth / 2, labels[number], "middle", _SMALL)
    canvas.line([(left, top), (left, axis.start), (right, axis.start)])
    canvas.bottom = axis.start + depth + 10
    canvas.axis_label(left, right, chart.category_label)
    return left


def _fill(bar: Bar) -> str:
    return _HIGHLIGHT if bar.highlighted else TINTS[0]


def _figures(bars: Sequence[Bar], canvas: Canvas) -> str:
    numbers = (show(exact_number(float(bar.value))) for bar in bars)
    return canvas.locale.separator.join(map(canvas.locale.number, numbers)).replace("-", "−")
