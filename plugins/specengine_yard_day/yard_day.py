"""The `yard_day` block: the dwell with its waits, the loads and the bottleneck, from a simulated timetable."""

from collections.abc import Hashable, Sequence

from specengine import (
    OWN,
    Bar,
    BarChart,
    Comparison,
    Evidence,
    NotComputedError,
    Procedure,
    Rows,
    ScheduleChart,
    Value,
    _,
    block,
    chart,
    result,
    result_table,
    rule,
    shared,
)
from specengine_yard_day import formulas, graph, notation as q, yard as y
from specengine_yard_day.intervals import relative_margin
from specengine_yard_day.result_rows import DestinationResults, ResourceResults
from specengine_yard_day.simulated import Simulated
from specengine_yard_day.study import why
from specengine_yard_day.tally import STAGES, Tally

_MOVED, _PASSED = ("arrived", "departed"), ("transit_in", "transit_out")
_SUMS: dict[str, tuple[Sequence[Hashable], Sequence[Hashable]]] = {
    **{name: ([name], ()) for name in (*_MOVED, "humped")},
    **dict.fromkeys(["wagon_hours", "working_fleet"], (["stay"], ())),
    "dwell": (["stay"], _MOVED),
    **{f"dwell_{stage}": ([stage], _MOVED) for stage in STAGES},
    **{f"{name}_load": ([("held", name)], ()) for name in y.RESOURCES},
    "path_wait": ([("wait", y.PATHS)], ()),
    "held_time": (["outside"], ()),
    "transit_dwell": (["transit_stay"], _PASSED),
    "turnover": ([*_MOVED, *_PASSED], ()),
}
"""Each indicator is in proportion to these sums of a run, or to their ratio to those others."""


@block(
    "yard_day",
    "The yard's day",
    assumptions=[
        "The model of the yard's day is specengine's own: no written rules for building a plan-graph were found.",
        "Every queue is first come, first served, and a train closes as soon as its destination has enough wagons.",
        "Throat conflicts, train locomotives, the lengths of the sorting tracks and local work are not modelled.",
    ],
)
class YardDay(Simulated):
    @result(headline=True)
    def arrived(self) -> q.Arrived:
        return formulas.arrived(self._count(q.WagonsIn, "arrived"), self.days)

    @result
    def departed(self) -> q.Departed:
        return formulas.departed(self._count(q.WagonsOut, "departed"), self.days)

    @result
    def humped(self) -> q.Humped:
        return formulas.humped(self._count(q.TrainsHumped, "humped"), self.days)

    @result
    def opening_stock(self) -> q.OpeningStock:
        return self._count(q.OpeningStock, "opening")

    @result
    def closing_stock(self) -> q.ClosingStock:
        return self._count(q.ClosingStock, "closing")

    @result(headline=True)
    def wagon_hours(self) -> q.WagonHours:
        return formulas.wagon_hours(self._steady(q.Stay, "stay", _MOVED), self.days)

    dwell = result(formulas.dwell, headline=True)

    @result
    def dwell_receiving(self) -> q.DwellReceiving:
        return self._part("receiving")

    @result
    def dwell_wait_hump(self) -> q.DwellWaitHump:
        return self._part("wait_hump")

    @result
    def dwell_breakup(self) -> q.DwellBreakup:
        return self._part("breakup")

    @result
    def dwell_accumulation(self) -> q.DwellAccumulation:
        return self._part("accumulation")

    @result
    def dwell_wait_formation(self) -> q.DwellWaitFormation:
        return self._part("wait_formation")

    @result
    def dwell_formation(self) -> q.DwellFormation:
        return self._part("formation")

    @result
    def dwell_departure(self) -> q.DwellDeparture:
        return self._part("departure")

    working_fleet = result(formulas.working_fleet, headline=True)

    @result_table(ResourceResults, "Load of the resources")
    def resources(self) -> Rows:
        counts, hours, row = self.study.yard.counts, self.study.hours, self.simulation.row
        return [
            row(resource=name, count=counts[name], held=hours(("held", name)), wait=hours(("wait", name)))
            for name in y.RESOURCES
        ]

    @result
    def receiving_tracks_load(self) -> q.ReceivingTracksLoad:
        return self._load(y.RECEIVING_TRACKS)

    @result
    def arrival_crews_load(self) -> q.ArrivalCrewsLoad:
        return self._load(y.ARRIVAL_CREWS)

    @result
    def hump_locomotives_load(self) -> q.HumpLocomotivesLoad:
        return self._load(y.HUMP_LOCOMOTIVES)

    @result(headline=True)
    def hump_load(self) -> q.HumpLoad:
        return self._load(y.HUMP)

    @result
    def formation_locomotives_load(self) -> q.FormationLocomotivesLoad:
        return self._load(y.FORMATION_LOCOMOTIVES)

    @result
    def departure_tracks_load(self) -> q.DepartureTracksLoad:
        return self._load(y.DEPARTURE_TRACKS)

    @result
    def departure_crews_load(self) -> q.DepartureCrewsLoad:
        return self._load(y.DEPARTURE_CREWS)

    @result
    def path_wait(self) -> q.PathWait:
        return self._hours(q.PathWait, ("wait", y.PATHS))

    @result
    def held_time(self) -> q.HeldTime:
        return formulas.held_time(self._hours(q.HeldOutside, "outside"), self.days)

    @result(headline=True)
    def bottleneck(self) -> q.Bottleneck:
        if short := self.study.shortage:
            return self.simulation.answer(q.Bottleneck, short.resource)
        waits = self.resources.column("wait")
        longest, name = max(zip(waits, y.RESOURCES, strict=True), key=lambda pair: pair[0].number)
        if not longest.number and self.path_wait.number:
            return OWN.procedure("Finding the longest wait", inputs=[*waits, self.path_wait]).answer(
                q.Bottleneck, y.PATHS
            )
        if not longest.number:
            raise NotComputedError(_("no wagon waits for a resource"))
        notes = [_("With more of it, the wait may only move on to the next resource; a scenario will show")]
        if blocked := self.study.mean(("blocked", name)):
            percent = round(100 * blocked / self.study.mean(("held", name)))
            notes.append(
                _(
                    "For {percent} % of the time held, its train waits for something else, which may be the cause",
                    percent=percent,
                )
            )
        return OWN.procedure("Finding the longest wait", inputs=waits, notes=notes).answer(q.Bottleneck, name)

    @result_table(DestinationResults, "Accumulation by destination")
    def by_destination(self) -> Rows:
        found = self.study
        return [
            self.simulation.row(
                destination=row.destination,
                train_size=row.train_size,
                wagons=found.mean(("joined", number)),
                groups=found.mean(("groups", number)),
                stay=found.hours(("standing", number)),
                remainder_stay=found.hours(("remainder", number)),
            )
            for number, row in enumerate(self.destinations)
        ]

    @shared
    def passed(self) -> tuple[Value, Value]:
        return self._count(q.TransitIn, "transit_in"), self._count(q.TransitOut, "transit_out")

    @result
    def transit_dwell(self) -> q.TransitDwell:
        return formulas.transit_dwell(self._steady(q.TransitStay, "transit_stay", _PASSED), *self.passed)

    @result
    def turnover(self) -> q.Turnover:
        return formulas.turnover(self.arrived, self.departed, *self.passed, self.days)

    @result
    def copes(self) -> q.Copes:
        return self.simulation.answer(q.Copes, self.study.shortage is None)

    @rule("The yard copes with its timetable")
    def has_no_growing_queue(self) -> Comparison:
        return self.copes == True  # noqa: E712

    @shared
    def intervals(self) -> Procedure:
        tallies = self._runs()
        means = [(self[name].about.label, self[name], *keys) for name, keys in _SUMS.items() if self.has(name)]
        for number, row in enumerate(self.by_destination):
            means.append((_("Wagon-hours of {name}", name=row.name), row.wagon_hours, [("standing", number)], ()))
            means.append((_("Parameter c of {name}", name=row.name), row.parameter, [("standing", number)], ()))
        rows = [(label, mean, mean.number * relative_margin(tallies, *keys)) for label, mean, *keys in means]
        table = Evidence(_("95 % intervals"), [_("Indicator"), _("Mean of the runs"), "±"], rows)
        notes = [_("Each is Student's t times the standard error of the mean over the runs")]
        return OWN.procedure("Finding the intervals", inputs=[row[1] for row in rows], evidence=[table], notes=notes)

    @result(headline=True)
    def arrived_margin(self) -> q.ArrivedMargin:
        return self._margin(q.ArrivedMargin, "arrived")

    @result(headline=True)
    def wagon_hours_margin(self) -> q.WagonHoursMargin:
        return self._margin(q.WagonHoursMargin, "wagon_hours")

    @result(headline=True)
    def dwell_margin(self) -> q.DwellMargin:
        return self._margin(q.DwellMargin, "dwell")

    @result(headline=True)
    def working_fleet_margin(self) -> q.WorkingFleetMargin:
        return self._margin(q.WorkingFleetMargin, "working_fleet")

    @result(headline=True)
    def hump_load_margin(self) -> q.HumpLoadMargin:
        return self._margin(q.HumpLoadMargin, "hump_load")

    @chart
    def parts_of_the_dwell(self) -> BarChart:
        parts = [self[f"dwell_{stage}"] for stage in STAGES]
        return BarChart(_("Parts of the dwell"), _("Hours"), [Bar(part.about.label, part) for part in parts])

    @chart
    def plan_graph(self) -> ScheduleChart:
        return graph.plan_graph(self.study, self.graph_day.whole - 1)

    def _count(self, described: object, key: Hashable) -> Value:
        return self.simulation.answer(described, self.study.mean(key))

    def _hours(self, described: object, key: Hashable) -> Value:
        return self.simulation.answer(described, self.study.hours(key))

    def _steady(self, described: object, key: str, wagons: Sequence[str]) -> Value:
        """Hours that make a dwell. Where queues grow, they would say only how long the yard was run."""
        if short := self.study.shortage:
            raise NotComputedError(why(self.study.yard, short))
        if not any(map(self.study.mean, wagons)):
            raise NotComputedError(_("no such wagon comes or goes in the measured days"))
        return self._hours(described, key)

    def _part(self, stage: str) -> Value:
        return self.apply(formulas.dwell_part, stay=self._steady(q.STAGE_STAYS[STAGES.index(stage)], stage, _MOVED))

    def _load(self, resource: str) -> Value:
        return self.resources[y.RESOURCES.index(resource)].load

    def _runs(self) -> Sequence[Tally]:
        if not self.is_given("arrival_spread") or len(self.study.tallies) < 2:
            raise NotComputedError(_("it needs an `arrival_spread` and at least two `runs`"))
        return self.study.tallies

    def _margin(self, described: object, name: str) -> Value:
        share = relative_margin(self._runs(), *_SUMS[name])
        return self.intervals.answer(described, self[name].number * share, exact=False)
