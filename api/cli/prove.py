"""`pardom prove`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from pardom.cli import common, progress
from pardom.cli.signals import cancellation


def prove(
    context: typer.Context,
    statement: Annotated[str, typer.Argument(help="As in hunt.")],
    where: Annotated[
        str | None,
        typer.Option(metavar="CONDITION", help="Such as 'tree and n >= 3', or 't >= 8'."),
    ] = None,
    graph: Annotated[
        str | None, typer.Option(metavar="FAMILY", help="With one free letter: 'grid(5, t)'.")
    ] = None,
    certificate: Annotated[
        Path | None, typer.Option(metavar="F", help="Write the proof, for certify.")
    ] = None,
    define: common.Define = None,
    time_limit: common.TimeLimit = None,
    as_json: common.AsJson = False,
    out: common.Out = common.DEFAULT_OUT,
) -> None:
    """Prove a bound for a whole class of graphs, or a formula for a whole family.

    The classes are tree, forest, unicyclic and maximal_outerplanar. A false statement gets its
    smallest counterexample. The exit status is 0 only if it is proved.

    \b
    Example:
      pardom prove 'total_domination <= 2*n/3' --where 'tree and n >= 3'
      pardom prove 'gamma == floor((6*t + 8)/5)' --graph 'grid(5, t)' --where 't >= 8'
    """
    from pardom import proving
    from pardom.core.runtime.files import require_file, require_not_input, write_whole

    if certificate:
        require_not_input(require_file(certificate), map(Path, filter(None, [define])))
    with progress.of_cases(time_limit) as update:
        result = proving.prove(
            statement,
            where,
            graph=graph,
            define=define,
            time_limit=time_limit,
            out=out,
            progress=update,
            cancel=cancellation(context),
        )
    if certificate and result.certificate:
        write_whole(certificate, json.dumps(result.certificate) + "\n")
    elif certificate:
        common.say(f"there is no proof, so {certificate} was not written")
    common.finish(result, as_json, out / result.page)
