"""Builds the model of a spec from its statements: follows includes, and matches each block with its kind."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

import attrs

from specengine.base import limits
from specengine.base.diagnostics import Diagnostic, Place, SpecError, stated_twice
from specengine.base.messages import Text, _
from specengine.plugin.document_block import DocumentBlock
from specengine.plugin.kinds import Kind, assemble
from specengine.plugin.member_words import kinds_called, member_name
from specengine.plugin.registry import Vocabulary
from specengine.spec.clauses import Author, no_such_table
from specengine.spec.hour_or_year import TableUnits
from specengine.spec.member_columns import block_columns, cell_statement, renamings, with_options
from specengine.spec.method_search import ONLY_METHODS, Prover, declared_methods, holds_only_methods
from specengine.spec.methods import METHOD, is_a_method
from specengine.spec.model import ANY_NAME, CONTAINERS, Assignment, BlockModel, Keys, Scenario, Spec
from specengine.spec.narrative import Chapter, Entry, Illustration, is_a_chapter, passage_of
from specengine.spec.spec_files import SpecFiles
from specengine.spec.syntax import nodes
from specengine.spec.syntax.node_builder import too_deep
from specengine.spec.tables.cells import Column
from specengine.spec.tables.table_reader import read_table
from specengine.spec.unknown_words import unknown_field, unknown_kind

_NAME_COLUMN = Column("(name)", "text")
_ONE_STATION = _('A spec is one `station "Name"` block, with everything but methods between its braces')


def read_spec(files: SpecFiles, vocabulary: Vocabulary, prove: Prover) -> Spec:
    reader = _Reader(files, vocabulary)
    station = None
    try:
        station = reader.station(prove)
    except SpecError as error:
        reader.diagnostics.append(error.diagnostic)
    return Spec(station, reader.scenarios, files, tuple(dict.fromkeys(reader.diagnostics)), reader.methods)


class _Draft:
    """A block while its statements are being read."""

    def __init__(self, kind: Kind, name: str, place: Place, keys: Keys) -> None:
        self.kind, self.name, self.place, self.keys = kind, name, place, keys
        self.assignments: dict[str, Assignment] = {}
        self.lets: dict[str, Assignment] = {}
        self.children: dict[str, BlockModel] = {}
        self.requirements: list[nodes.Rule | nodes.Expect] = []
        self.unreadable: set[str] = set()
        self.is_faulty = False
        self.columns: dict[str, list[nodes.Let]] = {}
        self.title: str | None = None
        self.words: set[str] = set()
        self.contents: list[Entry] = []
        """Those of the chapter in hand, while one is being read."""

    def frozen(self) -> BlockModel:
        return BlockModel(
            self.kind.giving_way_to({*self.lets, *self.children}),
            self.name,
            self.place,
            self.assignments,
            self.lets,
            self.children,
            tuple(self.requirements),
            self.is_faulty,
            frozenset(self.unreadable),
            self.columns,
            self.title,
            frozenset(self.words),
            self.contents,
        )


class _Reader:
    def __init__(self, files: SpecFiles, vocabulary: Vocabulary) -> None:
        self.files, self.vocabulary = files, vocabulary
        self._author = Author(files, vocabulary.units)
        self.diagnostics = self._author.diagnostics
        self.methods: dict[str, Kind] = {}
        self._kinds = dict(vocabulary.kinds)
        self._faulty_methods: set[str] = set()
        self._with_columns: dict[object, Kind] = {}
        self.scenarios: dict[str, Scenario] = {}
        self._including = [files.main]
        self._includes = self._blocks = self._chapters = 0
        self._outside = False

    def station(self, prove: Prover) -> BlockModel | None:
        statements, diagnostics, _comma = self.files.parsed(self.files.main)
        self.diagnostics += diagnostics
        if METHOD not in self.vocabulary.kinds:  # A plugin's own kind of that name wins.
            declared = declared_methods(self.files.main, self._author, prove)
            self.methods = {name: assemble(method) for name, method in declared.items() if method}
            self._kinds |= self.methods
            self._faulty_methods = set(declared) - set(self.methods)
        if statements is None or any(isinstance(statement, nodes.Unreadable) for statement in statements):
            return None
        stations = [s for s in statements if nodes.is_a_station(s)]
        if not stations and METHOD not in self.vocabulary.kinds and holds_only_methods(statements):
            raise self._library(statements)
        if not stations:
            place = nodes.place_of(statements[0]) if statements else Place(self.files.main)
            raise SpecError("no-station", _("This file describes no station"), place, _ONE_STATION)
        kind, name, body = stations[0][:3]
        station = _Draft(self.vocabulary.kinds["station"], (name or kind).text, kind.place, ())
        self._outside = True
        self._statements(station, (statement for statement in statements if statement is not stations[0]))
        self._outside = False
        return self._block(self._titled(station, stations[0]), body)

    def _library(self, statements: Sequence[nodes.Statement]) -> SpecError:
        place, self._outside = nodes.place_of(statements[0]), True
        self._statements(_Draft(self.vocabulary.kinds["station"], "", place, ()), statements)
        hint = _('Write `include "{file}"` in a spec, and then blocks of its methods', file=self.files.main)
        return SpecError(ONLY_METHODS, _("This file holds only methods, so there is nothing to work out"), place, hint)

    def _block(self, draft: _Draft, body: Iterable[nodes.Statement]) -> BlockModel:
        self._blocks += 1
        if self._blocks > limits.BLOCKS:
            message = _("The station has more than the limit of {limit} blocks", limit=limits.BLOCKS)
            raise _PastLimitError("limit", message, draft.place, _("Split it into several specs"))
        if len(draft.keys) > limits.NESTING:
            raise too_deep(draft.place)
        self._statements(draft, body)
        for name in [name for name in draft.columns if name not in draft.lets]:
            self._add_columns(draft, draft.columns.pop(name))
        return draft.frozen()

    def _add_columns(self, draft: _Draft, lets: list[nodes.Let]) -> None:
        """To a table that the block's kind declares. Blocks that share their statements go on sharing a kind."""
        table, key = draft.kind.visible.get(self._member_name(draft, lets[0].name)), (draft.kind, *map(id, lets))
        try:
            if table is None or table.row is None:
                raise no_such_table(lets[0])
            members = {**draft.kind.members, table.name: table._replace(row=self._author.with_columns(table.row, lets))}
            draft.kind = self._with_columns.setdefault(key, attrs.evolve(draft.kind, members=members))
        except SpecError as error:
            self.diagnostics += [error.diagnostic] * (not draft.is_faulty)
            draft.is_faulty = True

    def _titled(self, draft: _Draft, statement: nodes.BlockStatement) -> _Draft:
        if statement.source is not None:
            hint = _("Write `source` after a field's value")
            self._error("misplaced", _("A block has no source of its own"), statement.kind.place, hint)
        draft.title = statement.title.text if statement.title else None
        return draft

    def _statements(self, draft: _Draft, body: Iterable[nodes.Statement]) -> None:
        for statement in body:
            try:
                self._statement(draft, statement)
            except _PastLimitError:
                raise
            except SpecError as error:
                self.diagnostics.append(error.at(nodes.place_of(statement)).diagnostic)
                draft.is_faulty = True
                if isinstance(statement, nodes.BlockStatement):
                    draft.unreadable.add((statement.name or statement.kind).text)
                    draft.unreadable.update(() if statement.name else self._kinds_called(statement.kind))
                elif isinstance(statement, nodes.Let) and statement.column is None:
                    draft.unreadable.add(statement.name.text)
                elif isinstance(statement, nodes.Include | nodes.BlocksFromTable):
                    draft.unreadable.add(ANY_NAME)

    def _statement(self, draft: _Draft, statement: nodes.Statement) -> None:
        match statement:
            case nodes.BlockStatement() if is_a_method(statement) and METHOD not in self.vocabulary.kinds:
                self._require_a_container(draft, statement.kind)
            case _ if self._outside and not isinstance(statement, nodes.Include | nodes.Unreadable):
                self._error("misplaced", _("This is outside the station"), nodes.place_of(statement), _ONE_STATION)
            case nodes.Input() | nodes.Let(is_result=True):
                message = _("`input` and `result` belong in a method")
                raise SpecError("misplaced", message, hint=_("To name a value of your own, put `let` before it"))
            case nodes.BlockStatement(kind) | nodes.BlocksFromTable(kind) if kind.text in self._faulty_methods:
                self._mark_unreadable(draft)
            case nodes.BlockStatement() if is_a_chapter(statement, self._kinds):
                self._chapter(draft, statement)
            case nodes.Prose():
                draft.contents.append(passage_of(statement, self.diagnostics))
            case nodes.Figure(file, caption):
                self._figure(draft, file, caption.text)
            case nodes.Setting(target, value, source):
                self._assign(draft, self._field_name(draft, target), Assignment(value, target.place, source))
            case nodes.Let(name, value, source, caption, None):
                self._claim(draft, name.text, name.place)
                head = self._author.head(statement)._replace(is_bare=not any(caption))
                draft.lets[name.text] = Assignment(value, name.place, source, None, head)
            case nodes.Let(table):
                draft.columns.setdefault(table.text, []).append(statement)
            case nodes.Include(file):
                self._include(draft, file)
            case nodes.Rule() | nodes.Expect():
                draft.requirements.append(statement)
                draft.contents.append(nodes.place_of(statement))
            case nodes.Scenario():
                self._scenario(draft, statement)
            case nodes.BlockStatement(kind, name, body):
                found = self._kind(draft, kind)
                child = self._child(draft, found, name.text if name else found.name, (name or kind).place)
                draft.words.update([kind.text] * (name is None and kind.text != found.name))
                draft.children[child.name] = self._block(self._titled(child, statement), body)
            case nodes.BlocksFromTable():
                self._blocks_from_table(draft, statement)
            case nodes.Unreadable():
                self._mark_unreadable(draft)

    def _chapter(self, draft: _Draft, statement: nodes.BlockStatement) -> None:
        """Its statements are those of the block that it stands in."""
        place, title = statement.kind.place, statement.name.text.strip() if statement.name else ""
        if not title or statement.title or statement.source is not None:
            hint = _('Write `chapter "Its title"`, and then its statements between braces')
            self._error("syntax", _("A chapter has a title, and no name or source"), place, hint)
        if draft.kind.name not in CONTAINERS:
            hint = _("Move it out, or look for a missing closing brace")
            self._error("misplaced", _("A chapter stands in the station, a system or another chapter"), place, hint)
        if self._chapters >= limits.NESTING:
            raise too_deep(place)
        outer, draft.contents = draft.contents, []
        self._chapters += 1
        self._statements(draft, statement.body)
        self._chapters -= 1
        outer.append(Chapter(title, draft.contents))
        draft.contents = outer

    def _figure(self, draft: _Draft, file: nodes.Word, caption: str) -> None:
        try:
            draft.contents.append(Illustration(self.files.picture(file), caption))
        except SpecError as error:  # No result depends on it, so its block is not faulty.
            self.diagnostics.append(error.at(file.place).diagnostic)

    def _field_name(self, draft: _Draft, target: nodes.Path) -> str:
        word = target.steps[0]
        assert isinstance(word, nodes.Word)
        if len(target.keys) > 1:
            hint = _("State it inside its own block; a path goes only in a scenario or in `--set`")
            raise SpecError("misplaced", _("A field of another block cannot be stated here"), target.place, hint)
        name = self._member_name(draft, word)
        if name not in draft.kind.visible:
            raise unknown_field(draft.kind, name, target.place, self.files.language_at(word.place))
        draft.words.update({word.text} - {name})
        return name

    def _member_name(self, draft: _Draft, word: nodes.Word) -> str:
        return member_name(draft.kind.visible, word.text, self.files.language_at(word.place))

    def _assign(self, draft: _Draft, name: str, assignment: Assignment) -> None:
        if earlier := draft.assignments.get(name) or draft.lets.get(name) or draft.children.get(name):
            raise stated_twice(name, assignment.place, earlier.place, _("Keep one of them"))
        draft.assignments[name] = assignment

    def _claim(self, draft: _Draft, name: str, place: Place) -> None:
        earlier = draft.lets.get(name) or draft.children.get(name)
        if earlier:
            is_single = isinstance(earlier, BlockModel) and earlier.kind.cls is DocumentBlock
            raise stated_twice(
                name, place, earlier.place, _("Keep one of them") if is_single else _("Give each its own name")
            )
        member = draft.kind.visible.get(self._member_name(draft, nodes.Word(place, name)))
        if member and (member.name in draft.assignments or not member.gives_way):
            message = _("`{name}` is already a field or a result of `{kind}`", name=name, kind=draft.kind.name)
            raise SpecError("duplicate", message, place, _("Give each its own name"))
        draft.contents.append(name)

    def _kind(self, draft: _Draft, word: nodes.Word) -> Kind:
        names = self._kinds_called(word)
        if len(names) != 1:
            raise unknown_kind(word, names, self._kinds, self.files.language_at(word.place))
        if names == ["station"]:
            hint = _("An included file holds statements only, with no `station` round them")
            raise SpecError("misplaced", _("A station cannot be inside another"), word.place, hint)
        self._require_a_container(draft, word)
        return self._kinds[names[0]]

    def _kinds_called(self, word: nodes.Word) -> list[str]:
        return kinds_called(self._kinds, word.text, self.files.language_at(word.place))

    def _require_a_container(self, draft: _Draft, word: nodes.Word) -> None:
        if draft.kind.name not in CONTAINERS:
            message = _("A `{kind}` block cannot hold other blocks", kind=draft.kind.name)
            raise SpecError("misplaced", message, word.place, _("Move it out, or look for a missing closing brace"))

    def _child(self, draft: _Draft, kind: Kind, name: str, place: Place) -> _Draft:
        self._claim(draft, name, place)
        return _Draft(kind, name, place, (*draft.keys, name))

    def _blocks_from_table(self, draft: _Draft, statement: nodes.BlocksFromTable) -> None:
        kind = self._kind(draft, statement.kind)
        grid = self.files.grid(statement.table)
        units = TableUnits(self.vocabulary.units, statement.table, self.files)
        language = self.files.language_at(statement.table.place)
        columns, headings = block_columns(kind, language), renamings(statement.table, kind, language)
        contents = read_table(grid, columns, units, first_column=_NAME_COLUMN, renamings=headings)
        contents = with_options(contents, kind)
        self.diagnostics += (*contents.diagnostics, *units.doubts(contents))
        if any(diagnostic.severity == "error" for diagnostic in contents.diagnostics):
            return self._mark_unreadable(draft)
        if not contents.lines:
            raise SpecError("empty", _("The table has no rows, so it makes no blocks"), hint=_("List at least one"))
        for line in contents.lines:
            cells = dict(line.cells)
            name = cells.pop(_NAME_COLUMN.name)
            try:
                child = self._child(draft, kind, str(name.content), name.place)
                for column, cell in cells.items():
                    child.assignments[column] = Assignment(cell_statement(kind.visible[column], cell), cell.place)
            except SpecError as error:
                self.diagnostics.append(error.diagnostic)
                self._mark_unreadable(draft)
            else:
                draft.children[child.name] = self._block(child, statement.body)
        return None

    def _include(self, draft: _Draft, file: nodes.Word) -> None:
        name = self.files.name_of(file.text, file.place)
        if name in self._including:
            circle = " → ".join([*self._including[self._including.index(name) :], name])
            message = _("These files include each other: {files}", files=circle)
            raise SpecError("cycle", message, file.place, _("Remove one `include`"))
        self._includes += 1
        if self._includes > limits.INCLUDES:
            message = _("The spec has more than the limit of {limit} includes", limit=limits.INCLUDES)
            raise _PastLimitError("limit", message, file.place, _("Join some of the files"))
        if len(self._including) > limits.NESTING:
            raise too_deep(file.place)
        statements, diagnostics, _comma = self.files.parsed(name)
        self.diagnostics += diagnostics
        self._including.append(name)
        self._statements(draft, [nodes.Unreadable(file.place)] if statements is None else statements)
        self._including.pop()

    def _scenario(self, draft: _Draft, statement: nodes.Scenario) -> None:
        name = statement.name
        if name.text in self.scenarios:
            raise stated_twice(name.text, name.place, self.scenarios[name.text].place, _("Give each its own name"))
        settings = tuple(self._settings(statement.body))
        self.scenarios[name.text] = Scenario(name.text, name.place, draft.keys, settings)

    def _settings(self, body: Iterable[nodes.Statement]) -> Iterator[nodes.Setting]:
        seen: dict[Keys, Place] = {}
        for statement in body:
            if isinstance(statement, nodes.Setting):
                target = statement.target
                if seen.setdefault(target.keys, target.place) != target.place:
                    error = stated_twice(str(target), target.place, seen[target.keys], _("Keep one of them"))
                    self.diagnostics.append(error.diagnostic)
                yield statement
            elif not isinstance(statement, nodes.Unreadable):
                hint = _("Write each change as `path = value`")
                self._error("misplaced", _("A scenario can only override fields"), nodes.place_of(statement), hint)

    def _mark_unreadable(self, draft: _Draft) -> None:
        draft.is_faulty = True
        draft.unreadable.add(ANY_NAME)

    def _error(self, code: str, message: Text, place: Place, hint: Text) -> None:
        self.diagnostics.append(Diagnostic("error", code, message, place, hint))


class _PastLimitError(SpecError):
    """Reading stops altogether."""
