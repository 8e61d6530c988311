"""Gives a note a symbol and a label for each value that the spec knows only by its name or its path."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator
from copy import copy

from specengine.base.messages import Text, _, verbatim
from specengine.document.arrangement import Outline
from specengine.document.row_limits import MOST_ROWS
from specengine.document.step_grouping import row_title
from specengine.document.step_plan import Plan
from specengine.engine.scope import Scope
from specengine.engine.survey import BlockResults
from specengine.maths.derivation import step_key
from specengine.maths.expression import Node, Number, Operation
from specengine.maths.formula import Applied, Formula
from specengine.maths.locale import Locale
from specengine.maths.origins import Same, is_conversion
from specengine.maths.quantities import About, Parameter
from specengine.maths.units import Unit
from specengine.maths.values import Value

_LONGEST_SUBSCRIPT = 12


class NoteLocale(Locale):
    """A `let` with no label is described as a field that it is passed to. Failing that, it is x₁, x₂, …"""

    def __init__(self, locale: Locale, outline: Outline, plan: Plan, blocks: list[BlockResults]) -> None:
        super().__init__(locale.language, locale.catalogue)
        self._outline, self._plan = outline, plan
        self.scopes = {block.path: block.scope for block in blocks}
        self._borrowed: dict[Hashable, tuple[Text, str]] = {}
        self._given: dict[Hashable, str] = {}
        steps = [step.values[0] for section in plan.sections for step in section.steps]
        self._taken: dict[str, set[Text]] = {}
        """The labels that go with each symbol."""
        for about in (it for step in steps for it in _abouts(step)):
            self._taken.setdefault(self.symbol(about), set()).add(about.label)
        for field, row in (pair for block in blocks for pair in _fields(block)):
            self._lend(field, row)
        for value in steps:
            if isinstance(value.origin, Applied) and value.origin.role == "expression":
                self.formula_of(value)
                if (named := plan.named(value)).path:
                    self._with_a_symbol(named.about, value)

    def symbol(self, about: About) -> str:
        return about.symbol_in(self.language) or self._given.get(_name_of(about), "")

    def wording(self, about: About) -> Text:
        """Empty where the symbol is all that there is."""
        if not isinstance(about.label, str):
            return about.label
        if _name_of(about) in self._borrowed:
            return self._borrowed[_name_of(about)][0]
        return "" if about.label == about.symbol else about.label.replace("_", " ")

    def about(self, value: Value) -> About:
        """That of a step's result. A part of an expression has a symbol if a formula takes it."""
        about = self._plan.named(value).about
        return _reworded(about, self._given[key], "") if (key := step_key(value)) in self._given else about

    def formula_of(self, value: Value) -> Formula:
        """A spec's formula with a symbol for each parameter, and a subscript where two would look alike."""
        origin = value.origin
        assert isinstance(origin, Applied)
        if origin.role != "expression":
            return self._with_the_blocks_symbols(value, origin)
        samples = [next(iter(it), None) if isinstance(it, tuple) else it for it in origin.arguments]
        abouts = [
            self._with_a_symbol(about if about.symbol or given is None else given.about, given)
            for (_name, about), given in zip(origin.formula.parameters, samples, strict=True)
        ]
        for at, (_name, about) in enumerate(origin.formula.parameters):
            if about.name.endswith("[i−1]"):  # What `previous` gives.
                label = _("{label}, in the row above", label=self.wording(abouts[at]) or _("Quantity"))
                abouts[at] = _reworded(
                    about, about.symbol_in(self.language) or _subscripted(self.symbol(abouts[at]), "i−1"), label
                )
        alike = Counter([*map(self.symbol, abouts), self.symbol(self._plan.named(value).about)])
        seen: Counter[str] = Counter()
        for at, (about, given) in enumerate(zip(abouts, samples, strict=True)):
            if alike[symbol := self.symbol(about)] > 1:
                tag = self._tag(given, origin.formula.parameters[at].name)
                seen.update([symbol, f"{symbol} {tag}"])
                mark = tag if tag and seen[f"{symbol} {tag}"] == 1 else str(seen[symbol])
                abouts[at] = _reworded(about, _subscripted(symbol, mark), self.wording(about))
        twin = copy(origin.formula)
        twin.tree = _without_counts(twin.tree)
        twin.parameters = tuple(Parameter(it.name, about) for it, about in zip(twin.parameters, abouts, strict=True))
        return twin

    def _with_the_blocks_symbols(self, value: Value, origin: Applied) -> Formula:
        """A formula that serves several kinds calls a result K, where this kind has just called it K_h."""
        twin, taken = copy(origin.formula), set(map(self.symbol, _abouts(value)))

        def renamed(parameter: Parameter, given: object) -> Parameter:
            if not isinstance(given, Value) or self.scope_of(given.path) is not self.scope_of(value.path):
                return parameter
            symbol, about = self.symbol(given.about), parameter.about
            is_the_same = given.origin.is_step and symbol and self.text(given.about.label) == self.text(about.label)
            return (
                Parameter(parameter.name, _reworded(about, symbol, about.label))
                if is_the_same and symbol not in taken
                else parameter
            )

        twin.parameters = tuple(map(renamed, twin.parameters, origin.arguments))
        return origin.formula if twin.parameters == origin.formula.parameters or twin.definition.premise else twin

    def scope_of(self, path: str | None) -> Scope | None:
        """The block that holds a value, a table or a cell."""
        while path:
            path = path.rpartition(".")[0]
            if path in self.scopes:
                return self.scopes[path]
        return None

    def _tag(self, value: Value | None, written: str) -> str:
        """Its block's name, if headings show that, or its row's number."""
        if value is None:
            return ""
        path = value.path or value.root.path or ""
        scope = self.scope_of(path)
        if "]." in path:
            return written.rpartition("[")[2].partition("]")[0] if "[" in written else "i"
        is_fit = scope and len(scope.name) <= _LONGEST_SUBSCRIPT and not {"_", "^"} & set(scope.name)
        return scope.name if scope and is_fit and self._outline.shows_name(scope) else ""

    def _with_a_symbol(self, about: About, value: Value | None) -> About:
        if self.symbol(about):
            return about
        key = _name_of(about) or (step_key(self._plan.source(value)) if value is not None else id(about))
        if key not in self._given:
            label, stem = self._borrowed.get(key, ("", ""))
            marked = (_subscripted(stem or "x", str(number)) for number in range(1, len(self._taken) + 2))
            self._given[key] = (
                stem if self._is_free(stem, label) else next(it for it in marked if it not in self._taken)
            )
            self._taken[self._given[key]] = {str(key)}
        return _reworded(about, self._given[key], self.wording(about))

    def _lend(self, field: Value, row: str) -> None:
        """Give a field's label and symbol to the bare `let`s that are passed to it."""
        given = field
        while isinstance(given.origin, Same) or is_conversion(given):
            given = given.origin.inputs[0]
            if given.about.name and isinstance(given.about.label, str) and not isinstance(field.about.label, str):
                label = _("{kind} «{name}»", kind=field.about.label, name=row) if row else field.about.label
                symbol, earlier = field.about.symbol_in(self.language), self._borrowed.get(given.about.name)
                if not earlier or (self._is_free(symbol, label) and not self._is_free(earlier[1], earlier[0])):
                    self._borrowed[given.about.name] = label, symbol

    def _is_free(self, symbol: str, label: Text) -> bool:
        return bool(symbol) and self._taken.get(symbol, set()) <= {label}


def _abouts(step: Value) -> Iterator[About]:
    yield step.about
    yield from (it.about for it in step.origin.formula.parameters) if isinstance(step.origin, Applied) else ()


def _fields(block: BlockResults) -> Iterator[tuple[Value, str]]:
    yield from ((value, "") for value in block.inputs)
    for row in (row for table in block.tables if not table.is_computed for row in table.rows[:MOST_ROWS]):
        yield from ((cell, row_title(row.values())) for cell in row.values())


def _without_counts(node: Node) -> Node:
    """A factor such as `1 train` is there for the units alone."""
    if not isinstance(node, Operation):
        return node
    first, *rest = [*map(_without_counts, node.operands)] or [node]
    if node.operator in ("*", "/"):
        rest = [it for it in rest if not (isinstance(it, Number) and it.value == 1 and _only_counts(it.unit))]
        if not rest:
            return first
    return node._replace(operands=(first, *rest)) if node.operands else node


def _only_counts(unit: Unit) -> bool:
    return bool(unit.factors) and all(base.counting for base, _power in unit.factors)


def _name_of(about: About) -> str:
    return about.name or str(about.label)


def _subscripted(symbol: str, mark: str) -> str:
    base, caret, power = symbol.partition("^")
    return f"{base}{',' if '_' in base else '_'}{mark}{caret}{power}"


def _reworded(about: About, symbol: str, label: Text) -> About:
    twin = copy(about)
    twin.symbol, twin.symbols, twin.label = symbol, {}, verbatim(label) if isinstance(label, str) else label
    return twin
