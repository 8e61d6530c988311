"""Draws what is in one lane of a schedule chart: its stepped band, its signs and their labels."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from specengine.maths.locale import Locale
from specengine.output.charts.canvas import Canvas, text_width, wrapped
from specengine.output.charts.signs import TRIANGLE_WIDTH, Pens
from specengine.plugin.chart_descriptions import Coordinate, Lane, Mark

TEXT_SIZE, BAND, BAND_EDGE = 9, "#d6e6f4", "#5b7f9e"
_SMALL = 7.5
_SIGN_HEIGHT, _PLAIN_HEIGHT, _BAND_HEIGHT, _TIER = 10, 13, 18, 8
_MOST_TIERS, _LONGEST_LABEL = 3, 70


class Scale(NamedTuple):
    """The minutes from `start` to `end` run from `left`, at so many units of the drawing a minute."""

    start: float
    end: float
    left: float
    pitch: float

    def __call__(self, minutes: Coordinate) -> float:
        return self.left + (min(max(float(minutes), self.start), self.end) - self.start) * self.pitch

    @property
    def right(self) -> float:
        return self(self.end)

    def shows(self, mark: Mark) -> bool:
        start, end = float(mark.start), float(mark.end)
        return start < self.end and (end > self.start or start == self.start)


def clock(minutes: Coordinate) -> str:
    return "{:02}:{:02}".format(*divmod(round(float(minutes)) % 1440, 60))


def lane_height(lane: Lane, scales: Sequence[Scale], locale: Locale) -> float:
    """Room for its signs, and above them for as many lines of labels as the most crowded of these stretches needs."""
    tiers = max((label.tier for scale in scales for label in _labels(lane, scale, locale)), default=0)
    return (_BAND_HEIGHT if lane.levels else _PLAIN_HEIGHT) + tiers * _TIER


def draw_lane(canvas: Canvas, lane: Lane, scale: Scale, bottom: float, pens: Pens) -> None:
    _draw_band(canvas, lane, scale, bottom)
    # Over a band, the signs keep to the top and leave the foot to the counts.
    top = bottom - (_BAND_HEIGHT - 1 if lane.levels else _SIGN_HEIGHT + 1.5)
    foot = top + (_SIGN_HEIGHT - 3 if lane.levels else _SIGN_HEIGHT)
    text = canvas.locale.text
    for mark in sorted(filter(scale.shows, lane.marks), key=lambda mark: mark.sign.shape != "hatch"):
        times = "–".join(dict.fromkeys(map(clock, (mark.start, mark.end))))
        with canvas.subject(mark.subject, f"{text(mark.label)} {text(mark.sign.label)} {times}".strip()):
            pens.draw(canvas, mark.sign, scale(mark.start), scale(mark.end), top, foot)
    for label in _labels(lane, scale, canvas.locale):
        y = top - (label.tier - 0.5) * _TIER - 0.5 if label.tier else (top + foot) / 2
        with canvas.subject(label.subject):
            canvas.text(label.x, y, label.text, "middle", size=label.size)


class _Label(NamedTuple):
    """Tier 0 is within its sign, and the others are above it."""

    text: str
    x: float
    tier: int
    size: float
    subject: str


def _labels(lane: Lane, scale: Scale, locale: Locale) -> list[_Label]:
    """A label goes in its box, or else above its sign, on the lowest line where it need not move far to be clear."""
    labels, ends = [], [scale.left] * _MOST_TIERS
    for mark in sorted((it for it in lane.marks if it.label and scale.shows(it)), key=lambda it: float(it.start)):
        (text,) = wrapped(locale.text(mark.label), _LONGEST_LABEL, 1, TEXT_SIZE)
        left, right, shape = scale(mark.start), scale(mark.end), mark.sign.shape
        middle = (left + right + TRIANGLE_WIDTH * ((shape == "falling") - (shape == "rising"))) / 2
        is_cut = float(mark.start) < scale.start or float(mark.end) > scale.end
        size = next((it for it in (TEXT_SIZE, _SMALL) if text_width(text, it) <= right - left), None)
        if shape == "box" and size:
            labels.append(_Label(text, middle, 0, size, mark.subject))
        elif (
            shape == "box"
            and is_cut
            and text_width(text, _SMALL) <= (float(mark.end) - float(mark.start)) * scale.pitch
        ):
            continue  # The end of a box at the edge of a sheet does not make the whole lane taller.
        else:
            width = text_width(text, TEXT_SIZE)
            wanted = min(middle - width / 2, scale.right - width)
            tier = next((at for at, end in enumerate(ends) if end <= max(wanted, scale.left) + width / 3), None)
            tier = ends.index(min(ends)) if tier is None else tier
            start = max(wanted, ends[tier])
            if start <= max(wanted, scale.left) + width:  # Further off, it would seem to name another sign.
                ends[tier] = start + width + 2
                labels.append(_Label(text, start + width / 2, tier + 1, TEXT_SIZE, mark.subject))
    return labels


def _draw_band(canvas: Canvas, lane: Lane, scale: Scale, bottom: float) -> None:
    """Of levels at one moment, the earlier make a peak and the last holds."""
    steps = [list(at_once) for _start, at_once in groupby(lane.levels, lambda level: float(level.start))]
    starts = [float(step[0].start) for step in steps]
    shown = [
        (step, start, until)
        for step, start, until in zip(steps, starts, [*starts[1:], scale.end], strict=False)
        if start < scale.end and until > scale.start
    ]
    if not shown:
        return
    unit = (_BAND_HEIGHT - 2) / max(1, *(level.amount for level in lane.levels))
    outline = "".join(
        "".join(f"V{bottom - level.amount * unit:.1f}" for level in step) + f"H{scale(until):.1f}"
        for step, _start, until in shown
    )
    canvas.path(f"M{scale(shown[0][1]):.1f} {bottom:.1f}{outline}V{bottom:.1f}", BAND, BAND_EDGE, 0.6)
    clear = scale.left
    for step, start, until in shown:
        left, right, (*_peaks, last) = scale(start), scale(until), step
        count, x = str(last.amount), max(left + 1.5, clear)
        width = text_width(count, TEXT_SIZE)
        tip = f"{clock(start)} " + " → ".join(str(level.amount) for level in step)
        with canvas.subject(last.subject, tip):
            canvas.path(f"M{left:.1f} {bottom:.1f}v{-max(level.amount for level in step) * unit:.1f}", stroke=BAND_EDGE)
            if x + width <= min(right + width / 2, scale.right):
                canvas.text(x, bottom - 4.7, count, size=TEXT_SIZE, bold=len(step) > 1)
                clear = x + width + 2.5
