from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from specengine.cli.session import FILE, Session, common_options, style_option

if TYPE_CHECKING:
    from specengine.tools.live_report.page_server import PageServer


@click.command("serve")
@click.argument("spec", type=FILE)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    metavar="N",
    show_default=True,
    help="The port; 0 picks a free one.",
)
@style_option
@common_options()
def command(session: Session, spec: Path, port: int, style: str | None) -> None:
    """Show the report in a browser, renewed on every save."""
    from contextlib import suppress
    from threading import Thread

    from specengine.base import limits
    from specengine.base.file_reading import read_bytes
    from specengine.base.messages import _
    from specengine.tools.live_report.page_server import PageServer
    from specengine.tools.live_report.preview_pages import waiting_page

    read_bytes(spec, str(spec), limits.SPEC_BYTES)  # A misspelt name is refused, and not waited for.
    with suppress(KeyboardInterrupt), PageServer(port, waiting_page(spec.name, session.locale)) as server:
        Thread(target=server.serve_forever, args=(0.1,), daemon=True).start()
        try:
            session.say(_("The report is at {url} until you press Ctrl-C", url=server.url))
            _follow(session, spec, server, style)
        finally:
            server.shutdown()


def _follow(session: Session, spec: Path, server: PageServer, style: str | None) -> None:
    import time

    from specengine.engine.results import overall
    from specengine.tools.live_report.preview import Preview

    run = partial(session.run_quietly, spec)
    for results, diagnostics in Preview(spec, run, server, session.engine.locale(session.lang), style).outcomes():
        session.results = results
        session.complain(diagnostics)
        if results and diagnostics == results.diagnostics:
            session.say(f"{time.strftime('%H:%M:%S')}  {session.locale.text(overall(results))}")
