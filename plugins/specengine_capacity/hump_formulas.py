"""The quantities and formulas of a hump's load and capacity (table 4 of the paper)."""

from typing import Annotated

from specengine import OWN, Choice, Label, Quantity, Value, total
from specengine_capacity.element import (
    ConstantTime,
    Duration,
    Maintenance,
    PerDay,
    VariableTime,
    WholeTime,
    constant_time,
    minutes_in_a_day,
    paper,
)

ApproachName = Annotated[Value, Label("Approach")]
ApproachTrains = Annotated[Value, Quantity("n_a", "trains/day", "Trains humped from an approach", minimum=0)]
Trains = Annotated[Value, Quantity("n_h", "trains/day", "Trains humped", minimum=0)]
Interval = Annotated[Value, Quantity("t_h", "min/train", "Hump interval", above=0)]
FailureFactor = Annotated[Value, Quantity("ρ", "", "Allowance for equipment failures", minimum=0, below=1)]
ConflictFactor = Annotated[Value, Quantity("α", "", "Factor for conflicting movements", above=0, maximum=1)]
ResortingFactor = Annotated[Value, Quantity("μ", "", "Factor for wagons sorted again", minimum=1)]
RetarderTime = Annotated[Value, Quantity("k_r", "min/day", "Maintenance of one bundle's retarders", minimum=0)]
Bundles = Annotated[Value, Quantity("b", "", "Bundles of sorting tracks", minimum=1, whole=True)]
Permissible = Annotated[Value, Quantity("γ", "", "Permissible load", above=0, maximum=1)]
TrainSize = Annotated[Value, Quantity("m", "wagons", "Wagons in a humped train", minimum=1, also_in="wagons/train")]
WagonsATrain = Annotated[Value, Quantity("m", "wagons/train", "Wagons in a humped train", aliases=())]
BowlCapacity = Annotated[Value, Quantity("W", "wagons", "Wagons that the sorting park holds", above=0)]
Destinations = Annotated[Value, Quantity("n_d", "", "Destinations of the sorting park", minimum=1, whole=True)]
OutboundSize = Annotated[
    Value, Quantity("m_out", "wagons", "Mean size of the trains formed", minimum=1, also_in="wagons/train")
]
FreeTimeForm = Annotated[
    Value,
    Choice(
        "Form of the free time",
        {
            "paper": "conflicts take a share of the whole day",
            "coursework": "conflicts take a share of what constant work leaves",
        },
    ),
]

OperationsTime = Annotated[
    Value, Quantity("T_op", "min/day", "Movements that stop humping and grow with traffic", minimum=0)
]
RetarderMaintenance = Annotated[Value, Quantity("t_r", "min/day", "Maintenance of the retarders", minimum=0)]
UsefulFactor = Annotated[Value, Quantity("ψ_u", "", "Share of the day in useful work", above=0, maximum=1)]
BowlFactor = Annotated[Value, Quantity("ψ_b", "", "Room factor of the sorting park", above=0)]
HumpUtilisation = Annotated[Value, Quantity("K", "", "Utilisation", minimum=0)]
HumpCapacity = Annotated[Value, Quantity("N_h", "trains/day", "Processing capacity", above=0)]
ApproachCapacity = Annotated[Value, Quantity("N_a", "trains/day", "Processing capacity for an approach", minimum=0)]
WagonCapacity = Annotated[Value, Quantity("N_w", "wagons/day", "Processing capacity in wagons", above=0)]
LeastReserve = Annotated[Value, Quantity("R_min", "", "Least reserve recommended", percent=True)]


@paper.formula("table 4, row 1")
def trains_of_all_approaches(trains: ApproachTrains) -> Trains:
    return total(trains)


@paper.formula("table 4, row 1")
def operations_time(duration: Duration, per_day: PerDay) -> OperationsTime:
    """The sum is over the operations that grow with traffic."""
    return total(duration * per_day)


@paper.formula("table 4, row 1")
def variable_time(
    trains: Trains, interval: Interval, operations_time: OperationsTime, failure_factor: FailureFactor
) -> VariableTime:
    return (trains * interval + operations_time) * (1 + failure_factor)


@paper.formula("table 4, row 2")
def whole_time(conflict_factor: ConflictFactor) -> WholeTime:
    return minutes_in_a_day() * conflict_factor


@paper.formula("table 4, row 2")
def useful_factor(
    conflict_factor: ConflictFactor, constant_time: ConstantTime, resorting_factor: ResortingFactor
) -> UsefulFactor:
    return (whole_time(conflict_factor) - constant_time) / (minutes_in_a_day() * resorting_factor)


@paper.formula("table 4, row 3")
def bowl_factor(bowl_capacity: BowlCapacity, destinations: Destinations, outbound_size: OutboundSize) -> BowlFactor:
    return bowl_capacity / (destinations * outbound_size)


@paper.formula("table 4, row 4")
def utilisation(
    resorting_factor: ResortingFactor,
    variable_time: VariableTime,
    conflict_factor: ConflictFactor,
    constant_time: ConstantTime,
) -> HumpUtilisation:
    return resorting_factor * variable_time / (whole_time(conflict_factor) - constant_time)


@paper.formula("table 4, row 5")
def constant_time_without_retarders(duration: Duration, per_day: PerDay, maintenance: Maintenance) -> ConstantTime:
    """The sum is over the constant operations."""
    return constant_time(duration, per_day, maintenance)


@paper.formula("table 4, row 5")
def constant_time_with_retarders(
    duration: Duration, per_day: PerDay, maintenance: Maintenance, retarder_maintenance: RetarderMaintenance
) -> ConstantTime:
    """The sum is over the constant operations."""
    return constant_time(duration, per_day, maintenance) + retarder_maintenance


@paper.formula("table 4, row 6")
def retarder_maintenance(retarder_time: RetarderTime, bundles: Bundles) -> RetarderMaintenance:
    return retarder_time * bundles


@paper.formula("table 4, row 7")
def capacity(trains: Trains, utilisation: HumpUtilisation) -> HumpCapacity:
    return trains / utilisation


@paper.formula("table 4, row 7")
def approach_capacity(trains: ApproachTrains, utilisation: HumpUtilisation) -> ApproachCapacity:
    return capacity(trains, utilisation)


@OWN.formula()
def capacity_without_trains(
    conflict_factor: ConflictFactor,
    constant_time: ConstantTime,
    resorting_factor: ResortingFactor,
    interval: Interval,
    failure_factor: FailureFactor,
) -> HumpCapacity:
    """Only humping grows with traffic, so the number of trains cancels out."""
    return (whole_time(conflict_factor) - constant_time) / (resorting_factor * interval * (1 + failure_factor))


def _coursework_free_time(constant_time: Value, conflict_factor: Value) -> Value:
    return (minutes_in_a_day() - constant_time) * conflict_factor


@OWN.formula()
def coursework_useful_factor(
    constant_time: ConstantTime, conflict_factor: ConflictFactor, resorting_factor: ResortingFactor
) -> UsefulFactor:
    """The free time has the form of common coursework, and not the paper's."""
    return _coursework_free_time(constant_time, conflict_factor) / (minutes_in_a_day() * resorting_factor)


@OWN.formula()
def coursework_utilisation(
    resorting_factor: ResortingFactor,
    variable_time: VariableTime,
    constant_time: ConstantTime,
    conflict_factor: ConflictFactor,
) -> HumpUtilisation:
    """The free time has the form of common coursework, and not the paper's."""
    return resorting_factor * variable_time / _coursework_free_time(constant_time, conflict_factor)


@OWN.formula()
def coursework_capacity_without_trains(
    constant_time: ConstantTime,
    conflict_factor: ConflictFactor,
    resorting_factor: ResortingFactor,
    interval: Interval,
    failure_factor: FailureFactor,
) -> HumpCapacity:
    """Only humping grows with traffic, so the number of trains cancels out."""
    return _coursework_free_time(constant_time, conflict_factor) / (resorting_factor * interval * (1 + failure_factor))


@OWN.formula()
def wagon_capacity(capacity: HumpCapacity, train_size: WagonsATrain) -> WagonCapacity:
    return capacity * train_size
