"""Table 3: a throat is as busy as its busiest switch group, the design element."""

from typing import Annotated

from specengine import (
    OWN,
    About,
    Evidence,
    Flag,
    Label,
    ListOf,
    NotComputedError,
    Quantity,
    Row,
    Rows,
    Table,
    Value,
    _,
    block,
    default,
    greatest,
    key,
    of_winner,
    optional,
    require,
    result,
    result_table,
    shared,
    suggestion,
    total,
    validation,
    winner,
)
from specengine_capacity.element import (
    CONFLICT_HEADINGS,
    FAILURE_HEADINGS,
    NAME_HEADINGS,
    WHOLE_DAY,
    Capacity,
    ConstantTime,
    Duration,
    Element,
    IsConstant,
    Limit,
    Maintenance,
    PerDay,
    Utilisation,
    VariableTime,
    WholeTime,
    constant_time,
    minutes_in_a_day,
    paper,
    work_of,
)

RouteName = Annotated[
    Value,
    Label(
        "Route through the throat",
        aliases=[
            "маршрут",
            "наименование маршрута",
            "передвижение",
            "назва маршруту",
            "найменування маршруту",
            "пересування",
            *NAME_HEADINGS,
        ],
    ),
]
GroupNames = Annotated[
    Value,
    ListOf(
        Label(
            "Switch groups that it occupies",
            aliases=[
                "элементы",
                "занимаемые элементы",
                "номера элементов",
                "группы стрелок",
                "стрелки",
                "елементи",
                "зайняті елементи",
                "номери елементів",
                "групи стрілок",
                "стрілки",
            ],
        )
    ),
]
IsForTrains = Annotated[
    Value,
    Flag(
        "Train movement",
        aliases=[
            "поездной",
            "поездной маршрут",
            "поездное",
            "поезда",
            "поїзний",
            "поїзний маршрут",
            "поїзне",
            "поїзди",
        ],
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
        aliases=["одновременных передвижений", "одночасних пересувань"],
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
Movements = Annotated[Value, Quantity("N_r", "1/day", "Capacity of a route", symbols="N_i")]
RouteCapacity = Annotated[Value, Quantity("N_r", "trains/day", "Capacity of a route", minimum=0, symbols="N_i")]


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


class Route(Row):
    route: RouteName
    elements: GroupNames
    duration: Duration
    per_day: PerDay
    constant: IsConstant = default(False)
    trains: IsForTrains = default(False)

    @result
    def capacity(self) -> RouteCapacity:
        if self.constant:
            raise NotComputedError(_("a constant route does not grow with traffic"))
        self.parent.require_traffic(self.parent.utilisation)
        return route_capacity(self.per_day, self.parent.utilisation)


class SwitchGroup(Row):
    element: GroupName = key()
    variable_time: VariableTime
    constant_time: ConstantTime

    @result
    def load(self) -> GroupLoad:
        self.parent.require_time_left(WHOLE_DAY, self.constant_time, f"{self.parent.path}: {self.name}")
        return group_load(self.variable_time, self.constant_time)


@block(
    "throat",
    "Throat",
    assumptions=[
        "A throat's maintenance stops each of its switch groups for the whole time stated.",
        "A throat's capacity is that of its train routes, with all variable routes growing in proportion.",
    ],
)
class Throat(Element):
    routes: Annotated[Table[Route], About("Routes through the throat", aliases=["маршруты", "маршрути"])]
    failure_factor: FailureFactor
    conflict_factor: ConflictFactor
    simultaneous: Simultaneous = optional()

    @validation
    def routes_occupy_something(self) -> None:
        if not self.routes:
            message = _("`{path}` has no routes", path=self.path)
            raise self.error("empty", message, at=self.routes, hint=_("List the day's movements through the throat"))
        for route in self.routes:
            if not route.elements.items:
                message = _("The route «{name}» occupies no switch group", name=route.route.text)
                hint = _("List its switch groups under `elements`, separated by spaces")
                raise self.error("empty", message, at=route.elements, hint=hint)

    @shared
    def routes_by_group(self) -> dict[str, list[Route]]:
        """In the order first named. A route occupies a group once, however often it names it."""
        through: dict[str, list[Route]] = {}
        for route in self.routes:
            for name in dict.fromkeys(label.text for label in route.elements.items):
                through.setdefault(name, []).append(route)
        return through

    @result_table(SwitchGroup, "Switch groups")
    def elements(self) -> Rows:
        return [
            {
                "element": next(label for label in routes[0].elements.items if label.text == name),
                "variable_time": group_variable_time(*work_of(routes, constant=False), self.failure_factor),
                "constant_time": group_constant_time(*work_of(routes, constant=True), self.maintenance),
            }
            for name, routes in self.routes_by_group.items()
        ]

    @shared
    def highest_load(self) -> Value:
        return greatest(DesignLoad, {group.name: group.load for group in self.elements}, paper.cite("table 3, row 3"))

    @result(headline=True)
    def design_element(self) -> DesignElement:
        return winner(self.highest_load)

    @result
    def variable_time(self) -> VariableTime:
        return self._of_design_element("variable_time")

    @result
    def constant_time(self) -> ConstantTime:
        return self._of_design_element("constant_time")

    @result
    def complexity(self) -> Complexity:
        require(self.design_element, self.simultaneous)
        if self.simultaneous == 1:
            raise NotComputedError(_("the throat takes one movement at a time"))
        through = self._design_routes()
        counting = OWN.procedure(
            "Counting the routes",
            inputs=[self.routes, self.design_element],
            evidence=[
                Evidence(
                    _("Routes through the design element"),
                    [_("Route through the throat")],
                    [[route.route.text] for route in through],
                )
            ],
        )
        counts = counting.answer(AllRoutes, len(self.routes)), counting.answer(DesignRoutes, len(through))
        return complexity(*counts, self.simultaneous)

    @result(headline=True)
    def utilisation(self) -> Utilisation:
        require(self.variable_time, self.conflict_factor, self.constant_time)
        self.require_time_left(whole_time(self.conflict_factor), self.constant_time)
        return utilisation(self.variable_time, self.conflict_factor, self.constant_time)

    @result
    def limit(self) -> Limit:
        return paper.constant(Limit, 1, "text")

    @result(headline=True)
    def capacity(self) -> Capacity:
        routes = [route for route in self.routes if route.trains and not route.constant]
        self.require_traffic(self.utilisation)
        if not routes:
            raise NotComputedError(_("no route that grows with traffic has `trains` set to yes"))
        trains = capacity([route.capacity for route in routes])
        self.require_traffic(trains)
        return trains

    def _of_design_element(self, column: str) -> Value:
        if not self.is_given("design_element"):
            return of_winner(self.highest_load, self.elements.column(column))
        self._design_routes()
        return self.elements.where("element", self.design_element.text)[0][column]

    def _design_routes(self) -> list[Route]:
        name = self.design_element.text
        if name not in self.routes_by_group:
            message = _("No route occupies the switch group `{name}`", name=name)
            raise self.error(
                "unknown-name", message, at=self.design_element, hint=suggestion(name, self.routes_by_group)
            )
        return self.routes_by_group[name]
