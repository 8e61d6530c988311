"""What the shunting blocks share: their source, and the train that they sort."""

from typing import Annotated

from specengine import Block, Quantity, Source, Value, _, validation

coursework = Source("Coursework", _("Formulas of common coursework, not checked against the official time norms"))

NOT_THE_NORMS = _("The shunting formulas are those of common coursework, not checked against the official time norms.")

Wagons = Annotated[Value, Quantity("m", "wagons", "Wagons in the train", minimum=1, also_in="wagons/train")]
Cuts = Annotated[Value, Quantity("g", "", "Cuts in the train", minimum=1, also_in="cuts")]


class Sorting(Block):
    """Work on one train, which may be an average one: neither count need be whole."""

    wagons: Wagons
    cuts: Cuts

    @validation
    def every_cut_has_a_wagon(self) -> None:
        if self.cuts > self.wagons:
            raise self.error(
                "out-of-range",
                _("A train of {wagons} cannot have {cuts} cuts", wagons=self.wagons, cuts=self.cuts),
                at=self.cuts,
                hint=_("A cut is at least one wagon. Check both numbers"),
                see=[(self.wagons, _("the wagons are stated here"))],
            )
