"""The quantities and formulas of a throat's load and capacity (table 3 of the paper)."""

from typing import Annotated

from specengine import OWN, Flag, Label, ListOf, Quantity, Value, total
from specengine_capacity.element import (
    CONFLICT_HEADINGS,
    FAILURE_HEADINGS,
    NAME_HEADINGS,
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

RouteName = Annotated[
    Value,
    Label(
        "Route through the throat",
        aliases=(
            "маршрут; наименование маршрута; передвижение; назва маршруту; найменування маршруту; пересування; "
            f"{NAME_HEADINGS}"
        ),
    ),
]
GroupNames = Annotated[
    Value,
    ListOf(
        Label(
            "Switch groups that it occupies",
            aliases=(
                "элементы; занимаемые элементы; номера элементов; группы стрелок; стрелки; елементи; "
                "зайняті елементи; номери елементів; групи стрілок; стрілки"
            ),
        )
    ),
]
IsForTrains = Annotated[
    Value,
    Flag(
        "Train movement",
        aliases="поездной; поездной маршрут; поездное; поезда; поїзний; поїзний маршрут; поїзне; поїзди",
    ),
]
FailureFactor = Annotated[
    Value,
    Quantity(
        "ρ", "", "Allowance for interlocking failures", minimum=0, below=1, symbols="ρ_г", aliases=FAILURE_HEADINGS
    ),
]
ConflictFactor = Annotated[
    Value,
    Quantity("α", "", "Factor for conflicting movements", above=0, maximum=1, symbols="α_г", aliases=CONFLICT_HEADINGS),
]
Simultaneous = Annotated[
    Value,
    Quantity(
        "E",
        "",
        "Likeliest number of movements at once",
        minimum=1,
        symbols="Е_о",
        aliases="одновременных передвижений; одночасних пересувань",
    ),
]

GroupName = Annotated[Value, Label("Switch group")]
DesignElement = Annotated[Value, Label("Design element")]
GroupLoad = Annotated[Value, Quantity("K_g", "", "Utilisation of a switch group", minimum=0, symbols="К_гр")]
DesignLoad = Annotated[
    Value, Quantity("K_d", "", "Utilisation of the busiest switch group", symbols={"ru": "К_расч", "uk": "К_розр"})
]
AllRoutes = Annotated[Value, Quantity("M", "", "Routes in the throat", symbols={"ru": "М_о", "uk": "М_з"})]
DesignRoutes = Annotated[Value, Quantity("M_d", "", "Routes through the design element", symbols="М_i")]
Complexity = Annotated[Value, Quantity("ω", "", "Complexity of the throat's work", minimum=0)]
Movements = Annotated[Value, Quantity("N_r", "1/day", "Capacity of a route, in its own movements", symbols="N_i")]
RouteCapacity = Annotated[
    Value, Quantity("N_r", "trains/day", "Capacity of a route, in its own movements", minimum=0, symbols="N_i")
]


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
