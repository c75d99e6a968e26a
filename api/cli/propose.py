"""`pardom propose`."""

import re
from typing import Annotated

import typer

from pardom.cli import common, progress
from pardom.cli.signals import cancellation


def propose(
    context: typer.Context,
    quantity: Annotated[str, typer.Argument(help="A name or an expression, as in hunt.")],
    by: Annotated[str, typer.Option(metavar="A,B", help="The quantities that bound it.")] = "n",
    where: Annotated[
        str | None, typer.Option(metavar="CONDITION", help="Such as 'tree and n >= 3'.")
    ] = None,
    graph: Annotated[
        str | None, typer.Option(metavar="FAMILY", help="With one free letter: 'grid(5, t)'.")
    ] = None,
    define: common.Define = None,
    time_limit: common.TimeLimit = None,
    as_json: common.AsJson = False,
    seed: common.Seed = 0,
    jobs: common.Jobs = None,
    out: common.Out = common.DEFAULT_OUT,
) -> None:
    """Propose the sharp linear bounds of a quantity on a class, or its formula on a family.

    Each has survived a hunt, and is proved if a prover reaches it. The exit status is 3 if there
    is none.

    \b
    Example:
      pardom propose gamma --by n,leaves --where 'tree and n >= 3'
      pardom propose gamma --graph 'grid(5, t)'
    """
    from pardom import proposing

    others = re.split(r",(?![^(]*\))", by)  # not at a comma between brackets
    with progress.of_cases(time_limit) as update:
        result = proposing.propose(
            quantity,
            others,
            where,
            graph=graph,
            define=define,
            time_limit=time_limit,
            seed=seed,
            jobs=jobs,
            out=out,
            progress=update,
            cancel=cancellation(context),
        )
    if as_json:
        common.emit_json(result.to_json())
    else:
        common.emit(str(result))
    if len(result.quantities) == 2:
        common.say(f"plot: {out / proposing.PLOT}")
    raise typer.Exit(0 if result else common.UNDECIDED)
