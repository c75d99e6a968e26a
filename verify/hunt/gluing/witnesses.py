"""A random graph around a cheapest witness of a local rule.

The states at each vertex are chosen first, with no graph in view: all that matters is that each
state occurs as often as its partner. Then the ends are paired at random, as in the configuration
model. In a bipartite graph, the even vertices are one side.
"""

from collections import Counter
from itertools import combinations_with_replacement
from random import Random
from typing import NamedTuple

from pardom.solvers.local.half_edges import HalfEdgeRule

_MOST_REPAIRS, _MOST_BALANCES = 500, 60


class Witness(NamedTuple):
    """`states` has those at each vertex."""

    cost: int
    states: tuple[tuple[int, ...], ...]


def cheapest_witness(rule: HalfEdgeRule, degrees: list[int], is_bipartite: bool) -> Witness | None:
    """Vertex by vertex, keep the cheapest way to each balance of the states that lack a partner."""
    zero = (0,) * len(rule.partners)
    cheapest = {zero: Witness(0, ())}
    for v, degree in enumerate(degrees):
        extended: dict[tuple[int, ...], Witness] = {}
        for states in combinations_with_replacement(range(len(rule.partners)), degree):
            if (own := rule.cost(states)) is None:
                continue
            for balance, (cost, earlier) in cheapest.items():
                after = _with_ends(balance, states, rule, v % 2 if is_bipartite else None)
                if after not in extended or cost + own < extended[after].cost:
                    extended[after] = Witness(cost + own, (*earlier, states))
        nearest = sorted(extended, key=lambda balance: sum(map(abs, balance)))
        cheapest = {balance: extended[balance] for balance in nearest[:_MOST_BALANCES]}
    return cheapest.get(zero)


def _with_ends(
    balance: tuple[int, ...], states: tuple[int, ...], rule: HalfEdgeRule, side: int | None
) -> tuple[int, ...]:
    counts = list(balance)
    for state in states:
        partner = rule.partners[state]
        if side is None and state == partner:
            counts[state] ^= 1
        elif side == 0 or (side is None and state < partner):
            counts[state] += 1
        else:
            counts[partner] -= 1
    return tuple(counts)


def paired_at_random(
    witness: Witness, rule: HalfEdgeRule, is_bipartite: bool, rng: Random
) -> list[list[int]] | None:
    """Each edge as its two ends and the state at the first; or None, if it is no simple graph."""
    ends = [(v, state) for v, states in enumerate(witness.states) for state in states]
    rng.shuffle(ends)
    ends.sort(key=lambda end: end[0] % 2 if is_bipartite else end[1], reverse=True)
    edges = []
    while ends:
        u, state = ends.pop()
        v, _ = other = next(end for end in ends if end[1] == rule.partners[state])
        ends.remove(other)
        edges.append([u, v, state])
    for _ in range(_MOST_REPAIRS):
        copies = Counter(frozenset(edge[:2]) for edge in edges)
        faulty = [e for e in edges if e[0] == e[1] or copies[frozenset(e[:2])] > 1]
        if not faulty:
            return edges
        edge = rng.choice(faulty)
        alike = rng.choice([other for other in edges if other[2] == edge[2]])
        edge[1], alike[1] = alike[1], edge[1]
    return None
