"""Prints a sensitivity study as text, JSON, CSV and a tornado chart."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from specengine.base.diagnostics import SpecError
from specengine.base.messages import Text, _, first_few
from specengine.engine.results_json import FORMAT, diagnostic_json, plain_data, value_json
from specengine.engine.wording import NOTHING, signed
from specengine.maths.locale import Locale, is_percentage
from specengine.maths.values import Value
from specengine.output.csv_text import csv_text
from specengine.output.terminal import Screen, columns
from specengine.plugin.chart_descriptions import Chart, LaneChart, Span
from specengine.whatif.sensitivity.influences import Influence, Sensitivity, elasticity

_BAR = 12
_MOST_NAMED = 12
_ROW_NUMBER = re.compile(r"\[[0-9]+\]")
_CSV_COLUMNS = ("path", "value", "unit", "elasticity", "derivative", "cause", "note")


def sensitivity_text(study: Sensitivity, locale: Locale, screen: Screen | None = None, top: int | None = 20) -> str:
    screen, result = screen or Screen(), study.result
    lines = [screen.paint(f"{locale.path(study.path)} = {locale.amount(result)}", "strong")]
    if ranked := [influence for influence in study.influences if influence.derivative]:
        lines += ["", *_table(ranked[:top], result, locale, screen)]
        if top is not None and len(ranked) > top:
            lines.append("  " + locale.text(_("… and {count} more; `--all` shows them", count=len(ranked) - top)))
        legend = (
            _("Elasticity: the per cent by which the result moves when the input rises by 1 %, for small changes")
            if result.number
            else _("The result is 0, so it has no elasticities. Inputs are ranked by derivative times value")
        )
        lines += ["", *(screen.paint(line, "faint") for line in screen.paragraph(f"{locale.text(legend)}."))]
    for heading, group in _groups(study.influences):
        lines += ["", *screen.paragraph(f"{locale.text(heading)}:")]
        lines += _members(group, result, locale, screen, is_whole=top is None)
    if any(influence.derivative is None for influence in study.influences):
        lines += ["", screen.paint(locale.text(_("`specengine sweep` shows what such inputs do.")), "faint")]
    if not study.influences:
        lines.append(locale.text(_("It depends on no numeric input.")))
    return "\n".join(lines)


def sensitivity_json(study: Sensitivity, locale: Locale) -> dict[str, Any]:
    unworked = study.study.unworked()
    return {
        "format": FORMAT,
        "station": unworked.station,
        "scenario": unworked.scenario,
        "path": study.path,
        "result": value_json(study.result),
        "inputs": [_entry(influence, locale) for influence in study.influences],
        "diagnostics": [diagnostic_json(it, locale, unworked) for it in (*unworked.diagnostics, *study.diagnostics)],
    }


def sensitivity_csv(study: Sensitivity, locale: Locale, for_excel: bool = False) -> str:
    entries = (_entry(influence, locale) for influence in study.influences)
    return csv_text([_CSV_COLUMNS, *([entry[name] for name in _CSV_COLUMNS] for entry in entries)], for_excel)


def tornado(study: Sensitivity, top: int) -> Chart:
    """What a rise and a fall of 1 % in each input do to the result; the two differ in size only at a tie."""
    result = study.result
    moves = [(influence, _moves(influence, result)) for influence in study.influences]
    drawn = sorted((it for it in moves if any(it[1])), key=lambda it: -max(map(abs, it[1])))[:top]
    if not drawn:
        message = _("No input moves `{path}` smoothly, so there is no tornado to draw", path=study.path)
        raise SpecError("no-result", message, hint=_("`specengine sweep` shows where it changes"))
    groups = (_("input falls by 1 %"), _("input rises by 1 %"))
    spans = [
        Span(influence.path, min(move, Fraction(0)), max(move, Fraction(0)), group)
        for influence, both in drawn
        for move, group in zip(both, groups, strict=True)
        if move
    ]
    title = _("What moves {path} = {value}", path=study.path, value=result)
    if left_out := sum(it.derivative is None and not any(both) for it, both in moves):
        title = _("{title} (inputs with no derivative, not shown: {count})", title=title, count=left_out)
    unit = "%" if result.number > 0 else result.unit
    return LaneChart(
        title, _("Change of the result, {unit}", unit=unit) if str(unit) else _("Change of the result"), spans
    )


def _moves(influence: Influence, result: Value) -> tuple[Fraction, Fraction]:
    """In per cent of a positive result, and else in its unit."""
    down, up = influence.one_sided if influence.derivative is None else (influence.derivative,) * 2
    step = abs(influence.value.number) / (result.number if result.number > 0 else 100)
    return -(down or 0) * step, (up or 0) * step


def _table(ranked: Sequence[Influence], result: Value, locale: Locale, screen: Screen) -> list[str]:
    header = [_("Input"), _("Value"), _("Elasticity"), "", _("Derivative")]
    rows = [[screen.paint(locale.text(cell), "faint") for cell in header]]
    strengths = [(influence.derivative or 0) * influence.value.number for influence in ranked]
    for influence, strength in zip(ranked, strengths, strict=True):
        bar = "█" * round(_BAR * abs(strength) / (abs(strengths[0]) or 1))
        is_left = strength * (result.number or 1) < 0
        rows.append(
            [
                locale.path(influence.path),
                locale.amount(influence.value),
                NOTHING if influence.elasticity is None else signed(influence.elasticity, locale),
                f"{bar * is_left:>{_BAR}}│{bar * (not is_left)}",
                _derivative(influence.derivative or Fraction(0), influence.value, result, locale),
            ]
        )
    return columns(rows, "  ")


def _derivative(slope: Fraction, value: Value, result: Value, locale: Locale) -> str:
    """As the change for one unit of the input, where a share's unit is a percentage point."""
    slope *= Fraction(100 if is_percentage(result) else 1, 100 if is_percentage(value) else 1)

    def amount(digits: str, like: Value) -> Text:
        return _("{amount} pp", amount=digits) if is_percentage(like) else locale.with_unit(digits, like.unit)

    return locale.text(_("{change} for {step}", change=amount(signed(slope, locale), result), step=amount("+1", value)))


def _groups(influences: Sequence[Influence]) -> Iterator[tuple[Text, list[Influence]]]:
    groups: dict[Text, list[Influence]] = {}
    for influence in influences:
        if influence.derivative is None:
            groups.setdefault(_("No derivative: {why}", why=influence.note), []).append(influence)
        elif influence.derivative == 0:
            why = influence.note or _("the derivative is 0 at this point")
            groups.setdefault(_("No effect for small changes: {why}", why=why), []).append(influence)
    yield from groups.items()


def _members(group: Sequence[Influence], result: Value, locale: Locale, screen: Screen, is_whole: bool) -> list[str]:
    sided = [influence for influence in group if None not in influence.one_sided][: None if is_whole else _MOST_NAMED]
    rows = [
        [locale.path(influence.path), locale.amount(influence.value), _sides(influence, result, locale)]
        for influence in sided
    ]
    shown = {influence.path for influence in sided}
    paths = [locale.path(influence.path) for influence in group if influence.path not in shown]
    if not is_whole:
        counts = Counter(_ROW_NUMBER.sub("[…]", path) for path in paths)
        paths = list(dict.fromkeys(it if counts[it := _ROW_NUMBER.sub("[…]", path)] > 1 else path for path in paths))
        paths = list(map(locale.text, first_few(paths, _MOST_NAMED, counted=True)))
    return [*columns(rows, "  "), *screen.paragraph(", ".join(paths), "  ")]


def _sides(influence: Influence, result: Value, locale: Locale) -> str:
    slopes = [side or Fraction(0) for side in influence.one_sided]
    if result.number:
        down, up = (signed(elasticity(slope, influence.value, result) or Fraction(0), locale) for slope in slopes)
        return locale.text(_("elasticity {down} as it falls, {up} as it rises", down=down, up=up))
    down, up = (signed(slope, locale) for slope in slopes)
    return locale.text(_("derivative {down} as it falls, {up} as it rises", down=down, up=up))


def _entry(influence: Influence, locale: Locale) -> dict[str, Any]:
    def plain(number: Fraction | None) -> Any:
        return None if number is None else plain_data(number)

    return {
        "path": influence.path,
        "value": plain_data(influence.value.magnitude),
        "unit": str(influence.value.unit),
        "elasticity": plain(influence.elasticity),
        "derivative": plain(influence.derivative),
        "exact_derivative": str(influence.derivative) if influence.exact and influence.derivative is not None else None,
        "one_sided": [plain(side) for side in influence.one_sided] if influence.cause == "tie" else None,
        "cause": influence.cause,
        "note": None if influence.note is None else locale.text(influence.note),
    }
