from pathlib import Path

import click

from specengine.cli.session import FILE, Session, common_options, format_option


@click.command("run")
@click.argument("spec", type=FILE)
@format_option("json", "csv")
@click.option("--all", "everything", is_flag=True, help="Show every input, result, table and check.")
@common_options()
def command(session: Session, spec: Path, form: str, everything: bool) -> None:
    """Work a station out: its verdicts and results."""
    from specengine.output.csv_text import results_csv
    from specengine.output.printers.run_summary import summary

    results = session.run(spec)
    if form == "json":
        session.say_json(results.to_json(session.lang))
    elif form == "csv":
        click.echo(results_csv(results), nl=False)
    else:
        session.say(summary(results, session.locale, session.screen, everything))
    session.exit(results.exit_code)
