"""Checks that the tables of a `yard_day` agree with each other, and gathers each train's wagons by destination."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date, datetime

from specengine import Train, Value, _, suggestion
from specengine_yard_day.clock import is_dated
from specengine_yard_day.inputs import ArrivalRow, DestinationRow, Inputs, TransitRow

MakeUp = list[list[tuple[int, int]]]
"""For each arriving train, the rows of its destinations and their wagons."""


def make_up(block: Inputs) -> MakeUp:
    if not block.arrivals:
        raise block.error("empty", _("No train arrives"), at=block.arrivals, hint=_("List at least one"))
    if not block.destinations:
        raise block.error("empty", _("There are no destinations"), at=block.destinations, hint=_("List at least one"))
    places = _places(block)
    rows = _rows_by_train(block, block.arrivals)
    groups = [Counter[int]() for _row in block.arrivals]
    for train, at, time, destination, count in _wagons(block):
        if train not in rows:
            message = _("Train {name} is not among the `arrivals`", name=train)
            raise block.error("unknown-train", message, at=at, hint=suggestion(train, rows))
        if (name := destination.text) not in places:
            message = _("`{name}` is not among the `destinations`", name=name)
            hint = _("{choices} (or add it there, as a row or under `takes`)", choices=suggestion(name, places))
            raise block.error("unknown-destination", message, at=destination, hint=hint)
        groups[_arrival_meant(block, rows[train], at, time)][places[name]] += count
    for row, counts in zip(block.arrivals, groups, strict=True):
        if not counts.total():
            hint = _("Give its make-up in `wagons` or `trains`; a train that is not humped belongs in `transit`")
            raise block.error("empty", _("Train {name} has no wagons", name=row.train.text), at=row, hint=hint)
    for transit in block.given("transit"):
        for name, (first, *_later) in _rows_by_train(block, transit).items():
            if name in rows and not is_dated(transit[first].time):
                message = _("Train {name} is both in `arrivals` and in `transit`", name=name)
                raise block.error("duplicate", message, at=transit[first], hint=_("Keep one of them"))
    return [sorted((+counts).items()) for counts in groups]


def _rows_by_train(block: Inputs, table: Sequence[ArrivalRow | TransitRow]) -> dict[str, list[int]]:
    """A train's number comes once a day."""
    rows, seen = dict[str, list[int]](), dict[tuple[str, date | None], int]()
    for number, row in enumerate(table):
        name, when = row.train.text, row.time.magnitude
        first = seen.setdefault((name, when.date() if isinstance(when, datetime) else None), number)
        if first != number:
            message, other = _("Train {name} is listed twice", name=name), [(table[first], _("The first is here"))]
            hint = _("Give each train of one day its own name")
            raise block.error("duplicate", message, at=row.train, hint=hint, see=other)
        rows.setdefault(name, []).append(number)
    return rows


def _arrival_meant(block: Inputs, rows: Sequence[int], at: Value | Train, time: Value | None) -> int:
    """Of a train's rows in `arrivals`, the one that its wagons are for."""
    name = block.arrivals[rows[0]].train.text
    if time is None and len(rows) > 1:
        message = _("Train {name} arrives on several dates, and these wagons name none", name=name)
        raise block.error("duplicate", message, at=at, hint=_("Add a column `time` to `wagons`, with the date"))
    if time is None:
        return rows[0]
    for row in rows:
        due, given = block.arrivals[row].time.magnitude, time.magnitude
        if given == due or (isinstance(due, datetime) and given == datetime.combine(due.date(), datetime.min.time())):
            return row
    message = _("Train {name} does not arrive at {time}", name=name, time=time)
    raise block.error("unknown-train", message, at=time, hint=_("Write its date or its time as in `arrivals`"))


def _wagons(block: Inputs) -> Iterator[tuple[str, Value | Train, Value | None, Value, int]]:
    """Each group: its train's name, where to report an error, which arrival is meant, its destination and its count."""
    listed = set()
    for row in block.wagons if block.is_given("wagons") or not block.is_given("trains") else ():
        listed.add(name := row.train.text)
        yield name, row.train, row.time if row.is_given("time") else None, row.destination, row.count.whole
    for consist in block.trains if block.is_given("trains") else ():
        if consist.name in listed:
            message = _("The make-up of train {name} is given twice", name=consist.name)
            raise block.error("duplicate", message, at=consist, hint=_("Keep one of them"))
        listed.add(consist.name)
        for cut in consist.cuts_in_order:
            yield consist.name, consist, None, cut.rows[0].destination, cut.wagons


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
            name = row.train.text if isinstance(row, TransitRow) else row.name
            message = _("`{name}` has no direction, so it has no path to leave by", name=name)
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
    rows, found = _rows_by_train(block, block.arrivals), list[int]()
    for item in () if isinstance(block.order.magnitude, str) else block.order.items:
        at = item if item.place else block.order
        if (name := item.text) not in rows:
            message = _("Train {name} is not among the `arrivals`", name=name)
            raise block.error("unknown-train", message, at=at, hint=suggestion(name, rows))
        if len(rows[name]) > 1:
            message = _("Train {name} arrives on several dates, and `order` cannot tell which is meant", name=name)
            raise block.error("duplicate", message, at=at, hint=_("Give the listed trains names of their own"))
        if rows[name][0] in found:
            raise block.error(
                "duplicate", _("Train {name} is listed twice", name=name), at=at, hint=_("Keep one of them")
            )
        found += rows[name]
    return found
