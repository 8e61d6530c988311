"""Draws spans in lanes along one axis, such as a working graph or tracks and their sections."""

from __future__ import annotations

from specengine.output.charts.axes import Axis, draw_horizontal
from specengine.output.charts.canvas import FAINT, INK, MARGIN, TINTS, WIDTH, Canvas, Key, text_width
from specengine.output.charts.labelled_rows import Rows
from specengine.plugin.chart_descriptions import LaneChart

_LABEL_SIZES = (12, 10, 8)


def draw_lanes(chart: LaneChart, canvas: Canvas) -> None:
    text = canvas.locale.text
    named = [span.lane for span in chart.spans]
    named += [lane for connector in chart.connectors for lane in (connector.from_lane, connector.to_lane)]
    lanes = {lane: number for number, lane in enumerate(dict.fromkeys(map(text, named)))}
    groups = dict.fromkeys(text(span.group) for span in chart.spans)
    fills = {group: TINTS[number % len(TINTS)] for number, group in enumerate(groups)}
    ends = [end for span in chart.spans for end in (span.start, span.end)]
    ends += [end for connector in chart.connectors for end in (connector.start, connector.end)]
    axis, rows = Axis(map(float, ends), canvas.locale, 12), Rows(canvas, list(lanes), 30)
    axis.place(rows.left, WIDTH - MARGIN - axis.label_width / 2)
    draw_horizontal(canvas, axis, rows.top, rows.bottom, chart.axis_label)
    for number in lanes.values():
        canvas.line([(axis.start, rows.middle(number)), (axis.end, rows.middle(number))], FAINT)
    half = rows.height * 0.33
    for connector in chart.connectors:
        start, end = (rows.middle(lanes[text(lane)]) for lane in (connector.from_lane, connector.to_lane))
        canvas.line([(axis(connector.start), start), (axis(connector.end), end)], INK, 0.7, "3 2")
    for span in chart.spans:
        start, end, y = axis(span.start), axis(span.end), rows.middle(lanes[text(span.lane)])
        canvas.box((start, y - half), (end, y + half), fills[text(span.group)])
        label = text(span.label)
        fitting = (size for size in _LABEL_SIZES if text_width(label, size) <= abs(end - start) and size <= 2 * half)
        if size := next(fitting, None):
            canvas.text((start + end) / 2, y, label, "middle", size=size)
    # With more groups than tints, a legend would name two things by one colour.
    canvas.legend((Key(group, fill) for group, fill in fills.items() if len(fills) <= len(TINTS)), MARGIN)
