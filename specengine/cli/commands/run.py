from functools import partial
from pathlib import Path

import click

from specengine.cli.session import FILE, NEW_FILE, Session, common_options, format_option


@click.command("run")
@click.argument("spec", type=FILE)
@format_option("json", "csv", "excel-csv")
@click.option("-o", "--output", type=NEW_FILE, metavar="FILE", help="Write a file instead: .csv or .json.")
@click.option("--all", "everything", is_flag=True, help="Show every input, result, table and check.")
@common_options()
def command(session: Session, spec: Path, form: str | None, output: Path | None, everything: bool) -> None:
    """Work a station out: its verdicts and results."""
    from specengine.cli.data_output import chosen_form, give_data
    from specengine.output.csv_text import results_csv
    from specengine.output.printers.run_summary import summary

    form = chosen_form(session, form, output)
    results = session.run(spec)
    if form != "text":
        give_data(session, form, output, results.to_json, partial(results_csv, results), not results.errors)
    else:
        session.say(summary(results, session.spec_locale, session.screen, everything))
    session.exit(results.exit_code)
