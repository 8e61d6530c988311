"""What throats, humps, parks and lead tracks have in common: a day's work, and a load with its limit."""

from contextlib import suppress
from typing import Annotated

from specengine import (
    OWN,
    Block,
    Comparison,
    Flag,
    Formula,
    Label,
    NotComputedError,
    Quantity,
    Row,
    Source,
    Text,
    Value,
    _,
    conversion_factor,
    default,
    require,
    result,
    rule,
    total,
)

paper = Source(
    "Muzykina et al.",
    "Дослідження пропускної спроможності сортувальної станції",
    authors="S. I. Muzykina, M. I. Muzykin, H. I. Nesterenko",
    year=2016,
    doi="10.15802/stp2016/67289",
    entry="Дослідження пропускної спроможності сортувальної станції / С. І. Музикіна, М. І. Музикін, Г. І. Нестеренко "
    "// Наука та прогрес транспорту. Вісник Дніпропетровського національного університету залізничного транспорту. "
    "— 2016. — № 2 (62). — DOI 10.15802/stp2016/67289",
)


OperationName = Annotated[Value, Label("Operation")]
PerDay = Annotated[Value, Quantity("n", "1/day", "Times a day", minimum=0, also_in="trains/day")]
Duration = Annotated[Value, Quantity("τ", "min", "Duration of one operation", minimum=0, also_in="min/train")]
IsConstant = Annotated[Value, Flag("Does not grow with traffic")]
Maintenance = Annotated[Value, Quantity("t_m", "min/day", "Breaks for maintenance", minimum=0)]

VariableTime = Annotated[Value, Quantity("T", "min/day", "Time taken by work that grows with traffic", minimum=0)]
ConstantTime = Annotated[Value, Quantity("T_c", "min/day", "Time taken by constant work", minimum=0)]
WholeTime = Annotated[Value, Quantity("T_0", "min/day", "Time that there is for all work")]
Utilisation = Annotated[Value, Quantity("K", "", "Utilisation", minimum=0)]
Limit = Annotated[Value, Quantity("K_max", "", "Limit of utilisation", above=0, maximum=1)]
Reserve = Annotated[Value, Quantity("R", "", "Reserve of capacity", maximum=1, percent=True)]
Capacity = Annotated[Value, Quantity("N", "trains/day", "Capacity in trains", above=0)]


@OWN.formula()
def reserve(utilisation: Utilisation) -> Reserve:
    return 1 - utilisation


@OWN.formula()
def constant_time(duration: Duration, per_day: PerDay, maintenance: Maintenance) -> ConstantTime:
    """The sum is over the constant operations."""
    return total(duration * per_day) + maintenance


def minutes_in_a_day() -> Value:
    """1440, for a formula's body."""
    return conversion_factor("min/day")


WHOLE_DAY = OWN.constant(WholeTime, 1440)


class Operation(Row):
    operation: OperationName
    per_day: PerDay
    duration: Duration
    constant: IsConstant = default(False)


class Element(Block):
    """Each kind of element adds `utilisation` and `limit`, and all but a lead track `capacity`."""

    maintenance: Maintenance = default(0)

    reserve = result(reserve)

    @rule("The load is within its limit", citation=paper.cite("text"))
    def is_within_its_limit(self) -> Comparison:
        return self["utilisation"] <= self["limit"]

    def constant_time_within(self, whole_time: Formula) -> Value:
        """T_c, checked to leave time for traffic. Absent inputs are for the formula that takes it to name."""
        with suppress(NotComputedError):
            self.require_time_left(self.apply(whole_time), self["constant_time"])
        return self["constant_time"]

    def require_time_left(self, whole_time: Value, constant_time: Value, part: Text | None = None) -> None:
        if constant_time >= whole_time:
            message = _(
                "{name} has no time left for traffic: constant work takes {constant}, and there are only {whole}",
                name=part or f"`{self.path}`",
                constant=constant_time,
                whole=whole_time,
            )
            hint = _("Check the durations and counts of the constant work, the maintenance and the factors")
            raise self.error("no-time-left", message, at=constant_time, hint=hint)

    def require_traffic(self, *measures: Value) -> None:
        """Capacity is today's traffic scaled to a full load, so neither the traffic nor the load may be 0."""
        require(*measures)
        for measure in measures:
            if measure == 0:
                message = _("`{path}` has no traffic, so its capacity cannot be found", path=self.path)
                hint = _("Capacity is today's traffic at full load: enter the day's trains, or state `capacity`")
                raise self.error("no-traffic", message, at=measure, hint=hint)
