"""What a spec states for a `yard_day`: its tables and its fields."""

from typing import Annotated

from specengine import About, Block, CrossTable, Row, Table, Train, default, key, optional
from specengine_yard_day import notation as q


class ArrivalRow(Row):
    train: q.TrainName = key()
    time: q.ArrivalTime
    roll: q.Roll = optional()


class WagonsRow(Row):
    train: q.TrainName
    destination: q.DestinationName
    count: q.Count


class DestinationRow(Row):
    destination: q.DestinationName = key()
    train_size: q.TrainSize
    stock: q.Stock = optional()
    direction: q.Direction = optional()
    finishing: q.Finishing = optional()
    takes: q.Takes = optional()


class DepartureRow(Row):
    direction: q.Direction
    time: q.DepartureTime
    train: q.PathName = optional()


class TransitRow(Row):
    train: q.TrainName = key()
    time: q.ArrivalTime
    wagons: q.TransitWagons
    direction: q.Direction = optional()


class BreakRow(Row):
    resource: q.Resource
    start: q.BreakStart
    duration: q.BreakDuration
    number: q.UnitNumber = optional()


class Inputs(Block):
    arrivals: Annotated[Table[ArrivalRow], About("Trains that arrive for humping")]
    wagons: Annotated[Table[WagonsRow], CrossTable("Make-up of the trains", headings="destination", cells="count")] = (
        optional()
    )
    trains: Annotated[list[Train], About("Trains whose make-up is a block")] = optional()
    destinations: Annotated[Table[DestinationRow], About("Destinations of the formation plan")]
    departures: Annotated[Table[DepartureRow], About("Departure paths")] = optional()
    transit: Annotated[Table[TransitRow], About("Transit trains")] = optional()
    breaks: Annotated[Table[BreakRow], About("Breaks in the work")] = optional()

    receiving_tracks: q.ReceivingTracks
    arrival_crews: q.ArrivalCrews
    hump_locomotives: q.HumpLocomotives
    formation_locomotives: q.FormationLocomotives
    departure_tracks: q.DepartureTracks
    departure_crews: q.DepartureCrews
    push_tracks: q.PushTracks = default(1)

    arrival_inspection: q.ArrivalInspection
    run_in: q.RunIn
    push: q.Push
    roll: q.Roll
    trim: q.Trim
    gap: q.Gap = optional()
    finishing: q.Finishing
    transfer: q.Transfer
    locomotive_return: q.Return
    departure_inspection: q.DepartureInspection

    order: q.Order = default("arrival")
    day_start: q.DayStart = default(0)
    warm_up: q.WarmUp = default(2)
    days: q.Days = default(1)
    graph_day: q.GraphDay = default(1)
    arrival_spread: q.Spread = optional()
    runs: q.Runs = optional()
    seed: q.Seed = optional()
