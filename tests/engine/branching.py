"""A made-up plugin that chooses its formulas in Python, in each of the ways that there are."""

from typing import Annotated

from specengine import (
    About,
    Block,
    Quantity,
    Row,
    Source,
    Table,
    Value,
    _,
    alternative,
    block,
    default,
    hookimpl,
    optional,
    result,
    shared,
    validation,
)

made_up = Source("Made up", "Made up for the tests")
Weight = Annotated[Value, Quantity("w", "", "Weight", minimum=0)]
Most = Annotated[Value, Quantity("W", "", "Greatest weight")]
Distance = Annotated[Value, Quantity("l", "", "Distance")]
Crew = Annotated[Value, Quantity("c", "", "Crew", whole=True)]
Fee = Annotated[Value, Quantity("f", "", "Fee")]
Spare = Annotated[Value, Quantity("s", "", "Spare weight", minimum=0)]
Share = Annotated[Value, Quantity("p", "%", "Share")]


@made_up.formula("eq. 1")
def light(weight: Weight) -> Fee:
    return 2 * weight


@made_up.formula("eq. 2")
def heavy(weight: Weight) -> Fee:
    return 100 * weight


@made_up.formula("eq. 3")
def wages(crew: Crew) -> Fee:
    return 30 * crew


@made_up.formula("eq. 4")
def overtime(crew: Crew) -> Fee:
    return 45 * crew


@made_up.formula("eq. 5")
def spare(most: Most, weight: Weight) -> Spare:
    return most - weight - 1


@made_up.formula("eq. 6")
def doubled(share: Share) -> Share:
    return 2 * share


class Parcel(Row):
    size: Weight

    @result
    def charge(self) -> Fee:
        return light(self.size) if self.size < 5 else heavy(self.size)


@block("tariff", "Tariff")
class Tariff(Block):
    weight: Weight
    most: Most = default(1000)
    distance: Distance = default(10)
    crew: Crew = default(1)
    share: Share = optional()
    allowance: Spare = default(7)
    parcels: Annotated[Table[Parcel], About("Parcels")] = optional()

    @validation
    def is_not_too_heavy(self) -> None:
        if self.weight > self.most:
            raise self.error("too-heavy", _("Too heavy"), at=self.weight)

    @result(headline=True)
    def fee(self) -> Fee:
        return self.apply(light if self.weight < 5 else heavy)

    @result
    def haul(self) -> Fee:
        return self.apply(wages if self.distance.number < 100 else overtime)

    @shared
    def is_far(self) -> bool:
        return bool((self.distance >= 100) | (self.crew > 50))

    @result
    def by_shared_work(self) -> Fee:
        return self.apply(overtime if self.is_far else wages)

    @result
    def dearer(self) -> Fee:
        return max(self.fee, self.haul)

    allowance_left = alternative("allowance", spare)
    wages = result(wages)
    spare = result(spare)
    twice = result(doubled)


@hookimpl
def specengine_register(registry):
    registry.add(Tariff)
