"""The `hump` block: a hump's load, and the trains and wagons that it can process in a day."""

from contextlib import suppress
from typing import Annotated

from specengine import (
    About,
    Comparison,
    Formula,
    NotComputedError,
    Row,
    Table,
    Value,
    _,
    alternative,
    block,
    key,
    optional,
    result,
    rule,
    shared,
)
from specengine_capacity import hump_formulas as formulas
from specengine_capacity.element import WHOLE_DAY, ConstantTime, Element, Limit, Operation, paper


class Approach(Row):
    approach: formulas.ApproachName = key()
    trains: formulas.ApproachTrains

    @result
    def capacity(self) -> formulas.ApproachCapacity:
        hump = self.parent
        hump.require_traffic(hump.trains, hump.utilisation)
        return formulas.approach_capacity(self.trains, hump.utilisation)


@block(
    "hump",
    "Hump",
    assumptions=["A hump's `maintenance` leaves out its retarders where `retarder_time` and `bundles` give them."],
    gives_way=["free_time"],
)
class Hump(Element):
    trains: formulas.Trains
    approaches: Annotated[Table[Approach], About("Trains by approach")] = optional()
    interval: formulas.Interval
    operations: Annotated[Table[Operation], About("The day's operations")] = optional()
    failure_factor: formulas.FailureFactor
    conflict_factor: formulas.ConflictFactor
    resorting_factor: formulas.ResortingFactor
    retarder_time: formulas.RetarderTime = optional()
    bundles: formulas.Bundles = optional()
    permissible: formulas.Permissible
    train_size: formulas.TrainSize = optional()
    bowl_capacity: formulas.BowlCapacity = optional()
    destinations: formulas.Destinations = optional()
    outbound_size: formulas.OutboundSize = optional()
    free_time: formulas.FreeTimeForm = optional()

    trains_of_all_approaches = alternative("trains", formulas.trains_of_all_approaches, trains="approaches.trains")

    @result
    def operations_time(self) -> formulas.OperationsTime:
        return self._over_operations(formulas.operations_time, constant=False)

    variable_time = result(formulas.variable_time)
    retarder_maintenance = result(formulas.retarder_maintenance)

    @result
    def constant_time(self) -> ConstantTime:
        if any(map(self.is_given, ("retarder_time", "bundles", "retarder_maintenance"))):
            return self._over_operations(formulas.constant_time_with_retarders, constant=True)
        return self._over_operations(formulas.constant_time_without_retarders, constant=True)

    @shared
    def checked_constant_time(self) -> Value:
        """Shared, so that a sweep of the traffic checks it once."""
        if self._follows_the_paper():
            return self.constant_time_within(formulas.whole_time)
        with suppress(NotComputedError):
            self.require_time_left(WHOLE_DAY, self.constant_time)
        return self.constant_time

    @result
    def useful_factor(self) -> formulas.UsefulFactor:
        return self._with_free_time(formulas.useful_factor, formulas.coursework_useful_factor)

    @result(headline=True)
    def utilisation(self) -> formulas.HumpUtilisation:
        return self._with_free_time(formulas.utilisation, formulas.coursework_utilisation)

    @result
    def limit(self) -> Limit:
        return self.permissible

    @result(headline=True)
    def capacity(self) -> formulas.HumpCapacity:
        trains, load = self.trains, self.utilisation
        self.require_traffic(trains, load)
        return formulas.capacity(trains, load)

    @alternative("capacity")
    def capacity_without_trains(self) -> Value:
        # A hump that is described by its stated figures is not given a capacity that may contradict them.
        is_described = any(map(self.is_given, ("variable_time", "utilisation", "wagon_capacity")))
        if is_described or self.has("trains") or self.operations_time > 0:
            raise NotComputedError(_("it depends on the number of trains"))
        return self._with_free_time(formulas.capacity_without_trains, formulas.coursework_capacity_without_trains)

    wagon_capacity = result(formulas.wagon_capacity, headline=True)
    bowl_factor = result(formulas.bowl_factor)

    @rule("The hump keeps the reserve that the paper recommends", binding=False, citation=paper.cite("text"))
    def keeps_a_reserve(self) -> Comparison:
        return self.reserve >= paper.constant(formulas.LeastReserve, 0.15, "text")

    def _follows_the_paper(self) -> bool:
        return not self.is_given("free_time") or self.free_time.text == "paper"

    def _with_free_time(self, of_the_paper: Formula, of_coursework: Formula) -> Value:
        formula = of_the_paper if self._follows_the_paper() else of_coursework
        return self.apply(formula, constant_time=self.checked_constant_time)

    def _over_operations(self, formula: Formula, *, constant: bool) -> Value:
        # A hump whose figures are only stated must not appear to have no constant work.
        if self.is_given("operations") or not self.is_given("interval"):
            return self.apply(formula, self.operations.where("constant", constant))
        message = _("`{path}` lists no `operations`, so only humping and maintenance are counted", path=self.path)
        self.note("no-operations", message)
        return self.apply(formula, duration=[], per_day=[])
