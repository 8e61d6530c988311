"""A made-up plugin with every kind of origin, function and chart that a report has to show."""

from typing import Annotated

from specengine import (
    About,
    Bar,
    BarChart,
    Block,
    Branch,
    Connector,
    Curve,
    Evidence,
    Label,
    LaneChart,
    ListOf,
    Marker,
    Plot,
    Quantity,
    Row,
    Source,
    Span,
    Table,
    TreeChart,
    Value,
    block,
    chart,
    erf,
    exp,
    hookimpl,
    key,
    least,
    listed,
    ln,
    maximum,
    mean,
    of_winner,
    optional,
    result,
    rule,
    sqrt,
    total,
    winner,
)

paper = Source("Test paper", "A <paper> & its #title")
Number = Annotated[Value, Quantity("x", "", "Number", symbols="Т_пост")]
Weight = Annotated[Value, Quantity("w′_i", "", "Weight")]
Scaled = Annotated[Value, Quantity("y", "", "Scaled number")]
Spread = Annotated[Value, Quantity("σ", "", "Spread")]
Chance = Annotated[Value, Quantity("P", "", "Chance", percent=True)]
Root = Annotated[Value, Quantity("Δz", "", "Root")]
Count = Annotated[Value, Quantity("k", "", "Count")]
Name = Annotated[Value, Label("Name")]


@paper.formula("eq. 1")
def scaled(number: Number, weight: Weight) -> Scaled:
    return weight * number**2 - number / 3


@paper.formula("eq. 2")
def spread(scaled: Scaled, weight: Weight) -> Spread:
    """A remark on the spread."""
    return sqrt(total(scaled**2) / (1 + mean(scaled) ** 2)) + maximum(scaled) * weight


@paper.formula("eq. 3")
def chance(spread: Spread) -> Chance:
    return erf(ln(spread) / 20) * exp(-1 / spread)


@paper.equation("eq. 4", solve_for="root")
def balance(root: Root, weight: Weight, spread: Spread):
    return root * weight + 1, spread - root


class Item(Row):
    label: Name = key()
    number: Number
    scaled = result(scaled)


@block("sample", "Sample", assumptions=["Everything here is made up."])
class Sample(Block):
    items: Annotated[Table[Item], About("Items")]
    weight: Weight = paper.default(2, "table 1")
    extra: Count = optional()

    spread = result(spread, headline=True, scaled="items.scaled")
    chance = result(chance, headline=True)
    root = result(balance)
    unmet = result(scaled, number="extra")

    @result
    def smallest(self) -> Scaled:
        return least(Scaled, {row.name: row.scaled for row in self.items}, paper.cite("eq. 5"))

    @result(headline=True)
    def best(self) -> Name:
        return winner(self.smallest)

    @result
    def best_number(self) -> Number:
        return of_winner(self.smallest, self.items.column("number"))

    @result
    def both(self) -> Annotated[Value, ListOf(Quantity("s", "", "Both"))]:
        return listed([self.spread, self.root], ListOf(Quantity("s", "", "Both")))

    @result(headline=True)
    def count(self) -> Count:
        rows = [(row.name, row.number, None, [1, 2.5]) for row in self.items]
        evidence = [Evidence(self.name, ["A", "B", "C", "D"], rows), Evidence("Nothing", ["A"], [])]
        search = paper.procedure(
            "A search", inputs=[self.items], evidence=evidence, status="feasible", bound=(Count, 2)
        )
        return search.answer(Count, len(self.items))

    @rule("The count is small", binding=False)
    def is_small(self):
        return (self.count < 2) | ~(self.weight > 0)

    @rule("The extra is small")
    def extra_is_small(self):
        return self.extra < 2

    @chart
    def bars(self):
        return BarChart(self.name, self.name, [Bar(row.name, row.scaled, 5) for row in self.items])

    @chart
    def curve(self):
        points = [(row.number, row.scaled) for row in self.items]
        return Plot(self.name, "x", "y", [Curve(self.name, points, stepped=True)], [Marker(self.name, *points[0])])

    @chart
    def lanes(self):
        spans = [Span(row.name, 0, row.number, row.name, row.name) for row in self.items]
        return LaneChart(self.name, "x", spans, [Connector(spans[0].lane, 0, spans[-1].lane, 1)])

    @chart
    def tree(self):
        return TreeChart(self.name, Branch(self.name, [Branch(row.name) for row in self.items]))


@hookimpl
def specengine_register(registry):
    registry.add(Sample)
