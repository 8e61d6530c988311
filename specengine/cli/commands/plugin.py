from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from specengine.base.messages import _
from specengine.cli.session import FILE, Session, common_options, language_option

if TYPE_CHECKING:
    from specengine.engine.results import Results


@click.group("plugin")
@language_option
def command() -> None:
    """Start a plugin of your own, or test one."""


@command.command("new")
@click.argument("name")
@common_options("lang")
def new(session: Session, name: str) -> None:
    """Write ./NAME/: an installable plugin with a formula, a rule, an example and a test."""
    from specengine.tools.new_files import write_new_files
    from specengine.tools.new_plugin import plugin_files

    for path in write_new_files(Path(name), plugin_files(name, session.engine.vocabulary)):
        session.say(_("Wrote {file}", file=str(path)))
    session.say(_("Next: {command}", command=f"specengine plugin test {name}"))


@command.command("test")
@click.argument("path", type=FILE, required=False, metavar="FOLDER_OR_FILE")
@common_options("plugin", "lang", "strict", "outside")
def test(session: Session, path: Path | None) -> None:
    """Check a plugin's declarations, units, citations and names, and run its example specs.

    The plugin need not be installed. With a FOLDER_OR_FILE, --plugin loads others that it builds on; without one,
    the last --plugin is tested.
    """
    from specengine.tools.plugin_trial import try_plugin
    from specengine.tools.reference.plugin_list import summary_lines, summary_of

    session.plugins = tuple(dict.fromkeys((*session.plugins, path) if path else session.plugins))
    if not session.plugins:
        session.refuse(_("Name the plugin's folder or file, as in `specengine plugin test .`"))
    with session.progress() as on_progress:
        trial = try_plugin(path or session.plugins[-1], session.engine, strict=session.strict, on_progress=on_progress)
    for plugin in trial.plugins:
        session.say("\n".join(summary_lines(summary_of(plugin, session.locale), session.locale, session.screen)))
    session.complain(trial.diagnostics)
    for results in trial.examples:
        _show_example(session, results)
    code = trial.exit_code(session.strict)
    verdict = session.locale.text(_("The plugin does not pass") if code else _("The plugin passes"))
    session.say(session.screen.paint(verdict, "bad" if code else "good"))
    session.exit(code)


def _show_example(session: Session, results: Results) -> None:
    from specengine.engine.wording import STATUSES, verdict_detail

    session.results, text = results, session.locale.text
    session.complain(problem for problem in results.diagnostics if problem not in session.engine.diagnostics)
    expects = [verdict.status in ("pass", "disputed") for verdict in results.verdicts if verdict.kind == "expect"]
    spec = results.path_of(results.spec.files.main)
    session.say(_("{spec}: `expect` lines that hold: {held} of {all}", spec=spec, held=sum(expects), all=len(expects)))
    for verdict in results.verdicts:
        if verdict.status in ("fail", "warn"):
            detail = verdict_detail(verdict, session.locale)
            session.say(f"  {text(STATUSES[verdict.status])}  {text(verdict.name)}: {detail}  ({verdict.place})")
