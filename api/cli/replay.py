"""`pardom replay`."""

from pathlib import Path
from typing import Annotated

import typer

from pardom.cli import common


def replay(
    finding: Annotated[Path, typer.Argument(help="Either of a finding's files.")],
    command: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[-- COMMAND...]", help="A solver to run instead of the stored one."
        ),
    ] = None,
    as_json: common.AsJson = False,
    define: common.Define = None,
) -> None:
    """Run a saved finding's case again.

    A finding of the judge runs the command stored in it, so replay only those that you trust.

    \b
    Example:
      pardom replay corpus/gamma-suboptimal-n5-1a2b3c4d.gr -- ./fixed-solver
    """
    from pardom import verifying

    common.finish(verifying.replay(finding, command, define=define), as_json, None)
