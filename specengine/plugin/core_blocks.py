"""The blocks that the core knows: stations, systems and trains."""

from __future__ import annotations

from itertools import groupby
from types import MappingProxyType
from typing import Annotated, NamedTuple

from specengine.base import limits
from specengine.base.messages import _, first_few
from specengine.maths.procedures import Evidence, Procedure
from specengine.maths.quantities import About, Choice, Label, ListOf, Quantity
from specengine.maths.values import Value
from specengine.plugin.blocks import Block, Row, Table
from specengine.plugin.decorators import Rows, alternative, block, result, shared, validation
from specengine.plugin.formula_functions import total
from specengine.plugin.sources import OWN, default, optional
from specengine.plugin.station_codes import CodeRange, name_destinations

_NUMBER_DIGITS = 8
_MOST_NUMBERS_SHOWN = 3

_DESTINATION = Label("Destination")
Destination = Annotated[Value, _DESTINATION]
WagonNumber = Annotated[Value, Label("Wagon number", digits=_NUMBER_DIGITS)]
Count = Annotated[
    Value, Quantity("n", "wagons", "Wagons in the row", minimum=1, maximum=limits.TRAIN_WAGONS, whole=True)
]
End = Annotated[
    Value, Choice("Wagon that comes off first", {"first": "the first in the list", "last": "the last in the list"})
]
Size = Annotated[Value, Quantity("m", "wagons", "Wagons in the train", minimum=1, whole=True)]
Cuts = Annotated[Value, Quantity("g", "", "Cuts in the train", minimum=1, whole=True)]
Groups = Annotated[Value, Quantity("k", "", "Destinations in the train", minimum=1, whole=True)]


@OWN.formula()
def train_size(count: Count) -> Size:
    return total(count)


@block("station", "Station")
class Station(Block):
    pass


@block("system", "System")
class System(Block):
    pass


class Wagons(Row):
    """One wagon, or several in a row for one destination."""

    destination: Destination
    number: WagonNumber = optional()
    count: Count = default(1)


class Cut(NamedTuple):
    """A run of wagons for one destination, and the rows that list them."""

    destination: str
    wagons: int
    rows: tuple[Wagons, ...]


@block("train", "Train", gives_way=["codes"])
class Train(Block):
    wagons: Annotated[Table[Wagons], About("Consist")]
    destinations: Annotated[Value, ListOf(_DESTINATION)] = optional()
    first_off: End = default("first")
    codes: Annotated[Table[CodeRange], About("Destinations by station code")] = optional()
    _revisions = MappingProxyType({"wagons": ("codes", name_destinations)})

    @alternative("wagons")
    def one_wagon_a_destination(self) -> Rows:
        return [{"destination": destination} for destination in self.destinations.items]

    @validation
    def is_one_consist(self) -> None:
        if self.is_given("wagons") and self.is_given("destinations"):
            message = _("The consist is given twice, as `wagons` and as `destinations`")
            raise self.error("duplicate", message, at=self.destinations, hint=_("Keep one of them"))
        if not self.wagons:
            raise self.error("empty", _("The train has no wagons"), at=self.wagons, hint=_("List at least one"))
        if sum(row.count.whole for row in self.wagons) > limits.TRAIN_WAGONS:
            message = _("The train is longer than the limit of {limit} wagons", limit=limits.TRAIN_WAGONS)
            raise self.error("limit", message, at=self.wagons, hint=_("Check the counts"))

    @validation
    def numbers_are_right(self) -> None:
        numbers = [row.number for row in self.wagons if row.is_given("number")]
        wrong = [number for number in numbers if not has_right_check_digit(number.text)]
        if wrong:
            message = _(
                "Train {name}: {count} of {all} wagon numbers have a wrong check digit or length: {numbers}",
                name=self.name,
                count=len(wrong),
                all=len(numbers),
                numbers=first_few([number.text for number in wrong], _MOST_NUMBERS_SHOWN),
            )
            self.warn("check-digit", message, at=wrong[0], hint=_("Check them against the consist list"))

    @shared
    def cuts_in_order(self) -> tuple[Cut, ...]:
        """The cuts, in the order that they are uncoupled or humped."""
        rows = list(self.wagons) if self.first_off.text == "first" else list(reversed(self.wagons))
        runs = ((label, tuple(run)) for label, run in groupby(rows, lambda row: row.destination.text))
        return tuple(Cut(label, sum(row.count.whole for row in run), run) for label, run in runs)

    @shared
    def counting(self) -> Procedure:
        cuts = [(number, cut.destination, cut.wagons) for number, cut in enumerate(self.cuts_in_order, start=1)]
        evidence = Evidence(_("Cuts, in the order that they come off"), [_("Cut"), _("Destination"), _("Wagons")], cuts)
        repeats_the_consist = len(cuts) == len(self.wagons)
        return OWN.procedure(
            "Counting the consist",
            inputs=[self.wagons, self.first_off],
            evidence=[] if repeats_the_consist else [evidence],
            notes=[_("No two neighbouring rows share a destination, so each row is a cut.")] * repeats_the_consist,
        )

    size = result(train_size, headline=True, count="wagons.count")

    @result(headline=True)
    def cuts(self) -> Cuts:
        return self.counting.answer(Cuts, len(self.cuts_in_order))

    @result
    def groups(self) -> Groups:
        return self.counting.answer(Groups, len({cut.destination for cut in self.cuts_in_order}))


def has_right_check_digit(number: str) -> bool:
    """The eighth digit completes to ten the digit sum of the first seven, weighted 2, 1, 2, …"""
    if len(number) != _NUMBER_DIGITS or not (number.isascii() and number.isdigit()):
        return False
    products = (int(digit) * (2 - position % 2) for position, digit in enumerate(number))
    return sum(sum(divmod(product, 10)) for product in products) % 10 == 0
