"""`pardom hunt`."""

from typing import Annotated

import typer

from pardom.cli import common, progress


def hunt(
    conjecture: Annotated[str, typer.Argument(help="In Python's expression syntax; / is exact.")],
    where: Annotated[
        str | None, typer.Option(metavar="CONDITION", help="Only graphs that meet this.")
    ] = None,
    min_n: Annotated[int | None, typer.Option(metavar="N", help="The fewest vertices.")] = None,
    max_n: Annotated[
        int | None, typer.Option(metavar="N", help="The most. [default: 7; 12 in a search]")
    ] = None,
    source: Annotated[
        str | None,
        typer.Option("--from", metavar="FILE", help="Read the graphs; - for standard input."),
    ] = None,
    format: common.Format = None,
    family: Annotated[
        str, typer.Option(metavar="NAME", help="Such as trees or unit-disks.")
    ] = "graphs",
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
) -> None:
    """Find the smallest counterexample to a conjecture.

    Names: n, m, gamma, cover(k), gamma_alpha(a), defect(r), min_degree, max_degree, connected,
    diameter, girth, tree, forest, bipartite, planar, chordal, interval, independence, matching,
    box_load; ceil, floor, min, max, abs, all, any, sum, range.

    \b
    Example:
      pardom hunt 'gamma <= 2*n/5' --where 'connected and min_degree >= 2' --all
    """
    from pardom import verifying

    with progress.shown() as update:
        result = verifying.hunt(
            conjecture,
            where,
            min_n=min_n,
            max_n=max_n,
            source=source,
            format=format,
            family=family,
            search=search,
            cases=cases,
            time_limit=time_limit,
            all=count_all,
            seed=seed,
            jobs=jobs,
            scheduler=scheduler,
            out=out,
            progress=update,
        )
    common.finish(result, as_json, out / "hunt.html")
