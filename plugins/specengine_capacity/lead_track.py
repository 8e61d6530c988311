"""The `lead_track` block: the load of a shunting lead. The paper gives its permissible load, and no formula."""

from typing import Annotated

from specengine import OWN, About, Table, _, block, result, total
from specengine_capacity.element import (
    WHOLE_DAY,
    ConstantTime,
    Duration,
    Element,
    Limit,
    Operation,
    PerDay,
    Utilisation,
    VariableTime,
    constant_time,
    minutes_in_a_day,
    paper,
)


@OWN.formula()
def variable_time(duration: Duration, per_day: PerDay) -> VariableTime:
    """The sum is over the operations that grow with traffic."""
    return total(duration * per_day)


@OWN.formula()
def utilisation(variable_time: VariableTime, constant_time: ConstantTime) -> Utilisation:
    return variable_time / (minutes_in_a_day() - constant_time)


@block(
    "lead_track",
    "Lead track",
    assumptions=["A lead track's utilisation is its variable work over the time that constant work leaves."],
)
class LeadTrack(Element):
    operations: Annotated[Table[Operation], About("The day's operations")]

    @result
    def variable_time(self) -> VariableTime:
        time = self.apply(variable_time, self.operations.where("constant", False))
        if time == 0:
            message = _("`{path}` has no work that grows with traffic, so its utilisation is 0", path=self.path)
            self.warn("no-traffic", message, at=self.operations, hint=_("Check `per_day` and `constant` in its table"))
        return time

    @result
    def constant_time(self) -> ConstantTime:
        return self.apply(constant_time, self.operations.where("constant", True))

    @result(headline=True)
    def utilisation(self) -> Utilisation:
        self.require_time_left(WHOLE_DAY, self.constant_time)
        return self.apply(utilisation)

    @result
    def limit(self) -> Limit:
        return paper.constant(Limit, 0.7, "text")
