"""What the cursor stands in: its block, kind, method and field. It is found by mending the unfinished text."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path

from specengine.base.diagnostics import SpecError
from specengine.engine.evaluation import Evaluation
from specengine.engine.scope import Scope
from specengine.plugin.kinds import Kind, Member
from specengine.plugin.member_words import kinds_called, member_name
from specengine.spec.input_types import Name
from specengine.spec.methods import METHOD
from specengine.spec.narrative import CHAPTER
from specengine.spec.syntax import nodes
from specengine.spec.syntax.definition_hints import QUOTED
from specengine.spec.syntax.parser import parse_path
from specengine.tools.language_server.head_completion import DEFINITION
from specengine.tools.language_server.method_names import MethodNames, methods_of
from specengine.tools.language_server.name_lookup import overridden
from specengine.tools.language_server.unfinished_text import MARK, Surroundings
from specengine.tools.language_server.workspace import Analysis

_STEP = rf"(?:\w++|{QUOTED})(?:\[[0-9]+\])*"
PATH = rf"{_STEP}(?:\.{_STEP})*"
_TARGET = re.compile(rf"(?:expect\s+)?({PATH})\s*=")


class CursorContext:
    def __init__(self, analysis: Analysis, file: Path, around: Surroundings) -> None:
        self._analysis, self._file, self._around = analysis, file, around
        self._vocabulary = analysis.engine.vocabulary

    def member_named(self, written: str) -> Member | None:
        """The field being stated, or else what a reference leads to."""
        if self.kind and (name := self.name_among(self.kind.visible, written)) in self.kind.visible:
            return self.kind.visible[name]
        path = path_or_none(written)
        return overridden(self.scope, path)[1] if path and self.scope else None

    def name_among(self, members: Mapping[str, Member], word: str) -> str:
        return member_name(members, word, self._around.language)

    def kind_called(self, word: str) -> Kind | None:
        return next((self.kinds[name] for name in kinds_called(self.kinds, word, self._around.language)), None)

    @cached_property
    def stated(self) -> Member | None:
        """The member on the left of the `=`."""
        target = _TARGET.match(self._around.typed)
        return self.member_named(target[1]) if target else None

    @property
    def skip(self) -> tuple[Scope, str] | None:
        """The field being stated, which its own value cannot name."""
        target = _TARGET.match(self._around.typed)
        is_own = target and target.start(1) == 0 and not self._around.in_scenario
        if not (target and is_own and self.scope):
            return None
        return self.scope, self.name_among(self.scope.kind.visible, target[1])

    @property
    def is_in_a_method(self) -> bool:
        return METHOD in self._around.blocks and METHOD not in self._vocabulary.kinds

    @property
    def table(self) -> Name:
        """The one whose `columns` the cursor is in."""
        table = DEFINITION.match(self._around.heading)
        return _name(table[2]) if table and table[1] == "input" else ()

    @property
    def row(self) -> Name:
        """The table whose row is looked in first."""
        column = DEFINITION.match(self._around.typed)
        return _name(column[2]) if column and column[3] else self.table

    @cached_property
    def method(self) -> MethodNames | None:
        specs = (self._analysis.load({self._file: text}) for text in self._around.mended())
        methods = (method for spec in specs for method in methods_of(spec))
        return next((it for it in methods if any(name[-1] == MARK for name in it.declared)), None)

    @cached_property
    def kinds(self) -> dict[str, Kind]:
        spec = self.scope.evaluation.spec if self.scope else self._analysis.results.spec
        return spec.kinds(self._vocabulary)

    @cached_property
    def kind(self) -> Kind | None:
        if blocks := [it for it in self._around.blocks if it != CHAPTER or it in self.kinds]:
            return self.kind_called(blocks[-1])
        return self.scope.kind if self.scope else None

    @cached_property
    def scope(self) -> Scope | None:
        """The cursor's block, in the mended text that has most blocks. Nothing in it is worked out until asked for."""
        if self.is_in_a_method:
            return None
        *closed, cut_short = self._around.mended()
        found = filter(None, map(self._marked_block, closed))
        best = max(found, key=lambda it: len(list(it.evaluation.station.blocks())), default=None)
        return best or self._marked_block(cut_short)

    def _marked_block(self, text: str) -> Scope | None:
        spec = self._analysis.load({self._file: text})
        if spec.station is None:
            return None
        scenarios = (it for it in spec.scenarios.values() if any(MARK in own.target.keys for own in it.settings))
        written_in = [scenario.written_in for scenario in scenarios]
        blocks = Evaluation(spec, self._vocabulary, searches=False).station.blocks()
        return next((block for block in blocks if MARK in block.lets or block.keys in written_in), None)


def _name(text: str) -> Name:
    path = path_or_none(f"x.{text}")
    return (str(path.keys[1]),) if path else ()


def path_or_none(text: str) -> nodes.Path | None:
    try:
        return parse_path(text)
    except SpecError:
        return None
