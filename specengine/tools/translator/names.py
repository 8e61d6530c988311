"""Goes through a spec's statements beside its blocks, and translates each name that is not the spec's own."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import takewhile
from typing import Any

from specengine.base.diagnostics import Place, SpecError
from specengine.base.messages import _
from specengine.engine import references
from specengine.engine.expression_reader import Reader
from specengine.engine.scope import FailedError, Scope, scope_of
from specengine.maths.quantities import About, Choice, Label, item_of
from specengine.maths.values import NotComputedError, Value
from specengine.plugin.blocks import Row, Table
from specengine.plugin.kinds import Kind, Member
from specengine.plugin.member_words import kinds_called, member_name
from specengine.spec.methods import METHOD, is_a_method
from specengine.spec.narrative import is_a_chapter, paths_in
from specengine.spec.syntax import nodes
from specengine.spec.syntax.keywords import CORE_KINDS, INPUT_TYPES, translated
from specengine.spec.syntax.nodes import Expression, Path, Word
from specengine.tools.translator.edits import Edits
from specengine.tools.translator.table_cells import cell_expressions, translate_table
from specengine.tools.word_checks import groups_of_words

_TRIAL = Place("\ntranslated")
"""A place in the new language, where a word is tried out to see whether it still means the same."""
_NO_VALUE = (SpecError, FailedError, NotComputedError)


class Names:
    """Adds the edits for `file`, as the spec whose station this is uses it."""

    def __init__(self, station: Scope, file: str, edits: Edits) -> None:
        self._station, self._file, self._edits = station, file, edits
        spec = station.evaluation.spec
        self._files, self._kinds = spec.files, spec.kinds(station.evaluation.vocabulary)
        self._files.languages[_TRIAL.file] = edits.new
        self._statements_of: list[tuple[Scope, Place, str, str]] = []
        """Fields and unnamed blocks, each with its name and its word."""
        self._passed: set[tuple[Scope, str]] = set()
        """The blocks through which a name of the spec's own is reached. They must state nothing by that word."""
        self._tables: dict[nodes.WrittenTable, list[Kind]] = {}
        self._read_by_name: set[object] = set()

    def translate(self) -> None:
        for statement in self._files.parsed(self._files.main).statements or ():
            if nodes.is_a_station(statement):
                self._kind(statement.kind)
                self._statements(statement.body, self._station)
            else:
                self._statements([statement], self._station)
        for scope, place, name, word in self._statements_of:
            self._put(place, name if (scope, word) in self._passed else word, name)
        for table, kinds in self._tables.items():
            if table.place.file == self._file:
                translate_table(table, [] if table in self._read_by_name else kinds, self._edits)

    def _put(self, place: Place, word: str | None, in_doubt: str | None = None) -> None:
        if place.file == self._file:
            self._edits.put(place, word, in_doubt)

    def _statements(self, statements: Iterable[nodes.Statement], scope: Scope) -> None:
        for statement in statements:
            match statement:
                case nodes.BlockStatement(kind, _name, body) if is_a_method(statement) and METHOD not in self._kinds:
                    self._kind(kind)
                    self._method(body)
                case nodes.BlockStatement(kind, _name, body) if is_a_chapter(statement, self._kinds):
                    self._kind(kind)
                    self._statements(body, scope)
                case nodes.Prose():
                    for path in paths_in(statement):
                        self._expression(path, Reader(scope))
                case nodes.BlockStatement(kind, name, body):
                    own, word = self._kind(kind, is_put=name is not None)
                    if name is None:
                        self._statements_of.append((scope, kind.place, own, word))
                    self._statements(body, scope.children[name.text if name else own])
                case nodes.BlocksFromTable(kind, table, body):
                    own, file = self._kind(kind)[0], self._files.name_of(table.file, table.place)
                    self._tables.setdefault(table, []).append(self._kinds[own])
                    for child in scope.children.values():
                        if (child.kind.name, child.place.file) == (own, file):
                            self._statements(body, child)
                case nodes.Include(file):
                    included = self._files.parsed(self._files.name_of(file.text, file.place))
                    self._statements(included.statements or (), scope)
                case nodes.Setting(target, value):
                    self._setting(scope, target, value)
                case nodes.Let(name, value, column=None):
                    self._expression(value, Reader(scope, name.text))
                case nodes.Let(name, value, column=Word(text=column)):
                    self._expression(value, Reader(self._row_of(scope, name), column))
                case nodes.Rule(_title, condition):
                    self._expression(condition, Reader(scope))
                case nodes.Expect(target, value, tolerance):
                    self._compared(target, value, Reader(scope))
                    if tolerance:
                        self._expression(tolerance, Reader(scope))
                case nodes.Scenario(_name, body):
                    for setting in (it for it in body if isinstance(it, nodes.Setting)):
                        self._override(scope, setting)

    def _row_of(self, scope: Scope, table: Word) -> Scope:
        """An empty one, since the table may have no rows until a search has run."""
        found, member = self._steps(scope, nodes.bare_name(*table), is_worked_out=True)
        members = member.row.visible if member and member.row else found.declared if isinstance(found, Table) else {}
        row = Scope(scope.evaluation, Kind("", "", "", Row, members), "", "", table.place, scope, set())
        row.owner = table.text
        return row

    def _require_no_word(self, word: Word) -> None:
        """For a name whose meaning shows only when a search has run. Comparing results would not see it change."""
        old = self._edits.old
        if word.place.file != self._file or old in ("en", self._edits.new):
            return
        groups = groups_of_words(self._station.evaluation.vocabulary)
        if any(words.has(word.text, old) for group, _kind in groups for words in group.values()):
            message = _(
                "What `{name}` means here cannot be told without a search, so it cannot be translated", name=word.text
            )
            raise SpecError("untranslatable", message, word.place, _("Write it in English, and try again"))

    def _kind(self, written: Word, is_put: bool = True) -> tuple[str, str]:
        """Its name, and its new word."""
        new, (name, *_rivals) = self._edits.new, self._called(written.text, written.place) or [written.text]
        word = translated(name, new, CORE_KINDS) if name in CORE_KINDS else self._kinds[name].word(new)
        word = word if self._called(word, _TRIAL) in ([name], []) else name
        if is_put:
            self._put(written.place, word)
        return name, word

    def _called(self, word: str, place: Place) -> list[str]:
        return kinds_called(self._kinds, word, self._files.language_at(place))

    def _method(self, body: Iterable[nodes.Statement]) -> None:
        """All its names are its own."""
        for statement in body:
            if isinstance(statement, nodes.Input):
                if (unit := statement.caption.unit) and unit.text in INPUT_TYPES:
                    self._put(unit.place, translated(unit.text, self._edits.new, INPUT_TYPES))
                if isinstance(statement.default, nodes.InlineTable):
                    self._tables.setdefault(statement.default, [])
                self._method(statement.columns or ())

    def _setting(self, scope: Scope, target: Path, value: Expression) -> None:
        members = scope.kind.visible
        name = member_name(members, str(target.keys[0]), self._files.language_at(target.place))
        if name in members and (members[name].words.glossary or name != target.keys[0]):
            self._statements_of.append((scope, target.place, name, self._new_word(members, name)))
        self._stated(members.get(name), value, Reader(scope, name))

    def _override(self, scope: Scope, setting: nodes.Setting) -> None:
        home = references.home_of(scope, setting.target, None) or scope
        member, block = self._reference(setting.target, Reader(scope), home), home
        *blocks, name = references.in_english(home, setting.target).keys
        for key in blocks:
            block = block.children.get(str(key), block)
        self._stated(member, setting.value, Reader(block, str(name), scope.keys))

    def _stated(self, member: Member | None, value: Expression, reader: Reader) -> None:
        table = reader.unread_table(value) if member and member.row else None
        if table and member and member.row:
            self._tables.setdefault(table, []).append(member.row)
            self._cells(table, Reader(reader.scope))
        if member and member.target:
            for item in value.items if isinstance(value, nodes.Listing) else [value]:
                if isinstance(item, Path):
                    self._reference(item, reader, reader.home(item, wants_block=True), wants_block=True)
        elif table is not value:
            self._expression(value, reader, member.about if member else None)

    def _cells(self, table: nodes.WrittenTable, reader: Reader) -> None:
        for expression in cell_expressions(table, self._files.language_at(table.place)):
            self._expression(expression, reader)

    def _expression(self, expression: Expression, reader: Reader, about: About | None = None) -> About | None:
        """`about` describes what is wanted, which tells a label from a name. Gives the description of what it names."""
        wanted = about and item_of(about)
        match expression:
            case Path(steps=[Word(text=word)]) | nodes.StringLiteral(text=word) | nodes.Truth(word=str(word)) if (
                isinstance(wanted, Label | Choice) and _is_text(expression, reader, wanted)
            ):
                self._text(expression, word, wanted)
            case Path():
                return self._path(expression, reader)
            case nodes.Truth(place, _holds, str(word)) if reader.knows(own := nodes.bare_name(place, word)):
                return self._path(own, reader)
            case nodes.InlineTable() | nodes.TableFile():
                self._tables.setdefault(expression, [])
                self._cells(expression, Reader(reader.scope))
            case nodes.Relation(_place, _signs, [left, right]):
                if isinstance(left, Path) and not reader.knows(left):
                    left, right = right, left
                self._compared(left, right, reader)
            case nodes.Call(_place, Word(text="if"), arguments):
                for at, argument in enumerate(arguments):
                    self._expression(argument, reader, about if at % 2 or at == len(arguments) - 1 else None)
            case nodes.Call(_place, Word(text="previous"), [Path() as column, first]):
                member = self._steps(reader.scope, column)[1]
                self._expression(first, reader, member.about if member else None)
            case nodes.Call(_place, function, [first, *rest]):
                found = [self._expression(argument, reader) for argument in (first, *rest)]
                return found[0] if function.text == "lookup" else None
            case _:
                is_passed_on = isinstance(expression, nodes.Listing | nodes.Group)
                for operand in nodes.operands_of(expression):
                    self._expression(operand, reader, about if is_passed_on else None)
        return None

    def _compared(self, left: Expression, right: Expression, reader: Reader) -> None:
        about = self._expression(left, reader)
        if about is None and isinstance(right, Path) and isinstance(right.steps[0], Word) and not reader.knows(right):
            self._require_no_word(right.steps[0])
        self._expression(right, reader, about)

    def _text(self, expression: Expression, word: str, wanted: About) -> None:
        """A label stays, and so does a choice that is quoted in English."""
        place, new = expression.place, None
        if isinstance(wanted, Choice):
            option = wanted.option(word, self._files.language_at(place))
            if option in wanted.options and (isinstance(expression, Path) or option != word):
                new = wanted.word(option, self._edits.new)
                is_free = not any(new in block.lets for block in self._station.blocks())
                new = nodes.spell_name(new if is_free and wanted.option(new, self._edits.new) == option else option)
        self._put(place, new)

    def _path(self, path: Path, reader: Reader) -> About | None:
        meaning = reader.stands_for(path)
        if isinstance(meaning, nodes.Chain) and isinstance(base := meaning.operands[0], Path):  # `x²`
            *steps, last = base.steps
            assert isinstance(last, Word)
            path = base._replace(steps=(*steps, last._replace(place=last.place._replace(length=len(last.text)))))
        member = self._reference(path, reader, reader.home(path))
        if member is None:
            with suppress(*_NO_VALUE):
                value = reader.value(path)
                return (
                    value.root.about
                    if isinstance(value.root.about, Choice) or not isinstance(value.magnitude, str)
                    else Label("")
                )
        return member.about if member else None

    def _reference(self, path: Path, reader: Reader, home: Scope | None, wants_block: bool = False) -> Member | None:
        if home is None:
            return None
        first = path.steps[0]
        assert isinstance(first, Word)
        name = references.name_in(home, first.text, first.place)
        word = references.words_for(home, name).of(self._edits.new) or name
        trial = Path(_TRIAL, (Word(_TRIAL, word), *path.steps[1:]))
        if word == name == first.text:
            between = takewhile(lambda scope: scope is not home, reader.scope.outward())
            self._passed.update((it, name) for it in between if not reader.is_defining(it, name, _TRIAL))
        return self._steps(home, path, is_captured=reader.home(trial, wants_block) is not home)[1]

    def _steps(
        self, home: Scope, path: Path, is_captured: bool = False, is_worked_out: bool = False
    ) -> tuple[Any, Member | None]:
        """What the path leads to, and its declaration. A declared table need not be worked out for its columns."""
        holder: Any = home
        member = None
        for step in path.steps:
            if isinstance(step, nodes.RowNumber):
                holder = (
                    scope_of(holder[step.number - 1])
                    if isinstance(holder, list) and holder[step.number - 1 :]
                    else holder
                )
                continue
            name, member = self._step(holder, step, is_captured and step is path.steps[0])
            if isinstance(holder, Scope) and name in holder.lets and (is_worked_out or step is not path.steps[-1]):
                self._read_by_name.add(Reader(holder).unread_table(nodes.bare_name(*step)) or holder.lets[name].value)
            if member and member.row and not is_worked_out:
                holder = member.row.visible
            elif isinstance(holder, Scope) and (is_worked_out or step is not path.steps[-1]):
                holder = _followed(holder, step)
            else:
                holder = None
        return holder, member

    def _step(self, holder: Any, step: Word, is_captured: bool) -> tuple[str, Member | None]:
        if isinstance(holder, Scope):
            name, members = references.name_in(holder, step.text, step.place), holder.kind.visible
            word = references.words_for(holder, name).of(self._edits.new) or name
            is_captured |= references.name_in(holder, word, _TRIAL) != name
        else:
            if holder is None:
                self._require_no_word(step)
            members = holder.declared if isinstance(holder, Table) else holder if isinstance(holder, Mapping) else {}
            name = member_name(members, step.text, self._files.language_at(step.place))
            word = self._new_word(members, name) if name in members else name
        word = name if is_captured else word
        self._put(step.place, None if word == step.text else nodes.spell_name(word), nodes.spell_name(name))
        return name, members.get(name)

    def _new_word(self, members: Mapping[str, Member], name: str) -> str:
        word = members[name].word(self._edits.new)
        return word if member_name(members, word, self._edits.new) == name else name


def _is_text(expression: Expression, reader: Reader, wanted: About) -> bool:
    return not isinstance(expression, Path) or reader.option_or_label(expression, wanted) is not None


def _followed(scope: Scope, step: Word) -> Any:
    with suppress(*_NO_VALUE):
        found = references.follow(scope, nodes.bare_name(*step))
        if isinstance(found, list):
            return [it.handle(it.kind.cls) if isinstance(it, Scope) else it for it in found]
        return None if isinstance(found, Value) else found
    return None
