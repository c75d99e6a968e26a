"""A binary tree whose leaves are the sites: built greedily, and improved by simulated annealing.

A node's *boundary* has the demands with sites both below it and elsewhere, and a leaf's has all
of its demands. A node's *bag* is the union of its children's boundaries. The demands of the bag
that are not on the boundary *leave* at that node. The tree affects speed, never a result.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from pardom.core.errors import TooWide
from pardom.core.model.exact import Ints, SmallInts
from pardom.core.runtime.compiled import compiled, compiled_borrowing
from pardom.solvers.fast.sparse.masks import WIDEST
from pardom.solvers.fast.union_find import find

# Annealing was seen to halve the widest bag, and no more.
_WIDEST_AT_FIRST, _WIDEST_TO_GO_ON = 3 * WIDEST, 3 * WIDEST // 2
_MOST_LEAVING = 62  # they are the low bits of one word
# A node's energy estimates the work on its table. Bags up to `_NARROW` get one sweep in `_SELDOM`.
_ENERGIES = 2.0 ** (0.3 * np.arange(2 * _WIDEST_AT_FIRST + 1))
_NARROW, _SELDOM, _FIRST_SWEEPS, _ENERGY_FOR_A_VISIT = 16, 32, 24, 0.3
# The columns of a node: its children, the size of its bag, and its boundary's place in the pool.
LEFT, RIGHT, BAG, START, SIZE, ROOM = range(6)


class Decomposition(NamedTuple):
    """Children come before their parent. Node 0 stands for any subtree in which no demand leaves.

    The bag of x is `demands[starts[x] : starts[x + 1]]`, and its first `leaving[x]` leave.
    """

    children: Ints
    starts: Ints
    demands: SmallInts
    leaving: Ints


def decomposition_of(serves: Any, servers: Any, most_sweeps: int, seed: int) -> Decomposition:
    """Anneal for ever longer, while the tables are expected to cost more than that would."""
    too_wide = TooWide(
        "this instance is too wide for the tree solver, or has too high a degree: use auto"
    )
    if np.diff(serves[0]).max() > WIDEST:
        raise too_wide
    nodes, pool, used = _greedy_tree(serves, servers)
    if not len(nodes):
        raise too_wide
    marks, sweeps = np.zeros(len(servers[0]) - 1, np.int8), _FIRST_SWEEPS
    while sweeps <= most_sweeps and _is_worth_annealing(nodes[:, BAG], sweeps):
        pool, used = _anneal(nodes, pool, used, marks, sweeps, seed + sweeps)
        if sweeps > _FIRST_SWEEPS and nodes[:, BAG].max() > _WIDEST_TO_GO_ON:
            raise too_wide
        sweeps *= 16
    found = Decomposition(*_in_postorder(nodes, pool, marks))
    if np.diff(found.starts).max() > WIDEST or found.leaving.max() > _MOST_LEAVING:
        raise too_wide
    return found


def _is_worth_annealing(bags: SmallInts, sweeps: int) -> bool:
    visits = sweeps * ((bags > _NARROW).sum() + len(bags) / _SELDOM)
    return bool(_ENERGIES[bags[bags > _NARROW]].sum() > _ENERGY_FOR_A_VISIT * visits)


@compiled
def _with_room(pool: SmallInts, needed: int) -> SmallInts:
    if needed <= len(pool):
        return pool
    larger = np.empty(needed + needed // 2, np.int32)
    for i in range(len(pool)):
        larger[i] = pool[i]
    return larger


@compiled_borrowing
def _boundary(nodes: SmallInts, x: Any) -> slice:
    return slice(nodes[x, START], nodes[x, START] + nodes[x, SIZE])


@compiled_borrowing
def _merge(x: int, a: int, b: int, nodes: SmallInts, pool: SmallInts, forest: Any) -> int:
    """Make x the parent of a and b, with its boundary at `START`. Gives where that ends."""
    above, subtrees, seen_by = forest
    nodes[x, LEFT], nodes[x, RIGHT], above[a], above[b] = a, b, x, x
    for child in (a, b):
        for d in pool[_boundary(nodes, child)]:
            subtrees[d] -= seen_by[d] == x
            nodes[x, BAG], seen_by[d] = nodes[x, BAG] + (seen_by[d] != x), x
    for child in (a, b):
        for d in pool[_boundary(nodes, child)]:
            if seen_by[d] == x and subtrees[d] > 1:
                pool[nodes[x, START] + nodes[x, SIZE]], seen_by[d] = d, -1
                nodes[x, SIZE] += 1
    nodes[x, ROOM] = nodes[x, SIZE]
    return int(nodes[x, START] + nodes[x, SIZE])


@compiled_borrowing
def _size_around(sites: Ints, nodes: SmallInts, pool: SmallInts, forest: Any) -> int:
    """How many demands there are on the boundaries of the subtrees with these sites."""
    above, _, seen_by = forest
    size = 0
    for mark in (-2, -1):
        for site in sites:
            for d in pool[_boundary(nodes, find(above, site))]:
                size, seen_by[d] = size + (mark == -2 and seen_by[d] != mark), mark
    return size


@compiled
def _greedy_tree(serves: Any, servers: Any) -> tuple[SmallInts, SmallInts, int]:
    """Merge the subtrees around the demand for which that gives the smallest bag, again and again.

    Gives the nodes, or none if it is too wide; the pool; and how much of the pool is used. The
    leaves come first. The last of them is no site, and the components are merged with it.
    """
    n, m = len(serves[0]) - 1, len(servers[0]) - 1
    nodes, pool, used = np.zeros((2 * n + 1, 6), np.int32), serves[1].astype(np.int32), serves[0][n]
    for u in range(n):
        nodes[u, START], nodes[u, SIZE] = serves[0][u], serves[0][u + 1] - serves[0][u]
    # For each demand, the number of subtrees that have a site of it.
    subtrees = (servers[0][1:] - servers[0][:-1]).astype(np.int32)
    above = np.arange(len(nodes)).astype(np.int32)
    forest = above, subtrees, np.full(m, -1, np.int32)
    # A linked list of demands for each size. A demand whose size has grown moves on to that list.
    first, following, x = np.full(_WIDEST_AT_FIRST + 1, -1), np.arange(m) - 1, n + 1
    first[0] = m - 1
    for least in range(len(first)):
        while first[least] >= 0:
            d = first[least]
            first[least], sites = following[d], servers[1][servers[0][d] : servers[0][d + 1]]
            size = _size_around(sites, nodes, pool, forest) if subtrees[d] > 1 else 0
            if size > _WIDEST_AT_FIRST:
                return nodes[:0], pool, used
            if size > least:
                following[d], first[size] = first[size], d
                continue
            for site in sites:
                a, b = find(above, sites[0]), find(above, site)
                if a != b:
                    pool, nodes[x, START] = _with_room(pool, used + size), used
                    used, x = _merge(x, a, b, nodes, pool, forest), x + 1
    for site in range(n):
        a, b = find(above, n), find(above, site)
        if a != b:
            nodes[x, START] = used
            used, x = _merge(x, a, b, nodes, pool, forest), x + 1
    return nodes, pool, used


@compiled_borrowing
def _rotated(whole: Any, a: Any, b: Any, c: Any, marks: Any, fresh: Any) -> tuple[int, int, int]:
    """From the boundaries of ((a, b), c): the two bags of ((a, c), b), and a size.

    That is the size of the boundary of (a, c), (∂a ∪ ∂c) ∩ (∂b ∪ ∂whole), which is left in `fresh`.
    """
    in_whole, in_b, in_a = 1, 2, 4
    lower, upper, size = len(a), len(b), 0
    for d in whole:
        marks[np.uint32(d)] = in_whole
    for d in b:
        marks[np.uint32(d)] = in_b
    for d in a:
        mark, marks[np.uint32(d)] = marks[np.uint32(d)], in_a
        fresh[np.uint64(size)], size, upper = d, size + (mark != 0), upper + (mark == in_whole)
    for d in c:
        mark = marks[np.uint32(d)]
        fresh[np.uint64(size)], size = d, size + (mark & (in_whole | in_b) != 0)
        lower, upper = lower + (mark != in_a), upper + (mark == in_whole)
    for marked in (whole, a, b):
        for d in marked:
            marks[np.uint32(d)] = 0
    return lower, upper, size


@compiled_borrowing
def _sweep(
    active: Any, nodes: SmallInts, pool: SmallInts, used: int, scratch: Any, cold: float
) -> int:
    """Try one rotation at each active node. Gives how much of the pool is used then."""
    marks, fresh, random = scratch
    for p in active:
        random[0] = random[0] * 6364136223846793005 + 1442695040888963407
        i, j, chance = random[0] >> 63 & 1, random[0] >> 62 & 1, (random[0] >> 32 & 0xFFFFFF) + 1
        i ^= nodes[p, i] <= len(nodes) // 2
        q = nodes[p, i]
        if q <= len(nodes) // 2:  # both children are leaves
            continue
        a, b, c = nodes[q, j], nodes[q, 1 - j], nodes[p, 1 - i]
        lower, upper, size = _rotated(
            pool[_boundary(nodes, p)],
            pool[_boundary(nodes, a)],
            pool[_boundary(nodes, b)],
            pool[_boundary(nodes, c)],
            marks,
            fresh,
        )
        if max(lower, upper) > _WIDEST_AT_FIRST or used + 2 * size > len(pool):
            continue
        before = _ENERGIES[nodes[q, BAG]] + _ENERGIES[nodes[p, BAG]]
        ratio = (_ENERGIES[lower] + _ENERGIES[upper]) / before
        if ratio <= 1 or cold * math.log2(ratio) < -math.log(chance / 2**24):
            if size > nodes[q, ROOM]:
                nodes[q, START], nodes[q, ROOM], used = used, 2 * size, used + 2 * size
            for k in range(size):
                pool[nodes[q, START] + k] = fresh[k]
            nodes[q, SIZE], nodes[q, BAG], nodes[p, BAG] = size, lower, upper
            nodes[q, 1 - j], nodes[p, 1 - i] = c, b
    return used


@compiled
def _anneal(
    nodes: SmallInts, pool: SmallInts, used: int, marks: Any, sweeps: int, seed: int
) -> tuple[SmallInts, int]:
    scratch = marks, np.zeros(2 * _WIDEST_AT_FIRST + 1, np.int32), np.full(1, seed)
    active, count = np.zeros(len(nodes) // 2, np.int64), 0
    for sweep in range(sweeps):
        if sweep % _SELDOM < 2:
            count = 0
            for x in range(len(nodes) - 1, len(nodes) // 2, -1):
                bag = max(nodes[x, BAG], nodes[nodes[x, LEFT], BAG], nodes[nodes[x, RIGHT], BAG])
                active[count], count = x, count + (bag > _NARROW or sweep % _SELDOM == 0)
        pool = _with_room(pool, used + used // 4 + 2 * _WIDEST_AT_FIRST)
        used = _sweep(active[:count], nodes, pool, used, scratch, 1 + 9 * sweep / sweeps)
    return pool, used


@compiled
def _in_postorder(nodes: SmallInts, pool: SmallInts, marks: Any) -> Any:
    """The fields of a `Decomposition`. A node that would only pass on a table is left out."""
    order: list[Any] = []
    stack: list[Any] = [len(nodes) - 1]
    while stack:
        x = stack.pop()
        if x > len(nodes) // 2:
            order.append(x)
            stack.append(np.int64(nodes[x, LEFT]))
            stack.append(np.int64(nodes[x, RIGHT]))
    children, starts = np.zeros((len(order) + 1, 2), np.int64), np.zeros(len(order) + 2, np.int64)
    demands, leaving = np.empty(nodes[:, BAG].sum(), np.int32), np.zeros(len(children), np.int64)
    number, count = np.zeros(len(nodes), np.int64), 1
    for x in order[::-1]:
        left, right = number[nodes[x, LEFT]], number[nodes[x, RIGHT]]
        if nodes[x, BAG] == nodes[x, SIZE] and not (left and right):
            number[x] = left + right
            continue
        end = starts[count + 1] = starts[count] + nodes[x, BAG]
        for each in (x, np.int64(nodes[x, LEFT]), np.int64(nodes[x, RIGHT])):
            for d in pool[_boundary(nodes, each)]:
                if not marks[d]:
                    demands[end - 1], marks[d], end = d, 1, end - 1
        for d in demands[end : starts[count + 1]]:
            marks[d] = 0
        children[count, 0], children[count, 1] = left, right
        leaving[count] = nodes[x, BAG] - nodes[x, SIZE]
        number[x], count = count, count + 1
    return children[:count], starts[: count + 1], demands[: starts[count]], leaving[:count]
