"""Warns where a yard can be run, but its inputs look mistyped or its measured days would mislead."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from statistics import median

from specengine import _
from specengine_yard_day import yard as y
from specengine_yard_day.inputs import Inputs
from specengine_yard_day.log import Log
from specengine_yard_day.tally import Tally, tally

_TYPICAL_WITHIN = Fraction(5, 100)
_STEADY_STOCK_WITHIN = Fraction(10, 100)
_TOO_LONG = 1.5
"""Times both the usual arriving train and the longest that is formed."""
_QUIET_HOURS = 6


def about_inputs(block: Inputs, yard: y.Yard) -> None:
    sizes = [sum(wagons for _row, wagons in train.groups) for train in yard.arrivals]
    longest = _TOO_LONG * max(median(sizes), *(destination.train_size for destination in yard.destinations))
    for row, size in zip(block.arrivals, sizes, strict=True):
        if size > longest:
            message = _("Train {name} has {count} wagons, far more than the others", name=row.name, count=size)
            block.warn("long-train", message, at=row, hint=_("Look for a mistyped or repeated row in its make-up"))
    for place, destination in zip(block.destinations, yard.destinations, strict=True):
        if destination.stock >= destination.train_size:
            message = _("`{name}` starts with a full train or more, which closes at once", name=destination.name)
            block.warn("full-stock", message, at=place.stock, hint=_("Check it: such a backlog may last for days"))
    seen = set()
    for number, path in enumerate(yard.departures or ()):
        if (path.direction, path.when) in seen:
            message = _("This direction has two paths at one time, and both are used")
            block.warn("duplicate", message, at=block.departures[number], hint=_("Keep one of them"))
        seen.add((path.direction, path.when))


def about_daily_run(block: Inputs, yard: y.Yard, log: Log, measured: Tally, trial: int) -> None:
    """Remainders differ from day to day, so even in a steady yard a few days may mislead."""
    closing = {train.destination for train in log.outbound}
    for row, steps in enumerate(log.steps):
        if row not in closing and steps[-1].left:
            message = _(
                "`{name}` gathers no full train in {days} days, so its wagon-hours depend on how long the yard is run",
                name=yard.destinations[row].name,
                days=trial,
            )
            hint = _("Check its `train_size` and its wagons, or raise `days`")
            block.warn("no-train", message, at=block.destinations[row], hint=hint)
    settled = trial // 4
    usual = tally(yard, log, settled * yard.day, trial * yard.day)
    if (moved := measured["arrived"] + measured["departed"]) and usual["stay"]:
        ratio = Fraction(measured["stay"] * (usual["arrived"] + usual["departed"]), moved * usual["stay"])
        if abs(ratio - 1) > _TYPICAL_WITHIN:
            message = _(
                "`{path}`: the measured days are untypical, with a dwell {percent} % of that in days {first} to {last}",
                path=block.path,
                percent=round(ratio * 100),
                first=settled + 1,
                last=trial,
            )
            block.warn("untypical-days", message, hint=_("Raise `days`, and perhaps `warm_up`"))


def about_dated_run(block: Inputs, yard: y.Yard, log: Log, measured: Tally) -> None:
    first, days = block.warm_up.whole, block.days.whole
    if idle := len(set(range(first, first + days)) - {train.arrived // yard.day for train in log.inbound}):
        message = _(
            "`{path}`: no train arrives on {idle} of the {days} measured days", path=block.path, idle=idle, days=days
        )
        block.warn("log-gap", message, hint=_("Check the dates, `warm_up` and `days`"))
    start, end = first * yard.day, (first + days) * yard.day
    due = [train.arrived for train in log.inbound if start <= train.arrived < end]
    gaps = [later - earlier for earlier, later in pairwise(due)]
    if gaps and not idle and (quiet := end - start - sum(gaps)) > max(_QUIET_HOURS * yard.hour, 2 * max(gaps)):
        message = _(
            "`{path}`: no train arrives in {hours} h at the ends of the measured days, which lowers daily figures",
            path=block.path,
            hours=Fraction(quiet, yard.hour),
        )
        block.warn("log-gap", message, hint=_("Set `day_start` to the hour at which the timetable begins"))
    if stranded := [it for it in log.outbound if it.inspected < end and yard.departures and it.path is None]:
        message = _("The direction `{name}` runs out of paths, and its last trains stay", name=stranded[0].direction)
        block.warn("no-path", message, at=block.departures, hint=_("Add paths up to the end of the measured days"))
    if abs(measured["closing"] - measured["opening"]) > _STEADY_STOCK_WITHIN * measured["arrived"]:
        message = _(
            "`{path}` begins the measured days with {opening} wagons and ends with {closing}: its dwell is not steady",
            path=block.path,
            opening=measured["opening"],
            closing=measured["closing"],
        )
        block.warn("untypical-days", message, hint=_("Give each destination its `stock`, or a `warm_up` and more days"))


def about_random_runs(block: Inputs, written: Tally, runs: Sequence[Tally]) -> None:
    gain = Fraction(sum(sums["closing"] - sums["opening"] for sums in runs), len(runs))
    if len(runs) > 1 and gain - max(0, written["closing"] - written["opening"]) > _TYPICAL_WITHIN * written["arrived"]:
        message = _(
            "`{path}`: with random arrivals the yard gains {count} wagons in the measured days, so it has not settled",
            path=block.path,
            count=gain,
        )
        block.warn("untypical-days", message, hint=_("Raise `days`, and perhaps `warm_up`"))
