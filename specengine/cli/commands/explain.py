from pathlib import Path

import click

from specengine.cli.session import FILE, Session, common_options


@click.command("explain")
@click.argument("spec", type=FILE)
@click.argument("path")
@click.option("--depth", type=click.IntRange(min=0), metavar="N", help="Go back only so many steps.")
@click.option("--full", is_flag=True, help="Work every row in full, and leave nothing out of long tables.")
@common_options()
def command(session: Session, spec: Path, path: str, depth: int | None, full: bool) -> None:
    """Show one result step by step, down to the lines of the spec."""
    from specengine.base.diagnostics import Diagnostic, SpecError
    from specengine.engine.explanation import Explanation
    from specengine.engine.results import overall

    results = session.run(spec)
    try:
        value = results[path]
    except SpecError as error:
        if error.diagnostic not in results.errors:
            raise
    else:
        session.say(Explanation(value, session.spec_locale, depth, full).text(session.screen))
    if not results.ok and not results.errors:  # Nothing above says why the exit code is 1.
        session.complain([Diagnostic("note", "does-not-hold", overall(results))])
    session.exit(results.exit_code)
