"""`Solution`: finds the value of an input at which a condition holds, and confirms it by a normal run."""

from __future__ import annotations

from fractions import Fraction
from typing import Any, Literal

from specengine.base.diagnostics import FAILS, HOLDS, WRONG_INPUT, SpecError
from specengine.base.messages import _
from specengine.base.printing import printed
from specengine.engine.results import Results
from specengine.maths.conditions import Condition
from specengine.maths.procedures import Found
from specengine.maths.values import Value
from specengine.whatif.solve import stretches
from specengine.whatif.solve.goal import Goal, Trial
from specengine.whatif.solve.scan import Scan
from specengine.whatif.solve.search_window import Bounds, allowed_range, window
from specengine.whatif.solve.stretches import End
from specengine.whatif.study import Study
from specengine.whatif.sweep.levels import read_bounds
from specengine.whatif.tape import Tape
from specengine.whatif.varied_input import Input

Status = Literal["solved", "several", "throughout", "none"]
Method = Literal["closed_form", "polynomial", "bracketing"]

_OPERATIONS = 1_500_000
"""What all the trials together may cost, roughly."""
_FEWEST_TRIALS, _MOST_TRIALS = 100, 3000
_REACH_OF_A_REPLAY = 20
_FINE_DIGITS, _COARSE_DIGITS = 24, 10
_PART = Fraction(1, 1000)
_SOLVING = _("Trials")


class Solution:
    """`stretches` are all that was found, and `value` is the root or boundary nearest to the input's present value.

    `results` is the normal run with that value set, and `condition` the condition as that run has it. `value` is None
    where `status` is `none`, or `throughout`: the condition holds over the `stretches`, but has no boundary.
    """

    def __init__(self, study: Study, path: str, so_that: str, between: str | None = None) -> None:
        self.study = study
        unknown = Input(study.evaluation(), path)
        if not unknown.is_number:
            message = _("`{path}` is not a number, so it cannot be solved for", path=unknown.path)
            raise SpecError("wrong-type", message, hint=_("`specengine sweep` tries a list of values"))
        self.path, self.present = unknown.path, unknown.current
        self.goal = Goal(unknown, so_that)
        self.scan = _scanned(study, self.goal, (None, None) if between is None else read_bounds(unknown, between))
        self.doubts = list(dict.fromkeys(unknown.doubts))
        """About the units in the condition and the range."""
        self.stretches = stretches.stretches(self.scan)
        ends = {end.value.number: end for stretch in self.stretches for end in stretch if end.boundary}
        self.boundaries = list(ends.values())
        centre = self.scan.window.centre
        self.nearest: End | None = min(self.boundaries, key=lambda end: abs(end.value.number - centre), default=None)
        self.results: Results | None = None
        self.condition: Condition | None = None
        self.confirmed = False
        if self.nearest is not None:
            self._confirm(self.nearest)

    @property
    def value(self) -> Value | None:
        return None if self.nearest is None else self.nearest.value

    @property
    def status(self) -> Status:
        if not self.boundaries:
            return "throughout" if self.stretches else "none"
        return "solved" if len(self.boundaries) == 1 else "several"

    @property
    def method(self) -> Method | None:
        if self.nearest is None:
            return None
        return "closed_form" if self.nearest.steps else "polynomial" if self.nearest.by_algebra else "bracketing"

    @property
    def setting(self) -> str | None:
        """The `PATH=VALUE` of the confirming run."""
        return None if self.nearest is None else self.goal.unknown.setting(self.nearest.witness)

    @property
    def exit_code(self) -> int:
        """0 if the condition can be met. Rules and `expect` lines do not count: they are the run's to report."""
        if self.results is not None and self.results.errors:
            return WRONG_INPUT
        return HOLDS if self.confirmed or self.status == "throughout" else FAILS

    def to_json(self, lang: str = "en") -> dict[str, Any]:
        """What `solve --format json` prints: the confirming run, and the `solution`."""
        return printed("solution_json", self, self.study.engine.locale(lang))

    def __repr__(self) -> str:
        return printed("solution_text", self, self.study.engine.locale())

    def _confirm(self, end: End) -> None:
        """In a run from nothing the condition must hold; at a rounded root, its sides must be as the trial's were."""
        trial = self.goal.at(end.witness)
        self.results = self.study.run([self.goal.unknown.setting(end.witness)])
        if self.results.evaluation is None or trial.condition is None or not self.results.blocks:
            return
        try:
            self.condition = self.goal.judged_in(self.results.evaluation)
        except SpecError:
            return
        found, expected = ([value.magnitude for value in it.values] for it in (self.condition, trial.condition))
        is_rounded_root = not end.value.exact and trial.equation is not None and trial.equation.operator == "="
        self.confirmed = not self.results.errors and (bool(self.condition) or (is_rounded_root and found == expected))


def _scanned(study: Study, goal: Goal, between: Bounds) -> Scan:
    unknown = goal.unknown
    allowed = allowed_range(unknown, between)
    whole = getattr(unknown.about, "whole", False)
    first = _first_trial(goal, window(unknown, allowed, whole, _REACH_OF_A_REPLAY).samples(16))
    assert first.condition is not None and first.unknown is not None
    tape = Tape(first.condition.values, lambda value: value is first.unknown)
    moving = [tape.entries[position] for position in tape.dependents(first.unknown)]
    procedures = [origin.procedure for entry in moving if isinstance(origin := entry.value.origin, Found)]
    search = next((procedure for procedure in procedures if procedure.status), None)
    if search and None in allowed:
        message = _("Each trial repeats the search «{name}», so `solve` needs a range", name=search.label)
        raise SpecError("missing-input", message, hint=_("Give one with `--between LOW..HIGH`"))
    whole = whole or _feeds_a_whole_number(study, unknown, first.number)
    trials = _FEWEST_TRIALS if search else max(_FEWEST_TRIALS, min(_MOST_TRIALS, _OPERATIONS // len(tape.entries)))
    scanned = window(unknown, allowed, whole, _REACH_OF_A_REPLAY) if procedures else window(unknown, allowed, whole)
    is_cheap = trials >= 4 * _FEWEST_TRIALS
    digits = _FINE_DIGITS if is_cheap else _COARSE_DIGITS
    scan = Scan(goal, scanned, digits, trials, lambda done: study.progress(_SOLVING, done))
    scan.run(first, 64 if is_cheap else 8)
    return scan


def _first_trial(goal: Goal, numbers: list[Fraction]) -> Trial:
    """The nearest trial that can be judged. If none can, the fault is not the unknown's."""
    problems = []
    for number in numbers:
        trial = goal.at(number)
        if trial.problem is None:
            return trial
        problems.append(trial.problem)
    raise SpecError.of(problems[0])


def _feeds_a_whole_number(study: Study, unknown: Input, number: Fraction) -> bool:
    """A `let` declares nothing, but a field that refers to it, in any block, may take whole numbers only."""

    def is_refused(part: Fraction) -> bool:
        errors = study.run([unknown.setting(number + part)], searches=False).errors
        return any(error.code == "out-of-range" for error in errors)

    return number.denominator == 1 and is_refused(_PART) and is_refused(-_PART) and not is_refused(Fraction(0))
