from pathlib import Path

import click

from specengine.cli.session import FILE, Session, common_options, format_option


@click.command("solve")
@click.argument("spec", type=FILE)
@click.option("--for", "path", required=True, metavar="PATH", help="The input to find.")
@click.option("--so-that", required=True, metavar="CONDITION", help='Such as "hump.capacity >= 90 trains/day".')
@click.option("--between", metavar="LOW..HIGH", help='Look only in this range, such as "3..12 km/h".')
@format_option("json")
@common_options("set", "scenario", "plugin", "lang", "outside")
def command(session: Session, spec: Path, path: str, so_that: str, between: str | None, form: str | None) -> None:
    """Find the value of an input that meets a condition. Exit code 1: there is none."""
    from specengine.cli.study_session import failures_as_json, open_study
    from specengine.output.printers.solver_findings import solution_text
    from specengine.whatif.solve.solution import Solution

    with failures_as_json(session, form == "json"):
        study = open_study(session, spec)
        with session.progress() as on_progress:
            solution = Solution(study._replace(on_progress=on_progress), path, so_that, between)
    session.complain(solution.doubts)
    if solution.results is not None and session.results is not None:
        known, session.results = session.results.diagnostics, solution.results
        session.complain(found for found in solution.results.diagnostics if found not in known)
    if form == "json":
        session.say_json(solution.to_json(session.lang))
    else:
        session.say(solution_text(solution, session.spec_locale, session.screen))
    session.exit(solution.exit_code)
