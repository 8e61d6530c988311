"""The inputs and results of the `accumulation` block, with their symbols, units and bounds."""

from typing import Annotated

from specengine import Quantity, Value

Flow = Annotated[Value, Quantity("u", "wagons/day", "Flow of the destination", above=0)]
TrainSize = Annotated[Value, Quantity("m", "wagons", "Wagons in a full train", minimum=1, also_in="wagons/train")]
WagonsATrain = Annotated[Value, Quantity("m", "wagons/train", "Wagons in a full train", aliases=())]
GroupsPerDay = Annotated[Value, Quantity("N", "1/day", "Groups that arrive a day", above=0, also_in="groups/day")]
MeanGroup = Annotated[Value, Quantity("m′", "wagons", "Mean arriving group", above=0, also_in="wagons/group")]
Remainder = Annotated[Value, Quantity("m_o", "wagons", "Remainder, averaged over time", minimum=0)]
SavingPerWagon = Annotated[
    Value, Quantity("T_s", "h", "Time that a wagon saves in a through train", minimum=0, also_in="h/wagon")
]
Period = Annotated[Value, Quantity("T_p", "h", "Period of the log", above=0)]
OpeningStock = Annotated[Value, Quantity("S_0", "wagons", "Wagons on the track at the start", minimum=0, whole=True)]

TrainsPerDay = Annotated[Value, Quantity("N_f", "trains/day", "Trains formed a day", above=0)]
AccumulationTime = Annotated[Value, Quantity("T_a", "h", "Time to accumulate a train", above=0)]
GroupInterval = Annotated[Value, Quantity("i", "h", "Interval between groups", above=0)]
GroupsPerTrain = Annotated[Value, Quantity("n", "", "Groups that make a train", above=0)]
IntermediateGroup = Annotated[Value, Quantity("m_g", "wagons", "Intermediate group", above=0)]
ClosingGroup = Annotated[Value, Quantity("m_c", "wagons", "Closing group", above=0)]
Triangle = Annotated[Value, Quantity("B_g", "wagon*h/day", "Wagon-hours of the intermediate groups")]
Rectangle = Annotated[Value, Quantity("B_o", "wagon*h/day", "Wagon-hours of the remainder", minimum=0)]
WagonHours = Annotated[Value, Quantity("B", "wagon*h/day", "Wagon-hours of accumulation", minimum=0)]
FormulaWagonHours = Annotated[Value, Quantity("B_f", "wagon*h/day", "Wagon-hours by the paper's formula")]
Parameter = Annotated[Value, Quantity("c", "h", "Accumulation parameter", above=0)]
StandardWagonHours = Annotated[Value, Quantity("B_12", "wagon*h/day", "Wagon-hours at c = 12", above=0)]
OfficialLow = Annotated[
    Value, Quantity("B_min", "wagon*h/day", "Wagon-hours at the lowest official parameter", above=0)
]
OfficialHigh = Annotated[
    Value, Quantity("B_max", "wagon*h/day", "Wagon-hours at the highest official parameter", above=0)
]
MeanWait = Annotated[Value, Quantity("t_a", "h", "Mean wait of a wagon", minimum=0)]
NetSaving = Annotated[Value, Quantity("ΔB", "wagon*h/day", "Net saving from a train of its own")]

WagonsArrived = Annotated[Value, Quantity("U", "wagons", "Wagons that arrived", minimum=1)]
GroupsArrived = Annotated[Value, Quantity("G", "", "Groups that arrived", minimum=1)]
TrainsFormed = Annotated[Value, Quantity("F", "trains", "Trains formed in the period", minimum=0, whole=True)]
ClosingStock = Annotated[Value, Quantity("S_1", "wagons", "Wagons on the track at the end", minimum=0, whole=True)]
StockHours = Annotated[Value, Quantity("W", "wagon*h", "Wagon-hours of all wagons in the period")]
RemainderHours = Annotated[Value, Quantity("W_o", "wagon*h", "Wagon-hours of the remainders in the period")]
RemaindersLeft = Annotated[Value, Quantity("R", "wagons", "Sum of the remainders that trains left")]
Closings = Annotated[Value, Quantity("k", "", "Groups that closed a train")]
MeanRemainder = Annotated[Value, Quantity("m_r", "wagons", "Remainder, averaged over departures", minimum=0)]
MeasuredWagonHours = Annotated[Value, Quantity("B_m", "wagon*h/day", "Wagon-hours measured in the log", minimum=0)]
MeasuredParameter = Annotated[Value, Quantity("c_m", "h", "Parameter measured in the log", minimum=0)]
FormulaError = Annotated[Value, Quantity("δ", "", "Error of the formula against the log", percent=True)]
