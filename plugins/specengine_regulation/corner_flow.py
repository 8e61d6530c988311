"""The `corner_flow` block: hump a train with wagons for the yard's other system, or send it there (eq. 1–12)?"""

from typing import Annotated

from specengine import (
    OWN,
    About,
    Block,
    Choice,
    Curve,
    Evidence,
    Label,
    ListOf,
    Marker,
    NotComputedError,
    Plot,
    Quantity,
    Train,
    Value,
    _,
    alternative,
    block,
    chart,
    least,
    require,
    result,
    validation,
    winner,
)
from specengine_regulation.paper import Wagons, paper

CornerShare = Annotated[Value, Quantity("y", "", "Share of corner wagons", minimum=0, maximum=1, percent=True)]
ThroughShare = Annotated[Value, Quantity("x", "", "Share of the other wagons", minimum=0, maximum=1, percent=True)]
CornerWagons = Annotated[Value, Quantity("n_c", "wagons", "Corner wagons in the train")]
HumpRate = Annotated[Value, Quantity("e_r", "money/wagon", "Cost of humping a wagon", minimum=0)]
ShuntingRate = Annotated[
    Value, Quantity("e_1", "money/(wagon*km)", "Cost of a wagon-kilometre by shunting locomotive", minimum=0)
]
TrainRate = Annotated[
    Value, Quantity("e_2", "money/(wagon*km)", "Cost of a wagon-kilometre by train locomotive", minimum=0)
]
TransferDistance = Annotated[Value, Quantity("L_1", "km", "Transfer to the other system", minimum=0)]
BypassDistance = Annotated[Value, Quantity("L_2", "km", "Run of the whole train to the other system", minimum=0)]
ReturnDistance = Annotated[Value, Quantity("L_3", "km", "Transfer back", minimum=0)]

HumpingCost = Annotated[Value, Quantity("Z_h", "money", "Cost of humping the whole train")]
TransferCost = Annotated[Value, Quantity("Z_t", "money", "Cost of the transfer to the other system")]
ReturnCost = Annotated[Value, Quantity("Z′_t", "money", "Cost of the transfer back")]
CornerRehumping = Annotated[Value, Quantity("Z_r", "money", "Cost of humping the corner wagons again")]
ThroughRehumping = Annotated[Value, Quantity("Z′_r", "money", "Cost of humping the other wagons again")]
BypassCost = Annotated[Value, Quantity("Z_b", "money", "Cost of running the train to the other system")]
SortFirst = Annotated[Value, Quantity("E_1", "money", "Cost of sorting first")]
SendDirect = Annotated[Value, Quantity("E_2", "money", "Cost of sending direct")]
TotalSortFirst = Annotated[Value, Quantity("E_t1", "money", "Whole cost of sorting first")]
TotalSendDirect = Annotated[Value, Quantity("E_t2", "money", "Whole cost of sending direct")]
Difference = Annotated[Value, Quantity("ΔE", "money", "What sending direct saves")]
Cheaper = Annotated[Value, Quantity("E", "money", "Cost of the cheaper way")]
BreakEvenShare = Annotated[Value, Quantity("y*", "", "Corner share at which both ways cost the same", percent=True)]
Way = Annotated[
    Value,
    Choice(
        "The cheaper way",
        {"sort_first": "hump the train where it arrives", "send_direct": "send the train to the other system"},
    ),
]


@OWN.formula()
def corner_share(corner_wagons: CornerWagons, wagons: Wagons) -> CornerShare:
    return corner_wagons / wagons


@paper.formula("eq. 5")
def through_share(corner_share: CornerShare) -> ThroughShare:
    return 1 - corner_share


@paper.formula("eq. 1, 2")
def humping_cost(wagons: Wagons, hump_rate: HumpRate) -> HumpingCost:
    return wagons * hump_rate


@paper.formula("eq. 6")
def transfer_cost(wagons: Wagons, transfer_distance: TransferDistance, shunting_rate: ShuntingRate) -> TransferCost:
    return wagons * transfer_distance * shunting_rate


@paper.formula("eq. 7")
def return_cost(wagons: Wagons, return_distance: ReturnDistance, shunting_rate: ShuntingRate) -> ReturnCost:
    return wagons * return_distance * shunting_rate


@paper.formula("eq. 8")
def corner_rehumping_cost(corner_share: CornerShare, wagons: Wagons, hump_rate: HumpRate) -> CornerRehumping:
    return corner_share * wagons * hump_rate


@paper.formula("eq. 9")
def through_rehumping_cost(through_share: ThroughShare, wagons: Wagons, hump_rate: HumpRate) -> ThroughRehumping:
    return through_share * wagons * hump_rate


@paper.formula("eq. 10")
def bypass_cost(wagons: Wagons, bypass_distance: BypassDistance, train_rate: TrainRate) -> BypassCost:
    return wagons * bypass_distance * train_rate


@paper.formula("eq. 3, 11")
def cost_sort_first(transfer_cost: TransferCost, corner_rehumping_cost: CornerRehumping) -> SortFirst:
    return transfer_cost + corner_rehumping_cost


@paper.formula("eq. 4, 12")
def cost_send_direct(
    bypass_cost: BypassCost, return_cost: ReturnCost, through_rehumping_cost: ThroughRehumping
) -> SendDirect:
    return bypass_cost + return_cost + through_rehumping_cost


@paper.formula("eq. 1")
def total_sort_first(humping_cost: HumpingCost, cost_sort_first: SortFirst) -> TotalSortFirst:
    return humping_cost + cost_sort_first


@paper.formula("eq. 2")
def total_send_direct(humping_cost: HumpingCost, cost_send_direct: SendDirect) -> TotalSendDirect:
    return humping_cost + cost_send_direct


@paper.formula("table 2, 3")
def difference(cost_sort_first: SortFirst, cost_send_direct: SendDirect) -> Difference:
    return cost_sort_first - cost_send_direct


@paper.equation("eq. 11, 12", solve_for="y")
def break_even_share(
    y: BreakEvenShare,
    wagons: Wagons,
    hump_rate: HumpRate,
    transfer_cost: TransferCost,
    bypass_cost: BypassCost,
    return_cost: ReturnCost,
) -> tuple[Value, Value]:
    return (
        cost_sort_first(transfer_cost, corner_rehumping_cost(y, wagons, hump_rate)),
        cost_send_direct(bypass_cost, return_cost, through_rehumping_cost(through_share(y), wagons, hump_rate)),
    )


@block(
    "corner_flow",
    "Corner flow",
    assumptions=["As in eq. 6 and 7 of the regulation paper, a transfer is charged for all the train's wagons."],
)
class CornerFlow(Block):
    wagons: Wagons
    corner_share: CornerShare
    train: Annotated[Train, About("Train to count the wagons from")]
    corner_destinations: Annotated[Value, ListOf(Label("Destinations in the other system"))]
    hump_rate: HumpRate
    shunting_rate: ShuntingRate
    train_rate: TrainRate
    transfer_distance: TransferDistance
    bypass_distance: BypassDistance
    return_distance: ReturnDistance

    @alternative("wagons")
    def wagons_of_the_train(self) -> Value:
        return self.train.size

    @alternative("corner_share")
    def share_in_the_train(self) -> Value:
        train, corner = self.train, [label.text for label in self.corner_destinations.items]
        counts = [
            (label, sum(row.count.whole for row in train.wagons.where("destination", label)))
            for label in dict.fromkeys(corner)
        ]
        counting = OWN.procedure(
            "Counting the corner wagons",
            inputs=[train.wagons, self.corner_destinations],
            evidence=[Evidence(_("Corner wagons"), [_("Destination"), _("Wagons")], counts)],
        )
        return corner_share(counting.answer(CornerWagons, sum(count for _label, count in counts)), train.size)

    @validation
    def corner_destinations_are_in_the_train(self) -> None:
        present = {row.destination.text for row in self.train.wagons}
        if absent := [label.text for label in self.corner_destinations.items if label.text not in present]:
            message = _("Train {name} has no wagons for {labels}", name=self.train.name, labels=absent)
            self.warn("unused-destination", message, at=self.corner_destinations, hint=_("Check how they are spelt"))

    through_share = result(through_share)
    humping_cost = result(humping_cost)
    transfer_cost = result(transfer_cost)
    corner_rehumping_cost = result(corner_rehumping_cost)
    bypass_cost = result(bypass_cost)
    return_cost = result(return_cost)
    through_rehumping_cost = result(through_rehumping_cost)
    cost_sort_first = result(cost_sort_first)
    cost_send_direct = result(cost_send_direct)
    total_sort_first = result(total_sort_first)
    total_send_direct = result(total_send_direct)
    difference = result(difference, headline=True)

    @result(headline=True)
    def break_even_share(self) -> BreakEvenShare:
        if self.hump_rate == 0:
            raise NotComputedError(_("humping costs nothing, so the share makes no difference"))
        share = self.apply(break_even_share)
        if not 0 <= share <= 1:
            message = _(
                "The break-even share, {share}, is outside 0…100 %: one way is cheaper for every train", share=share
            )
            self.warn("no-break-even", message, hint=_("If that is unexpected, check the rates and the distances"))
        return share

    @result(headline=True)
    def choice(self) -> Way:
        ways = {"sort_first": self.cost_sort_first, "send_direct": self.cost_send_direct}
        return winner(least(Cheaper, ways, paper.cite("table 2, 3")))

    @chart
    def costs_against_share(self) -> Plot:
        require(self.humping_cost, self.transfer_cost, self.bypass_cost, self.return_cost)
        ends = [(100 * share, *self._costs_at(OWN.constant(CornerShare, share))) for share in (0, 1)]
        markers = [Marker(_("this train"), 100 * self.corner_share.number, min(self._costs_at(self.corner_share)))]
        if self.has("break_even_share") and 0 <= (share := self.break_even_share).number <= 1:
            markers.append(Marker(_("break-even, {share}", share=share), 100 * share.number, self._costs_at(share)[0]))
        return Plot(
            _("Cost of the two ways against the share of corner wagons"),
            _("Share of corner wagons, %"),
            _("Cost, {unit}", unit=self.humping_cost.unit),
            [
                Curve(_("Cost of sorting first"), [(percent, first) for percent, first, _direct in ends]),
                Curve(_("Cost of sending direct"), [(percent, direct) for percent, _first, direct in ends]),
            ],
            markers,
        )

    def _costs_at(self, share: Value) -> tuple[Value, Value]:
        again = self.apply(corner_rehumping_cost, corner_share=share)
        others_again = self.apply(through_rehumping_cost, through_share=through_share(share))
        return (
            self.apply(cost_sort_first, corner_rehumping_cost=again),
            self.apply(cost_send_direct, through_rehumping_cost=others_again),
        )
