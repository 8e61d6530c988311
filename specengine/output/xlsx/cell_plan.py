"""Decides where each value stands in the workbook, and whether it is an input, a formula or a fixed value."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from specengine.base.messages import Text
from specengine.engine.survey import BlockResults, TableResults
from specengine.engine.verdicts import Verdict
from specengine.maths import origins
from specengine.maths.conditions import Decided
from specengine.maths.contests import Chosen
from specengine.maths.derivation import derivation, step_key
from specengine.maths.formula import Applied
from specengine.maths.grounds import Grounds
from specengine.maths.origins import Constant, Listed, Same, Tabulated, is_conversion
from specengine.maths.procedures import Found
from specengine.maths.values import Value
from specengine.output.xlsx.book import FIRST_ROW, Book, Ref

Role = Literal["input", "formula", "fixed", "items"]
"""`items` is a list or a table that has no cell of its own: its items have."""

VALUE_COLUMN = 3
FIRST_TABLE_ROW = FIRST_ROW + 2
"""Under a table's headings stand each column's formula and its state."""
_DEEPEST_INLINED = 4
_MOST_ITEMS_REPEATED = 60


class Owner(NamedTuple):
    """What a value is shown with. `sheet` is None within a table or a verdict, where what has no name is written in."""

    block: int
    sheet: str | None
    anchor: Value | None = None
    rank: int = 0
    depth: int = 0


class Line(NamedTuple):
    """A row of the inputs or the calculation. Unless it is the value's home, it merely repeats the value."""

    value: Value
    name: str
    label: Text
    is_home: bool = True
    candidate: int | None = None
    """Set where the row is this term of the value, which is a least or a greatest."""


class Plan:
    def __init__(self, blocks: Sequence[BlockResults], book: Book) -> None:
        self.blocks, self._book = blocks, book
        self.homes: dict[int, Ref] = {}
        self.owners: dict[int, Owner] = {}
        self.tables: dict[str, TableResults] = {}
        """By the name of their sheet."""
        self.rows: dict[str, list[Line | BlockResults]] = {book.inputs: [], book.calculation: []}
        self.candidates: dict[int, Ref] = {}
        self.values = list(derivation(*self._roots(), with_grounds=True))
        """Each comes after all that it is worked out from."""
        self._share_cells()
        self._cells = set(self.homes)
        self.tests = {id(test) for grounds in self._all_grounds() for test in grounds.tests}
        """The comparisons that plugins made. They get no rows: guards repeat them."""
        self._item_names: dict[int, str] = {}
        self._find_owners()
        self._lay_out()

    def role(self, value: Value) -> Role:
        origin = value.origin
        if isinstance(origin, origins.Literal | Constant) or self._is_converted_input(value):
            return "input"
        if isinstance(origin, Tabulated):
            return "items"
        if isinstance(value.magnitude, tuple):
            return self._list_role(value)
        if isinstance(origin, Decided):
            return "fixed" if any(isinstance(side.magnitude, tuple) for side in origin.inputs) else "formula"
        is_item = isinstance(origin, Chosen) and any(isinstance(it.magnitude, tuple) for it in origin.options)
        return "fixed" if isinstance(origin, Found) or is_item else "formula"

    def is_cell(self, value: Value) -> bool:
        return id(value) in self._cells

    def _list_role(self, value: Value) -> Role:
        root = value.root
        if not isinstance(root.origin, Listed):
            return "formula" if root is not value and id(root) in self.owners and root.path else "fixed"
        if not self.is_cell(value) and not self.is_cell(root) and _has_numbers(root):
            return "items"
        return "input" if root is value and all(map(_is_written_out, root.origin.items)) else "fixed"

    def _is_converted_input(self, value: Value) -> bool:
        """A column has one unit, and a percentage is a number format; elsewhere an input keeps the unit written."""
        if not is_conversion(value):
            return False
        (given,) = value.origin.inputs
        return _is_written_out(given) and (self.is_cell(value) or given.unit.is_plain)

    def _roots(self) -> list[Value]:
        roots: list[Value] = []
        for number, block in enumerate(self.blocks):
            for sheet, values in ((self._book.inputs, block.inputs), (self._book.calculation, block.results)):
                self.owners |= {id(it): Owner(number, sheet, it, rank) for rank, it in enumerate(values)}
            cells = [cell for table in block.tables for cell in self._placed(table)]
            self.owners |= dict.fromkeys(map(id, cells), Owner(number, None))
            roots += [*block.inputs, *block.results, *cells]
        return roots + [value for _number, value in self._judged()]

    def _judged(self) -> Iterator[tuple[int, Value]]:
        """What the verdicts rest on and what the validations looked at, each with its block."""
        yield from ((number, value) for number, verdict in self.verdicts() for value in verdict.values)
        for number, block in enumerate(self.blocks):
            for grounds in (*block.grounds("validation"), *block.grounds("rule")):
                yield from ((number, value) for value in grounds.values(set()))

    def _all_grounds(self) -> Iterator[Grounds[Value]]:
        of_blocks = (it for block in self.blocks for it in (*block.grounds("validation"), *block.grounds("rule")))
        seen: set[int] = set()
        for grounds in (*of_blocks, *(value.grounds for value in self.values if value.grounds)):
            yield from grounds.parts(seen)

    def _share_cells(self) -> None:
        """A long or cited table that several blocks name has one sheet, whose cells serve them all."""
        given = (it for it in self.values if "]." in (it.path or "") and (it.place or it.kind == "default"))
        cells = [(id(cell), cell.place or id(cell.origin)) for cell in given]
        homes = {source: self.homes[cell] for cell, source in cells if cell in self.homes}
        for cell, source in cells:
            if cell not in self.homes and source in homes:
                self.homes[cell], self.owners[cell] = homes[source], Owner(0, None)

    def verdicts(self) -> Iterator[tuple[int, Verdict]]:
        return ((number, verdict) for number, block in enumerate(self.blocks) for verdict in block.verdicts)

    def _placed(self, table: TableResults) -> Iterator[Value]:
        sheet = self._book.add_sheet(table.path)
        self.tables[sheet] = table
        for row, cells in enumerate(table.rows, start=FIRST_TABLE_ROW):
            for column, member in enumerate(table.columns, start=1):
                if (cell := cells.get(member.name)) is not None:
                    self.homes.setdefault(id(cell), Ref(sheet, row, column))
                    yield cell

    def _find_owners(self) -> None:
        """What has no place of its own goes with the first thing that uses it."""
        placed, users, steps = set(self.owners), Counter[int](), set[int]()
        for number, side in self._judged():
            users[id(side)] += 1
            self.owners.setdefault(id(side), Owner(number, None, depth=1))
        for value in reversed(self.values):
            owner = self.owners.setdefault(id(value), Owner(0, None))
            for ground in value.grounds.values(steps) if value.grounds else ():
                self.owners.setdefault(id(ground), Owner(owner.block, None, depth=1))
            if id(value) not in placed and self._needs_a_row(value, owner, users[id(value)]):
                owner = self.owners[id(value)] = Owner(owner.block, self._book.calculation, value)
            if isinstance(value.origin, Listed) and (name := value.path or self._item_names.get(id(value))):
                self._item_names |= {id(item): f"{name}[{at}]" for at, item in enumerate(value.origin.items, start=1)}
            if isinstance(value.origin, Found) and step_key(value) in steps:
                continue
            steps.add(step_key(value))
            is_opaque = self.role(value) == "input"
            for below in value.origin.inputs:
                users[id(below)] += 1
                if id(below) not in placed:
                    self.owners[id(below)] = owner._replace(
                        sheet=None if is_opaque else owner.sheet, depth=owner.depth + 1
                    )

    def _needs_a_row(self, value: Value, owner: Owner, users: int) -> bool:
        origin = value.origin
        if owner.sheet is not None or isinstance(origin, Same | Tabulated):
            return value.path is not None and not isinstance(origin, Tabulated)
        if isinstance(origin, Applied) and value.path is None:
            return users > 1 or bool(origin.names) or owner.depth > _DEEPEST_INLINED
        if value.path is not None or (origin.is_step and id(value) not in self.tests):
            return True
        return isinstance(origin, Constant) and origin.citation is not None and users > 1

    def _lay_out(self) -> None:
        groups: dict[tuple[str, int], list[Value]] = {}
        for value in self.values:
            owner = self.owners[id(value)]
            if owner.sheet is not None:
                groups.setdefault((owner.sheet, owner.block), []).append(value)
        for sheet, rows in self.rows.items():
            for number, block in enumerate(self.blocks):
                values = groups.get((sheet, number), [])
                if sheet == self._book.inputs:
                    values.sort(key=lambda value: self.owners[id(value)].rank)
                lines = [line for value in values for line in self._lines(value)]
                rows += [block] * bool(lines)
                for line in lines:
                    self._enter(line, Ref(sheet, FIRST_ROW + len(rows), VALUE_COLUMN))
                    rows.append(line)

    def _enter(self, line: Line, at: Ref) -> None:
        if line.candidate is not None:
            self.candidates[id(line.value)] = at.down(-line.candidate)._replace(height=line.candidate + 1)
        elif line.is_home and self.role(line.value) != "items":
            self.homes[id(line.value)] = at

    def _lines(self, value: Value) -> Iterator[Line]:
        origin, anchor = value.origin, self.owners[id(value)].anchor
        name = value.path or self._item_names.get(id(value), "")
        label = value.about.label or ("" if anchor is None else anchor.about.label)
        if isinstance(origin, Listed) and self.role(value) == "items":
            elsewhere = [(at, item) for at, item in enumerate(origin.items, start=1) if item.path]
            if len(elsewhere) <= _MOST_ITEMS_REPEATED:
                yield from (Line(item, f"{name}[{at}]", label, is_home=False) for at, item in elsewhere if name)
                return
        if isinstance(origin, Tabulated) or (not name and (isinstance(origin, Same) or self.role(value) == "items")):
            return
        if not name and isinstance(origin, origins.Literal) and anchor is not None:
            name, label = anchor.path or "", anchor.about.label
        if isinstance(origin, Applied):
            yield from (Line(value, title, label, False, at) for at, title in enumerate(origin.names))
        yield Line(value, name, label)


def _is_written_out(value: Value) -> bool:
    origin = value.origin
    if isinstance(origin, Listed) or is_conversion(value):
        return value.path is None and all(map(_is_written_out, origin.inputs))
    return value.path is None and isinstance(origin, origins.Literal | Constant)


def _has_numbers(value: Value) -> bool:
    magnitude = value.magnitude
    while isinstance(magnitude, tuple) and magnitude:
        magnitude = magnitude[0]
    return isinstance(magnitude, Fraction)
