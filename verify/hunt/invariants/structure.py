"""Connectivity, distances, cycles and graph classes. All take polynomial time."""

import math
from collections.abc import Callable
from itertools import combinations
from typing import Any

import networkx as nx
import numpy as np

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled, lowest, popcount
from pardom.verify.hunt.invariants.bitsets import (
    UNDEFINED,
    component,
    degree_range,
    everyone,
    is_connected,
    neighbours,
)
from pardom.verify.hunt.invariants.record import DISCONNECTED, invariant


@compiled
def count_triangles(adjacent: Ints, n: int) -> int:
    count = 0
    for v in range(n):
        later = adjacent[v] & ~everyone(v)
        while later:
            u = lowest(later)
            later &= later - 1
            count += popcount(later & adjacent[u])
    return count


@compiled
def has_a_claw(adjacent: Ints, n: int) -> bool:
    for v in range(n):
        firsts = adjacent[v]
        while firsts:
            seconds = firsts & (firsts - 1) & ~adjacent[lowest(firsts)]
            firsts &= firsts - 1
            while seconds:
                if seconds & (seconds - 1) & ~adjacent[lowest(seconds)]:
                    return True
                seconds &= seconds - 1
    return False


@compiled
def _breadth_first_search(adjacent: Ints, root: int) -> tuple[int, int, bool]:
    """The root's component, the root's eccentricity in it, and whether it has an odd cycle."""
    seen = layer = 1 << root
    depth, is_odd = -1, False
    while layer:
        reached = neighbours(adjacent, layer)
        depth, is_odd = depth + 1, is_odd or reached & layer != 0
        layer = reached & ~seen
        seen |= layer
    return seen, depth, is_odd


@compiled
def components(adjacent: Ints, n: int) -> tuple[int, bool]:
    """Their number, and whether all are bipartite."""
    unseen, count, is_bipartite = everyone(n), 0, True
    while unseen:
        seen, _, is_odd = _breadth_first_search(adjacent, lowest(unseen))
        unseen, count, is_bipartite = unseen & ~seen, count + 1, is_bipartite and not is_odd
    return count, is_bipartite


@compiled
def radius_and_diameter(adjacent: Ints, n: int) -> tuple[int, int]:
    least, most = n, 0
    for v in range(n):
        seen, depth, _ = _breadth_first_search(adjacent, v)
        if seen != everyone(n):
            return UNDEFINED, UNDEFINED
        least, most = min(least, depth), max(most, depth)
    return least, most


def _plain_girth(graph: Any) -> int | None:
    return None if (length := nx.girth(graph)) == math.inf else int(length)


@invariant(
    "girth",
    "the length of a shortest cycle",
    is_a_count=False,
    reference=_plain_girth,
    unless="a forest: add `not forest` to --where",
)
def girth(adjacent: Ints, n: int) -> int:
    """A cycle closes in a search where an edge lies in a layer, or a vertex has two parents."""
    best = n + 1
    for root in range(n):
        seen = layer = 1 << root
        depth = 0
        while layer and 2 * depth + 1 < best:
            following, rest = 0, layer
            while rest:
                near = adjacent[lowest(rest)]
                rest &= rest - 1
                if near & layer:
                    best = min(best, 2 * depth + 1)
                if near & following:
                    best = min(best, 2 * depth + 2)
                following |= near & ~seen
            seen, layer, depth = seen | following, following, depth + 1
    return best if best <= n else UNDEFINED


@compiled
def has_an_elimination_order(adjacent: Ints, n: int) -> bool:
    """Take away vertices whose neighbours are a clique, for as long as there is one."""
    left, before = everyone(n), 0
    while left != before:
        before = rest = left
        while rest:
            v = lowest(rest)
            rest &= rest - 1
            near = adjacent[v] & left
            while near and not near & (near - 1) & ~adjacent[lowest(near)]:
                near &= near - 1
            if not near:
                left &= ~(1 << v)
    return left == 0


@compiled
def has_an_asteroidal_triple(adjacent: Ints, n: int) -> bool:
    """Three vertices, each two joined by a path that avoids the neighbours of the third."""
    side = np.zeros((n, n), np.int64)  # side[u, v]: the component of v without N[u]
    for u in range(n):
        unseen = outside = everyone(n) & ~adjacent[u] & ~(1 << u)
        while unseen:
            rest = whole = component(adjacent, unseen & -unseen, outside)
            unseen &= ~whole
            while rest:
                side[u, lowest(rest)] = whole
                rest &= rest - 1
    for u in range(n):
        for v in range(u):
            thirds = side[u, v] & side[v, u]
            while thirds:
                if side[lowest(thirds), u] >> v & 1:
                    return True
                thirds &= thirds - 1
    return False


def _plain_triangles(graph: Any) -> int:
    return sum(len({*graph[u]} & {*graph[v]}) for u, v in graph.edges) // 3


def _plain_claw_free(graph: Any) -> bool:
    trios = (trio for v in graph for trio in combinations(graph[v], 3))
    return all(any(graph.has_edge(*pair) for pair in combinations(trio, 2)) for trio in trios)


def _if_connected(function: Callable[[Any], Any]) -> Callable[[Any], Any]:
    return lambda graph: function(graph) if nx.is_connected(graph) else None


@invariant("triangles", "the number of triangles", reference=_plain_triangles)
def triangles(adjacent: Ints, n: int) -> int:
    return count_triangles(adjacent, n)


@invariant(
    "radius",
    "the least eccentricity",
    is_a_count=False,
    reference=_if_connected(nx.radius),
    unless=DISCONNECTED,
)
def radius(adjacent: Ints, n: int) -> int:
    return radius_and_diameter(adjacent, n)[0]


@invariant(
    "diameter",
    "the greatest distance",
    is_a_count=False,
    reference=_if_connected(nx.diameter),
    unless=DISCONNECTED,
)
def diameter(adjacent: Ints, n: int) -> int:
    return radius_and_diameter(adjacent, n)[1]


@invariant(
    "connected", "a path joins each two vertices", reference=nx.is_connected, kind="statement"
)
def connected(adjacent: Ints, n: int) -> bool:
    return is_connected(adjacent, n)


@invariant("tree", "it is connected and has no cycle", reference=nx.is_tree, kind="statement")
def tree(adjacent: Ints, n: int) -> bool:
    return degree_range(adjacent, n)[2] == n - 1 and is_connected(adjacent, n)


@invariant("forest", "it has no cycle", reference=nx.is_forest, kind="statement")
def forest(adjacent: Ints, n: int) -> bool:
    return degree_range(adjacent, n)[2] == n - components(adjacent, n)[0]


@invariant("bipartite", "it has no odd cycle", reference=nx.is_bipartite, kind="statement")
def bipartite(adjacent: Ints, n: int) -> bool:
    return components(adjacent, n)[1]


@invariant(
    "chordal",
    "each cycle of four or more vertices has a chord",
    reference=nx.is_chordal,
    kind="statement",
)
def chordal(adjacent: Ints, n: int) -> bool:
    return has_an_elimination_order(adjacent, n)


@invariant(
    "interval",
    "it is the intersection graph of some intervals",
    reference=lambda graph: nx.is_chordal(graph) and nx.is_at_free(graph),
    kind="statement",
)
def interval(adjacent: Ints, n: int) -> bool:
    """By the theorem of Lekkerkerker and Boland."""
    return has_an_elimination_order(adjacent, n) and not has_an_asteroidal_triple(adjacent, n)


@invariant(
    "claw_free",
    "no vertex has three independent neighbours",
    reference=_plain_claw_free,
    kind="statement",
)
def claw_free(adjacent: Ints, n: int) -> bool:
    return not has_a_claw(adjacent, n)


@invariant(
    "triangle_free",
    "it has no triangle",
    reference=lambda graph: not _plain_triangles(graph),
    kind="statement",
)
def triangle_free(adjacent: Ints, n: int) -> bool:
    return count_triangles(adjacent, n) == 0
