"""The record of an invariant. Its number in compiled code and its row in the manual follow."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, Protocol

from pardom.core.errors import Undefined
from pardom.core.model.graph import Instance
from pardom.core.runtime.compiled import compiled
from pardom.problems.goals import Goal
from pardom.verify.hunt.invariants.local_rules import LocalRule

ISOLATED = "a graph with an isolated vertex: add `min_degree >= 1` to --where"
DISCONNECTED = "a disconnected graph: add `connected` to --where"


class InvariantValues(Protocol):
    """The values on one instance, as an invariant that is `derived` from others sees them."""

    instance: Instance
    n: int
    promise: float
    is_confirming: bool

    def value(self, name: str, *arguments: Any) -> Any: ...

    def optimum(self, goal: Goal) -> int: ...


@dataclass(frozen=True)
class Invariant:
    """A name in the language of conjectures.

    Its value comes from `kernel` on up to 64 vertices. On larger graphs, and to confirm a
    counterexample, it is the optimum of the registered `problem`, or else comes from `reference`:
    a function of a networkx graph on 0 … n − 1, which gives None where the value is undefined.
    """

    name: str
    definition: str
    kernel: Any = None
    problem: str | None = None
    reference: Callable[..., Any] | None = None
    kind: Literal["number", "statement", "sequence", "real"] = "number"
    # Whether it counts something, and so is 0 on the graph with no vertex.
    is_a_count: bool = True
    # For reports, if the field has one. A parameter takes the place of "#".
    symbol: str = ""
    # Whether it is NP-hard, so that it is worked out last, and its reference runs in a worker.
    is_hard: bool = False
    # Where it is undefined, and how to exclude that.
    unless: str = "some graph"
    # The name of its parameter; and from n and a value of that, the kernel's `argument`.
    parameter: str = ""
    argument: Callable[[int, Any], int] | None = None
    # In place of a kernel, a function of the `InvariantValues` and the parameter.
    derived: Callable[..., Any] | None = None
    # A quicker way than `reference` for a large graph, from its degrees in descending order.
    from_degrees: Callable[[list[int]], Any] | None = None
    # The kind of set that `count_sets` counts, which tells a search how near the next value is.
    counted_as: int | None = None
    # How it is tabulated on a piece of a graph, if its constraints are local.
    local_rule: Callable[..., LocalRule] | None = None
    # Whether `derived` sets `promise`, which leaves a search no plateau to wander on.
    shows_promise: bool = False

    @property
    def usage(self) -> str:
        return f"{self.name}({self.parameter})" if self.parameter else self.name


def invariant(name: str, definition: str, **options: Any) -> Callable[[Any], Invariant]:
    """Decorates a kernel, which names whichever of these parameters it needs:

    adjacent    for each vertex, its neighbours as the bits of a word
    n           the number of vertices
    argument    the parameter as a whole number, or for a sequence the position in it
    stack       scratch space for a search, from `new_stack`
    fuel        a search takes 1 from `fuel[0]` for each node, and returns TOO_HARD below 0

    The kernel returns a whole number from 0 to 10⁶, a truth value, or UNDEFINED. That of a "real"
    returns it times the `argument`, rounded down; its `reference` gives it exactly, or as `Bounds`.
    """
    return lambda kernel: Invariant(name, definition, compiled(kernel), **options)


def whole_argument(name: str, given: Any, most: float, called: str) -> int:
    """`given` if it is a whole number from 0 to `most`, which a message has as `called`."""
    if isinstance(given, int | Fraction) and given.denominator == 1 and 0 <= given <= most:
        return int(given)
    cause = f"it takes a whole number from 0 to {called}"
    raise Undefined(f"{name}({given}) is undefined when {called} = {most}: {cause}")
