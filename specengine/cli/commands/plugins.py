import click

from specengine.base.diagnostics import WRONG_INPUT
from specengine.cli.session import Session, common_options, format_option


@click.command("plugins")
@format_option("json")
@common_options("plugin", "lang")
def command(session: Session, form: str | None) -> None:
    """List the plugins, with what each provides and cites."""
    from specengine.tools.reference.plugin_list import summaries, summary_lines

    engine = session.engine
    session.complain(engine.diagnostics)
    plugins = summaries(engine.vocabulary, session.locale)
    if form == "json":
        session.say_json({"format": 1, "plugins": [plugin._asdict() for plugin in plugins]})
    else:
        session.say("\n\n".join("\n".join(summary_lines(it, session.locale, session.screen)) for it in plugins))
    session.exit(WRONG_INPUT if any(problem.severity == "error" for problem in engine.diagnostics) else 0)
