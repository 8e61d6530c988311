from pathlib import Path

import click

from specengine.cli.session import FILE, Session, common_options, format_option


@click.command("diff")
@click.argument("first", metavar="A", type=FILE)
@click.argument("second", metavar="B", type=FILE)
@format_option("json")
@click.option("--all", "everything", is_flag=True, help="Leave nothing out of long lists.")
@click.option("--exit-code", is_flag=True, help="Exit with 1 if anything differs.")
@common_options("set", "scenario", "plugin", "lang", "outside")
def command(session: Session, first: Path, second: Path, form: str | None, everything: bool, exit_code: bool) -> None:
    """List what differs between two records or specs, and the inputs that caused it."""

    from specengine.audit.diff.changes import diff, is_record_file
    from specengine.base.diagnostics import Diagnostic, Place
    from specengine.base.messages import _
    from specengine.output.printers.differences import differences_text

    files = (first, second)
    if (session.settings or session.scenario) and all(map(is_record_file, files)):
        session.refuse(_("--set and --scenario apply to specs, and both of these are records."))
    sides = [file if is_record_file(file) else session.run(file) for file in files]
    if any(not isinstance(side, Path) and side.errors for side in sides):
        session.exit(2)
    differences = diff(sides[0], sides[1], lang=session.lang)
    for file, fault in zip(files, differences.faults, strict=True):
        if fault:
            message = _("This record does not verify: {problem}", problem=fault.message)
            session.complain([Diagnostic("warning", "wrong-record", message, Place(str(file)))])
    if form == "json":
        session.say_json(differences.to_json(session.lang))
    else:
        session.say(differences_text(differences, session.lang, everything, session.screen))
    session.exit(int(exit_code and not differences.same))
