"""What a solver or a reduction assumes of an instance, or what a reduction claims of its target.

A hypothesis that is undefined, or whose function fails, leaves the case undecided. It never
refutes, and it never passes over a case in silence.
"""

from __future__ import annotations

import inspect
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, pairwise
from typing import Any

import networkx as nx

from pardom.core.errors import InputError, Undecided, Undefined
from pardom.core.model.cover import Cover
from pardom.core.model.intervals import Intervals
from pardom.core.model.labelled import with_labels
from pardom.core.model.network import Network
from pardom.core.model.serialisation import Subject
from pardom.core.model.shapes import Shapes
from pardom.core.runtime.guard import Guarded, Misbehaved
from pardom.problems.kinds import SETS, as_given
from pardom.problems.problem import Problem
from pardom.verify.language.evaluation import on_order, truth_of
from pardom.verify.language.parsing import parameter_sorts, parse
from pardom.verify.language.restrictions import Restrictions
from pardom.verify.language.statements import Test, as_test, label_of
from pardom.verify.language.tree import Sort, Statement
from pardom.verify.language.user_functions import named_by
from pardom.verify.language.values import Values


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


_OF_SETS: dict[str, Sort] = {
    name: "statement" if isinstance(value, bool) else "number"
    for name, value in _names_of_sets([]).items()
}


@dataclass(frozen=True)
class Hypothesis:
    """`role` is the argument as which it was given. `seconds` are for one call of a function."""

    test: Test
    problem: Problem
    role: str
    seconds: float

    @classmethod
    def of(
        cls,
        given: Any,
        problem: Problem,
        role: str,
        seconds: float,
        defined: Mapping[str, Any],
        variables: Sequence[str] = (),
    ) -> Hypothesis | None:
        """The `variables` get their values as the problem's parameters do."""
        if given is None:
            return None
        kind, parameters = (
            problem.kind,
            [*variables, *([problem.parameter.name] if problem.parameter else [])],
        )
        if isinstance(given, str) and not kind.has_statements:
            raise InputError(f"{problem.name} is not about graphs: give {role} a function")
        if kind is not SETS or not isinstance(given, str):
            return cls(as_test(given, defined, parameters), problem, role, seconds)
        test = parse(given, {}, {**_OF_SETS, **parameter_sorts(parameters, ())})
        if test.tree.names:
            raise InputError(f"a condition on sets can use only {', '.join(_OF_SETS)}")
        return cls(test, problem, role, seconds)

    def __str__(self) -> str:
        return label_of(self.test).replace("<lambda>", "a given function is true")

    @property
    def users_code(self) -> list[Any]:
        if not isinstance(self.test, Statement):
            return [self.test]
        return [each.own for each in self.test.tree.quantities if each.is_users]

    @property
    def largest_order(self) -> float:
        """The most vertices that it allows, if it says so."""
        return Restrictions.of(self.test, 1).largest_order

    @property
    def needs_more_than_the_instance(self) -> bool:
        if isinstance(self.test, Statement):
            return not self.test.tree.free_variables <= _OF_SETS.keys()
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
        return named_by(self.test, parameters) if callable(self.test) else {}

    def holds(self, instance: Any, parameters: Mapping[str, Any], bound: Any = None) -> bool:
        """The instance is a case's subject, or is as the problem's functions see it."""
        if isinstance(self.test, Statement) and self.problem.kind is SETS:
            sets = as_given(instance) if isinstance(instance, Subject) else instance
            names = _names_of_sets(sets, range(instance.n) if isinstance(instance, Cover) else ())
            return bool(on_order(self.test.tree, parameters=names | dict(parameters)))
        if isinstance(self.test, Statement):
            graph = with_labels(as_given(instance) if isinstance(instance, Network) else instance)
            return truth_of(self.test.tree, Values(graph, is_compiled=False), parameters).holds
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
