"""The rows of a `yard_day`'s computed tables: its resources, and its destinations."""

from specengine import NotComputedError, Row, _, key, result
from specengine_yard_day import formulas, notation as q


class ResourceResults(Row):
    resource: q.Resource
    count: q.Units
    held: q.Held
    wait: q.Waited

    load = result(formulas.load)


class DestinationResults(Row):
    """`flow`, `mean_group` and `remainder` are what an `accumulation` block takes."""

    destination: q.DestinationName = key()
    train_size: q.TrainSize
    wagons: q.Joined
    groups: q.Groups
    stay: q.Stay
    remainder_stay: q.RemainderStay

    flow = result(formulas.flow)

    @result
    def mean_group(self) -> q.MeanGroup:
        if not self.groups.number:
            raise NotComputedError(_("no wagon for it arrives in the measured days"))
        return self.apply(formulas.mean_group)

    remainder = result(formulas.remainder, stay="remainder_stay")
    wagon_hours = result(formulas.wagon_hours)
    parameter = result(formulas.parameter)
