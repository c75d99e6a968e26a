"""Annealing on a piece: plant a cheap witness of one invariant, then keep it and raise another.

The witness is a state for each edge. A vertex's `code` counts the states at it, one digit for each.
"""

from itertools import product
from random import Random
from typing import Any

import networkx as nx
import numpy as np

from pardom.core.model.exact import Ints
from pardom.core.model.graph import Graph
from pardom.core.runtime.compiled import compiled
from pardom.verify.hunt.gluing.library import Library
from pardom.verify.hunt.gluing.pieces import GraphClass, Piece
from pardom.verify.hunt.invariants.bitsets import (
    is_connected,
    neighbours,
    new_stack,
    toggle,
    words_of,
)
from pardom.verify.hunt.invariants.domination import count_sets
from pardom.verify.hunt.invariants.local_rules import LocalRule
from pardom.verify.hunt.search.annealing_kernels import random_below

_BASE = 16
# A vertex whose states are not allowed costs this. While annealing, it costs only `_PENALTY`.
_FORBIDDEN, _PENALTY = 1000, 3
_PLANTING_STEPS = 6_000
_NO_WITNESS = LocalRule((0,), lambda _states: 0)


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
def plant(walker: Any, seed: Ints, steps: int) -> int:
    """Anneal on the witness's cost. Gives that cost, which is huge if it is no witness."""
    adjacent, codes, costs = walker[1], walker[2], walker[3]
    new, old = np.zeros((2, 4), np.int64), np.zeros((2, 4), np.int64)
    for step in range(steps):
        switches = random_below(seed, 2) == 1
        if _propose(walker, seed, new, old, switches):
            was_connected = switches and is_connected(adjacent, len(codes))
            change = _replace(walker, new, old)
            forbidden = (change + _FORBIDDEN // 2) // _FORBIDDEN
            change -= forbidden * (_FORBIDDEN - _PENALTY)
            is_too_dear = change > -(0.55 - 0.4 * step / steps) * np.log(_uniform(seed))
            if is_too_dear or (was_connected and not is_connected(adjacent, len(codes))):
                _replace(walker, old, new)
    return int(costs[codes].sum())


@compiled
def raise_above(walker: Any, seed: Ints, kind: int, bound: int, stack: Ints, fuel: Ints) -> bool:
    """Anneal on the log of the number of dominating sets within the bound, until there is none."""
    adjacent, n = walker[1], len(walker[2])
    new, old = np.zeros((2, 4), np.int64), np.zeros((2, 4), np.int64)
    heat = 0.1 + 0.2 * _uniform(seed)
    count = count_sets(adjacent, n, kind, bound, 1 << 30, stack, fuel)
    while count and fuel[0] > 0:
        fuel[0] -= 1
        switches = random_below(seed, 4) > 0
        if not _propose(walker, seed, new, old, switches):
            continue
        is_kept = _replace(walker, new, old) <= 0 and is_connected(adjacent, n)
        if is_kept and switches:
            most = int((count + 1) * _uniform(seed) ** -heat) - 1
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
        kinds = [terms[i].record.counted_as for i in self.large]
        self.is_suited = len(kinds) == 1 and kinds[0] is not None and len(self.small) <= 1
        self.rule = library.rules[self.small[0]] if self.small else _NO_WITNESS
        self.costs = np.full(_BASE ** len(self.rule.partners), _FORBIDDEN)
        for counts in product(range(wanted.degrees[-1] + 1), repeat=len(self.rule.partners)):
            states = tuple(state for state, count in enumerate(counts) for _ in range(count))
            if (cost := self.rule.cost(states)) is not None:
                self.costs[sum(count * _BASE**state for state, count in enumerate(counts))] = cost

    def _start(self, n: int) -> Piece | None:
        """With the greatest degree everywhere, counting one or two legs."""
        degree = self.wanted.degrees[-1]
        legs = 2 - degree * n % 2
        if not self.wanted.is_bipartite:
            graph = nx.havel_hakimi_graph([degree - (v < legs) for v in range(n)])
        elif n % 2:
            return None
        else:
            half = n // 2
            graph = nx.Graph(
                (v, half + (v + step) % half) for v in range(half) for step in range(degree)
            )
            graph.remove_edge(0, half)
        starts = tuple(v for v in sorted(graph) if graph.degree(v) < degree)
        return Piece(Graph.simple(n, list(graph.edges)), starts)

    def piece_on(self, n: int, rng: Random, fuel: Ints) -> Piece | None:
        """One in which the large invariant outweighs the rest; or None. It takes from the fuel."""
        if (start := self._start(n)) is None:
            fuel[0] = 0
            return None
        edges = np.column_stack([np.sort(start.graph.edges), np.zeros(start.graph.m, np.int64)])
        partners, codes = np.array(self.rule.partners), np.zeros(n, np.int64)
        np.add.at(codes, edges[:, 0], 1)
        np.add.at(codes, edges[:, 1], _BASE ** partners[0])
        limits = (self.wanted.girth, int(self.wanted.is_bipartite))
        walker = (edges, words_of(start.graph).copy(), codes, self.costs, partners, limits)
        seed, steps = np.array([rng.getrandbits(62)]), n * (_PLANTING_STEPS if self.small else 200)
        cost = plant(walker, seed, steps)
        fuel[0] -= steps
        if cost >= _FORBIDDEN // 2:
            return None
        library, (large,) = self.library, self.large
        rest = library.gain_of(n, n * self.wanted.degrees[-1])
        rest += sum(int(library.weights[i]) * cost for i in self.small)
        bound, kind = (
            -rest // int(library.weights[large]),
            library.form.terms[large].record.counted_as,
        )
        if not 0 < bound < n or not raise_above(
            walker, seed, int(kind or 0), bound, new_stack(), fuel
        ):
            return None
        graph = Graph.simple(n, edges[:, :2])
        return Piece(graph, start.legs) if self.wanted.allows(graph) else None
