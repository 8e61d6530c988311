"""The `throat` block: the load and capacity of a yard's throat, which its busiest switch group decides."""

from typing import Annotated, NamedTuple

from specengine import (
    OWN,
    About,
    Evidence,
    NotComputedError,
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
    validation,
    winner,
)
from specengine_capacity import throat_formulas as formulas
from specengine_capacity.element import (
    WHOLE_DAY,
    Capacity,
    ConstantTime,
    Duration,
    Element,
    IsConstant,
    Limit,
    PerDay,
    Utilisation,
    VariableTime,
    paper,
)


class Route(Row):
    route: formulas.RouteName
    elements: formulas.GroupNames = optional()
    switches: formulas.SwitchNames = optional()
    duration: Duration
    per_day: PerDay
    constant: IsConstant = default(False)
    trains: formulas.IsForTrains = default(False)

    @result
    def capacity(self) -> formulas.RouteCapacity:
        if self.constant:
            raise NotComputedError(_("a constant route does not grow with traffic"))
        self.parent.require_traffic(self.parent.utilisation)
        return self.apply(formulas.route_capacity)


class Group(NamedTuple):
    """An element of the throat, and the names by which routes list it."""

    label: Value
    listed_as: tuple[str, ...]


class SwitchGroup(Row):
    element: formulas.GroupName = key()
    variable_time: VariableTime
    constant_time: ConstantTime

    @result
    def load(self) -> formulas.GroupLoad:
        group = _("Switch group `{name}` of `{path}`", name=self.name, path=self.parent.path)
        self.parent.require_time_left(WHOLE_DAY, self.constant_time, group)
        return self.apply(formulas.group_load)


@block(
    "throat",
    "Throat",
    assumptions=[
        "A throat's maintenance stops each of its switch groups for the whole time stated.",
        "A throat's capacity is that of its train routes, with all variable routes growing in proportion.",
    ],
)
class Throat(Element):
    routes: Annotated[Table[Route], About("Routes through the throat")]
    failure_factor: formulas.FailureFactor
    conflict_factor: formulas.ConflictFactor
    simultaneous: formulas.Simultaneous = optional()

    @validation
    def routes_occupy_something(self) -> None:
        if not self.routes:
            message = _("`{path}` has no routes", path=self.path)
            raise self.error("empty", message, at=self.routes, hint=_("List the day's movements through the throat"))
        if not {"elements", "switches"} & set(self.routes.columns):
            message = _("The routes have neither the column `elements` nor `switches`")
            hint = _("List each route's switch groups under `elements`, or its switches under `switches`")
            raise self.error("missing-column", message, at=self.routes, hint=hint)
        column = self.listing_column
        for route in self.routes:
            if not route.is_given(column) or not route[column].items:
                message = _("The route «{name}» has nothing under `{column}`", name=route.route.text, column=column)
                hint = _("List what it occupies, separated by spaces. All routes use the same column")
                code, at = ("empty", route[column]) if route.is_given(column) else ("empty-cell", route)
                raise self.error(code, message, at=at, hint=hint)

    @shared
    def listing_column(self) -> str:
        """Groups that the spec lists are taken as they are, whatever switches stand beside them."""
        has_groups = any(route.is_given("elements") for route in self.routes)
        return "switches" if "switches" in self.routes.columns and not has_groups else "elements"

    @shared
    def groups(self) -> list[Group]:
        """In the order first written."""
        if self.listing_column == "switches":
            return self._switches_used_together()
        labels: dict[str, Value] = {}
        for label in (label for route in self.routes for label in route.elements.items):
            labels.setdefault(label.text, label)
        return [Group(label, (name,)) for name, label in labels.items()]

    @result_table(SwitchGroup, "Switch groups")
    def elements(self) -> Rows:
        for group in self.groups:
            routes = self._routes_through(group)
            yield {
                "element": group.label,
                "variable_time": self.apply(formulas.group_variable_time, routes.where("constant", False)),
                "constant_time": self.apply(formulas.group_constant_time, routes.where("constant", True)),
            }

    @shared
    def highest_load(self) -> Value:
        return greatest(
            formulas.DesignLoad, {group.name: group.load for group in self.elements}, paper.cite("table 3, row 3")
        )

    @result(headline=True)
    def design_element(self) -> formulas.DesignElement:
        return winner(self.highest_load)

    @result
    def variable_time(self) -> VariableTime:
        return self._of_design_element("variable_time")

    @result
    def constant_time(self) -> ConstantTime:
        return self._of_design_element("constant_time")

    @result
    def complexity(self) -> formulas.Complexity:
        require(self.design_element, self.simultaneous)
        if self.simultaneous == 1:
            raise NotComputedError(_("the throat takes one movement at a time"))
        through = self._routes_through(self._design_group())
        names = [[route.route.text] for route in through]
        evidence = Evidence(_("Routes through the design element"), [_("Route through the throat")], names)
        counting = OWN.procedure("Counting the routes", inputs=[self.routes, self.design_element], evidence=[evidence])
        return self.apply(
            formulas.complexity,
            routes=counting.answer(formulas.AllRoutes, len(self.routes)),
            design_routes=counting.answer(formulas.DesignRoutes, len(through)),
        )

    @result(headline=True)
    def utilisation(self) -> Utilisation:
        return self.apply(formulas.utilisation, constant_time=self.constant_time_within(formulas.whole_time))

    @result
    def limit(self) -> Limit:
        return paper.constant(Limit, 1, "text")

    @result(headline=True)
    def capacity(self) -> Capacity:
        routes = [route for route in self.routes if route.trains and not route.constant]
        self.require_traffic(self.utilisation)
        if not routes:
            raise NotComputedError(_("no route that grows with traffic has `trains` set to yes"))
        trains = formulas.capacity([route.capacity for route in routes])
        self.require_traffic(trains)
        return trains

    def _of_design_element(self, column: str) -> Value:
        if not self.is_given("design_element"):
            return of_winner(self.highest_load, self.elements.column(column))
        return self.elements.where("element", self._design_group().label.text)[0][column]

    def _design_group(self) -> Group:
        name = self.design_element.text
        groups = {known: group for group in self.groups for known in (*group.listed_as, group.label.text)}
        if name not in groups:
            message = _("No route occupies the switch group `{name}`", name=name)
            raise self.error("unknown-name", message, at=self.design_element, hint=suggestion(name, groups))
        return groups[name]

    def _routes_through(self, group: Group) -> Table[Route]:
        column, name = self.listing_column, group.listed_as[0]
        return self.routes.filter(lambda route: any(label.text == name for label in route[column].items))

    def _switches_used_together(self) -> list[Group]:
        """Switches that the same routes pass have the same load, so they are one element."""
        routes_over: dict[str, dict[int, None]] = {}
        for position, route in enumerate(self.routes):
            for switch in route.switches.items:
                routes_over.setdefault(switch.text, {})[position] = None
        together: dict[tuple[int, ...], list[str]] = {}
        for name, positions in routes_over.items():
            together.setdefault(tuple(positions), []).append(name)
        names = {positions: " + ".join(switches) for positions, switches in together.items()}
        rows = [(name, [self.routes[at].route.text for at in positions]) for positions, name in names.items()]
        evidence = Evidence(
            _("Switches that are always used together"), [_("Switch group"), _("Routes through the throat")], rows
        )
        grouping = OWN.procedure("Grouping the switches", inputs=self.routes.column("switches"), evidence=[evidence])
        return [Group(grouping.answer(formulas.GroupName, names[key]), tuple(it)) for key, it in together.items()]
