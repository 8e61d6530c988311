"""Draws the charts that plugins describe: as SVG, and from that as PNG."""

from __future__ import annotations

from collections.abc import Sequence

from specengine.base.messages import _
from specengine.maths.locale import ENGLISH, Locale
from specengine.output.charts.bars import draw_bars
from specengine.output.charts.canvas import Canvas, Drawing
from specengine.output.charts.lanes import draw_lanes
from specengine.output.charts.plot import draw_plot
from specengine.output.charts.schedule import Schedule
from specengine.output.charts.tree import draw_tree
from specengine.output.charts.typst_runner import svg_image, typeset
from specengine.plugin.chart_descriptions import BarChart, Chart, LaneChart, Plot, ScheduleChart

__all__ = ["Drawing", "chart_png", "chart_svg", "draw", "rasterised", "sheets"]


def chart_svg(chart: Chart, locale: Locale = ENGLISH, *, titled: bool = True) -> str:
    """A chart as an SVG document, which may also stand inside HTML."""
    return draw(chart, locale, titled=titled).svg


def chart_png(chart: Chart, locale: Locale = ENGLISH, *, titled: bool = True) -> bytes:
    """A chart as a picture fit for print."""
    return rasterised([draw(chart, locale, titled=titled)])[0]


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


def sheets(chart: Chart, caption: str, locale: Locale) -> list[tuple[Drawing, str]]:
    """A chart as it is printed, in one part or several, each with its caption."""
    drawings = Schedule(chart, locale).sheets() if isinstance(chart, ScheduleChart) else [draw(chart, locale)]
    if len(drawings) == 1:
        return [(drawings[0], caption)]
    return [
        (drawing, locale.text(_("{caption}, sheet {number} of {all}", caption=caption, number=at, all=len(drawings))))
        for at, drawing in enumerate(drawings, start=1)
    ]


def rasterised(drawings: Sequence[Drawing]) -> list[bytes]:
    """A PNG of each drawing."""
    if not drawings:
        return []
    pages = (f"#page({svg_image(drawing)})" for drawing in drawings)
    return typeset("#set page(width: auto, height: auto, margin: 0pt, fill: white)\n" + "\n".join(pages), "png")
