"""The length of track section that a destination's wagons need (eq. 1 of the paper)."""

from typing import Annotated

from specengine import OWN, ListOf, Quantity, Row, Value, key, optional, result, total
from specengine_sectioning.paper import Destination, WagonLength, paper

MeanWagons = Annotated[Value, Quantity("m", "wagons", "Mean number of wagons that gather for the destination", above=0)]
Deviation = Annotated[Value, Quantity("δ", "wagons", "Deviation from the mean group", minimum=0)]
Flow = Annotated[Value, Quantity("N", "wagons/day", "Daily wagons for the destination", minimum=0)]
ReserveFactor = Annotated[Value, Quantity("k", "", "Deviations to keep in reserve", minimum=0)]
ReserveLength = Annotated[Value, Quantity("L_res", "m", "Reserve length of the section", minimum=0)]
_REQUIRED = Quantity("L_req", "m", "Length of section that the destination needs", above=0)
RequiredLength = Annotated[Value, _REQUIRED]
REQUIRED_LENGTHS = ListOf(_REQUIRED)
AllRequired = Annotated[Value, Quantity("L_all", "m", "Length that all the destinations need")]
AllFlow = Annotated[Value, Quantity("N_all", "wagons/day", "Daily wagons for all destinations")]


@paper.formula("eq. 1")
def reserve_length(wagon_length: WagonLength, reserve_factor: ReserveFactor, deviation: Deviation) -> ReserveLength:
    return wagon_length * reserve_factor * deviation


@paper.formula("eq. 1, text")
def required_length(
    wagon_length: WagonLength, wagons: MeanWagons, reserve_factor: ReserveFactor, deviation: Deviation
) -> RequiredLength:
    return wagon_length * (wagons + reserve_factor * deviation)


@OWN.formula()
def all_required(required_length: RequiredLength) -> AllRequired:
    return total(required_length)


@OWN.formula()
def all_flow(flow: Flow) -> AllFlow:
    return total(flow)


class Demand(Row):
    destination: Destination = key()
    wagons: MeanWagons
    deviation: Deviation
    flow: Flow = optional()

    reserve_length = result(reserve_length)
    required_length = result(required_length)
