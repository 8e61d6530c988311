"""Formulas for what cutting a park into sections saves, and how soon it pays back. The paper only calls for them."""

from typing import Annotated

from specengine import OWN, Quantity, Value, conversion_factor, total
from specengine_sectioning.demand import AllFlow, Flow
from specengine_sectioning.tracks import SwitchZones

HasOwn = Annotated[Value, Quantity("z", "", "1 if the destination has a place of its own, else 0")]
ServedFlow = Annotated[Value, Quantity("N_own", "wagons/day", "Wagons with a section of their own", minimum=0)]
FlowBound = Annotated[Value, Quantity("N_max", "wagons/day", "Most wagons that any plan could give a section")]
Twice = Annotated[Value, Quantity("N_2", "wagons/day", "Wagons sorted twice in the sectioned park", minimum=0)]
UncutTwice = Annotated[Value, Quantity("N′_2", "wagons/day", "Wagons sorted twice in the uncut park", minimum=0)]
SortingTime = Annotated[Value, Quantity("t_s", "min/wagon", "Time to sort a wagon once", minimum=0)]
UncutSortingTime = Annotated[
    Value, Quantity("t′_s", "min/wagon", "Time to sort a wagon once in the uncut park", minimum=0)
]
ShuntingTime = Annotated[Value, Quantity("T_s", "min/day", "Shunting time in the sectioned park")]
UncutShuntingTime = Annotated[Value, Quantity("T′_s", "min/day", "Shunting time in the uncut park")]
TimeSaving = Annotated[Value, Quantity("ΔT_s", "min/day", "Shunting time that sectioning saves")]
AllZones = Annotated[Value, Quantity("N_z,all", "", "Switch zones on all tracks")]
Crossovers = Annotated[Value, Quantity("N_c", "", "Crossovers to lay", minimum=0, whole=True)]
CrossoverCost = Annotated[Value, Quantity("c_c", "money", "Cost of laying a crossover", minimum=0)]
ResortingCost = Annotated[Value, Quantity("c_2", "money/wagon", "Cost of sorting a wagon again", minimum=0)]
Investment = Annotated[Value, Quantity("K", "money", "Cost of the crossovers", minimum=0)]
YearlySaving = Annotated[Value, Quantity("E", "money/year", "Yearly saving on sorting again")]
Payback = Annotated[Value, Quantity("T_p", "year", "Payback of the crossovers")]


@OWN.formula()
def served_flow(has_own: HasOwn, flow: Flow) -> ServedFlow:
    return total(has_own * flow)


@OWN.formula()
def sorted_twice(flow: AllFlow, served_flow: ServedFlow) -> Twice:
    return flow - served_flow


@OWN.formula()
def uncut_sorted_twice(all_flow: AllFlow, has_own: HasOwn, flow: Flow) -> UncutTwice:
    return all_flow - served_flow(has_own, flow)


@OWN.formula()
def shunting_time(sorting_time: SortingTime, flow: AllFlow, sorted_twice: Twice) -> ShuntingTime:
    return sorting_time * (flow + sorted_twice)


@OWN.formula()
def uncut_shunting_time(sorting_time: UncutSortingTime, flow: AllFlow, sorted_twice: UncutTwice) -> UncutShuntingTime:
    return shunting_time(sorting_time, flow, sorted_twice)


@OWN.formula()
def time_saving(uncut_shunting_time: UncutShuntingTime, shunting_time: ShuntingTime) -> TimeSaving:
    return uncut_shunting_time - shunting_time


@OWN.formula()
def all_zones(switch_zones: SwitchZones) -> AllZones:
    return total(switch_zones)


@OWN.formula()
def crossovers(switch_zones: SwitchZones) -> Crossovers:
    """Each switch zone off the running track takes one crossover."""
    return total(switch_zones)


@OWN.formula()
def investment(crossovers: Crossovers, crossover_cost: CrossoverCost) -> Investment:
    return crossovers * crossover_cost


@OWN.formula()
def yearly_saving(resorting_cost: ResortingCost, uncut_sorted_twice: UncutTwice, sorted_twice: Twice) -> YearlySaving:
    return conversion_factor("day/year") * resorting_cost * (uncut_sorted_twice - sorted_twice)


@OWN.formula()
def payback(investment: Investment, yearly_saving: YearlySaving) -> Payback:
    return investment / yearly_saving
