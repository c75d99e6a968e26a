"""The fewest choices that cover everything, by core-guided search (OLL).

Andres, Kaufmann, Matheis and Schaub, ICLP 2012; the refinements are those of RC2. A core is a
set of costly variables of which one is true. The bound rises by one, and the further outputs of
a counter over the core become the costly variables.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from pardom.solvers.fast.cliques import disjoint_cliques
from pardom.solvers.fast.totalizers import Counters, Sum

_CONFLICTS_A_TRY = 1000


class CoreSearch:
    """Variables 1 … `size` are the choices. `sat` is a PySAT solver with no clause yet.

    `on_implied` is called with each implied clause, just before that clause is added to `sat`.
    """

    def __init__(
        self,
        sat: Any,
        size: int,
        clauses: Sequence[Sequence[int]],
        on_implied: Callable[[list[int]], None],
    ) -> None:
        self.sat, self.size, self.clauses, self.on_implied = sat, size, clauses, on_implied
        self.counters, self._sent = Counters(size), 0
        # Each costly variable, with the counter that it is an output of, and its place there.
        self.costly: dict[int, tuple[Sum, int]] = {
            choice: (Sum.of([choice]), 1) for choice in range(1, size + 1)
        }
        self.bound = 0
        self.optimum: list[int] | None = None
        sat.append_formula(clauses)

    def bounds(self) -> Iterator[int]:
        """The rising bound. When it ends, `optimum` meets the last one."""
        for clique in disjoint_cliques(self.clauses):
            self._relax(clique, self._release(clique))
            yield self.bound
        waiting: list[tuple[list[int], list[tuple[Sum, int]]]] = []
        while True:
            if not self.sat.solve([-variable for variable in self.costly]):
                core = self._smaller([-literal for literal in self.sat.get_core()])
                waiting.append((core, self._release(core)))
            elif waiting:
                # Disjoint cores are gathered first: counters make the next ones harder to find.
                for core, released in waiting:
                    self._relax(core, released)
                    yield self.bound
                waiting = []
            else:
                self.optimum = [x for x in self.sat.get_model() if 0 < x <= self.size]
                return

    def _smaller(self, core: list[int]) -> list[int]:
        needed: list[int] = []
        untried = sorted(core, reverse=True)
        while untried and len(needed) + len(untried) > 1:
            variable = untried.pop()
            self.sat.conf_budget(_CONFLICTS_A_TRY)
            if self.sat.solve_limited([-other for other in needed + untried]) is False:
                kept = set(self.sat.get_core())
                untried = [other for other in untried if -other in kept]
            else:
                needed.append(variable)
        return needed + untried

    def _release(self, core: list[int]) -> list[tuple[Sum, int]]:
        return [self.costly.pop(variable) for variable in core]

    def _relax(self, core: list[int], released: list[tuple[Sum, int]]) -> None:
        self._state(core)
        for counter, place in released:
            self._charge(counter, place + 1)
        counter, paid = self.counters.count(core), 1
        self._state([self._at_least(counter, 1)])
        while paid < len(core) and not self.sat.solve([-self._at_least(counter, paid + 1)]):
            paid += 1
            self._state([self._at_least(counter, paid)])
        self._charge(counter, paid + 1)
        self.bound += paid

    def _state(self, clause: list[int]) -> None:
        self.on_implied(clause)
        self.sat.add_clause(clause)

    def _charge(self, counter: Sum, place: int) -> None:
        if place <= len(counter.inputs):
            self.costly[self._at_least(counter, place)] = counter, place

    def _at_least(self, counter: Sum, place: int) -> int:
        variable = self.counters.at_least(counter, place)
        self.sat.append_formula(self.counters.clauses[self._sent :])
        self._sent = len(self.counters.clauses)
        return variable
