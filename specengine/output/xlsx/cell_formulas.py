"""Prints the engine's own expression trees as spreadsheet formulas, within a spreadsheet's limits."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.maths.conditions import Comparison, Condition, Decided
from specengine.maths.contests import Chosen, contenders
from specengine.maths.evaluator import Evaluator, series_length, series_rows
from specengine.maths.expression import BINDERS, CASES, TESTS, Node, Number, Operation, Slot, slots_in, walk
from specengine.maths.formula import Applied, magnitudes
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
NO_VALUE = "#N/A"
_LARGEST = 10**308
_MOST_WRITTEN_OUT = 24
_LONGEST, _DEEPEST = 2_000, 30
"""A part of a formula that is longer, or nests more, gets a cell. Excel allows 8,192 characters and 64 levels."""


class Written(NamedTuple):
    text: str
    rank: int = _ATOM
    depth: int = 0
    negated: str = ""
    """For a negation, what to subtract instead of adding it."""

    @property
    def enclosed(self) -> str:
        return self.within(_ATOM)

    def within(self, rank: int) -> str:
        return self.text if self.rank >= rank else f"({self.text})"


class Cells(NamedTuple):
    """An argument that is given as a formula's text. `content` is what it comes to; an array has none."""

    text: str
    content: object = None
    sample: object = None
    """Set where it may hold labels or flags."""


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
        return self._term(value).enclosed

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
        origin, terms_and_winner = contest.origin, contenders(contest)
        assert isinstance(origin, Applied) and isinstance(origin.formula.tree, Operation) and terms_and_winner
        tree = origin.formula.tree
        if tree.operator in SERIES:
            terms = [self._node(tree.operands[0], row) for row in series_rows(tree, origin.arguments)]
        else:
            terms = [self._node(operand, origin.arguments) for operand in tree.operands]
        return [Live(term.text, number) for term, number in zip(terms, terms_and_winner[0], strict=True)]

    def test(self, condition: Condition, side: Callable[[Comparison], tuple[str, str]], depth: int = 0) -> str:
        """`side` says how a comparison's two sides are written."""
        if isinstance(condition, Comparison):
            return compared(condition.left.magnitude, condition.operator, *side(condition))
        parts = [self.test(part, side, depth + 1) for part in condition.parts]
        if len(parts) > _MOST_WRITTEN_OUT or sum(map(len, parts)) > _LONGEST or depth % _DEEPEST == _DEEPEST - 1:
            outcomes = [Live(text, bool(part)) for text, part in zip(parts, condition.parts, strict=True)]
            parts = [str(self._book.stash(_("Parts of a long formula"), outcomes))]
        return f"{condition.operator.upper()}({','.join(parts)})"

    def _term(self, value: Value) -> Written:
        while id(value) not in self._plan.homes and isinstance(value.origin, Same):
            value = value.origin.target
        if home := self._plan.homes.get(id(value)):
            return Written(str(home))
        if self._plan.role(value) == "formula":
            return self._worked(value)
        if isinstance(value.magnitude, Fraction):
            return number(value.magnitude)
        if isinstance(value.magnitude, bool):
            return Written(str(value.magnitude).upper())
        return Written(str(self._book.stash(_("Text that a formula uses"), [value.magnitude])))

    def _worked(self, value: Value) -> Written:
        origin = value.origin
        if isinstance(origin, Decided):
            return Written(self.test(origin.condition, lambda it: (self.term(it.left), self.term(it.right))))
        if isinstance(origin, Chosen):
            contest = origin.contest.root
            names = self._plan.candidates[id(contest)]._replace(column=1)
            options = self._as_range(origin.options) if origin.options else names
            if names.height == 1:
                return Written(str(options))
            return Written(f"INDEX({options},{self._winner(contest, origin.position)})")
        assert isinstance(origin, Applied)
        tree = origin.formula.tree
        if id(value) in self._plan.candidates and isinstance(tree, Operation):
            return Written(f"{_of_many(tree.operator)}({self._plan.candidates[id(value)]})")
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

    def _node(self, node: Node, arguments: Sequence[Any]) -> Written:
        if isinstance(node, Number):
            return number(node.value)
        if isinstance(node, Slot):
            given = arguments[node.position]
            return Written(given.text) if isinstance(given, Cells) else self._term(given)
        written = self._written(node, arguments)
        if (len(written.text) <= _LONGEST and written.depth < _DEEPEST) or _has_an_array(arguments):
            return written
        return Written(str(self._stashed([(node, arguments)], [written])))

    def _written(self, node: Operation, arguments: Sequence[Any]) -> Written:
        if node.operator in SERIES:
            return self._series(node, arguments)
        return self._operation(node.operator, [(operand, arguments) for operand in node.operands])

    def _operation(self, operator: str, operands: list[tuple[Node, Sequence[Any]]]) -> Written:
        parts = [self._node(*operand) for operand in operands]
        is_scalar = not any(_has_an_array(arguments) for _node, arguments in operands[:1])
        if (
            is_scalar
            and len(parts) > 2
            and (len(parts) > _MOST_WRITTEN_OUT or sum(len(part.text) for part in parts) > 2 * _LONGEST)
        ):
            return Written(f"{_of_many(operator)}({self._stashed(operands, parts)})")
        return _combined(operator, parts, 1 + max((part.depth for part in parts), default=0))

    def _series(self, node: Operation, arguments: Sequence[Any]) -> Written:
        (body,), function = node.operands, _of_many(node.operator)
        lists = {slot: given for slot in slots_in(body) if type(given := arguments[slot]) is tuple}
        runs = {slot: self._runs(given) or [] for slot, given in lists.items()}
        if isinstance(body, Slot) and 0 < len(runs.get(body.position, ())) <= _MOST_WRITTEN_OUT:
            return Written(f"{function}({','.join(map(str, runs[body.position]))})", depth=1)
        are_ranges = runs and all(len(found) == 1 and found[0].height > 1 for found in runs.values())
        if node.operator == "count":
            return number(Fraction(series_length(node, arguments)))
        if node.operator == "sum" and are_ranges and self._suits_ranges(body, arguments):
            ranged = [Cells(str(runs[slot][0])) if slot in runs else given for slot, given in enumerate(arguments)]
            return Written(f"SUMPRODUCT({self._node(body, ranged).text})", depth=_DEEPEST // 2)
        terms: list[tuple[Node, Sequence[Any]]] = [(body, row) for row in series_rows(node, arguments)]
        if len(terms) < 2:
            return self._node(*terms[0]) if terms else Written("0")
        if node.operator == "mean":
            total = self._operation("+", terms)
            return Written(f"{total.within(_PRODUCT)}/{len(terms)}", _PRODUCT, total.depth)
        return self._operation(SERIES[node.operator].joined_by, terms)

    def _suits_ranges(self, body: Node, arguments: Sequence[Any], in_an_array_formula: bool = False) -> bool:
        """Whether the term works item by item on whole ranges, and is short enough to stay in one piece."""
        parts = list(walk(body))
        operators = {part.operator for part in parts if isinstance(part, Operation)}
        singles = (given for slot in slots_in(body) if isinstance(given := arguments[slot], Value))
        return (
            len(parts) <= _MOST_WRITTEN_OUT * (1 + in_an_array_formula)
            and all(FUNCTIONS[name].takes_ranges for name in operators & FUNCTIONS.keys())
            and operators.isdisjoint((*SERIES, *BINDERS, *(() if in_an_array_formula else CASES)))
            and (in_an_array_formula or all(id(given) in self._plan.homes for given in singles))
        )

    def _stashed(self, operands: Sequence[tuple[Node, Sequence[Any]]], texts: Sequence[Written]) -> Ref:
        evaluators = {
            key: Evaluator(node, is_a_part=True) for key, node in {id(it): it for it, _row in operands}.items()
        }
        outcomes = (outcome(node, arguments, evaluators[id(node)]) for node, arguments in operands)
        cells = [Live(written.text, found) for written, found in zip(texts, outcomes, strict=True)]
        return self._book.stash(_("Parts of a long formula"), cells)


def number(fraction: Fraction) -> Written:
    if exact_decimals(fraction) is None and max(map(abs, fraction.as_integer_ratio())) < 10**15:
        return Written(f"{fraction.numerator}/{fraction.denominator}", _PRODUCT if fraction > 0 else _SUM)
    return Written(repr(float(fraction)).removesuffix(".0").upper(), _ATOM if fraction >= 0 else _SUM)


def compared(kind: object, operator: str, left: str, right: str) -> str:
    """`kind` is what one of the sides comes to, for its type."""
    sign = "<>" if operator == "!=" else operator
    if isinstance(kind, str):  # `=` would take no notice of case.
        return f"EXACT({left},{right})" if operator == "=" else f"NOT(EXACT({left},{right}))"
    if isinstance(kind, bool):
        return f"{left}{sign}{right}"
    return f"IF(ABS({left}-{right})<={NOISE}*ABS({left}),0,{left}-{right}){sign}0"


def contents(node: Node, arguments: Sequence[Any]) -> list[Any]:
    """The arguments that a node uses, as an evaluator takes them."""
    used = {part.position % len(arguments) for part in walk(node) if isinstance(part, Slot) and arguments}

    def content(given: Any) -> object:
        return given.content if isinstance(given, Cells) else magnitudes([given])[0]

    return [content(given) if at in used or isinstance(given, Cells) else None for at, given in enumerate(arguments)]


def outcome(node: Node, arguments: Sequence[Any], evaluator: Evaluator | None = None) -> object:
    """What a node comes to. In a case that is not taken it may have no value."""
    evaluator, given = evaluator or Evaluator(node, is_a_part=True), contents(node, arguments)
    try:
        if isinstance(node, Slot):
            return given[node.position]
        if isinstance(node, Operation) and node.operator in (*TESTS, "word"):
            return node.name if node.operator == "word" else evaluator.holds(given)
        found = evaluator(given)[0]
    except (ArithmeticError, SpecError):
        return NO_VALUE
    return found if abs(found) < _LARGEST else "#NUM!"


def _has_an_array(arguments: Sequence[Any]) -> bool:
    return any(isinstance(given, Cells) and given.content is None for given in arguments)


def _of_many(operator: str) -> str:
    """The spreadsheet's function that does this to a whole range."""
    if operator in SERIES:
        return SERIES[operator].spreadsheet
    return {"+": "SUM", "*": "PRODUCT"}.get(operator) or FUNCTIONS[operator].spreadsheet.removesuffix("({})")


def _combined(operator: str, parts: Sequence[Written], depth: int) -> Written:
    first = parts[0] if parts else Written("")
    match operator:
        case "neg":  # In a spreadsheet -a^2 is (-a)^2.
            return Written(f"-{first.enclosed}", _SUM, depth, first.within(_PRODUCT))
        case "+":
            rest = (f"-{part.negated}" if part.negated else f"+{part.within(_PRODUCT)}" for part in parts[1:])
            return Written(first.text + "".join(rest), _SUM, depth)
        case "*":
            return Written("*".join(part.within(_PRODUCT) for part in parts), _PRODUCT, depth)
        case "/":
            return Written(f"{first.within(_PRODUCT)}/{parts[1].within(_POWER)}", _PRODUCT, depth)
        case "elapsed":  # A date is a count of days, whose last bits are noise: it is rounded to the millisecond.
            return Written(f"ROUND(({first.text}-{parts[1].enclosed})*86400,3)/3600", _PRODUCT, depth + 1)
        case "^":
            return Written(f"{first.enclosed}^{parts[1].enclosed}", _POWER, depth)
    form = FUNCTIONS[operator].spreadsheet
    if operator not in ROUNDINGS:
        return Written(form.format(",".join(part.text for part in parts)), _ATOM, depth)
    step = parts[1].within(_POWER) if len(parts) > 1 else ""
    # The inner rounding keeps the last bits of a double from tipping the result over a step.
    steps = f"ROUND({first.within(_PRODUCT)}/{step},9)" if step else f"ROUND({first.text},9)"
    whole = form.format(steps)
    return Written(f"{whole}*{step}", _PRODUCT, depth + 1) if step else Written(whole, _ATOM, depth + 1)
