import json
from pathlib import Path

import click

from specengine.cli.session import FILE, NEW_FILE, Session, common_options


def _print_schema(context: click.Context, _option: click.Parameter, is_asked: bool) -> None:
    if is_asked:
        from specengine.audit.schema_check import record_schema

        click.echo(json.dumps(record_schema(), indent=2))
        context.exit()


@click.command("record")
@click.argument("spec", type=FILE)
@click.option("-o", "--output", type=NEW_FILE, metavar="FILE", help="The file to write; without it, standard output.")
@click.option(
    "--schema",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_print_schema,
    help="Print a record's JSON Schema.",
)
@common_options()
def command(session: Session, spec: Path, output: Path | None) -> None:
    """Write every input, step and verdict as JSON that `verify` can check."""
    from specengine.audit.recording import record
    from specengine.audit.storage import record_bytes, write_record
    from specengine.base.messages import _

    results = session.run(spec)
    if results.errors:
        session.exit(results.exit_code)
    made = record(results, session.lang)
    if output is None or str(output) == "-":
        click.echo(record_bytes(made), nl=False)
    else:
        results.spec.files.refuse_to_overwrite(output)
        write_record(made, output)
        session.say(_("Recorded in `{name}`", name=str(output)))
        session.say(_("Digest: {digest}", digest=made["digest"]))
    session.exit(results.exit_code)
