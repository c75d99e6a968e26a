"""`pardom hunt`."""

import json
from typing import Annotated

import typer

from pardom.cli import common, progress
from pardom.cli.signals import cancellation
from pardom.core.errors import InputError

_LONGER_SECONDS = 300


def hunt(
    context: typer.Context,
    conjecture: Annotated[
        str | None, typer.Argument(help="In Python's expression syntax; / is exact.")
    ] = None,
    where: Annotated[
        str | None, typer.Option(metavar="CONDITION", help="Only graphs that meet this.")
    ] = None,
    min_n: Annotated[int | None, typer.Option(metavar="N", help="The fewest vertices.")] = None,
    max_n: Annotated[
        int | None,
        typer.Option(metavar="N", help="Try every graph up to N; in a search, 12 by default."),
    ] = None,
    source: Annotated[
        str | None,
        typer.Option("--from", metavar="FILE", help="Read the graphs; - for standard input."),
    ] = None,
    format: common.Format = None,
    family: Annotated[
        str | None, typer.Option(metavar="NAME", help="Such as trees or unit-disks.")
    ] = None,
    search: Annotated[int | None, typer.Option(metavar="STEPS", help="Use local search.")] = None,
    cases: Annotated[
        int | None, typer.Option(metavar="N", help="Random cases, for what cannot be exhausted.")
    ] = None,
    time_limit: common.TimeLimit = None,
    count_all: Annotated[bool, typer.Option("--all", help="Count every counterexample.")] = False,
    as_json: common.AsJson = False,
    seed: common.Seed = 0,
    jobs: common.Jobs = None,
    out: common.Out = common.DEFAULT_OUT,
    scheduler: common.Scheduler = None,
    define: common.Define = None,
    list_names: Annotated[bool, typer.Option("--list", help="List every name.")] = False,
    maximise: Annotated[
        str | None,
        typer.Option(metavar="EXPRESSION", help="Find the graph with its greatest value."),
    ] = None,
    minimise: Annotated[
        str | None, typer.Option(metavar="EXPRESSION", help="Find the graph with its least value.")
    ] = None,
) -> None:
    """Find the smallest counterexample to a conjecture.

    Without --max-n, --from or --search, it takes about 10 s, or --time-limit: a proof if it can,
    and else every graph for as far as that is quick, then search. --list has the names that a
    conjecture may use.

    \b
    Example:
      pardom hunt 'gamma <= 2*n/5' --where 'connected and min_degree >= 2' --all
    """
    from pardom import verifying
    from pardom.problems.definitions import definitions_in
    from pardom.reports import terminal
    from pardom.verify.hunt.planning import SECONDS
    from pardom.verify.language.names import listing

    if list_names:
        listed = listing(definitions_in(define))
        lines = (f"{name:<23} {' '.join(said.split())}" for name, said in listed.items())
        common.emit(json.dumps(listed) if as_json else "\n".join(lines), wraps=not as_json)
        return
    if conjecture is None and maximise is None and minimise is None:
        raise InputError("give a conjecture, or --list")
    is_plain = max_n is None and source is None and search is None
    with progress.of_cases(time_limit or (SECONDS if is_plain else None)) as update:
        result = verifying.hunt(
            conjecture,
            where,
            min_n=min_n,
            max_n=max_n,
            source=source,
            format=format,
            family=family or "graphs",
            search=search,
            cases=cases,
            time_limit=time_limit,
            all=count_all,
            seed=seed,
            jobs=jobs,
            scheduler=scheduler,
            out=out,
            progress=update,
            cancel=cancellation(context),
            define=define,
            maximise=maximise,
            minimise=minimise,
        )
    text = terminal.text(result)
    if is_plain and conjecture and result and not result.proof:
        longer = f"--time-limit {max(_LONGER_SECONDS, 2 * (time_limit or 0)):g}"
        text += f"\n  to go further: {longer} searches longer, and --max-n N exhausts to N"
    common.finish(result, as_json, out / result.page if conjecture else None, text)
