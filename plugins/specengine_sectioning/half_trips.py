"""Formulas for the length and time of half-trips, a shunting locomotive's moves in one direction (eq. 4–8)."""

from typing import Annotated

from specengine import (
    OWN,
    Choice,
    Label,
    Quantity,
    Row,
    Value,
    ceil,
    conversion_factor,
    optional,
    result,
    total,
)
from specengine_sectioning.paper import SectionNumber, paper
from specengine_sectioning.sectioned_park import Crossover
from specengine_sectioning.tracks import SectionLength

Speed = Annotated[Value, Quantity("v", "km/h", "Permitted shunting speed", above=0)]
Alpha = Annotated[
    Value, Quantity("α", "min*h/km", "Time for the locomotive to gain and lose 1 km/h", minimum=0, also_in="")
]
Beta = Annotated[
    Value,
    Quantity("β", "min*h/(km*wagon)", "Time that a wagon adds to gaining and losing 1 km/h", minimum=0, also_in=""),
]
Length = Annotated[Value, Quantity("L", "m", "Length of the half-trip", above=0)]
Wagons = Annotated[Value, Quantity("m", "wagons", "Wagons being moved", minimum=0, whole=True)]
Note = Annotated[Value, Label("Remark on the half-trip")]
Direction = Annotated[
    Value, Choice("Kind of half-trip", {"push": "push onto the section", "pull_out": "pull out of the section"})
]
Uncoupled = Annotated[Value, Quantity("m_u", "wagons", "Wagons to uncouple", minimum=1, whole=True)]
Time = Annotated[Value, Quantity("t", "min", "Time of the half-trip", minimum=0)]
Uncoupling = Annotated[Value, Quantity("t_u", "min", "Time to uncouple a cut", minimum=0, also_in="min/cut")]
ExtraTime = Annotated[Value, Quantity("D", "min", "Extra time in breaking up", minimum=0)]
FixedTerm = Annotated[Value, Quantity("A", "min", "Time that every half-trip takes")]
WagonTerm = Annotated[Value, Quantity("B", "min/wagon", "Time that a wagon adds to a half-trip")]
LengthTerm = Annotated[Value, Quantity("C", "min/m", "Time that a metre adds to a half-trip")]
HalfTripCount = Annotated[Value, Quantity("n_h", "", "Number of half-trips")]
Cuts = Annotated[Value, Quantity("n", "", "Cuts in the train", minimum=0, whole=True, also_in="cuts")]
Distance = Annotated[Value, Quantity("S", "m", "Length of all the half-trips", minimum=0)]
TotalTime = Annotated[Value, Quantity("T", "min", "Time to break up the train", minimum=0)]
RunningLength = Annotated[Value, Quantity("R", "m", "Section of the running track that the move runs over")]
Offset = Annotated[Value, Quantity("y", "", "Tracks from the running track to the section")]
LeadDistance = Annotated[Value, Quantity("L_0", "m", "Distance from the lead track to the first column", minimum=0)]


@paper.formula("eq. 6")
def half_trip_time(alpha: Alpha, beta: Beta, wagons: Wagons, speed: Speed, length: Length) -> Time:
    return (alpha + beta * wagons) * speed / 2 + conversion_factor("min*km/(m*h)") * length / speed


fixed_term = paper.intercept(half_trip_time, ["wagons", "length"], FixedTerm, "eq. 7")
wagon_term = paper.slope(half_trip_time, "wagons", WagonTerm, "eq. 7")
length_term = paper.slope(half_trip_time, "length", LengthTerm, "eq. 7")


@paper.formula("eq. 4, 5, 7")
def total_time(time: Time, cuts: Cuts, uncoupling: Uncoupling, extra_time: ExtraTime) -> TotalTime:
    """The paper's eq. 7 adds A once. Each half-trip's time includes it here, as in the paper's table 3."""
    return total(time) + cuts * uncoupling + extra_time


@paper.formula("eq. 7")
def distance(length: Length) -> Distance:
    return total(length)


@OWN.formula()
def cuts_of_half_trips(count: HalfTripCount) -> Cuts:
    return ceil(count / 2)


@paper.formula("eq. 8")
def move_length(section: SectionLength, running: RunningLength, crossover: Crossover, y: Offset) -> Length:
    """The paper's eq. 8 covers a pull-out and the next push. This is the part that belongs to one of them."""
    return section / 2 + total(running) + crossover * y


@paper.formula("eq. 8")
def lead_move_length(
    section: SectionLength, running: RunningLength, crossover: Crossover, y: Offset, lead_distance: LeadDistance
) -> Length:
    """The first push starts, and the last pull-out ends, on the lead track."""
    return move_length(section, running, crossover, y) + lead_distance


class HalfTrip(Row):
    move: Direction = optional()
    section: SectionNumber = optional()
    length: Length
    wagons: Wagons
    uncouple: Uncoupled = optional()
    note_: Note = optional()

    time = result(half_trip_time)
