from pathlib import Path

import click

from specengine.cli.session import FILE, Session, common_options, format_option


@click.command("verify")
@click.argument("file", type=FILE)
@click.option("--against", type=FILE, metavar="SPEC", help="Also run this spec again, and compare.")
@format_option("json")
@common_options("plugin", "lang", "outside")
def command(session: Session, file: Path, against: Path | None, form: str | None) -> None:
    """Work a record through again, and name the first step that is wrong."""

    from specengine.audit.verifying import verify
    from specengine.output.printers.verification import verification_text

    engine = session.engine if against else None
    with session.progress() as on_progress:
        verification = verify(file, against=against, engine=engine, on_progress=on_progress)
    if form == "json":
        session.say_json(verification.to_json(session.lang))
    else:
        session.say(verification_text(verification, session.lang, session.screen))
    session.exit(0 if verification.ok else 1)
