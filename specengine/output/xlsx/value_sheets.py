"""Writes a workbook's sheets of inputs, of the calculation and of tables."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import datetime
from fractions import Fraction

from specengine.base.messages import Text, _
from specengine.engine import wording
from specengine.engine.input_checks import range_of
from specengine.engine.survey import BlockResults, TableResults
from specengine.maths.conditions import Decided
from specengine.maths.contests import Chosen
from specengine.maths.formula import Applied
from specengine.maths.locale import is_percentage
from specengine.maths.numbers import usual_decimals
from specengine.maths.origins import Constant, Same
from specengine.maths.plain_text import plain
from specengine.maths.procedures import Found
from specengine.maths.quantities import Choice, Quantity
from specengine.maths.substitution import formula_layout
from specengine.maths.values import Value
from specengine.output.xlsx.book import ALARM, FIRST_ROW, Book, Live, Ref
from specengine.output.xlsx.cell_formulas import Formulas
from specengine.output.xlsx.cell_plan import FIRST_TABLE_ROW, VALUE_COLUMN, Line, Plan
from specengine.output.xlsx.guards import Guards
from specengine.plugin.kinds import Member

STATES: dict[str, Text] = {
    "input": "",
    "partly": _("partly followed"),
    "frozen": _("not followed"),
    "fixed": _("fixed value"),
    "computed": "",
}
STALE = _("{sign} out of date", sign=ALARM)
_STATE_COLUMN = 5
_MOST_DECIMALS = 9
_LONGEST_SHOWN = 600
_FITS_A_CELL = 16


class Sheets:
    def __init__(self, book: Book, plan: Plan, formulas: Formulas, guards: Guards) -> None:
        self.book, self.plan, self.formulas, self.guards = book, plan, formulas, guards
        self.locale = book.locale
        self._candidates: dict[int, list[Live]] = {}

    def write_values(self) -> None:
        for sheet, rows in self.plan.rows.items():
            self._list(sheet, rows)
        for sheet, table in self.plan.tables.items():
            self._table(sheet, table)

    def start(self, sheet: str, title: Text, columns: Sequence[tuple[Text, float]]) -> None:
        self.book.start_sheet(sheet, title, columns)
        self.warn(Ref(sheet, 1, 0))

    def warn(self, at: Ref) -> None:
        warning = _(
            "{sign} The formulas do not follow a change. Struck-out values are out of date: make the report again",
            sign=ALARM,
        )
        if guard := self.guards.of_everything():
            self.book.put(at, Live(f'IF({guard}>0,{self.book.quoted(warning)},"")', ""), "alarm")

    def state(self, guard: Ref | None, usual: Text = "") -> object:
        """What a value's state reads: `usual`, until its guard says that it is out of date."""
        return Live(f"IF({guard}>0,{self.book.quoted(STALE)},{self.book.quoted(usual)})", usual) if guard else usual

    def show(self, at: Ref, value: Value, content: object, style: str = "computed") -> None:
        """Write a cell in the number format that suits a value."""
        magnitude = value.magnitude
        is_long = isinstance(magnitude, tuple) or (isinstance(magnitude, str) and len(magnitude) > _FITS_A_CELL)
        self.book.put(at, content, style, self._digits(value), wrap=is_long)

    def style(self, value: Value) -> str:
        role = self.plan.role(value)
        return self.guards.style_of_input(value) if role == "input" else "fixed" if role == "fixed" else "computed"

    def heading_of(self, block: BlockResults) -> str:
        return f"{self.locale.text(block.kind.label)}: {block.path or block.name}"

    def _list(self, sheet: str, rows: Sequence[Line | BlockResults]) -> None:
        headings = (
            _("Quantity"),
            _("Name in the spec"),
            _("Symbol"),
            _("Value"),
            _("Unit"),
            _("State"),
            _("How it is found"),
            _("Source"),
        )
        self.start(sheet, sheet, list(zip(headings, (56, 34, 15, 19, 17, 29, 50, 50), strict=True)))
        for row, line in enumerate(rows, start=FIRST_ROW):
            if isinstance(line, Line):
                self._line(Ref(sheet, row, VALUE_COLUMN), line)
            else:
                self.book.band(sheet, row, self.heading_of(line), len(headings))
        self.book.mark_stale(*(Ref(sheet, FIRST_ROW, column, len(rows)) for column in (VALUE_COLUMN, _STATE_COLUMN)))

    def _line(self, at: Ref, line: Line) -> None:
        value, style, label = line.value, "computed", line.label
        how: Text = ""
        if line.candidate is not None:
            if line.candidate == 0:
                self._candidates[id(value)] = self.formulas.candidates(value)
            self.show(at, value, self._candidates[id(value)][line.candidate])
            label = _("Compared for «{label}»", label=label)
        elif self.plan.role(value) == "items":
            how = _(
                "A list; its items stand in `{name}`",
                name=value.root.path if value.root is not value else value.items[0].path or line.name,
            )
        elif not line.is_home:
            self.show(at, value, self.formulas.repeated(value))
            how = value.path or ""
        else:
            style, how = self._home(at, value), self._how(value)
            label = wording.step_title(value) if value.path is None and isinstance(value.origin, Applied) else label
        is_own = line.candidate is None
        cells = {
            0: (label, "wrapped"),
            1: (line.name, "faint"),
            2: (self.locale.symbol(value.about) * is_own, "wrapped"),
            4: (self.locale.unit(value.unit), "wrapped"),
            _STATE_COLUMN: (self.state(self.guards.of(value), STATES[style]), "faint"),
            6: (how, "wrapped"),
            7: (self._source(value) * is_own, "faint"),
        }
        for column, (content, look) in cells.items():
            self.book.put(at._replace(column=column), content, look)
        if style in ("input", "partly"):
            self._limit(at, value)

    def _home(self, at: Ref, value: Value) -> str:
        """Write a value's own cell, and say in what style."""
        style = self.style(value)
        self.show(at, value, self.formulas.of(value) if self.plan.role(value) == "formula" else value.magnitude, style)
        return style

    def _how(self, value: Value) -> str:
        origin, text = value.origin, self.locale.text
        parts: list[Text | None] = []
        if isinstance(origin, Found):
            parts = [origin.procedure.label, wording.procedure_status(origin.procedure)]
        elif isinstance(origin, Same):
            parts = [origin.target.path]
        elif isinstance(origin, Chosen):
            contest = origin.contest.path or _("«{label}»", label=origin.contest.about.label)
            parts = [
                _("That of the winner in {step}", step=contest)
                if origin.options
                else wording.choice_wording(origin, contest)
            ]
        elif isinstance(origin, Decided):
            parts = [_("Whether its condition holds")]
        elif isinstance(origin, Applied) and self.plan.role(value) == "formula":
            if origin.formula.role == "conversion":
                parts = [origin.inputs[0].path, _("Change of unit")]
            else:
                parts = [plain(formula_layout(origin.formula, self.locale, stacked=False), self.locale)]
        parts.append(wording.since(value, self.locale) if not self.plan.is_cell(value) else None)
        if isinstance(value.about, Choice):
            parts += [f"{word}: {text(meaning)}" for word, meaning in value.about.options.items()]
        how = "; ".join(text(part) for part in parts if part)
        return how if len(how) <= _LONGEST_SHOWN else f"{how[:_LONGEST_SHOWN]}…"

    def _source(self, value: Value) -> str:
        origin, written = value.origin, value.written
        citation = value.origin.citation
        parts = [
            isinstance(origin, Constant) and origin.is_default and _("default"),
            citation and self.locale.citation(citation),
            written and written.stated and _("stated"),
            written and str(written.place),
            written and written.source,
        ]
        return ", ".join(self.locale.text(part) for part in parts if part)

    def _table(self, sheet: str, table: TableResults) -> None:
        columns = [[row[member.name] for row in table.rows if member.name in row] for member in table.columns]
        headings = [(self._column_heading(*it), _width(it[1])) for it in zip(table.columns, columns, strict=True)]
        self.start(sheet, f"{self.locale.text(table.label)}: {table.path}", [(_("No."), 7), *headings])
        self.book[sheet].freeze_panes(FIRST_TABLE_ROW, 0)
        styles: list[set[str]] = [set() for _column in columns]
        for number, cells in enumerate(table.rows):
            self.book.put(Ref(sheet, FIRST_TABLE_ROW + number, 0), number + 1, "remark")
            for column, member in enumerate(table.columns):
                if (cell := cells.get(member.name)) is not None:
                    styles[column].add(self._home(Ref(sheet, FIRST_TABLE_ROW + number, column + 1), cell))
        for column, values in enumerate(columns):
            top = Ref(sheet, FIRST_TABLE_ROW, column + 1, len(table.rows))
            usual = next((state for style, state in STATES.items() if state and style in styles[column]), "")
            is_uniform = len({_way_of(value) for value in values}) == 1
            self.book.put(top.down(-2), self._how(values[0]) if is_uniform else "", "faint")
            self.book.put(top.down(-1), self.state(self.guards.of(*values), usual), "faint")
            self.book.mark_stale(top, top.down(-1), by_row=False)
            if styles[column] & {"input", "partly"}:
                self._limit(top, values[0])

    def _column_heading(self, member: Member, values: Sequence[Value]) -> str:
        unit = self.locale.unit(values[0].unit if values else member.about.unit)
        details = ", ".join(filter(None, (self.locale.symbol(member.about), unit)))
        return "\n".join(filter(None, (self.locale.text(member.about.label), details, member.name)))

    def _limit(self, cells: Ref, value: Value) -> None:
        """Have the spreadsheet refuse what the spec would."""
        about = value.about
        if not isinstance(about, Quantity) or not isinstance(value.magnitude, Fraction) or value.path is None:
            return
        cell = str(cells.down(0)).rpartition("!")[2]
        tests = [f"{cell}{sign}{float(bound)!r}" for sign, bound in about.bounds.items()]
        tests += [f"{cell}=INT({cell})"] * about.whole
        rule = {
            "validate": "custom",
            "value": f"=AND({','.join([f'ISNUMBER({cell})', *tests])})",
            "error_message": self.locale.text(_("This must be: {range}", range=range_of(about) or _("a number"))),
        }
        self.book[cells.sheet].data_validation(
            cells.row, cells.column, cells.row + cells.height - 1, cells.column, rule
        )

    def _digits(self, value: Value) -> str:
        magnitude = value.magnitude
        if isinstance(magnitude, datetime):
            return (
                ("dd.mm.yyyy" if self.locale.has_decimal_comma else "yyyy-mm-dd")
                + " hh:mm"
                + ":ss" * bool(magnitude.second)
            )
        if isinstance(magnitude, bool):  # Excel has words of its own; LibreOffice needs these.
            return ";".join(self.book.quoted(word) for word in (_("yes"), _("yes"), _("no")))
        if is_percentage(value):
            return "0.00%"
        is_whole = isinstance(value.about, Quantity) and value.about.whole
        if (
            not isinstance(magnitude, Fraction)
            or (is_whole and magnitude.denominator == 1)
            or self.plan.role(value.root) == "input"
        ):
            return ""
        if isinstance(value.root.origin, Found) and magnitude.denominator == 1:
            return ""
        decimals = usual_decimals(magnitude)
        return f"0.{'0' * decimals}" if decimals <= _MOST_DECIMALS and abs(magnitude) < 10**12 else "0.000E+00"


def _way_of(value: Value) -> object:
    """What the cells of a column share if one description fits them all."""
    origin = value.origin
    if isinstance(origin, Applied | Found):
        return id(origin.formula if isinstance(origin, Applied) else origin.step)
    return id(origin.target) if isinstance(origin, Same) else type(origin)


def _width(values: Sequence[Value]) -> int:
    """Wide enough for a heading, a state, and most names."""
    lengths = (len(str(it.magnitude)) for it in values[:200] if isinstance(it.magnitude, str | tuple))
    return min(44, max(29, max(lengths, default=0) + 2))
