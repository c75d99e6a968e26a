"""`pardom convert`."""

from itertools import islice
from pathlib import Path
from typing import Annotated

import typer

from pardom.cli import common
from pardom.core.errors import InputError


def convert(
    file: common.FileOrGraph = None,
    target: Annotated[
        str | None, typer.Argument(metavar="[OUTPUT]", help="The same as -o.")
    ] = None,
    output: Annotated[
        str | None, typer.Option("--output", "-o", metavar="FILE", help="Where to write.")
    ] = None,
    to: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The output's format, if not its extension's."),
    ] = None,
    k: common.K = None,
    alpha: common.Alpha = None,
    gamma: common.Gamma = False,
    format: common.Format = None,
    shape: common.Shape = None,
    size: common.Size = None,
    columns: common.Columns = None,
    group: common.Group = None,
    graph: common.NamedGraph = None,
    as_is: common.AsIs = False,
    dates: common.Dates = None,
    problem: common.ProblemName = None,
    define: common.Define = None,
) -> None:
    """Write an instance in another format, or as an LP or WCNF model (by default, of γ).

    \b
    Example:
      pardom convert graph.gml -o graph.gr
      pardom convert graph.gr --k 5 -o model.lp
    """
    from pardom.cli.inputs import Input, as_instance_of, as_solvable
    from pardom.core import formats
    from pardom.core.model.cover import as_cover
    from pardom.core.model.formula import Formula
    from pardom.problems.definitions import definitions_in
    from pardom.problems.goals import goal_from_options
    from pardom.problems.instance import ProblemInstance
    from pardom.problems.parameters import parameters_from
    from pardom.problems.registry import problem_named
    from pardom.solvers.oracles import export

    if graph is not None and not target:
        file, target = None, file
    file = common.file_or_graph(file, graph)
    if target and output:
        raise InputError("name the output once: after FILE, or with -o")
    path = target or output or "-"
    name = "lp" if ".lp" in Path(path.lower()).suffixes else formats.format_of(path)
    if to:
        name = to.lower()
    if name is None:
        raise InputError(f"the name {path} does not say which format to write: use --to")
    problems = (k is not None) + (alpha is not None) + gamma
    if problem and (name != "lp" or gamma):
        raise InputError("--problem writes an LP model, in place of that for --gamma")
    if problems > (name in ("lp", "wcnf")):
        raise InputError(
            "an LP or WCNF model takes one of --k, --alpha and --gamma; other formats none"
        )
    given = Input(file, format, shape, size, columns, group, graph=graph, as_is=as_is, dates=dates)
    if problem:
        chosen = problem_named(problem, definitions_in(define))
        loaded = list(islice(given.each_for(chosen), 2))
        if len(loaded) != 1:
            raise InputError(f"a model is of one instance, and {file} holds none or several")
        instance = as_instance_of(chosen, loaded[0].content)
        asked = ProblemInstance.checked(chosen, instance, parameters_from(k, alpha))
        formats.write_text(path, export.lp_text_of(asked), [file])
    elif name not in ("lp", "wcnf"):
        formats.write(path, given.all(), name, [file])
    elif isinstance(subject := given.one(), Formula) and name == "wcnf" and not problems:
        formats.write(path, subject, name, [file])
    else:
        cover = as_cover(as_solvable(subject))
        if not cover.n:
            raise InputError("a graph without vertices has no model")
        model = export.lp_text if name == "lp" else export.wcnf_text
        formats.write_text(path, model(*goal_from_options(cover, k, alpha)), [file])
    given.describe()
