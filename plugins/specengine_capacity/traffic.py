"""The `traffic` block: the capacity of a way through the yard, which is that of its weakest element."""

from collections import Counter
from typing import Annotated

from specengine import (
    About,
    Bar,
    BarChart,
    Block,
    Label,
    NotComputedError,
    Quantity,
    Text,
    Value,
    _,
    block,
    chart,
    least,
    require,
    result,
    shared,
    winner,
)
from specengine_capacity.element import Element, paper
from specengine_capacity.lead_track import LeadTrack

ResultingCapacity = Annotated[Value, Quantity("N", "trains/day", "Resulting capacity", above=0)]
Bottleneck = Annotated[Value, Label("Bottleneck")]


@block(
    "traffic",
    "Traffic through the yard",
    assumptions=["A traffic has the whole capacity of each element on its way, even of one that another traffic uses."],
)
class Traffic(Block):
    through: Annotated[list[Element], About("Elements on its way")]

    @shared
    def elements(self) -> dict[str, Element]:
        """By name, or by path where two have one name."""
        distinct = {element.path: element for element in self.through}
        if not distinct:
            message = _("`{path}` passes through no element", path=self.path)
            raise self.error("empty", message, hint=_("List its throats, parks and hump under `through`"))
        names = Counter(element.name for element in distinct.values())
        return {element.name if names[element.name] == 1 else path: element for path, element in distinct.items()}

    @result(headline=True)
    def capacity(self) -> ResultingCapacity:
        capacities = {name: self._capacity_of(element) for name, element in self.elements.items()}
        return least(ResultingCapacity, capacities, paper.cite("text"))

    @result(headline=True)
    def bottleneck(self) -> Bottleneck:
        return winner(self.capacity)

    @chart
    def capacities(self) -> BarChart:
        bottleneck = self.bottleneck.text
        bars = [
            Bar(name, element["capacity"], highlighted=name == bottleneck) for name, element in self.elements.items()
        ]
        return BarChart(_("Capacities of the elements"), _("Capacity, trains/day"), bars)

    @chart
    def loads(self) -> BarChart | None:
        bars = [_load_bar(name, element) for name, element in self.elements.items() if element.has("utilisation")]
        return BarChart(_("Loads of the elements against their limits"), _("Utilisation"), bars) if bars else None

    def _capacity_of(self, element: Element) -> Value:
        """Leaving an element out would overstate the result, so one without a capacity is an error."""
        if isinstance(element, LeadTrack):
            why: Text = _("a lead track has only a load")
            hint = _("Take it out of `through`; its load is checked all the same")
        else:
            try:
                require(capacity := element["capacity"])
                return capacity
            except NotComputedError as absence:
                if absence.lack.postponed:
                    raise
                why = absence.lack.explanation
                hint = _("Complete that element, or state its `capacity`")
        message = _(
            "`{path}` passes through `{element}`, which has no capacity: {why}",
            path=self.path,
            element=element.path,
            why=why,
        )
        raise self.error("no-capacity", message, hint=hint, see=[(element, _("the element is here"))])


def _load_bar(name: str, element: Element) -> Bar:
    load, limit = element["utilisation"], element["limit"] if element.has("limit") else None
    return Bar(name, load, limit, highlighted=limit is not None and bool(load > limit))
