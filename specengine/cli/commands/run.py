from pathlib import Path

import click

from specengine.cli.session import FILE, Session, common_options


@click.command("run")
@click.argument("spec", type=FILE)
@click.option(
    "--format", "form", type=click.Choice(["text", "json", "csv"]), default="text", help="Form of the output."
)
@click.option("--all", "everything", is_flag=True, help="Show every input, result, table and check.")
@common_options()
def command(session: Session, spec: Path, form: str, everything: bool) -> None:
    """Work a station out: its verdicts and results."""
    from specengine.engine.results_json import json_text, results_json
    from specengine.output.csv_text import results_csv
    from specengine.output.printers.run_summary import summary

    results = session.run(spec)
    if form == "json":
        click.echo(json_text(results_json(results, session.locale)))
    elif form == "csv":
        click.echo(results_csv(results), nl=False)
    else:
        session.say(summary(results, session.locale, session.screen, everything))
    session.exit(results.exit_code)
