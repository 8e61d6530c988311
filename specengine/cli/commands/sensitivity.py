from pathlib import Path

import click

from specengine.cli.session import FILE, Session, common_options, format_option


@click.command("sensitivity")
@click.argument("spec", type=FILE)
@click.argument("path")
@click.option("--top", type=click.IntRange(min=1), default=15, metavar="N", help="Rank only so many inputs (15).")
@click.option("--all", "everything", is_flag=True, help="List every input.")
@format_option("json", "csv")
@click.option("-o", "--output", type=FILE, help="Also draw the tornado chart, to an .svg or a .png file.")
@common_options()
def command(
    session: Session, spec: Path, path: str, top: int, everything: bool, form: str, output: Path | None
) -> None:
    """Rank a result's inputs by how strongly they move it."""
    from specengine.cli.study_session import exit_code, failures_as_json, open_study
    from specengine.output.printers.sensitivity_ranking import sensitivity_csv, sensitivity_text
    from specengine.whatif.sensitivity.influences import Sensitivity

    with failures_as_json(session, form == "json"):
        study = open_study(session, spec)
        with session.progress() as on_progress:
            found = Sensitivity(study._replace(on_progress=on_progress), path)
    session.complain(found.diagnostics)
    if form == "json":
        session.say_json(found.to_json(session.lang))
    elif form == "csv":
        click.echo(sensitivity_csv(found, session.locale), nl=False)
    else:
        session.say(sensitivity_text(found, session.locale, session.screen, None if everything else top))
    if output:
        found.save(output, session.lang, top)
    session.exit(exit_code(session, found.diagnostics))
