"""Works each field or result out once, when it is first asked for; finds cycles; and tracks what depends on what."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

from specengine.base.diagnostics import Diagnostic, Place, Related, SpecError
from specengine.base.messages import Text, _
from specengine.base.plugin_errors import PluginError
from specengine.engine.scope import FailedError, Failure, Scope
from specengine.maths.derivation import inputs_first
from specengine.maths.grounds import inherit
from specengine.maths.values import Absent, Lack, NotComputedError
from specengine.plugin.registry import Vocabulary
from specengine.spec.model import Assignment, Keys, Spec

Key = tuple[Scope, str]
Progress = Callable[[Text, int, int | None], None]

CIRCULAR = Lack(reason=_("it depends on itself"))
_DEEPEST = 24
"""How many members may wait on Python's own stack. A longer chain is resumed from its middle."""
_MOST_EDGES_SHOWN = 12
_NO_CYCLE = 1 << 62
_UNKNOWN = object()


class _TooDeep(BaseException):
    """Not an Exception, so that no plugin catches it."""


class TooEarlyError(BaseException):
    """A validation reads something that is waiting for it. It is run later instead."""


def givenness(name: str) -> str:
    """The name under which it is tracked that something asked whether a member is stated."""
    return f"!{name}"


class OnDemand:
    """The state of one run. It decides when a member is worked out, and leaves how to `_outcome_of`."""

    _outcome_of: Callable[[Scope, str], Any]

    def __init__(
        self,
        spec: Spec,
        vocabulary: Vocabulary,
        *,
        searches: bool = True,
        tracking: bool = False,
        on_progress: Progress | None = None,
    ) -> None:
        assert spec.station is not None
        self.spec, self.vocabulary, self.searches, self.on_progress = spec, vocabulary, searches, on_progress
        self.station = Scope.of_block(self, spec.station)
        self.cell_overrides: dict[Key, dict[Keys, Assignment]] = {}
        self.shared_tables: dict[object, Any] = {}
        self.settings_text: list[str] = []
        """The lines given with `--set`, which diagnostics quote."""
        self.read_elsewhere: set[Scope] = set()
        """Blocks whose inputs were read by a search that is taken from another run."""
        self.is_a_proof = False
        """Its numbers are stand-ins, so only errors that any numbers would bring count."""
        self.names_compared = 0
        """In looking for what unknown names were meant to be."""
        self.running_plugin: str | None = None
        """Whose method is being worked. To it, a name that one of its members gave up still means that member."""
        self._found: dict[Key | None, list[Diagnostic]] = {}
        self._stack: list[Key] = []
        self._depth_of: dict[Key, int] = {}
        self._base = 0
        self._cycle_head = _NO_CYCLE
        self._readers: dict[Key, set[Key]] | None = defaultdict(set) if tracking else None
        self._reads: dict[Key, list[Key]] = defaultdict(list)

    def dependents(self, changed: Iterable[Key]) -> set[Key] | None:
        """These, and all that has been worked out from them. None without tracking."""
        readers = self._readers
        return None if readers is None else set(inputs_first(changed, lambda key: readers.get(key, ()), key=tuple))

    def adopt(self, scope: Scope, name: str, twin: Scope) -> None:
        """Take an outcome, and what was reported with it, from the same block in another evaluation."""
        scope.outcomes[name] = twin.outcomes[name]
        scope.keep_grounds(name, twin.grounds.get(name))
        self._found[scope, name] = list(twin.evaluation._found.get((twin, name), ()))

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """What has been found in all that is worked out at present."""
        return list(dict.fromkeys(found for group in self._found.values() for found in group))

    def report(self, diagnostic: Diagnostic) -> None:
        self._found.setdefault(self._stack[-1] if self._stack else None, []).append(diagnostic)

    @property
    def is_tracking(self) -> bool:
        return self._readers is not None

    def is_waiting(self, scope: Scope, name: str) -> bool:
        return (scope, name) in self._depth_of

    def note_reading(self, scope: Scope, name: str, only_whether_given: bool = False) -> None:
        if self._readers is not None and self._stack:
            key, reader = (scope, givenness(name) if only_whether_given else name), self._stack[-1]
            self._readers[key].add(reader)
            self._reads[reader].append(key)

    def note_shortcut(self, key: Key, reads: Iterable[Key]) -> None:
        """For an outcome that was not worked out here. Call it only with tracking."""
        assert self._readers is not None
        for read in reads:
            self._readers[read].add(key)
            self._reads[key].append(read)

    def outcome(self, scope: Scope, name: str) -> Any:
        if self._readers is not None:
            self.note_reading(scope, name)
        outcome = scope.outcomes.get(name, _UNKNOWN)
        if outcome is _UNKNOWN:
            outcome = self._work_out((scope, name)) if self._stack else self._drive((scope, name))
        if name in scope.grounds and scope.kind.members[name].shape != "validation":
            inherit(scope.grounds[name])
        if type(outcome) is Failure:
            raise FailedError(outcome.cause)
        if type(outcome) is Lack:
            raise NotComputedError(outcome)
        return outcome

    def _drive(self, key: Key) -> Any:
        pending = [(key, 0)]
        try:
            while True:
                key, self._base = pending[-1]
                self._unwind(self._base)
                try:
                    outcome = self._work_out(key)
                except _TooDeep:
                    middle = (self._base + len(self._stack)) // 2
                    pending.append((self._stack[middle], middle))
                    continue
                pending.pop()
                if not pending:
                    return outcome
        finally:
            if self._stack:
                self._unwind(0)

    def _unwind(self, depth: int) -> None:
        while len(self._stack) > depth:
            del self._depth_of[self._stack.pop()]

    def _work_out(self, key: Key) -> Any:
        if key in self._depth_of:
            raise self._cycle(self._depth_of[key])
        depth = len(self._stack)
        if depth - self._base > _DEEPEST:
            raise _TooDeep
        scope, name = key
        self._stack.append(key)
        self._depth_of[key] = depth
        if self._found:
            self._found.pop(key, None)
        try:
            outcome = self._outcome_of(scope, name)
        except (TooEarlyError, PluginError):  # Both are for the reader of this member to deal with.
            self._unwind(depth)
            raise
        except RecursionError:
            if len(self._stack) - self._base > 2:
                raise _TooDeep from None
            self._unwind(depth + 1)
            error = Diagnostic("error", "limit", _("`{path}` is too deeply nested to work out", path=name), scope.place)
            self.report(error)
            outcome = Failure(error)
        del self._depth_of[self._stack.pop()]
        # What was absent only because it waited for something further out may yet be had.
        if depth <= self._cycle_head or depth == self._base or type(outcome) not in (Absent, Lack):
            scope.outcomes[name] = outcome
        if depth <= self._cycle_head:
            self._cycle_head = _NO_CYCLE
        return outcome

    def _cycle(self, head: int) -> BaseException:
        circle = self._stack[head:]
        shapes = [getattr(scope.kind.members.get(name), "shape", None) for scope, name in circle]
        if "validation" in shapes:
            return TooEarlyError()
        blocks = {scope.parent if scope.owner else scope for scope, _name in circle}
        if len(blocks) == 1 and not any(_definition_of(*key) for key in circle):
            self._cycle_head = min(self._cycle_head, head)  # Each of two results gives the other: neither was stated.
            return NotComputedError(CIRCULAR)
        return _cycle_error(
            [(scope, name) for scope, name in circle if name in scope.kind.visible or name in scope.lets]
        )

    def _forget(self, changed: Key) -> None:
        assert self._readers is not None or not changed[0].outcomes, "assign after evaluating needs tracking"
        pending = [changed]
        while pending:
            key = pending.pop()
            key[0].outcomes.pop(key[1], None)
            self._found.pop(key, None)
            if self._readers is not None:
                pending += self._readers.pop(key, ())
                for read in self._reads.pop(key, ()):
                    if readers := self._readers.get(read):
                        readers.discard(key)


def _definition_of(scope: Scope, name: str) -> Place | None:
    """Where the station language says what it is. A default only says what it may be."""
    if name in scope.assignments:
        return scope.assignments[name].place
    member = scope.kind.members.get(name)
    return member.clause.place if member and member.clause and not member.is_field else None


def _cycle_error(circle: list[Key]) -> SpecError:
    paths = [scope.path_of(name) for scope, name in circle]
    places = [_definition_of(scope, name) or scope.place for scope, name in circle]
    edges = [
        Related(place, _("`{path}` needs `{other}`", path=path, other=other))
        for place, path, other in zip(places, paths, [*paths[1:], paths[0]], strict=True)
    ]
    first = next((at for at, key in enumerate(circle) if _definition_of(*key)), 0)
    paths, edges = paths[first:] + paths[:first], edges[first:] + edges[:first]
    message = _("`{path}` depends on itself: {circle}", path=paths[0], circle=" → ".join(_abridged([*paths, paths[0]])))
    hint = _("State one of them as a number")
    return SpecError("cycle", message, places[first], hint, edges[:_MOST_EDGES_SHOWN])


def _abridged(paths: list[str]) -> Iterable[str]:
    return paths if len(paths) <= _MOST_EDGES_SHOWN else [*paths[: _MOST_EDGES_SHOWN - 2], "…", *paths[-2:]]
