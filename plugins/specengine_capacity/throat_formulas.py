"""The quantities and formulas of a throat's load and capacity (table 3 of the paper)."""

from typing import Annotated

from specengine import OWN, Flag, Label, ListOf, Quantity, Value, total
from specengine_capacity.element import (
    Capacity,
    ConstantTime,
    Duration,
    Maintenance,
    PerDay,
    Utilisation,
    VariableTime,
    WholeTime,
    constant_time,
    minutes_in_a_day,
    paper,
)

RouteName = Annotated[Value, Label("Route through the throat")]
GroupNames = Annotated[Value, ListOf(Label("Switch groups that it occupies"))]
SwitchNames = Annotated[Value, ListOf(Label("Switches that it passes"))]
IsForTrains = Annotated[Value, Flag("Train movement")]
FailureFactor = Annotated[Value, Quantity("ρ", "", "Allowance for interlocking failures", minimum=0, below=1)]
ConflictFactor = Annotated[Value, Quantity("α", "", "Factor for conflicting movements", above=0, maximum=1)]
Simultaneous = Annotated[Value, Quantity("E", "", "Likeliest number of movements at once", minimum=1)]

GroupName = Annotated[Value, Label("Switch group")]
DesignElement = Annotated[Value, Label("Design element")]
GroupLoad = Annotated[Value, Quantity("K_g", "", "Utilisation of a switch group", minimum=0)]
DesignLoad = Annotated[Value, Quantity("K_d", "", "Utilisation of the busiest switch group")]
AllRoutes = Annotated[Value, Quantity("M", "", "Routes in the throat")]
DesignRoutes = Annotated[Value, Quantity("M_d", "", "Routes through the design element")]
Complexity = Annotated[Value, Quantity("ω", "", "Complexity of the throat's work", minimum=0)]
Movements = Annotated[Value, Quantity("N_r", "1/day", "Capacity of a route, in its own movements")]
RouteCapacity = Annotated[Value, Quantity("N_r", "trains/day", "Capacity of a route, in its own movements", minimum=0)]


@paper.formula("table 3, row 1")
def group_variable_time(duration: Duration, per_day: PerDay, failure_factor: FailureFactor) -> VariableTime:
    """The sum is over the routes through this switch group that grow with traffic."""
    return total(duration * per_day) * (1 + failure_factor)


@paper.formula("table 3, row 2")
def group_constant_time(duration: Duration, per_day: PerDay, maintenance: Maintenance) -> ConstantTime:
    """The sum is over the constant routes through this switch group."""
    return constant_time(duration, per_day, maintenance)


@paper.formula("table 3, row 3")
def group_load(variable_time: VariableTime, constant_time: ConstantTime) -> GroupLoad:
    return variable_time / (minutes_in_a_day() - constant_time)


@paper.formula("table 3, row 4")
def complexity(routes: AllRoutes, design_routes: DesignRoutes, simultaneous: Simultaneous) -> Complexity:
    return (routes - design_routes) / (simultaneous - 1)


@paper.formula("table 3, row 5")
def whole_time(conflict_factor: ConflictFactor) -> WholeTime:
    return minutes_in_a_day() * conflict_factor


@paper.formula("table 3, row 5")
def utilisation(
    variable_time: VariableTime, conflict_factor: ConflictFactor, constant_time: ConstantTime
) -> Utilisation:
    return variable_time / (whole_time(conflict_factor) - constant_time)


@paper.formula("table 3, row 6")
def route_capacity(per_day: PerDay, utilisation: Utilisation) -> Movements:
    return per_day / utilisation


@OWN.formula()
def capacity(route_capacity: RouteCapacity) -> Capacity:
    """The sum is over the train routes that grow with traffic."""
    return total(route_capacity)
