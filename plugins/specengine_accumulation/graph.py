"""Draws the wagons waiting on a track against time, for the start of a log or for an average train."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil

from specengine import Curve, Plot, Text, Value, _
from specengine_accumulation.log import Clock
from specengine_accumulation.replay import Group, levels

_MOST_STEPS = 60
_AVERAGE_TRAINS = 2

Points = list[tuple[Fraction, Fraction]]


def logged_graph(
    groups: Sequence[Group], clock: Clock, period: Value, train_size: Value, opening_stock: Value, remainder: Value
) -> Plot:
    """A long log is cut short, since its steps could not be told apart."""
    steps = levels(groups[:_MOST_STEPS], train_size.whole, opening_stock.whole)
    points = [(clock.hours(tick), Fraction(stock)) for tick, stock in steps]
    if len(groups) > _MOST_STEPS:
        title = _("Accumulation in the log: the first {count} groups", count=_MOST_STEPS)
    else:
        title = _("Accumulation in the log")
        points.append((period.number, points[-1][1]))
    return _graph(title, points, train_size, remainder)


def average_graph(
    train_size: Value, remainder: Value, groups_per_train: Value, group: Value, interval: Value
) -> Plot | None:
    """Fig. 2. Where the groups of a train are not a whole number, its last step is shorter."""
    count = groups_per_train.number
    if not 1 <= count <= _MOST_STEPS:
        return None
    points: Points = []
    for train in range(_AVERAGE_TRAINS):
        steps = [*range(ceil(count)), count]
        points += [((train * count + step) * interval.number, remainder.number + step * group.number) for step in steps]
    points.append((points[-1][0], remainder.number))
    return _graph(_("Accumulation of an average train"), points, train_size, remainder)


def _graph(title: Text, points: Points, train_size: Value, remainder: Value) -> Plot:
    end = points[-1][0]
    lines = [Curve(level.about.label, [(0, level), (end, level)], dashed=True) for level in (train_size, remainder)]
    stock = Curve(_("Wagons on the track"), points, stepped=True)
    return Plot(title, _("Hours from the start"), _("Wagons"), [stock, *lines])
