"""A conjecture as a decision tree over its invariants, which compiled code can follow.

Python evaluates the first graph of each kind, and notes which invariants it asked for, in order.
Another graph with the same answers would be evaluated in just the same way, so it is only counted.
A slow invariant is thus worked out only where the evaluation gets as far as needing it.
"""

import math
from collections.abc import Iterator
from functools import cache

import numpy as np

from pardom.core.model.exact import Ints
from pardom.core.model.graph import Graph
from pardom.solvers.kernels.bitsets import new_stack
from pardom.solvers.kernels.calls import Call
from pardom.verify.engine.cases import Case, Observation
from pardom.verify.engine.tally import Tally
from pardom.verify.hunt.conjecture import ConjectureProperty, Examined
from pardom.verify.hunt.search import sieve_kernels
from pardom.verify.hunt.search.guidance import Guide, guide_for, near_miss
from pardom.verify.language.values import Asked, Values

_MOST_NODES = 1 << 15
SECONDS_IN_A_SEARCH = 0.5  # for an oracle, so that no one graph stalls a search


def graph_of(words: Ints, n: int) -> Graph:
    rows = np.unpackbits(words[:n].view(np.uint8).reshape(n, 8), axis=1, bitorder="little")
    return Graph(int(n), np.argwhere(np.triu(rows[:, :n])))


class Sieve:
    """`tally` is up to date after `flush`. A search leaves out what it cannot decide.

    With `fuel`, it also leaves out a graph that needs more than that, and asks no solver instead.
    If it `is_lenient`, a graph that narrowly misses the hypothesis may cost less than one inside.
    """

    def __init__(
        self,
        conjecture: ConjectureProperty,
        stage: str,
        tally: Tally,
        is_a_search: bool,
        fuel: int | None = None,
        is_lenient: bool = False,
    ) -> None:
        self.conjecture, self.stage, self.tally = conjecture, stage, tally
        self.is_a_search, self.stack, self.unit = is_a_search, new_stack(), 0.0
        self.fuel, self.is_lenient = fuel, is_lenient
        # Only a walk needs to know what one step of each invariant would gain.
        self.looks_closely = False
        self.restrictions = cache(conjecture.restrictions)
        self.nodes = np.zeros((_MOST_NODES, 3), np.int64)
        self.table = np.zeros((4 * _MOST_NODES, 2), np.int64)
        self.visits = np.zeros(_MOST_NODES, np.int64)
        self.is_of_interest = np.zeros(_MOST_NODES, np.bool_)
        self.guides = np.zeros((_MOST_NODES, 4))
        self.tree = (self.nodes, self.table, self.visits, self.is_of_interest, self.guides)
        self._node_count = 1
        # The nodes have only their addresses.
        self._calls: set[Call] = set()
        self._classes: list[Tally] = []

    def _restart(self) -> None:
        """Start the tree again, since the questions that a graph is asked have changed."""
        self.flush()
        self.table[:], self._node_count, self._classes = 0, 1, []

    def examine(self, graph: Graph) -> Guide:
        """Count one graph that the tree could not, and grow the tree by it."""
        seen: list[Examined] = []

        def check(_case: Case) -> Iterator[Observation]:
            seen.append(self.conjecture.examine(graph, values))
            return seen[0].observations()

        one = Tally(self.tally.keep, different=self.tally.different)
        values = Values(graph)
        if self.is_a_search:
            values.seconds, values.fuel = SECONDS_IN_A_SEARCH, self.fuel
        one.run(check, Case(graph), self.stage)
        outside = near_miss(self.conjecture, seen[0]) if self.is_lenient and seen else None
        asked, guide = list(values.asked), outside or Guide(1e5)
        is_general = all(each.call is not None for each in asked)
        if self.is_a_search:
            one.forget_doubts()
            if seen and not outside:
                guide = guide_for(self.conjecture, seen[0], is_general and self.looks_closely)
            self.unit = self.unit or guide.unit
        if one.failures:
            self.flush()
        self.tally.add(one)
        has_room = max(self._node_count + len(asked), len(self._classes) + 2) < _MOST_NODES
        if seen and seen[0].tested:
            self._restart()
        elif is_general and has_room:
            self._grow([Asked(answer=graph.n), *asked], one, guide)
        if len(self.tally.failures) >= self.tally.keep > 1:
            self.is_of_interest[:] = False
        return guide

    def _grow(self, asked: list[Asked], one: Tally, guide: Guide) -> None:
        node = 0
        for this, following in zip(asked, [*asked[1:], None], strict=True):
            slot = sieve_kernels.slot_of(self.table, node, this.answer)
            if not self.table[slot, 0]:
                target = self._node_count if following else -2 - len(self._classes)
                self.table[slot] = sieve_kernels.key_of(node, this.answer), target
                if following and (call := following.call):
                    self._calls.add(call)
                    self.nodes[target] = call.address, call.argument, following.of_complement
                    self._node_count += 1
                else:
                    self.guides[len(self._classes)] = guide[:4]
                    self.is_of_interest[len(self._classes)] = bool(one.failures)
                    self._classes.append(one)
                    one.failures = []
            node = int(self.table[slot, 1])

    def cost_of(self, words: Ints, n: int, fuel: int) -> float:
        found = sieve_kernels.class_of(self.tree, words, n, self.stack, np.array([fuel]))
        if found == sieve_kernels.UNKNOWN or (found >= 0 and self.is_of_interest[found]):
            return self.examine(graph_of(words, n)).cost
        if found < 0:
            self.tally.left_out[self.stage] += 1
            return math.inf
        self.visits[found] += 1
        return float(self.guides[found, 0])

    def flush(self) -> None:
        for found in np.flatnonzero(self.visits[: len(self._classes)]).tolist():
            self.tally.add(self._classes[found], int(self.visits[found]))
            self.visits[found] = 0
