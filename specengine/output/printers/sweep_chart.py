"""Describes a sweep as a chart: curves against a number, or bars for a list of words."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction

from specengine.base.diagnostics import SpecError
from specengine.base.messages import Text, _
from specengine.maths.layout import Numeral
from specengine.maths.numbers import show_in_full
from specengine.maths.values import Value
from specengine.output.printers.sweep_rows import Column, table
from specengine.plugin.chart_descriptions import Bar, BarChart, Chart, Curve, Marker, Plot
from specengine.whatif.sweep.points import Point, Sweep

MOST_CURVES = 12
MOST_BARS = 60
MOST_POINTS = 100_000

_Trace = list[tuple[Fraction, float | None]]


def sweep_chart(sweep: Sweep) -> Chart:
    along = next((at for at, axis in enumerate(sweep.axes) if axis.input.is_number and axis.size > 1), None)
    _require_drawable(sweep, along)
    columns, points = table(sweep, for_readers=True)
    varied, shown = columns[: len(sweep.axes)], columns[len(sweep.axes) :]
    if any(column.unit != shown[0].unit for column in shown):
        message = _("These results have different units, so one chart cannot show them")
        raise SpecError("wrong-dimension", message, hint=_("Draw them one at a time, or write an .xlsx file"))
    axis = shown[0].title if len(shown) == 1 else _("{unit}", unit=shown[0].unit)
    if along is None:
        return BarChart(_title(shown, varied), axis, _bars(varied, shown, points))
    curves: list[Curve] = []
    markers: list[Marker] = []
    for label, trace in _traces(varied, shown, points, along).items():
        for piece in _unbroken(trace):
            curves.append(Curve(label, piece))
            markers += [Marker("", *piece[0])] * (len(piece) == 1)
    return Plot(_title(shown, [varied[along]]), varied[along].title, axis, curves, markers)


def _require_drawable(sweep: Sweep, along: int | None) -> None:
    series = len(sweep.shown) * math.prod(axis.size for at, axis in enumerate(sweep.axes) if at != along)
    if series > (MOST_BARS if along is None else MOST_CURVES) or len(sweep) > MOST_POINTS:
        message = _(
            "A chart takes at most {curves} curves, {bars} bars or {points} points",
            curves=MOST_CURVES,
            bars=MOST_BARS,
            points=MOST_POINTS,
        )
        hint = _("The first `--vary` runs along the chart, and each value of the others is a curve")
        raise SpecError("limit", message, hint=hint)


def _title(shown: Sequence[Column], varied: Sequence[Column]) -> Text:
    return _("{results} against {inputs}", results=[it.path for it in shown], inputs=[it.path for it in varied])


def _height(column: Column, value: Value | None) -> float | None:
    number = column.number(value)
    if number is None and value is not None:
        message = _("`{path}` is not a number, so it cannot be drawn", path=column.path)
        raise SpecError("wrong-type", message, hint=_("Show it in a table instead"))
    return None if number is None else float(number)


def _label(column: Column, is_one_of_several: bool, levels: Iterable[tuple[Column, Value]]) -> Text:
    parts: list[Text] = [_("{path} = {value}", path=it.path, value=_level(it, value)) for it, value in levels]
    return _("{names}", names=[column.path] * (is_one_of_several or not parts) + parts)


def _level(column: Column, value: Value) -> object:
    number = column.number(value)
    return value.magnitude if number is None else Numeral(show_in_full(number), column.unit)


def _bars(varied: Sequence[Column], shown: Sequence[Column], points: Iterable[Point]) -> list[Bar]:
    return [
        Bar(_label(column, len(shown) > 1, zip(varied, point.varied, strict=True)), height)
        for point in points
        for column, value in zip(shown, point.shown, strict=True)
        if (height := _height(column, value)) is not None
    ]


def _traces(
    varied: Sequence[Column], shown: Sequence[Column], points: Iterable[Point], along: int
) -> dict[Text, _Trace]:
    traces: dict[Text, _Trace] = {}
    for point in points:
        levels = list(zip(varied, point.varied, strict=True))
        across, level = levels.pop(along)
        if (position := across.number(level)) is not None:
            for column, value in zip(shown, point.shown, strict=True):
                traces.setdefault(_label(column, len(shown) > 1, levels), []).append((position, _height(column, value)))
    return traces


def _unbroken(trace: _Trace) -> list[list[tuple[float, float]]]:
    """A point that cannot be computed leaves a gap."""
    pieces: list[list[tuple[float, float]]] = [[]]
    for position, height in sorted(trace, key=lambda point: point[0]):
        if height is None:
            pieces.append([])
        else:
            pieces[-1].append((float(position), height))
    return [piece for piece in pieces if piece]
