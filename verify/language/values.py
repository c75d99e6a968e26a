"""The quantities of one instance, each worked out when it is first used, by the quickest means."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from importlib import import_module
from typing import Any, NamedTuple

import networkx as nx

from pardom.core.errors import TooLarge
from pardom.core.model.cover import as_cover
from pardom.core.model.exact import Ints, plainest
from pardom.core.model.graph import Graph, Instance
from pardom.core.model.labelled import inheriting
from pardom.core.model.pair import Pair
from pardom.core.runtime.deadlines import Deadline
from pardom.problems.counting import count_answers
from pardom.problems.goals import goal_for
from pardom.problems.parameters import ALPHA
from pardom.solvers.kernels.bitsets import MAX_SIZE, TOO_HARD, UNDEFINED, words_of
from pardom.solvers.kernels.calls import FUEL, Call
from pardom.solvers.kernels.registry import ACCELERATORS
from pardom.solvers.local.search import Search, least_cost, search_for
from pardom.solvers.solve import proved
from pardom.verify.engine.oracles import FEW_ANSWERS, Oracles
from pardom.verify.language.bounds import Bounds
from pardom.verify.language.quantities import Quantity
from pardom.verify.language.spectrum import spectral_radius
from pardom.verify.language.user_functions import as_number, value_of

# A real number is first asked for in units of one over these, and only then exactly.
SCALES = (64, 1 << 20)
_SLACK = Fraction(1, 10**7)
_SECONDS = 60
_WITHOUT_WAITING = 5  # vertices
# On a large graph, these need no networkx graph. The degrees come greatest first.
_FROM_DEGREES: dict[str, Callable[[list[int]], Any]] = {
    "n": len,
    "m": lambda degrees: sum(degrees) // 2,
    "min_degree": min,
    "max_degree": max,
    "leaves": lambda degrees: degrees.count(1),
    "degrees": tuple,
}


class Asked(NamedTuple):
    """One question to a kernel, and its answer. With no `call`, no kernel can answer it."""

    call: Call | None = None
    of_complement: bool = False
    answer: int = 0


def between(units: int, scale: int) -> Bounds:
    """Bound a number that was worked out in floats, and rounded down to so many units."""
    return Bounds(Fraction(units, scale) - _SLACK, Fraction(units + 1, scale) + _SLACK)


@lru_cache(4096)
def _accelerated(name: str, argument: int) -> Search:
    return Search(Call(ACCELERATORS[name], argument), Fraction(0), Fraction(1))


def kernel_for(quantity: Quantity, arguments: Sequence[Any] = ()) -> Search | None:
    """Return its accelerator, or else the search for its local rule, or else None."""
    problem = quantity.problem
    if quantity.is_users or quantity.name not in ACCELERATORS:
        return (
            search_for(rule, problem.goal)
            if problem and (rule := quantity.rule(arguments))
            else None
        )
    (number,) = (quantity.parameters(arguments, math.inf).values() if problem else arguments) or [0]
    if max(number.numerator, number.denominator) >= 2**31 + (not problem) or number < 0:
        return None
    if problem and problem.parameter is ALPHA:
        return _accelerated(quantity.name, number.numerator << 31 | number.denominator)
    return _accelerated(quantity.name, int(number)) if number.denominator == 1 else None


def has_a_kernel(quantity: Quantity) -> bool:
    """Say whether compiled code can work it out, at least for some arguments."""
    declared = quantity.declaration
    is_accelerated = quantity.name in ACCELERATORS or getattr(declared, "derived", None)
    return bool(
        getattr(quantity.problem, "rule", None) or (is_accelerated and not quantity.is_users)
    )


def values_for(instance: Instance, quantities: Sequence[Quantity]) -> Values:
    """The smallest graphs do not wait for kernels that have yet to be compiled."""
    if instance.n > _WITHOUT_WAITING or isinstance(instance, Pair):
        return Values(instance)
    kernels: list[Any] = [
        least_cost if each.is_users else ACCELERATORS.get(each.name, least_cost)
        for each in filter(has_a_kernel, quantities)
    ]
    return Values(instance, all(kernel.is_compiled for kernel in kernels))


class Values:
    """`known` holds what has been used so far, and `asked` lists it in order.

    Unless it `is_compiled`, it uses no kernel, which for a few graphs is not worth loading.
    `promise`, from 0 to 1, tells a search how near an invariant is to its next value up.
    """

    def __init__(self, instance: Instance, is_compiled: bool = True) -> None:
        self.instance, self.n, self.is_compiled = instance, instance.n, is_compiled
        self.has_kernels = is_compiled and 0 < self.n <= MAX_SIZE
        self.known: dict[tuple[Quantity, tuple[Any, ...]], Any] = {}
        self.asked: list[Asked] = []
        self._answers: dict[Call, int] = {}
        self.is_complement = self.has_floats = False
        self.promise = 0.0
        # For each call of a solver.
        self.seconds: float = _SECONDS
        # If it is set, a kernel that needs more gives up, and no solver takes over.
        self.fuel: int | None = None

    @property
    def graph(self) -> Graph:
        return self.instance.graph

    @cached_property
    def as_networkx(self) -> nx.Graph[int]:
        return self.graph.to_networkx()

    @cached_property
    def words(self) -> Ints:
        return words_of(self.graph)

    @cached_property
    def complement(self) -> Values:
        graph = Graph.from_networkx(nx.complement(self.as_networkx))
        other = Values(inheriting(self.instance, graph, range(self.n)), self.is_compiled)
        other.asked, other.is_complement = self.asked, not self.is_complement
        other.seconds, other.fuel = self.seconds, self.fuel
        vars(other)["complement"] = self
        return other

    def of_another(self, graph: Graph) -> Values:
        """Of a graph that is made from this one. No kernel's answer can stand for what it says."""
        other = Values(graph, self.is_compiled)
        other.seconds, other.fuel = self.seconds, self.fuel
        self.asked.append(Asked())
        return other

    def _run(self, call: Call) -> int:
        if call not in self._answers:
            self._answers[call] = call.on(self.words, self.n, self.fuel or FUEL)
        answer = self._answers[call]
        if answer == TOO_HARD and self.fuel:
            self.asked.append(Asked())
            raise TooLarge("a kernel has run out of fuel")
        return answer

    def ask(self, call: Call) -> int:
        answer = self._run(call)
        self.asked.append(Asked(None if answer == TOO_HARD else call, self.is_complement, answer))
        return answer

    def real(self, quantity: Quantity, scale: int | None) -> Any:
        """To within one over the `scale`. With none, as exactly as can be."""
        if scale and self.has_kernels and (kernel := kernel_for(quantity, [scale])):
            return between(self.ask(kernel.call), scale)
        return self.of(quantity)

    def named(self, name: str, *arguments: Any) -> Any:
        return self.of(Quantity(name), *arguments)

    def of(self, quantity: Quantity, *arguments: Any) -> Any:
        if (key := (quantity, arguments)) not in self.known:
            self.known[key] = self._worked_out(quantity, arguments)
        if (value := self.known[key]) is None:
            raise quantity.undefined(arguments, self.graph)
        return value

    def count(self, quantity: Quantity, *arguments: Any) -> int:
        """Return the number of a problem's optimal answers."""
        optimum = self.of(quantity, *arguments)
        self.asked.append(Asked())
        given = quantity.instance_on(self.graph, quantity.parameters(arguments, self.n))
        return count_answers(given, optimum)

    def _worked_out(self, quantity: Quantity, arguments: tuple[Any, ...]) -> Any:
        if not self.n and not quantity.is_a_function:
            return quantity.on_no_vertex()
        if not quantity.is_users and (derived := getattr(quantity.declaration, "derived", None)):
            return derived(self.named, *arguments)
        parameters = quantity.parameters(arguments, self.n) if quantity.problem else {}
        if quantity.kind == "sequence" and self.has_kernels and quantity.name in ACCELERATORS:
            return tuple(self.ask(_accelerated(quantity.name, i).call) for i in range(self.n))
        is_plain = quantity.kind in ("number", "statement")
        if not (is_plain and self.has_kernels and (kernel := kernel_for(quantity, arguments))):
            self.asked.append(Asked())
            return self._without_a_kernel(quantity, arguments, parameters)
        call, per_vertex, unit = kernel
        if (answer := self._run(call)) == TOO_HARD:
            value = self._without_a_kernel(quantity, arguments, parameters)
            answer = UNDEFINED if value is None else int((value - self.n * per_vertex) / unit)
        self.asked.append(Asked(call, self.is_complement, answer))
        if answer == UNDEFINED or (not per_vertex and unit == 1):
            return None if answer == UNDEFINED else answer
        return plainest(self.n * per_vertex + answer * unit)

    def _without_a_kernel(
        self, quantity: Quantity, arguments: tuple[Any, ...], parameters: dict[str, Any]
    ) -> Any:
        if quantity.is_a_function or quantity.problem:
            if quantity.problem:
                found = self._optimum(quantity, parameters)
            else:
                found = value_of(quantity.name, quantity.own, self.instance, self.graph, arguments)
            value, is_rounded = as_number(quantity.name, found, self.graph)
            self.has_floats |= is_rounded
            return value
        if quantity.name in _FROM_DEGREES:
            return _FROM_DEGREES[quantity.name](sorted(self.graph.degrees.tolist(), reverse=True))
        if module := quantity.declaration.module:
            value, self.promise = import_module(module).by_enumeration(self.instance)
            return value
        return (quantity.declaration.reference or spectral_radius)(self.as_networkx, *arguments)

    def _optimum(self, quantity: Quantity, parameters: dict[str, Any]) -> Any:
        problem = quantity.declaration
        if problem.is_domination and problem.is_built_in:
            goal = goal_for(as_cover(self.instance), parameters)
            return proved(self.instance, goal, "auto", Deadline.after(self.seconds)).value
        given = quantity.instance_on(self.graph, parameters)
        solver = "auto" if given.answer_count > FEW_ANSWERS else ""
        return Oracles(seconds=self.seconds).value(given, solver)
