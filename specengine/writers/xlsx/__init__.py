"""The calculation as a workbook whose formulas are live."""

from __future__ import annotations

from typing import TYPE_CHECKING

from specengine.writers.xlsx.book import Book
from specengine.writers.xlsx.formulas import Formulas
from specengine.writers.xlsx.guards import Guards
from specengine.writers.xlsx.plan import Plan
from specengine.writers.xlsx.sheets import Sheets
from specengine.writers.xlsx.summary import write_summary
from specengine.writers.xlsx.verdicts import write_verdicts

if TYPE_CHECKING:
    from specengine.document import Document


def write(document: Document) -> bytes:
    book = Book(document.locale, document.results.station or "")
    plan = Plan(document.blocks, book)
    sheets = Sheets(book, plan, Formulas(book, plan), Guards(book, plan))
    sheets.write_values()
    write_summary(sheets, document, write_verdicts(sheets))
    return book.finish()
