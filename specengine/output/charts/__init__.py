"""Draws the charts that plugins describe: as SVG, and from that as PNG."""

from __future__ import annotations

from typing import NamedTuple

from specengine.base.messages import _
from specengine.document.parts import Figure, Part
from specengine.maths.locale import ENGLISH, Locale
from specengine.output.charts.bars import draw_bars
from specengine.output.charts.canvas import Canvas, Drawing
from specengine.output.charts.lanes import draw_lanes
from specengine.output.charts.plot import draw_plot
from specengine.output.charts.schedule import Schedule
from specengine.output.charts.tree import draw_tree
from specengine.output.charts.typst_runner import as_png, svg_image
from specengine.plugin.chart_descriptions import BarChart, Chart, LaneChart, Plot, ScheduleChart

__all__ = ["Drawing", "Sheet", "chart_png", "chart_svg", "draw", "is_schedule", "sheets"]


def chart_svg(chart: Chart, locale: Locale = ENGLISH, *, titled: bool = True) -> str:
    """A chart as an SVG document, which may also stand inside HTML."""
    return draw(chart, locale, titled=titled).svg


def chart_png(chart: Chart, locale: Locale = ENGLISH, *, titled: bool = True) -> bytes:
    """A chart as a picture fit for print."""
    return as_png([svg_image(draw(chart, locale, titled=titled))])[0]


def draw(chart: Chart, locale: Locale, *, titled: bool = False) -> Drawing:
    if isinstance(chart, ScheduleChart):
        return Schedule(chart, locale).whole(titled)
    canvas = Canvas(locale, chart.title, titled)
    if isinstance(chart, Plot):
        draw_plot(chart, canvas)
    elif isinstance(chart, BarChart):
        draw_bars(chart, canvas)
    elif isinstance(chart, LaneChart):
        draw_lanes(chart, canvas)
    else:
        draw_tree(chart, canvas)
    return canvas.finish()


def is_schedule(part: Part) -> bool:
    """Such a figure zooms in HTML, and takes sheets of its own on paper."""
    return isinstance(part, Figure) and isinstance(part.chart, ScheduleChart)


class Sheet(NamedTuple):
    """One page of a printed schedule."""

    drawing: Drawing
    caption: str
    millimetres: tuple[float, float]


def sheets(chart: ScheduleChart, caption: str, locale: Locale, room: tuple[float, float]) -> list[Sheet]:
    """A schedule cut into parts that fit so many millimetres. They have one scale, so that they can be joined."""
    drawings = Schedule(chart, locale).sheets(room)
    scale, made = min(min(room[0] / it.width, room[1] / it.height) for it in drawings), []
    for at, it in enumerate(drawings, start=1):
        numbered = _("{caption}, sheet {number} of {all}", caption=caption, number=at, all=len(drawings))
        made.append(
            Sheet(it, locale.text(numbered) if drawings[1:] else caption, (it.width * scale, it.height * scale))
        )
    return made
