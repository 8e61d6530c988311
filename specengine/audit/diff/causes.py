"""Traces each value that differs between two records back to the inputs that changed.

The two derivations are walked side by side. The walk stops wherever both sides have the same value, so a change that
a `min`, a rounding or a zero factor swallows is no cause of what lies beyond.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from specengine.audit.checker import formula_reader
from specengine.audit.checker.amounts import Entry
from specengine.audit.checker.calculator import CASES, Arguments, Calculator, parts_of
from specengine.audit.checker.formula_reader import Bound, Call, Chain, Series, Term
from specengine.audit.checker.operations import Effort
from specengine.audit.checker.record_check import effort_for
from specengine.audit.diff.record_index import Side, contest_of, form_of, is_given, same_value
from specengine.audit.faults import WrongError

Pair = tuple[str | None, str | None]
"""The ids of an entry in the first record and of its twin in the second; None where it has none."""


class Blame(NamedTuple):
    """`own` says that something with no name changed; `moved` are the paths that only one side reads."""

    inputs: frozenset[str] = frozenset()
    inferred: frozenset[str] = frozenset()
    own: bool = False
    moved: frozenset[str] = frozenset()


class Tracer:
    """Formulas are looked into only if both records verify: nothing else bounds the work that takes."""

    def __init__(self, first: Side, second: Side, both_verify: bool) -> None:
        self._sides, self._both_verify = (first, second), both_verify
        self._effort: Effort = effort_for(first.record, second.record)
        self._blames: dict[Pair, Blame] = {}

    def of_path(self, path: str) -> Blame:
        return self._traced(self._pair(path))

    def of_verdict(self, first: Entry | None, second: Entry | None, block: str) -> Blame:
        """Takes the verdicts' grounds as entries of kind `list` or `decision`."""
        pairs, blame = self._beneath(first, second)
        return self._with_steering(_joined([blame, *map(self._traced, pairs)]), f"{block}.", anywhere=False)

    @cached_property
    def changed_inputs(self) -> dict[str, None]:
        """The statements, cells, defaults and links that differ, as against merely following from something else."""
        first, second = self._sides
        found = {path: None for path in {**first.ids, **second.ids} if self._is_restated(self._pair(path))}
        links = first.record["links"], second.record["links"]
        return found | {path: None for path in {**links[0], **links[1]} if links[0].get(path) != links[1].get(path)}

    def _pair(self, path: str) -> Pair:
        return self._sides[0].ids.get(path), self._sides[1].ids.get(path)

    def _entries(self, pair: Pair) -> tuple[Entry | None, Entry | None]:
        return self._sides[0].entries.get(pair[0]), self._sides[1].entries.get(pair[1])

    def _statement_of(self, pair: Pair) -> str | None:
        paths = (side.statement_of(it) for side, it in zip(self._sides, self._entries(pair), strict=True) if it)
        return next(filter(None, paths), None)

    def _is_restated(self, pair: Pair) -> bool:
        entries = [entry for entry in self._entries(pair) if entry]
        if entries[0]["kind"] == "table" or not any(map(is_given, entries)) or same_value(*self._entries(pair)):
            return False
        pending, seen = [pair], {pair}
        while pending:
            below, blame = self._beneath(*self._entries(pending.pop()))
            if blame.own:
                return True
            nameless = [it for it in below if it not in seen and self._statement_of(it) in (None, entries[0]["path"])]
            seen.update(nameless)
            pending += nameless
        return False

    def _traced(self, start: Pair) -> Blame:
        """It keeps its own stack, since chains may be long."""
        opened: dict[Pair, tuple[list[Pair], Blame]] = {}
        stack = [start]
        while stack:
            pair = stack[-1]
            if pair in self._blames:
                stack.pop()
            elif pair not in opened:
                opened[pair] = self._beneath(*self._entries(pair))
                stack += (below for below in opened[pair][0] if below not in opened)
            else:
                pairs, own = opened[stack.pop()]
                blame = _joined([own, *(self._blames[below] for below in pairs if below in self._blames)])
                self._blames[pair] = self._named(blame, pair)
        return self._blames[start]

    def _named(self, blame: Blame, pair: Pair) -> Blame:
        """At an entry with a name, a nameless change is put down to that statement, or to what steered the plugin."""
        path, second = self._statement_of(pair), self._entries(pair)[1]
        if path is None or not blame.own:
            return blame
        if path not in self.changed_inputs:
            return self._with_steering(blame, path)
        # What is stated in place of a computed value cuts it off from all beneath.
        is_cut_off = (
            second is not None and is_given(second) and not self._sides[1].named_below(self._sides[1].links(second))
        )
        return Blame(frozenset([path])) if is_cut_off else Blame(blame.inputs | {path}, blame.inferred)

    def _with_steering(self, blame: Blame, path: str, anywhere: bool = True) -> Blame:
        """A flag or a choice picks formulas and rows but is in no derivation, so it is found by where it stands."""
        if not blame.own:
            return blame
        in_moved_rows = [cell for moved in blame.moved for cell in self._steering.get(_holder(moved), ())]
        near = [cell for cell in in_moved_rows if formula_reader.is_cell(cell)]
        rows_came_or_went = any(formula_reader.is_cell(it) and None in self._pair(it) for it in blame.moved)
        if not near and not rows_came_or_went:
            holder = _holder(path)
            block = holder.rpartition("[")[0].rpartition(".")[0] if formula_reader.is_cell(path) else holder
            near = [*self._steering.get(holder, ()), *self._steering.get(block, ())]
            near = near or [it for it in self._steering_inputs if it.startswith(f"{block}.")] or in_moved_rows
            near = near or ([] if blame.inputs or not anywhere else list(self._steering_inputs))
        return Blame(blame.inputs, _union([blame.inferred, frozenset(near)]))

    @cached_property
    def _steering_inputs(self) -> dict[str, None]:
        """Changed inputs that no plugin's formula reads in both records."""
        read: list[set[str]] = []
        for side in self._sides:
            steps = (
                it
                for it in side.record["steps"]
                if it["kind"] == "formula" and side.roles.get(it["method"]) == "formula"
            )
            read.append(set(side.named_below(link for step in steps for link in side.links(step))))
        return {path: None for path in self.changed_inputs if path not in read[0] or path not in read[1]}

    @cached_property
    def _steering(self) -> dict[str, list[str]]:
        """The same, by the block or row that holds them."""
        found: dict[str, list[str]] = {}
        for path in self._steering_inputs:
            found.setdefault(_holder(path), []).append(path)
        return found

    def _beneath(self, first: Entry | None, second: Entry | None) -> tuple[list[Pair], Blame]:
        """The pairs that a change came through, and what changed in this very entry."""
        if first is None or second is None:
            is_default = any(entry and entry["kind"] == "default" for entry in (first, second))
            return ([], Blame()) if is_default else self._reshaped(first, second)  # It comes with its row or block.
        if same_value(first, second) and first["kind"] not in ("table", "procedure"):
            return [], Blame()
        links = self._sides[0].links(first), self._sides[1].links(second)
        paths = [[link["path"] for link in side] for side in links]
        if paths[0] != paths[1] or form_of(first) != form_of(second):
            return self._reshaped(first, second)
        if not links[0]:
            return [], Blame(own=first["kind"] not in ("table", "procedure"))
        pairs: list[Pair] = [(one["id"], other["id"]) for one, other in zip(*links, strict=True)]
        with suppress(WrongError):
            if self._both_verify and first["kind"] == "formula" and len(pairs) > 1:
                return list(self._felt_arguments(first, second)), Blame()
            if self._both_verify and first["kind"] == "choice":
                return self._choice(first, second, pairs[1:])
        return pairs, Blame()

    def _reshaped(self, first: Entry | None, second: Entry | None) -> tuple[list[Pair], Blame]:
        before, after = (
            side.named_below(side.links(entry)) if entry else {}
            for side, entry in zip(self._sides, (first, second), strict=True)
        )
        moved = frozenset(before.keys() ^ after.keys()) if first and second else frozenset()
        # What is no longer read is a cause only if it is gone: a change in it has no effect.
        # A cell that a table no longer lists has fallen back on its default, which is read all the same.
        entry = first or second
        kept = before | after if entry is not None and entry["kind"] == "table" else after
        pairs = [self._pair(path) for path in before | after if path in kept or None in self._pair(path)]
        is_table = entry is not None and entry["kind"] == "table" and "place" in entry and entry["path"] is not None
        return pairs, Blame(own=not is_table and not self._is_one_expression(first, second), moved=moved)

    def _is_one_expression(self, first: Entry | None, second: Entry | None) -> bool:
        """Whether both are the same expression of the spec's, over lists that may differ in length."""
        if first is None or second is None or not first["kind"] == second["kind"] == "formula":
            return False
        return first["formula"] == second["formula"] and self._sides[1].roles.get(second["method"]) == "expression"

    def _choice(self, first: Entry, second: Entry, options: list[Pair]) -> tuple[list[Pair], Blame]:
        winners = dict.fromkeys((first["winner"] - 1, second["winner"] - 1))
        pairs = [options[winner] for winner in winners] if options else []
        if len(winners) == 1 and options:
            return pairs, Blame()
        contests = [
            contest_of(side, entry["contest"]) for side, entry in zip(self._sides, (first, second), strict=True)
        ]
        if form_of(contests[0]) != form_of(contests[1]):
            below, blame = self._reshaped(*contests)
            return pairs + below, blame
        return [*pairs, *self._felt_arguments(contests[0], contests[1], even_if_equal=True)], Blame()

    def _felt_arguments(self, first: Entry, second: Entry, even_if_equal: bool = False) -> Iterator[Pair]:
        """The arguments whose change reaches the formula's result."""
        steps, calculator = (first, second), Calculator(self._effort, approximate=False)
        before, after = (side.arguments(step) for side, step in zip(self._sides, steps, strict=True))
        pending = [(formula_reader.parse(formula_reader.tokens(first["formula"])), before, after, 0, even_if_equal)]
        while pending:
            term, before, after, row, is_forced = pending.pop()
            if _has_cases_or_a_variable(term):
                for name, item in _felt_alone(calculator, term, before, after):
                    one, other = (
                        it[row if item is None else item] if isinstance(it := step["arguments"][name], list) else it
                        for step in steps
                    )
                    yield one, other
                continue
            if not is_forced and calculator.value(term, before) == calculator.value(term, after):
                continue
            if isinstance(term, str):
                one, other = (it[row] if isinstance(it := step["arguments"][term], list) else it for step in steps)
                yield one, other
            elif isinstance(term, Chain | Call | Series):
                parts = list(zip(parts_of(term, before), parts_of(term, after), strict=False))
                winners = {calculator.winner(term, before), calculator.winner(term, after)}
                is_over_lists = isinstance(term, Series) and len(parts) > 1
                pending += (
                    (part, one, other, position if is_over_lists else row, False)
                    for position, ((part, one), (_twin, other)) in enumerate(parts)
                    if None in winners or position in winners
                )


def _has_cases_or_a_variable(term: Term) -> bool:
    return isinstance(term, Bound) or (isinstance(term, Call) and term.function in CASES)


def _felt_alone(
    calculator: Calculator, term: Term, before: Arguments, after: Arguments
) -> list[tuple[str, int | None]]:
    """The arguments, or items of them, that matter when changed on their own; failing that, all that changed."""
    changed: list[tuple[str, int | None]] = []
    for name in dict.fromkeys(formula_reader.names_in(term)):
        if isinstance(before[name], list):
            changed += [
                (name, at) for at, (old, new) in enumerate(zip(before[name], after[name], strict=True)) if old != new
            ]
        elif before[name] != after[name]:
            changed.append((name, None))

    def is_felt(name: str, at: int | None, base: Arguments, other: Arguments) -> bool:
        given = other[name] if at is None else [*base[name][:at], other[name][at], *base[name][at + 1 :]]
        try:
            return calculator.value(term, {**base, name: given}) != calculator.value(term, base)
        except WrongError:  # No row suits, or it is a root, which the checker only confirms.
            return True

    felt = [it for it in changed if is_felt(*it, before, after) or is_felt(*it, after, before)]
    return felt or (changed if changed and calculator.value(term, before) != calculator.value(term, after) else [])


def _holder(path: str) -> str:
    return path.rpartition(".")[0]


def _joined(blames: list[Blame]) -> Blame:
    felt = [blame for blame in blames if any(blame)]
    if len(felt) < 2:
        return felt[0] if felt else Blame()
    inputs, inferred, own, moved = zip(*felt, strict=True)
    return Blame(_union(inputs), _union(inferred), any(own), _union(moved))


def _union(sets: Iterable[frozenset[str]]) -> frozenset[str]:
    """The largest itself, where it holds the rest: many results may owe their change to one long table."""
    largest, *rest = sorted({id(it): it for it in sets}.values(), key=len, reverse=True)
    return largest if all(it <= largest for it in rest) else largest.union(*rest)
