"""The first sheet: the outcome, the rules, the headline results, how to use the workbook, and what it was made from."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from specengine.base.messages import Text, _, first_few
from specengine.base.version import __version__
from specengine.document import Document
from specengine.engine.verdicts import Verdict
from specengine.engine.wording import STATUSES, caution
from specengine.maths.quantities import Choice
from specengine.output.xlsx.book import FIRST_ROW, Live, Ref
from specengine.output.xlsx.value_sheets import STATES, Sheets
from specengine.output.xlsx.verdict_sheet import colour_statuses

_WIDTHS = (66, 36, 26, 17, 29)
_VALUE, _STATE = 2, 4
_LEGEND: dict[str, tuple[Text, Text]] = {
    "input": (_("input"), _("Change it, and all that depends on it follows.")),
    "partly": (
        STATES["partly"],
        _("Formulas follow it, but it also feeds a fixed value or chooses a formula, which may go out of date."),
    ),
    "frozen": (
        STATES["frozen"],
        _("No formula reads it: it picks formulas or rows, or feeds a procedure. Change it in the spec."),
    ),
    "fixed": (STATES["fixed"], _("The answer of a search or a replay. It is not recalculated.")),
}
_CAUTION = _(
    "The formulas, the rows and the warnings are those of the original inputs. "
    "To add rows, or before you hand a changed calculation in, change the spec and make the report again."
)
_MOST_LISTED = 200


def write_summary(sheets: Sheets, document: Document, statuses: Mapping[int, Ref]) -> None:
    page, results = _Page(sheets), document.results
    sheets.book.put(Ref(page.sheet, 0, 0), results.station or "", "title")
    sheets.warn(Ref(page.sheet, 1, 0))
    page.verdicts(document.verdicts, statuses)
    page.headlines()
    page.legend()
    page.tables()
    page.texts(
        _("Not computed"),
        (
            _("`{path}`: {why}", path=path, why=lack.explanation)
            for block in document.blocks
            for path, lack in block.not_computed.items()
        ),
    )
    page.texts(_("Warnings"), (it.message for it in results.diagnostics if it.severity == "warning"))
    kinds, text = dict.fromkeys(block.kind for block in document.blocks), document.locale.text
    page.texts(_("Assumptions"), (f"{text(kind.label)}. {text(it)}" for kind in kinds for it in kind.assumptions))
    cited = filter(None, (value.origin.citation for value in sheets.plan.values))
    sources = dict.fromkeys(citation.source for citation in cited)
    page.texts(_("Sources"), (f"{document.locale.text(it.name)}: {document.locale.reference(it)}" for it in sources))
    made: list[Text] = [f"specengine {__version__}"]
    made += [f"--scenario {results.scenario}"] * (results.scenario is not None)
    made += [*(f"--set {it}" for it in results.settings), *(f"--only {path}" for path in document.only)]
    page.texts(
        _("Made from"), [*made, *(f"{name}, SHA-256 {file.sha256}" for name, file in results.spec.files.read.items())]
    )


class _Page:
    def __init__(self, sheets: Sheets) -> None:
        self._sheets, self._book, self.sheet = sheets, sheets.book, sheets.book.summary
        self._row = FIRST_ROW - 2
        for column, width in enumerate(_WIDTHS):
            self._book.set_width(self.sheet, column, width)
        self._book[self.sheet].freeze_panes(FIRST_ROW - 1, 0)

    def verdicts(self, verdicts: Sequence[Verdict], statuses: Mapping[int, Ref]) -> None:
        if not verdicts:
            return
        self._heading(_("Verdicts"))
        cells, guards = list(statuses.values()), self._sheets.guards
        column = cells[0]._replace(height=cells[-1].row - cells[0].row + 1)
        failing = sum(verdict.status == "fail" for verdict in verdicts)
        count = Live(f"SUMPRODUCT(--EXACT({column},{self._book.quoted(STATUSES['fail'])}))", failing)
        top = self._line(_("Verdicts that fail, of {count}", count=len(verdicts)), "", guards.of_verdicts(*verdicts))
        self._book.put(top, count, "centred")
        self._book.highlight(top, f"C{top.row + 1}>0")
        for verdict in [it for it in verdicts if it.kind == "rule"][:_MOST_LISTED]:
            at = self._line(verdict.name, "", guards.of_verdicts(verdict))
            self._book.put(at, Live(str(statuses[id(verdict)]), STATUSES[verdict.status]), "centred")
        written = top._replace(height=self._row - top.row + 1)
        colour_statuses(self._sheets, written, written._replace(column=_STATE))

    def headlines(self) -> None:
        sheets, top = self._sheets, self._row + 1
        for block in (block for block in sheets.plan.blocks if block.headlines):
            self._heading(sheets.heading_of(block), gap=self._row < top)
            for value in block.headlines:
                style = "fixed" if sheets.plan.role(value.root) == "fixed" else "computed"
                state = caution(value) or STATES[style]
                at = self._line(value.about.label, value.path or "", sheets.guards.of(value), state)
                if sheets.plan.role(value) == "items":
                    self._book.link(at, self._book.calculation, self._book.calculation)
                elif isinstance(about := value.about, Choice) and self._book.locale.language != "en":
                    self._book.put(at, sheets.formulas.meaning(value, about), style, wrap=True)
                else:
                    sheets.show(at, value, sheets.formulas.repeated(value), style)
                self._book.put(at._replace(column=_VALUE + 1), value.unit, "wrapped")
        self._book.mark_stale(*(Ref(self.sheet, top, column, self._row - top + 1) for column in (_VALUE, _STATE)))

    def legend(self) -> None:
        self._heading(_("How to use this workbook"))
        for style, (name, meaning) in _LEGEND.items():
            self._book.put(self._next(), name, style)
            self._book.put_across(Ref(self.sheet, self._row, 1), meaning, len(_WIDTHS))
        self._book.put_across(self._next(), _CAUTION, len(_WIDTHS))

    def tables(self) -> None:
        if self._sheets.plan.tables:
            self._heading(_("Tables"))
        for sheet, table in self._sheets.plan.tables.items():
            self._book.put(self._next(), table.label, "wrapped")
            self._book.link(Ref(self.sheet, self._row, 1), sheet, table.path)

    def texts(self, title: Text, texts: Iterable[Text]) -> None:
        lines = list(dict.fromkeys(self._book.locale.text(text).replace("`", "") for text in texts))
        if lines:
            self._heading(title)
        for line in first_few(lines, _MOST_LISTED, counted=True):
            self._book.put_across(self._next(), line, len(_WIDTHS))

    def _next(self) -> Ref:
        self._row += 1
        return Ref(self.sheet, self._row, 0)

    def _heading(self, title: Text, gap: bool = True) -> None:
        self._row += gap and self._row >= FIRST_ROW
        self._book.band(self.sheet, self._next().row, title, len(_WIDTHS))

    def _line(self, label: Text, name: str, guard: Ref | None, usual: Text = "") -> Ref:
        """Returns the cell for its value."""
        at = self._next()
        self._book.put(at, label, "wrapped")
        self._book.put(at._replace(column=1), name, "faint")
        self._book.put(at._replace(column=_STATE), self._sheets.state(guard, usual), "faint")
        return at._replace(column=_VALUE)
