from collections import Counter
from typing import Annotated

import pytest

from specengine import (
    Block,
    Engine,
    Quantity,
    Source,
    Value,
    block,
    erf,
    exp,
    hookimpl,
    least,
    ln,
    of_winner,
    result,
    search,
    sqrt,
)

made_up = Source("Made up", "Made up for the tests")
Load = Annotated[Value, Quantity("q", "", "Load", minimum=0, maximum=100)]
Crews = Annotated[Value, Quantity("c", "", "Crews", minimum=1, whole=True)]
Price = Annotated[Value, Quantity("p", "", "Price")]
Cost = Annotated[Value, Quantity("E", "", "Cost")]
Trips = Annotated[Value, Quantity("n", "", "Trips")]


@made_up.formula()
def light_cost(load: Load, price: Price) -> Cost:
    return load * price


@made_up.formula()
def heavy_cost(load: Load, price: Price) -> Cost:
    return 3 * load * price


@made_up.formula()
def trip_cost(trips: Trips, price: Price) -> Cost:
    return trips * price


@made_up.formula()
def curved(load: Load, price: Price) -> Cost:
    return erf(load / 50) * exp(price / 10) + ln(1 + load) * sqrt(price)


class Depot:
    """A plugin with a formula chosen in Python, a search, a contest and functions beyond arithmetic."""

    def __init__(self):
        self.searches = searches = Counter()

        @block("depot", "Depot")
        class Kind(Block):
            load: Load
            price: Price
            crews: Crews

            @result(headline=True)
            def cost(self) -> Cost:
                is_light = self.load <= 10 or self.crews > 2
                return (light_cost if is_light else heavy_cost)(self.load, self.price)

            curve = result(curved)

            @result
            def of_the_least(self) -> Cost:
                contest = least(Cost, {"load": self.load, "price": self.price}, made_up.cite())
                return of_winner(contest, [light_cost(self.load, self.price), heavy_cost(self.load, self.price)])

            @search
            def packing(self):
                searches[self.name] += 1
                self.note("packed", "Packed")
                found = made_up.procedure("Packing", inputs=[self.load], status="optimal")
                return found.answer(Trips, -(-self.load.number // 7))

            @result(headline=True)
            def haul(self) -> Cost:
                return trip_cost(self.packing, self.price)

        self.kind = Kind

    @hookimpl
    def specengine_register(self, registry):
        registry.add(self.kind)


@pytest.fixture(scope="session")
def _depot():
    plugin = Depot()
    return plugin, Engine([plugin])


@pytest.fixture
def searches(_depot):
    """How often each depot's search has run in this test."""
    _depot[0].searches.clear()
    return _depot[0].searches


@pytest.fixture(scope="session")
def station(_depot, specs):
    """The arguments by which a study takes these statements as its spec."""

    def station(statements):
        return {"spec": specs / "test.station", "text": f'station "Test" {{ {statements}\n}}', "engine": _depot[1]}

    return station
