"""Finds the value, block or file that a name in a spec refers to, and where it is defined."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from specengine.base.diagnostics import Place, SpecError
from specengine.engine import references
from specengine.engine.expression_reader import Reader
from specengine.engine.results import Results
from specengine.engine.scope import FailedError, Scope, scope_of
from specengine.maths.quantities import Choice, Label, item_of
from specengine.maths.values import Absent, NotComputedError, Value
from specengine.plugin.blocks import Table
from specengine.plugin.kinds import Member
from specengine.plugin.member_words import member_name
from specengine.spec.clauses import Clause
from specengine.spec.narrative import paths_in
from specengine.spec.syntax import nodes
from specengine.spec.syntax.parser import parse_cell
from specengine.spec.tables.table_sources import split_rows
from specengine.tools.language_server.method_names import methods_of
from specengine.tools.language_server.outline import Placed, files_named, named_file, statements_of


class Referent(NamedTuple):
    """`thing` is a value, a table, a scope, a list of blocks, a `Lack`, a method's `Declaration`, or None."""

    thing: Any
    path: str
    defined: Place
    member: Member | None = None


class Mention(NamedTuple):
    """A referent, and the word that names it."""

    place: Place
    referent: Referent
    in_scenario: bool = False


def resolve(
    starts: Sequence[Scope], path: nodes.Path, skip: tuple[Scope, str] | None = None, wants_block: bool = False
) -> list[Referent]:
    """What each step of a path leads to, as far as it leads anywhere."""
    home = next(filter(None, (references.home_of(start, path, skip, wants_block) for start in starts)), None)
    return _steps(home, path) if home else []


def overridden(scope: Scope, target: nodes.Path) -> tuple[Scope, Member | None]:
    """The block and the member that a scenario's path names."""
    found = resolve([scope], target)
    block = next((step.thing for step in reversed(found[:-1]) if isinstance(step.thing, Scope)), scope)
    return block, found[-1].member if found else None


def mention_at(results: Results, cursor: Place) -> Mention | None:
    for word, declared in (pair for method in methods_of(results.spec) for pair in method.mentions()):
        if covers(word.place, cursor):
            path = nodes.spell_path(declared.name)
            return Mention(word.place, Referent(declared, path, declared.word.place, declared.member))
    for placed in statements_of(results):
        if nodes.place_of(placed.statement).file == cursor.file:
            for place, referent in _named_in(placed, cursor):
                if covers(place, cursor):
                    return Mention(place, referent, placed.in_scenario)
    return None


def definition_at(results: Results, cursor: Place) -> Place | None:
    """A block's kind, and a field where it is stated, lead into the method that declares them."""
    mention = mention_at(results, cursor)
    if mention is None or mention.referent.defined != mention.place:
        thing = mention and mention.referent.thing
        is_a_kind = isinstance(thing, Scope) and any(
            isinstance(it, nodes.BlockStatement) and covers(it.kind.place, cursor) for it, *_ in statements_of(results)
        )
        if not is_a_kind:
            return mention.referent.defined if mention else None
    thing, _path, defined, member = mention.referent  # type: ignore[union-attr]
    for names in methods_of(results.spec):
        name = names.method.name or names.method.kind
        if isinstance(thing, Scope) and thing.kind.text and thing.kind.name == name.text:
            return name.place
        if declared := next((it for it in names.declared.values() if member and it.member is member), None):
            return declared.word.place
    return defined


def file_at(results: Results, cursor: Place) -> str | None:
    """The include or the table file that is named under the cursor."""
    file = next((file for file in files_named(results) if covers(file.place, cursor)), None)
    return file and named_file(results.spec.files, file.text, file.place)


def covers(place: Place, cursor: Place) -> bool:
    return place[:2] == cursor[:2] and place.column <= cursor.column <= place.column + place.length


def _steps(home: Scope, path: nodes.Path) -> list[Referent]:
    found = [Referent(home, home.path, home.place)]
    for step in path.steps:
        holder = found[-1]
        key = (
            step.number
            if isinstance(step, nodes.RowNumber)
            else references.name_in(holder.thing, step.text, step.place)
        )
        spelt = f"{holder.path}[{key}]" if isinstance(key, int) else nodes.below(holder.path, key)
        try:
            thing = references.follow(holder.thing, nodes.Path(step.place, (step, step)), 1)
        except NotComputedError as absence:
            thing = absence.lack
        except FailedError:
            thing = None
        except SpecError:
            break
        thing = thing.lack if isinstance(thing, Absent) else thing
        found.append(Referent(thing, spelt, _definition(holder, key, thing), _member(holder, key)))
    return found[1:]


def _member(holder: Referent, key: str | int) -> Member | None:
    kind = holder.thing.kind if isinstance(holder.thing, Scope) else holder.member and holder.member.row
    if isinstance(holder.thing, Table) and isinstance(key, str):
        return holder.thing.declared.get(key)
    return kind.visible.get(key) if kind and isinstance(key, str) else None


def _definition(holder: Referent, key: str | int, thing: Any) -> Place:
    """A statement, a block, a row or a cell. What is computed, or lies in a workbook, is where its holder is."""
    place, member = None, _member(holder, key)
    if isinstance(holder.thing, Scope) and key in holder.thing.assignments:
        place = holder.thing.assignments[str(key)].place
    elif member and not member.is_field and isinstance(member.clause, Clause) and not member.clause.is_a_plugins:
        place = member.clause.place
    elif isinstance(holder.thing, Table) and isinstance(thing, Value) and thing.items:
        place = thing.items[0].place
    elif isinstance(thing, Scope | Value):
        place = thing.place
    if place is None and isinstance(holder.thing, Scope):
        place = holder.thing.place
    return place if place and place.sheet is None else holder.defined


def _named_in(placed: Placed, cursor: Place) -> Iterator[tuple[Place, Referent]]:
    statement, scope, in_scenario = placed
    match statement:
        case nodes.BlockStatement(kind, name):
            yield from ((word.place, Referent(scope, scope.path, scope.place)) for word in (kind, name) if word)
        case nodes.Let(name, value, column=nodes.Word() as column):
            found = _steps(scope, path := nodes.Path(name.place, (name, column)))
            yield from _paired(path, found)
            table = found[0].thing if found else None
            first_row = [scope_of(table[0])] if isinstance(table, Table) and len(table) else []
            yield from _Expressions([*first_row, scope], cursor).named_in(value)
        case nodes.Let(name, value):
            yield from _paired(path := nodes.bare_name(*name), _steps(scope, path))
            yield from _Expressions([scope], cursor, (scope, name.text)).named_in(value)
        case nodes.Setting(target, value) if in_scenario:
            block, member = overridden(scope, target)
            yield from _Expressions([scope], cursor).named_in(target)
            yield from _Expressions(
                [scope, block], cursor, (block, references.name_in(block, str(target.keys[-1]), target.place)), member
            ).named_in(value)
        case nodes.Setting(target, value):
            language = scope.evaluation.spec.files.language_at(target.place)
            field = member_name(scope.kind.visible, str(target.keys[0]), language)
            yield from _paired(target, _steps(scope, target._replace(steps=(nodes.Word(target.place, field),))))
            yield from _Expressions([scope], cursor, (scope, field), scope.kind.visible.get(field)).named_in(value)
        case nodes.Prose():
            for path in paths_in(statement):
                yield from _Expressions([scope], cursor).named_in(path)
        case nodes.Rule(_title, condition):
            yield from _Expressions([scope], cursor).named_in(condition)
        case nodes.Expect(target, value, tolerance):
            for expression in filter(None, (target, value, tolerance)):
                yield from _Expressions([scope], cursor).named_in(expression)


def _paired(path: nodes.Path, found: Sequence[Referent]) -> Iterator[tuple[Place, Referent]]:
    return zip((step.place for step in path.steps), found, strict=False)


class _Expressions(NamedTuple):
    """Those of one statement: where their names are looked up, and the member that they state."""

    starts: Sequence[Scope]
    cursor: Place
    skip: tuple[Scope, str] | None = None
    member: Member | None = None

    def named_in(self, expression: nodes.Expression) -> Iterator[tuple[Place, Referent]]:
        wants_block = bool(self.member and self.member.target)
        for part in nodes.parts_of(expression):
            if isinstance(part, nodes.InlineTable):
                yield from self._in_a_cell(part)
            if wants_block and isinstance(part, nodes.NumberLiteral | nodes.StringLiteral):
                part = nodes.Path(part.place, (nodes.Word(part.place, part.text),))
            if isinstance(part, nodes.Path) and covers(part.place, self.cursor) and not self._is_a_word(part):
                yield from _paired(part, resolve(self.starts, part, self.skip, wants_block))

    def _is_a_word(self, path: nodes.Path) -> bool:
        """A label or a choice may be spelt like a block, and is no reference to it."""
        about = self.member and self.member.about
        about = about and item_of(about)
        if isinstance(about, Label | Choice) and self.skip:
            with suppress(SpecError, FailedError, NotComputedError):
                return Reader(*self.skip).value_for(path, about).path is None and len(path.steps) == 1
        return False

    def _in_a_cell(self, table: nodes.InlineTable) -> Iterator[tuple[Place, Referent]]:
        rows, at = split_rows(" " * (table.start.column - 1) + table.text), self.cursor.line - table.start.line
        row = rows[at] if 0 <= at < len(rows) else None
        start, cell = row.start if row else 0, ""
        for cell in row.cells if row else ():
            if self.cursor.column - 1 <= start + len(cell):
                break
            start += len(cell) + 1
        if cell.lstrip().startswith("="):
            language = self.starts[-1].evaluation.spec.files.language_at(self.cursor)
            setting, _errors = parse_cell(cell, self.cursor._replace(column=start + 1), language)
            yield from _Expressions(self.starts[-1:], self.cursor).named_in(setting.value) if setting else ()
