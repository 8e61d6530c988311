"""Decides which steps a report has, in which section and under which number."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import filterfalse

import attrs

from specengine.base.messages import Text
from specengine.document.row_limits import MOST_ROWS, shown_rows
from specengine.document.step_grouping import copied, grouped, member_name, plain_repeats, telling_reasons
from specengine.engine.survey import BlockResults, TableResults
from specengine.maths.contests import Chosen
from specengine.maths.derivation import compared_in_choosing, inputs_first, reasons, step_key
from specengine.maths.formula import Applied
from specengine.maths.locale import is_percentage
from specengine.maths.origins import Listed, Literal, Tabulated, is_conversion
from specengine.maths.procedures import Found
from specengine.maths.quantities import About, Choice
from specengine.maths.values import Value

_MOST_BLOCKS_IN_DETAIL = 6


@attrs.define(eq=False, slots=False)
class Sheet:
    """Rows of values: a block's table or, if `table` is None, the blocks that one table makes."""

    anchor: str
    columns: Mapping[str, About]
    rows: Sequence[Mapping[str, Value]]
    names: Sequence[str]
    table: TableResults | None
    full: bool
    steps: list[PlannedStep] = attrs.Factory(list)
    """Those that fill its cells."""

    @cached_property
    def shown(self) -> Mapping[int | None, None]:
        return dict.fromkeys(shown_rows(len(self.rows), self.full))

    def last_step(self, section: Section) -> PlannedStep | None:
        """It is printed after the section's last step that fills a cell of it."""
        return next((it for it in reversed(self.steps) if it.section is section), None)


@attrs.define(eq=False)
class PlannedStep:
    """The first of `values` is worked in full, and any others repeat it."""

    number: int
    values: list[Value]
    section: Section
    sheets: list[Sheet] = attrs.Factory(list)
    """Those whose cells it fills."""
    is_in_a_sheet: bool = False
    """Whether one of those shows all that a reader needs to follow the repeats."""


@attrs.define(eq=False)
class Section:
    """One block, or the blocks that one table makes; `grid` then has a row for each."""

    anchor: str
    blocks: Sequence[BlockResults]
    in_detail: Sequence[BlockResults]
    """Those whose tables and charts are shown."""
    sheets: list[Sheet]
    grid: Sheet | None
    steps: list[PlannedStep] = attrs.Factory(list)
    number: str = ""
    title: Text = ""
    """Numbering the outline sets `number`, `title` and `anchor` to those of the heading that it stands under."""


def section_of(number: int, blocks: Sequence[BlockResults], full: bool) -> Section:
    anchor = f"b{number}"
    in_detail = blocks if full or len(blocks) <= _MOST_BLOCKS_IN_DETAIL else blocks[:1]
    sheets = [
        Sheet(f"{anchor}t{at}", {it.name: it.about for it in table.columns}, table.rows, table.names, table, full)
        for at, table in enumerate(table for block in in_detail for table in block.tables)
    ]
    grid = _grid(f"{anchor}g", blocks, full) if len(blocks) > 1 else None
    return Section(anchor, blocks, in_detail, sheets, grid)


def _is_a_percentage_typed(value: Value) -> bool:
    """It needs no step: wherever it is used, it reads «0.56 = 56 %»."""
    return is_percentage(value) and is_conversion(value) and value.place is not None


class Plan:
    """A step goes in the section of the block that names it; one with no name, before its first use.

    What only copies a value is no step. In a note, neither is a change of unit.
    """

    def __init__(self, sections: Sequence[Section], full: bool, is_note: bool = False) -> None:
        self.full, self.sections, self._is_note = full, sections, is_note
        self._copies: dict[int, Value] = {}
        self._converted: dict[int, Value] = {}
        self.steps: dict[int, tuple[PlannedStep, int]] = {}
        """By `step_key`: the step, and the position among its values."""
        self.cells: dict[int, tuple[Sheet, int]] = {}
        """By the id of a worked value's origin: its sheet and its row."""
        self.answers: dict[int, dict[int, Value]] = {}
        """By `step_key`: what a procedure found."""
        self._owners: dict[int, tuple[Section, Value]] = {}
        self._seen: set[int] = set()
        self._set_aside: dict[int, list[Value]] = {}
        roots = [self._claim(section) for section in self.sections]
        count = 0
        for section, values in zip(self.sections, roots, strict=True):
            for group in grouped(filterfalse(_is_a_percentage_typed, self._in_working_order(section, values)), full):
                if is_note and is_conversion(group[0]):
                    self._converted |= {step_key(it.origin.inputs[0]): it for it in group if it.path}
                elif len(group) == 1 and not self.cell_of(group[0]) and (original := copied(group[0])) is not None:
                    self._copies[step_key(group[0])] = original
                else:
                    count += 1
                    section.steps.append(self._step(count, group, section))

    def source(self, value: Value) -> Value:
        """What a value is in the end, behind references and what is no step."""
        while True:
            value = value.root
            if self._is_note and is_conversion(value):
                value = value.origin.inputs[0]
            elif self._copies and step_key(value) in self._copies:
                value = self._copies[step_key(value)]
            else:
                return value

    def named(self, value: Value) -> Value:
        """In a note, an expression goes by the name of the field that takes it in another unit."""
        return self._converted.get(step_key(value), value) if value.path is None and value.origin.is_step else value

    @cached_property
    def taken(self) -> set[int]:
        """The ids of the values that some step or rule shows."""
        firsts = [value for section in self.sections for step in section.steps for value in step.values[:MOST_ROWS]]
        used = [it for value in firsts for it in (*value.origin.inputs, *self._compared(value))]
        used += (
            it
            for section in self.sections
            for block in section.blocks
            for verdict in block.verdicts
            for it in verdict.values
        )
        return {id(self.source(it)) for it in used}

    @cached_property
    def meanings(self) -> dict[int, Mapping[str, Text]]:
        """By the id of a contest's origin: what its candidates' names mean, where the winner is a choice."""
        firsts = (step.values[0] for section in self.sections for step in section.steps)
        return {
            id(it.origin.contest.root.origin): it.about.options
            for it in firsts
            if isinstance(it.origin, Chosen) and not it.origin.options and isinstance(it.about, Choice)
        }

    def _claim(self, section: Section) -> list[Value]:
        """Note what this section names, and return all that it has to account for."""
        for sheet in filter(None, (*section.sheets, section.grid)):
            for number, row in enumerate(sheet.rows):
                for value in row.values():
                    if value.origin.is_step:
                        self.cells.setdefault(_cell_key(value), (sheet, number))
        roots: list[Value] = []
        for block in section.blocks:
            cells = (cell for table in block.tables for cell in self._cells_to_follow(table))
            for value in (*block.inputs, *cells, *block.results):
                if value.origin.is_step:
                    self._owners.setdefault(step_key(value), (section, value))
                roots.append(value)
            roots += [value for verdict in block.verdicts for value in verdict.values]
            roots += [side for value in block.inputs if self._is_note for side in self._compared(value)]
        return roots

    def _cells_to_follow(self, table: TableResults) -> list[Value]:
        """Far down a long table, a cell that just repeats the first one of its column is set aside as such."""
        cells = [cell for row in table.rows[:MOST_ROWS] for cell in row.values()]
        for name in (column.name for column in table.columns if len(table.rows) > MOST_ROWS):
            later = [
                row[name] for row in table.rows[MOST_ROWS:] if name in row and type(row[name].origin) is not Literal
            ]
            first = table.rows[0].get(name)
            repeats, others = plain_repeats(first, later) if first is not None else ([], later)
            if first is not None and repeats:
                self._set_aside.setdefault(step_key(first), []).extend(repeats)
                self._seen.update([id(cell.origin) for cell in repeats])
            cells += others
        return cells

    def _in_working_order(self, section: Section, roots: Iterable[Value]) -> Iterator[Value]:
        """The section's steps, each after those that it uses."""
        walked = inputs_first(
            self._new(section, roots), lambda it: self._new(section, [*it.origin.inputs, *self._compared(it)])
        )
        return (value for value in walked if value.origin.is_step)

    def _compared(self, value: Value) -> list[Value]:
        """What is shown in saying why a plugin chose this value's formula."""
        return compared_in_choosing(value, telling_reasons if self._is_note else reasons)

    def _new(self, section: Section, values: Iterable[Value]) -> Iterator[Value]:
        """The steps of this section, and the lists and tables of values, that have not been met before."""
        for value in values:
            value = value.root
            origin = value.origin
            if type(origin) is Literal:
                continue
            key = step_key(value)
            if type(origin) is Found:
                self.answers.setdefault(key, {})[id(value)] = value
            owner, value = self._owners.get(key) or (section, value)
            is_made_of_values = type(origin) is Listed or (type(origin) is Tabulated and value.written is None)
            if key not in self._seen and owner is section and (origin.is_step or is_made_of_values):
                self._seen.add(key)
                yield value

    def _step(self, number: int, values: list[Value], section: Section) -> PlannedStep:
        aside = [repeat for value in values for repeat in self._set_aside.get(step_key(value), ())]
        step = PlannedStep(number, values + aside, section)
        if aside and len(values) > MOST_ROWS:  # Some later rows were followed after all; all go back in order.
            step.values.sort(key=self._position)
        self.steps.update({step_key(value): (step, position) for position, value in enumerate(step.values)})
        followed = (*values, *aside[-1:])
        filled = [answer for value in followed for answer in self.answers.get(step_key(value), {0: value}).values()]
        places = [self.cell_of(value) for value in filled]
        sheets = dict.fromkeys(place and place[0] for place in places)
        step.sheets = list(filter(None, sheets))
        for sheet in step.sheets:
            sheet.steps.append(step)
        if len(step.values) > 1 and len(sheets) == len(step.sheets) == 1:
            step.is_in_a_sheet = self._can_be_followed_in(step.sheets[0], followed)
        return step

    def _position(self, value: Value) -> tuple[str, int]:
        place = self.cell_of(value)
        return (place[0].anchor, place[1]) if place else ("", 0)

    def cell_of(self, value: Value) -> tuple[Sheet, int] | None:
        """The sheet and the row where a worked value stands, if it stands in one."""
        return self.cells.get(_cell_key(value))

    def _can_be_followed_in(self, sheet: Sheet, values: Sequence[Value]) -> bool:
        """Whether each repeat takes only cells of its own row or the one above, and what the first one takes."""
        if not isinstance(origin := values[0].origin, Applied):
            return isinstance(origin, Found) and origin.procedure.status is None
        if is_conversion(values[0]):
            return True
        common = {id(given.root) for given in values[0].origin.inputs}
        for value in values:
            row = self.cells[id(value.origin)][1]
            if row in sheet.shown:
                cells = [cell.root.origin for near in sheet.rows[max(0, row - 1) : row + 1] for cell in near.values()]
                own = {
                    *map(id, cells),
                    *(id(it.root.origin) for cell in cells if type(cell) is Listed for it in cell.items),
                }
                if any(id(it.root) not in common and id(it.root.origin) not in own for it in value.origin.inputs):
                    return False
        return True


def _cell_key(value: Value) -> int:
    """A procedure is one step, but each of its answers has a cell of its own."""
    return id(value) if type(value.origin) is Found else id(value.origin)


def let_paths(block: BlockResults) -> set[str]:
    return set(map(block.scope.path_of, block.scope.lets))


def has_values(block: BlockResults) -> bool:
    return bool(block.inputs or block.results or block.tables or block.links)


def _grid(anchor: str, blocks: Sequence[BlockResults], full: bool) -> Sheet:
    """An input that is the same in every block has no column."""
    inputs = [{member_name(value): value for value in block.inputs} for block in blocks]
    results = [{member_name(value): value for value in block.results} for block in blocks]
    columns = {
        name: about
        for name, about in {name: value.about for row in inputs for name, value in row.items()}.items()
        if len({row[name].magnitude if name in row else None for row in inputs}) > 1
    }
    columns.update({name: value.about for row in results for name, value in row.items()})
    rows = [{**given, **worked} for given, worked in zip(inputs, results, strict=True)]
    return Sheet(anchor, columns, rows, [block.name for block in blocks], None, full)
