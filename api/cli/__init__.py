"""The command line. Each command imports what it needs when it runs, so `--help` is instant."""

import os
import signal
import sys
import traceback
import warnings
from collections.abc import Callable
from typing import Annotated

import typer

from pardom.cli import (
    certify,
    check,
    convert,
    examples,
    generate,
    hunt,
    judge,
    problems,
    propose,
    prove,
    reduce,
    replay,
    solve,
    value,
)
from pardom.cli.common import BAD_INPUT, BROKEN_PIPE, UNDECIDED, say
from pardom.cli.help import Command, Commands
from pardom.cli.signals import Signals
from pardom.core.errors import InputError, InputWarning, RunWarning, Undecided, Unsaved
from pardom.core.runtime.deadlines import clock

app = typer.Typer(
    name="pardom",
    cls=Commands,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(is_asked: bool) -> None:
    if is_asked:
        import pardom

        print(f"pardom {pardom.__version__}")
        raise typer.Exit


@app.callback()
def _pardom(
    version: Annotated[
        bool,
        typer.Option(
            "--version", help="Print the version.", is_eager=True, callback=_print_version
        ),
    ] = False,
) -> None:
    """Exact verification of partial domination.

    Exit status: 0 solved, proved or holds, 1 refuted, 2 bad usage or input, 3 undecided.

    \b
    Example:
      pardom check --budget quick
    """


for command in (check.check, solve.solve, value.value, problems.problems, certify.certify):
    app.command(cls=Command)(command)
app.add_typer(reduce.app)
for other in (
    generate.generate,
    convert.convert,
    judge.judge,
    prove.prove,
    propose.propose,
    hunt.hunt,
    replay.replay,
    examples.examples,
):
    app.command(cls=judge.ManyFiles if other is judge.judge else Command)(other)


def _status(signals: Signals, on_warning: Callable[..., None]) -> int | str | None:
    """No failure of ours may exit with 1, which means "refuted"."""
    try:
        with warnings.catch_warnings(action="always", category=InputWarning):
            warnings.simplefilter("default", RunWarning)
            warnings.showwarning = on_warning
            app(prog_name="pardom", obj=signals)
    except SystemExit as ended:
        # Typer exits with 1 when a reader such as `head` has gone, and on any EOFError.
        if isinstance(ended.__context__, BrokenPipeError):
            return BROKEN_PIPE
        if ended.code in (0, BAD_INPUT) or isinstance(ended.__context__, typer.Exit):
            return ended.code
        say("undecided: the run was aborted by a fault, in pardom or in code that it called")
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except InputError as error:
        say(f"error: {error}")
        return BAD_INPUT
    except OSError as error:
        say(f"error: {error}")
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or what is left unwritten fails again
        return BAD_INPUT
    except (Undecided, MemoryError) as error:
        say(f"undecided: {str(error) or 'out of memory'}")
    except BaseException:
        traceback.print_exc()
        say("undecided: this is a fault in pardom")
    return UNDECIDED


def _announce_compiling(_is_starting: bool) -> None:
    clock.on_pause = None
    say("compiling on first use, outside any time limit; `python -m pardom.compiling` does it all")


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    categories = []

    def on_warning(message: Warning | str, category: type, *_: object) -> None:
        categories.append(category)
        say(f"warning: {message}")

    clock.on_pause = _announce_compiling
    signals = Signals()
    with signals.watched():
        status = _status(signals, on_warning)
    clock.on_pause = None
    if signals.number:
        say(f"interrupted by {signal.Signals(signals.number).name}")
        status = 128 + signals.number
    sys.exit(BAD_INPUT if not status and Unsaved in categories else status)
