"""The `throat` block: the load and capacity of a yard's throat, which its busiest switch group decides."""

from typing import Annotated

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
    elements: formulas.GroupNames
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
        for route in self.routes:
            if not route.elements.items:
                message = _("The route «{name}» occupies no switch group", name=route.route.text)
                hint = _("List its switch groups under `elements`, separated by spaces")
                raise self.error("empty", message, at=route.elements, hint=hint)

    @shared
    def groups(self) -> dict[str, Value]:
        """Each switch group's name as first written, in that order."""
        labels: dict[str, Value] = {}
        for label in (label for route in self.routes for label in route.elements.items):
            labels.setdefault(label.text, label)
        return labels

    @result_table(SwitchGroup, "Switch groups")
    def elements(self) -> Rows:
        for name, label in self.groups.items():
            routes = self._routes_through(name)
            yield {
                "element": label,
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
        through = self._routes_through(self._design_name())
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
        return self.elements.where("element", self._design_name())[0][column]

    def _design_name(self) -> str:
        name = self.design_element.text
        if name not in self.groups:
            message = _("No route occupies the switch group `{name}`", name=name)
            raise self.error("unknown-name", message, at=self.design_element, hint=suggestion(name, self.groups))
        return name

    def _routes_through(self, group: str) -> Table[Route]:
        return self.routes.filter(lambda route: any(label.text == group for label in route.elements.items))
