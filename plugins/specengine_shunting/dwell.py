"""The `dwell` block: a transit wagon's time in the yard, from arrival to departure."""

from typing import Annotated

from specengine import Block, Quantity, Value, block, conversion_factor, result
from specengine_shunting.coursework import NOT_THE_NORMS, coursework

Arrival = Annotated[Value, Quantity("t_arr", "h", "Dwell on arrival", minimum=0, also_in="h/train")]
Breakup = Annotated[Value, Quantity("t_br", "h", "Dwell in breaking up", minimum=0, also_in="h/train")]
Accumulation = Annotated[Value, Quantity("t_acc", "h", "Dwell in accumulation", minimum=0, also_in="h/train")]
Formation = Annotated[Value, Quantity("t_f", "h", "Dwell in formation", minimum=0, also_in="h/train")]
Departure = Annotated[Value, Quantity("t_dep", "h", "Dwell before departure", minimum=0, also_in="h/train")]
Flow = Annotated[Value, Quantity("u", "wagons/day", "Transit wagons sorted", minimum=0)]
Total = Annotated[Value, Quantity("t", "h", "Dwell of a transit wagon", minimum=0)]
WorkingFleet = Annotated[Value, Quantity("n", "wagons", "Working fleet of wagons", minimum=0)]


@coursework.formula()
def total_dwell(
    arrival: Arrival, breakup: Breakup, accumulation: Accumulation, formation: Formation, departure: Departure
) -> Total:
    return arrival + breakup + accumulation + formation + departure


@coursework.formula()
def working_fleet(flow: Flow, total: Total) -> WorkingFleet:
    return flow * total / conversion_factor("h/day")


@block("dwell", "Wagon dwell", assumptions=[NOT_THE_NORMS])
class Dwell(Block):
    arrival: Arrival
    breakup: Breakup
    accumulation: Accumulation
    formation: Formation
    departure: Departure
    flow: Flow

    total = result(total_dwell, headline=True)
    working_fleet = result(working_fleet, headline=True)
