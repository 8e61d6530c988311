from pathlib import Path

import click

from specengine.base.messages import _
from specengine.cli.session import FILE, Session, common_options


@click.command("check")
@click.argument("specs", type=FILE, nargs=-1, required=True, metavar="SPEC...")
@common_options()
def command(session: Session, specs: tuple[Path, ...]) -> None:
    """Read and validate specs and their scenarios, without judging their rules."""
    worst = 0
    for spec in specs:
        results = session.engine.check(spec, scenario=session.scenario, set=session.settings, strict=session.strict)
        session.results = results
        session.complain(results.diagnostics)
        warnings = sum(diagnostic.severity == "warning" for diagnostic in results.diagnostics)
        errors = len(results.errors)
        counts = _("{spec}: errors: {errors}, warnings: {warnings}", spec=str(spec), errors=errors, warnings=warnings)
        session.say(counts if errors or warnings else _("{spec}: no problems", spec=str(spec)))
        worst = max(worst, results.exit_code)
    session.exit(worst)
