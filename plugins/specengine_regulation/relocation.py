"""The `relocation` block: does it pay to park a finished train outside its own park (table 1 of the paper)?"""

from typing import Annotated

from specengine import OWN, Block, Comparison, Quantity, Value, block, default, result, rule
from specengine_regulation.paper import Wagons, paper

IdleTime = Annotated[Value, Quantity("t", "h", "Waiting that the move avoids", minimum=0)]
Distance = Annotated[Value, Quantity("L", "km", "Length of the move", minimum=0)]
PriceIndex = Annotated[Value, Quantity("k", "", "Price index", above=0)]
IdleRate = Annotated[Value, Quantity("e_i", "money/(wagon*h)", "Cost of an idle wagon-hour", above=0)]
MoveRate = Annotated[Value, Quantity("e_m", "money/km", "Cost of moving a train one kilometre", minimum=0)]
IdleCost = Annotated[Value, Quantity("C_i", "money", "Cost of the train standing idle", minimum=0)]
MoveCost = Annotated[Value, Quantity("C_m", "money", "Cost of moving the train", minimum=0)]
Saving = Annotated[Value, Quantity("ΔC", "money", "Saving from the move")]
BreakEvenTime = Annotated[Value, Quantity("t_0", "h", "Waiting at which the move just pays", minimum=0)]


@paper.formula("table 1")
def idle_cost(idle_rate: IdleRate, wagons: Wagons, idle_time: IdleTime, price_index: PriceIndex) -> IdleCost:
    return idle_rate * wagons * idle_time * price_index


@paper.formula("table 1")
def move_cost(move_rate: MoveRate, distance: Distance, price_index: PriceIndex) -> MoveCost:
    return move_rate * distance * price_index


@paper.formula("table 1")
def saving(idle_cost: IdleCost, move_cost: MoveCost) -> Saving:
    return idle_cost - move_cost


@OWN.equation(solve_for="t")
def break_even_time(
    t: BreakEvenTime, move_cost: MoveCost, idle_rate: IdleRate, wagons: Wagons, price_index: PriceIndex
) -> tuple[Value, Value]:
    return idle_cost(idle_rate, wagons, t, price_index), move_cost


@block(
    "relocation",
    "Relocation of a finished train",
    assumptions=[
        "The default rates are the regulation paper's, in roubles; `price_index` brings them to today's prices."
    ],
)
class Relocation(Block):
    wagons: Wagons
    idle_time: IdleTime
    distance: Distance
    price_index: PriceIndex = default(1)
    idle_rate: IdleRate = paper.default(15.9, "table 1", unit="rub/(wagon*h)")
    move_rate: MoveRate = paper.default(150, "table 1", unit="rub/km")

    idle_cost = result(idle_cost)
    move_cost = result(move_cost)
    saving = result(saving, headline=True)
    break_even_time = result(break_even_time, headline=True)

    @rule("The move saves money", binding=False, citation=paper.cite("table 1"))
    def pays(self) -> Comparison:
        return self.saving > 0
