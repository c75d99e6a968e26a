"""The user's own functions of a graph: calling them, and reading what they return."""

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from inspect import signature
from numbers import Rational, Real
from typing import Any, TypeAlias

import numpy as np

from pardom.core.errors import InputError, Undecided
from pardom.core.formats.graphs import graph6
from pardom.core.model.exact import plainest
from pardom.core.model.graph import Graph, Instance
from pardom.core.model.labelled import as_the_user_knows_it
from pardom.core.runtime.guard import Guarded, Misbehaved
from pardom.verify.language.tree import Vertex

Predicate: TypeAlias = Callable[..., Any]
_SECONDS = 60  # as an oracle has


class GraphParameter(str):
    """A parameter that is a graph is its graph6. This one also keeps the user's names."""

    graph: Graph


def graph_of(parameter: str) -> Graph:
    if isinstance(parameter, GraphParameter):
        return parameter.graph
    return graph6.decode(parameter.encode())


def _plain(argument: Any, names: Sequence[Any]) -> Any:
    if isinstance(argument, frozenset):
        return frozenset(names[v] for v in argument)
    if isinstance(argument, Vertex):
        return names[argument]
    return int(argument) if argument == int(argument) else argument


def named_by(function: Predicate, parameters: Mapping[str, Any]) -> dict[str, Any]:
    """Return the parameters that it takes after its graph. A default must not stand in for one."""
    function = function.function if isinstance(function, Guarded) else function
    try:
        own = list(signature(function).parameters.values())[1:] if parameters else []
    except ValueError:  # a compiled function does not say
        return {}
    names = parameters if any(x.kind is x.VAR_KEYWORD for x in own) else [x.name for x in own]
    return {name: value for name, value in parameters.items() if name in names}


def called(
    name: str, function: Predicate, given: Any, graph: Graph, /, *arguments: Any, **named: Any
) -> Any:
    """A function that misbehaves is a mistake in the conjecture, and no counterexample to it.

    So is one that overruns a timeout of its own. Any other slow call leaves one case undecided.
    """
    guarded = function if isinstance(function, Guarded) else Guarded(function, name, _SECONDS)
    try:
        return guarded(given, *arguments, **named)
    except Misbehaved as error:
        if error.kind == "timeout" and guarded is not function:
            raise Undecided(f"{error.message} on {described(graph)}") from None
        raise InputError(f"{error.message} on {described(graph)}") from error.__cause__


def described(graph: Graph) -> str:
    if graph.n > 200:
        return f"a graph of {graph.n} vertices"
    return f"the graph {graph6.encode(graph)} (n = {graph.n}, edges {graph.sorted_edges()!s:.200})"


def value_of(
    name: str, function: Predicate, instance: Instance, graph: Graph, arguments: Sequence[Any]
) -> Any:
    given = as_the_user_knows_it(graph, instance)
    return called(name, function, given, graph, *(_plain(x, list(given)) for x in arguments))


def as_number(name: str, value: Any, graph: Graph) -> tuple[bool | int | Fraction | None, bool]:
    """Return it exactly, or None if it is undefined; and whether it was a float, and so rounded."""
    if value is None or isinstance(value, bool | np.bool_):
        return None if value is None else bool(value), False
    if isinstance(value, Rational):
        return plainest(Fraction(int(value.numerator), int(value.denominator))), False
    if not isinstance(value, Real):
        raise InputError(f"{name} returned {value!r:.80}, not a number, on {described(graph)}")
    if not math.isfinite(value):
        return None, False
    near = Fraction(float(value)).limit_denominator(10_000)
    return near if math.isclose(near, value, rel_tol=1e-12) else Fraction(float(value)), True
