"""Puts the body of a report in order: chapters, the author's text and figures, and the blocks' sections."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import count, groupby
from typing import NamedTuple

import attrs

from specengine.base.diagnostics import Place
from specengine.base.messages import Text, _
from specengine.document.step_grouping import FEWEST_REPEATS
from specengine.document.step_plan import Section, has_values, section_of
from specengine.document.subject import Subject
from specengine.engine.scope import Scope
from specengine.engine.survey import BlockResults
from specengine.spec.model import CONTAINERS
from specengine.spec.narrative import Chapter, Entry, Illustration, Passage
from specengine.spec.tables.cells import Cell

_INTRODUCTION = _("Introduction")


class Authored(NamedTuple):
    """A text or a figure, and the block that it stands in."""

    content: Passage | Illustration
    block: BlockResults


@attrs.define(eq=False)
class Topic:
    """A heading, and what stands under it. Until the outline is numbered, only a block's heading has an `anchor`."""

    title: Text
    items: list[Item]
    number: str = ""
    anchor: str = ""


Item = Topic | Section | Authored


class Outline:
    """The headings, and what stands under each. An audit with no chapters, text or figures is a flat list of blocks."""

    def __init__(self, subject: Subject, blocks: Sequence[BlockResults]) -> None:
        self._subject, self._blocks = subject, {block.path: block for block in blocks}
        self._all = {block.path: block for block in subject.results.blocks}
        self._of_a_kind = Counter((block.scope.parent, block.kind.name) for block in self._all.values())
        self.sections: list[Section] = []
        authored = (it for block in self._all.values() for it in _contents(block.scope))
        self._is_flat = not subject.is_note and all(isinstance(it, str | Place) for it in authored)
        self.items = list(self._topics(blocks)) if self._is_flat else self._container(self._all[""].scope)

    def title(self, *blocks: BlockResults, alone: bool = False) -> Text:
        """Of a block, or of those that one table makes. One that stands `alone` names its system too."""
        first, last, scope = blocks[0], blocks[-1], blocks[0].scope
        if not first.path:
            return _("The station as a whole")
        name = first.name.replace("_", " ") if self._subject.is_note else " / ".join(map(str, scope.keys))
        title: Text = _(
            "{kind} «{name}»", kind=first.kind.label, name=name if first is last else f"{name} … {last.name}"
        )
        if first is last and given_title(scope):
            title = given_title(scope)
        elif self._subject.is_note and not self.shows_name(scope):
            title = first.kind.label
        if alone and self._subject.is_note and scope.parent and scope.parent.path:
            return _("{label}, {unit}", label=title, unit=self.title(self._all[scope.parent.path], alone=True))
        return title

    def shows_name(self, scope: Scope) -> bool:
        """A note names a block only where it has no title, and its kind would not tell it from another."""
        is_one_of_several = self._of_a_kind[scope.parent, scope.kind.name] > 1
        return not given_title(scope) and scope.name != scope.kind.name and is_one_of_several

    def number(self, prefix: str, has_content: Callable[[Section], bool] | None = None) -> None:
        """Call it once the sections have their steps: it drops what is empty, and numbers the rest."""
        self.items = self._pruned(self.items, has_content or self._has_content)
        chapters, latest = count(1), Topic("", [])

        def walk(items: Sequence[Item], prefix: str | None) -> None:
            nonlocal latest
            numbers = count(1)
            for item in items:
                if isinstance(item, Section):
                    item.number, item.anchor, item.title = latest.number, latest.anchor, latest.title
                elif isinstance(item, Topic):
                    is_numbered = prefix is not None and (prefix or not self._is_an_introduction(item))
                    item.number = f"{prefix}{next(numbers)}" if is_numbered else ""
                    item.anchor, latest = item.anchor or f"c{next(chapters)}", item
                    walk(item.items, f"{item.number}." if is_numbered else None)

        walk(self.items, prefix)

    def _is_an_introduction(self, topic: Topic) -> bool:
        return isinstance(topic.title, str) and topic.title == self._subject.locale.text(_INTRODUCTION)

    def _has_content(self, section: Section) -> bool:
        rules = (it for block in section.blocks for it in block.verdicts if it.kind == "rule" and not self._is_flat)
        return bool(section.steps or any(map(has_values, section.blocks)) or any(rules))

    def _pruned(self, items: Sequence[Item], has_content: Callable[[Section], bool]) -> list[Item]:
        kept: list[Item] = []
        for item in items:
            if isinstance(item, Topic):
                item.items = self._pruned(item.items, has_content)
                if not item.items and (item.anchor or self._subject.only or not isinstance(item.title, str)):
                    continue
            elif isinstance(item, Section) and not has_content(item):
                item.anchor = item.number = ""
                continue
            kept.append(item)
        return kept

    def _section(self, blocks: Sequence[BlockResults]) -> Section:
        self.sections.append(section_of(len(self.sections) + 1, blocks, self._subject.full))
        return self.sections[-1]

    def _topics(self, blocks: Sequence[BlockResults]) -> Iterator[Topic]:
        for group in _grouped([it for it in blocks if has_values(it) or it.verdicts or self._authored_in(it)]):
            told = [] if self._is_flat else [it for block in group for it in self._authored_in(block)]
            section = self._section(group)
            yield Topic(self.title(*group), [*told, section], anchor=section.anchor)

    def _authored_in(self, block: BlockResults) -> list[Authored]:
        contents = _contents(block.scope) if self._subject.is_whole(block) else ()
        return [Authored(it, block) for it in contents if isinstance(it, Passage | Illustration)]

    def _container(self, scope: Scope) -> list[Item]:
        """What plugins add to a station or a system comes first, as no statement of it gives that a place."""
        block, placed = self._blocks.get(scope.path), set(_leaves(scope, _contents(scope)))
        rest = block and _part_of(block, lambda key: key not in placed)
        own = self._own(scope, rest, is_first=True, is_loose=not scope.path)
        return [*own, *self._arranged(scope, _contents(scope), is_loose=not scope.path)]

    def _arranged(self, scope: Scope, entries: Sequence[Entry], is_loose: bool = False) -> list[Item]:
        """`is_loose` says that they stand under no heading."""

        def run_of(entry: Entry) -> Hashable:
            if isinstance(entry, str) and entry in scope.children:
                return id(entry) if scope.children[entry].kind.name in CONTAINERS else "blocks"
            return "own" if isinstance(entry, str | Place) else id(entry)

        items: list[Item] = []
        for kind, group in groupby(entries, run_of):
            run = list(group)
            if kind == "own":
                block, keys = self._blocks.get(scope.path), set(_leaves(scope, run))
                items += self._own(scope, block and _part_of(block, keys.__contains__), not self.sections, is_loose)
            elif kind == "blocks":
                found = (self._blocks.get(scope.path_of(name)) for name in run if isinstance(name, str))
                items += self._topics([block for block in found if block])
            else:
                items += (item for entry in run for item in self._single(scope, entry))
        return items

    def _single(self, scope: Scope, entry: Entry) -> Iterator[Item]:
        if isinstance(entry, Chapter):
            yield Topic(entry.title, self._merged(scope, entry, self._arranged(scope, entry.contents)))
        elif isinstance(entry, str):
            system = scope.children[entry]
            yield Topic(self.title(self._all[system.path]), self._container(system))
        elif isinstance(entry, Passage | Illustration) and self._subject.is_whole(self._all[scope.path]):
            yield Authored(entry, self._all[scope.path])

    def _merged(self, scope: Scope, chapter: Chapter, items: list[Item]) -> list[Item]:
        """A chapter's only block needs no second heading, unless it was given a title."""
        blocks = [scope.children[it] for it in chapter.contents if isinstance(it, str) and it in scope.children]
        if len(blocks) != 1 or given_title(blocks[0]):
            return items
        return [it for item in items for it in (item.items if isinstance(item, Topic) and item.anchor else [item])]

    def _own(self, scope: Scope, part: BlockResults | None, is_first: bool, is_loose: bool) -> list[Item]:
        """Some of a station's or a system's own `let`s and rules."""
        if part is None or not (has_values(part) or part.verdicts):
            return []
        title = _("Checks") if not has_values(part) else _("General data") if is_first else _("Further calculation")
        section = self._section([part])
        return [Topic(title, [section], anchor=section.anchor) if is_loose else section]


def given_title(scope: Scope) -> Text:
    """The title that the spec gives a block, or "" if it gives none."""
    return (scope.model and scope.model.title) or ""


def _contents(scope: Scope) -> Sequence[Entry]:
    return scope.model.contents if scope.model else ()


def _leaves(scope: Scope, entries: Sequence[Entry]) -> Iterator[str | Place]:
    for entry in entries:
        if isinstance(entry, Chapter):
            yield from _leaves(scope, entry.contents)
        elif isinstance(entry, str | Place):
            yield scope.path_of(entry) if isinstance(entry, str) else entry


def _part_of(block: BlockResults, has: Callable[[object], bool]) -> BlockResults:
    """`has` is asked of each path, and of each verdict's place."""
    return block._replace(
        inputs=[it for it in block.inputs if has(it.path)],
        results=[it for it in block.results if has(it.path)],
        headlines=[it for it in block.headlines if has(it.path)],
        tables=[it for it in block.tables if has(it.path)],
        verdicts=[it for it in block.verdicts if has(it.place)],
        links=block.links if has(None) else {},
    )


def _grouped(blocks: Sequence[BlockResults]) -> Iterator[Sequence[BlockResults]]:
    def table_of(block: BlockResults) -> Hashable:
        model = block.scope.model
        is_a_row = model and not model.children and any(isinstance(it.value, Cell) for it in model.assignments.values())
        return (block.kind, block.scope.parent, block.place.file) if is_a_row else block.path

    for _table, group in groupby(blocks, table_of):
        alike = list(group)
        yield from [alike] if len(alike) >= FEWEST_REPEATS else ([block] for block in alike)
