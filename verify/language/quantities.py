"""What a name in a statement stands for: an optimum, an invariant, or a user's function."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import networkx as nx

from pardom.core.errors import InputError, Undefined
from pardom.core.model.exact import plainest
from pardom.core.model.graph import Graph
from pardom.core.model.labelled import as_the_user_knows_it
from pardom.problems.instance import ProblemInstance
from pardom.problems.invariants import DISCONNECTED, INVARIANTS, ISOLATED, Invariant
from pardom.problems.kinds import GRAPHS
from pardom.problems.local import Rule
from pardom.problems.parameters import K
from pardom.problems.problem import Problem
from pardom.problems.registry import PROBLEMS

BUILT_IN: dict[str, Problem | Invariant] = {
    problem.in_statements or problem.name.replace("-", "_"): problem
    for problem in PROBLEMS.values()
    if problem.kind is GRAPHS
}
BUILT_IN |= INVARIANTS


@dataclass(frozen=True)
class Quantity:
    """A name. If it `is_users`, it carries its `own` problem or function."""

    name: str
    is_users: bool = False
    own: Any = field(default=None, compare=False)

    @property
    def declaration(self) -> Any:
        return self.own if self.is_users else BUILT_IN[self.name]

    @property
    def is_a_function(self) -> bool:
        return callable(self.own)

    @property
    def problem(self) -> Problem | None:
        return declared if isinstance(declared := self.declaration, Problem) else None

    @property
    def kind(self) -> str:
        """What a function gives shows only when it is run."""
        if problem := self.problem:
            return "number" if problem.goal else "statement"
        return "number or statement" if self.is_a_function else self.declaration.kind

    @property
    def parameter_names(self) -> Sequence[str]:
        return () if self.is_a_function else self.declaration.parameter_names

    @property
    def symbol(self) -> str:
        return "" if self.is_a_function else self.declaration.symbol

    @property
    def definition(self) -> str:
        if self.is_a_function:
            return (getattr(self.own, "function", self.own).__doc__ or "").strip()
        return str(self.declaration.definition)

    def instance_on(self, graph: Graph, parameters: Mapping[str, Any]) -> ProblemInstance:
        """A built-in problem is about the plain graph, whatever weights it has."""
        problem = self.declaration
        given = graph.to_networkx() if problem.is_built_in else as_the_user_knows_it(graph)
        return ProblemInstance(problem, given, parameters)

    def applied_to(self, arguments: Sequence[Any]) -> str:
        words = (
            f"{{{', '.join(map(str, sorted(x)))}}}" if isinstance(x, frozenset) else str(x)
            for x in arguments
        )
        return f"{self.name}({', '.join(words)})" if arguments else self.name

    def parameters(self, arguments: Sequence[Any], n: float) -> dict[str, Any]:
        """Name a problem's arguments, on n vertices. One that is out of range is `Undefined`."""
        assert self.problem
        try:
            plain = (plainest(x) if hasattr(x, "denominator") else x for x in arguments)
            given = dict(zip(self.parameter_names, plain, strict=True))
            if self.problem.parameter is K and given["k"] > n:
                raise InputError(f"k must be at most n, which is {n}")
            return self.problem.checked_parameters(given)
        except InputError as error:
            raise Undefined(f"{self.applied_to(arguments)} is undefined: {error}") from None

    def rule(self, arguments: Sequence[Any]) -> Rule | None:
        problem = self.problem
        if problem is None or problem.rule is None:
            return None
        return problem.rule_for(self.parameters(arguments, 0))

    def on_no_vertex(self) -> int | None:
        """Whatever counts something is 0 there, and the rest is undefined."""
        if problem := self.problem:
            return 0 if problem.goal and (problem.rule or problem.is_built_in) else None
        return 0 if self.declaration.is_a_count else None

    def undefined(self, arguments: Sequence[Any], graph: Graph) -> Undefined:
        """Return the error for a graph on which it has no value, with advice if there is any."""
        unless = getattr(self.declaration, "unless", "some graph")
        if self.problem and graph.n:
            unless = "a graph on which it has no answer: exclude those in --where"
            if rule := self.rule(arguments):
                alone = [x for x in range(len(rule.labels)) if rule.at(x, [0] * len(rule.labels))]
                if rule.table.any() and set(alone) <= set(rule.paired) and not graph.degrees.all():
                    unless = ISOLATED
            elif not nx.is_connected(graph.to_networkx()):
                unless = DISCONNECTED
        return Undefined(f"{self.applied_to(arguments)} is undefined on {unless}")
