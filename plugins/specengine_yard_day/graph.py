"""Describes the plan-graph of one measured day: a lane for each track, crew, locomotive, destination and direction."""

from collections import Counter, defaultdict
from collections.abc import Callable
from fractions import Fraction
from itertools import accumulate

from specengine import Lane, Level, Mark, ScheduleChart, Sign, Text, _
from specengine_yard_day import yard as y
from specengine_yard_day.evidence import outbound_names
from specengine_yard_day.log import Inbound, Outbound
from specengine_yard_day.study import Study

RECEPTION, DEPARTURE = Sign(_("Reception"), "rising"), Sign(_("Departure of a train"), "falling")
INSPECTION, RUN_IN, PUSH = Sign(_("Inspection"), "box"), Sign(_("Run-in or return"), "slash"), Sign(_("Push"), "lines")
HUMPING, TRIMMING = Sign(_("Humping"), "cross"), Sign(_("Trimming"), "bar")
FINISHING, TRANSFER, BREAK = Sign(_("Finishing"), "wedge"), Sign(_("Transfer"), "x"), Sign(_("Break"), "hatch")
STANDING = Sign(_("Track in use"), "line")
FOR_A_TRACK, FOR_A_CREW = Sign(_("Wait for a track"), "wave", 0), Sign(_("Wait for a crew"), "wave", 1)
FOR_A_LOCOMOTIVE, FOR_THE_HUMP = Sign(_("Wait for a locomotive"), "wave", 2), Sign(_("Wait for the hump"), "wave", 3)
FOR_A_PATH, FOR_ITS_TURN = Sign(_("Wait for a path"), "wave", 4), Sign(_("Wait for its turn"), "wave", 5)

_APPROACH, _OUTSIDE, _DESTINATIONS = "approach", "outside", "destinations"
_MOST_LANES_OUTSIDE = 6


def plan_graph(study: Study, day: int) -> ScheduleChart:
    """`day` counts the measured days from 0."""
    start = study.start + day * study.yard.day
    return _Graph(study, start, start + study.yard.day).chart()


class _Graph:
    def __init__(self, study: Study, start: int, end: int) -> None:
        self.yard, self.log, self.start, self.end = study.yard, study.log, start, end
        self.marks: dict[tuple[str, int | str], list[Mark]] = defaultdict(list)
        self.subjects = {train: str(at) for at, train in enumerate([*self.log.inbound, *self.log.outbound])}
        self.names = outbound_names(self.yard, self.log)
        self.held_until: list[int] = []
        """For each lane of trains held outside, when its latest train is admitted."""

    def chart(self) -> ScheduleChart:
        inbound = [it for it in self.log.inbound if it.arrived < self.end and it.trimmed >= self.start]
        outbound = [
            it
            for it in self.log.outbound
            if it.appeared < self.end and max(it.departed, self._locomotive_freed(it)) >= self.start
        ]
        coming: list[tuple[int, int, Inbound | Outbound]] = [(it.arrived, it.admitted, it) for it in inbound]
        coming += [(it.appeared, it.on_track, it) for it in outbound if it.destination is None]
        for arrived, admitted, train in sorted(coming, key=lambda it: it[0]):
            self._receive(train, arrived, admitted)
        for humped in inbound:
            self._hump(humped)
        for leaving in outbound:
            self._send(leaving)
        for resource in y.RESOURCES:
            for unit in range(self.yard.counts[resource]):
                for span in self.yard.stoppages(resource, unit, self.end):
                    self._mark((resource, unit), None, (BREAK, *span))
        links = [(self.subjects[source], self.subjects[it]) for it in outbound for source in it.sources]
        start, end = self._minutes(self.start), self._minutes(self.end)
        return ScheduleChart(_("Daily plan-graph"), start, end, self._lanes(), _("Wagons accumulating"), links)

    def _lanes(self) -> list[Lane]:
        yard, marks = self.yard, self.marks

        def units(group: Text, resource: str, label: Callable[[int], Text]) -> list[Lane]:
            return [Lane(group, label(unit + 1), marks[resource, unit]) for unit in range(yard.counts[resource])]

        def track(number: int) -> Text:
            return _("Track {number}", number=number)

        def crew(number: int) -> Text:
            return _("Crew {number}", number=number)

        def locomotive(number: int) -> Text:
            return _("Locomotive {number}", number=number)

        directions = dict.fromkeys(
            [*(it.direction for it in yard.destinations), *(it.direction for it in yard.transit)]
        )
        receiving, hump, departure = _("Receiving park"), _("The hump"), _("Departure park")
        return [
            Lane("", _("From the line"), marks[_APPROACH, 0]),
            *self._outside(),
            *units(receiving, y.RECEIVING_TRACKS, track),
            *units(receiving, y.ARRIVAL_CREWS, crew),
            Lane(hump, hump, marks[y.HUMP, 0]),
            *units(hump, y.HUMP_LOCOMOTIVES, locomotive),
            *(
                Lane(_("Sorting park"), destination.name, marks[_DESTINATIONS, row], self._levels(row))
                for row, destination in enumerate(yard.destinations)
            ),
            *units(_("Lead tracks"), y.FORMATION_LOCOMOTIVES, locomotive),
            *units(departure, y.DEPARTURE_TRACKS, track),
            *units(departure, y.DEPARTURE_CREWS, crew),
            *(Lane(_("To the line"), name or _("To the line"), marks[y.PATHS, name]) for name in directions),
        ]

    def _outside(self) -> list[Lane]:
        """A yard that does not cope may hold hundreds of trains outside, and then they are only counted."""
        lanes = [Lane("", _("Held outside"), self.marks[_OUTSIDE, lane]) for lane in range(len(self.held_until))]
        if len(lanes) <= _MOST_LANES_OUTSIDE:
            return lanes
        changes = Counter(float(mark.start) for lane in lanes for mark in lane.marks)
        changes.subtract(float(mark.end) for lane in lanes for mark in lane.marks)
        moments = sorted(changes)
        counts = accumulate(changes[moment] for moment in moments)
        return [Lane("", _("Trains outside"), levels=list(map(Level, moments, counts)))]

    def _receive(self, train: Inbound | Outbound, arrived: int, admitted: int) -> None:
        self._mark((_APPROACH, 0), train, (RECEPTION, admitted, admitted), named=RECEPTION)
        if admitted > max(arrived, self.start):
            held = self.held_until
            lane = next((lane for lane, until in enumerate(held) if until <= arrived), len(held))
            held[lane : lane + 1] = [admitted]
            self._mark((_OUTSIDE, lane), train, (FOR_A_TRACK, arrived, admitted), named=FOR_A_TRACK)

    def _hump(self, it: Inbound) -> None:
        inspection, push = (INSPECTION, it.inspection, it.inspected), (PUSH, it.push, it.pushed)
        for_the_hump = FOR_THE_HUMP, it.at_hump, it.push
        humping = (HUMPING, it.pushed, it.rolled), (TRIMMING, it.rolled, it.trimmed)
        self._mark(
            (y.RECEIVING_TRACKS, it.track),
            it,
            *((FOR_A_CREW, it.admitted, it.inspection), inspection, (FOR_ITS_TURN, it.inspected, it.turn)),
            *((FOR_A_LOCOMOTIVE, it.turn, it.run_in), (STANDING, it.run_in, it.at_hump), for_the_hump, push),
            named=INSPECTION,
        )
        self._mark((y.ARRIVAL_CREWS, it.crew), it, inspection, named=INSPECTION)
        self._mark((y.HUMP, 0), it, *[push] * (self.yard.times.gap is None), *humping, named=HUMPING)
        run_in = RUN_IN, it.run_in, it.at_hump
        self._mark((y.HUMP_LOCOMOTIVES, it.locomotive), it, run_in, for_the_hump, push, *humping, named=HUMPING)

    def _send(self, it: Outbound) -> None:
        inspection, transfer = (INSPECTION, it.inspection, it.inspected), (TRANSFER, it.on_track, it.placed)
        if it.destination is not None:
            forming = (FINISHING, it.finishing, it.finished), (FOR_A_TRACK, it.finished, it.on_track)
            self._mark((_DESTINATIONS, it.destination), it, (FOR_A_LOCOMOTIVE, it.appeared, it.finishing), *forming)
            back = RUN_IN, it.placed, it.returned
            self._mark((y.FORMATION_LOCOMOTIVES, it.locomotive), it, *forming, transfer, back, named=FINISHING)
        waits = (FOR_A_CREW, it.placed, it.inspection), (FOR_A_PATH, it.inspected, it.departed)
        self._mark((y.DEPARTURE_TRACKS, it.track), it, transfer, inspection, *waits, named=INSPECTION)
        self._mark((y.DEPARTURE_CREWS, it.crew), it, inspection, named=INSPECTION)
        if self.start <= it.departed < self.end:
            at = self._minutes(it.departed)
            self.marks[y.PATHS, it.direction].append(
                Mark(DEPARTURE, at, at, it.path or self.names[it], self.subjects[it])
            )

    def _locomotive_freed(self, train: Outbound) -> int:
        return train.departed if train.destination is None else train.returned

    def _mark(
        self,
        lane: tuple[str, int],
        train: Inbound | Outbound | None,
        *spans: tuple[Sign, int, int],
        named: Sign | None = None,
    ) -> None:
        """The train's name stands at the sign `named` or, if that is not drawn, at the longest wait."""
        shown = [
            (sign, start, end)
            for sign, start, end in spans
            if start < self.end and (end > max(start, self.start) or (sign is RECEPTION and start >= self.start))
        ]
        if named and shown and all(sign is not named for sign, _start, _end in shown):
            named = max(shown, key=lambda span: (span[0].shape == "wave", span[2] - span[1]))[0]
        name = self.names[train] if isinstance(train, Outbound) else train.name if train else ""
        subject = self.subjects[train] if train else ""
        self.marks[lane] += (
            Mark(
                sign,
                self._minutes(start),
                self._minutes(min(end, self.end + self.yard.day)),
                name * (sign is named),
                subject,
            )
            for sign, start, end in shown
        )

    def _levels(self, row: int) -> list[Level]:
        """A closing group shows twice: with the wagons that it makes up, and with those that stay."""
        levels, stock = [], 0
        for step in self.log.steps[row]:
            at, subject = self._minutes(step.tick), self.subjects[step.train] if step.train else ""
            if step.tick < self.start:
                levels = [Level(at, step.left)]
            elif step.tick < self.end:
                levels += [Level(at, count, subject) for count in dict.fromkeys((stock + step.wagons, step.left))]
            stock = step.left
        return levels

    def _minutes(self, tick: int) -> Fraction:
        return Fraction(tick - self.start + self.yard.day_start, self.yard.minute)
