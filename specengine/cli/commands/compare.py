from functools import partial
from pathlib import Path

import click

from specengine.cli.session import FILE, NEW_FILE, Session, common_options, format_option


@click.command("compare")
@click.argument("spec", type=FILE)
@click.option("--scenario", "names", multiple=True, metavar="NAME", help="Compare only this scenario; repeatable.")
@click.option("--show", multiple=True, metavar="PATH", help="Compare this value instead of the headlines; repeatable.")
@click.option("--all", "everything", is_flag=True, help="Show every value that differs, and every rule.")
@format_option("json", "csv", "excel-csv")
@click.option("-o", "--output", type=NEW_FILE, metavar="FILE", help="Write a file instead: .csv or .json.")
@common_options("set", "plugin", "lang", "strict", "outside")
def command(
    session: Session,
    spec: Path,
    names: tuple[str, ...],
    show: tuple[str, ...],
    everything: bool,
    form: str | None,
    output: Path | None,
) -> None:
    """Set the base and its scenarios side by side."""
    from specengine.base.diagnostics import WRONG_INPUT
    from specengine.cli.data_output import chosen_form, give_data
    from specengine.output.printers.scenarios import comparison_csv, comparison_text
    from specengine.whatif.compare.comparison import compare_results

    form = chosen_form(session, form, output)
    base = session.run(spec)
    with session.progress() as on_progress:
        comparison = compare_results(
            base, scenarios=names or None, show=show, everything=everything, on_progress=on_progress
        )
    session.complain(comparison.diagnostics)
    if form != "text":
        as_csv = partial(comparison_csv, comparison, session.locale)
        give_data(session, form, output, comparison.to_json, as_csv, comparison.exit_code != WRONG_INPUT)
    elif base.blocks:
        session.say(comparison_text(comparison, session.spec_locale, session.screen))
    session.exit(comparison.exit_code)
