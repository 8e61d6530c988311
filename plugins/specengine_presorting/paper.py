"""The paper that the presorting blocks cite, and the quantities that they share."""

from typing import Annotated

from specengine import Flag, Quantity, Source, Value

paper = Source(
    "Presorting paper",
    "Развитие технологий предварительной сортировки вагонопотоков на основе управления очередностью роспуска составов",
)

CountLocal = Annotated[Value, Flag("Wagons that end at a yard make cuts there")]
TrainCuts = Annotated[Value, Quantity("g", "", "Cuts over the whole route", minimum=0, whole=True, also_in="cuts")]
