"""The names inside a `method`. They are found in its text, since it has no values and may have errors."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from specengine.plugin.kinds import Kind, Member
from specengine.spec.input_types import Name
from specengine.spec.method_search import methods_in
from specengine.spec.model import Spec
from specengine.spec.syntax import nodes


class Declaration(NamedTuple):
    """`name` is that of a column with its table's, or else one word. `member` is None if the method has errors."""

    name: Name
    statement: nodes.Input | nodes.Let
    member: Member | None

    @property
    def word(self) -> nodes.Word:
        return (self.statement.column if isinstance(self.statement, nodes.Let) else None) or self.statement.name

    @property
    def expressions(self) -> list[nodes.Expression]:
        it = self.statement
        return [it.value] if isinstance(it, nodes.Let) else list(filter(None, (it.condition, it.default)))


class MethodNames:
    def __init__(self, method: nodes.BlockStatement, kind: Kind | None = None) -> None:
        self.method = method
        self.declared = {name: Declaration(name, it, _member(kind, name)) for name, it in _declared(method.body, ())}

    def within(self, table: Name) -> list[Declaration]:
        """A table's columns or, for no table, the method's own names."""
        return [it for name, it in self.declared.items() if name[:-1] == table]

    def mentions(self) -> Iterator[tuple[nodes.Word, Declaration]]:
        """Each word that stands for one of its names."""
        for it in self.declared.values():
            yield it.word, it
            if it.word is not it.statement.name and (table := self.declared.get(it.name[:1])):
                yield it.statement.name, table
            for expression in it.expressions:
                yield from self._named_in(expression, it.name[:-1])
        for rule in (it for it in self.method.body if isinstance(it, nodes.Rule)):
            yield from self._named_in(rule.condition, ())

    def _named_in(self, expression: nodes.Expression, row: Name) -> Iterator[tuple[nodes.Word, Declaration]]:
        for path in (part for part in nodes.parts_of(expression) if isinstance(part, nodes.Path)):
            words = [step for step in path.steps if isinstance(step, nodes.Word)]
            name = row if len(words) == 1 and (*row, words[0].text) in self.declared else ()
            for word in words:
                name = (*name, word.text)
                if name in self.declared:
                    yield word, self.declared[name]


def methods_of(spec: Spec) -> Iterator[MethodNames]:
    for method in methods_in(spec.files, spec.files.main) if spec.files.main in spec.files.read else ():
        yield MethodNames(method, spec.methods.get((method.name or method.kind).text))


def _declared(body: tuple[nodes.Statement, ...], table: Name) -> Iterator[tuple[Name, nodes.Input | nodes.Let]]:
    for statement in body:
        if isinstance(statement, nodes.Input):
            yield (*table, statement.name.text), statement
            yield from _declared(statement.columns or (), (statement.name.text,))
        elif isinstance(statement, nodes.Let):
            yield (*table, *statement.keys), statement


def _member(kind: Kind | None, name: Name) -> Member | None:
    member = kind.visible.get(name[0]) if kind else None
    return _member(member.row, name[1:]) if member and name[1:] else member
