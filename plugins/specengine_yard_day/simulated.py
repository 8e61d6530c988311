"""The part of a `yard_day` that checks its inputs and runs them, as one procedure."""

from specengine import OWN, NotComputedError, Procedure, Text, Value, _, alternative, search, shared, validation
from specengine_yard_day import checks, doubts, evidence, notation as q, reading
from specengine_yard_day.clock import Clock, clock_of, times_in
from specengine_yard_day.inputs import Inputs
from specengine_yard_day.study import Study, study, why
from specengine_yard_day.yard import DAY, Yard


class Simulated(Inputs):
    @validation
    def tables_agree(self) -> None:
        self.make_up  # noqa: B018
        checks.check_directions(self)

    @validation
    def times_can_be_run(self) -> None:
        doubts.about_inputs(self, self.yard)

    @validation
    def the_graph_shows_a_measured_day(self) -> None:
        if self.graph_day.number > self.days.number:
            message = _("`graph_day` is {day}, but `days` is {days}", day=self.graph_day, days=self.days.number)
            raise self.error("out-of-range", message, at=self.graph_day, hint=_("Count it among the measured days"))

    @shared
    def make_up(self) -> checks.MakeUp:
        return checks.make_up(self)

    @shared
    def clock(self) -> Clock:
        self.make_up  # noqa: B018 (it makes sure that a train arrives)
        return clock_of(self)

    @shared
    def yard(self) -> Yard:
        return reading.yard_of(self, self.clock, self.make_up)

    @alternative("warm_up")
    def no_warm_up_if_dated(self) -> Value:
        return self._dating("warm_up").answer(q.WarmUp, 0)

    @alternative("days")
    def days_of_a_dated_timetable(self) -> Value:
        dating = self._dating("days", self.warm_up, self.day_start)
        days = max(map(self.clock.minutes, times_in(self, "arrivals", "transit"))) // DAY + 1
        if days <= self.warm_up.whole:
            message = _("The warm-up takes all the days of the timetable, which has {days}", days=days)
            raise self.error("out-of-range", message, at=self.warm_up, hint=_("Shorten it, or add trains"))
        return dating.answer(q.Days, days - self.warm_up.whole)

    @alternative("runs")
    def usual_runs(self) -> Value:
        return self._if_random("runs", OWN.constant(q.Runs, 20))

    @alternative("seed")
    def usual_seed(self) -> Value:
        return self._if_random("seed", OWN.constant(q.Seed, 1))

    @property
    def study(self) -> Study:
        return self.simulated[0]

    @property
    def simulation(self) -> Procedure:
        return self.simulated[1]

    @search
    def simulated(self) -> tuple[Study, Procedure]:
        found, inputs = study(self, self.yard), [*reading.inputs_of(self), self.warm_up, self.days]
        notes: list[Text] = []
        if self.is_given("arrival_spread"):
            inputs += [self.arrival_spread, self.runs, self.seed]
        if len(found.tallies) > 1:
            notes.append(
                _("The findings are means over {runs} runs; the log and the graph show the first", runs=self.runs)
            )
        if found.shortage:
            notes.append(_("These days are not steady: {problem}", problem=why(found.yard, found.shortage)))
        return found, OWN.procedure(
            "Simulation of the yard's work", inputs=inputs, evidence=evidence.operations(found), notes=notes
        )

    def _if_random(self, field: str, usual: Value) -> Value:
        """A default that is not shown where nothing is random."""
        if self.is_given(field) or not self.is_given("arrival_spread"):
            raise NotComputedError(_("it is stated, or not needed"))
        return usual

    def _dating(self, field: str, *inputs: Value) -> Procedure:
        if self.is_given(field) or not self.clock.first_date:  # A stated one may rightly differ, and is not compared.
            raise NotComputedError(_("it is stated, or not needed"))
        notes = [_("Dated trains are run once, from {date} through the day of the last", date=self.clock.first_date)]
        return OWN.procedure(
            "Finding the days of the timetable", inputs=[self.arrivals, *self.given("transit"), *inputs], notes=notes
        )
