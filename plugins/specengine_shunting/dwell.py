"""The `dwell` block: a transit wagon's time in the yard, from arrival to departure."""

from typing import Annotated

from specengine import Block, Quantity, Value, block, conversion_factor, result
from specengine_shunting.coursework import NOT_THE_NORMS, coursework

Arrival = Annotated[
    Value,
    Quantity(
        "t_arr", "h", "Dwell on arrival", minimum=0, also_in="h/train", symbols="t_пр", aliases="прибытие; прибуття"
    ),
]
Breakup = Annotated[
    Value,
    Quantity(
        "t_br",
        "h",
        "Dwell in breaking up",
        minimum=0,
        also_in="h/train",
        symbols={"ru": "t_расф", "uk": "t_розф"},
        aliases="расформирование; розформування",
    ),
]
Accumulation = Annotated[
    Value,
    Quantity(
        "t_acc",
        "h",
        "Dwell in accumulation",
        minimum=0,
        also_in="h/train",
        symbols="t_нак",
        aliases="накопление; накопичення",
    ),
]
Formation = Annotated[
    Value,
    Quantity(
        "t_f",
        "h",
        "Dwell in formation",
        minimum=0,
        also_in="h/train",
        symbols="t_ф",
        aliases="формирование; формування",
    ),
]
Departure = Annotated[
    Value,
    Quantity(
        "t_dep",
        "h",
        "Dwell before departure",
        minimum=0,
        also_in="h/train",
        symbols={"ru": "t_от", "uk": "t_відпр"},
        aliases="отправление; відправлення",
    ),
]
Flow = Annotated[
    Value,
    Quantity(
        "u", "wagons/day", "Transit wagons sorted", minimum=0, symbols="u_пер", aliases="вагонопоток; вагонопотік"
    ),
]
Total = Annotated[Value, Quantity("t", "h", "Dwell of a transit wagon", minimum=0, symbols="t_пер")]
WorkingFleet = Annotated[Value, Quantity("n", "wagons", "Working fleet of wagons", minimum=0, symbols="n_р")]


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
