from functools import partial
from pathlib import Path

import click

from specengine.cli.session import FILE, NEW_FILE, Session, common_options, format_option


@click.command("sensitivity")
@click.argument("spec", type=FILE)
@click.argument("path")
@click.option("--top", type=click.IntRange(min=1), default=15, metavar="N", help="Rank only so many inputs (15).")
@click.option("--all", "everything", is_flag=True, help="List every input.")
@format_option("json", "csv", "excel-csv")
@click.option(
    "-o",
    "--output",
    type=NEW_FILE,
    metavar="FILE",
    help="Also draw the tornado chart (.svg, .png), or write a file instead (.csv, .json).",
)
@common_options()
def command(
    session: Session, spec: Path, path: str, top: int, everything: bool, form: str | None, output: Path | None
) -> None:
    """Rank a result's inputs by how strongly they move it."""
    from specengine.base.diagnostics import WRONG_INPUT
    from specengine.cli.data_output import chosen_form, give_data
    from specengine.cli.study_session import exit_code, failures_as_json, open_study
    from specengine.output.printers.sensitivity_ranking import sensitivity_csv, sensitivity_text
    from specengine.output.printers.study_files import PICTURES, suffix_of
    from specengine.whatif.sensitivity.influences import Sensitivity

    is_drawn = output is not None and suffix_of(output, (".csv", ".json", *PICTURES)) in PICTURES
    picture, output = (output, None) if is_drawn else (None, output)
    form = chosen_form(session, form, output)
    with failures_as_json(session, form == "json" and not output):
        study = open_study(session, spec)
        with session.progress() as on_progress:
            found = Sensitivity(study._replace(on_progress=on_progress), path)
    session.complain(found.diagnostics)
    code = exit_code(session, found.diagnostics)
    if form != "text":
        if output and output.exists():  # A study reads only the tables that it needs.
            study.run(searches=False).spec.files.refuse_to_overwrite(output)
        as_csv = partial(sensitivity_csv, found, session.locale)
        give_data(session, form, output, found.to_json, as_csv, code != WRONG_INPUT)
    else:
        session.say(sensitivity_text(found, session.spec_locale, session.screen, None if everything else top))
    if picture:
        found.save(picture, session.lang, top)
    session.exit(code)
