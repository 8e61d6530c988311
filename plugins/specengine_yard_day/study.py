"""Runs the simulation as often as a block asks, and judges whether its figures are steady."""

from collections.abc import Hashable
from fractions import Fraction
from functools import cache
from itertools import count
from typing import NamedTuple

from specengine import Text, _
from specengine_yard_day import doubts, yard as y
from specengine_yard_day.coping import TRIAL_DAYS, Shortage, shortage
from specengine_yard_day.inputs import Inputs
from specengine_yard_day.log import DeadlockError, Log
from specengine_yard_day.notation import BOTTLENECK
from specengine_yard_day.tally import Tally, tally

MOST_DAYS, MOST_TRAINS_A_RUN, MOST_TRAINS = 3_660, 500_000, 10_000_000


class Study(NamedTuple):
    """The measured days last from `start` to `end`. `log` is that of the first run, and `tallies` has one a run."""

    yard: y.Yard
    start: int
    end: int
    log: Log
    tallies: list[Tally]
    shortage: Shortage | None

    def mean(self, key: Hashable) -> Fraction:
        return Fraction(sum(sums[key] for sums in self.tallies), len(self.tallies))

    def hours(self, key: Hashable) -> Fraction:
        return self.mean(key) / self.yard.hour


def study(block: Inputs, yard: y.Yard) -> Study:
    from specengine_yard_day.simulation import simulate

    days = block.warm_up.whole + block.days.whole
    start, end = block.warm_up.whole * yard.day, days * yard.day
    spread, runs, seed = 0, 0, 0
    if block.is_given("arrival_spread"):
        spread, runs, seed = int(block.arrival_spread.number * 60), block.runs.whole, block.seed.whole
    # One more day lets the log follow the last measured trains out of the yard.
    trial = days + 1 if yard.is_dated else max(TRIAL_DAYS, days + 1)
    runs *= spread > 0
    _require_within_limits(block, yard, days, trial, runs)
    done, total = count(1), trial + runs * (days + 1)

    def on_day() -> None:
        block.progress(_("Simulating the days"), next(done), total)

    try:
        log = as_written = simulate(yard, trial, on_day=on_day)
        short = shortage(yard, as_written, days, cache(lambda longer: simulate(yard, longer)))
        written = tally(yard, log, start, end)
        tallies = [] if runs else [written]
        for run in range(runs):
            shifted = simulate(yard, days + 1, spread, f"{seed} {run}", on_day)
            tallies.append(tally(yard, shifted, start, end))
            log = log if run else shifted
    except DeadlockError as deadlock:
        message = _(
            "`order` cannot be kept: {waiting} fill the receiving tracks, waiting for {awaited}, which cannot get in",
            waiting=deadlock.waiting,
            awaited=deadlock.awaited,
        )
        hint = _("Add a receiving track, or hold trains back less, as with `max_delay` in `hump_order`")
        raise block.error("deadlock", message, at=block.order, hint=hint) from None
    if short:
        hint = _(
            "Its queues grow from day to day, so it has no steady dwell. Add to that resource, or shorten its work"
        )
        block.warn("does-not-cope", _("`{path}`: {problem}", path=block.path, problem=why(yard, short)), hint=hint)
    elif yard.is_dated:
        doubts.about_dated_run(block, yard, as_written, written)
    else:
        doubts.about_daily_run(block, yard, as_written, written, trial)
    if runs and not short:
        doubts.about_random_runs(block, written, tallies)
    return Study(yard, start, end, log, tallies, short)


def why(yard: y.Yard, short: Shortage) -> Text:
    if short.resource == y.PATHS:
        return _(
            "the yard does not cope, for lack of paths: the direction `{name}` has {paths} a day, and needs {trains}",
            name=short.direction,
            paths=short.room,
            trains=short.work,
        )
    resource = BOTTLENECK.options[short.resource]
    if short.work <= short.room:
        return _("the yard does not cope, and the tightest resource is: {resource}", resource=resource)
    return _(
        "the yard does not cope, because of {resource}: there is {work} h of work, and time for only {room} h",
        resource=resource,
        work=short.work / yard.hour,
        room=Fraction(short.room, yard.hour),
    )


def _require_within_limits(block: Inputs, yard: y.Yard, days: int, trial: int, runs: int) -> None:
    sizes = [destination.train_size for destination in yard.destinations]
    formed = sum(wagons / sizes[row] for train in yard.arrivals for row, wagons in train.groups)
    trains = len(yard.arrivals) + len(yard.transit) + formed
    stock = sum(destination.stock // destination.train_size for destination in yard.destinations)
    a_run = stock + trains * (1 if yard.is_dated else trial)
    if days > MOST_DAYS or a_run > MOST_TRAINS_A_RUN or a_run * runs > MOST_TRAINS:
        message = _(
            "The simulation is past its limits of {days} days, {trains} trains in a run, and {all} in all runs",
            days=MOST_DAYS,
            trains=MOST_TRAINS_A_RUN,
            all=MOST_TRAINS,
        )
        raise block.error("limit", message, hint=_("Check `days`, `runs`, the dates and the numbers of wagons"))
