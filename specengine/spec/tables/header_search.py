"""Finds the row that is a table's header, and with it the separator or the sheet that is meant."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.spec.tables.header_tiers import joined_tiers
from specengine.spec.tables.heading_matching import Vocabulary
from specengine.spec.tables.raw_rows import Grid, Layout
from specengine.spec.tables.table_diagnostics import Problems

HEADER_WITHIN = 50


class Header(NamedTuple):
    layout: Layout
    row_index: int
    joined: list[str] | None = None
    """The headings, if they are made of this row and the next."""


class _Fit(NamedTuple):
    """How much a row looks like the header, weightiest sign first."""

    has_required: bool = False
    renamed: int = 0
    named: int = 0
    named_with_units: int = 0
    is_split_well: bool = False
    spans_the_data: bool = False


def find_header(grid: Grid, vocabulary: Vocabulary, problems: Problems) -> Header:
    """The layout, and the row of it, that fits best; the first of equals."""
    if grid.layouts[0].is_inline:
        return Header(grid.layouts[0], 0)
    found = [_best_row(layout, vocabulary) for layout in grid.layouts]
    fit, header = max(found, key=lambda candidate: candidate[0])
    if header.layout.place.sheet is not None and len(found) > 1 and fit.named:
        settle_sheet([other for other_fit, other in found if other_fit.has_required] or [header], problems)
    return header


def settle_sheet(fitting: Sequence[Header], problems: Problems) -> None:
    """Say which of a workbook's sheets is read, or refuse if several would do."""
    places = [header.layout.place for header in fitting]
    if len(places) > 1:
        raise SpecError(
            "unknown-sheet",
            _("More than one sheet has such a table: {names}", names=[place.sheet for place in places]),
            hint=_('Name one after the file: `sheet "{name}"`', name=places[0].sheet),
        )
    problems.add("note", "sheet", _("The sheet `{name}` was read", name=places[0].sheet), places[0])


def _best_row(layout: Layout, vocabulary: Vocabulary) -> tuple[_Fit, Header]:
    rows = layout.head(HEADER_WITHIN)
    if not rows:
        return _Fit(), Header(layout, 0)
    fits = []
    for index, row in enumerate(rows):
        texts = layout.texts(row)
        if vocabulary.renamed and layout.separator == ",":  # `with` may name a heading that its own comma splits.
            texts += [f"{name}, {unit}" for name, unit in pairwise(texts) if unit and vocabulary.is_unit(unit)]
        fits.append((_fit(texts, vocabulary), Header(layout, index)))
        if vocabulary.renamed and row is not rows[-1]:
            joined = joined_tiers(layout, row, rows[index + 1], vocabulary)
            fits += [(_fit(joined, vocabulary), Header(layout, index, joined))] if joined else []
    fit, header = max(fits, key=lambda candidate: candidate[0])
    index = header.row_index
    spans = all(len(row.cells) <= len(rows[index].cells) for row in rows[index:])
    return fit._replace(spans_the_data=spans), header


def _fit(texts: list[str], vocabulary: Vocabulary) -> _Fit:
    found = {text: vocabulary.find(text) for text in texts if text}
    named = {match[0].name for match in found.values() if match}
    with_units = {match[0].name for match in found.values() if match and vocabulary.suits(*match)}
    has_required = bool(named) and named >= vocabulary.renamed | {it.name for it in vocabulary.columns if it.required}
    # `length, m` is one heading and not two; a title is one cell and not several.
    is_torn = len(named) == 1 and any(not match and vocabulary.is_unit(text) for text, match in found.items())
    is_split_well = not is_torn and (len(found) > 1 or bool(with_units))
    return _Fit(has_required, len(named & vocabulary.renamed), len(named), len(with_units), is_split_well)
