import gc
from pathlib import Path
from typing import Any

import click

from specengine.cli.session import FILE, NEW_FILE, Session, common_options, style_option


@click.command("report")
@click.argument("spec", type=FILE)
@click.option(
    "-o",
    "--output",
    required=True,
    type=NEW_FILE,
    metavar="FILE",
    help="The file to write: .md .html .pdf .docx .xlsx.",
)
@click.option(
    "--only", multiple=True, metavar="PATH", help="Report one block or result, and what it needs; repeatable."
)
@click.option("--full", is_flag=True, help="Work a repeated formula for every row, and show more of long tables.")
@style_option
@click.option(
    "--layout",
    type=click.Choice(["plain", "gost", "gost_frame", "dstu"]),
    help="How the pages look; by default as the spec or the language decides.",
)
@click.option(
    "--template",
    type=FILE,
    metavar="FILE.docx",
    help="Take the styles, page set-up, headers and footers of this Word file.",
)
@common_options()
def command(session: Session, spec: Path, output: Path, **options: Any) -> None:
    """Write the whole calculation as a document."""
    was_collecting = gc.isenabled()
    gc.disable()  # All that a report makes stays alive until it is written: looking for garbage is a tenth of its time.
    try:
        _report(session, spec, output, options)
    finally:
        if was_collecting:
            gc.freeze()
            gc.enable()


def _report(session: Session, spec: Path, output: Path, options: dict[str, Any]) -> None:
    """`options` have the names that `write_report` gives them."""
    from specengine.base.diagnostics import SpecError
    from specengine.base.messages import _
    from specengine.engine.results import overall
    from specengine.output.reports import write_report, writer_for

    writer_for(output.suffix, session.engine.vocabulary)  # So that a misspelt name does not cost a long search.
    results = session.run(spec)
    if results.errors:
        session.exit(results.exit_code)
    shown = set(results.diagnostics)
    try:
        write_report(results, output, lang=session.lang, **options)
    except SpecError as error:
        shown.add(error.diagnostic)
        raise
    finally:
        session.complain(diagnostic for diagnostic in results.diagnostics if diagnostic not in shown)
    session.say(_("Wrote {file}: {outcome}", file=str(output), outcome=overall(results)))
    session.exit(results.exit_code)
