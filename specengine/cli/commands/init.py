from pathlib import Path

import click

from specengine.base.messages import _
from specengine.cli.session import NEW_FILE, Session, common_options


@click.command("init")
@click.argument("folder", type=NEW_FILE, required=False)
@click.option("--example", metavar="NAME", help="Copy a bundled example instead.")
@click.option("--list-examples", is_flag=True, help="Name the bundled examples, and write nothing.")
@common_options("lang")
def command(session: Session, folder: Path | None, example: str | None, list_examples: bool) -> None:
    """Write a small spec to start from into FOLDER. No file is overwritten."""
    from specengine.output.shell_quoting import as_typed
    from specengine.tools.examples import example_files, examples, main_spec, starter_files
    from specengine.tools.new_files import write_new_files

    if list_examples:
        session.say("\n".join(examples()))
        return
    if folder is None:
        session.refuse(_("Name a folder, as in `specengine init my-station`."))
    files = starter_files(session.lang) if example is None else example_files(example, session.engine)
    for path in write_new_files(folder, files):
        session.say(_("Wrote {file}", file=str(path)))
    session.say(_("Next: {command}", command=f"specengine run {as_typed(str(folder / main_spec(files)))}"))
