"""A block while its statements are being read, and the names that are taken in it so far."""

from __future__ import annotations

from specengine.base.diagnostics import Place, SpecError, stated_twice
from specengine.base.messages import _
from specengine.plugin.document_block import DocumentBlock
from specengine.plugin.kinds import Kind
from specengine.plugin.member_words import member_name
from specengine.spec.model import ANY_NAME, Assignment, BlockModel, Keys
from specengine.spec.narrative import Entry
from specengine.spec.spec_files import SpecFiles
from specengine.spec.syntax import nodes
from specengine.spec.unknown_words import unknown_field


class Draft:
    def __init__(self, kind: Kind, name: str, place: Place, keys: Keys, files: SpecFiles) -> None:
        self._files = files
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

    def member_name(self, word: nodes.Word) -> str:
        return member_name(self.kind.visible, word.text, self._files.language_at(word.place))

    def field_name(self, target: nodes.Path) -> str:
        word = target.steps[0]
        assert isinstance(word, nodes.Word)
        if len(target.keys) > 1:
            hint = _("State it inside its own block; a path goes only in a scenario or in `--set`")
            raise SpecError("misplaced", _("A field of another block cannot be stated here"), target.place, hint)
        name = self.member_name(word)
        if name not in self.kind.visible:
            raise unknown_field(self.kind, name, target.place, self._files.language_at(word.place))
        if word.text != name:
            self.words.add(word.text)
        return name

    def assign(self, name: str, assignment: Assignment) -> None:
        if earlier := self.assignments.get(name) or self.lets.get(name) or self.children.get(name):
            raise stated_twice(name, assignment.place, earlier.place, _("Keep one of them"))
        self.assignments[name] = assignment

    def claim(self, name: str, place: Place) -> None:
        """Take a name for a `let` or a block."""
        earlier = self.lets.get(name) or self.children.get(name)
        if earlier:
            is_single = isinstance(earlier, BlockModel) and earlier.kind.cls is DocumentBlock
            raise stated_twice(
                name, place, earlier.place, _("Keep one of them") if is_single else _("Give each its own name")
            )
        member = self.kind.visible.get(self.member_name(nodes.Word(place, name)))
        if member and (member.name in self.assignments or not member.gives_way):
            message = _("`{name}` is already a field or a result of `{kind}`", name=name, kind=self.kind.name)
            raise SpecError("duplicate", message, place, _("Give each its own name"))
        self.contents.append(name)

    def child(self, kind: Kind, name: str, place: Place) -> Draft:
        self.claim(name, place)
        return Draft(kind, name, place, (*self.keys, name), self._files)

    def mark_unreadable(self) -> None:
        self.is_faulty = True
        self.unreadable.add(ANY_NAME)
