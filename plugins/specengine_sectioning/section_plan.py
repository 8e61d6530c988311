"""The `section_plan` block: the best way to cut a park into sections, which the paper poses and does not solve."""

from fractions import Fraction
from typing import TYPE_CHECKING, Annotated, NamedTuple

from specengine import (
    OWN,
    About,
    Block,
    Evidence,
    Label,
    LaneChart,
    ListOf,
    NotComputedError,
    Procedure,
    Quantity,
    Rows,
    Table,
    Value,
    _,
    block,
    chart,
    default,
    listed,
    optional,
    require,
    result,
    result_table,
    search,
    shared,
    validation,
)
from specengine_sectioning import payback as gains
from specengine_sectioning.breakup_planning import Assigned
from specengine_sectioning.demand import REQUIRED_LENGTHS, Demand, ReserveFactor, all_flow, all_required
from specengine_sectioning.drawing import draw_park
from specengine_sectioning.moves import number_sections
from specengine_sectioning.paper import SearchStatus, WagonLength, paper
from specengine_sectioning.tracks import (
    CutTrack,
    MaxDeadShare,
    RunningTrack,
    SwitchZone,
    Track,
    TrackSections,
    named_running_track,
    park_dead_share,
)

if TYPE_CHECKING:
    from specengine_sectioning.search.best_cutting import Plan

MOST_DESTINATIONS = 100
MOST_TRACKS = 40

MinSection = Annotated[Value, Quantity("L_min", "m", "Shortest section worth having", minimum=0)]
Effort = Annotated[Value, Quantity("e", "", "Effort of the search for sections", above=0, maximum=100)]
ChosenRunningTrack = Annotated[Value, Label("Track kept as the running track")]
Unplaced = Annotated[Value, ListOf(Label("Destinations left without a section"))]


class PlannedTrack(CutTrack):
    section_count: TrackSections


class Cutting(NamedTuple):
    plan: "Plan"
    lengths: list[list[Fraction]]
    """Of the sections, by track."""
    numbers: dict[int, int]
    """The section of each row of `destinations` that has one."""


@block(
    "section_plan",
    "Plan for sectioning a park",
    assumptions=[
        "Tracks are cut independently: whether their crossovers line up must be checked on the station's drawing.",
        "Wagons with no place of their own are sorted twice. They wait at the far end of the running track or, in the "
        "uncut park, on the shortest track; the room that they need is not checked.",
    ],
)
class SectionPlan(Block):
    destinations: Annotated[Table[Demand], About("Destinations to give sections to")]
    wagon_length: WagonLength
    reserve_factor: ReserveFactor
    tracks: Annotated[Table[Track], About("Tracks, in the order that they lie")]
    running_track: RunningTrack = optional()
    switch_zone: SwitchZone = paper.default(40, "text")
    max_dead_share: MaxDeadShare = paper.default(0.1, "text")
    min_section: MinSection = default(0)
    effort: Effort = default(1)
    sorting_time: gains.SortingTime
    uncut_sorting_time: gains.UncutSortingTime = optional()
    crossover_cost: gains.CrossoverCost
    resorting_cost: gains.ResortingCost

    @validation
    def has_destinations(self) -> None:
        if not self.destinations:
            raise self.error("empty", _("There are no destinations"), at=self.destinations, hint=_("List at least one"))

    @validation
    def can_be_searched(self) -> None:
        named_running_track(self, self.tracks)
        if len(self.destinations) > MOST_DESTINATIONS or len(self.tracks) > MOST_TRACKS:
            message = _(
                "A plan takes up to {destinations} destinations and {tracks} tracks",
                destinations=MOST_DESTINATIONS,
                tracks=MOST_TRACKS,
            )
            raise self.error("limit", message, hint=_("Plan each group of tracks that shares a running track apart"))

    required_length = result(all_required, headline=True, required_length="destinations.required_length")
    flow = result(all_flow, flow="destinations.flow")

    @shared
    def sizes(self) -> tuple[list[Fraction], list[Fraction], list[Fraction]]:
        """The tracks' lengths, and the destinations' required lengths and flows."""
        needs, flows = self.destinations.column("required_length"), self.destinations.column("flow")
        require(*needs, *flows)
        lengths = [track.useful_length.number for track in self.tracks]
        return lengths, [need.number for need in needs], [flow.number for flow in flows]

    @property
    def _demand_inputs(self) -> list[Value]:
        needs = listed(self.destinations.column("required_length"), REQUIRED_LENGTHS)
        return [self.tracks.as_value, self.destinations.as_value, needs]

    @search
    def cutting(self) -> Cutting:
        from specengine_sectioning.search.best_cutting import nodes_for, section_plan
        from specengine_sectioning.search.cutting import PlanProblem
        from specengine_sectioning.search.lengths import section_lengths

        tracks, needs, flows = self.sizes
        needs = [max(need, self.min_section.number) for need in needs]
        running = named_running_track(self, self.tracks)
        problem = PlanProblem(tracks, needs, flows, self.switch_zone.number, self.max_dead_share.number, running)
        plan = section_plan(problem, nodes=nodes_for(problem, self.effort.number))
        lengths = section_lengths(problem, plan)
        sections = number_sections([len(track) for track in lengths], plan.running)
        numbers = {plan.layout[at.track][at.x - 1]: at.number for at in sections if plan.layout[at.track]}
        return Cutting(plan, lengths, numbers)

    @shared
    def searching(self) -> Procedure:
        plan, lengths, numbers = self.cutting
        rows = [
            (numbers[at], track.name, length, self.destinations[at].name, self.destinations[at].required_length)
            for track, held, sections in zip(self.tracks, plan.layout, lengths, strict=True)
            for at, length in zip(held, sections, strict=False)
        ]
        headings = [_("Section"), _("Track of the park"), _("Section length, m"), _("Destination"), _("Length needed")]
        limits = [self.switch_zone, self.max_dead_share, self.min_section, self.effort]
        return OWN.procedure(
            "Search for the best sections",
            inputs=[*self._demand_inputs, *limits, *self.given("running_track")],
            evidence=[Evidence(_("Sections and their destinations"), headings, rows)],
            notes=[_("Track {name} is the running track.", name=self.tracks[plan.running].name)],
            status="optimal" if plan.optimal else "feasible",
            bound=None if plan.optimal else (gains.FlowBound, plan.bound),
        )

    @result
    def status(self) -> SearchStatus:
        return self.searching.answer(SearchStatus, self.searching.status)

    @result
    def chosen_running_track(self) -> ChosenRunningTrack:
        plan, lengths, _numbers = self.cutting
        running = self.tracks[plan.running]
        farthest = max(track.useful_length.number - cut[-1] for track, cut in zip(self.tracks, lengths, strict=True))
        if running.useful_length <= farthest:
            message = _("The running track {name} ends before the farthest section starts", name=running.name)
            self.warn("short-running-track", message, at=running, hint=_("Name a longer one in `running_track`"))
        return self.searching.answer(ChosenRunningTrack, running.name)

    @result_table(PlannedTrack, "Tracks as the plan cuts them")
    def layout(self) -> Rows:
        return [
            self.searching.row(
                track=track.track, useful_length=track.useful_length, sections=lengths, section_count=len(lengths)
            )
            for track, lengths in zip(self.tracks, self.cutting.lengths, strict=True)
        ]

    @result_table(Assigned, "Section of each destination")
    def assignment(self) -> Rows:
        return [
            self.searching.row(destination=self.destinations[at].name, section=str(to))
            for at, to in self.cutting.numbers.items()
        ]

    @result
    def unplaced(self) -> Unplaced:
        names = [row.name for at, row in enumerate(self.destinations) if at not in self.cutting.numbers]
        return self.searching.answer(Unplaced, names)

    def _has_own(self, procedure: Procedure, placed: dict[int, int]) -> list[Value]:
        return [procedure.answer(gains.HasOwn, int(at in placed)) for at in range(len(self.destinations))]

    @result(headline=True)
    def served_flow(self) -> gains.ServedFlow:
        return gains.served_flow(self._has_own(self.searching, self.cutting.numbers), self.destinations.column("flow"))

    @result
    def flow_bound(self) -> gains.FlowBound:
        return self.searching.answer(gains.FlowBound, self.cutting.plan.bound)

    switch_zones = result(gains.all_zones, switch_zones="layout.switch_zones")
    dead_share = result(park_dead_share, dead_length="layout.dead_length", useful_length="layout.useful_length")
    sorted_twice = result(gains.sorted_twice)

    @result
    def uncut_sorted_twice(self) -> gains.UncutTwice:
        from specengine_sectioning.search.uncut import own_tracks

        given = own_tracks(*self.sizes)
        rows = [(self.tracks[track].name, self.destinations[at].name) for at, track in given.items()]
        sharing_out = OWN.procedure(
            "Sharing out the uncut park",
            inputs=self._demand_inputs,
            evidence=[Evidence(_("Destinations with a whole track"), [_("Track of the park"), _("Destination")], rows)],
        )
        return gains.uncut_sorted_twice(self.flow, self._has_own(sharing_out, given), self.destinations.column("flow"))

    shunting_time = result(gains.shunting_time)

    @result
    def uncut_shunting_time(self) -> gains.UncutShuntingTime:
        a_wagon = self.uncut_sorting_time if self.is_given("uncut_sorting_time") else self.sorting_time
        return gains.uncut_shunting_time(a_wagon, self.flow, self.uncut_sorted_twice)

    time_saving = result(gains.time_saving)

    @result
    def crossovers(self) -> gains.Crossovers:
        running = self.cutting.plan.running
        return gains.crossovers([track.switch_zones for at, track in enumerate(self.layout) if at != running])

    investment = result(gains.investment)
    yearly_saving = result(gains.yearly_saving)

    @result(headline=True)
    def payback(self) -> gains.Payback:
        require(self.investment, self.yearly_saving)
        if self.yearly_saving <= 0:
            raise NotComputedError(_("the plan saves nothing on sorting again, so it never pays back"))
        return self.apply(gains.payback)

    @chart
    def plan(self) -> LaneChart:
        names = {number: self.destinations[at].name for at, number in self.cutting.numbers.items()}
        return draw_park(_("Planned sections: destination and length"), self.layout, self.cutting.plan.running, names)
