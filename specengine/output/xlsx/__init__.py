"""The calculation as a workbook whose formulas are live."""

from __future__ import annotations

from specengine.document import Document
from specengine.output.xlsx.book import Book
from specengine.output.xlsx.case_formulas import CaseFormulas
from specengine.output.xlsx.cell_plan import Plan
from specengine.output.xlsx.guards import Guards
from specengine.output.xlsx.summary_sheet import write_summary
from specengine.output.xlsx.value_sheets import Sheets
from specengine.output.xlsx.verdict_sheet import write_verdicts


def write(document: Document) -> bytes:
    book = Book(document.locale, document.results.station or "")
    plan = Plan(document.blocks, book)
    formulas = CaseFormulas(book, plan)
    sheets = Sheets(book, plan, formulas, Guards(book, plan, formulas))
    sheets.write_values()
    write_summary(sheets, document, write_verdicts(sheets))
    return book.finish()
