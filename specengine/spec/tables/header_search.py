"""Finds the row that is a table's header, and with it the separator or the sheet that is meant."""

from __future__ import annotations

from typing import NamedTuple

from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.spec.tables.heading_matching import Vocabulary
from specengine.spec.tables.raw_rows import Grid, Layout
from specengine.spec.tables.table_diagnostics import Problems

HEADER_WITHIN = 50


class _Fit(NamedTuple):
    """How much a row looks like the header, weightiest sign first."""

    has_required: bool = False
    named: int = 0
    named_with_units: int = 0
    is_split_well: bool = False
    spans_the_data: bool = False


def find_header(grid: Grid, vocabulary: Vocabulary, problems: Problems) -> tuple[Layout, int]:
    """The layout, and the index of its row, that fits best; the first of equals."""
    if grid.layouts[0].is_inline:
        return grid.layouts[0], 0
    found = [(*_best_row(layout, vocabulary), layout) for layout in grid.layouts]
    fit, index, layout = max(found, key=lambda candidate: candidate[0])
    if layout.place.sheet is not None and len(found) > 1:
        fitting = [other.place.sheet for other_fit, _index, other in found if other_fit.has_required]
        if len(fitting) > 1:
            raise SpecError(
                "unknown-sheet",
                _("More than one sheet has such a table: {names}", names=fitting),
                hint=_('Name one after the file: `sheet "{name}"`', name=fitting[0]),
            )
        if fit.named:
            problems.add("note", "sheet", _("The sheet `{name}` was read", name=layout.place.sheet), layout.place)
    return layout, index


def _best_row(layout: Layout, vocabulary: Vocabulary) -> tuple[_Fit, int]:
    rows = layout.head(HEADER_WITHIN)
    if not rows:
        return _Fit(), 0
    fits = [_fit(layout.texts(row), vocabulary) for row in rows]
    index = fits.index(max(fits))
    spans = all(len(row.cells) <= len(rows[index].cells) for row in rows[index:])
    return fits[index]._replace(spans_the_data=spans), index


def _fit(texts: list[str], vocabulary: Vocabulary) -> _Fit:
    found = {text: vocabulary.find(text) for text in texts if text}
    named = {match[0].name for match in found.values() if match}
    with_units = {match[0].name for match in found.values() if match and vocabulary.suits(*match)}
    has_required = bool(named) and all(column.name in named for column in vocabulary.columns if column.required)
    # `length, m` is one heading and not two; a title is one cell and not several.
    is_torn = len(named) == 1 and any(not match and vocabulary.is_unit(text) for text, match in found.items())
    is_split_well = not is_torn and (len(found) > 1 or bool(with_units))
    return _Fit(has_required, len(named), len(with_units), is_split_well)
