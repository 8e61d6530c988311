"""What a report is about, and how it was asked for: its style, page layout and template."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import attrs

from specengine.document.page_layouts import PageLayout, page_layout
from specengine.engine.document_details import Details, details_of
from specengine.engine.results import Results
from specengine.engine.survey import BlockResults
from specengine.engine.verdicts import Verdict
from specengine.maths.locale import Locale

if TYPE_CHECKING:
    from specengine.spec.word_templates import WordTemplate


@attrs.frozen(eq=False, slots=False)
class Subject:
    """`blocks` are the results that a report covers: all, or those that `only` names and what they rest on."""

    results: Results
    locale: Locale
    blocks: Sequence[BlockResults]
    only: tuple[str, ...] = ()
    full: bool = False
    is_linear: bool = False
    layout: str | None = None
    """The layout that was asked for, in place of the spec's."""
    template: WordTemplate | None = None
    style: str | None = None
    """The style that was asked for. With none, a spec that has a `document` block gives a note."""

    @cached_property
    def is_note(self) -> bool:
        return self.style == "note" if self.style else self.details is not None

    def is_whole(self, block: BlockResults) -> bool:
        """Any other block is there only for what an extract needs of it."""
        return not self.only or any(is_within(block.path, self.results.english_path(path)) for path in self.only)

    @cached_property
    def details(self) -> Details | None:
        """What the spec's `document` block states, if it has one."""
        return details_of(self.results)

    @cached_property
    def page(self) -> PageLayout:
        name = self.layout or (self.details.layout if self.details else None)
        page = page_layout(name, self.locale.language, self.details is not None)
        return page.on_template(self.template.last, self.template.points) if self.template else page

    @property
    def has_title_sheet(self) -> bool:
        return self.page.follows_gost or self.details is not None

    @property
    def verdicts(self) -> list[Verdict]:
        return [verdict for block in self.blocks for verdict in block.verdicts]


def is_within(path: str, outer: str) -> bool:
    return path == outer or path.startswith(f"{outer}.")
