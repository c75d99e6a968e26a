"""What a solver or a reduction assumes of an instance, or what a reduction claims of its target.

A hypothesis that is undefined, or whose function fails, leaves the case undecided. It never
refutes, and it never passes over a case in silence.
"""

from __future__ import annotations

import inspect
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, pairwise
from typing import Any, cast

import networkx as nx

from pardom.core.errors import InputError, Undecided, Undefined
from pardom.core.model.cover import Cover
from pardom.core.model.graph import Graph
from pardom.core.model.intervals import Intervals
from pardom.core.model.network import Network
from pardom.core.model.serialisation import Subject
from pardom.core.model.shapes import Shapes
from pardom.core.runtime.guard import Guarded, Misbehaved
from pardom.problems.kinds import SETS, as_given
from pardom.problems.problem import Problem
from pardom.verify.hunt.conjecture import Test, as_test, label_of
from pardom.verify.hunt.invariants.values import PlainInvariants
from pardom.verify.hunt.language.evaluation import truth_of
from pardom.verify.hunt.language.parsing import Statement, free_variables
from pardom.verify.hunt.language.restrictions import Restrictions


def _names_of_sets(sets: list[set[Any]], elements: Iterable[Any] = ()) -> dict[str, Any]:
    """Return the names that a statement about a list of sets may use, with their values."""
    degrees = Counter(dict.fromkeys(elements, 0))
    degrees.update(chain(*sets))
    linked: nx.Graph[Any] = nx.empty_graph(degrees)
    linked.add_edges_from(pair for members in sets for pair in pairwise(members))
    return {
        "n": len(degrees),
        "m": len(sets),
        "min_degree": min(degrees.values(), default=0),
        "max_degree": max(degrees.values(), default=0),
        "min_size": min(map(len, sets), default=0),
        "max_size": max(map(len, sets), default=0),
        "connected": nx.number_connected_components(linked) == 1,
    }


_OF_SETS = list(_names_of_sets([]))


@dataclass(frozen=True)
class Hypothesis:
    """`role` is the argument as which it was given. `seconds` are for one call of a function."""

    test: Test
    problem: Problem
    role: str
    seconds: float

    @classmethod
    def of(cls, given: Any, problem: Problem, role: str, seconds: float) -> Hypothesis | None:
        if given is None:
            return None
        kind, parameters = problem.kind, [problem.parameter.name] if problem.parameter else []
        if isinstance(given, str) and not kind.has_statements:
            raise InputError(f"{problem.name} is not about graphs: give {role} a function")
        test = as_test(given, _OF_SETS if kind is SETS else (), parameters)
        is_of_sets = kind is SETS and isinstance(test, Statement)
        if is_of_sets and not all(name.endswith("()") for name in cast(Statement, test).names):
            raise InputError(f"a condition on sets can use only {', '.join(_OF_SETS)}")
        return cls(test, problem, role, seconds)

    def __str__(self) -> str:
        return label_of(self.test).replace("<lambda>", "a given function is true")

    @property
    def largest_order(self) -> float:
        """The most vertices that it allows, if it says so."""
        return Restrictions.of(self.test, 1).largest_order

    @property
    def needs_more_than_the_instance(self) -> bool:
        if isinstance(self.test, Statement):
            return bool(free_variables(self.test.tree))
        has_more = self._signature is not None and len(self._signature.parameters) > 1
        return (has_more and self.problem.parameters is not None) or self.takes_the_bound({})

    def takes_the_bound(self, parameters: Mapping[str, Any]) -> bool:
        """A function gets the parameters that it names, and the bound if it needs one more."""
        signature = self._signature
        if signature is None:
            return False
        try:
            signature.bind(None, **self._named(parameters))
        except TypeError:
            return True
        return False

    @cached_property
    def _signature(self) -> inspect.Signature | None:
        try:
            return inspect.signature(self.test) if callable(self.test) else None
        except ValueError:  # a compiled function does not say
            return None

    def _named(self, parameters: Mapping[str, Any]) -> dict[str, Any]:
        names = list(self._signature.parameters)[1:] if self._signature else []
        return {name: value for name, value in parameters.items() if name in names}

    def holds(self, instance: Any, parameters: Mapping[str, Any], bound: Any = None) -> bool:
        """The instance is a case's subject, or is as the problem's functions see it."""
        if isinstance(self.test, Statement):
            return truth_of(self.test, self._invariants(instance), parameters).holds
        given = as_given(instance) if isinstance(instance, Subject) else instance
        if isinstance(instance, Intervals | Shapes):
            given.graph["shapes"] = instance
        guarded = Guarded.in_role(
            self.role, self.test, seconds=self.seconds, may_change_input=given is not instance
        )
        arguments = [given, bound] if self.takes_the_bound(parameters) else [given]
        try:
            return guarded.truth(*arguments, **self._named(parameters))
        except Misbehaved as error:
            raise (Undecided if error.kind == "timeout" else Undefined)(error.message) from None

    def _invariants(self, instance: Any) -> PlainInvariants:
        if self.problem.kind is SETS:
            sets = as_given(instance) if isinstance(instance, Subject) else instance
            invariants = PlainInvariants(Graph(1))
            elements = range(instance.n) if isinstance(instance, Cover) else ()
            invariants.known_of_defined = _names_of_sets(sets, elements)
            return invariants
        if isinstance(instance, nx.Graph):
            return PlainInvariants(Graph.from_networkx(instance))
        return PlainInvariants(instance.graph if isinstance(instance, Network) else instance)
