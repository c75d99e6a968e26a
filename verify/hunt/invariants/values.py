"""The invariants of one instance, each worked out when it is first used."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from pardom.core.errors import Undefined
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
from pardom.verify.hunt.invariants.record import Invariant
from pardom.verify.hunt.invariants.registry import CODES, INVARIANTS
from pardom.verify.hunt.invariants.user_functions import Predicate, number_from
from pardom.verify.hunt.numbers.bounds import Bounds

# A real number is first asked for in units of one over these, and only then exactly.
SCALES = (64, 1 << 20)
_SLACK = Fraction(1, 10**7)
# The code of a question that a program answers.
PROGRAM = -1
FUEL = 2_000_000  # after so many nodes, a solver does better than a kernel
_SECONDS, _SECONDS_TO_CONFIRM = 60, 600
_BRUTE_FORCE_SIZE = 18


class Asked(NamedTuple):
    """One question to a kernel, and its answer. Without a code, no kernel can answer it."""

    code: int | None
    argument: int = 0
    of_complement: bool = False
    answer: int = 0
    # In place of a kernel, an expression about vertices, compiled.
    program: tuple[int, ...] = ()


def between(units: int, scale: int) -> Bounds:
    """Of a number that was worked out in floats, and rounded down to so many units."""
    return Bounds(Fraction(units, scale) - _SLACK, Fraction(units + 1, scale) + _SLACK)


def _key_of(name: str, arguments: tuple[Any, ...]) -> str:
    return f"{name}({', '.join(map(str, arguments))})" if arguments else name


class Invariants:
    """`known` holds what has been used so far, and `asked` lists it in order.

    The values of the user's names are kept apart, in `known_of_defined`: a name may mean both.

    `promise`, from 0 to 1, tells a search how near an invariant is to its next value up.
    """

    is_compiled = True
    is_confirming = False

    def __init__(self, instance: Instance, defined: Mapping[str, Predicate] = {}) -> None:
        self.instance, self.n, self.defined = instance, instance.n, defined
        self.known: dict[str, Any] = {}
        self.known_of_defined: dict[str, Any] = {}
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
        other = type(self)(Graph.from_networkx(nx.complement(self.as_networkx)), self.defined)
        other.asked, other.is_complement = self.asked, not self.is_complement
        other.seconds = self.seconds
        vars(other)["complement"] = self
        return other

    @cached_property
    def as_networkx(self) -> nx.Graph[int]:
        return self.graph.to_networkx()

    @cached_property
    def words(self) -> Ints:
        return words_of(self.graph)

    def of_another(self, graph: Graph) -> Invariants:
        """Of a graph that is made from this one. No kernel's answer can stand for what it says."""
        other = type(self)(graph, self.defined)
        other.seconds = self.seconds
        self.asked.append(Asked(None))
        return other

    @property
    def has_kernels(self) -> bool:
        return self.is_compiled and 0 < self.n <= MAX_SIZE

    def real(self, name: str, scale: int | None) -> Any:
        """To within one over the `scale`. With none, as exactly as can be."""
        if scale is None or not self.has_kernels:
            self.asked.append(Asked(None))
            return self.value(name)
        answer = self._by_kernel(INVARIANTS[name], scale)
        self.asked.append(Asked(CODES[name], scale, self.is_complement, answer))
        return between(answer, scale)

    def __getitem__(self, name: str) -> Any:
        return self.value(name)

    def value(self, name: str, *arguments: Any) -> Any:
        key = _key_of(name, arguments)
        if key not in self.known:
            self.known[key] = self._worked_out(name, *arguments)
        if self.known[key] is None:
            raise Undefined(f"{key} is undefined on {INVARIANTS[name].unless}")
        return self.known[key]

    def defined_value(self, name: str, *arguments: Any) -> Any:
        """Return the value of one of the user's names."""
        key = _key_of(name, arguments)
        self.asked.append(Asked(None))
        if key not in self.known_of_defined:
            number, is_rounded = number_from(name, self.defined[name], self.graph, arguments)
            self.known_of_defined[key] = number
            self.has_floats |= is_rounded
        if self.known_of_defined[key] is None:
            raise Undefined(f"{key} is undefined on some graph")
        return self.known_of_defined[key]

    def _worked_out(self, name: str, *arguments: Any) -> Any:
        record = INVARIANTS[name]
        if not self.n:
            return (
                0 if record.is_a_count and record.kind == "number" and not record.derived else None
            )
        if record.kind == "real":
            return self._without_a_kernel(record, 0)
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
        if not self.has_kernels:
            return TOO_HARD
        code, fuel = CODES[record.name], np.array([FUEL])
        return registry.kernel_value(code, argument, self.words, self.n, new_stack(), fuel)

    def _without_a_kernel(self, record: Invariant, argument: int) -> Any:
        if record.problem:
            return self._optimum_of(problem_named(record.problem), argument)
        if record.from_degrees and not self.is_confirming:
            return record.from_degrees(sorted(self.graph.degrees.tolist(), reverse=True))
        assert record.reference
        arguments = (self.as_networkx, argument) if record.parameter else (self.as_networkx,)
        reference = partial(record.reference, *arguments)
        if not record.is_hard:
            return reference()
        return self._oracles.value_of(reference, is_quick=self.n <= _BRUTE_FORCE_SIZE)

    def _optimum_of(self, problem: Problem, argument: int) -> int | None:
        parameters: dict[str, int | Fraction] = {}
        if problem.parameter in (K, NEIGHBOURS):
            parameters["k"] = argument
        elif problem.parameter is ALPHA:
            parameters["alpha"] = Fraction(argument, self.n)
        if problem.is_domination and not self.is_confirming:
            return self.optimum(goal_for(as_cover(self.instance), parameters))
        given = ProblemInstance(problem, self.as_networkx, parameters)
        best = self._oracles_for(problem).optimum(given)
        if problem.goal is None:
            return best is not None
        return None if best is None else int(best.value)

    @cached_property
    def _oracles(self) -> Oracles:
        return Oracles(seconds=self.seconds)

    def _oracles_for(self, problem: Problem) -> Oracles:
        return self._oracles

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

    def _oracles_for(self, problem: Problem) -> Oracles:
        """On graphs with small cuts, as glued ones are, MaxSAT is far quicker than branching."""
        if self.n > _BRUTE_FORCE_SIZE and not problem.parameter and max(self.graph.degrees) <= 3:
            return Oracles(["maxsat"], _SECONDS_TO_CONFIRM)
        return self._oracles

    def optimum(self, goal: Goal) -> int:
        return self._oracles.best(self.instance, goal).value
