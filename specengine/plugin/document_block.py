"""The `document` block: what a report's title page says, and how its pages look."""

from __future__ import annotations

from typing import Annotated

from specengine.base.messages import _
from specengine.maths.quantities import Choice, Label
from specengine.maths.values import Value
from specengine.plugin.blocks import Block
from specengine.plugin.decorators import block, validation
from specengine.plugin.sources import optional

DOCUMENT = "document"
LayoutName = Annotated[
    Value,
    Choice(
        "Layout of the pages",
        {
            "plain": "to no standard",
            "gost": "the text rules of GOST 2.105",
            "gost_frame": "those rules, with the frame and title blocks of GOST 2.104",
            "dstu": "DSTU 3008",
        },
    ),
]


@block(DOCUMENT, "Title page and layout of the report")
class DocumentBlock(Block):
    title: Annotated[Value, Label("Title of the document")] = optional()
    designation: Annotated[Value, Label("Designation of the document")] = optional()
    organisation: Annotated[Value, Label("Organisation")] = optional()
    author: Annotated[Value, Label("Author of the calculation")] = optional()
    checker: Annotated[Value, Label("Who checks it")] = optional()
    place_: Annotated[Value, Label("Place of issue")] = optional()
    year: Annotated[Value, Label("Year of issue")] = optional()
    layout: LayoutName = optional()
    template: Annotated[Value, Label("Word file whose styles and pages to use")] = optional()

    @validation
    def is_the_only_one(self) -> None:
        if self.path != DOCUMENT:
            message = _("A spec has one `document` block, with no name, directly in the station")
            raise self.error("misplaced", message, hint=_('Write it there as `document { title = "…" }`'))
