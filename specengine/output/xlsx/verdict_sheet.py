"""Writes a workbook's sheet of rules and `expect` lines, which its formulas judge."""

from __future__ import annotations

from fractions import Fraction

from specengine.base.messages import Text, _
from specengine.engine.printed_figures import figure_test
from specengine.engine.verdicts import Expectation, Verdict
from specengine.engine.wording import STATUSES, verdict_detail
from specengine.maths.conditions import Comparison
from specengine.maths.layout import RELATIONS
from specengine.maths.values import Value
from specengine.output.xlsx.book import ALARM, FIRST_ROW, Live, Ref
from specengine.output.xlsx.cell_formulas import NOISE, compared, number
from specengine.output.xlsx.guards import is_a_plugins, is_live
from specengine.output.xlsx.value_sheets import STATES, Sheets

COLOURS = {"pass": "#1E7B34", "fail": "#C00000", "warn": "#9C6500", "disputed": "#9C6500"}
_STATUS, _LEFT, _SIGN, _RIGHT, _UNIT, _STATE, _REMARK = range(1, 8)
_SPARE_DECIMALS = 7


def write_verdicts(sheets: Sheets) -> dict[int, Ref]:
    """Returns the cell of each verdict's status."""
    book, sheet = sheets.book, sheets.book.verdicts
    headings = (_("Verdict"), _("Status"), _("Value"), "", _("Compared with"), _("Unit"), _("State"), _("Remark"))
    sheets.start(sheet, sheet, list(zip(headings, (60, 18, 18, 4, 22, 17, 25, 54), strict=True)))
    writer = _Writer(sheets)
    statuses = {id(verdict): writer.verdict(verdict) for _block, verdict in sheets.plan.verdicts()}
    column = Ref(sheet, FIRST_ROW, _STATUS, writer.row - FIRST_ROW)
    colour_statuses(sheets, column, column._replace(column=_STATE))
    book.highlight(column._replace(column=_LEFT), f'LEFT($G{FIRST_ROW + 1},1)="{ALARM}"', struck=True)
    return statuses


def colour_statuses(sheets: Sheets, statuses: Ref, states: Ref) -> None:
    sheets.book.mark_stale(statuses, states)
    first = str(statuses.down(0)).rpartition("!")[2]
    for status, colour in COLOURS.items():
        sheets.book.highlight(statuses, f"{first}={sheets.book.quoted(STATUSES[status])}", colour)


class _Writer:
    def __init__(self, sheets: Sheets) -> None:
        self._sheets, self._book, self._formulas = sheets, sheets.book, sheets.formulas
        self.row = FIRST_ROW
        self._is_the_specs = False
        """Whether the verdict in hand is written in the spec, so that its numbers are inputs."""

    def verdict(self, verdict: Verdict) -> Ref:
        first, status = self.row, STATUSES[verdict.status]
        self._is_the_specs = not is_a_plugins(verdict)
        content: object = status
        remarks: list[Text | None] = [
            self._book.locale.citation(verdict.citation) if verdict.citation else str(verdict.place)
        ]
        if not is_live(verdict):
            remarks.append(verdict_detail(verdict, self._book.locale))
            self.row += 1
        elif verdict.condition is not None:
            test = self._formulas.test(verdict.condition, self._comparison)
            content = self._judged(test, "pass", "fail" if verdict.binding else "warn", status)
            remarks.append(None if isinstance(verdict.condition, Comparison) else _("several conditions"))
        elif (expectation := verdict.expectation) is not None:
            outcomes = ("pass", "fail") if expectation.disputed is None else ("fail", "disputed")
            content = self._judged(self._expectation(expectation), *outcomes, status)
            tolerance = expectation.tolerance
            remarks += [None if tolerance is None else _("± {amount}", amount=tolerance), expectation.disputed]
        usual = STATES["fixed"] if verdict.values and not is_live(verdict) else ""
        self._book.put(self._at(0, first), verdict.name, "wrapped")
        self._book.put(self._at(_STATUS, first), content, "centred")
        self._book.put(
            self._at(_STATE, first), self._sheets.state(self._sheets.guards.of_verdicts(verdict), usual), "faint"
        )
        self._book.put(self._at(_REMARK, first), "; ".join(map(self._book.locale.text, filter(None, remarks))), "faint")
        return self._at(_STATUS, first)

    def _at(self, column: int, row: int | None = None) -> Ref:
        return Ref(self._book.verdicts, self.row if row is None else row, column)

    def _judged(self, test: str, if_so: str, if_not: str, status: Text) -> Live:
        return Live(f"IF({test},{self._book.quoted(STATUSES[if_so])},{self._book.quoted(STATUSES[if_not])})", status)

    def _comparison(self, comparison: Comparison) -> tuple[str, str]:
        for column, side in zip((_LEFT, _RIGHT), comparison.values, strict=True):
            self._side(column, side)
        return self._close_row(RELATIONS[comparison.operator], comparison.left)

    def _side(self, column: int, value: Value, digits: str = "") -> None:
        content = self._formulas.repeated(value)
        style = "input" if self._is_the_specs and not isinstance(content, Live) else "computed"
        if digits:
            self._book.put(self._at(column), content, style, digits)
        else:
            self._sheets.show(self._at(column), value, content, style)

    def _close_row(self, sign: str, unit_of: Value) -> tuple[str, str]:
        self._book.put(self._at(_SIGN), sign, "centred")
        self._book.put(self._at(_UNIT), unit_of.unit, "wrapped")
        self.row += 1
        return str(self._at(_LEFT, self.row - 1)), str(self._at(_RIGHT, self.row - 1))

    def _expectation(self, expectation: Expectation) -> str:
        actual, printed, tolerance, _disputed = expectation
        if not isinstance(actual.magnitude, Fraction):
            return compared(actual.magnitude, "=", *self._comparison(Comparison(actual, "=", printed)))
        factor, decimals, tolerance_factor, is_relative = figure_test(actual, printed, tolerance)
        scaled = Live(self._formulas.term(actual) + _times(factor), actual.number * factor)
        self._book.put(self._at(_LEFT), scaled, "computed", "" if decimals is None else _fixed(decimals + 2))
        self._side(_RIGHT, printed, "" if decimals is None else _fixed(decimals))
        left, right = self._close_row("≈", printed)
        if tolerance is not None:
            allowance = self._formulas.term(tolerance) + _times(tolerance_factor) + f"*ABS({right})" * is_relative
            return f"ABS({left}-{right})<={allowance}+{NOISE}*ABS({right})"
        rounded = left if decimals is None else f"ROUND(ROUND({left},{decimals + _SPARE_DECIMALS}),{decimals})"
        return compared(actual.magnitude, "=", rounded, right)


def _times(factor: Fraction) -> str:
    return "" if factor == 1 else f"*({number(factor).text})"


def _fixed(decimals: int) -> str:
    return f"0.{'0' * min(decimals, 15)}" if decimals > 0 else "0"
