"""Runs the search for each destination's best section on a train and a park, and names the sections found."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from specengine import OWN, Evidence, Text, Train, _, require
from specengine_sectioning.breakup_planning import Places, is_reachable, wagons_held
from specengine_sectioning.half_trips import Offset, move_length
from specengine_sectioning.moves import Section
from specengine_sectioning.sectioned_park import SectionedPark


class BestPlaces(NamedTuple):
    status: Literal["optimal", "feasible", "infeasible"]
    places: Places
    shortest: Fraction
    """No assignment takes less distance within the park."""
    remark: Text
    evidence: Sequence[Evidence] = ()


def find_best_places(park: SectionedPark, train: Train, present: Places | None) -> BestPlaces:
    from specengine_sectioning.search.assignment import AssignmentProblem, Berth, best_assignment

    require(park.crossover, park.wagon_length)
    sections = [section for section in park.sections.values() if is_reachable(park, section)]
    wagons = Counter[str]()
    for cut in train.cuts_in_order:
        wagons[cut.destination] += cut.wagons
    position = {destination: at for at, destination in enumerate(wagons)}
    problem = AssignmentProblem(
        stops=[position[cut.destination] for cut in train.cuts_in_order],
        wagons=list(wagons.values()),
        berths=[Berth(section.x - 1, wagons_held(park, section), _in_and_out(park, section)) for section in sections],
        gaps=[length.number for length in park.running_lengths],
    )
    found = best_assignment(problem, [sections.index(present[name]) for name in wagons] if present else None)
    if found is None:
        return BestPlaces("infeasible", {}, Fraction(0), _why_none(len(wagons), len(sections)))
    places = {name: sections[berth] for name, berth in zip(wagons, found.choice, strict=True)}
    rows = [(name, section.number, wagons[name], wagons_held(park, section)) for name, section in places.items()]
    evidence = Evidence(
        _("Best assignment"), [_("Destination"), _("Section"), _("Wagons"), _("Room for, wagons")], rows
    )
    remark = _("Only the distance depends on the assignment, so the shortest is also the fastest.")
    return BestPlaces("optimal" if found.optimal else "feasible", places, found.bound, remark, [evidence])


def _in_and_out(park: SectionedPark, section: Section) -> Fraction:
    return 2 * move_length(park.length_of(section), [], park.crossover, OWN.constant(Offset, section.y)).number


def _why_none(destinations: int, sections: int) -> Text:
    if destinations > sections:
        return _(
            "the train has more destinations ({destinations}) than the park has sections ({sections})",
            destinations=destinations,
            sections=sections,
        )
    return _("too few sections are long enough to give each destination its own")
