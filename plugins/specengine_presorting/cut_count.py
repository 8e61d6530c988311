"""The `cut_count` block: the cuts that one formed train will make at every later yard."""

from collections import Counter
from typing import Annotated

from specengine import (
    About,
    Bar,
    BarChart,
    Block,
    Evidence,
    Label,
    ListOf,
    NotComputedError,
    Procedure,
    Quantity,
    Text,
    Train,
    TreeChart,
    Value,
    _,
    block,
    chart,
    default,
    result,
    shared,
    total,
    validation,
)
from specengine_presorting.cuts import Cut, cuts_by_yard, groups, sortings
from specengine_presorting.evidence import notation, yard_headings, yard_rows
from specengine_presorting.formation_plan import FormationPlan
from specengine_presorting.paper import CountLocal, TrainCuts, paper
from specengine_presorting.yard_tree import Way

MOST_BARS = 30

_LEVEL_CUTS = Quantity("g_j", "", "Cuts by level", minimum=0, whole=True)
LevelCuts = Annotated[Value, _LEVEL_CUTS]
CutsByLevel = Annotated[Value, ListOf(_LEVEL_CUTS)]
CutsByYard = Annotated[Value, ListOf(ListOf(Label("Cuts at each yard, as pairs of yard and cuts")))]
Progression = Annotated[Value, ListOf(ListOf(Label("Matrix B: the yards on each group's way, level by level")))]
CutLengths = Annotated[Value, ListOf(ListOf(Quantity("", "", "Cuts by length, as pairs of length and cuts")))]
WagonSortings = Annotated[
    Value, ListOf(ListOf(Quantity("", "", "Wagons by times humped, as pairs of times and wagons")))
]
WagonsHumped = Annotated[Value, Quantity("M", "wagons", "Wagons humped, summed over the yards", minimum=0, whole=True)]
Groups = Annotated[Value, Quantity("K", "", "Groups by next yard, summed over the yards", minimum=0, whole=True)]
MeanCut = Annotated[Value, Quantity("n", "wagons", "Mean cut", minimum=1)]
MeanGroup = Annotated[Value, Quantity("k", "wagons", "Mean group", minimum=1)]


@paper.formula("eq. 1")
def route_cuts(level_cuts: LevelCuts) -> TrainCuts:
    return total(level_cuts)


@paper.formula("text")
def mean_cut(wagons_humped: WagonsHumped, cuts: TrainCuts) -> MeanCut:
    return wagons_humped / cuts


@paper.formula("text")
def mean_group(wagons_humped: WagonsHumped, groups: Groups) -> MeanGroup:
    """A group is all of the train's wagons that a yard sends to one track. At best, each group is one cut."""
    return wagons_humped / groups


@block(
    "cut_count",
    "Cuts of a formed train",
    assumptions=["At later yards a train's wagons keep their order, and no other train's wagons come between them."],
)
class CutCount(Block):
    plan: Annotated[FormationPlan, About("Formation plan")]
    train: Annotated[Train, About("Formed train")]
    count_local: CountLocal = default(True)

    @validation
    def is_one_outbound_train(self) -> None:
        self.plan.check_destinations([self.train])
        ways, labels = self.plan.tree.ways, self.train.wagons.column("destination")
        hint = _("`cut_count` takes a train formed for one leg; for an arriving train, use `hump_order`")
        for label in labels:
            if not ways[label.text]:
                message = _(
                    "Train {train} has wagons for {name}, which is this station", train=self.train.name, name=label.text
                )
                raise self.error("mixed-legs", message, at=label.root, hint=hint)
            if (leg := ways[label.text][0]) != (first := ways[labels[0].text][0]):
                message = _(
                    "Train {train} mixes first legs: {name} is reached through {leg}, and {other} through {first}",
                    train=self.train.name,
                    name=label.text,
                    leg=leg,
                    other=labels[0].text,
                    first=first,
                )
                raise self.error("mixed-legs", message, at=label.root, hint=hint)

    @shared
    def wagons(self) -> list[Way]:
        return self.plan.wagons_of(self.train)

    @shared
    def found(self) -> dict[Way, list[Cut]]:
        return cuts_by_yard(self.plan.tree, self.wagons, bool(self.count_local))

    @shared
    def matrix_rows(self) -> list[list[str | int]]:
        levels = max(map(len, self.wagons))
        return [[*way, *[0] * (levels - len(way))] for way, _wagons in groups(self.wagons)]

    @shared
    def counting(self) -> Procedure:
        levels = [_("Level {number}", number=level + 1) for level in range(len(self.matrix_rows[0]))]
        rows = [(way[-1], size, *row) for (way, size), row in zip(groups(self.wagons), self.matrix_rows, strict=True)]
        return paper.procedure(
            "Counting the cuts at each later yard",
            "fig. 4",
            inputs=[self.plan.table, self.train.wagons, self.train.first_off, self.count_local],
            notes=[notation()],
            evidence=[
                Evidence(
                    _("Matrix B: the yards on each group's way, level by level"),
                    [_("Destination"), _("Wagons"), *levels],
                    rows,
                ),
                Evidence(_("Cuts at each later yard"), yard_headings(), yard_rows(self.plan.tree, self.found)),
            ],
        )

    @result(headline=True)
    def cuts(self) -> TrainCuts:
        levels = self.cuts_by_level.items
        return route_cuts(levels) if levels else self.counting.answer(TrainCuts, 0)

    @result(headline=True)
    def cuts_by_level(self) -> CutsByLevel:
        by_level = Counter(len(yard) for yard, cuts in self.found.items() for _cut in cuts)
        return self.counting.answer(CutsByLevel, by_level.values())

    @result
    def cuts_by_yard(self) -> CutsByYard:
        names = self.plan.tree.names
        return self.counting.answer(CutsByYard, [(names[yard], len(cuts)) for yard, cuts in self.found.items()])

    @result
    def matrix(self) -> Progression:
        return self.counting.answer(Progression, self.matrix_rows)

    @result
    def wagons_humped(self) -> WagonsHumped:
        return self.counting.answer(WagonsHumped, sum(cut.wagons for cuts in self.found.values() for cut in cuts))

    @result
    def groups(self) -> Groups:
        return self.counting.answer(Groups, sum(len({cut.towards for cut in cuts}) for cuts in self.found.values()))

    @result
    def mean_cut(self) -> MeanCut:
        self._require_cuts()
        return mean_cut(self.wagons_humped, self.cuts)

    @result
    def mean_group(self) -> MeanGroup:
        self._require_cuts()
        return mean_group(self.wagons_humped, self.groups)

    @result
    def cut_lengths(self) -> CutLengths:
        return self.counting.answer(CutLengths, sorted(self._cuts_by_length().items()))

    @result
    def sortings(self) -> WagonSortings:
        return self.counting.answer(WagonSortings, sorted(self._wagons_by_sortings().items()))

    @chart
    def ways_of_the_wagons(self) -> TreeChart:
        used = {way[:level] for way in set(self.wagons) for level in range(len(way) + 1)}
        whole = self.plan.branch((), used)
        own_leg = [branch for branch in whole.children if branch.highlighted]
        return TreeChart(
            _("Where the wagons of train {name} go", name=self.train.name), whole._replace(children=own_leg)
        )

    @chart
    def histogram_of_cut_lengths(self) -> BarChart:
        self._require_cuts()
        return _histogram(_("Length of the cuts"), _("Wagons in a cut"), _("Cuts"), self._cuts_by_length())

    @chart
    def histogram_of_sortings(self) -> BarChart:
        self._require_cuts()
        title = _("How many times a wagon is humped on its way")
        return _histogram(title, _("Times humped"), _("Wagons"), self._wagons_by_sortings())

    def _require_cuts(self) -> None:
        if not self.found:
            raise NotComputedError(_("no later yard humps these wagons"))

    def _cuts_by_length(self) -> Counter[int]:
        return Counter(cut.wagons for cuts in self.found.values() for cut in cuts)

    def _wagons_by_sortings(self) -> Counter[int]:
        tree, count_local = self.plan.tree, bool(self.count_local)
        return Counter(len(list(sortings(tree, way, count_local))) for way in self.wagons)


def _histogram(title: Text, measure: Text, counted: Text, counts: Counter[int]) -> BarChart:
    """What lies beyond the last bar is gathered into it."""
    bars = [Bar(str(size), counts[size]) for size in range(min(1, *counts), min(max(counts) + 1, MOST_BARS))]
    if rest := sum(count for size, count in counts.items() if size >= MOST_BARS):
        bars.append(Bar(f"≥{MOST_BARS}", rest))
    return BarChart(title, counted, bars, upright=True, category_label=measure)
