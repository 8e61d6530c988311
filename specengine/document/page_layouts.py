"""The layouts of a report on paper: the sizes and the conventions that the builder and the writers share."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from specengine.base.diagnostics import SpecError, suggestion
from specengine.base.messages import _

if TYPE_CHECKING:
    from specengine.spec.word_templates import TemplateSection

MILLIMETRES_A_POINT = 25.4 / 72
_ROOM_FOR_A_CAPTION = 42
_LINES_UNDER_A_SHEET = 3
"""A one-line caption and the space round it, in sizes of type."""
_WIDE_TYPE = 1.3
"""A template may have any font."""


class Margins(NamedTuple):
    top: float
    right: float
    bottom: float
    left: float


class PageLayout(NamedTuple):
    """Lengths are in millimetres, and sizes of type in points."""

    name: str
    margins: Margins = Margins(20, 15, 20, 25)
    points: float = 12
    table_points: float = 10
    paper: tuple[float, float] = (210, 297)
    letter_width: float = 1
    """As a share of that of Times New Roman."""

    @property
    def follows_gost(self) -> bool:
        """Whether the text rules of GOST 2.105 apply. DSTU 3008 shares them."""
        return self.name != "plain"

    @property
    def has_frame(self) -> bool:
        return self.name == "gost_frame"

    @property
    def follows_dstu(self) -> bool:
        return self.name == "dstu"

    @property
    def width(self) -> float:
        """Of the text."""
        return self.paper[0] - self.margins.left - self.margins.right

    @property
    def height(self) -> float:
        return self.paper[1] - self.margins.top - self.margins.bottom

    @property
    def number_width(self) -> float:
        """The room for a formula's number, at its right and for symmetry at its left."""
        return 16 if self.follows_dstu else 11

    @property
    def turned(self) -> PageLayout:
        """A landscape sheet. It is bound along its top."""
        margins = Margins(23, 10, 22, 10) if self.has_frame else Margins(20, 15, 15, 15)
        return self._replace(paper=(max(self.paper), min(self.paper)), margins=margins)

    @property
    def room_for_a_sheet(self) -> tuple[float, float]:
        """The size of a figure that fills the page, above its caption."""
        return self.width, self.height - _LINES_UNDER_A_SHEET * self.points * MILLIMETRES_A_POINT

    def on_template(self, section: TemplateSection, points: float) -> PageLayout:
        """With the paper, margins and size of type of a user's Word file."""
        sides = section.margins
        margins = Margins(abs(sides["top"]), sides["right"], abs(sides["bottom"]), sides["left"] + sides["gutter"])
        return self._replace(margins=margins, points=points, paper=section.paper, letter_width=_WIDE_TYPE)

    def fitted(self, millimetres: tuple[float, float]) -> tuple[float, float]:
        """A figure's size, made smaller if it and its caption would not fit a page."""
        width, height = millimetres
        scale = min(1, self.width / width, (self.height - _ROOM_FOR_A_CAPTION) / height)
        return width * scale, height * scale


PAGE_LAYOUTS = {
    layout.name: layout
    for layout in (
        PageLayout("plain", points=11),
        PageLayout("gost"),
        # The text keeps 5 from the sides of the frame, and 10 from its top and from the title block.
        PageLayout("gost_frame", Margins(15, 10, 30, 25)),
        PageLayout("dstu", Margins(20, 10, 20, 25), points=14, table_points=12),
    )
}


def page_layout(name: str | None, language: str, has_details: bool) -> PageLayout:
    """With no name, the language decides. `has_details` says that the spec has a `document` block."""
    name = name or ("plain" if language == "en" else "dstu" if language == "uk" and has_details else "gost")
    if name not in PAGE_LAYOUTS:
        raise SpecError(
            "unknown-layout", _("There is no layout `{name}`", name=name), hint=suggestion(name, PAGE_LAYOUTS)
        )
    return PAGE_LAYOUTS[name]
