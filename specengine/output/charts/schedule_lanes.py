"""Draws what is in one lane of a schedule chart: its stepped band, its signs and their labels."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from specengine.maths.locale import Locale
from specengine.output.charts.canvas import Canvas, text_width, wrapped
from specengine.output.charts.signs import TRIANGLE_WIDTH, draw_sign
from specengine.plugin.chart_descriptions import Coordinate, Lane, Mark

TEXT_SIZE, BAND, BAND_EDGE = 10, "#d6e6f4", "#5b7f9e"
_SMALL = 8
_SIGN_HEIGHT, _PLAIN_HEIGHT, _BAND_HEIGHT, _TIER = 10, 13, 18, 9
_MOST_TIERS, _LONGEST_LABEL, _DIGIT_HEIGHT = 3, 70, 7
_KEPT_LETTERS = 3
_HOLDING_TEXT = ("box", "wave")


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


def draw_lane(canvas: Canvas, lane: Lane, scale: Scale, bottom: float) -> None:
    _draw_band(canvas, lane, scale, bottom)
    # Over a band, the signs keep to the top and leave the foot to the counts.
    top = bottom - (_BAND_HEIGHT - 1 if lane.levels else _SIGN_HEIGHT + 1.5)
    foot = top + (_SIGN_HEIGHT - 3 if lane.levels else _SIGN_HEIGHT)
    text = canvas.locale.text
    for mark in sorted(filter(scale.shows, lane.marks), key=lambda mark: mark.sign.shape != "hatch"):
        times = "–".join(dict.fromkeys(map(clock, (mark.start, mark.end))))
        with canvas.subject(mark.subject, f"{text(mark.label)} {text(mark.sign.label)} {times}".strip()):
            draw_sign(canvas, mark.sign, scale(mark.start), scale(mark.end), top, foot)
    for label in _labels(lane, scale, canvas.locale):
        y = top - (label.tier - 0.5) * _TIER - 0.5 if label.tier else (top + foot) / 2
        with canvas.subject(label.subject):
            if label.hides_its_sign:
                half = text_width(label.text, label.size) / 2
                canvas.box((label.x - half, top + 1), (label.x + half, foot - 1), "#ffffff", "none")
            canvas.text(label.x, y, label.text, "middle", size=label.size)


class _Label(NamedTuple):
    """Tier 0 is within its sign, and the others are above it."""

    text: str
    x: float
    tier: int
    size: float
    subject: str
    hides_its_sign: bool = False


def _labels(lane: Lane, scale: Scale, locale: Locale) -> list[_Label]:
    """A label goes in its box or wave, or else above its sign, on the lowest line that has room nearby."""
    labels, ends = [], [scale.left] * _MOST_TIERS
    for mark in sorted((it for it in lane.marks if it.label and scale.shows(it)), key=lambda it: float(it.start)):
        text = _shortened(locale.text(mark.label))
        left, right, shape = scale(mark.start), scale(mark.end), mark.sign.shape
        middle = (left + right + TRIANGLE_WIDTH * ((shape == "falling") - (shape == "rising"))) / 2
        length = (float(mark.end) - float(mark.start)) * scale.pitch
        size = next((it for it in (TEXT_SIZE, _SMALL) if text_width(text, it) <= right - left), None)
        if shape in _HOLDING_TEXT and size:
            labels.append(_Label(text, middle, 0, size, mark.subject, shape == "wave"))
        elif shape in _HOLDING_TEXT and text_width(text, _SMALL) <= length:
            continue  # Its end at the edge of a sheet does not make the whole lane taller.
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


def _shortened(label: str) -> str:
    """It keeps its end, where a number often stands."""
    if text_width(label, TEXT_SIZE) <= _LONGEST_LABEL:
        return label
    end = label[-_KEPT_LETTERS:]
    (start,) = wrapped(label, _LONGEST_LABEL - text_width(end, TEXT_SIZE), 1, TEXT_SIZE)
    return start + end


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
    outline = "".join(f"V{bottom - step[-1].amount * unit:.1f}H{scale(until):.1f}" for step, _start, until in shown)
    canvas.path(f"M{scale(shown[0][1]):.1f} {bottom:.1f}{outline}V{bottom:.1f}", BAND, BAND_EDGE, 0.6)
    clear, signs = scale.left, [(scale(it.start), scale(it.end)) for it in lane.marks if scale.shows(it)]
    for step, start, until in shown:
        left, right = scale(start), scale(until)
        amounts = [level.amount for level in (step if start >= scale.start else step[-1:])]
        x, height, change = max(left + 1.5, clear), amounts[-1] * unit, "→".join(map(str, amounts))
        # The peak is left out before it crowds the next count, and a count may push the next along a little.
        push = TEXT_SIZE / 2 * (start >= scale.start)
        tries = (change, right - TEXT_SIZE / 2), (str(amounts[-1]), min(right + push, scale.right))
        count = next((text for text, limit in tries if x + text_width(text, TEXT_SIZE) <= limit), "")
        width = text_width(count, TEXT_SIZE)
        # A count stands on a low band, and in a high one, so that the band's edge does not strike it out.
        is_raised = height < _DIGIT_HEIGHT + 1.5 and not any(a < x + width and x < b for a, b in signs)
        with canvas.subject(step[-1].subject, f"{clock(start)} {change}"):
            canvas.path(f"M{left:.1f} {bottom:.1f}v{-max(amounts) * unit:.1f}", stroke=BAND_EDGE, width=0.6)
            if count and not is_raised and height < _DIGIT_HEIGHT + 1.5:
                canvas.box((x - 2.2, bottom - 0.2), (x + width + 2, bottom - 1 - _DIGIT_HEIGHT), "#ffffff", "none")
            canvas.text(x, bottom - 4.5 - height * is_raised, count, size=TEXT_SIZE, bold=len(amounts) > 1)
        clear = x + width + 3 if count else clear
