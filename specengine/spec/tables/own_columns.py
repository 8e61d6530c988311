"""Reads a table that has no declared columns: each heading gives a name and a unit, and the cells give the kind."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.maths.unit_names import UnitNames
from specengine.spec.tables.cells import Column, Contents, Renaming
from specengine.spec.tables.column_kinds import ColumnKind
from specengine.spec.tables.data_rows import Body
from specengine.spec.tables.header_reader import column_twice
from specengine.spec.tables.heading_matching import (
    DATE_PATTERN,
    LONGEST_HEADING,
    Heading,
    Vocabulary,
    is_flag_legend,
    month_first_in,
    suffixed,
)
from specengine.spec.tables.heading_units import misspelt_unit
from specengine.spec.tables.own_header import OpenVocabulary, find_own_header
from specengine.spec.tables.raw_rows import Grid, Layout, excerpt
from specengine.spec.tables.renamings import chosen_headings, faulty_entries
from specengine.spec.tables.table_diagnostics import Problems
from specengine.spec.tables.table_reader import collector_paused, read_lines
from specengine.spec.tables.totals import Totals


def read_own_table(
    grid: Grid, units: UnitNames, renamings: Sequence[Renaming] = (), comma_is_decimal: bool = False
) -> tuple[list[Column], Contents]:
    """A table's columns, and the table. Nothing is raised: every problem is among the diagnostics."""
    if faults := list(faulty_entries(renamings, None)):
        return [], Contents(grid.place, {}, [], faults)
    problems = Problems()
    problems.extend(grid.diagnostics)
    try:
        with collector_paused():
            return _read(grid, OpenVocabulary((), units), renamings, problems, comma_is_decimal)
    except SpecError as error:
        problems.extend([error.at(grid.place).diagnostic])
        return [], Contents(grid.place, {}, [], problems.listed())


def _read(
    grid: Grid, vocabulary: Vocabulary, renamings: Sequence[Renaming], problems: Problems, comma_is_decimal: bool
) -> tuple[list[Column], Contents]:
    header = find_own_header(grid, vocabulary, renamings, problems)
    layout = header.layout
    body = Body(header, list(layout.rows()), vocabulary, problems)
    problems.extend(layout.diagnostics)
    # Units, totals and signatures are told by the columns' kinds, so these are first guessed from the top rows.
    sample = [row for row in body.head() if not Totals.label(layout.texts(row))]
    guessed = [
        _with(heading, kind=ColumnKind(heading, layout, sample, vocabulary).likely())
        for heading in _headings(layout, body, vocabulary, renamings, problems)
    ]
    guessed = body.with_units(guessed)
    rows = body.data([_with(heading, required=heading.column.kind in ("number", "moment")) for heading in guessed])
    headings = []
    for heading in guessed:
        found = ColumnKind(heading, layout, rows, vocabulary)
        headings.append(_with(heading, kind=found.kind(), unit=heading.unit))
        problems.extend(found.doubts(), heading.column.name)
        if found.kind() == "number" and heading.unit is None and _split(heading.text, vocabulary)[1] is None:
            doubt = misspelt_unit(heading.text[:LONGEST_HEADING], vocabulary, heading.place)
            problems.extend([doubt] if doubt else [])
    lines = read_lines(layout, rows, headings, vocabulary, problems, comma_is_decimal)
    places = {heading.column.name: heading.place for heading in headings}
    return [heading.column for heading in headings], Contents(layout.place, places, lines, problems.listed())


def _with(heading: Heading, **changes: Any) -> Heading:
    return heading._replace(column=heading.column._replace(**changes))


def _headings(
    layout: Layout, body: Body, vocabulary: Vocabulary, renamings: Sequence[Renaming], problems: Problems
) -> list[Heading]:
    renamed = chosen_headings(renamings, body.texts, vocabulary, problems)
    uses = Counter(_split(text, vocabulary)[0] for text in set(body.texts) - set(renamed))
    found: dict[str, Heading] = {}
    for position, text in enumerate(body.texts):
        if not text:
            continue
        place, (name, suffix) = layout.cell_place(body.header, position), _split(text, vocabulary)
        if text in renamed:
            name = renamed[text].column
        elif uses[name] > 1:  # `Idle, h` and `Idle, %` are told apart by their whole headings.
            name = text
        elif any(entry.column == name for entry in renamings):
            message = _("The column `{name}` was not read, as `with` gives its name to another", name=excerpt(text))
            problems.add("note", "unknown-column", message, place)
            continue
        column = Column(name, "text", (text,) if text in renamed else (), required=False, is_log=False)
        heading = Heading(column, position, text, place)
        if suffix and vocabulary.is_unit(suffix):
            heading = heading._replace(unit=vocabulary.unit(suffix))
        elif suffix:
            heading = heading._replace(month_first=month_first_in(suffix))
        if (earlier := found.setdefault(name, heading)) is not heading:
            problems.extend([column_twice(excerpt(name), heading, earlier)])
    return list(found.values())


def _split(heading: str, vocabulary: Vocabulary) -> tuple[str, str | None]:
    """A heading's name, and the unit or the legend after it. `v_min` and `t s` are names as they stand."""
    for name, suffix in suffixed(heading) if len(heading) <= LONGEST_HEADING else ():
        is_legend = is_flag_legend(Column(name, "flag"), suffix) or (
            DATE_PATTERN.fullmatch(suffix) and re.search("[-./:]", suffix)
        )
        if name and (is_legend or vocabulary.is_unit(suffix)):
            return name, suffix
    return heading, None
