"""What a note closes with: its reservations, and the digest that identifies its calculation."""

from __future__ import annotations

from collections.abc import Iterator

from specengine.base.messages import _
from specengine.base.version import __version__
from specengine.document import caveats
from specengine.document.note_context import NoteContext
from specengine.document.parts import Code, Paragraph, Part, joined
from specengine.document.phrasing import Inline, sentence
from specengine.document.row_limits import MOST_ROWS
from specengine.document.verdict_tables import checks_table


def declarations(context: NoteContext) -> Iterator[Part]:
    """All that qualifies the results, in one place."""
    if doubtful := [it for it in context.verdicts if it.status != "pass" and it.expectation is None]:
        yield from checks_table(context, _("The checks in table {number} fail or were not made."), doubtful)
    yield from caveats.printed_figures(context)
    if warnings := [it for it in context.remarks if it.severity == "warning"]:
        yield Paragraph(context.spans(_("The input gave these warnings:")), "lead")
        yield context.items([context.spans(it.message) for it in warnings[:MOST_ROWS]])
    yield from map(sentence, context.unproved)
    yield from caveats.assumptions(context)
    formulas, procedures = joined(", ", context.own_formulas), "; ".join(context.own_procedures)
    added = [
        _("These formulas come from none of the sources, and are added by specengine: {list}", list=Inline(formulas))
    ] * bool(formulas)
    added += [_("These counts and searches are specengine's own: {list}", list=procedures)] * bool(procedures)
    yield from [sentence(*map(context.spans, added))] * bool(added)


def identification(context: NoteContext, digest: str) -> Iterator[Part]:
    message = _(
        "The calculation was made with specengine {version}. It works on unrounded values; figures are rounded "
        "only to be shown. Its audit record has this SHA-256 digest, by which this note can be checked against it:",
        version=__version__,
    )
    yield from (Paragraph(context.spans(message), "lead"), Paragraph([Code(digest)]))
