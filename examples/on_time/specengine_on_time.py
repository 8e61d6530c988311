"""The probability that a delivery is on time, from the mean times and the deviations of its legs."""

from typing import Annotated

import specengine as se
from specengine import About, Label, Quantity, Value

note = se.Source("On-time example", se._("The ordinary normal approximation; our own example, from no paper"))

LegTime = Annotated[Value, Quantity("t", "h", "Mean time of a leg", minimum=0)]
LegDeviation = Annotated[Value, Quantity("s", "h", "Standard deviation of a leg", minimum=0)]
Deadline = Annotated[Value, Quantity("T", "h", "Time allowed", above=0)]
MeanTime = Annotated[Value, Quantity("μ", "h", "Mean time of the delivery")]
Deviation = Annotated[Value, Quantity("σ", "h", "Standard deviation of the delivery", minimum=0)]
Probability = Annotated[Value, Quantity("P", "", "Probability of arriving on time", percent=True)]
Required = Annotated[Value, Quantity("P_0", "", "Probability required", minimum=0, maximum=1, percent=True)]


@note.formula("sum of means")
def mean_time(time: LegTime) -> MeanTime:
    return se.total(time)


@note.formula("sum of variances")
def deviation(leg_deviation: LegDeviation) -> Deviation:
    return se.sqrt(se.total(leg_deviation**2))


@note.formula("normal distribution")
def probability(deadline: Deadline, mean_time: MeanTime, deviation: Deviation) -> Probability:
    return (1 + se.erf((deadline - mean_time) / (deviation * se.sqrt(2)))) / 2


class Leg(se.Row):
    leg: Annotated[Value, Label("Leg")] = se.key()
    time: LegTime
    deviation: LegDeviation


@se.block("delivery", "Delivery", assumptions=["The legs' times are independent, and their sum is close to normal."])
class Delivery(se.Block):
    legs: Annotated[se.Table[Leg], About("Legs of the route")]
    deadline: Deadline
    required: Required = se.default(0.9)

    mean_time = se.result(mean_time, headline=True, time="legs.time")
    deviation = se.result(deviation, leg_deviation="legs.deviation")
    probability = se.result(probability, headline=True)

    @se.rule("The delivery is likely enough to be on time")
    def is_likely_enough(self) -> se.Comparison:
        return self.probability >= self.required


@se.hookimpl
def specengine_register(registry: se.Registry) -> None:
    registry.add(Delivery)
