"""The command `value`, as a function."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

from pardom.core.errors import InputError, Undefined
from pardom.core.model.cover import Cover
from pardom.core.model.exact import plainest
from pardom.core.model.graph import (
    Instance,
    InstanceLike,
    as_instance,
    has_parallel_edges,
    require_no_loops,
)
from pardom.core.runtime.alarm import alarm
from pardom.core.runtime.deadlines import Deadline
from pardom.problems.definitions import Definitions, definitions_in
from pardom.verify.language.bounds import middle
from pardom.verify.language.evaluation import Evaluation
from pardom.verify.language.statements import statement_of
from pardom.verify.language.tree import Node
from pardom.verify.language.values import values_for


def evaluator_of(expression: str, define: Definitions) -> Callable[[Instance, Deadline], Any]:
    """Return a function that gives its exact value on an instance, or raises `Undefined`."""
    return partial(_exactly, statement_of(expression, definitions_in(define), sort="number").tree)


def _exactly(tree: Node, instance: Instance, deadline: Deadline) -> Any:
    values = values_for(instance, tree.quantities)
    values.seconds = deadline.remaining or float("inf")
    with alarm(deadline):
        found = Evaluation(values).value(tree, {})
    if tree.sort == "statement":
        return bool(found)
    return plainest(found) if isinstance(found, Fraction) else found


def value(
    expression: str,
    graph: InstanceLike,
    *,
    define: Definitions = None,
    time_limit: float | None = None,
) -> int | Fraction | bool | float | None:
    """Evaluate an expression on a graph.

    Parameters
    ----------
    expression : str
        In the language of `pardom hunt`. It may be a number or a statement.
    graph : networkx graph, Intervals, Squares, Rectangles or Disks
    define : dict or path, optional
        More names, as for `hunt`.
    time_limit : float, optional
        In seconds.

    Returns
    -------
    int, Fraction, bool or None
        None if it is undefined on this graph. Only an irrational number is given as a float.

    Raises
    ------
    InputError
        If the expression cannot be read, or the graph has loops or parallel edges.
    Undecided
        If the time runs out.

    Examples
    --------
    >>> pardom.value("total_domination / gamma", nx.petersen_graph())
    Fraction(4, 3)
    """
    evaluate = evaluator_of(expression, define)
    require_no_loops(graph, expression)
    if hasattr(graph, "adj") and has_parallel_edges(graph):  # type: ignore[arg-type]
        raise InputError("the graph has parallel edges, and expressions are about simple graphs")
    try:
        found = evaluate(plain_graph(as_instance(graph)), Deadline.after(time_limit))
    except Undefined:
        return None
    return found if isinstance(found, int | Fraction) else float(middle(found))


def plain_graph(given: Any) -> Instance:
    if not isinstance(given, Instance) or isinstance(given, Cover):
        raise InputError("an expression is about a graph, intervals or shapes, which this is not")
    return given
