"""Connectivity, distances, cycles and graph classes. All take polynomial time."""

import numpy as np

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled, lowest, popcount
from pardom.solvers.kernels.bitsets import (
    UNDEFINED,
    component,
    degree_range,
    everyone,
    is_connected,
    neighbours,
)
from pardom.solvers.kernels.calls import accelerator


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


@accelerator("girth")
def girth(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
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


@accelerator("triangles")
def triangles(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return count_triangles(adjacent, n)


@accelerator("radius")
def radius(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return radius_and_diameter(adjacent, n)[0]


@accelerator("diameter")
def diameter(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return radius_and_diameter(adjacent, n)[1]


@accelerator("connected")
def connected(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return is_connected(adjacent, n)


@accelerator("tree")
def tree(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return degree_range(adjacent, n)[2] == n - 1 and is_connected(adjacent, n)


@accelerator("forest")
def forest(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return degree_range(adjacent, n)[2] == n - components(adjacent, n)[0]


@accelerator("bipartite")
def bipartite(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return components(adjacent, n)[1]


@accelerator("chordal")
def chordal(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return has_an_elimination_order(adjacent, n)


@accelerator("interval")
def interval(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    """By the theorem of Lekkerkerker and Boland."""
    return has_an_elimination_order(adjacent, n) and not has_an_asteroidal_triple(adjacent, n)


@accelerator("claw_free")
def claw_free(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return not has_a_claw(adjacent, n)


@accelerator("triangle_free")
def triangle_free(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return count_triangles(adjacent, n) == 0


@accelerator("unicyclic")
def unicyclic(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return degree_range(adjacent, n)[2] == n and is_connected(adjacent, n)


@accelerator("cactus")
def cactus(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    """Each edge outside a spanning tree closes a cycle, and no two of those may share an edge."""
    parent, depth, seen, on_a_cycle = np.zeros(n, np.int64), np.zeros(n, np.int64), 1, 0
    new = neighbours(adjacent, seen) & ~seen
    while new:
        v = lowest(new)
        parent[v] = lowest(adjacent[v] & seen)
        depth[v], closing = depth[parent[v]] + 1, adjacent[v] & seen & ~(1 << parent[v])
        while closing:
            a, b, closing = v, lowest(closing), closing & (closing - 1)
            while a != b:
                a, b = (a, b) if depth[a] > depth[b] else (b, a)
                if on_a_cycle >> a & 1:
                    return False
                on_a_cycle, a = on_a_cycle | 1 << a, parent[a]
        seen |= 1 << v
        new = (new | adjacent[v]) & ~seen
    return seen == everyone(n)


@accelerator("block_graph")
def block_graph(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    """These are the chordal graphs in which no two vertices apart have two common neighbours."""
    for v in range(n):
        for u in range(v):
            if not adjacent[v] >> u & 1 and popcount(adjacent[u] & adjacent[v]) > 1:
                return False
    return has_an_elimination_order(adjacent, n)
