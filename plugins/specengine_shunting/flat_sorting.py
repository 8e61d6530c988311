"""The `flat_sorting` block: the time to sort a train on a lead track, with no hump."""

from typing import Annotated

from specengine import Quantity, Value, block, optional, result
from specengine_shunting.coursework import NOT_THE_NORMS, Cuts, Sorting, Wagons, coursework

PerCut = Annotated[Value, Quantity("A", "min", "Sorting time per cut", minimum=0, also_in="min/cut")]
PerWagon = Annotated[Value, Quantity("B", "min/wagon", "Sorting time per wagon", minimum=0)]
Trimming = Annotated[Value, Quantity("τ_t", "min/wagon", "Trimming time per wagon", minimum=0)]
SortingTime = Annotated[Value, Quantity("T_s", "min", "Time of flat sorting", minimum=0)]


@coursework.formula()
def sorting_time(per_cut: PerCut, cuts: Cuts, per_wagon: PerWagon, wagons: Wagons) -> SortingTime:
    return per_cut * cuts + per_wagon * wagons


@coursework.formula()
def time_with_trimming(
    per_cut: PerCut, cuts: Cuts, per_wagon: PerWagon, wagons: Wagons, trimming: Trimming
) -> SortingTime:
    return sorting_time(per_cut, cuts, per_wagon, wagons) + trimming * wagons


@block("flat_sorting", "Flat sorting", assumptions=[NOT_THE_NORMS], gives_way=["trimming"])
class FlatSorting(Sorting):
    per_cut: PerCut
    per_wagon: PerWagon
    trimming: Trimming = optional()

    @result(headline=True)
    def time(self) -> SortingTime:
        return self.apply(time_with_trimming if self.is_given("trimming") else sorting_time)
