"""The `park` block: the load and capacity of a receiving, departure or transit park (table 5 of the paper)."""

from typing import Annotated

from specengine import OWN, About, Choice, Quantity, Table, Value, block, minimum, optional, result, total
from specengine_capacity.element import (
    Capacity,
    ConstantTime,
    Duration,
    Element,
    Limit,
    Operation,
    PerDay,
    Utilisation,
    VariableTime,
    WholeTime,
    constant_time,
    minutes_in_a_day,
    paper,
)
from specengine_capacity.hump import Hump
from specengine_capacity.hump_formulas import HumpCapacity

Role = Annotated[
    Value,
    Choice(
        "What the park is for",
        {
            "receiving": "receiving trains to be humped",
            "departure": "departing trains, and transit trains that change locomotives",
            "transit": "transit trains that keep their locomotives",
        },
    ),
]
Tracks = Annotated[Value, Quantity("m", "", "Tracks in the park", minimum=1, whole=True, also_in="tracks")]
Unevenness = Annotated[Value, Quantity("ρ", "", "Allowance for uneven traffic within the day", minimum=0, below=1)]
ConflictFactor = Annotated[Value, Quantity("α", "", "Factor for conflicting movements", above=0, maximum=1)]
PassengerFactor = Annotated[Value, Quantity("β", "", "Factor for passenger traffic", above=0, maximum=1)]
Permissible = Annotated[Value, Quantity("γ", "", "Permissible load", above=0, maximum=1)]

Occupations = Annotated[Value, Quantity("n_t", "1/day", "Trains through the park")]
Trains = Annotated[Value, Quantity("n_t", "trains/day", "Trains through the park", minimum=0)]
GrossCapacity = Annotated[Value, Quantity("N_g", "trains/day", "Capacity before the loss to uneven traffic", above=0)]
CapacityRatio = Annotated[Value, Quantity("C", "", "Ratio of the park's capacity to the hump's", above=0)]


@OWN.formula()
def trains(per_day: PerDay) -> Occupations:
    """The sum is over the operations that grow with traffic."""
    return total(per_day)


@OWN.formula()
def variable_time(duration: Duration, per_day: PerDay, unevenness: Unevenness) -> VariableTime:
    """The sum is over the operations that grow with traffic."""
    return total(duration * per_day) * (1 + unevenness)


@OWN.formula()
def whole_time(conflict_factor: ConflictFactor, passenger_factor: PassengerFactor, tracks: Tracks) -> WholeTime:
    return conflict_factor * passenger_factor * minutes_in_a_day() * tracks


@OWN.formula()
def utilisation(
    variable_time: VariableTime,
    conflict_factor: ConflictFactor,
    passenger_factor: PassengerFactor,
    tracks: Tracks,
    constant_time: ConstantTime,
) -> Utilisation:
    """The paper omits this formula. It is the customary form, not checked against the official instruction."""
    return variable_time / (whole_time(conflict_factor, passenger_factor, tracks) - constant_time)


@OWN.formula()
def capacity(trains: Trains, utilisation: Utilisation) -> Capacity:
    return trains / utilisation


@paper.formula("table 5, row 1")
def gross_capacity(capacity: Capacity, unevenness: Unevenness) -> GrossCapacity:
    return capacity * (1 + unevenness)


@paper.formula("table 5, row 2")
def capacity_ratio(gross_capacity: GrossCapacity, hump_capacity: HumpCapacity) -> CapacityRatio:
    """The permissible loads of the park and the hump are looked up by this ratio."""
    return gross_capacity / hump_capacity


@paper.formula("text")
def limit(permissible: Permissible, unevenness: Unevenness) -> Limit:
    return minimum(1, permissible * (1 + unevenness))


@block(
    "park",
    "Park of tracks",
    assumptions=[
        "A park's utilisation has the customary form, which the capacity paper omits; it was not checked against the "
        "official instruction.",
        "Each variable occupation of a park is one train, from its arrival on a track until it leaves.",
    ],
)
class Park(Element):
    role: Role
    tracks: Tracks
    occupations: Annotated[Table[Operation], About("Occupations of the tracks")]
    unevenness: Unevenness
    conflict_factor: ConflictFactor
    passenger_factor: PassengerFactor
    permissible: Permissible
    feeds: Annotated[Hump, About("Hump that the park feeds")] = optional()

    @result
    def trains(self) -> Trains:
        return self.apply(trains, self.occupations.where("constant", False))

    @result
    def variable_time(self) -> VariableTime:
        return self.apply(variable_time, self.occupations.where("constant", False))

    @result
    def constant_time(self) -> ConstantTime:
        return self.apply(constant_time, self.occupations.where("constant", True))

    @result(headline=True)
    def utilisation(self) -> Utilisation:
        return self.apply(utilisation, constant_time=self.constant_time_within(whole_time))

    @result
    def limit(self) -> Limit:
        if self.role.text == "transit":
            return paper.constant(Limit, 1, "text")
        return self.apply(limit)

    @result(headline=True)
    def capacity(self) -> Capacity:
        self.require_traffic(self.trains, self.utilisation)
        return self.apply(capacity)

    gross_capacity = result(gross_capacity)
    capacity_ratio = result(capacity_ratio, hump_capacity="feeds.capacity")
