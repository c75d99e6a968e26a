"""`pardom value`."""

from typing import Annotated

import typer

from pardom.cli import common
from pardom.cli.signals import cancellation
from pardom.core.errors import InputError, Undefined


def value(
    context: typer.Context,
    expression: Annotated[str, typer.Argument(help="A number or a statement, as in hunt.")],
    file: common.FileOrGraph = None,
    graph: common.NamedGraph = None,
    define: common.Define = None,
    time_limit: common.TimeLimit = None,
    as_json: common.AsJson = False,
    format: common.Format = None,
    columns: common.Columns = None,
    shape: common.Shape = None,
    size: common.Size = None,
    as_is: common.AsIs = False,
    dates: common.Dates = None,
    drop_loops: common.DropLoops = False,
) -> None:
    """Evaluate an expression on a graph, or on each graph in a file of many.

    The exit status is 3 if a value is undefined. `pardom hunt --list` has the names.

    \b
    Example:
      pardom value 'gamma + leaves' --graph 'grid(4, 5)'
    """
    from pardom.cli.inputs import Input, what_was_read
    from pardom.core.runtime.deadlines import Deadline
    from pardom.evaluating import evaluator_of, plain_graph

    evaluate, found = evaluator_of(expression, define), []
    given = Input.of(common.file_or_graph(file, graph), context.params)
    for loaded in given.each(counts_loops=True):
        instance = plain_graph(loaded.content)
        try:
            found.append(evaluate(instance, Deadline.after(time_limit, cancellation(context))))
        except Undefined as reason:
            common.say(str(reason).partition(": add ")[0].partition(": exclude ")[0])
            found.append(None)
        if as_json:
            common.emit_json({"n": instance.n, "value": found[-1]})
        else:
            common.emit("undefined" if found[-1] is None else str(found[-1]).lower())
        if file and len(found) == 1:
            common.say(what_was_read(loaded))
    if not found:
        raise InputError(f"{file} holds no graph")
    raise typer.Exit(common.UNDECIDED if None in found else 0)
