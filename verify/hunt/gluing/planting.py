"""Annealing on a piece: plant a cheap witness of one invariant, then keep it and raise another.

The witness is a state for each edge. A vertex's `code` counts the states at it, one digit for each.
"""

from functools import cached_property
from itertools import product
from random import Random
from typing import Any

import numpy as np

from pardom.core.model.exact import Ints
from pardom.core.model.graph import Graph
from pardom.core.runtime.compiled import compiled
from pardom.solvers.kernels.bitsets import (
    is_connected,
    neighbours,
    new_stack,
    toggle,
    words_of,
)
from pardom.solvers.kernels.domination import COUNTED, count_sets
from pardom.solvers.local.half_edges import HalfEdgeRule
from pardom.verify.hunt.gluing.library import Library
from pardom.verify.hunt.gluing.pieces import GraphClass, Piece, is_well_attached
from pardom.verify.hunt.gluing.witnesses import Witness, cheapest_witness, paired_at_random
from pardom.verify.hunt.search.annealing_kernels import random_below

_BASE, _MOST_STATES = 16, 5
_FORBIDDEN = 1000  # what a vertex costs if its states are not allowed
_FUEL_TO_START = 20_000
_NO_WITNESS = HalfEdgeRule((0,), lambda _states: 0)


@compiled
def _uniform(seed: Ints) -> float:
    return (random_below(seed, 1 << 30) + 1) / (1 << 30)


@compiled
def _put(walker: Any, edge: int, u: int, v: int, state: int, sign: int) -> int:
    """Add the edge, or with the sign −1 remove it. Gives the change in the witness's cost."""
    edges, adjacent, codes, costs, partners, _ = walker
    before = costs[codes[u]] + costs[codes[v]]
    codes[u] += sign * _BASE**state
    codes[v] += sign * _BASE ** partners[state]
    edges[edge, 0], edges[edge, 1], edges[edge, 2] = u, v, state
    toggle(adjacent, u, v)
    return int(costs[codes[u]] + costs[codes[v]] - before)


@compiled
def _replace(walker: Any, new: Ints, old: Ints) -> int:
    """Each row is an edge's number, its ends and its state."""
    change = 0
    for rows, sign in ((old, -1), (new, 1)):
        for row in range(2):
            change += _put(walker, rows[row, 0], rows[row, 1], rows[row, 2], rows[row, 3], sign)
    return change


@compiled
def _propose(walker: Any, seed: Ints, new: Ints, old: Ints, switches: bool) -> bool:
    """New states for two edges; and if it `switches`, ab and cd become ad and cb."""
    edges, adjacent, _, _, partners, (girth, is_bipartite) = walker
    for row in range(2):
        edge = random_below(seed, len(edges))
        u, v, state = edges[edge, 0], edges[edge, 1], edges[edge, 2]
        if not is_bipartite and random_below(seed, 2):
            u, v, state = v, u, partners[state]
        old[row, 0], old[row, 1], old[row, 2], old[row, 3] = edge, u, v, state
        new[row, 0], new[row, 1], new[row, 2] = edge, u, v
        new[row, 3] = state if random_below(seed, 2) else random_below(seed, len(partners))
    if not switches:
        return bool(old[0, 0] != old[1, 0])
    new[0, 2], new[1, 2] = old[1, 2], old[0, 2]
    for row in range(2):
        near = adjacent[new[row, 1]] | 1 << new[row, 1]
        for _ in range(girth - 3):
            near |= neighbours(adjacent, near)
        if near >> new[row, 2] & 1:
            return False
    return True


@compiled
def raise_above(walker: Any, seed: Ints, kind: int, bound: int, stack: Ints, fuel: Ints) -> bool:
    """Anneal on the log of the number of dominating sets within the bound, until there is none."""
    adjacent, n = walker[1], len(walker[2])
    new, old = np.zeros((2, 4), np.int64), np.zeros((2, 4), np.int64)
    temperature = 0.1 + 0.2 * _uniform(seed)
    count = count_sets(adjacent, n, kind, bound, 1 << 30, stack, fuel)
    while count and fuel[0] > 0:
        fuel[0] -= 1
        switches = random_below(seed, 4) > 0
        if not _propose(walker, seed, new, old, switches):
            continue
        is_kept = _replace(walker, new, old) <= 0 and is_connected(adjacent, n)
        if is_kept and switches:
            most = int((count + 1) * _uniform(seed) ** -temperature) - 1
            found = count_sets(adjacent, n, kind, bound, most + 1, stack, fuel)
            is_kept = 0 <= found <= most and fuel[0] >= 0
            count = found if is_kept else count
        if not is_kept:
            _replace(walker, old, new)
    return count == 0


class Planter:
    """For a form that needs one kind of dominating set large, and at most one invariant small."""

    def __init__(self, library: Library, wanted: GraphClass) -> None:
        self.library, self.wanted = library, wanted
        weights, terms = library.weights.tolist(), library.form.terms
        self.large = [i for i, weight in enumerate(weights) if weight > 0]
        self.small = [i for i, weight in enumerate(weights) if weight < 0]
        raised = [terms[i].quantity for i in self.large]
        self.rule = library.rules[self.small[0]] if self.small else _NO_WITNESS
        is_counted = len(raised) == 1 and raised[0].name in COUNTED and not raised[0].is_users
        self.is_suited = (
            is_counted and len(self.small) <= 1 and len(self.rule.partners) <= _MOST_STATES
        )
        self._witnesses: dict[int, Witness | None] = {}

    @cached_property
    def costs(self) -> Ints:
        """The cost of each code."""
        costs = np.full(_BASE ** len(self.rule.partners), _FORBIDDEN)
        for counts in product(range(self.wanted.degrees[-1] + 1), repeat=len(self.rule.partners)):
            states = tuple(state for state, count in enumerate(counts) for _ in range(count))
            if (
                len(states) <= self.wanted.degrees[-1]
                and (cost := self.rule.cost(states)) is not None
            ):
                costs[sum(count * _BASE**state for state, count in enumerate(counts))] = cost
        return costs

    def _legs(self, n: int) -> tuple[int, ...]:
        """One or two, so that every degree can be the greatest."""
        return (0,) if self.wanted.degrees[-1] * n % 2 else (0, 1)

    def _witness_on(self, n: int) -> Witness | None:
        if n not in self._witnesses:
            degrees = [self.wanted.degrees[-1] - (v in self._legs(n)) for v in range(n)]
            self._witnesses[n] = cheapest_witness(self.rule, degrees, self.wanted.is_bipartite)
        return self._witnesses[n]

    def _bound(self, n: int, witness: Witness) -> int:
        """The large invariant must exceed this, to outweigh the rest of the form."""
        library = self.library
        rest = library.gain_of(n, n * self.wanted.degrees[-1])
        rest += sum(int(library.weights[i]) * witness.cost for i in self.small)
        return -rest // int(library.weights[self.large[0]])

    def piece_on(self, n: int, rng: Random, fuel: Ints) -> Piece | None:
        """One in which the large invariant outweighs the rest; or None. It takes from the fuel."""
        witness, wanted = self._witness_on(n), self.wanted
        has_the_legs = len(self._legs(n)) >= wanted.fewest_legs
        if witness is None or not has_the_legs or not 0 < (bound := self._bound(n, witness)) < n:
            fuel[0] = 0
            return None
        fuel[0] -= _FUEL_TO_START
        if not (paired := paired_at_random(witness, self.rule, wanted.is_bipartite, rng)):
            return None
        edges = np.array(paired)
        adjacent = words_of(Graph.simple(n, edges[:, :2].copy())).copy()
        if not is_connected(adjacent, n):
            return None
        codes = np.array([sum(_BASE**state for state in states) for states in witness.states])
        limits = (wanted.girth, int(wanted.is_bipartite))
        walker = (edges, adjacent, codes, self.costs, np.array(self.rule.partners), limits)
        kind = COUNTED[self.library.form.terms[self.large[0]].quantity.name]
        seed = np.array([rng.getrandbits(62)])
        if not raise_above(walker, seed, kind, bound, new_stack(), fuel):
            return None
        graph = Graph.simple(n, edges[:, :2])
        piece = Piece(graph, self._legs(n))
        return piece if wanted.allows(graph) and is_well_attached(piece, wanted) else None
