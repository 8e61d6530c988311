"""Draws a schedule chart: whole for a screen, or cut into landscape sheets that keep its signs legible on paper."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise

from specengine.maths.locale import Locale
from specengine.output.charts.canvas import INK, SHEET_WIDTH, Canvas, Drawing, text_width, wrapped
from specengine.output.charts.schedule_lanes import BAND, BAND_EDGE, TEXT_SIZE, Scale, clock, draw_lane, lane_height
from specengine.output.charts.signs import TRIANGLE_WIDTH, draw_sign
from specengine.plugin.chart_descriptions import Lane, ScheduleChart

_GROUP_WIDTH, _WIDEST_LABEL, _LABEL_SIZE, _SMALL_LABEL_SIZE = 15, 110, 10, 8
_RULER, _EDGE, _KEY_LINE = 15, 14, 14
_GRID_MINUTES, _SHEET_HOURS = 10, (24, 12, 8)
_NARROWEST_SIGN, _NARROWEST_BOX = 5, 22
_MOST_SHRINKING = 1.1
_RULE, _SHADE = "#b4b4b4", "#f3f3f3"


class Schedule:
    def __init__(self, chart: ScheduleChart, locale: Locale) -> None:
        self.chart, self.locale = chart, locale
        self.start, self.end = float(chart.start), max(float(chart.end), float(chart.start) + _GRID_MINUTES)
        used = dict.fromkeys(mark.sign for lane in chart.lanes for mark in lane.marks)
        self.signs = sorted(used, key=lambda sign: (sign.shape == "wave", sign.variant))
        widths = (text_width(locale.text(lane.label), _LABEL_SIZE) for lane in chart.lanes)
        self.left = _GROUP_WIDTH + 8 + min(_WIDEST_LABEL, max(widths, default=0))
        room = SHEET_WIDTH - self.left - _EDGE
        hours = next((it for it in _SHEET_HOURS if room / (it * 60) >= self._least_pitch()), _SHEET_HOURS[-1])
        self.minutes_a_sheet = min(hours * 60, self.end - self.start)
        self.pitch = room / self.minutes_a_sheet

    def whole(self, titled: bool) -> Drawing:
        scale = Scale(self.start, self.end, self.left, self.pitch)
        heights = self._heights([scale])
        return self._drawn(scale, self.chart.lanes, heights, titled)

    def sheets(self, room: tuple[float, float]) -> list[Drawing]:
        """For each stretch of time, its lanes from top to bottom. Sheets side by side have the same lanes."""
        count = math.ceil((self.end - self.start) / self.minutes_a_sheet)
        moments = [min(self.end, self.start + at * self.minutes_a_sheet) for at in range(count + 1)]
        scales = [Scale(start, end, self.left, self.pitch) for start, end in pairwise(moments)]
        lanes = self.chart.lanes
        heights = self._heights(scales)
        keys = 1 + max((line for line, _x, _key in self._keys(SHEET_WIDTH)), default=0)
        cuts = self._cuts(heights, SHEET_WIDTH * room[1] / room[0] * _MOST_SHRINKING - _RULER - keys * _KEY_LINE - 24)
        return [
            self._drawn(scale, lanes[first:last], heights[first:last], titled=False, is_a_sheet=True)
            for scale in scales
            for first, last in pairwise(cuts)
        ]

    def _heights(self, scales: Sequence[Scale]) -> list[float]:
        """A group of few lanes is stretched, so that its name fits beside them."""
        heights = []
        for group, lanes in groupby(self.chart.lanes, lambda lane: lane.group):
            own = [lane_height(lane, scales, self.locale) for lane in lanes]
            name = min(_WIDEST_LABEL, _bold_width(self.locale.text(group), _SMALL_LABEL_SIZE) + 1)
            heights += [height + max(0, name - sum(own)) / len(own) for height in own]
        return heights

    def _least_pitch(self) -> float:
        """At which the usual mark of each sign can be made out, and the usual box holds a train's number."""
        least = 0.0
        for sign in (it for it in self.signs if it.shape not in ("wave", "line", "hatch")):
            marks = (mark for lane in self.chart.lanes for mark in lane.marks if mark.sign == sign)
            lengths = sorted(float(mark.end) - float(mark.start) for mark in marks)
            if usual := lengths[len(lengths) // 2]:
                least = max(least, (_NARROWEST_BOX if sign.shape == "box" else _NARROWEST_SIGN) / usual)
        return least

    def _cuts(self, heights: Sequence[float], room: float) -> list[int]:
        """The lanes at which sheets begin: as few as can be, then between groups if they fit so, then evenly."""
        tops, lanes = [0, *accumulate(heights)], self.chart.lanes
        best: list[tuple[int, int, float, list[int]]] = [(0, 0, 0, [0])]
        for last in range(1, len(tops)):
            splits_a_group = last < len(lanes) and lanes[last].group == lanes[last - 1].group
            best.append(
                min(
                    (sheets + 1, splits + splits_a_group, max(tallest, tops[last] - tops[first]), [*cuts, last])
                    for first, (sheets, splits, tallest, cuts) in enumerate(best)
                    if tops[last] - tops[first] <= room or first == last - 1
                )
            )
        return best[-1][-1] if lanes else [0, 0]

    def _drawn(
        self, scale: Scale, lanes: Sequence[Lane], heights: Sequence[float], titled: bool, is_a_sheet: bool = False
    ) -> Drawing:
        width = SHEET_WIDTH if is_a_sheet else math.ceil(scale.right + _EDGE)
        canvas = Canvas(self.locale, self.chart.title, titled, width, is_live=not is_a_sheet)
        edges = list(accumulate(heights, initial=canvas.bottom + _RULER))
        groups = [len(list(run)) for _group, run in groupby(lanes, lambda lane: lane.group)]
        firsts = list(accumulate(groups, initial=0))
        self._grid(canvas, scale, edges, firsts)
        for lane, bottom in zip(lanes, edges[1:], strict=True):
            draw_lane(canvas, lane, scale, bottom)
        with canvas.group('class="names"'):
            self._names(canvas, lanes, edges, firsts)
        with canvas.group('class="hours"'):
            canvas.box((0, edges[0] - _RULER - 8 * (not titled)), (width, edges[0] - 1), "#ffffff", "none")
            for hour in range(math.ceil(scale.start / 60), math.floor(scale.end / 60) + 1):
                label = clock(hour * 60) if self.pitch > 1 else str(hour % 24)
                canvas.text(scale(hour * 60), edges[0] - 8, label, "middle", size=_LABEL_SIZE, bold=True)
        with canvas.group('class="keys"'):
            self._legend(canvas, edges[-1] + 6, min(width, SHEET_WIDTH))
        return canvas.finish()

    def _grid(self, canvas: Canvas, scale: Scale, edges: Sequence[float], firsts: Sequence[int]) -> None:
        top, bottom = edges[0], edges[-1]
        ticks = range(math.ceil(scale.start / _GRID_MINUTES), math.floor(scale.end / _GRID_MINUTES) + 1)
        for every, colour, width in ((1, "#dedede", 0.4), (3, "#c4c4c4", 0.5), (6, "#7d7d7d", 0.7)):
            lines = (f"M{scale(it * _GRID_MINUTES):.1f} {top:.1f}V{bottom:.1f}" for it in ticks if it % every == 0)
            canvas.path("".join(lines), stroke=colour, width=width)
        canvas.path("".join(f"M{scale.left:.1f} {y:.1f}H{scale.right:.1f}" for y in edges), stroke=_RULE, width=0.4)
        rules = "".join(f"M{scale.left:.1f} {edges[first]:.1f}H{scale.right:.1f}" for first in firsts)
        canvas.path(f"{rules}M{scale.right:.1f} {top:.1f}V{bottom:.1f}", width=0.9)

    def _names(self, canvas: Canvas, lanes: Sequence[Lane], edges: Sequence[float], firsts: Sequence[int]) -> None:
        text, left = self.locale.text, self.left
        canvas.box((0.5, edges[0]), (left, edges[-1]), _SHADE, INK)
        canvas.path("".join(f"M{_GROUP_WIDTH} {y:.1f}H{left:.1f}" for y in edges), stroke=_RULE, width=0.4)
        canvas.path("".join(f"M0 {edges[first]:.1f}H{left:.1f}" for first in firsts), width=0.9)
        for lane, (top, bottom) in zip(lanes, pairwise(edges), strict=True):
            lines = wrapped(text(lane.label), _WIDEST_LABEL, 1, _LABEL_SIZE)
            canvas.text(_GROUP_WIDTH + 3, (top + bottom) / 2, lines[0], size=_LABEL_SIZE)
        for first, last in pairwise(firsts):
            top, bottom, name = edges[first], edges[last], text(lanes[first].group)
            if size := next(
                (it for it in (_LABEL_SIZE, _SMALL_LABEL_SIZE) if _bold_width(name, it) <= bottom - top), None
            ):
                canvas.text(
                    _GROUP_WIDTH / 2 + 0.5, (top + bottom) / 2, name, "middle", size=size, bold=True, upright=True
                )

    def _keys(self, width: float) -> Iterator[tuple[int, float, int]]:
        """The line and the place of each entry of the legend, which has the signs and then the band."""
        line, x = 0, 2.0
        labels = [*(sign.label for sign in self.signs), *filter(None, [self.chart.level_label])]
        for number, label in enumerate(labels):
            room = 36 + text_width(self.locale.text(label), TEXT_SIZE)
            if x + room > width and x > 2:
                line, x = line + 1, 2.0
            yield line, x, number
            x += room

    def _legend(self, canvas: Canvas, top: float, width: float) -> None:
        canvas.bottom, signs = top, self.signs
        for line, x, number in self._keys(width):
            y = top + line * _KEY_LINE
            if number == len(signs):
                canvas.path(f"M{x:.1f} {y + 10:.1f}v-3h7v-3h8v-4h7v10z", BAND, BAND_EDGE, 0.6)
            else:
                inset = {"rising": 22, "falling": 22 - TRIANGLE_WIDTH, "lines": 14, "bar": 14}.get(
                    signs[number].shape, 0
                )
                draw_sign(canvas, signs[number], x + inset, x + 22, y, y + 10)
            label = self.chart.level_label if number == len(signs) else signs[number].label
            canvas.text(x + 26, y + 5, self.locale.text(label), size=TEXT_SIZE)
            canvas.bottom = y + _KEY_LINE - 8


def _bold_width(text: str, size: float) -> float:
    return 1.15 * text_width(text, size) + 3
