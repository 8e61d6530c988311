"""Differentiates a result by all its inputs in one backward pass, and notes what breaks a derivative."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple

import sympy

from specengine.base.diagnostics import SpecError
from specengine.maths.evaluator import Evaluator, ZeroDivisorError, compared
from specengine.maths.expression import Operation, Slot
from specengine.maths.functions import FUNCTIONS
from specengine.maths.precision import PRECISION, significant
from specengine.maths.sympy_bridge import to_sympy, to_tree
from specengine.maths.values import Value
from specengine.whatif.tape import Entry, Tape

Cause = Literal["procedure", "rounding", "switch", "singular", "tie", "outweighed"]
CAUSES: tuple[Cause, ...] = ("procedure", "rounding", "switch", "singular", "tie", "outweighed")
"""The gravest first. Only what is `outweighed` in a min or a max has a derivative, which is 0."""

_ONE, _ZERO = Fraction(1), Fraction(0)
_EXACT_BITS = 8000


class Obstacle(NamedTuple):
    """What breaks a derivative, and the step where that happens."""

    cause: Cause
    step: Value


class Gradient:
    """`slopes[n]` is the derivative of the tape's last entry by entry n, along the ways that nothing breaks."""

    def __init__(self, tape: Tape) -> None:
        self.tape = tape
        self.slopes: dict[int, Fraction] = {len(tape.entries) - 1: _ONE}
        self.obstacles: dict[int, Obstacle] = {}
        self.inexact: set[int] = set()
        self._outweighed: dict[int, Obstacle] = {}
        for position in reversed(range(len(tape.entries))):
            self._pass_back(position, tape.entries[position])

    def obstacle(self, position: int) -> Obstacle | None:
        if position in self.obstacles:
            return self.obstacles[position]
        return None if position in self.slopes else self._outweighed.get(position)

    def one_sided(self, start: int, direction: int) -> Fraction | None:
        """The derivative by an entry as it goes up (1) or down (-1), through ties. None if the result jumps."""
        moves: dict[int, Fraction | None] = defaultdict(Fraction, {start: Fraction(direction)})
        for position in range(start + 1, len(self.tape.entries)):
            if any(operand in moves for operand in self.tape.entries[position].operands):
                moves[position] = self._move(position, moves)
        move = moves[len(self.tape.entries) - 1]
        return None if move is None else move * direction

    def _pass_back(self, position: int, entry: Entry) -> None:
        slope, obstacle = self.slopes.get(position), self.obstacles.get(position)
        if slope is None and obstacle is None:
            if position in self._outweighed:
                self._outweigh(entry.operands, self._outweighed[position])
            return
        smooth, cause, broken = self._split(position, entry)
        for operand, partial in smooth:
            if slope is not None:
                self._add(operand, slope * partial, is_exact=entry.exact and position not in self.inexact)
            if obstacle is not None:
                self._break([operand], obstacle)
        if obstacle is not None:
            self._break(entry.operands if entry.operator == "group" else broken, obstacle)
        if cause is not None:
            self._break(broken, Obstacle(cause, entry.value))
        if entry.operator in ("min", "max", "chosen"):
            self._outweigh(entry.operands, Obstacle("outweighed", entry.value))
        if entry.operator == "case":
            self._outweigh(entry.operands[1:], Obstacle("switch", entry.value))

    def _split(self, position: int, entry: Entry) -> tuple[list[tuple[int, Fraction]], Cause | None, list[int]]:
        """An entry's operands: those that it has a derivative by, and those that it has none by, with the cause."""
        operator, operands = entry.operator, list(entry.operands)
        if operator in ("min", "max"):
            winners = list(dict.fromkeys(self.tape.winners(position)))
            return ([(winners[0], _ONE)], None, []) if len(winners) == 1 else ([], "tie", winners)
        if operator == "chosen":
            tied = self._tied_in(operands[1])
            return [(operands[0], _ONE)], "tie" if tied else None, tied
        if operator == "procedure":
            return [], "procedure", operands
        if operator == "case":
            pairs = zip(operands[1::2], operands[2::2], strict=True)
            edges = [side for pair in pairs if self._are_equal(*pair) for side in pair]
            return [(operands[0], _ONE)], "switch" if edges else None, edges
        if operator == "implicit":
            slope = self.tape.number(operands[1])
            return ([(operands[0], -1 / slope)], None, []) if slope else ([], "singular", operands[:1])
        if operator in FUNCTIONS and not FUNCTIONS[operator].is_smooth:
            return [], "rounding", operands
        if operator == "abs" and entry.number == 0:
            return [], "tie", operands
        if operator in ("given", "number", "group"):
            return [], None, []
        partials = list(zip(operands, self._partials(entry), strict=True))
        singular = [operand for operand, partial in partials if partial is None]
        return [(operand, partial) for operand, partial in partials if partial is not None], "singular", singular

    def _are_equal(self, *positions: int) -> bool:
        left, right = (self.tape.entries[position] for position in positions)
        return compared(left.number, "=", right.number, left.exact and right.exact)

    def _partials(self, entry: Entry) -> list[Fraction | None]:
        if entry.operator in ("same", "+"):
            return [_ONE] * len(entry.operands)
        numbers = [self.tape.number(operand) for operand in entry.operands]
        if entry.operator == "*":
            return [math.prod(numbers[:at] + numbers[at + 1 :], start=_ONE) for at in range(len(numbers))]
        if entry.operator == "abs":
            return [_ONE if numbers[0] > 0 else -_ONE]
        return [self._partial(entry, at, numbers) for at in range(len(numbers))]

    def _partial(self, entry: Entry, at: int, numbers: list[Fraction]) -> Fraction | None:
        if self.tape.entries[entry.operands[at]].operator == "number" or (
            entry.operator == "^" and not at and not numbers[1]
        ):
            return _ZERO
        try:
            partial, is_exact = _rule(entry.operator, len(numbers), at)(numbers)
        except (ZeroDivisorError, SpecError):
            return None
        if not is_exact:
            self.inexact.add(entry.operands[at])
        return partial

    def _move(self, position: int, moves: dict[int, Fraction | None]) -> Fraction | None:
        entry = self.tape.entries[position]
        smooth, _cause, broken = self._split(position, entry)
        needed = [moves.get(operand, _ZERO) for operand in (*broken, *(operand for operand, _partial in smooth))]
        known = [move for move in needed if move is not None]
        if len(known) < len(needed) or entry.operator == "group":
            return None
        if broken and entry.operator in ("min", "max", "abs"):
            return abs(known[0]) if entry.operator == "abs" else min(known) if entry.operator == "min" else max(known)
        if len(set(known[: len(broken)])) > 1 if entry.operator == "chosen" else any(known[: len(broken)]):
            return None
        return sum((move * it[1] for move, it in zip(known[len(broken) :], smooth, strict=True)), _ZERO)

    def _tied_in(self, contest: int) -> list[int]:
        position = self.tape.behind(contest)
        winners = self.tape.winners(position) if self.tape.entries[position].operator in ("min", "max") else []
        return winners if len(winners) > 1 else []

    def _add(self, position: int, share: Fraction, is_exact: bool) -> None:
        slope = self.slopes.get(position, _ZERO) + share
        if slope.denominator.bit_length() > _EXACT_BITS:
            slope, is_exact = significant(slope, PRECISION), False
        self.slopes[position] = slope
        if not is_exact:
            self.inexact.add(position)

    def _break(self, positions: Iterable[int], obstacle: Obstacle) -> None:
        for position in positions:
            known = self.obstacles.get(position)
            if known is None or CAUSES.index(obstacle.cause) < CAUSES.index(known.cause):
                self.obstacles[position] = obstacle

    def _outweigh(self, positions: Iterable[int], obstacle: Obstacle) -> None:
        for position in positions:
            self._outweighed.setdefault(position, obstacle)


@lru_cache(maxsize=64)
def _rule(operator: str, operands: int, by: int) -> Evaluator:
    """An operation's derivative by one operand, as sympy gives it."""
    symbols = sympy.symbols(f"x:{operands}", positive=True)
    operation = to_sympy(Operation(operator, tuple(map(Slot, range(operands)))), symbols)
    derivative = sympy.powsimp(sympy.diff(operation, symbols[by]))
    return Evaluator(to_tree(derivative, {symbol: Slot(at) for at, symbol in enumerate(symbols)}), is_a_part=True)
