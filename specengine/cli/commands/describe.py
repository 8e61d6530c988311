import click

from specengine.base.diagnostics import WRONG_INPUT
from specengine.base.messages import _
from specengine.cli.session import Session, common_options


@click.command("describe")
@click.argument("kind", required=False)
@click.option("--snippet", "only_snippet", is_flag=True, help="Print only the block to paste.")
@common_options("plugin", "lang")
def command(session: Session, kind: str | None, only_snippet: bool) -> None:
    """List the block kinds, or give one's fields, results and formulas."""
    from specengine.output.printers.page_text import page_text
    from specengine.tools.reference.descriptions import kind_named, kind_page, kinds_page
    from specengine.tools.reference.snippets import snippet

    if only_snippet and kind is None:
        session.refuse(_("--snippet needs a KIND."))
    engine = session.engine
    session.complain(engine.diagnostics)
    if kind is None:
        session.say(page_text(kinds_page(engine, session.lang), session.screen))
    elif only_snippet:
        session.say(snippet(kind_named(kind, engine.vocabulary), engine, session.locale), end="")
    else:
        session.say(page_text(kind_page(kind_named(kind, engine.vocabulary), engine, session.lang), session.screen))
    session.exit(WRONG_INPUT if any(problem.severity == "error" for problem in engine.diagnostics) else 0)
