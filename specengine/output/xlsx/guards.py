"""Adds the cells that mark a workbook's values as out of date when a change goes beyond what its formulas follow.

A fixed value, such as a procedure's answer, watches its inputs, by comparing them with copies of the originals. A
result watches what its plugin read, and repeats the comparisons that it made. A block does so for its validations, and
watches the inputs that nothing is seen to read. A value with a declared range must stay within it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from specengine.base.messages import Text, _
from specengine.document.step_plan import let_paths
from specengine.engine.survey import BlockResults
from specengine.engine.verdicts import Verdict
from specengine.maths.conditions import Decided
from specengine.maths.formula import Applied
from specengine.maths.grounds import Grounds
from specengine.maths.origins import Tabulated
from specengine.maths.procedures import Found
from specengine.maths.quantities import Choice, Quantity
from specengine.maths.values import Value
from specengine.output.xlsx.book import Book, Live, Ref
from specengine.output.xlsx.cell_formulas import Formulas
from specengine.output.xlsx.cell_plan import FIRST_TABLE_ROW, Plan

_MOST_ADDED = 24


class Guards:
    """A guard is a cell that holds 0 until what it stands for is out of date."""

    def __init__(self, book: Book, plan: Plan, formulas: Formulas) -> None:
        self._book, self._plan, self._formulas = book, plan, formulas
        self._alarms: dict[object, Ref | None] = {}
        """The guards of tests, by their formulas; and those of ranges, by their cells."""
        self._of_grounds: dict[Grounds[Value], Ref | None] = {}
        self._stale_grounds: dict[Grounds[Value], Ref | None] = {}
        self._watches: dict[Ref, Ref] = {}
        self._sums: dict[frozenset[Ref], Ref] = {}
        self._watched: set[int] = set()
        self._tested: set[int] = set()
        self._read = self._read_by_plugins()
        with_cases = (it.origin for it in plan.values if it.origin.role == "formula" and isinstance(it.origin, Applied))
        self._compared = {id(given) for origin in with_cases if origin.formula.has_cases for given in origin.inputs}
        """Among these are the labels and flags that a plugin's formula follows."""
        self._of_blocks = [
            self._any([*self._watching(self._steering(block)), *map(self._changed, block.grounds("validation"))])
            for block in plan.blocks
        ]
        self._of_rules = [self._any(map(self._changed, block.grounds("rule"))) for block in plan.blocks]
        self._of_values: dict[int, Ref | None] = {}
        self._of_procedures: dict[int, Ref | None] = {}
        for value in plan.values:
            self._of_values[id(value)] = self._any([self._guard(value), self._outside_range(value), self._stale(value)])
        self._of_verdicts = {id(verdict): self._verdict_guard(number, verdict) for number, verdict in plan.verdicts()}
        self._followed = self._trace_back()

    def of(self, *values: Value) -> Ref | None:
        return self._any(self._of_values.get(id(value)) for value in values)

    def of_verdicts(self, *verdicts: Verdict) -> Ref | None:
        return self._any(self._of_verdicts[id(verdict)] for verdict in verdicts)

    def of_everything(self) -> Ref | None:
        return self._any([*self._watches.values(), *self._alarms.values()])

    def style_of_input(self, value: Value) -> str:
        """`input` if formulas follow all that it affects, `partly` if some of it, and `frozen` if none."""
        if id(value) not in self._watched:
            return "partly" if id(value) in self._tested else "input"
        return "partly" if id(value) in self._followed else "frozen"

    def _guard(self, value: Value) -> Ref | None:
        origin, role, owner = value.origin, self._plan.role(value), self._plan.owners[id(value)]
        is_the_plugins = value.written is None and owner.sheet != self._book.inputs and value.kind != "default"
        steered = self._of_blocks[owner.block] if is_the_plugins else None
        if isinstance(origin, Found):
            if id(origin.procedure) not in self._of_procedures:
                self._of_procedures[id(origin.procedure)] = self._fixed_on(origin.inputs)
            return self._any([steered, self._of_procedures[id(origin.procedure)]])
        if role == "fixed":
            return self._any([steered, self._fixed_on(origin.inputs)])
        return self._any([steered, *(self._of_values[id(below)] for below in origin.inputs)])

    def _stale(self, value: Value) -> Ref | None:
        """Whether its plugin might now work it out in another way, or what the plugin looked at is out of date."""
        if not (grounds := value.grounds):
            return None
        if grounds not in self._stale_grounds:
            self._stale_grounds[grounds] = self._any([self._changed(grounds), self.of(*grounds.values(set()))])
            tests = (test for part in grounds.parts(set()) for test in part.tests)
            self._tested.update(id(side.root) for test in tests for side in test.origin.inputs)
        return self._stale_grounds[grounds]

    def _changed(self, grounds: Grounds[Value]) -> Ref | None:
        if grounds not in self._of_grounds:
            tests = [test for test in grounds.tests if self._plan.role(test) == "formula"]
            read = [*grounds.reads.values(), *(it for it in grounds.tests if self._plan.role(it) != "formula")]
            self._of_grounds[grounds] = self._any(
                [
                    *(
                        self._alarm(_("A condition that a method relies on"), self._formulas.term(test))
                        for test in tests
                    ),
                    *self._watching(read),
                    *map(self._changed, grounds.inherited),
                ]
            )
        return self._of_grounds[grounds]

    def _outside_range(self, value: Value) -> Ref | None:
        """A table's column is checked as a whole."""
        about, cells = value.about, self._plan.homes.get(id(value))
        is_limited = _is_number(value) if isinstance(about, Quantity) else isinstance(about, Choice) and about.name
        if cells is None or value.path is None or not is_limited:
            return None
        if table := self._plan.tables.get(cells.sheet):
            cells = Ref(cells.sheet, FIRST_TABLE_ROW, cells.column, len(table.rows))
        if cells not in self._alarms:
            name = table.columns[cells.column - 1].name if table else ""
            filled = sum(name in row for row in table.rows) if table else 1
            what = _("`{name}` is within its range", name=value.path)
            test = self._admits(value, cells, what)
            self._alarms[cells] = self._alarm(what, f"SUMPRODUCT({test})={filled}") if test else None
        return self._alarms[cells]

    def _admits(self, value: Value, cells: Ref, what: Text) -> str | None:
        """A formula that is 1 for each cell that the spec would take."""
        about = value.about
        if isinstance(about, Choice):
            words = self._book.stash(what, list(about.options))
            return "+".join(f"1*EXACT({cells},{words.down(at)})" for at in range(len(about.options)))
        if not isinstance(about, Quantity):
            return None
        # Doubles may miss a bound or a whole number by their last bits.
        tests = [f"(ROUND({cells}-({float(bound)!r}),11){sign}0)" for sign, bound in about.bounds.items()]
        tests += [f"(ROUND({cells},9)=ROUND({cells},0))"] * (about.whole and value.written is not None)
        return "*".join([f"ISNUMBER({cells})", *tests]) if tests else None

    def _alarm(self, what: Text, holds: str) -> Ref | None:
        if holds not in self._alarms:
            self._alarms[holds] = self._book.stash(what, [Live(f"IFERROR(IF({holds},0,1),1)", 0, is_array=True)])
        return self._alarms[holds]

    def _verdict_guard(self, block: int, verdict: Verdict) -> Ref | None:
        own = self.of(*verdict.values) if is_live(verdict) else self._fixed_on(verdict.values)
        return (
            own
            if verdict.values and not is_a_plugins(verdict)
            else self._any([own, self._of_blocks[block], self._of_rules[block]])
        )

    def _fixed_on(self, inputs: Sequence[Value]) -> Ref | None:
        return self._any([*self._watching(inputs), *(self._of_values[id(value)] for value in inputs)])

    def _read_by_plugins(self) -> set[int]:
        """What some plugin's formula, procedure or rule takes as it is."""
        read = {id(it) for _block, verdict in self._plan.verdicts() if is_a_plugins(verdict) for it in verdict.values}
        for value in self._plan.values:
            origin = value.origin
            is_expression = origin.role == "expression"
            if (
                value.written is None
                and not is_expression
                and (id(value) in self._plan.tests or not isinstance(origin, Decided | Found | Tabulated))
            ):
                read.update(map(id, origin.inputs))
        return read

    def _steering(self, block: BlockResults) -> Iterator[Value]:
        """What the station language declares is read only by formulas and by recorded comparisons."""
        lets = let_paths(block)
        stated = [value for value in block.results if value.kind == "stated" and not _is_number(value)]
        for value in (*block.inputs, *stated):
            if value.path not in lets and not value.about.name and not self._is_read(value):
                yield value
        for table in block.tables:
            is_a_plugins = not table.is_computed and table.path not in lets
            for member in (it for it in table.columns if is_a_plugins and it.is_field and not it.about.name):
                cells = [row[member.name] for row in table.rows if member.name in row]
                yield from cells[:1] if not any(map(self._is_read, cells)) else ()

    def _is_read(self, value: Value) -> bool:
        if self._plan.role(value) == "items":
            return all(map(self._is_read, value.items))
        return id(value) in (self._read if _is_number(value) else self._compared)

    def _watching(self, values: Iterable[Value]) -> list[Ref]:
        """A watch on each value's cell or column; one that has no cell is watched through what it is made of."""
        watches: dict[Ref, None] = {}
        pending, seen, whole_tables = [(value, False) for value in values][::-1], set[int](), set[str]()
        while pending:
            value, is_in_table = pending.pop()
            home = self._plan.homes.get(id(value))
            if home is None:
                if id(value) not in seen:
                    seen.add(id(value))
                    pending += ((it, isinstance(value.origin, Tabulated)) for it in reversed(value.origin.inputs))
            elif home.sheet not in self._plan.tables:
                watches[self._watches.get(home) or self._watch(home, value.path or value.about.label, [value])] = None
            else:
                columns = [home.column]
                if is_in_table and home.sheet not in whole_tables:  # A table's value leaves out columns of defaults.
                    whole_tables.add(home.sheet)
                    columns += (at for at, it in enumerate(self._plan.tables[home.sheet].columns, 1) if it.is_field)
                watches |= {self._watch_column(home.sheet, column): None for column in columns}
        return list(watches)

    def _watch_column(self, sheet: str, column: int) -> Ref:
        top, table = Ref(sheet, FIRST_TABLE_ROW, column), self._plan.tables[sheet]
        name = table.columns[column - 1].name
        return self._watches.get(top) or self._watch(top, f"{table.path}.{name}", [row.get(name) for row in table.rows])

    def _watch(self, top: Ref, name: Text, cells: Sequence[Value | None]) -> Ref:
        self._watched.update(id(cell) for cell in cells if cell is not None)
        copies = ["" if cell is None else cell.magnitude for cell in cells]
        now, before = top._replace(height=len(cells)), self._book.stash(_("`{name}` as it was", name=name), copies)
        has_text = any(cell is not None and isinstance(cell.magnitude, str | tuple) for cell in cells)
        differs = f"NOT(EXACT({now},{before}))" if has_text else f"ABS({now}-{before})>1E-10*ABS({before})"
        count = Live(f"IFERROR(SUMPRODUCT(--({differs})),1)", 0, is_array=True)
        self._watches[top] = self._book.stash(_("Changes in `{name}`", name=name), [count])
        return self._watches[top]

    def _any(self, guards: Iterable[Ref | None]) -> Ref | None:
        distinct = [guard for guard in dict.fromkeys(guards) if guard]
        if len(distinct) < 2:
            return distinct[0] if distinct else None
        key = frozenset(distinct)
        if key not in self._sums:
            if len(distinct) > _MOST_ADDED:
                groups = (self._any(distinct[at : at + _MOST_ADDED]) for at in range(0, len(distinct), _MOST_ADDED))
                return self._any(groups)
            either = Live(f"MAX({','.join(map(str, distinct))})", 0)
            self._sums[key] = self._book.stash(_("Whether any of several has changed"), [either])
        return self._sums[key]

    def _trace_back(self) -> set[int]:
        """What lies behind a watched value is watched too. Returns what some live formula or verdict reads."""
        followed = {id(it) for _block, verdict in self._plan.verdicts() if is_live(verdict) for it in verdict.values}
        for value in reversed(self._plan.values):
            if isinstance(value.origin, Found):
                continue
            below = [id(it) for it in value.origin.inputs]
            if id(value) in self._watched:
                self._watched.update(below)
            if self._plan.role(value) == "formula" and (id(value) in followed or isinstance(value.origin, Applied)):
                followed.update(below)
        return followed


def is_live(verdict: Verdict) -> bool:
    """Lists are not compared by formulas."""
    return bool(verdict.values) and not any(isinstance(value.magnitude, tuple) for value in verdict.values)


def _is_number(value: Value) -> bool:
    return isinstance(value.magnitude, Fraction)


def is_a_plugins(verdict: Verdict) -> bool:
    """The title of a spec's own rule is its author's text, and not a message."""
    return not isinstance(verdict.title, str)
