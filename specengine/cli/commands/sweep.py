import sys
from pathlib import Path

import click

from specengine.cli.session import FILE, NEW_FILE, Session, common_options, format_option


@click.command("sweep")
@click.argument("spec", type=FILE)
@click.option(
    "--vary",
    multiple=True,
    required=True,
    metavar="PATH=VALUES",
    help='A range, "hump.trains=20..40:5", or a list, "cycle.humping_speed=4, 6, 8 km/h". Several make a grid.',
)
@click.option("--show", multiple=True, required=True, metavar="PATH", help="A result to show; repeatable.")
@format_option("json", "csv", "excel-csv")
@click.option(
    "-o", "--output", type=NEW_FILE, metavar="FILE", help="Write a file instead: .xlsx, .csv, .json, .svg or .png."
)
@common_options()
def command(
    session: Session, spec: Path, vary: tuple[str, ...], show: tuple[str, ...], form: str | None, output: Path | None
) -> None:
    """Work results out over ranges or lists of inputs."""
    from specengine.cli.data_output import chosen_form
    from specengine.cli.study_session import exit_code, open_study
    from specengine.output.printers import sweep_rows
    from specengine.whatif.sweep.levels import split_path
    from specengine.whatif.sweep.points import Sweep

    if form:
        chosen_form(session, form, output)
    study, is_watched = open_study(session, spec), sys.stdout.isatty() and not output
    with session.progress() as on_progress:
        # Rows that appear on the terminal show the progress themselves.
        sweep = Sweep(study._replace(on_progress=None if is_watched else on_progress), map(split_path, vary), show)
        screen = session.screen
        if output:
            sweep.save(output, session.lang, format=form)
        elif form in ("csv", "json"):
            lines = sweep_rows.csv_lines if form == "csv" else sweep_rows.json_lines
            for line in lines(sweep, session.locale):
                print(screen.safe(line) if is_watched else line, end="", flush=True)
        else:
            for line in sweep_rows.text_lines(sweep, session.spec_locale, screen):
                print(screen.safe(line), end="", flush=True)
    session.complain(sweep.diagnostics)
    session.exit(exit_code(session, sweep.diagnostics))
