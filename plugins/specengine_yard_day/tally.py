"""Adds up a log over the measured days: wagons in and out, and the time that they and the resources spent."""

from collections import Counter
from collections.abc import Hashable
from itertools import pairwise

from specengine_yard_day.log import Log, holds, waits
from specengine_yard_day.yard import Yard

STAGES = ("receiving", "wait_hump", "breakup", "accumulation", "wait_formation", "formation", "departure")
Tally = Counter[Hashable]
"""By name, or by name and resource or row. Times are in ticks, wagon-ticks or train-ticks."""


def tally(yard: Yard, log: Log, start: int, end: int) -> Tally:
    """What happens at `start` is counted, and what happens at `end` is not."""

    def within(since: int, until: int) -> int:
        return 0 if until <= start or since >= end else min(until, end) - max(since, start)

    sums = Tally()

    def move(wagons: int, tick: int) -> None:
        """The whole stay is found from the wagons in and out alone, and so checks the sum of the stages."""
        sums["stay"] += wagons * within(tick, end)
        sums["opening"] += wagons * (tick < start)
        sums["closing"] += wagons * (tick < end)

    move(sum(destination.stock for destination in yard.destinations), -1)
    for train in log.inbound:
        move(train.wagons, train.admitted)
        sums["arrived"] += train.wagons * (start <= train.admitted < end)
        sums["humped"] += start <= train.rolled < end
        sums["outside"] += within(train.arrived, train.admitted)
        moments = pairwise((train.admitted, train.inspected, train.push, train.rolled))
        for stage, span in zip(STAGES[:3], moments, strict=True):
            sums[stage] += train.wagons * within(*span)
    for leaving in log.outbound:
        has_left = start <= leaving.departed < end
        if leaving.destination is None:
            sums["transit_in"] += leaving.wagons * (start <= leaving.on_track < end)
            sums["transit_out"] += leaving.wagons * has_left
            sums["transit_stay"] += leaving.wagons * within(leaving.on_track, leaving.departed)
            sums["outside"] += within(leaving.appeared, leaving.on_track)
            continue
        move(-leaving.wagons, leaving.departed)
        sums["departed"] += leaving.wagons * has_left
        moments = pairwise((leaving.appeared, leaving.finishing, leaving.placed, leaving.departed))
        for stage, span in zip(STAGES[4:], moments, strict=True):
            sums[stage] += leaving.wagons * within(*span)
    for row, steps in enumerate(log.steps):
        stock = remainder = standing = left_over = groups = wagons = 0
        for step, until in zip(steps, [*(step.tick for step in steps[1:]), end], strict=True):
            if step.train is None or step.left != stock + step.wagons:
                remainder = step.left
            stock, lasts = step.left, within(step.tick, until)
            standing, left_over = standing + stock * lasts, left_over + remainder * lasts
            if step.train and start <= step.tick < end:
                groups, wagons = groups + 1, wagons + step.wagons
        sums.update({("standing", row): standing, ("remainder", row): left_over, "accumulation": standing})
        sums.update({("groups", row): groups, ("joined", row): wagons})
    for hold in holds(yard, log):
        sums["held", hold.resource] += within(hold.start, hold.end)
    for wait in waits(log):
        sums["wait", wait.resource] += wait.train.wagons * within(wait.start, wait.end)
    return sums
