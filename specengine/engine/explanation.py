"""`Explanation`: the steps behind one result, in the order that they are worked."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from specengine.base.messages import Text, _
from specengine.base.printing import printed
from specengine.engine.wording import is_step, provenance
from specengine.maths.derivation import compared_in_choosing, inputs_first
from specengine.maths.formula import Applied
from specengine.maths.locale import Locale
from specengine.maths.origins import Tabulated
from specengine.maths.procedures import Found
from specengine.maths.values import Value

MOST_ITEMS = 60
"""Items of one list, or rows of one table, that are shown unless all are asked for."""


class Explanation:
    """`steps` are in the order that they are worked. `depth` limits how far back they go; `full` leaves no row out."""

    def __init__(self, value: Value, locale: Locale, depth: int | None = None, full: bool = False) -> None:
        self.value, self.locale, self.depth, self.full = value, locale, depth, full

    @cached_property
    def steps(self) -> list[Value]:
        """A procedure is one step, and stands here as the first of its answers."""
        wanted = self._within_depth()

        def among_wanted(values: Iterable[Value]) -> Iterator[Value]:
            return (value for value in values if shown_step_key(value) in wanted)

        roots = among_wanted([self.value.root])
        return list(inputs_first(roots, lambda step: among_wanted(self._steps_under(step)), shown_step_key))

    @cached_property
    def answers(self) -> dict[int, list[Value]]:
        """The answers of each procedure that this result uses."""
        used = [self.value.root, *(value for step in self.steps for value in self._steps_under(step))]
        found: dict[int, dict[int, Value]] = {}
        for value in used:
            if isinstance(value.origin, Found):
                found.setdefault(shown_step_key(value), {})[id(value)] = value
        return {key: list(values.values()) for key, values in found.items()}

    @cached_property
    def _numbers(self) -> dict[int, int]:
        return {shown_step_key(step): number for number, step in enumerate(self.steps, start=1)}

    def step_of(self, value: Value) -> Text:
        number = self._numbers.get(shown_step_key(value.root))
        if number is not None:
            return _("step {number}", number=number)
        return _("see `{path}`", path=value.path) if value.path and value is not self.value else _("computed")

    def provenance(self, value: Value) -> str:
        return provenance(value, self.locale, self.step_of)

    def shown(self, items: Sequence[Value]) -> Sequence[Value]:
        return items if self.full else items[:MOST_ITEMS]

    def text(self, screen: object = None) -> str:
        return printed("explanation_text", self, screen)

    def __repr__(self) -> str:
        return self.text()

    def _repr_markdown_(self) -> str:
        return printed("explanation_markdown", self)

    def _within_depth(self) -> set[int]:
        root = self.value.root
        if not is_step(root) or self.depth == 0:
            return set()
        wanted, queue = {shown_step_key(root)}, deque([(root, 1)])
        while queue:
            step, depth = queue.popleft()
            for below in self._steps_under(step) if self.depth is None or depth < self.depth else ():
                if shown_step_key(below) not in wanted:
                    wanted.add(shown_step_key(below))
                    queue.append((below, depth + 1))
        return wanted

    def _steps_under(self, step: Value) -> Iterator[Value]:
        origin = step.origin
        if isinstance(origin, Applied):
            groups: list[Sequence[Value]] = [it if isinstance(it, tuple) else (it,) for it in origin.arguments]
        else:
            groups = [origin.inputs] if isinstance(origin, Tabulated) else [(value,) for value in origin.inputs]
        groups.append(compared_in_choosing(step))
        return (value.root for group in groups for value in self.shown(group) if is_step(value.root))


def shown_step_key(value: Value) -> int:
    """Unlike a report, an explanation shows a value and its named copy as two steps."""
    return id(value.origin.step if value.origin.role == "procedure" else value)
