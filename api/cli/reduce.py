"""`pardom reduce`."""

from typing import Annotated

import typer

from pardom.cli import common
from pardom.cli.help import Command, Commands
from pardom.core.errors import InputError

Output = Annotated[
    str | None, typer.Option("--output", "-o", metavar="GRAPH.gr", help="Write the graph.")
]
Lift = Annotated[
    str | None,
    typer.Option(
        metavar="SOLUTION", help="Map back a PACE solution, or the output of solve --json."
    ),
]

app = typer.Typer(
    name="reduce",
    cls=Commands,
    no_args_is_help=True,
    help="Apply one of the paper's reductions, or map an answer back.\n\n"
    "\b\nExample:\n  pardom reduce max2sat formula.cnf -o graph.gr",
)


def _require_one(output: str | None, lift: str | None) -> None:
    if (output is None) == (lift is None):
        raise InputError("give either -o, to write the graph, or --lift, to map a solution back")


def _format_for(output: str) -> str:
    from pardom.core import formats

    if (name := formats.format_of(output) or "pace") in ("graph6", "sparse6"):
        raise InputError(f"{name} numbers vertices from 0, and --lift needs them from 1: write .gr")
    return name


@app.command(cls=Command)
def max2sat(
    file: common.File,
    output: Output = None,
    lift: Lift = None,
    format: common.Format = None,
    as_json: common.AsJson = False,
) -> None:
    """From a 2-CNF on n variables to G_C, whose best n vertices are a best assignment.

    \b
    Example:
      pardom reduce max2sat formula.cnf -o graph.gr
      pardom solve graph.gr --k 27 --json > best.json
      pardom reduce max2sat formula.cnf --lift best.json
    """
    from pardom.cli.inputs import Input
    from pardom.core import formats
    from pardom.core.model.formula import Formula
    from pardom.reductions.paper.max2sat import Max2Sat

    _require_one(output, lift)
    given = Input(file, format)
    if not isinstance(formula := given.one(), Formula):
        raise InputError(f"{file} holds no CNF formula")
    reduction = Max2Sat(formula)
    if output is not None:
        formats.write(output, reduction.forward(), _format_for(output), [file])
        if as_json and output != "-":
            common.emit_json({"n": reduction.size, "k": reduction.n, "offset": reduction.offset})
        common.say(
            f"G_C has {reduction.size:,} vertices: cover({reduction.n}) − {reduction.offset} "
            "clauses can be satisfied"
        )
    elif lift is not None:
        assignment = reduction.lift(formats.read_solution(lift, reduction.forward()))
        satisfied = formula.satisfied_by(assignment)
        if as_json:
            common.emit_json(
                {"assignment": assignment, "satisfied": satisfied, "clauses": reduction.m}
            )
        else:
            common.emit(f"c satisfies {satisfied} of {reduction.m} clauses")
            common.emit(" ".join(["v", *map(str, assignment), "0"]))
    if not as_json:
        given.describe()


@app.command(cls=Command)
def pad(
    file: common.File,
    alpha: Annotated[str, typer.Option(metavar="A", help="Such as 0.5 or 2/3.")],
    output: Output = None,
    lift: Lift = None,
    format: common.Format = None,
    shape: common.Shape = None,
    size: common.Size = None,
    as_json: common.AsJson = False,
    columns: common.Columns = None,
    group: common.Group = None,
    as_is: common.AsIs = False,
    dates: common.Dates = None,
) -> None:
    """Add isolated vertices, so that γ_α of the result is γ of the graph.

    \b
    Example:
      pardom reduce pad graph.gr --alpha 1/2 -o padded.gr
    """
    from pardom.cli.inputs import Input, as_solvable
    from pardom.core import formats
    from pardom.core.model.exact import exact_alpha
    from pardom.core.text import printable
    from pardom.reductions.paper.padding import Padding

    _require_one(output, lift)
    share = exact_alpha(alpha)
    given = Input(file, format, shape, size, columns, group, as_is=as_is, dates=dates)
    instance = as_solvable(given.one())
    padding = Padding(instance.graph, share)
    if output is not None:
        formats.write(output, padding.forward(), _format_for(output), [file])
        if as_json and output != "-":
            common.emit_json({"n": padding.size})
        common.say(f"the padded graph has {padding.size:,} vertices")
    elif lift is not None:
        names = [
            instance.name_of(v)
            for v in padding.lift(formats.read_solution(lift, padding.forward()))
        ]
        if as_json:
            common.emit_json({"n": instance.n, "value": len(names), "vertices": names})
        else:
            common.emit("\n".join(map(printable, [len(names), *names])))
    if not as_json:
        given.describe()
