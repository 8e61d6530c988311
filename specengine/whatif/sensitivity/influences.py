"""`Sensitivity`: ranks the inputs of a result by how strongly each moves it."""

from __future__ import annotations

import os
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from specengine.base.diagnostics import Diagnostic, SpecError
from specengine.base.messages import Text, _
from specengine.base.printing import printed
from specengine.engine.evaluation import Evaluation
from specengine.maths.derivation import compared_in_choosing, derivation, inputs_first
from specengine.maths.procedures import Found
from specengine.maths.values import Value
from specengine.plugin.chart_descriptions import Chart
from specengine.whatif.derivation_inputs import is_input, names_of_items
from specengine.whatif.sensitivity.derivatives import CAUSES, Cause, Gradient, Obstacle
from specengine.whatif.sensitivity.switches import fields_to_try, switches
from specengine.whatif.study import Study
from specengine.whatif.tape import Tape

_EFFORT = 500_000
"""Operations to spend on the two sides of ties, and again on trying fields."""


class Influence(NamedTuple):
    """`derivative` is in the result's unit to the input's; `elasticity` is per cent to one per cent.

    Both are None where `cause` breaks the derivative, and `note` then says where. The elasticity of a result that is
    0 is None too. At a tie, `one_sided` has the derivatives as the input falls and as it rises, where they exist.
    """

    path: str
    value: Value
    derivative: Fraction | None
    elasticity: Fraction | None
    cause: Cause | None = None
    note: Text | None = None
    exact: bool = True
    one_sided: tuple[Fraction | None, Fraction | None] = (None, None)


class Sensitivity:
    """`influences` are ranked: the strongest first, then those with no derivative, then those with no effect."""

    def __init__(self, study: Study, path: str) -> None:
        self.study = study
        evaluation = study.evaluation()
        self.path, self.result = path if path.isascii() else evaluation.english_path(path), evaluation[path]
        if not isinstance(self.result.magnitude, Fraction):
            message = _("`{path}` is not a number, so it has no derivatives", path=path)
            raise SpecError("wrong-type", message, hint=_("`specengine sweep` shows where it changes"))
        self.diagnostics = [found for found in evaluation.diagnostics if found.severity != "error"]
        self.influences = sorted(self._all(evaluation), key=_rank)

    def __getitem__(self, path: str) -> Influence:
        return {influence.path: influence for influence in self.influences}[path]

    def __iter__(self) -> Iterator[Influence]:
        return iter(self.influences)

    def chart(self, top: int = 15) -> Chart:
        """A tornado of the strongest inputs."""
        return printed("tornado", self, top)

    def save(self, path: str | os.PathLike[str], lang: str = "en", top: int = 15) -> None:
        """Write the tornado to an .svg or a .png file."""
        printed("save_tornado", self, path, self.study.engine.locale(lang), top)

    def to_json(self, lang: str = "en") -> dict[str, Any]:
        """What `sensitivity --format json` prints."""
        return printed("sensitivity_json", self, self.study.engine.locale(lang))

    def __repr__(self) -> str:
        return printed("sensitivity_text", self, self.study.engine.locale())

    def _all(self, evaluation: Evaluation) -> list[Influence]:
        tape = Tape([self.result], is_input)
        found = {influence.path: influence for influence in _from_derivation(tape, names_of_items(evaluation))}
        # Trying an input that a procedure reads would run the procedure again, and its derivative is broken anyway.
        slopes = {path: it.derivative for path, it in found.items()}
        slopes |= dict.fromkeys(_read_by_procedures(tape))
        note = _("it decides which formula, coefficient or term applies")
        choosers = _choosers(self.result)
        for path, value in choosers.items():
            if path not in found:
                found[path], slopes[path] = Influence(path, value, None, None, "switch", note), None
        fields = fields_to_try(evaluation, self.result, slopes, choosers.values())
        most = max(10, _EFFORT // (2 * len(tape.entries)))
        if len(fields) > most:
            message = _(
                "Fields not tried for whether they decide which formula applies: {count}", count=len(fields) - most
            )
            self.diagnostics.append(Diagnostic("note", "limit", message))
        for value in switches(self.study, evaluation, self.path, fields[:most], slopes):
            found[value.path or ""] = Influence(value.path or "", value, None, None, "switch", note)
        return list(found.values())


def elasticity(derivative: Fraction | None, value: Value, result: Value) -> Fraction | None:
    return None if derivative is None or result.number == 0 else derivative * value.number / result.number


def _from_derivation(tape: Tape, item_names: dict[int, str]) -> Iterator[Influence]:
    gradient, result = Gradient(tape), tape.entries[-1].value
    ties_left = max(4, _EFFORT // len(tape.entries))
    for position, (operator, _operands, _number, _exact, value, _constant) in enumerate(tape.entries):
        if operator != "given" or not is_input(value):
            continue
        path = value.path or item_names.get(id(value)) or f"{value.place}:{value.place and value.place.column}"
        slope, obstacle = gradient.slopes.get(position, Fraction(0)), gradient.obstacle(position)
        sides: tuple[Fraction | None, Fraction | None] = (None, None)
        if obstacle and obstacle.cause == "tie" and (ties_left := ties_left - 1) >= 0:
            sides = gradient.one_sided(position, -1), gradient.one_sided(position, 1)
            if sides[0] is not None and sides[0] == sides[1]:  # All that is tied moves together.
                slope, obstacle, sides = sides[0], None, (None, None)
        derivative = slope if obstacle is None or obstacle.cause == "outweighed" else None
        cause, note = (obstacle.cause, _note(obstacle)) if obstacle else (None, None)
        exact = position not in gradient.inexact and result.exact
        yield Influence(path, value, derivative, elasticity(derivative, value, result), cause, note, exact, sides)


def _choosers(result: Value) -> dict[str, Value]:
    """The inputs behind what plugins compared or read in choosing the formulas of a result."""
    compared = [side for value in derivation(result, open_tables=False) for side in compared_in_choosing(value)]

    def inputs_of(value: Value) -> list[Value]:
        return [] if is_input(value) else [*value.origin.inputs, *compared_in_choosing(value)]

    return {it.path: it for it in inputs_first(compared, inputs_of) if it.path and is_input(it)}


def _read_by_procedures(tape: Tape) -> Iterator[str]:
    read: set[int] = set()
    for position in reversed(range(len(tape.entries))):
        entry = tape.entries[position]
        if position in read or entry.operator == "procedure":
            read.update(entry.operands)
            yield from [entry.value.path] if entry.operator == "given" and entry.value.path else ()


def _note(obstacle: Obstacle) -> Text:
    step = obstacle.step
    if isinstance(step.origin, Found):
        return _("it goes through the procedure «{name}»", name=step.origin.procedure.label)
    where = _("`{path}`", path=step.path) if step.path else _("«{name}»", name=step.about.label or _("Expression"))
    return {
        "rounding": _("it goes through a rounding in {step}, so the result moves in steps", step=where),
        "switch": _("it decides which formula, coefficient or term applies"),
        "singular": _("{step} has no finite derivative at this point", step=where),
        "tie": _("there is a tie in {step}, so a rise and a fall act differently", step=where),
        "outweighed": _("another term decides the min or max in {step}", step=where),
    }[obstacle.cause]


def _rank(influence: Influence) -> tuple[int, Fraction, int]:
    if influence.derivative is None:
        strength = max(abs(side or Fraction(0)) for side in influence.one_sided) * abs(influence.value.number)
        return 1, -strength, CAUSES.index(influence.cause or "tie")
    if influence.derivative == 0:
        return 2, Fraction(0), influence.cause is not None
    return 0, -abs(influence.derivative * influence.value.number), 0
