"""Formulas for the wagon-hours of accumulation, and for turning a log of arrivals into daily averages."""

from specengine import OWN, Source, Value, constant, conversion_factor
from specengine_accumulation import notation as q

paper = Source("Accumulation paper", "Процесс накопления вагонов на составы поездов")


def hours_in_a_day() -> Value:
    return conversion_factor("h/day")


def each_day() -> Value:
    """The parameter is quoted in hours, although c·m is a day's wagon-hours."""
    return constant(1, "1/day")


@paper.formula("section 1")
def mean_group(flow: q.Flow, groups_per_day: q.GroupsPerDay) -> q.MeanGroup:
    return flow / groups_per_day


@paper.formula("section 1")
def groups_per_day(flow: q.Flow, mean_group: q.MeanGroup) -> q.GroupsPerDay:
    return flow / mean_group


@paper.formula("section 1")
def trains_per_day(flow: q.Flow, train_size: q.WagonsATrain) -> q.TrainsPerDay:
    """The paper misprints the divisor as the number of groups."""
    return flow / train_size


@paper.formula("section 1")
def accumulation_time(trains_per_day: q.TrainsPerDay) -> q.AccumulationTime:
    return constant(24, "train*h/day", "A day's hours, shared among its trains") / trains_per_day


@paper.formula("section 1")
def group_interval(groups_per_day: q.GroupsPerDay) -> q.GroupInterval:
    return hours_in_a_day() / groups_per_day


@paper.formula("section 1")
def groups_per_train(train_size: q.TrainSize, mean_group: q.MeanGroup) -> q.GroupsPerTrain:
    return train_size / mean_group


@paper.formula("section 1")
def intermediate_group(
    train_size: q.TrainSize, remainder: q.Remainder, groups_per_train: q.GroupsPerTrain
) -> q.IntermediateGroup:
    return (train_size - remainder) / groups_per_train


@paper.formula("section 1")
def closing_group(intermediate_group: q.IntermediateGroup, remainder: q.Remainder) -> q.ClosingGroup:
    return intermediate_group + remainder


@paper.formula("section 1, fig. 2")
def triangle(groups_per_train: q.GroupsPerTrain, intermediate_group: q.IntermediateGroup) -> q.Triangle:
    """The triangle under the steps. The group that closes a train does not wait."""
    return hours_in_a_day() * (groups_per_train - 1) * intermediate_group / 2


@paper.formula("section 1, fig. 2")
def rectangle(remainder: q.Remainder) -> q.Rectangle:
    """The rectangle under the triangle. The remainder stands all day."""
    return hours_in_a_day() * remainder


@paper.formula("section 1")
def wagon_hours(group_wagon_hours: q.Triangle, remainder_wagon_hours: q.Rectangle) -> q.WagonHours:
    return group_wagon_hours + remainder_wagon_hours


@paper.formula("section 1")
def wagon_hours_at(parameter: q.Parameter, train_size: q.TrainSize) -> q.WagonHours:
    return parameter * train_size * each_day()


@paper.formula("section 2")
def parameter(wagon_hours: q.WagonHours, train_size: q.TrainSize) -> q.Parameter:
    return wagon_hours / (train_size * each_day())


@paper.formula("section 1")
def standard_wagon_hours(train_size: q.TrainSize) -> q.StandardWagonHours:
    return constant(12, "h/day", "Parameter of unbroken accumulation") * train_size


@paper.formula("text")
def official_wagon_hours_low(train_size: q.TrainSize) -> q.OfficialLow:
    return constant(8, "h/day", "Lowest official parameter, as the paper quotes it") * train_size


@paper.formula("text")
def official_wagon_hours_high(train_size: q.TrainSize) -> q.OfficialHigh:
    return constant(11.5, "h/day", "Highest official parameter, as the paper quotes it") * train_size


@OWN.formula()
def mean_wait(wagon_hours: q.WagonHours, flow: q.Flow) -> q.MeanWait:
    return wagon_hours / flow


@OWN.formula()
def net_saving(flow: q.Flow, saving_per_wagon: q.SavingPerWagon, wagon_hours: q.WagonHours) -> q.NetSaving:
    """Above 0, the destination earns a train of its own."""
    return flow * saving_per_wagon - wagon_hours


@OWN.formula()
def logged_flow(wagons: q.WagonsArrived, period: q.Period) -> q.Flow:
    return hours_in_a_day() * wagons / period


@OWN.formula()
def logged_groups_per_day(groups: q.GroupsArrived, period: q.Period) -> q.GroupsPerDay:
    return hours_in_a_day() * groups / period


@paper.formula("section 1")
def logged_remainder(remainder_hours: q.RemainderHours, period: q.Period) -> q.Remainder:
    """Each remainder is held until the next train leaves, or the period ends."""
    return remainder_hours / period


@paper.formula("section 2")
def mean_remainder(remainders: q.RemaindersLeft, closings: q.Closings) -> q.MeanRemainder:
    return remainders / closings


@OWN.formula()
def measured_wagon_hours(stock_hours: q.StockHours, period: q.Period) -> q.MeasuredWagonHours:
    return hours_in_a_day() * stock_hours / period


@paper.formula("section 2")
def measured_parameter(measured_wagon_hours: q.MeasuredWagonHours, train_size: q.TrainSize) -> q.MeasuredParameter:
    return parameter(measured_wagon_hours, train_size)


@OWN.formula()
def formula_error(
    formula_wagon_hours: q.FormulaWagonHours, measured_wagon_hours: q.MeasuredWagonHours
) -> q.FormulaError:
    return (formula_wagon_hours - measured_wagon_hours) / measured_wagon_hours
