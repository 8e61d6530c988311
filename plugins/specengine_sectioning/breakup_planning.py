"""Plans the shunting moves that break a train up, given a park and a section for each destination (eq. 8)."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from typing import Annotated

from specengine import (
    OWN,
    Block,
    Condition,
    Evidence,
    Procedure,
    Quantity,
    Row,
    Train,
    Value,
    _,
    key,
    total,
)
from specengine_sectioning.half_trips import Offset, lead_move_length, move_length
from specengine_sectioning.moves import Section, plan_moves
from specengine_sectioning.paper import Destination, SectionNumber, WagonLength
from specengine_sectioning.sectioned_park import SectionedPark

Places = Mapping[str, Section]
"""Each destination's section."""

Arriving = Annotated[Value, Quantity("m", "wagons", "Wagons sent to the section")]
Occupied = Annotated[Value, Quantity("L_w", "m", "Length of the wagons on the section")]


@OWN.formula()
def occupied_length(wagon_length: WagonLength, wagons: Arriving) -> Occupied:
    return wagon_length * total(wagons)


class Assigned(Row):
    destination: Destination = key()
    section: SectionNumber


def is_reachable(park: SectionedPark, section: Section) -> bool:
    """Whether cuts can go there: it is off the running track, whose sections lead up to its column."""
    return section.y > 0 and section.x <= len(park.running_lengths) + 1


def section_named(block: Block, park: SectionedPark, number: Value) -> Section:
    section = park.sections.get(number.text)
    if section is not None and is_reachable(park, section):
        return section
    usable = _("Cuts can go to sections {numbers}", numbers=_usable_numbers(park))
    if section is None:
        message = _("Park {park} has no section `{number}`", park=park.name, number=number.text)
        if not block.is_given("assignment"):
            usable = _(
                "{usable}. For other destinations, give an `assignment` table or `follow_best = yes`", usable=usable
            )
        raise block.error("unknown-section", message, at=number.root, hint=usable)
    if section.y == 0:
        message = _("Section {number} is on the running track, which must stay clear", number=number.text)
        raise block.error("running-track", message, at=number.root, hint=usable)
    message = _("The running track's sections end before section {number}", number=number.text)
    hint = _("Moves are measured along it: give it a section in every column")
    raise block.error("short-running-track", message, at=number.root, hint=hint)


def _usable_numbers(park: SectionedPark) -> list[str]:
    runs: list[list[int]] = []
    for section in park.sections.values():
        if is_reachable(park, section):
            if not runs or runs[-1][-1] != section.number - 1:
                runs.append([])
            runs[-1].append(section.number)
    return [f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]


def move_list(train: Train, places: Places) -> Evidence:
    cuts = train.cuts_in_order
    moves = list(plan_moves([(places[cut.destination], cut.wagons) for cut in cuts]))
    rows = [
        (
            push.cut + 1,
            cut.destination,
            push.wagons,
            push.section.number,
            cut.wagons,
            _pull_out_to(pull.columns.start, push.section.x, pull.on_lead),
        )
        for cut, push, pull in zip(cuts, moves[::2], moves[1::2], strict=True)
    ]
    headings = [
        _("Cut"),
        _("Destination"),
        _("Wagons pushed"),
        _("Onto section"),
        _("Wagons to uncouple"),
        _("Pull out to"),
    ]
    return Evidence(_("Move list"), headings, rows)


def _pull_out_to(next_column: int, column: int, on_lead: bool) -> object:
    return _("the lead track") if on_lead else _("the running track, column {x}", x=min(next_column, column))


def half_trip_rows(
    planning: Procedure, park: SectionedPark, train: Train, places: Places, lead_distance: Value
) -> Iterator[dict[str, Value]]:
    cuts = train.cuts_in_order
    offsets = {y: planning.answer(Offset, y) for y in {section.y for section in places.values()}}
    for move in plan_moves([(places[cut.destination], cut.wagons) for cut in cuts]):
        running = [park.running_lengths[x - 1] for x in move.columns]
        geometry = (park.length_of(move.section), running, park.crossover, offsets[move.section.y])
        row = planning.row(
            move="push" if move.push else "pull_out",
            section=str(move.section.number),
            length=lead_move_length(*geometry, lead_distance) if move.on_lead else move_length(*geometry),
            wagons=move.wagons,
        )
        yield row | planning.row(uncouple=cuts[move.cut].wagons) if move.push else row


def sections_hold(block: Block, park: SectionedPark, train: Train, places: Places) -> Condition:
    """The comparison for the fullest section. Each one that overflows is reported at the row that overfills it."""
    arriving: dict[Section, list[Row]] = {}
    for cut in train.cuts_in_order:
        arriving.setdefault(places[cut.destination], []).extend(cut.rows)
    loads = {
        section: occupied_length(park.wagon_length, [row["count"] for row in rows]) <= park.length_of(section)
        for section, rows in arriving.items()
    }
    for section, holds in loads.items():
        if not holds:
            _report_overflow(block, park, section, arriving[section])
    return min(loads.values(), key=lambda holds: holds.margin or 0)


def wagons_held(park: SectionedPark, section: Section) -> int:
    return park.length_of(section).number // park.wagon_length.number


def _report_overflow(block: Block, park: SectionedPark, section: Section, rows: Sequence[Row]) -> None:
    held, sent = wagons_held(park, section), list(accumulate(row["count"].whole for row in rows))
    culprit = next(row for row, so_far in zip(rows, sent, strict=True) if so_far > held)
    message = _(
        "Section {number} overflows at row {row} of the train: wagons sent {sent}, room for {held}",
        number=section.number,
        row=culprit.name,
        sent=sent[-1],
        held=held,
    )
    hint = _("Give this destination a longer section; `best_assignment` shows one if there is any")
    block.warn("overfull-section", message, at=culprit["destination"].root, hint=hint)
