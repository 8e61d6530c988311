"""The `dwell` block: a transit wagon's time in the yard, from arrival to departure."""

from typing import Annotated

from specengine import OWN, Block, Quantity, Value, block, conversion_factor, optional, result
from specengine_shunting.coursework import NOT_THE_NORMS, coursework

Arrival = Annotated[Value, Quantity("t_arr", "h", "Dwell on arrival", minimum=0, also_in="h/train")]
Breakup = Annotated[Value, Quantity("t_br", "h", "Dwell in breaking up", minimum=0, also_in="h/train")]
Accumulation = Annotated[Value, Quantity("t_acc", "h", "Dwell in accumulation", minimum=0, also_in="h/train")]
Formation = Annotated[Value, Quantity("t_f", "h", "Dwell in formation", minimum=0, also_in="h/train")]
Departure = Annotated[Value, Quantity("t_dep", "h", "Dwell before departure", minimum=0, also_in="h/train")]
WaitBreakup = Annotated[Value, Quantity("t_w.br", "h", "Wait for breaking up", minimum=0, also_in="h/train")]
WaitFormation = Annotated[Value, Quantity("t_w.f", "h", "Wait for formation", minimum=0, also_in="h/train")]
WaitDeparture = Annotated[Value, Quantity("t_w.dep", "h", "Wait for departure", minimum=0, also_in="h/train")]
Flow = Annotated[Value, Quantity("u", "wagons/day", "Transit wagons sorted", minimum=0)]
Total = Annotated[Value, Quantity("t", "h", "Dwell of a transit wagon", minimum=0)]
WorkingFleet = Annotated[Value, Quantity("n", "wagons", "Working fleet of wagons", minimum=0)]

_WAITS = {"wait_breakup": WaitBreakup, "wait_formation": WaitFormation, "wait_departure": WaitDeparture}


@coursework.formula()
def total_dwell(
    arrival: Arrival, breakup: Breakup, accumulation: Accumulation, formation: Formation, departure: Departure
) -> Total:
    return arrival + breakup + accumulation + formation + departure


@coursework.formula()
def total_dwell_with_waits(
    arrival: Arrival,
    wait_breakup: WaitBreakup,
    breakup: Breakup,
    accumulation: Accumulation,
    wait_formation: WaitFormation,
    formation: Formation,
    wait_departure: WaitDeparture,
    departure: Departure,
) -> Total:
    return arrival + wait_breakup + breakup + accumulation + wait_formation + formation + wait_departure + departure


@coursework.formula()
def working_fleet(flow: Flow, total: Total) -> WorkingFleet:
    return flow * total / conversion_factor("h/day")


@block("dwell", "Wagon dwell", assumptions=[NOT_THE_NORMS], gives_way=_WAITS)
class Dwell(Block):
    arrival: Arrival
    breakup: Breakup
    accumulation: Accumulation
    formation: Formation
    departure: Departure
    flow: Flow
    wait_breakup: WaitBreakup = optional()
    wait_formation: WaitFormation = optional()
    wait_departure: WaitDeparture = optional()

    @result(headline=True)
    def total(self) -> Total:
        zeros = {name: OWN.constant(wait, 0) for name, wait in _WAITS.items() if not self.is_given(name)}
        return self.apply(total_dwell) if len(zeros) == len(_WAITS) else self.apply(total_dwell_with_waits, **zeros)

    working_fleet = result(working_fleet, headline=True)
