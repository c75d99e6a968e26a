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
    has_parallel_edges,
    require_no_loops,
)
from pardom.core.model.labelled import with_labels
from pardom.core.model.pair import Pair
from pardom.core.runtime.alarm import alarm
from pardom.core.runtime.deadlines import Deadline
from pardom.problems.definitions import Definitions, definitions_in
from pardom.verify.language.bounds import fraction_or_float
from pardom.verify.language.evaluation import Evaluation
from pardom.verify.language.parsing import require_of_a_pair
from pardom.verify.language.statements import statement_of
from pardom.verify.language.tree import Node
from pardom.verify.language.values import values_for


def evaluator_of(expression: str, define: Definitions) -> Callable[[Instance, Deadline], Any]:
    """Return a function that gives its exact value on an instance, or raises `Undefined`."""
    return partial(_exactly, statement_of(expression, definitions_in(define), sort="number").tree)


def _exactly(tree: Node, instance: Instance, deadline: Deadline) -> Any:
    if isinstance(instance, Pair):
        require_of_a_pair(tree)
    values = values_for(instance, tree.quantities)
    values.seconds = deadline.remaining or float("inf")
    with alarm(deadline):
        found = Evaluation(values).value(tree, {})
    if tree.sort == "statement":
        return bool(found)
    return plainest(found) if isinstance(found, Fraction) else found


def value(
    expression: str,
    graph: "InstanceLike | tuple[InstanceLike, InstanceLike]",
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
        Or a tuple of two, for an expression about G, H and their products.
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
    instances = []
    for each in graph if isinstance(graph, tuple) and len(graph) == 2 else [graph]:
        require_no_loops(each, expression)
        if hasattr(each, "adj") and has_parallel_edges(each):  # type: ignore[arg-type]
            raise InputError("the graph has parallel edges, and expressions are about simple ones")
        instances.append(plain_graph(with_labels(each)))
    instance = Pair(*(each.graph for each in instances)) if instances[1:] else instances[0]
    try:
        found = evaluate(instance, Deadline.after(time_limit))
    except Undefined:
        return None
    return fraction_or_float(found)


def plain_graph(given: Any) -> Instance:
    if not isinstance(given, Instance) or isinstance(given, Cover):
        raise InputError("an expression is about a graph, intervals or shapes, which this is not")
    return given
