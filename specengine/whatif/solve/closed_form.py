"""Derives a root step by step: from the target back to the unknown, solving each formula on the way."""

from __future__ import annotations

from collections.abc import Sequence

from specengine.base.diagnostics import SpecError
from specengine.base.messages import _
from specengine.maths.evaluator import ZeroDivisorError
from specengine.maths.expression import Node, Number, Operation, Slot, renumbered, slots_in
from specengine.maths.formula import Applied, Definition, Formula, Premise
from specengine.maths.origins import Literal
from specengine.maths.quantities import About, Parameter, Quantity, own_words
from specengine.maths.values import Value
from specengine.whatif.solve.goal import Trial
from specengine.whatif.solve.polynomials import followed_operand, moving_entries
from specengine.whatif.solve.rearranging import solutions
from specengine.whatif.tape import Tape

_MOST_STEPS = 30
_MOST_OPERATIONS = 150
_MOST_PARAMETERS = 30


class _NoClosedFormError(Exception):
    pass


def closed_form(trial: Trial) -> list[Value]:
    """The steps, of which the last gives the unknown, on the branch of this trial. Empty if there are none."""
    equation, unknown = trial.equation, trial.unknown
    if equation is None or unknown is None:
        return []
    try:
        tape = Tape(equation.values, lambda value: value is unknown)
        start, left, right = (tape.position_of(value) for value in (unknown, *equation.values))
        if start is None or left is None or right is None:
            return []
        return _steps(tape, moving_entries(tape, start), start, (left, right))
    except (_NoClosedFormError, SpecError):
        return []


def _steps(tape: Tape, moving: set[int], unknown: int, sides: tuple[int, int]) -> list[Value]:
    if moving.isdisjoint(sides):
        raise _NoClosedFormError
    first, second = sorted(sides, key=lambda side: side not in moving)
    stages = _stages(tape, moving, unknown, [side for side in sides if side in moving])
    if len(stages) > _MOST_STEPS:
        raise _NoClosedFormError
    steps: list[Value] = []
    needed = None if second in moving else tape.entries[second].value
    for stage in stages:
        if stage == first and needed is not None and len(stages) > 1:
            continue
        step = _Step(tape, moving, stage)
        known = step.side(second) if needed is None else step.parameter(needed, tape.entries[first].value.about)
        worked = step.side(first)
        steps.append(step.solved((worked, known) if needed is None else (known, worked)))
        first, needed = stage, steps[-1]
    return steps


def _stages(tape: Tape, moving: set[int], unknown: int, tops: Sequence[int]) -> list[int]:
    """The values through which all of the unknown's effect passes, from the top down, repeats left out."""
    stages: list[int] = []
    open_ends = set(tops)
    while open_ends:
        position = max(open_ends)
        entry = tape.entries[position]
        if len(open_ends) == 1 and tape.position_of(entry.value) == position:
            if stages and _repeats(tape, stages[-1], position):
                if position == unknown or stages[-1] not in tops:
                    stages[-1] = position if position == unknown or entry.value.path else stages[-1]
            elif position == unknown or position in tops or _is_worth_a_step(entry.value):
                stages.append(position)
        open_ends.remove(position)
        followed = followed_operand(tape, position)
        open_ends |= moving.intersection(entry.operands if followed is None else [followed])
    return stages


def _repeats(tape: Tape, upper: int, lower: int) -> bool:
    position: int | None = upper
    while position is not None and position != lower:
        position = followed_operand(tape, position)
    return position == lower


def _is_worth_a_step(value: Value) -> bool:
    return bool(value.path) or value.origin.role == "formula"


class _Step:
    """One equation. Its parameter 0 is the value at `stage`, which it is solved for."""

    def __init__(self, tape: Tape, moving: set[int], stage: int) -> None:
        self.tape, self.moving, self.stage = tape, moving, stage
        self.parameters: list[Parameter] = []
        self.arguments: list[Value] = []
        self._slots: dict[int, Slot] = {}
        self._operations = 0
        self._drops_terms = False
        self._formulas: dict[Formula, None] = {}
        self.parameter(tape.entries[stage].value)

    def parameter(self, value: Value, about: About | None = None) -> Node:
        """The same amount, met under two names, is one parameter; two amounts never share a symbol."""
        if id(value.root) not in self._slots:
            about = about or value.about
            taken = {_written(parameter.about) for parameter in self.parameters}
            if not about.symbol or _written(about) in taken:
                name = value.path or _written(about) or "x"
                while name in taken:
                    name += "′"
                about = Quantity(name, value.unit, about.label) if name.endswith("′") else own_words(name, value.unit)
            self._slots[id(value.root)] = Slot(len(self.parameters))
            self.parameters.append(Parameter(f"p{len(self.parameters)}", about))
            self.arguments.append(value)
        return self._slots[id(value.root)]

    def side(self, position: int) -> Node:
        self._operations += 1
        if self._operations > _MOST_OPERATIONS or len(self.parameters) > _MOST_PARAMETERS:
            raise _NoClosedFormError
        tape, entry = self.tape, self.tape.entries[position]
        if position == self.stage:
            return Slot(0)
        if entry.constant is not None:
            return entry.constant
        is_whole_value = tape.position_of(entry.value) == position
        if is_whole_value and position not in self.moving:
            return self._fixed(entry.value)
        if is_whole_value and isinstance(origin := entry.value.origin, Applied) and origin.formula.citation:
            self._formulas[origin.formula] = None
        followed = followed_operand(tape, position)
        if entry.operator == "case":
            return self.side(entry.operands[0])
        if followed is not None and (position in self.moving or len(entry.operands) == 1):
            self._drops_terms |= len(entry.operands) > 1
            return self.side(followed)
        if entry.operator in ("procedure", "group", "implicit"):
            raise _NoClosedFormError
        operands = tuple(map(self.side, entry.operands))
        if entry.operator == "abs" and position in self.moving:
            return Operation("neg", operands) if tape.number(entry.operands[0]) < 0 else operands[0]
        return operands[0] if entry.operator == "+" and len(operands) == 1 else Operation(entry.operator, operands)

    def solved(self, sides: tuple[Node, Node]) -> Value:
        """Of the solutions, the one nearest to what the trial found."""
        present = self.arguments[0]
        premise = Premise(_("Solved for {symbol} from", symbol=self.parameters[0].about), sides, tuple(self.parameters))
        found = [value for tree in solutions(*sides, Slot(0)) if (value := self._worked(tree, premise)) is not None]
        if not found:
            raise _NoClosedFormError
        return min(found, key=lambda value: abs(value.number - present.number))

    def _fixed(self, value: Value) -> Node:
        if value.path is None and isinstance(value.origin, Literal) and not value.about.symbol:
            return Number(value.number, value.unit, written=True)
        return self.parameter(value)

    def _worked(self, tree: Node, premise: Premise) -> Value | None:
        used = sorted(slots_in(tree))
        parameters = tuple(self.parameters[slot] for slot in used)
        arguments = tuple(self.arguments[slot] for slot in used)
        definition = Definition(renumbered(tree, used), parameters, premise)
        present = self.arguments[0]
        citations = {formula.citation for formula in self._formulas if formula.role == "formula"}
        note = _("Of a min or a max, only the term that decides it here is kept.") if self._drops_terms else None
        citation = citations.pop() if len(citations) == 1 else None
        formula = Formula("solved", present.about, lambda: definition, citation, note)
        try:
            number, exact = formula.evaluator([it.number for it in arguments], all(it.exact for it in arguments))
        except (ZeroDivisorError, SpecError):
            return None
        return Value(number, present.unit, Applied(formula, arguments), present.about, present.path, exact=exact)


def _written(about: About) -> str:
    return about.symbol or about.name or (about.label if isinstance(about.label, str) else "")
