"""Arranges an expression for print, deciding its brackets once for all formats. Each format prints the result."""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from itertools import compress
from typing import Any, NamedTuple

from specengine.base.messages import Text, _
from specengine.maths.expression import (
    BINDERS,
    CHANGE_OF_UNIT,
    TESTS,
    Node,
    Number,
    Operation,
    Slot,
    cases_of,
    slots_in,
)
from specengine.maths.functions import FUNCTIONS, SERIES
from specengine.maths.numbers import exact_decimals, show, show_in_full
from specengine.maths.units import ONE, Unit


class Numeral(NamedTuple):
    """Digits in ASCII (`-0.25`, `1.5e-12`), for a printer to put in the reader's notation. They show `value`."""

    digits: str
    unit: Unit = ONE
    value: Any = None


class Symbol(NamedTuple):
    """A mathematical letter with its subscript and superscript, which may be words in any script."""

    letter: str
    subscript: str = ""
    superscript: str = ""


class Name(NamedTuple):
    """The user's own text, set upright."""

    text: str


class Sign(NamedTuple):
    """One of `+ - * / ^ = < > ≤ ≥ ≠ !`, `neg` for a leading minus, or `…` for terms left out."""

    text: str


class Run(NamedTuple):
    """Items side by side. A long formula may break before any sign of its outermost run."""

    items: tuple[Layout, ...]


class Brackets(NamedTuple):
    inner: Layout
    ends: str = "()"


class Ratio(NamedTuple):
    above: Layout
    below: Layout


class Raised(NamedTuple):
    base: Layout
    exponent: Layout


class Root(NamedTuple):
    inner: Layout


class Call(NamedTuple):
    """A function by its name. `sum` is one only in a linear layout."""

    function: str
    arguments: tuple[Layout, ...]


class Summation(NamedTuple):
    """`limits` are what stands below the sign and above it, if anything does."""

    term: Layout
    sign: str = "∑"
    limits: tuple[Layout, ...] = ()


class Cases(NamedTuple):
    """Behind a brace, each term with the words that say when it applies."""

    rows: tuple[tuple[Layout, Layout], ...]


Layout = Numeral | Symbol | Name | Sign | Run | Brackets | Ratio | Raised | Root | Call | Summation | Cases
"""Ratio, Raised, Root, Summation and Cases occur only in a stacked layout."""

RELATIONS = {"<=": "≤", ">=": "≥", "!=": "≠", "<": "<", ">": ">", "=": "="}
CONNECTIVES = {"and": _("and"), "or": _("or"), "not": _("not")}
_JOINED, _RELATION, _SUM, _NEGATIVE, _PRODUCT, _POWER, _ATOM = range(7)
_SIGNS = {"+": Sign("+"), "-": Sign("-")}
_Ranked = tuple[Layout, int]


def symbol(text: str) -> Symbol:
    """`N_a^b` and `N^b_a` are the same."""
    head, _caret, tail = text.partition("^")
    superscript, _underscore, late_subscript = tail.partition("_")
    letter, _underscore, subscript = head.partition("_")
    return Symbol(letter, subscript or late_subscript, superscript)


def quoted(word: str) -> Name:
    return Name(json.dumps(word, ensure_ascii=False))


def lay_out(
    node: Node,
    leaves: Sequence[Any],
    *,
    stacked: bool,
    most_terms: int | None = None,
    units: bool = False,
    say: Callable[[Text], str] | None = str,
    unknown: Layout | None = None,
) -> Layout:
    """Lay an expression out with a leaf for each slot. A series over lists of leaves is written out term by term.

    `stacked` is for typeset maths, and otherwise the layout is one line. A series longer than `most_terms` shows its
    first terms and its last. `units` keeps the units of the numbers in a spec's expression.
    `say` translates words such as "and"; with None the layout is in a record's notation. `unknown` is a root's symbol.
    """
    return _Arranger(stacked, most_terms, units, say, unknown).arrange(node, leaves)[0]


def is_only_a_unit(node: Node) -> bool:
    """A factor of one that is there for the unit proof alone, and is not printed at the end of a product."""
    return isinstance(node, Number) and node.value == 1 and bool(node.unit.factors) and not (node.written or node.label)


def is_an_idle_conversion(node: Node) -> bool:
    """A change of unit by a factor of one, as from kgf/tf to ‰. Only a record prints it."""
    return isinstance(node, Number) and node.value == 1 and node.label == CHANGE_OF_UNIT


class _Arranger(NamedTuple):
    stacked: bool
    most_terms: int | None
    units: bool
    say: Callable[[Text], str] | None
    unknown: Layout | None

    def arrange(self, node: Node, leaves: Sequence[Any]) -> _Ranked:
        if isinstance(node, Slot):
            leaf = leaves[node.position] if node.row is None else leaves[node.position][node.row]
            rank = _POWER if type(leaf) is Symbol and leaf.superscript else _ATOM
            return self._numeral(leaf) if type(leaf) is Numeral else (leaf, rank)
        if isinstance(node, Number):
            decimals = exact_decimals(node.value)
            digits = str(node.value) if decimals is None else show(node.value, decimals)
            digits = show_in_full(node.value) if self.say and decimals == 0 else digits
            return self._numeral(Numeral(digits, node.unit if self.units and node.written else ONE))
        if node.operator in SERIES:
            return self._series(node, leaves)
        if node.operator in BINDERS:
            return self._bound(node, leaves)
        if node.operator in TESTS:
            return self._test(node, leaves)
        if node.operator == "if" and self.stacked and node.operands:
            return Cases(tuple(self._case(test, term, leaves) for test, term in cases_of(node))), _SUM
        if node.operator == "+":
            terms = [
                self._term(operand, leaves, first=not at or bool(node.name)) for at, operand in enumerate(node.operands)
            ]
            if node.name in SERIES and self.most_terms is not None and len(terms) > self.most_terms:
                terms[self.most_terms - 2 : -1] = [("+", (Sign("…"), _ATOM))]
            return _added(terms)
        if node.operator in ("*", "/") and len(node.operands) > 1 and is_only_a_unit(node.operands[-1]):
            rest = node.operands[:-1]
            return self.arrange(rest[0] if len(rest) == 1 else Operation("*", rest), leaves)
        operands = node.operands
        if self.say and node.operator in ("*", "/"):
            is_needed = [
                not is_an_idle_conversion(it) or (node.operator == "/" and not at) for at, it in enumerate(operands)
            ]
            operands = tuple(compress(operands, is_needed)) or operands[:1]
        parts = [self.arrange(operand, leaves) for operand in operands]
        sign = FUNCTIONS[node.operator].sign if node.operator in FUNCTIONS else None
        match node.operator:
            case "*" | "/" if len(parts) == 1 < len(node.operands):
                return parts[0]
            case "elapsed" if self.say:
                return _added([("+", parts[0]), ("-", parts[1])])
            case "word":
                return quoted(node.name), _ATOM
            case "if" if self.say and not parts:
                return Name("?"), _ATOM
            case "neg":
                return Run((Sign("neg"), _bracketed(parts[0], _PRODUCT))), _NEGATIVE
            case "*":
                return self._product(parts)
            case "/":
                return self._quotient(*parts)
            case "^" if self.stacked:
                return Raised(_bracketed(parts[0], _ATOM), parts[1][0]), _POWER
            case "^":
                return Run((_bracketed(parts[0], _ATOM), Sign("^"), _bracketed(parts[1], _ATOM))), _POWER
        if sign == "root" and self.stacked:
            return Root(parts[0][0]), _POWER
        if sign == "π" and self.say:
            return Symbol(sign), _ATOM
        if sign == "!" and self.say:
            return Run((_bracketed(parts[0], _ATOM), Sign(sign))), _POWER
        return Call(node.operator, tuple(part for part, _rank in parts)), _ATOM

    def _bound(self, node: Operation, leaves: Sequence[Any]) -> _Ranked:
        variable = (node.operator == "root" and self.unknown) or (symbol if self.say else Name)(node.name)
        body = self.arrange(node.operands[0], [*leaves, variable])
        low, high = (self.arrange(end, leaves)[0] for end in node.operands[1:3])
        if node.operator == "root" or not self.stacked:
            return Call(node.operator.removesuffix("_over"), (body[0], variable, low, high)), _ATOM
        sign, limits = "∑" if node.operator == "sum_over" else "∏", (Run((variable, Sign("="), low)), high)
        return Summation(_bracketed(body, _POWER), sign, limits), _PRODUCT

    def _test(self, node: Operation, leaves: Sequence[Any]) -> _Ranked:
        parts = [self.arrange(operand, leaves) for operand in node.operands]
        if node.operator in RELATIONS:
            return Run((parts[0][0], Sign(RELATIONS[node.operator]), parts[1][0])), _RELATION
        word = (self.say or str)(CONNECTIVES[node.operator])
        if node.operator == "not":
            return Run((self._words(f"{word} "), _bracketed(parts[0], _ATOM))), _RELATION
        items = [item for part in parts for item in (self._words(f" {word} "), _bracketed(part, _RELATION))]
        return Run(tuple(items[1:])), _JOINED

    def _case(self, test: Node | None, term: Node, leaves: Sequence[Any]) -> tuple[Layout, Layout]:
        word = (self.say or str)(_("otherwise") if test is None else _("if"))
        when = Name(word) if test is None else Run((self._words(f"{word} "), self.arrange(test, leaves)[0]))
        return self.arrange(term, leaves)[0], when

    def _words(self, text: str) -> Name:
        """Typeset maths drops ordinary spaces."""
        return Name(text.replace(" ", "\u00a0") if self.stacked else text)

    def _numeral(self, numeral: Numeral) -> _Ranked:
        digits = numeral.digits
        if digits[0] == "-":
            if "/" not in digits:
                return numeral, _NEGATIVE
            return Run(
                (Sign("neg"), _bracketed(self._numeral(numeral._replace(digits=digits[1:])), _PRODUCT))
            ), _NEGATIVE
        if "/" in digits:
            above, below = digits.split("/")
            top, bottom = numeral._replace(digits=above), Numeral(below, value=numeral.value)
            return (Ratio(top, bottom), _POWER) if self.stacked else (Brackets(Run((top, Sign("/"), bottom))), _ATOM)
        if "e" in digits and self.stacked:
            return numeral, _PRODUCT  # Typeset as a product with a power of ten.
        return numeral, _POWER if numeral.unit.factors else _ATOM

    def _term(self, node: Node, leaves: Sequence[Any], first: bool) -> tuple[str, _Ranked]:
        if not first and isinstance(node, Operation) and node.operator == "neg":
            return "-", self.arrange(node.operands[0], leaves)
        return "+", self.arrange(node, leaves)

    def _product(self, parts: list[_Ranked]) -> _Ranked:
        items = _spread(_bracketed(parts[0], _NEGATIVE))
        for part in parts[1:]:
            items += [Sign("*"), *_spread(_bracketed(part, _PRODUCT))]
        return Run(tuple(items)), min(_PRODUCT, max(parts[0][1], _NEGATIVE)) if parts[0][1] != _SUM else _PRODUCT

    def _quotient(self, above: _Ranked, below: _Ranked) -> _Ranked:
        if self.stacked:
            return Ratio(above[0], below[0]), _POWER
        items = (*_spread(_bracketed(above, _NEGATIVE)), Sign("/"), _bracketed(below, _POWER))
        return Run(items), _NEGATIVE if above[1] == _NEGATIVE else _PRODUCT

    def _series(self, node: Operation, leaves: Sequence[Any]) -> _Ranked:
        (body,) = node.operands
        if not any(type(leaves[slot]) in (list, Numeral) for slot in slots_in(body)):
            term = self.arrange(body, leaves)
            if node.operator == "sum" and self.stacked:
                return Summation(_bracketed(term, _POWER)), _PRODUCT
            return Call(SERIES[node.operator].name, (term[0],)), _ATOM
        count = next((len(leaves[slot]) for slot in slots_in(body) if type(leaves[slot]) is list), 1)
        if node.operator == "count":
            return Numeral(str(count)), _ATOM
        positions: list[int | None] = list(range(count))
        if self.most_terms is not None and count > self.most_terms:
            positions[self.most_terms - 2 : -1] = [None]
        lists = [slot for slot in slots_in(body) if type(leaves[slot]) is list]
        row, terms = list(leaves), list[_Ranked]()
        for position in positions:
            if position is None:
                terms.append((Sign("…"), _ATOM))
                continue
            for slot in lists:
                row[slot] = leaves[slot][position]
            terms.append(self.arrange(body, row))
        if len(terms) < 2:
            return terms[0] if terms else (Numeral("0"), _ATOM)
        if node.operator in ("least", "greatest"):
            return Call(SERIES[node.operator].name, tuple(term for term, _rank in terms)), _ATOM
        added = _added([("+", term) for term in terms])
        return added if node.operator == "sum" else self._quotient(added, (Numeral(str(count)), _ATOM))


def _added(terms: list[tuple[str, _Ranked]]) -> _Ranked:
    first = terms[0][1][0]
    items = _spread(Brackets(first) if type(first) is Cases else first)
    for sign, term in terms[1:]:
        part = _bracketed(term, _PRODUCT)
        items += (_SIGNS[sign], *part.items) if type(part) is Run else (_SIGNS[sign], part)
    return Run(tuple(items)), _SUM


def _bracketed(part: _Ranked, least_rank: int) -> Layout:
    return part[0] if part[1] >= least_rank else Brackets(part[0])


def _spread(layout: Layout) -> list[Layout]:
    return list(layout.items) if type(layout) is Run else [layout]
