"""Builds the nodes of expressions during parsing, and reports text that parses but could be read in two ways."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from lark import Token

from specengine.base import limits
from specengine.base.diagnostics import Diagnostic, Place, SpecError
from specengine.base.messages import _
from specengine.maths.functions import FUNCTIONS, IN_SPECS, SERIES
from specengine.maths.numbers import read_number
from specengine.maths.units import FROM_SUPERSCRIPTS
from specengine.spec.syntax import nodes
from specengine.spec.syntax.keywords import FUNCTION_WORDS, KEYWORDS, Translations, in_english
from specengine.spec.syntax.nodes import Expression, NumberLiteral, Word, span
from specengine.spec.syntax.year_word import HOUR_OR_YEAR, read_as_a_year, suggests_an_hour

_OPERATORS = {"MINUS": "-", "TIMES": "*", "POWER": "^", "EQUALS": "=", "AND": "and", "OR": "or", "NOT": "not"}
_RELATIONS = {"≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "≠": "!=", "<>": "!="}
_PRECEDENCE = {"or": 0, "and": 1, "+": 2, "-": 2, "*": 3, "/": 3, "^": 4}
_ONE_ARGUMENT = ["empirical", *(name for name in IN_SPECS if name in FUNCTIONS and FUNCTIONS[name].operands == "one")]
_OF_MANY = [series.name for series in SERIES.values()]
_PLAINLY_DECIMAL_CELL = re.compile(
    r"\|\s*-?{0}\s*(?:[^\d\s,|][^|]*)?(?=\|)|\t-?{0}(?=[\t\n])|\n *-?{0}\t".format(r"(?:0,\d+|\d+,(?:\d{1,2}|\d{4,}))")
)


class ExpressionBuilder:
    """One method a grammar rule. `file` names the text being parsed."""

    def __init__(self, file: str, first_line: int = 1, language: str = "en") -> None:
        self.file, self.lines_before, self.language = file, first_line - 1, language
        self.diagnostics: list[Diagnostic] = []
        self.doubtful_commas: list[NumberLiteral] = []
        self.comma_is_decimal = False
        self.units: list[Word] = []

    def place(self, token: Token) -> Place:
        return Place(
            self.file, self.lines_before + (token.line or 1), token.column or 1, len(token.partition("\n")[0]) or 1
        )

    def word(self, token: Token) -> Word:
        text = str(token)
        if token.type == "STRING":
            text = re.sub(r'\\(["\\])', r"\1", text[1:-1]) if text[0] == '"' else text[1:-1]
        return Word(self.place(token), unicodedata.normalize("NFC", text))

    def source(self, text: Token | None) -> str | None:
        return text and self.word(text).text

    def path(self, *parts: Any) -> Any:
        steps = tuple(self.word(part) if isinstance(part, Token) else part for part in parts)
        return nodes.Path(span(steps[0].place, steps[-1].place), steps)

    def superscripted(self, base: Expression, power: Token) -> Any:
        return self.raised(base, power, self.number(power.update(value=power.translate(FROM_SUPERSCRIPTS)), None))

    def row(self, opening: Token, number: Token, closing: Token) -> Any:
        return nodes.RowNumber(span(self.place(opening), self.place(closing)), int(number[: limits.WRITTEN_DIGITS]))

    def chain(self, left: Expression, sign: Token, right: Expression) -> Any:
        operator, place = _OPERATORS.get(sign.type, str(sign)), span(left.place, right.place)
        if isinstance(left, nodes.Chain) and _PRECEDENCE[left.operators[0]] == _PRECEDENCE[operator]:
            left.operators.append(operator)  # In place, so that a long sum is built in linear time.
            left.operands.append(right)
            return left._replace(place=place)
        return nodes.Chain(place, [operator], [left, right])

    def raised(self, base: Expression, _sign: Token, exponent: Expression) -> Any:
        return nodes.Chain(span(base.place, exponent.place), ["^"], [base, exponent])

    def relation(self, left: Expression, sign: Token, right: Expression) -> Any:
        operator, place = _OPERATORS.get(sign.type) or _RELATIONS.get(sign, str(sign)), span(left.place, right.place)
        if isinstance(left, nodes.Relation):
            left.operators.append(operator)
            left.operands.append(right)
            return left._replace(place=place)
        return nodes.Relation(place, [operator], [left, right])

    def unary(self, sign: Token, operand: Expression) -> Any:
        operator, place = _OPERATORS.get(sign.type, str(sign)), span(self.place(sign), operand.place)
        if operator == "-" and isinstance(operand, NumberLiteral) and operand.text[0] != "-":
            return NumberLiteral(
                place, f"-{operand.text}", operand.number._replace(value=-operand.number.value), operand.unit
            )
        return operand if operator == "+" else nodes.Unary(place, operator, operand)

    def number(self, digits: Token, unit: Token | None) -> Any:
        place = self.place(digits)
        try:
            number = read_number(digits)
        except SpecError as error:
            self.diagnostics.append(error.at(place).diagnostic)
            return nodes.Unreadable(place)
        assert number is not None
        if unit is None:
            literal = NumberLiteral(place, str(digits), number)
        else:
            literal = NumberLiteral(span(place, self.place(unit)), str(digits), number, self._unit(unit, number.value))
        if number.doubtful_comma:
            self.doubtful_commas.append(literal)
        elif number.decimal_comma:
            self.comma_is_decimal = True
        return literal

    def string(self, text: Token) -> Any:
        return nodes.StringLiteral(*self.word(text))

    def truth(self, word: Token) -> Any:
        english = in_english(word, self.language, KEYWORDS)
        return nodes.Truth(self.place(word), english == "yes", None if word == english else str(word))

    def group(self, opening: Token, inner: Expression, closing: Token) -> Any:
        return nodes.Group(span(self.place(opening), self.place(closing)), inner)

    def items(self, *parts: Any) -> Any:
        is_clear = any(isinstance(part, Token) and part.type != "COMMA" for part in parts)
        return tuple(part for part in parts if not isinstance(part, Token)), is_clear

    def call(self, name: Token, _opening: Token, items: Any, closing: Token) -> Any:
        arguments, is_clear = items
        frame, function = f"{name}({{}})", self._english(self.word(name), FUNCTION_WORDS)
        is_clear = is_clear or function.text in _ONE_ARGUMENT
        if not is_clear and self._has_two_readings(arguments, frame, function.text in _OF_MANY):
            return nodes.Unreadable(self.place(name))
        return nodes.Call(span(self.place(name), self.place(closing)), function, arguments)

    def listing(self, opening: Token, items: Any, closing: Token, unit: Token | None) -> Any:
        members, is_clear = items
        if not is_clear and self._has_two_readings(members, "[{}]", spaces_may_separate=True):
            return nodes.Unreadable(self.place(opening))
        if unit is not None:
            word = self._unit(unit)
            members = tuple(self._with_unit(member, word) for member in members)
        return nodes.Listing(span(self.place(opening), self.place(unit or closing)), members)

    def inline_table(self, keyword: Token, rows: Token, headings: Any) -> Any:
        brace = self.place(rows)
        self.comma_is_decimal |= bool(_PLAINLY_DECIMAL_CELL.search(rows))
        return nodes.InlineTable(
            self.place(keyword), rows[1:-1], brace._replace(column=brace.column + 1, length=1), headings
        )

    def table_file(self, _keyword: Token, file: Token, sheet: Token | None, headings: Any) -> Any:
        return nodes.TableFile(*self.word(file), self.source(sheet), headings)

    def _unit(self, token: Token, number: Fraction | None = None) -> Word:
        place, text = self.word(token)
        if self.language == "ru" and suggests_an_hour(text, number):
            self.diagnostics.append(read_as_a_year(place))
        self.units.append(Word(place, HOUR_OR_YEAR.sub("г.", text) if self.language == "ru" else text))
        return self.units[-1]

    def _english(self, word: Word, words: Translations) -> Word:
        return word._replace(text=in_english(word.text, self.language, words))

    def _with_unit(self, item: Expression, unit: Word) -> Expression:
        if isinstance(item, NumberLiteral) and item.unit is None:
            return item._replace(unit=unit)
        message = _("A unit after a list applies to bare numbers only")
        self.diagnostics.append(Diagnostic("error", "syntax", message, item.place, _("Give each item its own unit")))
        return nodes.Unreadable(item.place)

    def _has_two_readings(self, items: tuple[Expression, ...], frame: str, spaces_may_separate: bool) -> bool:
        for literal in _unbracketed_numbers(items):
            if literal.number.decimal_comma:
                one, several = literal.text.replace(",", "."), literal.text.replace(",", ", ")
            elif spaces_may_separate and len(parts := literal.text.split()) > 1:
                one, several = "_".join(parts), ", ".join(parts)
            else:
                continue
            message = _("`{text}` may be one number or several", text=literal.text)
            hint = _(
                "Write `{one}` for one, or `{several}` for several",
                one=frame.format(one),
                several=frame.format(several),
            )
            self.diagnostics.append(Diagnostic("error", "ambiguous-number", message, literal.place, hint))
            return True
        return False

    def _shallow(self, expression: Expression) -> Expression:
        """Later stages recurse over an expression, so one that is too deep stops here."""
        level = [(expression, 0)]
        while level:
            part, depth = level.pop()
            if depth > limits.NESTING:
                self.diagnostics.append(too_deep(expression.place).diagnostic)
                return nodes.Unreadable(expression.place)
            deeper = depth + 1 + (part.operators.count("/") if isinstance(part, nodes.Chain) else 0)
            level += [(operand, deeper) for operand in nodes.operands_of(part)]
        return expression


def too_deep(place: Place) -> SpecError:
    message = _("This is nested more deeply than the limit of {limit} levels", limit=limits.NESTING)
    return SpecError("limit", message, place, _("Name the parts with `let`, or flatten it"))


def _unbracketed_numbers(items: tuple[Expression, ...]) -> Iterator[NumberLiteral]:
    pending = list(reversed(items))
    while pending:
        item = pending.pop()
        if isinstance(item, NumberLiteral):
            yield item
        elif isinstance(item, nodes.Unary | nodes.Chain | nodes.Relation):
            pending += nodes.operands_of(item)
