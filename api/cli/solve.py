"""`pardom solve`."""

from itertools import chain, islice, takewhile
from pathlib import Path
from typing import Annotated

import typer

from pardom.cli import common
from pardom.cli.signals import cancellation
from pardom.core.errors import InputError


def solve(
    context: typer.Context,
    file: common.FileOrGraph = None,
    k: common.K = None,
    alpha: common.Alpha = None,
    gamma: common.Gamma = False,
    defect: Annotated[
        int | None, typer.Option(metavar="R", help="The fewest that γ − R vertices miss.")
    ] = None,
    profile: Annotated[bool, typer.Option("--profile", help="cover(0), …, cover(γ).")] = False,
    solver: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            help="auto, paper, intervals, frontier, tree, general, or an oracle: "
            "brute, ilp, cpsat, maxsat, sat.",
        ),
    ] = "auto",
    time_limit: common.TimeLimit = None,
    every: Annotated[bool, typer.Option("--all", help="List every optimal set.")] = False,
    certificate: Annotated[
        Path | None, typer.Option(metavar="F", help="Write a proof of the value.")
    ] = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="F", help="Draw the answer, as .svg or as TikZ in .tex.")
    ] = None,
    pace: Annotated[bool, typer.Option("--pace", help="Print a PACE solution.")] = False,
    shape: common.Shape = None,
    size: common.Size = None,
    line: Annotated[
        str | None,
        typer.Option(metavar="M,C|x=C", help="The shapes' line y = Mx + C, for the solver paper."),
    ] = None,
    format: common.Format = None,
    as_json: common.AsJson = False,
    columns: common.Columns = None,
    group: common.Group = None,
    weight: common.Weight = None,
    fixed: common.Fixed = None,
    total: common.Total = False,
    distance: common.Distance = 1,
    directed: common.Directed = False,
    radius: common.Radius = None,
    sites: common.Sites = None,
    problem: common.ProblemName = None,
    name: common.Name = None,
    places: common.Places = None,
    sites_in: common.SitesIn = None,
    geographic: common.Geographic = False,
    target: Annotated[
        int | None, typer.Option(metavar="T", help="The sum, for subset-sum.")
    ] = None,
    graph: common.NamedGraph = None,
    as_is: common.AsIs = False,
    dates: common.Dates = None,
    drop_loops: common.DropLoops = False,
    define: common.Define = None,
) -> None:
    """Solve a graph, intervals, shapes or sites exactly; or each graph in a file of many.

    \b
    Example:
      pardom solve graph.gr --k 5 --time-limit 60 --certificate proof.json
      pardom solve --graph 'cartesian(cycle(5), cycle(7))' --gamma
    """
    from pardom.cli.inputs import Input
    from pardom.cli.solve_request import Request
    from pardom.core.runtime.files import require_file, require_not_input
    from pardom.problems.definitions import definitions_in
    from pardom.problems.registry import problem_named

    if (pace and as_json) or (pace and every) or (profile and (pace or every)):
        raise InputError("--pace prints one set alone, and --profile prints no set: drop an option")
    defined = definitions_in(define)
    request = Request(
        problem=None if problem is None else problem_named(problem, defined),
        k=k,
        alpha=alpha,
        target=target,
        gamma=gamma,
        defect=defect,
        profile=profile,
        solver=solver,
        time_limit=time_limit,
        every=every,
        certificate=certificate,
        plot=plot,
        style="json" if as_json else "pace" if pace else "text",
    )
    for output in filter(None, (certificate, plot)):
        require_not_input(require_file(output), map(Path, filter(None, (file, sites))))
    given = Input.of(common.file_or_graph(file, graph), context.params)
    subjects = given.each_for(request.chosen_problem)
    first = list(islice(subjects, 2))
    if not first:
        raise InputError(f"{file} holds no graph")
    if len(first) > 1 and (certificate or plot):
        raise InputError(f"{file} holds several graphs, and --certificate and --plot take one")
    cancel = cancellation(context)
    wanted = takewhile(lambda _: not cancel.is_set(), chain(first, subjects))
    is_proved = [request.answer(given, loaded, cancel) for loaded in wanted]
    raise typer.Exit(0 if all(is_proved) else common.UNDECIDED)
