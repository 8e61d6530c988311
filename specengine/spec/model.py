"""A spec as read: a frozen tree of blocks and what is stated in each. Nothing is worked out yet."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import attrs

from specengine.base.diagnostics import Diagnostic, Place
from specengine.maths.origins import Written
from specengine.maths.values import Value
from specengine.plugin.kinds import Kind, Member
from specengine.plugin.registry import Vocabulary
from specengine.spec.clauses import Head
from specengine.spec.narrative import Entry
from specengine.spec.spec_files import SpecFiles
from specengine.spec.syntax.nodes import Expect, Expression, Let, Rule, Setting
from specengine.spec.tables.cells import Cell

Keys = tuple[str | int, ...]
"""A path, taken apart: names, and the numbers of rows."""
CONTAINERS = ("station", "system")
"""The kinds whose blocks may hold other blocks."""
ANY_NAME = "*"


class Assignment(NamedTuple):
    """What is stated for a field, a result or a `let`.

    An override's references are looked up from `written_in`, the block of its scenario.
    """

    value: Expression | Cell | Value
    place: Place
    source: str | None = None
    written_in: Keys | None = None
    head: Head | None = None
    """That of a `let`. An override has none, and keeps the one that it replaces."""

    def written(self, member: Member) -> Written:
        return Written(self.place, self.source, stated=not member.is_field)


@attrs.frozen(eq=False)
class BlockModel:
    """`is_faulty` means that an error was reported in it, so that its results would not be what its author meant."""

    kind: Kind
    name: str
    place: Place
    assignments: Mapping[str, Assignment]
    lets: Mapping[str, Assignment]
    children: Mapping[str, BlockModel]
    requirements: tuple[Rule | Expect, ...] = ()
    is_faulty: bool = False
    unreadable: frozenset[str] = frozenset()
    """Blocks that were reported as wrong; `ANY_NAME` if their names are not known. References to them add no errors."""
    columns: Mapping[str, Sequence[Let]] = attrs.Factory(dict)
    """The computed columns of the tables in its `let`s."""
    title: str | None = None
    words: frozenset[str] = frozenset()
    """The Russian or Ukrainian words by which its fields and its unnamed blocks are stated."""
    contents: Sequence[Entry] = ()
    """What a report shows of it, in the order written."""


class Scenario(NamedTuple):
    name: str
    place: Place
    written_in: Keys
    settings: tuple[Setting, ...]


@attrs.frozen(eq=False)
class Spec:
    """`station` is None where there is no station to speak of; the diagnostics then say why."""

    station: BlockModel | None
    scenarios: Mapping[str, Scenario]
    files: SpecFiles
    diagnostics: tuple[Diagnostic, ...]
    methods: Mapping[str, Kind] = attrs.Factory(dict)
    """The block kinds that it declares itself."""

    def kinds(self, vocabulary: Vocabulary) -> dict[str, Kind]:
        """All that its blocks may have. Its own method wins over a plugin's kind of the same name."""
        return {**vocabulary.kinds, **self.methods}
