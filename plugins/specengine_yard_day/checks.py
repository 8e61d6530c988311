"""Checks that the tables of a `yard_day` agree with each other, and gathers each train's wagons by destination."""

from collections import Counter
from collections.abc import Iterator

from specengine import Train, Value, _, suggestion
from specengine_yard_day.inputs import DestinationRow, Inputs, TransitRow

MakeUp = list[list[tuple[int, int]]]
"""For each arriving train, the rows of its destinations and their wagons."""


def make_up(block: Inputs) -> MakeUp:
    if not block.arrivals:
        raise block.error("empty", _("No train arrives"), at=block.arrivals, hint=_("List at least one"))
    if not block.destinations:
        raise block.error("empty", _("There are no destinations"), at=block.destinations, hint=_("List at least one"))
    places = _places(block)
    groups: dict[str, Counter[int]] = {row.train.text: Counter() for row in block.arrivals}
    for train, at, destination, count in _wagons(block):
        if train not in groups:
            message = _("Train {name} is not among the `arrivals`", name=train)
            raise block.error("unknown-train", message, at=at, hint=suggestion(train, groups))
        if (name := destination.text) not in places:
            message = _("`{name}` is not among the `destinations`", name=name)
            hint = _("{choices} (or add it there, as a row or under `takes`)", choices=suggestion(name, places))
            raise block.error("unknown-destination", message, at=destination, hint=hint)
        groups[train][places[name]] += count
    for row in block.arrivals:
        if not groups[row.train.text].total():
            hint = _("Give its make-up in `wagons` or `trains`; a train that is not humped belongs in `transit`")
            raise block.error("empty", _("Train {name} has no wagons", name=row.train.text), at=row, hint=hint)
    for transit in block.transit if block.is_given("transit") else ():
        if transit.train.text in groups:
            message = _("Train {name} is both in `arrivals` and in `transit`", name=transit.train.text)
            raise block.error("duplicate", message, at=transit, hint=_("Keep one of them"))
    return [sorted((+counts).items()) for counts in groups.values()]


def _wagons(block: Inputs) -> Iterator[tuple[str, Value | Train, Value, int]]:
    listed = set()
    if block.is_given("wagons") or not block.is_given("trains"):
        for train, destination, count in zip(*map(block.wagons.column, ("train", "destination", "count")), strict=True):
            listed.add(name := train.text)
            yield name, train, destination, count.whole
    for consist in block.trains if block.is_given("trains") else ():
        if consist.name in listed:
            message = _("The make-up of train {name} is given twice", name=consist.name)
            raise block.error("duplicate", message, at=consist, hint=_("Keep one of them"))
        listed.add(consist.name)
        yield from ((consist.name, consist, cut.rows[0].destination, cut.wagons) for cut in consist.cuts_in_order)


def _places(block: Inputs) -> dict[str, int]:
    """The row of `destinations` that takes the wagons for each name."""
    places = {row.destination.text: number for number, row in enumerate(block.destinations)}
    for number, row in enumerate(block.destinations):
        for further in row.takes.items if row.is_given("takes") else ():
            if places.setdefault(further.text, number) != number:
                message = _("Two destinations take the wagons for `{name}`", name=further.text)
                other = [(block.destinations[places[further.text]], _("The first is here"))]
                raise block.error("duplicate", message, at=row.takes, hint=_("Keep one of them"), see=other)
    return places


def check_directions(block: Inputs) -> None:
    if not block.is_given("departures"):
        return
    paths = {row.direction.text: row for row in reversed(block.departures)}
    leaving: list[DestinationRow | TransitRow] = [*block.destinations]
    leaving += block.transit if block.is_given("transit") else ()
    for row in leaving:
        if not row.is_given("direction"):
            message = _("`{name}` has no direction, so it has no path to leave by", name=row.name)
            hint = _("Fill in `direction`, or remove `departures` to let trains leave when ready")
            raise block.error("no-path", message, at=row, hint=hint)
        if (name := row.direction.text) not in paths:
            message = _("`departures` has no path in the direction `{name}`", name=name)
            raise block.error(
                "no-path", message, at=row.direction, hint=suggestion(name, paths) or _("List at least one")
            )
    for name in sorted(paths.keys() - {row.direction.text for row in leaving}):
        message = _("No train leaves in the direction `{name}`, so its paths are not used", name=name)
        block.warn("unused-path", message, at=paths[name].direction, hint=_("Check how the direction is spelt"))


def listed_rows(block: Inputs) -> list[int]:
    """The rows of `arrivals` that `order` lists, in its order."""
    rows, found = {row.train.text: number for number, row in enumerate(block.arrivals)}, list[int]()
    for item in () if isinstance(block.order.magnitude, str) else block.order.items:
        at = item if item.place else block.order
        if (name := item.text) not in rows:
            message = _("Train {name} is not among the `arrivals`", name=name)
            raise block.error("unknown-train", message, at=at, hint=suggestion(name, rows))
        if rows[name] in found:
            raise block.error(
                "duplicate", _("Train {name} is listed twice", name=name), at=at, hint=_("Keep one of them")
            )
        found.append(rows[name])
    return found
