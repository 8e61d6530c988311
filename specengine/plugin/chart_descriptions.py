"""Charts as plugins describe them. One description is drawn in every report format.

Wrap titles and labels in `_()`: a plain string is the user's own text, and is not translated.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from specengine.base.messages import Text
from specengine.maths.values import Value

Coordinate = Value | Fraction | float


class Curve(NamedTuple):
    """Points joined by straight lines or, if `stepped`, each level held until the next point."""

    label: Text
    points: Sequence[tuple[Coordinate, Coordinate]]
    stepped: bool = False
    dashed: bool = False


class Marker(NamedTuple):
    label: Text
    x: Coordinate
    y: Coordinate


class Plot(NamedTuple):
    title: Text
    x_label: Text
    y_label: Text
    curves: Sequence[Curve]
    markers: Sequence[Marker] = ()


class Bar(NamedTuple):
    """`limit` is drawn as a tick across the bar. A bar runs from zero, or from `start`."""

    label: Text
    value: Coordinate
    limit: Coordinate | None = None
    highlighted: bool = False
    start: Coordinate = 0


class BarChart(NamedTuple):
    """Horizontal bars, or upright ones for a histogram."""

    title: Text
    axis_label: Text
    bars: Sequence[Bar]
    upright: bool = False
    category_label: Text = ""


class Span(NamedTuple):
    """A stretch of one lane. Spans of one `group` share a colour and a legend entry; `label` is written on the span."""

    lane: Text
    start: Coordinate
    end: Coordinate
    group: Text = ""
    label: Text = ""


class Connector(NamedTuple):
    """A line from a position on one lane to a position on another."""

    from_lane: Text
    start: Coordinate
    to_lane: Text
    end: Coordinate


class LaneChart(NamedTuple):
    """Lanes along one axis, top to bottom in the order first named: a working graph, or tracks and their sections."""

    title: Text
    axis_label: Text
    spans: Sequence[Span]
    connectors: Sequence[Connector] = ()


class Branch(NamedTuple):
    """A node of a tree, and what hangs from it."""

    label: Text
    children: Sequence[Branch] = ()
    highlighted: bool = False


class TreeChart(NamedTuple):
    title: Text
    root: Branch


class Sign(NamedTuple):
    """How one kind of mark is drawn, and what the legend calls it. Shapes tell them apart in black and white.

    `rising` and `falling` are solid triangles of a fixed size, for a moment; the others stretch over their time.
    A `wave` has six variants, each of its own colour and form.
    """

    label: Text
    shape: Literal["rising", "falling", "wedge", "box", "bar", "lines", "cross", "x", "slash", "line", "wave", "hatch"]
    variant: int = 0


class Mark(NamedTuple):
    """A sign in a lane. `label` is written at it. `subject` is what it happens to, such as a train."""

    sign: Sign
    start: Coordinate
    end: Coordinate
    label: Text = ""
    subject: str = ""


class Level(NamedTuple):
    """A count that holds from `start` until the lane's next one. `subject` is what brought it about."""

    start: Coordinate
    amount: int
    subject: str = ""


class Lane(NamedTuple):
    """Neighbouring lanes of one `group` stand under its name. `levels` make a stepped band, in order of time."""

    group: Text
    label: Text
    marks: Sequence[Mark] = ()
    levels: Sequence[Level] = ()


class ScheduleChart(NamedTuple):
    """Lanes of signs against the clock, from `start` to `end` in minutes after a midnight. It may fill several sheets.

    `links` pair the subjects that belong together: in HTML, a click on one lights up the other too.
    """

    title: Text
    start: Coordinate
    end: Coordinate
    lanes: Sequence[Lane]
    level_label: Text = ""
    links: Sequence[tuple[str, str]] = ()


Chart = Plot | BarChart | LaneChart | TreeChart | ScheduleChart
