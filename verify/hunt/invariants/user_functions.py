"""The user's own functions of a graph: loading them, and calling them."""

import math
import os
import sys
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from numbers import Rational, Real
from types import FunctionType
from typing import Any, TypeAlias

import numpy as np

from pardom.core.errors import InputError, Undecided
from pardom.core.formats.graphs import graph6
from pardom.core.model.graph import Graph
from pardom.core.runtime.guard import Guarded, Misbehaved
from pardom.core.runtime.pickling import is_the_users
from pardom.core.runtime.user_files import variables_of

Predicate: TypeAlias = Callable[..., Any]
Definitions: TypeAlias = Mapping[str, Predicate] | str | os.PathLike[str] | None
_SECONDS = 60  # as an oracle has


def functions_in(given: Definitions) -> dict[str, Predicate]:
    """Of a file, the public functions that it defines, or imports from the user's own modules."""
    if isinstance(given, str | os.PathLike):
        found = {
            name: value
            for name, value in variables_of(os.fspath(given)).items()
            if callable(value) and not isinstance(value, type) and not name.startswith("_")
            if is_the_users(sys.modules.get(getattr(value, "__module__", None) or "builtins"))
            or (not isinstance(value, FunctionType) and hasattr(value, "func"))
        }
        if not found:
            raise InputError(f"{given} defines no public function")
        return found
    if not isinstance(given, Mapping | None) or not all(map(callable, (given or {}).values())):
        raise InputError("define takes a file, or a dict of names and functions")
    return dict(given or {})


def called(
    name: str, function: Predicate, given: Any, graph: Graph, arguments: Sequence[Any]
) -> Any:
    """A function that misbehaves is a mistake in the conjecture, and no counterexample to it.

    So is one that overruns a timeout of its own. Any other slow call leaves one case undecided.
    """
    guarded = function if isinstance(function, Guarded) else Guarded(function, name, _SECONDS)
    try:
        whole = (int(x) if x == int(x) else x for x in arguments)
        return guarded(given, *whole)
    except Misbehaved as error:
        if error.kind == "timeout" and guarded is not function:
            raise Undecided(f"{error.message} on {described(graph)}") from None
        raise InputError(f"{error.message} on {described(graph)}") from error.__cause__


def described(graph: Graph) -> str:
    if graph.n > 200:
        return f"a graph of {graph.n} vertices"
    return f"the graph {graph6.encode(graph)} (n = {graph.n}, edges {graph.sorted_edges()!s:.200})"


def number_from(
    name: str, function: Predicate, graph: Graph, arguments: Sequence[Any]
) -> tuple[bool | Fraction | None, bool]:
    """Its value, None if it is undefined; and whether that was a float, which may be rounded."""
    value = called(name, function, graph.to_networkx(), graph, arguments)
    if value is None or isinstance(value, bool | np.bool_):
        return None if value is None else bool(value), False
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator)), False
    if not isinstance(value, Real):
        raise InputError(f"{name} returned {value!r:.80}, not a number, on {described(graph)}")
    if not math.isfinite(value):
        return None, False
    near = Fraction(float(value)).limit_denominator(10_000)
    return near if math.isclose(near, value, rel_tol=1e-12) else Fraction(float(value)), True
