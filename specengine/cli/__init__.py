"""The command line. Each module of `commands` is one command, and imports what is heavy only when it runs."""

from __future__ import annotations

import os
import pkgutil
import sys
from importlib import import_module
from typing import Any

import click

from specengine.base.version import __version__
from specengine.cli import commands

_INTERRUPTED = 130
_PIPE_CLOSED = 141


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name for module in pkgutil.iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = import_module(f"{commands.__name__}.{cmd_name}").command
        return command

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        if not args[0].startswith("-") and args[0] not in self.list_commands(ctx) and not ctx.resilient_parsing:
            from specengine.base.diagnostics import nearest

            meant = f"run {args[0]}" if args[0].endswith(".station") else nearest(args[0], self.list_commands(ctx))
            ctx.fail(f"No such command {args[0]!r}." + (f" Did you mean `specengine {meant}`?" if meant else ""))
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (click.ClickException, click.exceptions.Exit):
            raise
        except KeyboardInterrupt:
            click.echo("\nInterrupted.", err=True)
            ctx.exit(_INTERRUPTED)
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Or Python complains again as it exits.
            ctx.exit(_PIPE_CLOSED)
        except Exception as error:
            from specengine.cli.session import report_failure

            ctx.exit(report_failure(ctx, error))


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__, prog_name="specengine", message="%(prog)s %(version)s")
def cli() -> None:
    """Calculations for railway marshalling yards, each with its derivation.

    Start with `specengine init my-station`. Exit codes: 0, all holds; 1, a rule, an expect or a verification fails;
    2, the input is wrong.
    """


def main() -> None:
    import gc

    # Start-up and big tables make many objects that all stay alive; looking for garbage among them is time lost.
    gc.set_threshold(200_000, 20, 100)
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # Closed by the caller, who wants only the exit code.
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
        stream = getattr(sys, name)
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    try:
        cli(prog_name="specengine")
    finally:
        gc.freeze()


# CPython keeps frames in 16 KB chunks, and maps and unmaps one each time that recursion crosses a chunk's edge: a
# quarter of a sweep's time. One huge frame at the bottom makes it take a single chunk with room for all the others.
main.__code__ = main.__code__.replace(co_stacksize=70_000)
