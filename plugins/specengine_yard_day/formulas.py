"""The indicators, as formulas over the sums of the log."""

from specengine import OWN, constant, conversion_factor
from specengine_yard_day import notation as q


@OWN.formula()
def arrived(wagons: q.WagonsIn, days: q.Days) -> q.Arrived:
    return wagons / days


@OWN.formula()
def departed(wagons: q.WagonsOut, days: q.Days) -> q.Departed:
    return wagons / days


@OWN.formula()
def humped(trains: q.TrainsHumped, days: q.Days) -> q.Humped:
    return trains / days


@OWN.formula()
def wagon_hours(stay: q.Stay, days: q.Days) -> q.WagonHours:
    return stay / days


@OWN.formula()
def dwell(wagon_hours: q.WagonHours, arrived: q.Arrived, departed: q.Departed) -> q.Dwell:
    return 2 * wagon_hours / (arrived + departed)


@OWN.formula()
def dwell_part(stay: q.StageStay, days: q.Days, arrived: q.Arrived, departed: q.Departed) -> q.DwellPart:
    return 2 * stay / (days * (arrived + departed))


@OWN.formula()
def working_fleet(wagon_hours: q.WagonHours) -> q.WorkingFleet:
    return wagon_hours / conversion_factor("h/day")


@OWN.formula()
def load(held: q.Held, count: q.Units, days: q.Days) -> q.Load:
    return held / (conversion_factor("h/day") * count * days)


@OWN.formula()
def held_time(held: q.HeldOutside, days: q.Days) -> q.HeldTime:
    return held / days


@OWN.formula()
def transit_dwell(stay: q.TransitStay, came: q.TransitIn, left: q.TransitOut) -> q.TransitDwell:
    return 2 * stay / (came + left)


@OWN.formula()
def turnover(
    arrived: q.Arrived, departed: q.Departed, came: q.TransitIn, left: q.TransitOut, days: q.Days
) -> q.Turnover:
    return arrived + departed + (came + left) / days


@OWN.formula()
def flow(wagons: q.Joined, days: q.Days) -> q.Flow:
    return wagons / days


@OWN.formula()
def mean_group(wagons: q.Joined, groups: q.Groups) -> q.MeanGroup:
    return wagons / groups


@OWN.formula()
def remainder(stay: q.RemainderStay, days: q.Days) -> q.Remainder:
    return stay / (conversion_factor("h/day") * days)


@OWN.formula()
def parameter(wagon_hours: q.WagonHours, train_size: q.TrainSize) -> q.Parameter:
    return wagon_hours / (train_size * constant(1, "1/day"))
