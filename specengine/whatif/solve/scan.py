"""Tries the condition across the range searched, at the roots that algebra suggests, and closer wherever it changes.

Every root is thus one that the engine itself has confirmed: a pole, or the root of a branch that does not apply
there, fails its trial. The work is limited by a count of trials.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise

from specengine.base.diagnostics import SpecError
from specengine.maths.derivation import derivation
from specengine.maths.precision import significant
from specengine.whatif.solve import polynomials
from specengine.whatif.solve.closed_form import closed_form
from specengine.whatif.solve.goal import Goal, Trial
from specengine.whatif.solve.polynomials import Branch
from specengine.whatif.solve.search_window import Window
from specengine.whatif.tape import Tape

_ROOT_DIGITS = 32
_MOST_BRANCHES = 60
_HALVINGS_BETWEEN_GUESSES = 5
EDGE_DIGITS = 10
"""How closely the edge of what can be computed is found."""
_FLOATING_NOISE = Fraction(1, 10**9)
_NO_ROUND_SHARE = Fraction(499, 1009)


class _OutOfEffortError(Exception):
    pass


class Scan:
    """Changes are narrowed down to so many `digits`, within so many trials as `effort` says."""

    def __init__(self, goal: Goal, window: Window, digits: int, effort: int, on_trial: Callable[[int], None]) -> None:
        self.goal, self.window, self.digits = goal, window, digits
        self.trials: dict[Fraction, Trial] = {}
        self.branches: dict[Branch, list[tuple[Fraction, bool]]] = {}
        self.approximate: set[Fraction] = set()
        """Trials that stand for a root beside them."""
        self.poles: set[Fraction] = set()
        """Trials just below a pole that no fraction equals."""
        self.is_complete = True
        self.is_algebraic = True
        """Whether algebra has given the roots of every branch that was met."""
        self._effort, self._on_trial = effort, on_trial
        self._settled: set[tuple[Fraction, Fraction]] = set()
        self._first_tape: tuple[Tape, set[int]] | None = None

    def run(self, first: Trial, samples: int) -> None:
        try:
            if self.window.admits(first.number):
                self.trials[first.number] = first
            self._try_algebra(first)
            if not self.branches:
                self._try_closed_form(first)
            for number in self.window.samples(samples):
                self._try_algebra(self._at(number))
            self._part_roots()
            while changes := [pair for pair in pairwise(self.in_order()) if self._is_unsettled(*pair)]:
                self._narrow(*min(changes, key=self._urgency))
        except _OutOfEffortError:
            self.is_complete = False

    def in_order(self) -> list[Trial]:
        return [self.trials[number] for number in sorted(self.trials)]

    def are_adjacent(self, low: Trial, high: Trial) -> bool:
        """Whether nothing more is to be told apart between two trials."""
        is_edge = low.sign is None or high.sign is None
        hair = self._hair(max(abs(low.number), abs(high.number)), min(self.digits, EDGE_DIGITS) if is_edge else None)
        return high.number - low.number <= hair

    def _hair(self, number: Fraction, digits: int | None = None) -> Fraction:
        if self.window.whole:
            return Fraction(1)
        size = max(abs(number), (abs(self.window.centre) or Fraction(1)) / 10**6)
        return Fraction(10) ** (math.floor(math.log10(size)) - (digits or self.digits))

    def _at(self, number: Fraction) -> Trial:
        if number not in self.trials:
            self.trials[number] = self._aside(number)
        return self.trials[number]

    def _aside(self, number: Fraction) -> Trial:
        self._effort -= 1
        if self._effort < 0:
            raise _OutOfEffortError
        self._on_trial(len(self.trials))
        return self.goal.at(number)

    def _is_unsettled(self, low: Trial, high: Trial) -> bool:
        return low.sign != high.sign and (low.number, high.number) not in self._settled

    def _urgency(self, pair: tuple[Trial, Trial]) -> tuple[bool, Fraction]:
        return None in (pair[0].sign, pair[1].sign), abs(pair[0].number - self.window.centre)

    def _try_algebra(self, start: Trial) -> None:
        """Try the roots of this trial's branch. A root that lies on another branch shows that one in turn."""
        pending = [start]
        while pending and len(self.branches) < _MOST_BRANCHES:
            trial = pending.pop()
            gap = trial.gap
            if trial.problem or (gap is not None and any(it.gives(trial.number, gap) for it in self.branches)):
                continue
            branch = self._branch(trial)
            self.is_algebraic &= branch is not None
            if branch is None or branch in self.branches:
                continue
            self.branches[branch] = polynomials.real_roots(branch.top, _ROOT_DIGITS + 2)
            for root, is_exact in self.branches[branch]:
                if not self.window.whole and self.window.admits(root):
                    pending.append(self._at(root) if is_exact else self._near_root(root, branch))
                pending += self._around(root)
            for pole, _is_exact in polynomials.real_roots(branch.bottom, _ROOT_DIGITS + 2):
                pending += self._around(pole)

    def _try_closed_form(self, start: Trial) -> None:
        """A root through a square root or a logarithm, which may lie outside the window."""
        for step in closed_form(start)[-1:]:
            self._around(step.number)

    def _around(self, number: Fraction) -> list[Trial]:
        """Try both sides of a number, and so tell it from anything else that happens close by."""
        hair, middle = self._hair(number), significant(number, _ROOT_DIGITS)
        whole = (Fraction(math.floor(number)), Fraction(math.ceil(number)))
        sides = whole if self.window.whole else (middle - hair / 2, middle + hair / 2)
        return [self._at(side) for side in sides if self.window.admits(side)]

    def _part_roots(self) -> None:
        """Two roots in a row are not yet a stretch of roots."""
        for low, high in pairwise(self.in_order()):
            if low.sign == high.sign == 0 and not self.are_adjacent(low, high):
                between = low.number + (high.number - low.number) * _NO_ROUND_SHARE
                self._at(Fraction(math.ceil(between)) if self.window.whole else between)

    def _near_root(self, root: Fraction, branch: Branch) -> Trial:
        trial = self._at(significant(root, _ROOT_DIGITS))
        return self._take_for_root(trial) if trial.sign and self._branch(trial) == branch else trial

    def _take_for_root(self, trial: Trial) -> Trial:
        self.trials[trial.number] = trial.as_root()
        self.approximate.add(trial.number)
        return self.trials[trial.number]

    def _branch(self, trial: Trial) -> Branch | None:
        equation, unknown = trial.equation, trial.unknown
        if equation is None or unknown is None:
            return None
        fixed = self._first_tape[1] if self._first_tape else set()
        try:
            tape = Tape(equation.values, lambda value: value is unknown or id(value) in fixed)
        except SpecError:  # A number within a formula is beyond the limits, though the formula's value is not.
            return None
        if self._first_tape is None:  # What does not depend on the unknown need not be opened again.
            moving = {id(tape.entries[position].value) for position in tape.dependents(unknown)}
            self._first_tape = tape, {id(entry.value) for entry in tape.entries} - moving
        start, left, right = (tape.position_of(value) for value in (unknown, *equation.values))
        return None if start is None or left is None or right is None else polynomials.branch(tape, start, left, right)

    def _narrow(self, low: Trial, high: Trial) -> None:
        step = 0
        while not self.are_adjacent(low, high):
            for number in self._guesses(low, high, step):
                if low.number < number < high.number:
                    trial = self._at(number)
                    low, high = (trial, high) if trial.sign == low.sign else (low, trial)
            step += 1
            if step == 2 * _HALVINGS_BETWEEN_GUESSES:
                known = len(self.branches)
                self._try_algebra(low)
                self._try_algebra(high)
                if len(self.branches) > known:
                    return
        self._settled.add((low.number, high.number))
        if low.sign and high.sign and not self.window.whole and self._meet_to_their_last_digits(low, high):
            self._take_for_root(min(low, high, key=_distance))
        elif low.sign and high.sign and not self.window.whole and (shrinkage := self._shrinkage(low, high)):
            if shrinkage < Fraction(1, 5):
                self._take_for_root(high if high.holds else low)
            elif shrinkage > 2:
                self.poles.add(low.number)

    def _meet_to_their_last_digits(self, *trials: Trial) -> bool:
        """A procedure that works in floating point moves in steps of its last digit, and those are no jumps."""
        equations = [trial.equation for trial in trials if trial.equation is not None]
        sides = [side for equation in equations for side in equation.values]
        if len(equations) < len(trials) or not any(it.origin.role == "procedure" for it in derivation(*sides)):
            return False
        size = max(abs(side.number) for side in sides)
        if any(side.number == 0 for side in sides):  # A target of 0 gives no scale, so the first trial does.
            size = abs(next(iter(self.trials.values())).gap or size)
        return all(_distance(trial) <= size * _FLOATING_NOISE for trial in trials)

    def _guesses(self, low: Trial, high: Trial, step: int) -> list[Fraction]:
        """The middle; and now and then the simplest fraction, since changes tend to lie at round numbers."""
        middle = (low.number + high.number) / 2
        if self.window.whole:
            return [Fraction(math.floor(middle))]
        guesses = []
        if step % _HALVINGS_BETWEEN_GUESSES == 0:
            roots = [trial.number for trial in (low, high) if trial.sign == 0]
            for likely in roots if roots and not step else [simplest(low.number, high.number)]:
                guesses += [likely, likely - self._hair(likely), likely + self._hair(likely)]
        return [*guesses, significant(middle, self.digits + 8)]

    def _shrinkage(self, low: Trial, high: Trial) -> Fraction | None:
        """The change across a bracket, against that across a far wider one: small at a root, 1 at a jump, great at
        a pole."""
        if low.gap is None or high.gap is None:
            return None
        reach = 1000 * (high.number - low.number)
        before, after = self._aside(low.number - reach).gap, self._aside(high.number + reach).gap
        wider = (high.gap if after is None else after) - (low.gap if before is None else before)
        return abs((high.gap - low.gap) / wider) if wider else None


def _distance(trial: Trial) -> Fraction:
    return abs(trial.gap or Fraction(0))


def simplest(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the least denominator from `low` to `high`."""
    if low <= 0 <= high:
        return Fraction(0)
    if high < 0:
        return -simplest(-high, -low)
    if math.ceil(low) <= high:
        return Fraction(math.ceil(low))
    whole = math.floor(low)
    return whole + 1 / simplest(1 / (high - whole), 1 / (low - whole))
