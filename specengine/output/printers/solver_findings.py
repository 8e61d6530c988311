"""Prints what `solve` found, as text and JSON."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice
from typing import Any

from specengine.base.messages import Message, Text, _
from specengine.engine.explanation import Explanation
from specengine.engine.results_json import plain_data, results_json
from specengine.engine.wording import STATUSES, verdict_detail
from specengine.maths.conditions import Condition
from specengine.maths.derivation import derivation
from specengine.maths.layout import Numeral
from specengine.maths.locale import Locale, is_percentage
from specengine.maths.numbers import exact_decimals, show, show_in_full, usual_decimals
from specengine.maths.origins import Same, is_conversion
from specengine.maths.unit_names import unit as declared_unit
from specengine.maths.values import Value
from specengine.output.shell_quoting import setting_as_typed
from specengine.output.terminal import Screen, columns
from specengine.whatif.derivation_inputs import is_unproved
from specengine.whatif.solve.goal import Trial
from specengine.whatif.solve.scan import simplest
from specengine.whatif.solve.solution import Solution
from specengine.whatif.solve.stretches import End, Stretch, jumps

_MOST_LISTED = 10
_MOST_PARTS = 10
_MOST_DECIMALS = 6
_DUST = Fraction(1, 10**14)


class _Steps(Explanation):
    """Only the solving is shown: `explain` has the steps behind the values that it uses."""

    def __init__(self, steps: Sequence[Value], locale: Locale) -> None:
        super().__init__(steps[-1], locale)
        self.steps = list(steps)

    def provenance(self, value: Value) -> str:
        is_target = not any(value is step for step in self.steps) and _is_in_the_condition(value)
        return self.locale.text(_("the condition")) if is_target else super().provenance(value)


def solution_text(solution: Solution, locale: Locale, screen: Screen | None = None) -> str:
    screen = screen or Screen()
    headline, *findings = (locale.text(line) for line in _findings(solution))
    lines = [screen.paint(headline, "strong"), *(it for line in findings for it in screen.paragraph(line, "  "))]
    if solution.nearest is not None and solution.nearest.steps:
        lines += ["", _Steps(solution.nearest.steps, locale).text(screen).partition("\n\n")[2]]
    lines += ["", *(it for remark in _remarks(solution) for it in screen.paragraph(f"{locale.text(remark)}."))]
    if solution.results is not None:
        lines += _confirmation(solution, locale, screen)
    return "\n".join(lines).rstrip()


def solution_json(solution: Solution, locale: Locale) -> dict[str, Any]:
    def end(found: End) -> dict[str, Any]:
        return {"value": plain_data(found.value.number), "included": found.included, "boundary": found.boundary}

    value = solution.value
    run = results_json(solution.results or solution.study.unworked(), locale)
    run["ok"] = run["ok"] and solution.exit_code == 0
    run["solution"] = {
        "status": solution.status,
        "path": solution.path,
        "so_that": solution.goal.text,
        "value": None if value is None else plain_data(value.number),
        "exact": str(value.number) if value is not None and value.exact else None,
        "unit": str(solution.goal.unknown.unit),
        "method": solution.method,
        "setting": solution.setting,
        "confirmed": solution.confirmed,
        "values": [plain_data(found.value.number) for found in solution.boundaries],
        "holds": [{"from": end(low), "to": end(high)} for low, high in solution.stretches],
        "searched": [plain_data(bound) for bound in (solution.scan.window.low, solution.scan.window.high)],
        "complete": solution.scan.is_complete,
        "notes": [locale.text(line) for line in (*_findings(solution), *_remarks(solution))],
    }
    return run


def _amount(solution: Solution, number: Fraction) -> Numeral:
    value = solution.goal.unknown.value(number)
    unit = declared_unit("%") if is_percentage(value) else value.unit
    number *= 100 if is_percentage(value) else 1
    decimals = exact_decimals(number)
    if decimals is not None and decimals <= _MOST_DECIMALS:
        return Numeral(show_in_full(number), unit)
    return Numeral(show(number, usual_decimals(number)), unit)


def _findings(solution: Solution) -> Iterator[Text]:
    stretches, text = solution.stretches, solution.goal.text
    if not stretches:
        yield _("No solution: `{condition}` holds for no {path} that was tried", condition=text, path=solution.path)
        yield from _why_not(solution)
        return
    if len(stretches) == 1 and solution.status == "throughout":
        yield _("`{condition}` holds for every {path} that can be computed", condition=text, path=solution.path)
        yield _stretch(solution, stretches[0])
    elif len(stretches) == 1:
        yield _stretch(solution, stretches[0])
    else:
        yield _("`{condition}` has several solutions: {count}", condition=text, count=len(stretches))
        nearest = sorted(stretches, key=lambda it: abs(it.low.value.number - solution.scan.window.centre))[
            :_MOST_LISTED
        ]
        yield from (_stretch(solution, stretch) for stretch in stretches if any(stretch is it for it in nearest))
        yield from [_("… and {count} more", count=len(stretches) - _MOST_LISTED)] * (len(stretches) > _MOST_LISTED)
    if solution.nearest is not None and (usable := _usable(solution, solution.nearest)) is not None:
        yield _("Rounded so that the condition holds: {value}", value=usable)
    if solution.present is not None:
        yield _("At present it is {value}", value=solution.present)


def _usable(solution: Solution, end: End) -> Numeral | None:
    """A boundary as it is shown may lie on the wrong side. This is then the next such number on the right one."""
    shown, stretch = (
        _amount(solution, end.value.number),
        next(it for it in solution.stretches if any(one is end for one in it)),
    )
    scale = 100 if is_percentage(end.value) else 1
    number, inward = Fraction(shown.digits), 1 if end is stretch.low else -1
    decimals = usual_decimals(number)
    if stretch.is_point or (number - end.value.number * scale) * inward >= 0:
        return None
    number += inward * Fraction(1, 10**decimals)
    is_inside = stretch.low.value.number * scale < number < stretch.high.value.number * scale
    return Numeral(show_in_full(number), shown.unit) if is_inside else None


def _stretch(solution: Solution, stretch: Stretch) -> Message:
    low, high = (_amount(solution, end.value.number) for end in stretch)
    if stretch.is_point:
        return _("{path} = {value}", path=solution.path, value=low)
    before, after = ("≤" if end.included else "<" for end in stretch)
    is_open = [_is_open(solution, end, side) for side, end in enumerate(stretch)]
    if is_open == [False, True]:
        return _("{path} {sign} {value}", path=solution.path, sign="≥" if stretch.low.included else ">", value=low)
    if is_open == [True, False]:
        return _("{path} {sign} {value}", path=solution.path, sign=after, value=high)
    return _("{low} {before} {path} {after} {high}", low=low, before=before, path=solution.path, after=after, high=high)


def _is_open(solution: Solution, end: End, side: int) -> bool:
    """Whether a stretch merely runs out of the window, where nothing bounds the input."""
    window = solution.scan.window
    number = end.value.number
    return (
        window.allowed[side] is None and not end.boundary and (number >= window.high if side else number <= window.low)
    )


def _why_not(solution: Solution) -> Iterator[Text]:
    scan = solution.scan
    judged = [trial for trial in scan.in_order() if trial.condition is not None]
    if len({tuple(value.magnitude for value in it.condition.values) for it in judged if it.condition is not None}) == 1:
        yield _("The condition does not change with `{path}`", path=solution.path)
        yield _tried(solution, judged[0])
    elif (pair := next(jumps(scan), None)) and scan.window.whole:
        yield _("No whole number meets it exactly. For the boundary, ask with `>=` or `<=`")
        yield from (_tried(solution, trial) for trial in pair)
    elif pair and pair[0].condition is not None and pair[1].condition is not None:
        yield _("The sides pass each other in a jump, without meeting. For the boundary, ask with `>=` or `<=`")
        where = _amount(solution, simplest(pair[0].number, pair[1].number))
        before, after = _sides(pair[0].condition), _sides(pair[1].condition)
        yield _("at {value}: from {before} to {after}", value=where, before=before, after=after)
    elif gaps := [trial for trial in judged if trial.gap is not None]:
        yield _("It comes closest here:")
        yield _tried(solution, min(gaps, key=lambda it: (abs(it.gap or 0), abs(it.number - scan.window.centre))))
    roots = [root for found in scan.branches.values() for root, _is_exact in found]
    if len(scan.branches) == len(roots) == 1 and not scan.window.admits(roots[0]):
        yield _("The formulas would ask for {value}, which is out of range", value=_amount(solution, roots[0]))


def _tried(solution: Solution, trial: Trial) -> Message:
    assert trial.condition is not None
    return _("at {value}: {sides}", value=_amount(solution, trial.number), sides=_sides(trial.condition))


def _sides(condition: Condition) -> Message:
    """What the condition's sides come to, but for those that are written out in it."""
    worked = [value for value in condition.values if not _is_in_the_condition(value)]
    shown = [_("{path} = {value}", path=_name(it), value=_short(it)) if _name(it) else _short(it) for it in worked]
    return _("{names}", names=shown)


def _is_in_the_condition(value: Value) -> bool:
    """Whether a value is written out in the condition, which is in no file, and refers to nothing."""
    parts = list(islice(derivation(value, open_tables=False), _MOST_PARTS))
    places = [part.place for part in parts if part.place]
    return (
        parts[-1] is value and bool(places) and not any(it.file for it in places) and not any(it.path for it in parts)
    )


def _name(value: Value) -> str | None:
    """A side may be a named value in another unit."""
    if value.path is None and (is_conversion(value) or isinstance(value.origin, Same)):
        return _name(value.origin.inputs[0])
    return value.path


def _short(value: Value) -> Value | Numeral:
    """What is left of 0 after rounding a root is shown as 0."""
    is_dust = isinstance(value.magnitude, Fraction) and abs(value.number) < _DUST
    return Numeral("0", value.unit) if is_dust else value


def _remarks(solution: Solution) -> Iterator[Text]:
    scan, end = solution.scan, solution.nearest
    if end is not None:
        if solution.status == "several":
            yield _(
                "The run below is for the nearest to the present value, {value}",
                value=_amount(solution, end.value.number),
            )
        if end.steps and scan.window.whole and end.steps[-1].number != end.value.number:
            yield _(
                "The input takes whole numbers, and {value} is the nearest that meets the condition", value=end.value
            )
        if not end.steps:
            yield (
                _("Found as the root of a polynomial; its closed form would be too long to show")
                if end.by_algebra
                else _("Found by bracketing, since there is no closed form")
            )
        if not end.value.exact:
            yield _("The value is rounded, as no short fraction equals it")
        if not end.included:
            yield _("The condition does not hold on the boundary itself, so the run is just inside it")
    low, high = (_amount(solution, bound) for bound in (scan.window.low, scan.window.high))
    if end is None or not scan.is_algebraic or len(scan.branches) > 1:
        yield _(
            "Values tried from {low} to {high}: {count}. A solution between two of them can be missed; "
            "`--between` looks more closely, or elsewhere",
            low=low,
            high=high,
            count=len(scan.trials),
        )
    if not scan.is_complete:
        yield _("The limit on trials was reached, so there may be more. Narrow the range with `--between`")
    if solution.condition is not None and is_unproved(*solution.condition.values):
        yield _("It rests on a search whose answer is not proved best")


def _confirmation(solution: Solution, locale: Locale, screen: Screen) -> Iterator[str]:
    assert solution.results is not None and solution.setting is not None
    setting = setting_as_typed(solution.setting)
    if solution.confirmed:
        yield locale.text(_("Confirmed by a run with --set {setting}:", setting=setting))
    else:
        yield screen.paint(locale.text(_("NOT confirmed by a run with --set {setting}:", setting=setting)), "bad")
    if solution.condition is not None:
        yield "  " + locale.text(_sides(solution.condition))
    rows = []
    for verdict in solution.results.verdicts:
        if verdict.kind == "rule" and verdict.status != "pass":
            status = screen.paint(locale.text(STATUSES[verdict.status]), "bad" if verdict.status == "fail" else "doubt")
            rows.append([status, locale.text(verdict.name), verdict_detail(verdict, locale)])
    yield from columns(rows, "  ")
