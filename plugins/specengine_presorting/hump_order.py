"""The `hump_order` block: the order of humping the waiting trains that makes the fewest cuts at later yards."""

from collections import Counter
from collections.abc import Sequence
from typing import Annotated, NamedTuple

from specengine import (
    OWN,
    About,
    Bar,
    BarChart,
    Block,
    Evidence,
    NotComputedError,
    Procedure,
    Row,
    Rows,
    Table,
    Text,
    Train,
    Value,
    _,
    block,
    chart,
    default,
    key,
    optional,
    result,
    result_table,
    search,
    shared,
    suggestion,
    validation,
)
from specengine_presorting.criterion import (
    ArrivalCuts,
    Cuts,
    Effort,
    LegName,
    LowerBound,
    MaxDelay,
    Number,
    Order,
    SavingShare,
    Status,
    TrainSize,
    Wagons,
    order_cuts,
    saving,
    saving_share,
)
from specengine_presorting.cuts import total_cuts
from specengine_presorting.evidence import consist_table, cut_table, notation, order_table, outbound_table
from specengine_presorting.formation_plan import FormationPlan
from specengine_presorting.humping import Counted, Humping, Outbound
from specengine_presorting.paper import CountLocal, TrainCuts, paper

MOST_TRAINS = 200
MOST_WAGONS = 300


class Size(Row):
    leg: LegName = key()
    train_size: TrainSize


class OutboundTrain(Row):
    leg: LegName
    number: Number
    wagons: Wagons
    cuts: TrainCuts


class Replay(NamedTuple):
    """One order, played through by the plain definition."""

    procedure: Procedure
    formed: Sequence[tuple[Outbound, int]]

    def total(self, cuts: Sequence[Value]) -> Value:
        return order_cuts(cuts) if cuts else self.procedure.answer(Cuts, 0)


class Found(NamedTuple):
    order: Value
    lower_bound: Value


@block(
    "hump_order",
    "Choice of the humping order",
    assumptions=[
        "At later yards a train's wagons keep their order, and no other train's wagons come between them.",
        "An outbound train leaves as soon as it is full. What is left on a track counts as one more train.",
    ],
)
class HumpOrder(Block):
    plan: Annotated[FormationPlan, About("Formation plan")]
    trains: Annotated[list[Train], About("Waiting trains, in arrival order")]
    train_size: TrainSize
    sizes: Annotated[Table[Size], About("Legs with a train size of their own")] = optional()
    stock: Annotated[Train, About("Wagons already on the sorting tracks")] = optional()
    max_delay: MaxDelay = optional()
    count_local: CountLocal = default(True)
    effort: Effort = default(1)

    @validation
    def trains_can_be_humped(self) -> None:
        if not 1 <= len(self.trains) <= MOST_TRAINS:
            message = _("`trains` must list from 1 to {limit} trains", limit=MOST_TRAINS)
            raise self.error("limit", message, hint=_("List the trains that are waiting to be humped"))
        for path, times in Counter(train.path for train in self._consists()).items():
            if times > 1:
                hint = _("Name each train once, in `trains` or as `stock`")
                raise self.error("duplicate", _("Train {name} is listed twice", name=path), hint=hint)
        for train in self.trains:
            if sum(cut.wagons for cut in train.cuts_in_order) > MOST_WAGONS:
                message = _("The train is longer than the limit of {limit} wagons", limit=MOST_WAGONS)
                raise self.error("limit", message, at=train, hint=_("Check the counts"))
        self.plan.check_destinations(self._consists())

    @validation
    def sizes_are_for_first_legs(self) -> None:
        legs = self.plan.tree.first_legs
        for row in self.sizes:
            if row.leg.text not in legs:
                message = _("This station forms no trains for {name}", name=row.leg.text)
                hint = suggestion(row.leg.text, legs) or _("It forms trains for {yards}", yards=legs)
                raise self.error("unknown-leg", message, at=row.leg, hint=hint)

    @shared
    def humping(self) -> Humping:
        own = {row.leg.text: row.train_size for row in self.sizes} if self.is_given("sizes") else {}
        return Humping(
            self.plan.tree,
            [self.plan.wagons_of(train) for train in self.trains],
            {leg: own.get(leg, self.train_size).whole for leg in self.plan.tree.first_legs},
            self.plan.wagons_of(self.stock) if self.is_given("stock") else (),
            self.max_delay.whole if self.is_given("max_delay") else None,
            bool(self.count_local),
        )

    @search
    def found(self) -> Found:
        from specengine_presorting.search import Progress, best_order

        def show(progress: Progress) -> None:
            label = _("Searching for a humping order (best so far: {cuts})", cuts=progress.cuts)
            self.progress(label, round(100 * progress.spent), 100)

        answer, names = best_order(self.humping, self.effort.number, show), self._names()
        if not answer.optimal:
            message = _(
                "The order of `{path}` is not proved best: it makes {cuts} cuts, and no order makes fewer than {bound}",
                path=self.path,
                cuts=answer.cuts,
                bound=answer.lower_bound,
            )
            self.note("not-proved", message)
        searching = OWN.procedure(
            "Search for the order with the fewest cuts",
            inputs=[*self._inputs(), *self.given("max_delay"), self.effort],
            evidence=[order_table(answer.order, names)],
            status="optimal" if answer.optimal else "feasible",
            bound=(LowerBound, answer.lower_bound),
        )
        order = searching.answer(Order, [names[train] for train in answer.order])
        return Found(order, searching.answer(LowerBound, answer.lower_bound))

    @shared
    def chosen(self) -> Replay:
        counted = self.humping.counted(self._chosen_order())
        details = [consist_table(counted, self._names()), cut_table(self.plan.tree, counted)]
        return self._replay(_("Humping in the chosen order"), counted, [self.order], details)

    @shared
    def as_arrived(self) -> Replay:
        return self._replay(_("Humping in the arrival order"), self.humping.counted(self.humping.arrival_order), [], [])

    @result(headline=True)
    def order(self) -> Order:
        return self.found.order

    @result_table(OutboundTrain, "Outbound trains")
    def outbound_trains(self) -> Rows:
        row = self.chosen.procedure.row
        return [
            row(leg=train.leg, number=train.number, wagons=len(train.wagons), cuts=cuts)
            for train, cuts in self.chosen.formed
        ]

    @result(headline=True)
    def cuts(self) -> Cuts:
        return self.chosen.total(self.outbound_trains.column("cuts"))

    @result
    def arrival_order_cuts(self) -> ArrivalCuts:
        replay = self.as_arrived
        return replay.total([replay.procedure.answer(TrainCuts, cuts) for _train, cuts in replay.formed])

    saving = result(saving, headline=True)

    @result
    def saving_share(self) -> SavingShare:
        if self.arrival_order_cuts == 0:
            raise NotComputedError(_("no later yard humps these wagons"))
        return saving_share(self.saving, self.arrival_order_cuts)

    @result
    def lower_bound(self) -> LowerBound:
        return self.found.lower_bound

    @result(headline=True)
    def status(self) -> Status:
        # The spec may state its own order, so the search's status is not enough.
        cuts, bound = self.cuts, self.found.lower_bound
        comparing = OWN.procedure("Comparing the cuts with their lower bound", inputs=[cuts, bound])
        return comparing.answer(Status, "optimal" if cuts == bound else "feasible")

    @chart
    def saving_by_leg(self) -> BarChart | None:
        saved = Counter[str]()
        for sign, replay in (1, self.as_arrived), (-1, self.chosen):
            for train, cuts in replay.formed:
                saved[train.leg] += sign * cuts
        bars = [Bar(leg, cuts) for leg, cuts in saved.items()]
        return BarChart(_("Cuts saved on each leg"), _("Cuts"), bars) if len(bars) > 1 and any(saved.values()) else None

    def _consists(self) -> list[Train]:
        return [*self.trains, *self.given("stock")]

    def _names(self) -> list[str]:
        """Trains of two systems may share a name; those go by their paths."""
        uses = Counter(train.name for train in self.trains)
        return [train.name if uses[train.name] == 1 else train.path for train in self.trains]

    def _inputs(self) -> list[Value | Table[Row]]:
        inputs: list[Value | Table[Row]] = [self.plan.table]
        for train in self._consists():
            inputs += [train.wagons, train.first_off]
        return [*inputs, *self.given("train_size", "sizes"), self.count_local]

    def _chosen_order(self) -> list[int]:
        """The search's order, or the one that the spec states."""
        names, stated = self._names(), [name.text for name in self.order.items]
        if sorted(stated) != sorted(names):
            hint = _("The trains are {names}", names=names)
            raise self.error("wrong-order", _("`order` must name each waiting train once"), at=self.order, hint=hint)
        order = [names.index(name) for name in stated]
        if not self.humping.allows(order):
            message = _("`order` holds a train back by more than `max_delay`")
            raise self.error("wrong-order", message, at=self.order, hint=_("Change the order, or raise `max_delay`"))
        return order

    def _replay(self, label: Text, counted: Sequence[Counted], given: list[Value], details: list[Evidence]) -> Replay:
        procedure = paper.procedure(
            label,
            "eq. 1",
            inputs=[*given, *self._inputs()],
            notes=[notation()] if details else [],
            evidence=[outbound_table(self.plan.tree, counted), *details],
        )
        return Replay(procedure, [(train, total_cuts(found)) for train, found in counted])
