"""Prints the engine's own expression trees as spreadsheet formulas, within a spreadsheet's limits."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from specengine.base.messages import _
from specengine.maths.conditions import Comparison, Condition, Decided
from specengine.maths.contests import Chosen, contenders
from specengine.maths.evaluator import Evaluator, series_rows
from specengine.maths.expression import Node, Number, Operation, Slot, slots_in, walk
from specengine.maths.formula import Applied
from specengine.maths.functions import FUNCTIONS, ROUNDINGS, SERIES
from specengine.maths.numbers import exact_decimals
from specengine.maths.origins import Same
from specengine.maths.quantities import Choice
from specengine.maths.values import Value
from specengine.output.xlsx.book import Book, Live, Ref
from specengine.output.xlsx.cell_plan import Plan

NOISE = "1E-12"
"""Doubles that differ by this share are taken for equal, as the exact numbers behind them are."""
_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_MOST_WRITTEN_OUT = 24
_LONGEST, _DEEPEST = 2_000, 30
"""A part of a formula that is longer, or nests more, gets a cell. Excel allows 8,192 characters and 64 levels."""


class _Text(NamedTuple):
    text: str
    rank: int = _ATOM
    depth: int = 0
    negated: str = ""
    """For a negation, what to subtract instead of adding it."""

    def within(self, rank: int) -> str:
        return self.text if self.rank >= rank else f"({self.text})"


class _Range(NamedTuple):
    cells: Ref


class Formulas:
    def __init__(self, book: Book, plan: Plan) -> None:
        self._book, self._plan = book, plan
        self._winners: dict[int, Ref] = {}

    def of(self, value: Value) -> object:
        """What to put in a value's own cell."""
        if isinstance(value.origin, Same):
            return self.repeated(value.origin.target)
        return Live(self._worked(value).text, value.magnitude)

    def term(self, value: Value) -> str:
        """A value as an operand: its cell or, if it has none, its working."""
        return self._term(value).within(_ATOM)

    def repeated(self, value: Value) -> object:
        """What to put in another cell that is to show a value."""
        while id(value) not in self._plan.homes and isinstance(value.origin, Same):
            value = value.origin.target
        if id(value) in self._plan.homes or self._plan.role(value) == "formula":
            return Live(self._term(value).text, value.magnitude)
        return value.magnitude

    def meaning(self, value: Value, choice: Choice) -> Live:
        """A choice in the reader's language, instead of the spec's word for it."""
        words, meanings = (
            self._book.stash(choice.label, list(part)) for part in (choice.options, choice.options.values())
        )
        return Live(f"INDEX({meanings},MATCH({self.term(value)},{words},0))", self._book.locale.magnitude(value))

    def candidates(self, contest: Value) -> list[Live]:
        """Each term of a least or a greatest."""
        origin, outcome = contest.origin, contenders(contest)
        assert isinstance(origin, Applied) and isinstance(origin.formula.tree, Operation) and outcome
        tree = origin.formula.tree
        if tree.operator in SERIES:
            terms = [self._node(tree.operands[0], row) for row in series_rows(tree, origin.arguments)]
        else:
            terms = [self._node(operand, origin.arguments) for operand in tree.operands]
        return [Live(term.text, number) for term, number in zip(terms, outcome[0], strict=True)]

    def test(self, condition: Condition, side: Callable[[Comparison], tuple[str, str]], depth: int = 0) -> str:
        """`side` says how a comparison's two sides are written."""
        if isinstance(condition, Comparison):
            return compared(condition.left, condition.operator, *side(condition))
        parts = [self.test(part, side, depth + 1) for part in condition.parts]
        if len(parts) > _MOST_WRITTEN_OUT or sum(map(len, parts)) > _LONGEST or depth % _DEEPEST == _DEEPEST - 1:
            outcomes = [Live(text, bool(part)) for text, part in zip(parts, condition.parts, strict=True)]
            parts = [str(self._book.stash(_("Parts of a long formula"), outcomes))]
        return f"{condition.operator.upper()}({','.join(parts)})"

    def _term(self, value: Value) -> _Text:
        while id(value) not in self._plan.homes and isinstance(value.origin, Same):
            value = value.origin.target
        if home := self._plan.homes.get(id(value)):
            return _Text(str(home))
        if self._plan.role(value) == "formula":
            return self._worked(value)
        if isinstance(value.magnitude, Fraction):
            return number(value.magnitude)
        if isinstance(value.magnitude, bool):
            return _Text(str(value.magnitude).upper())
        return _Text(str(self._book.stash(_("Text that a formula uses"), [value.magnitude])))

    def _worked(self, value: Value) -> _Text:
        origin = value.origin
        if isinstance(origin, Decided):
            return _Text(self.test(origin.condition, lambda it: (self.term(it.left), self.term(it.right))))
        if isinstance(origin, Chosen):
            contest = origin.contest.root
            names = self._plan.candidates[id(contest)]._replace(column=1)
            options = self._as_range(origin.options) if origin.options else names
            if names.height == 1:
                return _Text(str(options))
            return _Text(f"INDEX({options},{self._winner(contest, origin.position)})")
        assert isinstance(origin, Applied)
        tree = origin.formula.tree
        if id(value) in self._plan.candidates and isinstance(tree, Operation):
            return _Text(f"{_of_many(tree.operator)}({self._plan.candidates[id(value)]})")
        return self._node(tree, origin.arguments)

    def _winner(self, contest: Value, position: int) -> Ref:
        if id(contest) not in self._winners:
            best, terms = self.term(contest), self._plan.candidates[id(contest)]
            first = Live(f"MATCH(TRUE,ABS({terms}-{best})<={NOISE}*ABS({best}),0)", position + 1, is_array=True)
            what = _("Which one wins in `{path}`", path=contest.path or contest.about.label)
            self._winners[id(contest)] = self._book.stash(what, [first])
        return self._winners[id(contest)]

    def _as_range(self, values: Sequence[Value]) -> Ref:
        runs = self._runs(values)
        if runs and len(runs) == 1:
            return runs[0]
        return self._book.stash(_("Parts of a long formula"), [self.repeated(value) for value in values])

    def _runs(self, values: Iterable[Value]) -> list[Ref] | None:
        """The values' cells, with neighbours joined; None unless each has a cell."""
        runs: list[Ref] = []
        for value in values:
            if (home := self._plan.homes.get(id(value))) is None:
                return None
            if runs and runs[-1].down(runs[-1].height) == home:
                runs[-1] = runs[-1]._replace(height=runs[-1].height + 1)
            else:
                runs.append(home)
        return runs

    def _node(self, node: Node, arguments: Sequence[Any]) -> _Text:
        if isinstance(node, Number):
            return number(node.value)
        if isinstance(node, Slot):
            given = arguments[node.position]
            return _Text(str(given.cells)) if isinstance(given, _Range) else self._term(given)
        if node.operator in SERIES:
            written = self._series(node, arguments)
        else:
            written = self._operation(node.operator, [(operand, arguments) for operand in node.operands])
        if len(written.text) <= _LONGEST and written.depth < _DEEPEST:
            return written
        return _Text(str(self._stashed([(node, arguments)], [written])))

    def _operation(self, operator: str, operands: list[tuple[Node, Sequence[Any]]]) -> _Text:
        parts = [self._node(*operand) for operand in operands]
        if len(parts) > 2 and (len(parts) > _MOST_WRITTEN_OUT or sum(len(part.text) for part in parts) > 2 * _LONGEST):
            return _Text(f"{_of_many(operator)}({self._stashed(operands, parts)})")
        return _combined(operator, parts, 1 + max(part.depth for part in parts))

    def _series(self, node: Operation, arguments: Sequence[Any]) -> _Text:
        (body,), function = node.operands, _of_many(node.operator)
        lists = {slot: given for slot in slots_in(body) if type(given := arguments[slot]) is tuple}
        runs = {slot: self._runs(given) or [] for slot, given in lists.items()}
        if isinstance(body, Slot) and 0 < len(runs.get(body.position, ())) <= _MOST_WRITTEN_OUT:
            return _Text(f"{function}({','.join(map(str, runs[body.position]))})", depth=1)
        are_ranges = runs and all(len(found) == 1 and found[0].height > 1 for found in runs.values())
        if node.operator == "sum" and are_ranges and self._suits_ranges(body, arguments):
            ranged = [_Range(runs[slot][0]) if slot in runs else given for slot, given in enumerate(arguments)]
            return _Text(f"SUMPRODUCT({self._node(body, ranged).text})", depth=_DEEPEST // 2)
        terms: list[tuple[Node, Sequence[Any]]] = [(body, row) for row in series_rows(node, arguments)]
        if len(terms) < 2:
            return self._node(*terms[0]) if terms else _Text("0")
        if node.operator == "mean":
            total = self._operation("+", terms)
            return _Text(f"{total.within(_PRODUCT)}/{len(terms)}", _PRODUCT, total.depth)
        return self._operation(SERIES[node.operator].joined_by, terms)

    def _suits_ranges(self, body: Node, arguments: Sequence[Any]) -> bool:
        """Whether the term works item by item on whole ranges, and is short enough to stay in one piece."""
        parts = list(walk(body))
        operators = {part.operator for part in parts if isinstance(part, Operation)}
        singles = (given for slot in slots_in(body) if isinstance(given := arguments[slot], Value))
        return (
            len(parts) <= _MOST_WRITTEN_OUT
            and all(FUNCTIONS[name].takes_ranges for name in operators & FUNCTIONS.keys())
            and operators.isdisjoint(SERIES)
            and all(id(given) in self._plan.homes for given in singles)
        )

    def _stashed(self, operands: Sequence[tuple[Node, Sequence[Any]]], texts: Sequence[_Text]) -> Ref:
        evaluators: dict[int, tuple[Evaluator, list[int]]] = {}
        cells = []
        for (node, arguments), written in zip(operands, texts, strict=True):
            if id(node) not in evaluators:
                evaluators[id(node)] = Evaluator(node), slots_in(node)
            evaluator, slots = evaluators[id(node)]
            numbers: Any = {slot: _numbers(arguments[slot]) for slot in slots}
            if any(isinstance(part, Operation) and part.operator in SERIES for part in walk(node)):
                numbers = [numbers.get(slot) for slot in range(max(slots, default=0) + 1)]
            cells.append(Live(written.text, evaluator(numbers)[0]))
        return self._book.stash(_("Parts of a long formula"), cells)


def number(fraction: Fraction) -> _Text:
    if exact_decimals(fraction) is None and max(map(abs, fraction.as_integer_ratio())) < 10**15:
        return _Text(f"{fraction.numerator}/{fraction.denominator}", _PRODUCT if fraction > 0 else _SUM)
    return _Text(repr(float(fraction)).removesuffix(".0").upper(), _ATOM if fraction >= 0 else _SUM)


def compared(kind: Value, operator: str, left: str, right: str) -> str:
    """`kind` is one of the sides, for its type."""
    sign = "<>" if operator == "!=" else operator
    if isinstance(kind.magnitude, str):  # `=` would take no notice of case.
        return f"EXACT({left},{right})" if operator == "=" else f"NOT(EXACT({left},{right}))"
    if isinstance(kind.magnitude, bool):
        return f"{left}{sign}{right}"
    return f"IF(ABS({left}-{right})<={NOISE}*ABS({left}),0,{left}-{right}){sign}0"


def _numbers(given: Value | tuple[Value, ...]) -> Fraction | list[Fraction]:
    return [item.number for item in given] if isinstance(given, tuple) else given.number


def _of_many(operator: str) -> str:
    """The spreadsheet's function that does this to a whole range."""
    if operator in SERIES:
        return SERIES[operator].spreadsheet
    return {"+": "SUM", "*": "PRODUCT"}.get(operator) or FUNCTIONS[operator].spreadsheet.removesuffix("({})")


def _combined(operator: str, parts: Sequence[_Text], depth: int) -> _Text:
    first = parts[0]
    match operator:
        case "neg":  # In a spreadsheet -a^2 is (-a)^2.
            return _Text(f"-{first.within(_ATOM)}", _SUM, depth, first.within(_PRODUCT))
        case "+":
            rest = (f"-{part.negated}" if part.negated else f"+{part.within(_PRODUCT)}" for part in parts[1:])
            return _Text(first.text + "".join(rest), _SUM, depth)
        case "*":
            return _Text("*".join(part.within(_PRODUCT) for part in parts), _PRODUCT, depth)
        case "/":
            return _Text(f"{first.within(_PRODUCT)}/{parts[1].within(_POWER)}", _PRODUCT, depth)
        case "^":
            return _Text(f"{first.within(_ATOM)}^{parts[1].within(_ATOM)}", _POWER, depth)
    form = FUNCTIONS[operator].spreadsheet
    if operator not in ROUNDINGS:
        return _Text(form.format(",".join(part.text for part in parts)), _ATOM, depth)
    step = parts[1].within(_POWER) if len(parts) > 1 else ""
    # The inner rounding keeps the last bits of a double from tipping the result over a step.
    steps = f"ROUND({first.within(_PRODUCT)}/{step},9)" if step else f"ROUND({first.text},9)"
    whole = form.format(steps)
    return _Text(f"{whole}*{step}", _PRODUCT, depth + 1) if step else _Text(whole, _ATOM, depth + 1)
