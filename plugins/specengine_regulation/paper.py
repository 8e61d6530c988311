"""The paper that the regulation blocks cite, and the quantity that they share."""

from typing import Annotated

from specengine import Quantity, Source, Value

paper = Source(
    "Regulation paper",
    "Обоснование целесообразности применения методов и приёмов организации работы с вагонопотоком на "
    "сортировочной станции",
)

Wagons = Annotated[Value, Quantity("n", "wagons", "Wagons in the train", minimum=1, also_in="wagons/train")]
