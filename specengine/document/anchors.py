"""Decides where each number of a report links to: its step, its line of the spec, or its entry among the defaults."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from specengine.base.diagnostics import Place
from specengine.document.row_limits import shown_rows
from specengine.document.step_plan import Plan, PlannedStep
from specengine.maths.derivation import step_key
from specengine.maths.formula import Applied
from specengine.maths.origins import Constant, is_conversion
from specengine.maths.values import Value


class Anchors:
    """Remembers the lines and the constants that were led to, so that the report's last sections can list them."""

    def __init__(self, plan: Plan, files: Sequence[str], works_every_row: bool) -> None:
        self._plan, self._works_every_row = plan, works_every_row
        self._files = {name: f"f{number}" for number, name in enumerate(files)}
        self._blocks = {block.path: section.anchor for section in plan.sections for block in section.blocks}
        self.lines: dict[str, set[int]] = {name: set() for name in files}
        self.constants: dict[Hashable, tuple[str, dict[int, Value]]] = {}
        """Each default or constant: its anchor, and the values that are it."""

    def of(self, value: Value) -> str:
        """Empty for a value that comes from nowhere in the report."""
        root = self._plan.source(value)
        origin = root.origin
        if found := self._plan.steps.get(step_key(root)):
            return self.of_repeat(*found)
        if type(origin) is Constant and (origin.is_default or origin.citation):
            key = origin if origin.table is not None else (root.about.label, root.magnitude, root.unit, origin)
            anchor, values = self.constants.setdefault(key, (f"d{len(self.constants) + 1}", {}))
            values[id(root)] = root
            return anchor
        place = root.place or value.place
        return self.of_place(place) if place else ""

    def of_place(self, place: Place) -> str:
        """A workbook has no lines to show, so its cells lead to its entry in the list of files."""
        if place.file not in self._files or place.sheet is not None:
            return self.of_file(place.file)
        self.lines[place.file].add(place.line)
        return self.of_line(place.file, place.line)

    def of_file(self, name: str) -> str:
        return self._files.get(name, "")

    def of_line(self, name: str, line: int) -> str:
        return f"{self._files[name]}l{line}"

    def of_block(self, path: str) -> str:
        return self._blocks.get(path, "")

    def of_step(self, step: PlannedStep) -> str:
        return f"s{step.number}"

    def of_repeat(self, step: PlannedStep, position: int) -> str:
        """A repeat's own line or row if it has one, and else the step that it repeats."""
        own = f"s{step.number}r{position}"
        if position == 0:
            return self.of_step(step)
        if self.is_worked_for_every_row(step):
            return own
        if step.is_in_a_sheet:
            return self.of_step(step)
        return own if position in shown_rows(len(step.values), self._plan.full) else self.of_step(step)

    def is_worked_for_every_row(self, step: PlannedStep) -> bool:
        """A change of unit never is: a log would then be written out line by line."""
        first = step.values[0]
        return self._works_every_row and isinstance(first.origin, Applied) and not is_conversion(first)
