"""The `accumulation` block: the wagon-hours spent gathering one destination's wagons into trains."""

from fractions import Fraction
from typing import Annotated, NamedTuple

from specengine import (
    OWN,
    About,
    Block,
    Evidence,
    NotComputedError,
    Plot,
    Procedure,
    Table,
    Value,
    _,
    alternative,
    block,
    chart,
    default,
    optional,
    result,
    shared,
    validation,
)
from specengine_accumulation import formulas, graph, log, notation as q
from specengine_accumulation.replay import Group, Replay, replay

_MOST_DEPARTURES_LISTED = 40
_DEPARTURES_SAMPLED = 8
_TOLERATED_ERROR = Fraction(1, 4)


class Arrived(NamedTuple):
    """A destination's part of the log. None of it depends on the train size, so a sweep of that sorts it once."""

    clock: log.Clock
    groups: list[Group]
    inputs: list[Value]
    counting: Procedure


@block(
    "accumulation",
    "Accumulation of a destination",
    assumptions=[
        "A train leaves the moment that its track holds a full train of wagons, and never sooner.",
        "Where `arrivals` serves several destinations, it has one start and one period for all of them.",
    ],
)
class Accumulation(Block):
    flow: q.Flow
    train_size: q.TrainSize
    groups_per_day: q.GroupsPerDay
    mean_group: q.MeanGroup
    remainder: q.Remainder
    saving_per_wagon: q.SavingPerWagon = optional()
    arrivals: Annotated[Table[log.Arrival], About("Log of arriving groups")] = optional()
    log_name: log.LogName = optional()
    period: q.Period = optional()
    opening_stock: q.OpeningStock = default(0)

    @validation
    def remainders_are_less_than_a_train(self) -> None:
        for name in filter(self.is_given, ("remainder", "opening_stock")):
            if self[name] >= self.train_size:
                message = _(
                    "`{name}` is {left}, which is a full train of {size} or more",
                    name=name,
                    left=self[name],
                    size=self.train_size,
                )
                hint = _("A full train leaves at once, so what is left on the track is less than `train_size`")
                raise self.error("out-of-range", message, at=self[name], hint=hint)

    @validation
    def a_stated_train_has_a_whole_group(self) -> None:
        """A computed one may be less, and then gets a warning."""
        if self.is_given("groups_per_train") and self.groups_per_train < 1:
            message = _("A train is made of at least one group, and {groups} is stated", groups=self.groups_per_train)
            raise self.error(
                "out-of-range", message, at=self.groups_per_train, hint=_("Correct the value, or check its unit")
            )

    @shared
    def extent(self) -> log.Extent:
        return log.checked_extent(self, self.arrivals)

    @alternative("period")
    def period_of_the_log(self) -> Value:
        if self.is_given("period"):  # It may rightly differ from the default, so the two are not compared.
            raise NotComputedError(_("the period is stated"))
        extent = self.extent
        notes = [_("The whole log runs from {start} through the end of its last day", start=extent.clock.start or 0)]
        finding = OWN.procedure("Finding the period of the log", inputs=[extent.first, extent.last], notes=notes)
        return finding.answer(q.Period, log.whole_days(self, extent))

    @shared
    def arrived(self) -> Arrived:
        extent, whole = self.extent, self.arrivals
        rows = log.rows_for(self, whole, self.log_name)
        log.require_within(self, whole, extent, self.period)
        inputs = [rows.as_value, *self.given("log_name")]
        if rows is whole:
            note = _("The log has no `destination` column, so every row is counted")
        else:
            note = _("Rows of this destination: {count} of the log's {all}", count=len(rows), all=len(whole))
        counting = OWN.procedure("Counting the arrivals", inputs=inputs, notes=[note])
        return Arrived(extent.clock, log.groups_of(rows, extent.clock), [*inputs, extent.first], counting)

    @shared
    def replayed(self) -> Replay:
        arrived, size = self.arrived, self.train_size
        if size.number.denominator != 1:
            message = _("A log is replayed in whole wagons, and `train_size` is {size}", size=size)
            raise self.error("out-of-range", message, at=size, hint=_("State a whole number of wagons"))
        end = self.period.number * arrived.clock.ticks_an_hour
        outcome = replay(arrived.groups, size.whole, self.opening_stock.whole, end)
        if not outcome.departures:
            message = _(
                "`{path}` completes no train in the log, so its remainder is only the opening stock", path=self.path
            )
            self.warn("no-train", message, hint=_("Use a longer log before relying on its wagon-hours"))
        return outcome

    @shared
    def replaying(self) -> Procedure:
        clock, departures = self.arrived.clock, self.replayed.departures
        listed = departures if len(departures) <= _MOST_DEPARTURES_LISTED else departures[:_DEPARTURES_SAMPLED]
        shown = [(clock.reading(tick), *rest) for tick, *rest in listed]
        columns = [
            _("Leaves at") if clock.start else _("Hours from the start"),
            _("Closing group"),
            _("Full trains"),
            _("Wagons left"),
        ]
        title = _("Departures: {shown} of {all}", shown=len(shown), all=len(departures))
        return OWN.procedure(
            "Replay of the log",
            inputs=[*self.arrived.inputs, self.period, self.train_size, self.opening_stock],
            evidence=[Evidence(title, columns, shown)] if shown else [],
        )

    @result
    def wagons_arrived(self) -> q.WagonsArrived:
        return self.arrived.counting.answer(q.WagonsArrived, sum(wagons for _tick, wagons in self.arrived.groups))

    flow_in_the_log = alternative("flow", formulas.logged_flow, wagons="wagons_arrived")

    @alternative("groups_per_day")
    def groups_in_the_log(self) -> Value:
        groups = self.arrived.counting.answer(q.GroupsArrived, len(self.arrived.groups))
        return formulas.logged_groups_per_day(groups, self.period)

    groups_of_the_mean_size = alternative("groups_per_day", formulas.groups_per_day)
    size_of_the_groups = alternative("mean_group", formulas.mean_group)

    @alternative("remainder")
    def remainder_in_the_log(self) -> Value:
        hours = self.replaying.answer(q.RemainderHours, self.arrived.clock.hours(self.replayed.remainder_area))
        return formulas.logged_remainder(hours, self.period)

    trains_per_day = result(formulas.trains_per_day)
    accumulation_time = result(formulas.accumulation_time)
    group_interval = result(formulas.group_interval)

    @result
    def groups_per_train(self) -> q.GroupsPerTrain:
        groups = self.apply(formulas.groups_per_train)
        if groups < 1:
            message = _(
                "`{path}`: the mean group, {group}, is larger than a train of {size}, which is outside the method",
                path=self.path,
                group=self.mean_group,
                size=self.train_size,
            )
            hint = _("Do not rely on the formula's wagon-hours; those measured in a log still hold")
            self.warn("outside-method", message, at=self.mean_group, hint=hint)
        return groups

    intermediate_group = result(formulas.intermediate_group)
    closing_group = result(formulas.closing_group)
    group_wagon_hours = result(formulas.triangle)
    remainder_wagon_hours = result(formulas.rectangle)

    @result(headline=True)
    def wagon_hours(self) -> q.WagonHours:
        if self.is_given("parameter"):
            return self.apply(formulas.wagon_hours_at)
        return self.apply(formulas.wagon_hours)

    @result
    def formula_wagon_hours(self) -> q.FormulaWagonHours:
        if self.is_given("parameter") or self.is_given("wagon_hours"):
            return self.apply(formulas.wagon_hours)
        return self.wagon_hours

    @result(headline=True)
    def parameter(self) -> q.Parameter:
        # A stated parameter is compared with the formula's, since comparing it with its own c·m could never fail.
        hours = self.formula_wagon_hours if self.is_given("parameter") else self.wagon_hours
        return formulas.parameter(hours, self.train_size)

    standard_wagon_hours = result(formulas.standard_wagon_hours)
    official_wagon_hours_low = result(formulas.official_wagon_hours_low)
    official_wagon_hours_high = result(formulas.official_wagon_hours_high)
    mean_wait = result(formulas.mean_wait)

    @result
    def trains_formed(self) -> q.TrainsFormed:
        return self.replaying.answer(q.TrainsFormed, sum(departure.trains for departure in self.replayed.departures))

    @result
    def closing_stock(self) -> q.ClosingStock:
        return self.replaying.answer(q.ClosingStock, self.replayed.closing_stock)

    @result
    def mean_remainder(self) -> q.MeanRemainder:
        left = [departure.remainder for departure in self.replayed.departures]
        if not left:
            raise NotComputedError(_("no train leaves in the period"))
        answer = self.replaying.answer
        return formulas.mean_remainder(answer(q.RemaindersLeft, sum(left)), answer(q.Closings, len(left)))

    @result(headline=True)
    def measured_wagon_hours(self) -> q.MeasuredWagonHours:
        hours = self.replaying.answer(q.StockHours, self.arrived.clock.hours(self.replayed.stock_area))
        return formulas.measured_wagon_hours(hours, self.period)

    measured_parameter = result(formulas.measured_parameter)

    @result
    def formula_error(self) -> q.FormulaError:
        if self.measured_wagon_hours == 0:
            if self.has("formula_wagon_hours") and self.formula_wagon_hours > 0:
                self._warn_that_the_log_differs()
            raise NotComputedError(_("no wagon waits in the log"))
        error = self.apply(formulas.formula_error)
        if error > _TOLERATED_ERROR or error < -_TOLERATED_ERROR:
            self._warn_that_the_log_differs()
        return error

    net_saving = result(formulas.net_saving, headline=True)

    @chart
    def steps(self) -> Plot | None:
        size, remainder = self.train_size, self.remainder
        if not self.has("arrivals"):
            return graph.average_graph(
                size, remainder, self.groups_per_train, self.intermediate_group, self.group_interval
            )
        if not self.has("closing_stock"):
            return None
        return graph.logged_graph(
            self.arrived.groups, self.arrived.clock, self.period, size, self.opening_stock, remainder
        )

    def _warn_that_the_log_differs(self) -> None:
        stated = next(filter(self.is_given, ("mean_wait", "wagon_hours", "parameter")), None)
        message = _(
            "`{path}`: the formula gives {formula} and the log {measured}, which differ by more than a quarter. {used}",
            path=self.path,
            formula=self.formula_wagon_hours,
            measured=self.measured_wagon_hours,
            used=_("`mean_wait` follows the stated `{name}`", name=stated)
            if stated
            else _("`mean_wait` uses the formula's"),
        )
        hint = _(
            "The formula takes groups to arrive evenly, and a short log may be untypical. "
            "To use the log's figure, write `wagon_hours = measured_wagon_hours`"
        )
        self.warn("log-differs", message, hint=None if stated else hint)
