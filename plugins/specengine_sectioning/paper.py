"""The paper that the sectioning blocks cite, and the quantities that they share."""

from typing import Annotated

from specengine import Choice, Label, Quantity, Source, Value

paper = Source(
    "Tereshchenko",
    "Особенности технологии работы станций по расформированию поездов при секционировании путей сортировочных парков",
    authors="E. A. Tereshchenko",
)

WagonLength = Annotated[Value, Quantity("l", "m/wagon", "Length of a wagon", above=0)]
Destination = Annotated[Value, Label("Destination")]
SectionNumber = Annotated[Value, Label("Section")]
SearchStatus = Annotated[
    Value,
    Choice(
        "What the search proved",
        {
            "optimal": "no other answer is better",
            "feasible": "the best found; see the bound",
            "infeasible": "no answer fits the limits",
        },
    ),
]
