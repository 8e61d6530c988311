"""The command line. Each module of `commands` is one command, and imports what is heavy only when it runs."""

from __future__ import annotations

import os
import pkgutil
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import click

from specengine.base.diagnostics import nearest
from specengine.base.messages import _
from specengine.base.version import __version__
from specengine.cli import commands
from specengine.cli.console import prepare_streams
from specengine.cli.help_language import click_speaking, language_asked, language_of_the_spec, translated
from specengine.cli.session import CommandLine, Session, language_option, report_failure
from specengine.cli.stray_quotes import stray_quotes

_INTERRUPTED = 130
_PIPE_CLOSED = 141


class _Commands(click.Group):
    line = CommandLine()

    def main(self, args: Sequence[str] | None = None, *rest: Any, **options: Any) -> Any:
        words = sys.argv[1:] if args is None else args
        asked = language_asked(words)
        line = CommandLine(asked or language_of_the_spec(words), stray_quotes(words), bool(asked))
        twin = translated(self, line.language)
        twin.line = line
        with click_speaking(line.language):
            return click.Group.main(twin, args, *rest, obj=line, **options)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with self._quotes_explained():
            return super().parse_args(ctx, args)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name for module in pkgutil.iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = import_module(f"{commands.__name__}.{cmd_name}").command
        return translated(command, self.line.language)

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        if not args[0].startswith("-") and args[0] not in self.list_commands(ctx) and not ctx.resilient_parsing:
            meant = f"run {args[0]}" if args[0].endswith(".station") else nearest(args[0], self.list_commands(ctx))
            hint = _("Did you mean `{name}`?", name=f"specengine {meant}") if meant else ""
            Session().refuse(_("No such command '{name}'. {hint}", name=args[0], hint=hint))
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with self._quotes_explained():
                return super().invoke(ctx)
        except (click.ClickException, click.exceptions.Exit):
            raise
        except KeyboardInterrupt:
            click.echo("\n" + Session().locale.text(_("Interrupted.")), err=True)
            ctx.exit(_INTERRUPTED)
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Or Python complains again as it exits.
            ctx.exit(_PIPE_CLOSED)
        except Exception as error:
            ctx.exit(report_failure(ctx, error))

    @contextmanager
    def _quotes_explained(self) -> Iterator[None]:
        """Single quotes are the cause of whatever click finds wrong with a line that has them."""
        try:
            yield
        except click.UsageError as error:
            if self.line.stray_quotes is None:
                raise
            Session().complain([self.line.stray_quotes])
            raise click.exceptions.Exit(error.exit_code) from None


@click.group(
    "specengine", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110}
)
@click.version_option(
    __version__, prog_name="specengine", message="%(prog)s %(version)s", help="Show the version and exit."
)
@language_option
def cli() -> None:
    """Calculations for railway marshalling yards, each with its derivation.

    Start with `specengine init my-station`. Exit codes: 0, all holds; 1, a rule, an expect or a verification fails;
    2, the input is wrong.

    SPEC is a .station file that describes a station. PATH names a value in it, such as hump.capacity.
    """


def main() -> None:
    import gc

    # Start-up and big tables make many objects that all stay alive; looking for garbage among them is time lost.
    gc.set_threshold(200_000, 20, 100)
    prepare_streams()
    try:
        cli(prog_name="specengine")
    finally:
        gc.freeze()


# CPython keeps frames in 16 KB chunks, and maps and unmaps one each time that recursion crosses a chunk's edge: a
# quarter of a sweep's time. One huge frame at the bottom makes it take a single chunk with room for all the others.
main.__code__ = main.__code__.replace(co_stacksize=70_000)
