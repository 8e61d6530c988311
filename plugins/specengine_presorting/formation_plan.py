"""The `formation_plan` block: where this station's wagons are humped again on their way."""

from collections.abc import Collection, Iterable, Sequence
from typing import Annotated

from specengine import (
    About,
    Block,
    Branch,
    Evidence,
    Label,
    ListOf,
    NotComputedError,
    Procedure,
    Quantity,
    Row,
    SpecError,
    Table,
    Text,
    Train,
    TreeChart,
    Value,
    _,
    block,
    chart,
    optional,
    result,
    shared,
    suggestion,
    validation,
)
from specengine_presorting.paper import paper
from specengine_presorting.yard_tree import MOST_LEVELS, Plan, PlanError, Way

MOST_YARDS_IN_A_MATRIX = 300

Start = Annotated[Value, Label("Yard that forms the train")]
End = Annotated[Value, Label("Yard that breaks the train up")]
Destination = Annotated[Value, Label("Destination")]
Via = Annotated[Value, ListOf(Label("Yards on the way"))]
Yards = Annotated[Value, ListOf(Label("Yards of the plan"))]
Levels = Annotated[Value, ListOf(Quantity("y", "", "Level of each yard"))]
Depth = Annotated[Value, Quantity("y_max", "", "Levels in the plan")]
LegCount = Annotated[Value, Quantity("E", "", "Legs in the plan")]
Adjacency = Annotated[Value, ListOf(ListOf(Quantity("A", "", "Adjacency matrix")))]


class Leg(Row):
    from_: Start
    to: End


class Route(Row):
    destination: Destination
    via: Via = optional()

    @property
    def stops(self) -> list[str]:
        return [yard.text for yard in self.via.items] if self.has("via") else []


@block("formation_plan", "Formation plan")
class FormationPlan(Block):
    legs: Annotated[Table[Leg], About("Legs of the formation plan")]
    routes: Annotated[Table[Route], About("Routes to the destinations")]

    @property
    def table(self) -> Table[Row]:
        return self.routes if self.is_given("routes") else self.legs

    @validation
    def is_a_tree(self) -> None:
        if self.is_given("legs") == self.is_given("routes"):
            at = self.routes if self.is_given("routes") else None
            hint = _("Give one of them: `legs` has the columns `from` and `to`, `routes` has `destination` and `via`")
            raise self.error("plan-form", _("A formation plan needs either `legs` or `routes`"), at=at, hint=hint)
        root, station = self.tree.root, self._station_name()
        if root != station and station in self.tree.ways:
            message = _("The plan starts at {root}, and this station, {name}, lies further on", root=root, name=station)
            self.warn("plan-root", message, at=self.table, hint=_("Keep only the legs that lead on from this station"))

    @shared
    def tree(self) -> Plan:
        try:
            if self.is_given("routes"):
                return Plan.from_routes(
                    self._station_name(), [(row.destination.text, row.stops) for row in self.routes]
                )
            return Plan.from_legs([(leg.from_.text, leg.to.text) for leg in self.legs])
        except PlanError as error:
            rows, (message, hint) = [self.table[row] for row in error.rows], _wording(error)
            others = [(row, _("see also this row")) for row in rows[-5:-1]]
            raise self.error(error.fault, message, at=rows[-1] if rows else self.table, hint=hint, see=others) from None

    @shared
    def arranging(self) -> Procedure:
        tree = self.tree
        rows = [
            (len(node), tree.names[node], [tree.names[child] for child in children])
            for node, children in tree.children.items()
            if children
        ]
        evidence = Evidence(_("Yards that form trains"), [_("Level"), _("Yard"), _("Forms trains for")], rows)
        return paper.procedure("Arranging the plan as a tree", "fig. 3", inputs=[self.table], evidence=[evidence])

    @result(headline=True)
    def leg_count(self) -> LegCount:
        return self.arranging.answer(LegCount, len(self.tree.nodes) - 1)

    @result(headline=True)
    def depth(self) -> Depth:
        return self.arranging.answer(Depth, len(self.tree.nodes[-1]))

    @result
    def yards(self) -> Yards:
        return self.arranging.answer(Yards, [self.tree.names[node] for node in self.tree.nodes])

    @result
    def levels(self) -> Levels:
        return self.arranging.answer(Levels, map(len, self.tree.nodes))

    @result
    def adjacency(self) -> Adjacency:
        if len(self.tree.nodes) > MOST_YARDS_IN_A_MATRIX:
            raise NotComputedError(_("the plan has more than {limit} yards", limit=MOST_YARDS_IN_A_MATRIX))
        return self.arranging.answer(Adjacency, self.tree.adjacency())

    @chart
    def drawn_tree(self) -> TreeChart:
        return TreeChart(_("The formation plan"), self.branch(()))

    def branch(self, node: Way, used: Collection[Way] = ()) -> Branch:
        children = [self.branch(child, used) for child in self.tree.children[node]]
        return Branch(node[-1] if node else self.tree.root, children, node in used)

    def wagons_of(self, train: Train) -> list[Way]:
        """The way of each wagon, in the order that they come off the train."""
        return [self.tree.ways[cut.destination] for cut in train.cuts_in_order for _wagon in range(cut.wagons)]

    def check_destinations(self, trains: Iterable[Train]) -> None:
        unknown: dict[str, tuple[Train, Value]] = {}
        for train in trains:
            for label in train.wagons.column("destination"):
                if label.text not in self.tree.ways:
                    unknown.setdefault(label.text, (train, label))
        if unknown:
            (train, label), *others = unknown.values()
            raise self._unknown(train, label, [other for _train, other in others[:10]])

    def _unknown(self, train: Train, label: Value, others: Sequence[Value]) -> SpecError:
        name = label.text
        see = [(other.root, _("nor is {name} in the plan", name=other.text)) for other in others]
        if any(node[-1:] == (name,) for node in self.tree.nodes):
            message = _(
                "Train {train} has wagons for {name}, which the plan reaches in several ways",
                train=train.name,
                name=name,
            )
            hint = _("Add a row for {name} to `routes`", name=name)
            return self.error("ambiguous-destination", message, at=label.root, hint=hint, see=see)
        message = _(
            "Train {train} has wagons for {name}, which is not in the plan `{plan}`",
            train=train.name,
            name=name,
            plan=self.path,
        )
        remedy = suggestion(name, self.tree.ways) or _(
            "Add it to the plan; wagons for this station itself are written {root}", root=self.tree.root
        )
        return self.error("unknown-destination", message, at=label.root, hint=remedy, see=see)

    def _station_name(self) -> str:
        around: Block = self
        while around.kind != "station":
            around = around.parent  # type: ignore[attr-defined]
        return around.name


def _wording(error: PlanError) -> tuple[Text, Text]:
    """What is wrong, and the remedy."""
    yards = error.yards
    match error.fault:
        case "empty":
            return _("The formation plan has no rows"), _("List at least one")
        case "cycle":
            return _("The plan goes round in a cycle: {yards}", yards=" → ".join(yards)), _(
                "Every leg must lead further from this station"
            )
        case "second-root":
            return _("The plan has more than one root: no leg leads to {yards}", yards=yards), _(
                "Only this station may have no leg into it; add the missing leg, or check the spelling"
            )
        case "second-parent":
            return _(
                "Yard {yard} has a second parent: legs lead to it from {first} and from {second}",
                yard=yards[0],
                first=yards[1],
                second=yards[2],
            ), _("If it is reached in several ways, give `routes` instead of `legs`")
        case "repeated-leg":
            return _("The leg {leg} is listed twice", leg=" → ".join(yards)), _("Keep one of them")
        case "repeated-route":
            return _("Destination {name} has two routes", name=yards[0]), _("Keep one of them")
        case "too-deep":
            return _("The way to {name} has more than {limit} legs", name=yards[0], limit=MOST_LEVELS), _(
                "List only the yards at which trains are broken up"
            )
