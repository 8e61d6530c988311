"""Builds the syntax tree during parsing, and reports text that parses but could be read in two ways."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from lark import Token

from specengine.base import limits
from specengine.base.catalogue import LANGUAGES
from specengine.base.diagnostics import Diagnostic, Place, SpecError
from specengine.base.messages import _
from specengine.maths.functions import FUNCTIONS, IN_SPECS, SERIES
from specengine.maths.numbers import read_number
from specengine.maths.units import FROM_SUPERSCRIPTS
from specengine.spec.syntax import nodes
from specengine.spec.syntax.keywords import CORE_KINDS, FUNCTION_WORDS, INPUT_TYPES, KEYWORDS, Translations, in_english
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


class Builder:
    """One method a grammar rule. `file` names the text being parsed."""

    def __init__(self, file: str, first_line: int = 1, language: str = "en") -> None:
        self.file, self.lines_before, self.language = file, first_line - 1, language
        self.has_begun = False
        """Whether the parser is past the first statement."""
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

    def body(self, *parts: Any) -> tuple[nodes.Statement, ...]:
        return tuple(part for part in parts if not isinstance(part, Token))

    def language_line(self, name: Token) -> Token:
        """The file's language is known already, and the token that is given back makes no statement."""
        if name not in LANGUAGES:
            message, hint = _("Unknown language `{name}`", name=str(name)), _("Choose from: {names}", names=LANGUAGES)
            self.diagnostics.append(Diagnostic("error", "syntax", message, self.place(name), hint))
        elif self.has_begun:
            message, hint = _("`language` must be the first statement of its file"), _("Move it to the top")
            self.diagnostics.append(Diagnostic("error", "misplaced", message, self.place(name), hint))
        return name

    def braced(self, _open: Token, body: Any, close: Token) -> Any:
        return body, self.place(close)

    def source(self, text: Token | None) -> str | None:
        return text and self.word(text).text

    def setting(self, target: nodes.Path, _equals: Token, value: Expression, source: str | None) -> Any:
        return nodes.Setting(target, self._shallow(value), source)

    def caption(self, label: Token | None, symbol: Token | None, unit: Token | None, *others: Token) -> Any:
        first, second = (None if token is None else self.word(token) for token in (label, symbol))
        return nodes.Caption(
            first, second, None if unit is None else self._unit(unit), tuple(map(self._unit, others[1::2]))
        )

    def definition(
        self, name: Token, column: Token | None, caption: Any, _equals: Token, value: Any, source: Any
    ) -> Any:
        return nodes.Let(
            self.word(name), self._shallow(value), source, caption, None if column is None else self.word(column)
        )

    def let(self, definition: nodes.Let) -> Any:
        return definition

    def result(self, definition: nodes.Let) -> Any:
        return definition._replace(is_result=True)

    def input(self, name: Token, caption: Any, _equals: Token | None, default: Any, source: str | None) -> Any:
        return nodes.Input(self.word(name), self._typed(caption), None, default and self._shallow(default), source)

    def restricted_input(self, name: Token, caption: Any, rest: Expression, source: str | None) -> Any:
        return nodes.Input(self.word(name), self._typed(caption), *_condition_and_default(self._shallow(rest)), source)

    def table_input(self, name: Token, caption: Any, braced: Any, equals: Any, default: Any, source: Any) -> Any:
        return self.input(name, caption, equals, default, source)._replace(columns=braced[0])

    def include(self, file: Token) -> Any:
        return nodes.Include(self.word(file))

    def rule(self, title: Token, condition: Expression) -> Any:
        return nodes.Rule(self.word(title), self._shallow(condition))

    def expect(self, target: Any, _equals: Token, value: Any, tolerance: Any, why: Token | None, source: Any) -> Any:
        return nodes.Expect(
            target, self._shallow(value), tolerance and self._shallow(tolerance), self.source(why), source
        )

    def scenario(self, name: Token, braced: Any) -> Any:
        return nodes.Scenario(self.word(name), braced[0])

    def prose(self, text: Token) -> Any:
        quotes = self.place(text)._replace(length=3)
        return nodes.Prose(quotes, text[3:-3], quotes._replace(column=quotes.column + 3, length=1))

    def figure(self, file: Token, caption: Token) -> Any:
        return nodes.Figure(self.word(file), self.word(caption))

    def block(self, kind: Token, name: Token | None, braced: Any) -> Any:
        return nodes.BlockStatement(
            self._english(self.word(kind), CORE_KINDS), None if name is None else self.word(name), *braced
        )

    def titled_block(self, kind: Token, name: Token, *rest: Any) -> Any:
        *title, source, braced = rest
        return self.block(kind, name, braced)._replace(title=self.word(title[0]) if title else None, source=source)

    def blocks_from_table(self, kind: Token, file: Token, sheet: Token | None, headings: Any, braced: Any) -> Any:
        table = self.table_file(kind, file, sheet, headings)
        return nodes.BlocksFromTable(self._english(self.word(kind), CORE_KINDS), table, braced[0] if braced else ())

    def headings(self, braced: Any) -> Any:
        pairs = []
        for entry in braced[0] if braced else ():
            match entry:
                case nodes.Setting(
                    nodes.Path(steps=[column]), nodes.StringLiteral(place, text) | nodes.Path(steps=[Word(place, text)])
                ):
                    pairs.append((column, Word(place, text)))
                case nodes.Unreadable():
                    continue
                case _:
                    message = _("`with` takes a column's name, and then its heading in quotes")
                    hint = _("Write, for example, `{example}`", example='with { count = "Wagons" }')
                    self.diagnostics.append(Diagnostic("error", "syntax", message, nodes.place_of(entry), hint))
        return tuple(pairs)

    def unreadable(self, mark: Token, *_rest: Any) -> Any:
        return nodes.Unreadable(self.place(mark))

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

    def _typed(self, caption: nodes.Caption) -> nodes.Caption:
        return caption._replace(unit=caption.unit and self._english(caption.unit, INPUT_TYPES))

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
            is_product = isinstance(part, nodes.Chain) and part.operators[0] in "*/"
            deeper = depth + 1 + (part.operators.count("/") if is_product else 0)  # type: ignore[union-attr]
            level += [(operand, deeper) for operand in nodes.operands_of(part)]
        return expression


def too_deep(place: Place) -> SpecError:
    message = _("This is nested more deeply than the limit of {limit} levels", limit=limits.NESTING)
    return SpecError("limit", message, place, _("Name the parts with `let`, or flatten it"))


def _condition_and_default(rest: Expression) -> tuple[Expression, Expression | None]:
    """`where x > 0 = 5` parses as one run of comparisons, whose last `=` brings the default."""
    if isinstance(rest, nodes.Chain) and rest.operators[0] in ("and", "or"):
        last, default = _condition_and_default(rest.operands[-1])
        return rest._replace(place=span(rest.place, last.place), operands=[*rest.operands[:-1], last]), default
    if isinstance(rest, nodes.Unary) and rest.operator == "not":
        last, default = _condition_and_default(rest.operand)
        return rest._replace(place=span(rest.place, last.place), operand=last), default
    if isinstance(rest, nodes.Relation) and rest.operators[-1] == "=":
        *sides, default = rest.operands
        if len(sides) > 1:
            return nodes.Relation(span(rest.place, sides[-1].place), rest.operators[:-1], sides), default
        if nodes.is_logical(nodes.unbracketed(sides[0])):
            return sides[0], default
    return rest, None


def _unbracketed_numbers(items: tuple[Expression, ...]) -> Iterator[NumberLiteral]:
    pending = list(reversed(items))
    while pending:
        item = pending.pop()
        if isinstance(item, NumberLiteral):
            yield item
        elif isinstance(item, nodes.Unary | nodes.Chain | nodes.Relation):
            pending += nodes.operands_of(item)
