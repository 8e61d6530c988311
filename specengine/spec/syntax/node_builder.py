"""Builds the nodes of statements during parsing."""

from __future__ import annotations

from typing import Any

from lark import Token

from specengine.base.catalogue import LANGUAGES
from specengine.base.diagnostics import Diagnostic
from specengine.base.messages import _
from specengine.spec.syntax import nodes
from specengine.spec.syntax.expression_builder import ExpressionBuilder
from specengine.spec.syntax.keywords import CORE_KINDS, INPUT_TYPES
from specengine.spec.syntax.nodes import Expression, Word, span


class Builder(ExpressionBuilder):
    """One method a grammar rule."""

    has_begun = False
    """Whether the parser is past the first statement."""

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

    def _typed(self, caption: nodes.Caption) -> nodes.Caption:
        return caption._replace(unit=caption.unit and self._english(caption.unit, INPUT_TYPES))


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
