"""Draws the signs of a schedule chart. Each has a shape of its own, so colour adds nothing that print would lose."""

from __future__ import annotations

import math

from specengine.output.charts.canvas import COLOURS, INK, Canvas
from specengine.plugin.chart_descriptions import Sign

TRIANGLE_WIDTH = 9
_WHITE, _GREY = "#ffffff", "#8c8c8c"
_WAVES = ((4.0, "q"), (11.0, "q"), (4.0, "l"), (9.0, "l"), (7.0, "q"), (16.0, "l"))
"""Their lengths, and whether they are round or pointed."""
_WAVE_COLOURS = (COLOURS[1], COLOURS[0], COLOURS[2], COLOURS[3], COLOURS[7], COLOURS[4])


def draw_sign(canvas: Canvas, sign: Sign, left: float, right: float, top: float, bottom: float) -> None:
    middle, width, height = (top + bottom) / 2, right - left, bottom - top
    corner = f"M{left:.1f} {top:.1f}"
    frame = f"{corner}H{right:.1f}V{bottom:.1f}H{left:.1f}z"
    falling, rising = f"{corner}L{right:.1f} {bottom:.1f}", f"M{left:.1f} {bottom:.1f}L{right:.1f} {top:.1f}"
    match sign.shape:
        case "rising":
            canvas.path(f"{corner}V{bottom:.1f}h{-TRIANGLE_WIDTH}z", INK)
        case "falling":
            canvas.path(f"{corner}V{bottom:.1f}h{TRIANGLE_WIDTH}z", INK)
        case "wedge":
            canvas.path(f"{falling}H{left:.1f}z", _WHITE)
        case "box":
            canvas.path(frame, _WHITE)
        case "bar":
            canvas.path(frame, _GREY)
        case "lines":
            canvas.path("".join(f"M{left:.1f} {y:.1f}H{right:.1f}" for y in (top + 1, middle, bottom - 1)), width=1.4)
        case "cross":
            canvas.path(f"{frame}{falling}{rising}", "#fbe3b5")
        case "x":
            canvas.path(falling + rising, width=1.1)
        case "slash":
            canvas.path(rising, width=1.1)
        case "line":
            canvas.path(f"M{left:.1f} {middle:.1f}H{right:.1f}")
        case "hatch":
            strokes = (f"M{left + 4 * at:.1f} {bottom:.1f}l3 {-height:g}" for at in range(int((width + 1) / 4)))
            canvas.path(frame + "".join(strokes), stroke=_GREY, width=0.6)
        case "wave":
            length, kind = _WAVES[sign.variant % len(_WAVES)]
            count = max(2, math.ceil(2 * width / length))
            step, swing = width / count, min(2.2, height / 2)
            first = f"q{step / 2:.2f} {-2 * swing:g} {step:.3f} 0" + f"t{step:.3f} 0" * (count - 1)
            zigzag = "".join(f"l{step:.3f} {2 * swing * (-1) ** at:g}" for at in range(count))
            wave = f"{middle:.1f}{first}" if kind == "q" else f"{middle - swing:.1f}{zigzag}"
            canvas.path(f"M{left:.1f} {wave}", stroke=_WAVE_COLOURS[sign.variant % len(_WAVE_COLOURS)], width=1)
