"""The inputs and results of the `yard_day` block, with their symbols, units and bounds."""

from typing import Annotated

from specengine import Choice, Flag, Label, ListOf, Moment, Quantity, Value

MOST_UNITS = 200

TrainName = Annotated[Value, Label("Train")]
PathName = Annotated[Value, Label("Number of the path")]
DestinationName = Annotated[Value, Label("Destination")]
Takes = Annotated[Value, ListOf(Label("Further destinations that its trains take"))]
Direction = Annotated[Value, Label("Direction")]
ArrivalTime = Annotated[Value, Moment("Time of arrival", daily=True)]
DepartureTime = Annotated[Value, Moment("Time of departure", daily=True)]
BreakStart = Annotated[Value, Moment("Start of the break", daily=True)]
BreakDuration = Annotated[Value, Quantity("t_b", "min", "Length of the break", above=0)]
UnitNumber = Annotated[Value, Quantity("i", "", "Which of them stops, if only one does", minimum=1, whole=True)]
Count = Annotated[Value, Quantity("n", "wagons", "Wagons for the destination", minimum=0, whole=True)]
TransitWagons = Annotated[Value, Quantity("m", "wagons", "Wagons in the train", minimum=1, whole=True)]
TrainSize = Annotated[
    Value, Quantity("m", "wagons", "Wagons in a full train", minimum=1, whole=True, also_in="wagons/train")
]
Stock = Annotated[Value, Quantity("S_0", "wagons", "Wagons on the track at the start", minimum=0, whole=True)]

RESOURCE = Choice(
    "Resource",
    {
        "receiving_tracks": "receiving tracks",
        "arrival_crews": "arrival crews",
        "hump_locomotives": "hump locomotives",
        "hump": "the hump",
        "formation_locomotives": "formation locomotives",
        "departure_tracks": "departure tracks",
        "departure_crews": "departure crews",
    },
)
Resource = Annotated[Value, RESOURCE]
BOTTLENECK = Choice("Bottleneck", {**RESOURCE.options, "paths": "paths in the timetable"})
Bottleneck = Annotated[Value, BOTTLENECK]
Order = Annotated[
    Value,
    Choice(
        "Order of humping",
        {"arrival": "as the trains are inspected", "closing_first": "first the train that completes most trains"},
        or_list=ListOf(Label("Train")),
    ),
]

ReceivingTracks = Annotated[
    Value, Quantity("P_r", "", "Receiving tracks", minimum=1, maximum=MOST_UNITS, whole=True, also_in="tracks")
]
ArrivalCrews = Annotated[Value, Quantity("C_r", "", "Arrival crews", minimum=1, maximum=MOST_UNITS, whole=True)]
HumpLocomotives = Annotated[
    Value, Quantity("M_h", "", "Hump locomotives", minimum=1, maximum=MOST_UNITS, whole=True, also_in="locomotives")
]
FormationLocomotives = Annotated[
    Value,
    Quantity("M_f", "", "Formation locomotives", minimum=1, maximum=MOST_UNITS, whole=True, also_in="locomotives"),
]
DepartureTracks = Annotated[
    Value, Quantity("P_d", "", "Departure tracks", minimum=1, maximum=MOST_UNITS, whole=True, also_in="tracks")
]
DepartureCrews = Annotated[Value, Quantity("C_d", "", "Departure crews", minimum=1, maximum=MOST_UNITS, whole=True)]
PushTracks = Annotated[Value, Quantity("p", "", "Push tracks", minimum=1, whole=True, also_in="tracks")]

ArrivalInspection = Annotated[Value, Quantity("t_ai", "min", "Inspection on arrival", minimum=0, also_in="min/train")]
RunIn = Annotated[Value, Quantity("t_in", "min", "Run-in", minimum=0, also_in="min/train")]
Push = Annotated[Value, Quantity("t_p", "min", "Push to the crest", minimum=0, also_in="min/train")]
Roll = Annotated[Value, Quantity("t_r", "min", "Rolling off the hump", above=0, also_in="min/train")]
Trim = Annotated[Value, Quantity("t_t", "min", "Trimming", minimum=0, also_in="min/train")]
Gap = Annotated[Value, Quantity("t_g", "min", "Gap between two humpings", minimum=0)]
Finishing = Annotated[Value, Quantity("t_f", "min", "Finishing a train", minimum=0, also_in="min/train")]
Transfer = Annotated[Value, Quantity("t_tr", "min", "Transfer to a departure track", minimum=0, also_in="min/train")]
Return = Annotated[Value, Quantity("t_ret", "min", "Return of the locomotive", minimum=0, also_in="min/train")]
DepartureInspection = Annotated[
    Value, Quantity("t_di", "min", "Inspection before departure", minimum=0, also_in="min/train")
]

DayStart = Annotated[Value, Moment("Time at which a day begins", daily=True)]
WarmUp = Annotated[Value, Quantity("D_0", "day", "Days run before measuring", minimum=0, whole=True, also_in="")]
Days = Annotated[Value, Quantity("D", "day", "Days measured", minimum=1, whole=True, also_in="")]
GraphDay = Annotated[Value, Quantity("d", "", "Measured day that the plan-graph shows", minimum=1, whole=True)]
Spread = Annotated[Value, Quantity("Δt", "min", "Greatest random shift of an arrival", minimum=0, maximum=720)]
Runs = Annotated[Value, Quantity("R", "", "Runs with random arrivals", minimum=1, whole=True)]
Seed = Annotated[Value, Quantity("s", "", "Seed of the random numbers", minimum=0, whole=True)]

WagonsIn = Annotated[Value, Quantity("U_in", "wagons", "Wagons admitted for humping")]
WagonsOut = Annotated[Value, Quantity("U_out", "wagons", "Wagons sent off in formed trains")]
TrainsHumped = Annotated[Value, Quantity("N", "trains", "Trains humped")]
Stay = Annotated[Value, Quantity("W", "wagon*h", "Wagon-hours in the measured days")]
StageStay = Annotated[Value, Quantity("W_i", "wagon*h", "Wagon-hours of a stage")]
STAGE_STAYS = (
    Quantity("W_1", "wagon*h", "Wagon-hours until inspected on arrival"),
    Quantity("W_2", "wagon*h", "Wagon-hours waiting for the push"),
    Quantity("W_3", "wagon*h", "Wagon-hours in breaking up"),
    Quantity("W_4", "wagon*h", "Wagon-hours in accumulation"),
    Quantity("W_5", "wagon*h", "Wagon-hours waiting for formation"),
    Quantity("W_6", "wagon*h", "Wagon-hours in formation"),
    Quantity("W_7", "wagon*h", "Wagon-hours before departure"),
)
HeldOutside = Annotated[Value, Quantity("H", "train*h", "Train-hours outside the station")]
TransitIn = Annotated[Value, Quantity("V_in", "wagons", "Transit wagons admitted")]
TransitOut = Annotated[Value, Quantity("V_out", "wagons", "Transit wagons sent off")]
TransitStay = Annotated[Value, Quantity("W_t", "wagon*h", "Wagon-hours of transit trains")]
Units = Annotated[Value, Quantity("k", "", "Number of them")]
Held = Annotated[Value, Quantity("T", "h", "Time held")]
Waited = Annotated[Value, Quantity("W_w", "wagon*h", "Wagon-hours of waiting for it")]
Joined = Annotated[Value, Quantity("U", "wagons", "Wagons that arrived")]
Groups = Annotated[Value, Quantity("G", "", "Groups that arrived")]
RemainderStay = Annotated[Value, Quantity("W_o", "wagon*h", "Wagon-hours of the remainders in the period")]

Arrived = Annotated[Value, Quantity("u_in", "wagons/day", "Wagons admitted a day")]
Departed = Annotated[Value, Quantity("u_out", "wagons/day", "Wagons sent off a day")]
Humped = Annotated[Value, Quantity("n_h", "trains/day", "Trains humped a day")]
OpeningStock = Annotated[Value, Quantity("S_1", "wagons", "Wagons in the yard when measuring begins")]
ClosingStock = Annotated[Value, Quantity("S_2", "wagons", "Wagons in the yard when measuring ends")]
WagonHours = Annotated[Value, Quantity("B", "wagon*h/day", "Wagon-hours a day")]
Dwell = Annotated[Value, Quantity("t", "h", "Dwell of a sorted wagon")]
DwellPart = Annotated[Value, Quantity("t_i", "h", "Part of the dwell")]
DwellReceiving = Annotated[Value, Quantity("t_1", "h", "Dwell until inspected on arrival")]
DwellWaitHump = Annotated[Value, Quantity("t_2", "h", "Dwell waiting for the push")]
DwellBreakup = Annotated[Value, Quantity("t_3", "h", "Dwell in breaking up")]
DwellAccumulation = Annotated[Value, Quantity("t_4", "h", "Dwell in accumulation")]
DwellWaitFormation = Annotated[Value, Quantity("t_5", "h", "Dwell waiting for formation")]
DwellFormation = Annotated[Value, Quantity("t_6", "h", "Dwell in formation")]
DwellDeparture = Annotated[Value, Quantity("t_7", "h", "Dwell before departure")]
WorkingFleet = Annotated[Value, Quantity("n", "wagons", "Working fleet of wagons")]
HeldTime = Annotated[Value, Quantity("h", "train*h/day", "Train-hours a day outside the station")]
TransitDwell = Annotated[Value, Quantity("t_tt", "h", "Dwell of a wagon in a transit train")]
Turnover = Annotated[Value, Quantity("u", "wagons/day", "Wagon turnover")]
Load = Annotated[Value, Quantity("K", "", "Load")]
ReceivingTracksLoad = Annotated[Value, Quantity("K_rt", "", "Load of the receiving tracks")]
ArrivalCrewsLoad = Annotated[Value, Quantity("K_rc", "", "Load of the arrival crews")]
HumpLocomotivesLoad = Annotated[Value, Quantity("K_hl", "", "Load of the hump locomotives")]
HumpLoad = Annotated[Value, Quantity("K_h", "", "Load of the hump")]
FormationLocomotivesLoad = Annotated[Value, Quantity("K_fl", "", "Load of the formation locomotives")]
DepartureTracksLoad = Annotated[Value, Quantity("K_dt", "", "Load of the departure tracks")]
DepartureCrewsLoad = Annotated[Value, Quantity("K_dc", "", "Load of the departure crews")]
PathWait = Annotated[Value, Quantity("W_p", "wagon*h", "Wagon-hours of waiting for a path")]
Flow = Annotated[Value, Quantity("u", "wagons/day", "Flow of the destination")]
MeanGroup = Annotated[Value, Quantity("m′", "wagons", "Mean arriving group")]
Remainder = Annotated[Value, Quantity("m_o", "wagons", "Remainder, averaged over time")]
Parameter = Annotated[Value, Quantity("c", "h", "Accumulation parameter")]
Copes = Annotated[Value, Flag("The yard copes with its timetable")]
DwellMargin = Annotated[Value, Quantity("Δ_t", "h", "Half of the dwell's 95 % interval")]
WagonHoursMargin = Annotated[Value, Quantity("Δ_B", "wagon*h/day", "Half of the wagon-hours' 95 % interval")]
