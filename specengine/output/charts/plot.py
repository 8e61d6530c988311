"""Draws curves and marked points on two axes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from specengine.output.charts.axes import Axis, draw_horizontal, draw_vertical
from specengine.output.charts.canvas import (
    COLOURS,
    INK,
    LINE_HEIGHT,
    MARGIN,
    WIDTH,
    Canvas,
    Key,
    Point,
    text_width,
    wrapped,
)
from specengine.plugin.chart_descriptions import Curve, Plot

_HEIGHT = 260
_DASHES, _DASHED = ("", "10 3", "2 2", "10 3 2 3"), "5 4"
_MOST_MARKERS_LABELLED = 12
_Area = tuple[float, float, float, float]


def draw_plot(plot: Plot, canvas: Canvas) -> None:
    locale = canvas.locale
    curves = [_corners(curve) for curve in plot.curves]
    marked = [(float(marker.x), float(marker.y)) for marker in plot.markers]
    points = [*marked, *(point for curve in curves for point in curve)]
    floor = [0.0] * any(curve.stepped for curve in plot.curves)  # Steps are read by the area under them.
    across, up = Axis((x for x, _y in points), locale, 10), Axis([*floor, *(y for _x, y in points)], locale)
    top, right = canvas.bottom + 6, WIDTH - MARGIN - across.label_width / 2
    up.place(top + _HEIGHT, top)
    across.place(draw_vertical(canvas, up, right, plot.y_label), right)
    draw_horizontal(canvas, across, top, up.start, plot.x_label)
    canvas.line([(across.start, top), (across.start, up.start)])
    keys: dict[str, Key] = {}
    drawn: list[list[Point]] = []
    for curve, corners in zip(plot.curves, curves, strict=True):
        label, count = locale.text(curve.label), len(keys)
        dashes = _DASHED if curve.dashed else _DASHES[(count + count // len(COLOURS)) % len(_DASHES)]
        key = keys.setdefault(label, Key(label, COLOURS[count % len(COLOURS)], dashes))
        drawn.append(list(_thinned([(across(x), up(y)) for x, y in corners])))
        if len(corners) == 1:
            canvas.dot(*drawn[-1][0], key.colour, 3.5)
        elif corners:
            canvas.line(drawn[-1], key.colour, 1.8 if len(corners) < WIDTH else 0.8, key.dashes or "")
    _draw_markers(plot, canvas, across, up, drawn)
    canvas.legend(keys.values(), across.start)


def _corners(curve: Curve) -> list[Point]:
    points = [(float(x), float(y)) for x, y in curve.points]
    if not curve.stepped:
        return points
    return points[:1] + [corner for (_x, held), (x, y) in pairwise(points) for corner in ((x, held), (x, y))]


def _thinned(points: Sequence[Point]) -> Iterator[Point]:
    """Of the points that fall on one upright hairline, those that show: the first, the extremes and the last."""
    for _column, group in groupby(points, lambda point: round(point[0])):
        run = list(group)
        if len(run) > 4:
            run = [run[0], min(run, key=lambda point: point[1]), max(run, key=lambda point: point[1]), run[-1]]
        yield from run


def _draw_markers(plot: Plot, canvas: Canvas, across: Axis, up: Axis, curves: Sequence[Sequence[Point]]) -> None:
    """Each label goes in the corner by its point where it covers least."""
    is_labelled = len(plot.markers) <= _MOST_MARKERS_LABELLED
    taken = [point for curve in curves for point in _along(curve)] if is_labelled else []
    for marker in plot.markers:
        x, y = across(marker.x), up(marker.y)
        canvas.dot(round(x), round(y), INK, 4 if is_labelled else 2.5)
        if not is_labelled:
            continue
        (label,) = wrapped(canvas.locale.text(marker.label), (across.end - across.start) / 2, 1)
        width = text_width(label)
        areas = [
            (left, middle - LINE_HEIGHT / 2, left + width, middle + LINE_HEIGHT / 2)
            for middle in (y - 14, y + 14, y - 30, y + 30, y - 42, y + 42)
            for left in (x + 6, x - 6 - width, x - width / 2)
        ]
        frame = (across.start, up.end - LINE_HEIGHT / 2, WIDTH, up.start)
        left, top, right, bottom = min(areas, key=lambda area: _crowding(area, frame, taken))
        canvas.text(right if right < x else left, (top + bottom) / 2, label, "end" if right < x else "start")
        taken += _along([(left, top + 4), (right, top + 4), (right, bottom - 4), (left, bottom - 4)]) * 10


def _along(line: Sequence[Point]) -> list[Point]:
    points = []
    for (x, y), (next_x, next_y) in pairwise(line):
        count = 1 + int((abs(next_x - x) + abs(next_y - y)) / 6)
        points += [(x + (next_x - x) * part / count, y + (next_y - y) * part / count) for part in range(count)]
    return points


def _crowding(area: _Area, frame: _Area, taken: Sequence[Point]) -> tuple[bool, int]:
    left, top, right, bottom = area
    is_outside = left < frame[0] or top < frame[1] or right > frame[2] or bottom > frame[3]
    return is_outside, sum(left - 3 <= x <= right + 3 and top - 2 <= y <= bottom + 2 for x, y in taken)
