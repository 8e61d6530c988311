"""What `diff` prints."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from specengine.audit.checker.amounts import Entry
from specengine.audit.diff.changes import Change, Differences
from specengine.audit.faults import excerpt
from specengine.base.diagnostics import Place, SpecError
from specengine.base.messages import Text, _
from specengine.engine.wording import STATUSES
from specengine.maths.locale import Locale
from specengine.maths.numbers import show, usual_decimals
from specengine.maths.unit_names import unit as known_unit
from specengine.output.printers.verification import fault_json, some_of
from specengine.output.terminal import Screen, columns

_MOST_LINES = 60
_MOST_EXTRA_DIGITS = 16


def differences_json(differences: Differences, lang: str) -> dict[str, Any]:
    def listed(changes: list[Change], key: str, caused: bool = True) -> list[dict[str, Any]]:
        return [
            {key: name, "before": before, "after": after}
            | ({"causes": list(causes), "inferred": list(inferred)} if caused else {})
            for name, before, after, causes, inferred in changes
        ]

    return {
        "format": 1,
        "same": differences.same,
        "inputs": listed(differences.inputs, "path", caused=False),
        "results": listed(differences.results, "path"),
        "verdicts": listed(differences.verdicts, "name"),
        "faults": [fault_json(fault, Locale(lang)) for fault in differences.faults],
    }


def differences_text(differences: Differences, lang: str, everything: bool, screen: Screen | None = None) -> str:
    locale, screen, parts = Locale(lang), screen or Screen(), []
    sections = (
        (_("Verdicts that changed"), differences.verdicts, _statuses),
        (_("Inputs that changed"), differences.inputs, _amounts),
        (_("Results that changed"), differences.results, _amounts),
    )
    for title, changes, sides in sections:
        shown = changes if everything else changes[:_MOST_LINES]
        is_inputs = changes is differences.inputs
        rows = [
            [
                excerpt(change.name),
                " → ".join(sides(change, locale)),
                screen.paint(_place(change) if is_inputs else locale.text(_why(change, everything)), "faint"),
            ]
            for change in shown
        ]
        lines = [screen.paint(locale.text(title), "strong"), *columns(rows, "  ")]
        if len(shown) < len(changes):
            lines.append(
                "  " + locale.text(_("… and {count} more; `--all` lists them", count=len(changes) - len(shown)))
            )
        parts += ["\n".join(lines)] * bool(changes)
    if not differences.results and not differences.verdicts:
        parts.append(locale.text(_("No result or verdict differs")))
    first, second = differences.records
    if any(first[key] != second[key] for key in ("specengine", "plugins")):
        parts.append(locale.text(_("The two were made with different versions of specengine or its plugins")))
    return "\n\n".join(parts)


def _why(change: Change, everything: bool) -> Text:
    inferred = set(change.inferred)
    names = [f"{path} (?)" if path in inferred else path for path in change.causes]
    if not names:
        return _("its own statement or its method differs")
    return _("because of {names}", names=list(map(excerpt, names)) if everything else some_of(names))


def _place(change: Change) -> str:
    place = (change.after or change.before or {}).get("place")
    return excerpt(str(Place(place["file"], place["line"], _column(place), 1, place.get("sheet")))) if place else ""


def _column(place: Entry) -> int:
    return max(0, int(place["column"]))


def _statuses(change: Change, locale: Locale) -> list[str]:
    return [locale.text(STATUSES[side["status"]]) if side else "—" for side in (change.before, change.after)]


def _amounts(change: Change, locale: Locale) -> list[str]:
    """With as many digits as tell the two apart."""
    for extra in range(_MOST_EXTRA_DIGITS):
        texts = [_amount(side, extra, locale) if side else "—" for side in (change.before, change.after)]
        if texts[0] != texts[1]:
            break
    return texts


def _amount(side: Entry, extra: int, locale: Locale) -> str:
    def written(value: Any) -> str:
        if isinstance(value, list):
            return f"[{locale.separator.join(map(written, value))}]"
        if isinstance(value, bool) or not isinstance(value, int | float):
            return locale.text(value)
        number = Fraction(repr(value))
        return locale.number(show(number, usual_decimals(number) + extra))

    return f"{excerpt(written(side['value']))} {_unit(excerpt(side['unit']), locale)}".rstrip()


def _unit(spelling: str, locale: Locale) -> str:
    try:
        return spelling if locale.language == "en" else locale.unit(known_unit(spelling))
    except SpecError:
        return spelling
