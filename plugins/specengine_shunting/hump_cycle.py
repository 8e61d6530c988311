"""The `hump_cycle` block: a hump locomotive's cycle, and the interval at which the hump can take trains."""

from collections.abc import Iterator
from typing import Annotated

from specengine import (
    OWN,
    LaneChart,
    Quantity,
    Span,
    Value,
    _,
    block,
    chart,
    constant,
    conversion_factor,
    default,
    maximum,
    optional,
    result,
)
from specengine_shunting.coursework import NOT_THE_NORMS, Cuts, Sorting, Wagons, coursework

_MOST_TRAINS_DRAWN = 8

WagonLength = Annotated[Value, Quantity("l", "m/wagon", "Length of a wagon", above=0)]
HumpingSpeed = Annotated[Value, Quantity("v_r", "km/h", "Humping speed", above=0)]
RunInDistance = Annotated[Value, Quantity("L_in", "m", "Length of the run-in", minimum=0)]
RunInSpeed = Annotated[Value, Quantity("v_in", "km/h", "Speed of the run-in", above=0)]
Reversal = Annotated[Value, Quantity("t_rev", "min", "Time to reverse", minimum=0)]
Unsecuring = Annotated[Value, Quantity("t_u", "min", "Time to remove the brake shoes", minimum=0)]
PushDistance = Annotated[Value, Quantity("L_p", "m", "Length of the push to the crest", minimum=0)]
PushSpeed = Annotated[Value, Quantity("v_p", "km/h", "Speed of the push to the crest", above=0)]
Finishing = Annotated[Value, Quantity("t_f", "min", "Finishing formation from the hump", minimum=0)]
Locomotives = Annotated[Value, Quantity("M", "", "Hump locomotives", minimum=1, whole=True)]
PushTracks = Annotated[Value, Quantity("p", "", "Push tracks", minimum=1, whole=True, also_in="tracks")]
Gap = Annotated[Value, Quantity("t_g", "min", "Gap between two humpings", minimum=0)]

RunIn = Annotated[Value, Quantity("t_in", "min", "Run-in", minimum=0)]
Push = Annotated[Value, Quantity("t_p", "min", "Push to the crest", minimum=0)]
Roll = Annotated[Value, Quantity("t_r", "min", "Rolling off the hump", above=0)]
Trim = Annotated[Value, Quantity("t_t", "min", "Trimming", minimum=0)]
Cycle = Annotated[Value, Quantity("T_cyc", "min", "Cycle of a hump locomotive", above=0)]
Interval = Annotated[Value, Quantity("t_h", "min", "Hump interval", above=0)]


@coursework.formula()
def run_in(
    run_in_distance: RunInDistance, run_in_speed: RunInSpeed, reversal: Reversal, unsecuring: Unsecuring
) -> RunIn:
    return conversion_factor("min*km/(m*h)") * run_in_distance / run_in_speed + reversal + unsecuring


@coursework.formula()
def push(push_distance: PushDistance, push_speed: PushSpeed) -> Push:
    return conversion_factor("min*km/(m*h)") * push_distance / push_speed


@coursework.formula()
def roll(wagon_length: WagonLength, wagons: Wagons, humping_speed: HumpingSpeed, cuts: Cuts) -> Roll:
    return conversion_factor("min*km/(m*h)") * wagon_length * wagons / humping_speed * (1 - 1 / (2 * cuts))


@coursework.formula()
def trim(wagons: Wagons) -> Trim:
    return constant(0.06, "min/wagon", "Trimming time per wagon") * wagons


@coursework.formula()
def cycle(run_in: RunIn, push: Push, roll: Roll, trim: Trim, finishing: Finishing) -> Cycle:
    return run_in + push + roll + trim + finishing


@OWN.formula()
def interval_with_one_push_track(
    cycle: Cycle, locomotives: Locomotives, roll: Roll, trim: Trim, finishing: Finishing, push: Push
) -> Interval:
    """The slower of the locomotives and the hump sets the pace. With one push track, the push holds the hump too."""
    return maximum(cycle / locomotives, roll + trim + finishing + push)


@OWN.formula()
def interval_with_two_push_tracks(
    cycle: Cycle, locomotives: Locomotives, roll: Roll, trim: Trim, finishing: Finishing, gap: Gap
) -> Interval:
    """The slower of the locomotives and the hump sets the pace. The next train is pushed up on another track."""
    return maximum(cycle / locomotives, roll + trim + finishing + gap)


@block(
    "hump_cycle",
    "Hump cycle",
    assumptions=[
        NOT_THE_NORMS,
        "The hump interval is a steady-state bound: a train is always waiting, and one train is humped at a time.",
    ],
)
class HumpCycle(Sorting):
    wagon_length: WagonLength
    humping_speed: HumpingSpeed
    run_in_distance: RunInDistance
    run_in_speed: RunInSpeed
    reversal: Reversal = default(0)
    unsecuring: Unsecuring = default(0)
    push_distance: PushDistance
    push_speed: PushSpeed
    finishing: Finishing = default(0)
    locomotives: Locomotives = default(1)
    push_tracks: PushTracks = default(1)
    gap: Gap = optional()

    run_in = result(run_in)
    push = result(push)
    roll = result(roll)
    trim = result(trim)
    cycle = result(cycle, headline=True)

    @result(headline=True)
    def interval(self) -> Interval:
        has_one_track = self.push_tracks == 1
        return self.apply(interval_with_one_push_track if has_one_track else interval_with_two_push_tracks)

    @chart
    def working_graph(self) -> LaneChart:
        trains = range(min(self.locomotives.whole + 2, _MOST_TRAINS_DRAWN))
        spans = [span for train in trains for span in self._spans_of(train)]
        hump = _("Hump")
        spans.sort(key=lambda span: span.lane == hump)
        return LaneChart(_("Working graph of the hump"), _("Time, min"), spans)

    def _spans_of(self, train: int) -> Iterator[Span]:
        """One train's operations on its locomotive's lane, and again on the hump's where they hold the hump."""
        locomotive = _("Locomotive {number}", number=train % self.locomotives.whole + 1)
        has_one_track = self.push_tracks.whole == 1
        start = train * self.interval.number
        operations = [(self.run_in, False), (self.push, has_one_track)]
        operations += [(operation, True) for operation in (self.roll, self.trim, self.finishing)]
        for operation, holds_the_hump in operations:
            end = start + operation.number
            if end > start:
                yield Span(locomotive, start, end, operation.about.label)
                if holds_the_hump:
                    yield Span(_("Hump"), start, end, operation.about.label)
            start = end
        if not has_one_track and self.gap.number:
            yield Span(_("Hump"), start, start + self.gap.number, self.gap.about.label)
