"""The `breakup` block: the time to sort a train by pushing, from recorded moves or planned on a sectioned park."""

from fractions import Fraction
from typing import Annotated

from specengine import (
    OWN,
    About,
    Block,
    Condition,
    Flag,
    Label,
    ListOf,
    NotComputedError,
    Procedure,
    Quantity,
    Row,
    Rows,
    Table,
    Train,
    Value,
    _,
    alternative,
    block,
    default,
    optional,
    require,
    result,
    result_table,
    rule,
    search,
    shared,
    validation,
)
from specengine_sectioning import half_trips as trips
from specengine_sectioning.best_places import BestPlaces, find_best_places
from specengine_sectioning.breakup_planning import (
    Assigned,
    Places,
    half_trip_rows,
    move_list,
    section_named,
    sections_hold,
)
from specengine_sectioning.half_trips import Cuts, HalfTrip, HalfTripCount, LengthTerm, TotalTime
from specengine_sectioning.paper import SearchStatus, paper
from specengine_sectioning.sectioned_park import SectionedPark

FollowBest = Annotated[Value, Flag("Plan the half-trips on the best assignment")]
BestAssignment = Annotated[Value, ListOf(ListOf(Label("Best assignment: destination and section")))]
BestDistance = Annotated[Value, Quantity("S*", "m", "Length of the half-trips on the best assignment")]
BestTime = Annotated[Value, Quantity("T*", "min", "Time on the best assignment")]
BestSaving = Annotated[Value, Quantity("ΔT", "min", "Time that the best assignment saves")]
DistanceBound = Annotated[Value, Quantity("S_min", "m", "Distance that no assignment can beat")]
TimeBound = Annotated[Value, Quantity("T_min", "min", "Time that no assignment can beat")]


@OWN.formula()
def best_saving(time: TotalTime, best_time: BestTime) -> BestSaving:
    return time - best_time


@OWN.formula()
def time_bound(time: BestTime, length_term: LengthTerm, distance: BestDistance, bound: DistanceBound) -> TimeBound:
    return time - length_term * (distance - bound)


@block(
    "breakup",
    "Breaking up a train by pushing",
    assumptions=["Tereshchenko's eq. 6 takes every half-trip to reach the permitted speed, however short it is."],
)
class Breakup(Block):
    half_trips: Annotated[Table[HalfTrip], About("Half-trips")]
    park: Annotated[SectionedPark, About("Park to sort the train on")]
    train: Annotated[Train, About("Train to break up")]
    assignment: Annotated[Table[Assigned], About("Section of each destination")] = optional()
    follow_best: FollowBest = optional()
    lead_distance: trips.LeadDistance = default(0)
    speed: trips.Speed = paper.default(25, "eq. 6")
    alpha: trips.Alpha = paper.default(0.0407, "eq. 6")
    beta: trips.Beta = paper.default(0.0017, "eq. 6")
    uncoupling: trips.Uncoupling = paper.default(0, "table 3")
    extra_time: trips.ExtraTime = paper.default(0, "table 3")

    @validation
    def is_recorded_or_planned(self) -> None:
        if not self.is_given("half_trips"):
            return
        planning = ("park", "train", "assignment", "follow_best", "lead_distance")
        if unused := [name for name in planning if self.is_given(name)]:
            message = _("The half-trips are given, so there is nothing to plan with {names}", names=unused)
            hint = _("Keep either `half_trips`, or `park` and `train`; use two blocks to compare them")
            raise self.error("conflict", message, at=self.half_trips, hint=hint)
        if not self.half_trips:
            raise self.error("empty", _("There are no half-trips"), at=self.half_trips, hint=_("List at least one"))

    @property
    def _follows_best(self) -> bool:
        return self.is_given("follow_best") and bool(self.follow_best)

    @shared
    def given_places(self) -> Places | None:
        """None where the search is to choose them."""
        if self._follows_best:
            if self.is_given("assignment"):
                message = _("`follow_best` would set the `assignment` aside")
                raise self.error("conflict", message, at=self.follow_best, hint=_("Keep one of them"))
            return None
        park, wagons = self.park, self.train.wagons
        if not self.is_given("assignment"):
            return {row.destination.text: section_named(self, park, row.destination) for row in wagons}
        places = {row.name: section_named(self, park, row.section) for row in self.assignment}
        if unplaced := [row.destination for row in wagons if row.destination.text not in places]:
            labels = list(dict.fromkeys(destination.text for destination in unplaced))
            message = _("The assignment gives no section to {labels}", labels=labels)
            see = [(self.assignment, _("the assignment"))]
            hint = _("Add a row for each destination of the train")
            raise self.error("unassigned", message, at=unplaced[0].root, hint=hint, see=see)
        return places

    @shared
    def places(self) -> Places:
        if self.given_places is None and not self.best.places:
            message = _("There is no best assignment to follow: {why}", why=self.best.remark)
            hint = _("Give an `assignment` table, in which destinations may share a section")
            raise self.error("infeasible", message, at=self.follow_best, hint=hint)
        return self.given_places or self.best.places

    @property
    def _plan_inputs(self) -> list[Value | Table[Row]]:
        return [*self.park.geometry, self.train.wagons, self.train.first_off, *self.given("follow_best", "assignment")]

    def _planned(self, places: Places, *choices: Value) -> Rows:
        inputs, evidence = [*self._plan_inputs, *choices], [move_list(self.train, places)]
        planning = paper.procedure("Planning the half-trips", "eq. 8", inputs=inputs, evidence=evidence)
        return half_trip_rows(planning, self.park, self.train, places, self.lead_distance)

    @alternative("half_trips")
    def planned_half_trips(self) -> Rows:
        require(self.park.crossover)
        return self._planned(self.places, *([self.best_assignment] if self._follows_best else []))

    @result
    def cuts(self) -> Cuts:
        if not self.is_given("half_trips"):
            return self.train.cuts
        counting = OWN.procedure("Counting the half-trips", inputs=[self.half_trips])
        return trips.cuts_of_half_trips(counting.answer(HalfTripCount, len(self.half_trips)))

    fixed_term = result(trips.fixed_term)
    wagon_term = result(trips.wagon_term)
    length_term = result(trips.length_term)

    @result(headline=True)
    def time(self) -> TotalTime:
        # The table is read first, so that a block without one is told of both ways to get it.
        return self.apply(trips.total_time, self.half_trips)

    distance = result(trips.distance, headline=True, length="half_trips.length")

    @rule("Even the fullest section holds its wagons")
    def sections_hold_their_wagons(self) -> Condition | None:
        return None if self.is_given("half_trips") else sections_hold(self, self.park, self.train, self.places)

    @search
    def best(self) -> BestPlaces:
        if self.is_given("half_trips"):
            raise NotComputedError(_("the half-trips are given, not planned"))
        return find_best_places(self.park, self.train, self.given_places)

    @shared
    def searching(self) -> Procedure:
        best = self.best
        return OWN.procedure(
            "Search for the best assignment",
            inputs=[*self._plan_inputs, self.park.crossover, self.park.wagon_length, self.lead_distance],
            evidence=best.evidence,
            notes=[best.remark],
            status=best.status,
            bound=(DistanceBound, self._shortest) if best.status == "feasible" else None,
        )

    @property
    def _shortest(self) -> Fraction:
        return self.best.shortest + 2 * self.lead_distance.number

    @property
    def _best_places(self) -> Places:
        if not self.best.places:
            raise NotComputedError(self.best.remark)
        return self.best.places

    @result
    def best_status(self) -> SearchStatus:
        return self.searching.answer(SearchStatus, self.best.status)

    @result
    def best_assignment(self) -> BestAssignment:
        pairs = [(destination, str(section.number)) for destination, section in self._best_places.items()]
        return self.searching.answer(BestAssignment, pairs)

    @result_table(HalfTrip, "Half-trips on the best assignment")
    def best_half_trips(self) -> Rows:
        return self._planned(self._best_places, self.best_assignment)

    @result
    def best_distance(self) -> BestDistance:
        return self.apply(trips.distance, self.best_half_trips)

    @result(headline=True)
    def best_time(self) -> BestTime:
        return self.apply(trips.total_time, self.best_half_trips)

    best_saving = result(best_saving)

    @result
    def best_time_bound(self) -> TimeBound:
        bound = self.searching.answer(DistanceBound, self._shortest)
        return time_bound(self.best_time, self.length_term, self.best_distance, bound)
