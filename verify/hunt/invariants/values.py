"""The invariants of one instance, each worked out when it is first used."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from pardom.core.model.cover import as_cover
from pardom.core.model.exact import Ints
from pardom.core.model.graph import Graph, Instance
from pardom.core.runtime.deadlines import Deadline
from pardom.problems.goals import Goal, goal_for
from pardom.problems.instance import ProblemInstance
from pardom.problems.parameters import ALPHA, NEIGHBOURS, K
from pardom.problems.problem import Problem
from pardom.problems.registry import problem_named
from pardom.solvers.solve import proved
from pardom.verify.engine.oracles import Oracles
from pardom.verify.hunt.invariants import registry
from pardom.verify.hunt.invariants.bitsets import MAX_SIZE, TOO_HARD, UNDEFINED, new_stack, words_of
from pardom.verify.hunt.invariants.record import Invariant, Undefined
from pardom.verify.hunt.invariants.registry import CODES, INVARIANTS
from pardom.verify.hunt.invariants.user_functions import Predicate, number_from

FUEL = 2_000_000  # after so many nodes, a solver does better than a kernel
_SECONDS, _SECONDS_TO_CONFIRM = 60, 600
_BRUTE_FORCE_SIZE = 18


class Asked(NamedTuple):
    """One question to a kernel, and its answer. Without a code, no kernel can answer it."""

    code: int | None
    argument: int = 0
    of_complement: bool = False
    answer: int = 0


class Invariants:
    """`known` holds what has been used so far, and `asked` lists it in order.

    `promise`, from 0 to 1, tells a search how near an invariant is to its next value up.
    """

    is_compiled = True
    is_confirming = False

    def __init__(self, instance: Instance, defined: Mapping[str, Predicate] = {}) -> None:
        self.instance, self.n, self.defined = instance, instance.n, defined
        self.known: dict[str, Any] = {}
        self.asked: list[Asked] = []
        self.is_complement = False
        self.has_floats = False
        self.promise = 0.0
        # For each call of an oracle.
        self.seconds: float = _SECONDS

    @property
    def graph(self) -> Graph:
        return self.instance.graph

    @cached_property
    def complement(self) -> Invariants:
        other = type(self)(Graph.from_networkx(nx.complement(self._networkx)), self.defined)
        other.asked, other.is_complement = self.asked, not self.is_complement
        other.seconds = self.seconds
        vars(other)["complement"] = self
        return other

    @cached_property
    def _networkx(self) -> nx.Graph[int]:
        return self.graph.to_networkx()

    @cached_property
    def _words(self) -> Ints:
        return words_of(self.graph)

    def __getitem__(self, name: str) -> Any:
        return self.value(name)

    def value(self, name: str, *arguments: Any) -> Any:
        key = f"{name}({', '.join(map(str, arguments))})" if arguments else name
        if key not in self.known:
            self.known[key] = self._worked_out(name, *arguments)
        if self.known[key] is None:
            where = INVARIANTS[name].unless if name in INVARIANTS else "some graph"
            raise Undefined(f"{key} is undefined on {where}")
        return self.known[key]

    def _worked_out(self, name: str, *arguments: Any) -> Any:
        if name in self.defined:
            self.asked.append(Asked(None))
            number, is_rounded = number_from(name, self.defined[name], self.graph, arguments)
            self.has_floats |= is_rounded
            return number
        record = INVARIANTS[name]
        if record.derived:
            return record.derived(self, *arguments)
        if record.kind == "sequence":
            return self._sequence(record)
        argument = record.argument(self.n, *arguments) if record.argument else 0
        answer = self._by_kernel(record, argument)
        if answer == TOO_HARD:
            found = self._without_a_kernel(record, argument)
            answer = UNDEFINED if found is None else int(found)
        self.asked.append(Asked(CODES[name], argument, self.is_complement, answer))
        return None if answer == UNDEFINED else answer

    def _sequence(self, record: Invariant) -> tuple[int, ...]:
        entries = [self._by_kernel(record, position) for position in range(self.n)]
        if TOO_HARD in entries:
            entries = list(self._without_a_kernel(record, 0))
        code = CODES[record.name]
        self.asked += [Asked(code, i, self.is_complement, x) for i, x in enumerate(entries)]
        return tuple(entries)

    def _by_kernel(self, record: Invariant, argument: int) -> int:
        if not self.is_compiled or self.n > MAX_SIZE:
            return TOO_HARD
        code, fuel = CODES[record.name], np.array([FUEL])
        return registry.kernel_value(code, argument, self._words, self.n, new_stack(), fuel)

    def _without_a_kernel(self, record: Invariant, argument: int) -> Any:
        if record.problem:
            return self._optimum_of(problem_named(record.problem), argument)
        if record.from_degrees and not self.is_confirming:
            return record.from_degrees(sorted(self.graph.degrees.tolist(), reverse=True))
        assert record.reference
        arguments = (self._networkx, argument) if record.parameter else (self._networkx,)
        reference = partial(record.reference, *arguments)
        return self._oracles.value_of(reference) if record.is_hard else reference()

    def _optimum_of(self, problem: Problem, argument: int) -> int | None:
        parameters: dict[str, int | Fraction] = {}
        if problem.parameter in (K, NEIGHBOURS):
            parameters["k"] = argument
        elif problem.parameter is ALPHA:
            parameters["alpha"] = Fraction(argument, self.n)
        if problem.is_domination and not self.is_confirming:
            return self.optimum(goal_for(as_cover(self.instance), parameters))
        best = self._oracles.optimum(ProblemInstance(problem, self._networkx, parameters))
        return None if best is None else int(best.value)

    @cached_property
    def _oracles(self) -> Oracles:
        return Oracles(seconds=self.seconds)

    def optimum(self, goal: Goal) -> int:
        return proved(self.instance, goal, "auto", Deadline.after(self.seconds)).value


class PlainInvariants(Invariants):
    """For a few graphs, which are not worth loading compiled code."""

    is_compiled = False


class OracleInvariants(PlainInvariants):
    """For confirming a counterexample: adjacency from all pairs, and optima from an oracle."""

    is_confirming = True

    @cached_property
    def graph(self) -> Graph:
        return self._oracles.graph(self.instance)

    @cached_property
    def _oracles(self) -> Oracles:
        return Oracles(["brute" if self.n <= _BRUTE_FORCE_SIZE else "ilp"], _SECONDS_TO_CONFIRM)

    def optimum(self, goal: Goal) -> int:
        return self._oracles.best(self.instance, goal).value
