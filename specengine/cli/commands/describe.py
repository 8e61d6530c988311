from pathlib import Path

import click

from specengine.base.diagnostics import WRONG_INPUT
from specengine.base.messages import _
from specengine.cli.session import FILE, Session, common_options


@click.command("describe")
@click.argument("kind", required=False)
@click.option("--snippet", "only_snippet", is_flag=True, help="Print only the block to paste.")
@click.option("--source", "only_source", is_flag=True, help="Print the method itself, to copy and change.")
@click.option("--spec", "file", type=FILE, metavar="FILE", help="Take the methods of this file too.")
@common_options("plugin", "lang", "outside")
def command(session: Session, kind: str | None, only_snippet: bool, only_source: bool, file: Path | None) -> None:
    """List the block kinds, or give one's fields, results and formulas."""
    from specengine.engine.results import Results
    from specengine.output.printers.page_text import page_text
    from specengine.spec.method_search import ONLY_METHODS
    from specengine.tools.reference.descriptions import (
        kind_named,
        kind_page,
        kinds_page,
        language_of_kind,
        source_of,
        with_methods_of,
    )
    from specengine.tools.reference.snippets import snippet

    if kind and kind.lower().endswith(".station") and file is None:
        file, kind = Path(kind), None
    if only_snippet and only_source:
        session.refuse(_("Give --snippet or --source, not both."))
    if kind is None and file is None and (only_snippet or only_source):
        session.refuse(_("--snippet needs a KIND.") if only_snippet else _("--source needs a KIND."))
    engine, names, problems = session.engine, [kind] if kind else [], list(session.engine.diagnostics)
    if file is not None:
        spec = engine.load(file)
        problems += (it for it in spec.diagnostics if it.severity == "error" and it.code != ONLY_METHODS)
        session.results = Results(spec, engine.vocabulary, None, [], (), None, False)  # For the lines to quote.
        engine, names = with_methods_of(spec, engine), names or list(spec.methods)
    session.complain(problems)
    is_wrong = any(problem.severity == "error" for problem in problems)
    if not names and file is None:
        session.say(page_text(kinds_page(engine, session.lang), session.screen))
    elif not names and not is_wrong:
        session.say(_("{spec} declares no methods", spec=str(file)))
    spec_language = session.results.spec.files.language if session.results else "en"
    if kind and kind not in engine.vocabulary.kinds:
        spec_language = language_of_kind(kind, engine.vocabulary, session.lang)
        session.lang = session.lang if session.line.is_language_chosen else spec_language
    for number, found in enumerate(kind_named(name, engine.vocabulary, spec_language) for name in names):
        gap = "\n" * bool(number)
        if only_source:
            session.say_data(f"{gap}{source_of(found)}\n")
        elif only_snippet:
            session.say(gap + snippet(found, engine, session.locale, spec_language), end="")
        else:
            session.say(gap + page_text(kind_page(found, engine, session.lang, spec_language), session.screen))
    session.exit(WRONG_INPUT if is_wrong else 0)
