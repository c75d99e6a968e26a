"""Annealing on a block, of which the graph is one copy or several joined."""

from typing import Any

import numpy as np

from pardom.core.model.exact import Floats, Ints
from pardom.core.runtime.compiled import compiled, lowest, popcount
from pardom.solvers.kernels.bitsets import (
    component,
    degree_range,
    everyone,
    is_connected,
    toggle,
)
from pardom.solvers.kernels.domination import count_sets
from pardom.solvers.kernels.structure import components
from pardom.verify.hunt.search.sieve_kernels import UNKNOWN, class_of

# How copies are joined, by the block's vertices 0 and `port`. With SHARED, a link is one vertex.
PATH, CYCLE, CLIQUE, HUB, SHARED_PATH, SHARED_CYCLE, SHARED_HUB = range(7)
# The entries of a plan, and its kinds of move.
SIZE, JOIN, COPIES, PORT, MOVES, LEAST, MOST, IS_CONNECTED, IS_BIPARTITE, FUEL = range(10)
ANY_EDIT, KEEP_DEGREES, KEEP_A_TREE, KEEP_A_CLASS = range(4)
# The entries of a walk's counters, of its costs, and of a class's guide.
SEED, STEPS, N, IS_PENDING, SPENT, PASSED_OVER = range(6)
HERE, THERE, TEMPERATURE = range(3)
COST, KIND, VALUE, PULL = range(4)
_MOST_COUNTED = 2000


@compiled
def assemble(block: Ints, plan: Ints, graph: Ints) -> int:
    """Gives n, which the caller must keep to 64."""
    size, join, copies, port = plan[SIZE], plan[JOIN], plan[COPIES], plan[PORT]
    if copies == 1:
        for v in range(size):
            graph[v] = block[v]
        return int(size)
    names, n = np.empty((copies, size), np.int64), 0
    for c in range(copies):
        for v in range(size):
            if v == 0 and c and join >= SHARED_PATH:
                names[c, v] = 0 if join == SHARED_HUB else names[c - 1, port]
            elif v == port and c == copies - 1 and join == SHARED_CYCLE:
                names[c, v] = 0
            else:
                names[c, v], n = n, n + 1
    graph[:] = 0
    for c in range(copies):
        for v in range(size):
            for u in range(v):
                if block[v] >> u & 1:
                    _link(graph, names[c, u], names[c, v])
        for earlier in range(c if join == CLIQUE else 0):
            _link(graph, names[earlier, 0], names[c, 0])
        if join == HUB:
            _link(graph, n, names[c, 0])
            _link(graph, n, names[c, port])
        elif join == CYCLE or (join == PATH and c + 1 < copies):
            _link(graph, names[c, port], names[(c + 1) % copies, 0])
    return n + int(join == HUB)


@compiled
def _link(graph: Ints, u: int, v: int) -> None:
    if u != v and not graph[u] >> v & 1:
        toggle(graph, u, v)


@compiled
def random_below(counters: Ints, below: int) -> int:
    counters[SEED] = counters[SEED] * 6364136223846793005 + 1442695040888963407
    return int((counters[SEED] >> 33 & 0x7FFFFFFF) * below >> 31)


@compiled
def _one_of(counters: Ints, vertices: int) -> int:
    for _ in range(random_below(counters, popcount(vertices))):
        vertices &= vertices - 1
    return lowest(vertices) if vertices else -1


@compiled
def _attach_anew(block: Ints, v: int, u: int, counters: Ints) -> None:
    """Take v out, and put it back as a leaf at u, on an edge at u, beside one, or as u's twin.

    These are the steps by which cacti, block graphs and triangulated polygons are built.
    """
    first, last = _one_of(counters, block[v]), _one_of(counters, block[v])
    while block[v]:
        toggle(block, v, lowest(block[v]))
    if first != last:
        _link(block, first, last)
    how, w = random_below(counters, 4), _one_of(counters, block[u])
    near = 1 << u | (0 if how == 0 or w < 0 else block[u] if how == 1 else 1 << w)
    if how == 2 and w >= 0:
        toggle(block, u, w)
    while near:
        toggle(block, v, lowest(near))
        near &= near - 1


@compiled
def _move(block: Ints, size: int, moves: int, counters: Ints) -> bool:
    """Add or drop an edge, move one end of it, or swap the ends of two."""
    a, full = random_below(counters, size), everyone(size)
    b, c = _one_of(counters, block[a]), _one_of(counters, full & ~block[a] & ~(1 << a))
    if moves == KEEP_A_CLASS and size > 1 and random_below(counters, 2):
        _attach_anew(block, a, _one_of(counters, full & ~(1 << a)), counters)
        return True
    trick = 7 if moves == KEEP_DEGREES else random_below(counters, 8)
    if moves == KEEP_A_TREE and b >= 0:
        toggle(block, a, b)
        side = component(block, 1 << a, full)
        toggle(block, a if trick < 6 else _one_of(counters, side), _one_of(counters, full & ~side))
        return True
    if (b < 0 and trick != 0) or (c < 0 and trick > 2) or max(b, c) < 0:
        return False
    if trick >= 6:
        d = _one_of(counters, block[c] & ~block[b] & ~(1 << b))
        if d < 0:
            return False
        toggle(block, c, d)
        toggle(block, b, d)
    if trick != 0:
        toggle(block, a, b)
    if c >= 0 and trick not in (1, 2):
        toggle(block, a, c)
    return True


@compiled
def _faults(graph: Ints, n: int, plan: Ints) -> int:
    """How far it is from the class."""
    faults, (least, most, _) = 0, degree_range(graph, n)
    for v in range(n if least < plan[LEAST] or most > plan[MOST] else 0):
        faults += max(0, plan[LEAST] - popcount(graph[v]), popcount(graph[v]) - plan[MOST])
    if plan[IS_BIPARTITE] or (plan[IS_CONNECTED] and not is_connected(graph, n)):
        count, is_bipartite = components(graph, n)
        faults += (count - 1) * plan[IS_CONNECTED] + plan[IS_BIPARTITE] * (not is_bipartite)
    return faults


@compiled
def walk(
    tree: Any, plan: Ints, graphs: Ints, counters: Ints, costs: Floats, stack: Ints, until: int
) -> None:
    """To so many steps, or for a moment, or until IS_PENDING: then Python must fill in THERE.

    The rows of `graphs` are the block that is held, the one that is tried, and its whole graph.
    """
    visits, is_of_interest, guides = tree[2], tree[3], tree[4]
    held, tried, graph, fuel = graphs[0], graphs[1], graphs[2], np.zeros(1, np.int64)
    size, pause = plan[SIZE], counters[SPENT] + 1_000_000
    while counters[IS_PENDING] or (counters[STEPS] < until and counters[SPENT] < pause):
        allowed = costs[HERE] - costs[TEMPERATURE] * np.log(
            (random_below(counters, 1 << 30) + 1) / (1 << 30)
        )
        if not counters[IS_PENDING]:
            counters[SPENT] += 2
            for v in range(size):
                tried[v] = held[v]
            is_first = costs[HERE] == np.inf
            if not is_first and not _move(tried, size, plan[MOVES], counters):
                counters[STEPS] += (
                    random_below(counters, size) == 0
                )  # or a rigid block would never end
                continue
            counters[N] = n = assemble(tried, plan, graph)
            counters[STEPS] += 1
            faults = _faults(graph, n, plan)
            if faults:
                costs[THERE] = 1e6 + faults * 5 * costs[TEMPERATURE]
            else:
                fuel[0] = plan[FUEL]
                found = class_of(tree, graph, n, stack, fuel)
                counters[SPENT] += plan[FUEL] - fuel[0]
                if found == UNKNOWN or (found >= 0 and is_of_interest[found]):
                    counters[IS_PENDING] = 1
                    return
                costs[THERE] = 1e5 if found < 0 else guides[found, COST]
                visits[found] += found >= 0
                counters[PASSED_OVER] += found < 0
                pull = guides[found, PULL] * (found >= 0)
                # Few optimal sets mean that the invariant is about to rise.
                if pull and costs[THERE] < allowed:
                    most = int(np.exp(min((allowed - costs[THERE]) / pull, np.log(_MOST_COUNTED))))
                    kind, k, fuel[0] = (
                        int(guides[found, KIND]),
                        int(guides[found, VALUE]),
                        plan[FUEL],
                    )
                    count = count_sets(graph, n, kind, k, most + 1, stack, fuel)
                    counters[SPENT] += plan[FUEL] - fuel[0]
                    costs[THERE] += pull * np.log(count if fuel[0] >= 0 else _MOST_COUNTED)
        counters[IS_PENDING] = 0
        if costs[THERE] <= allowed:
            costs[HERE] = costs[THERE]
            for v in range(size):
                held[v] = tried[v]
