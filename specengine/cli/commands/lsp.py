import click

from specengine.cli.session import Session, common_options


@click.command("lsp")
@click.option("--stdio", is_flag=True, hidden=True, expose_value=False, help="Some editors add this unasked.")
@common_options("plugin", "lang", "outside")
def command(session: Session) -> None:
    """Be an editor's language server, over standard input and output."""
    import gc
    import sys
    from contextlib import redirect_stdout

    from specengine.tools.language_server.server import SpecServer

    protocol = sys.stdout.buffer
    with redirect_stdout(sys.stderr):  # A plugin's `print` must not land among the messages.
        server = SpecServer(session.engine, session.lang if session.line.is_language_chosen else None)
        gc.freeze()  # Or a collection, in the middle of some keystroke, walks all of sympy.
        server.start_io(sys.stdin.buffer, protocol)
