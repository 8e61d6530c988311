"""The quantities and formulas that score a humping order by the cuts that it leads to (eq. 1 of the paper)."""

from typing import Annotated

from specengine import OWN, Choice, Label, ListOf, Quantity, Value, total
from specengine_presorting.paper import TrainCuts, paper

LegName = Annotated[Value, Label("Leg, by the yard that it leads to")]
TrainSize = Annotated[
    Value, Quantity("m", "wagons", "Wagons in a full outbound train", minimum=1, whole=True, also_in="wagons/train")
]
MaxDelay = Annotated[
    Value,
    Quantity("d", "", "Most places that a train may go later than it arrived", minimum=0, whole=True, also_in="trains"),
]
Effort = Annotated[Value, Quantity("w", "", "Effort of the search, as a multiple of the usual", above=0)]
Order = Annotated[Value, ListOf(Label("Humping order"))]
Cuts = Annotated[Value, Quantity("G", "", "Cuts in the chosen order", minimum=0, whole=True, also_in="cuts")]
ArrivalCuts = Annotated[Value, Quantity("G_0", "", "Cuts in the arrival order", minimum=0, whole=True, also_in="cuts")]
LowerBound = Annotated[
    Value, Quantity("G_min", "", "Cuts that no order can go below", minimum=0, whole=True, also_in="cuts")
]
Saving = Annotated[Value, Quantity("ΔG", "", "Cuts saved over the arrival order", whole=True, also_in="cuts")]
SavingShare = Annotated[Value, Quantity("δ", "", "Share of the cuts saved", percent=True)]
Status = Annotated[
    Value,
    Choice("Whether the order is the best", {"optimal": "no order makes fewer cuts", "feasible": "not proved best"}),
]
Number = Annotated[Value, Quantity("i", "", "Number of the train on its leg", whole=True)]
Wagons = Annotated[Value, Quantity("m_i", "wagons", "Wagons in the outbound train", whole=True)]


@paper.formula("eq. 1")
def order_cuts(train_cuts: TrainCuts) -> Cuts:
    return total(train_cuts)


@OWN.formula()
def saving(arrival_order_cuts: ArrivalCuts, cuts: Cuts) -> Saving:
    return arrival_order_cuts - cuts


@OWN.formula()
def saving_share(saving: Saving, arrival_order_cuts: ArrivalCuts) -> SavingShare:
    return saving / arrival_order_cuts
