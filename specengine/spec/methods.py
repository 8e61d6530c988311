"""Turns a `method` into the members of a block kind, the same as a plugin's class is turned into."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TypeGuard

from specengine.base.diagnostics import Diagnostic, Place, SpecError, stated_twice
from specengine.base.messages import _
from specengine.maths.quantities import About, Choice, Flag, Label, Moment, Quantity
from specengine.maths.units import ONE, Unit
from specengine.plugin.blocks import Block, Row
from specengine.plugin.decorators import KindInfo
from specengine.plugin.kinds import Contribution, Kind, Member
from specengine.plugin.sources import Default
from specengine.spec.clauses import Author, Clause, Head, no_such_table
from specengine.spec.input_limits import choices_in, range_in
from specengine.spec.input_types import Name, Uses
from specengine.spec.syntax import nodes

METHOD = "method"
TIME, TEXT = "time", "text"
"""These may stand after an input's `in`, in place of a unit."""


def is_a_method(statement: nodes.Statement) -> TypeGuard[nodes.BlockStatement]:
    return isinstance(statement, nodes.BlockStatement) and statement.kind.text == METHOD


def draft(method: nodes.BlockStatement, author: Author) -> Contribution:
    """Its units are not proved yet, and each default is still a clause. Raises SpecError if it is malformed."""
    if method.name is None or not method.name.text.isidentifier() or nodes.spell_name(method.name.text)[0] == '"':
        hint = _("Write, for example, `{example}`", example='method run_in "Time of the run-in" { … }')
        raise SpecError("syntax", _("A method needs a name that is one word"), (method.name or method.kind).place, hint)
    name, place = method.name.text, method.kind.place
    lines = (author.files.read[place.file].text or "").split("\n")
    info = KindInfo(name, author.wording(method.title.text) if method.title else name, text=_text_of(method, lines))
    members = tuple(_Drafter(method, author).members())
    return Contribution(type(name, (Block,), {}), info, author.plugin or place.file, members, ())


def _text_of(method: nodes.BlockStatement, lines: Sequence[str]) -> str:
    """With the comments just above it."""
    start, end = method.kind.place, method.end
    own = [*lines[start.line - 1 : end.line - 1], lines[end.line - 1][: end.column]]
    own[0] = " " * (start.column - 1) + own[0][start.column - 1 :]
    first = start.line - 1
    while first and lines[first - 1].lstrip().startswith("#"):
        first -= 1
    return textwrap.dedent("\n".join([*lines[first : start.line - 1], *own]))


class _Drafter:
    def __init__(self, method: nodes.BlockStatement, author: Author) -> None:
        self._method, self._author = method, author
        self._declared: dict[Name, nodes.Input | nodes.Let] = {}
        self._rules: list[nodes.Rule] = []
        self._collect(method.body, ())
        self._uses = Uses({name: expression_of(it) for name, it in self._declared.items()})
        for name, statement in self._declared.items():
            if expression := expression_of(statement):
                self._uses.add(expression, name[:-1], Fraction)
            if isinstance(statement, nodes.Input) and statement.condition:
                self._uses.add(statement.condition, name[:-1], bool)
            if unit := statement.caption.unit:
                self._uses.settle(name, str if unit.text == TEXT else Fraction)
        for rule in self._rules:
            self._uses.add(rule.condition, (), bool)

    def members(self) -> Iterator[Member]:
        lets = [it for it in self._declared.values() if isinstance(it, nodes.Let)]
        if not self._rules and not any(let.is_result for let in lets):
            hint = _("Write `result` in place of `let` for what it is meant to give")
            raise SpecError("empty", _("This method has no result and no rule"), self._method.kind.place, hint)
        for let in (it for it in lets if it.column):
            if getattr(self._declared.get((let.name.text,)), "columns", None) is None:
                raise no_such_table(let)
        yield from self._inputs(())
        for let in (it for it in lets if not it.column):
            clause = self._clause(self._author.head(let, self._method.source), let.value, let.name.place)
            yield self._author.member(let.name.text, clause, headline=let.is_result)
        for number, (title, condition) in enumerate(self._rules):
            about = About("")
            about.label = self._author.wording(title.text) if self._author.plugin else title.text
            clause, citation = self._clause(Head(about), condition, title.place), self._author.cite(self._method.source)
            yield self._author.member(f"\nrule {number}", clause, shape="rule", citation=citation)

    def _collect(self, body: Sequence[nodes.Statement], table: Name) -> None:
        for statement in body:
            if isinstance(statement, nodes.Rule) and not table:
                self._rules.append(statement)
            elif isinstance(statement, nodes.Input) and not (table and statement.columns is not None):
                self._declare((*table, statement.name.text), statement)
                self._collect(statement.columns or (), (statement.name.text,))
            elif isinstance(statement, nodes.Let) and not table:
                self._declare(statement.keys, statement)
            else:
                message = _("A method holds only `input`, `let`, `result` and `rule`")
                hint = _("It sees only its own names, and holds no blocks. Put `input` or `let` before a name")
                if table:
                    message = _("`columns` holds only an `input` for each column")
                    hint = _("Write a computed column after it, as `let {name}.time = …`", name=table[0])
                raise SpecError("misplaced", message, nodes.place_of(statement), hint)

    def _declare(self, name: Name, statement: nodes.Input | nodes.Let) -> None:
        if (first := self._declared.setdefault(name, statement)) is not statement:
            raise stated_twice(
                nodes.spell_path(name), statement.name.place, first.name.place, _("Give each its own name")
            )

    def _inputs(self, table: Name) -> Iterator[Member]:
        for name, statement in self._declared.items():
            if not isinstance(statement, nodes.Input) or name[:-1] != table:
                continue
            about, conditions = self._blank(name, statement)
            about = self._author.describe(about, statement.name, statement.caption)
            unit = about.unit if isinstance(about, Quantity) else None
            head = Head(about, unit, self._author.cite(statement.source, self._method.source))
            member = Member(name[-1], "value", about, self._author.plugin or statement.name.place.file, is_field=True)
            if statement.default:
                clause = self._clause(head, statement.default, statement.name.place)
                member = self._author.member(name[-1], clause, is_field=True)
            elif table and self._only_serves_defaults(name):
                member = member._replace(default=Default(None))
            yield member if statement.columns is None else member._replace(shape="table", row=self._row(name))
            for number, condition in enumerate(conditions):
                clause = self._clause(head, condition, statement.name.place)
                yield self._author.member(f"\nwhere {number} {name[-1]}", clause, shape="validation")
            if name not in self._uses.used and statement.caption.unit and not isinstance(about, Label):
                message = _("No formula of this method uses `{name}`", name=nodes.spell_path(name))
                hint = _("Use it, or remove it")
                self._author.diagnostics.append(
                    Diagnostic("warning", "unused-input", message, statement.name.place, hint)
                )

    def _row(self, table: Name) -> Kind:
        members = {member.name: member for member in self._inputs(table)}
        if not members:
            hint = _("Write, for example, `{example}`", example="columns { input length in m }")
            raise SpecError("empty", _("This table has no columns"), self._declared[table].name.place, hint)
        lets = [it for name, it in self._declared.items() if isinstance(it, nodes.Let) and name[:-1] == table]
        return self._author.with_columns(
            Kind(table[0], table[0], self._author.plugin, Row, members), lets, self._method
        )

    def _blank(self, name: Name, statement: nodes.Input) -> tuple[About, list[nodes.Expression]]:
        """A description with no wording yet, and the parts of `where` that it does not cover."""
        word, conditions = statement.caption.unit, list(filter(None, [statement.condition]))
        if statement.columns is not None:
            if word:
                raise SpecError("syntax", _("A table has no unit"), word.place, _("Give each column its own"))
            return About(""), []
        if word and word.text == TIME:
            return Moment(""), conditions
        kind = Fraction if word and word.text != TEXT else str if word else self._uses.type_of(name)
        if kind is Fraction:
            unit = self._author.unit(word) or ONE
            options, conditions = range_in(statement, unit, self._author)
            quantity = Quantity("", unit, "", **options)
            quantity.also_in = tuple(self._also_in(unit, other) for other in statement.caption.also_in)
            return quantity, conditions
        if kind is str and (words := choices_in(statement)):
            return Choice("", {it: self._author.wording(it) for it in words}), []
        return Label("") if kind is str else Flag(""), conditions

    def _also_in(self, unit: Unit, word: nodes.Word) -> Unit:
        other = self._author.unit(word) or ONE
        if not all(base.counting for base, _power in (other / unit).factors):
            message = _("A unit after `or` may differ from the first only in what it counts")
            hint = _("Write, for example, `{example}`", example="in min or min/train")
            raise SpecError("wrong-dimension", message, word.place, hint)
        return other

    def _only_serves_defaults(self, column: Name) -> bool:
        """Such a column may be left out, since those that it would give may be stated instead."""
        users = [
            it for name, it in self._declared.items() if column in self._uses.names_in(expression_of(it), name[:-1])
        ]
        is_ruled = any(column in self._uses.names_in(rule.condition, ()) for rule in self._rules)
        return not is_ruled and all(isinstance(user, nodes.Input) for user in users)

    def _clause(self, head: Head, expression: nodes.Expression, place: Place) -> Clause:
        return Clause(head, expression, place, is_in_a_method=True, is_a_plugins=bool(self._author.plugin))


def expression_of(statement: nodes.Input | nodes.Let) -> nodes.Expression | None:
    """What gives it its value. For an input, that is its default."""
    return statement.value if isinstance(statement, nodes.Let) else statement.default
