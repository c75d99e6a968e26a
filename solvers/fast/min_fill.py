"""A tree decomposition of the demands, by eliminating them in min-fill order.

Two demands are adjacent if one site serves both. Eliminating a demand makes its neighbours a
clique, and its *fill* is the number of edges that this adds. Its neighbours at that moment are its
*boundary*. The decomposition affects speed, never a result.
"""

import heapq
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pardom.core.errors import TooWide
from pardom.core.model.cover import Cover
from pardom.core.model.exact import Ints, SmallInts
from pardom.core.runtime.compiled import compiled

# A demand and its boundary must fit into the bits of a signed word.
WIDEST = 62
_TOO_MUCH_FILL = 1 << 20
# The columns of `lists`: where a demand's neighbours start in the pool, how many, and room for.
START, SIZE, ROOM = range(3)


class Decomposition(NamedTuple):
    """The demands in `order`, and their boundaries as `lists` in a `pool`."""

    order: Ints
    lists: Ints
    pool: SmallInts


def lists_of(cover: Cover) -> tuple[Any, Any]:
    """What each site serves, and each demand's sites. As copies, they have one type for numba."""
    return tuple(map(np.array, cover.serves)), tuple(map(np.array, cover.servers))


def decomposition_of(serves: Any, servers: Any) -> Decomposition:
    """Of a cover, given by its `lists_of`."""
    if np.diff(serves[0]).max(initial=0) <= WIDEST + 1:
        found = Decomposition(*_eliminate(serves, servers))
        if len(found.order) == len(found.lists):
            return found
    raise TooWide("this instance is too wide for a tree decomposition: use auto")


@compiled
def _with_room(pool: SmallInts, needed: int) -> SmallInts:
    if needed <= len(pool):
        return pool
    larger = np.empty(needed + needed // 2, np.int32)
    for i in range(len(pool)):
        larger[i] = pool[i]
    return larger


@compiled
def _demand_graph(serves: Any, servers: Any) -> tuple[Ints, SmallInts, int]:
    """The lists, the pool, and how much of the pool is used."""
    count = len(servers[0]) - 1
    pool: SmallInts = np.empty(64, np.int32)
    lists, used = np.zeros((count, 3), np.int64), 0
    seen_by = np.full(count, -1, np.int32)
    for d in range(count):
        lists[d, START], seen_by[d] = used, d
        for site in servers[1][servers[0][d] : servers[0][d + 1]]:
            pool = _with_room(pool, used + WIDEST + 1)
            for other in serves[1][serves[0][site] : serves[0][site + 1]]:
                if seen_by[other] != d:
                    seen_by[other], pool[used], used = d, other, used + 1
        lists[d, SIZE] = lists[d, ROOM] = used - lists[d, START]
    return lists, pool, used


@compiled
def _fill(d: int, lists: Ints, pool: SmallInts, is_marked: NDArray[np.uint8]) -> int:
    start, size, ends_of_edges = lists[d, START], lists[d, SIZE], 0
    if size > WIDEST:
        return _TOO_MUCH_FILL
    for i in range(start, start + size):
        is_marked[pool[i]] = 1
    for i in range(start, start + size):
        first = lists[pool[i], START]
        for j in range(first, first + lists[pool[i], SIZE]):
            ends_of_edges += is_marked[pool[j]]
    for i in range(start, start + size):
        is_marked[pool[i]] = 0
    return int(size * (size - 1) - ends_of_edges) // 2


@compiled
def _inherit(
    heir: int, d: int, lists: Ints, pool: SmallInts, used: int, is_marked: NDArray[np.uint8]
) -> int:
    """The heir loses d and gains its neighbours. Gives how much of the pool is used then."""
    old, size = lists[heir, START], 0
    for i in range(old, old + lists[heir, SIZE]):
        if pool[i] != d:
            pool[old + size], is_marked[pool[i]], size = pool[i], 1, size + 1
    for i in range(lists[d, START], lists[d, START] + lists[d, SIZE]):
        if pool[i] != heir and not is_marked[pool[i]]:
            if size == lists[heir, ROOM]:
                for j in range(size):
                    pool[used + j] = pool[old + j]
                lists[heir, START], lists[heir, ROOM] = used, size + size // 2 + lists[d, SIZE]
                used += lists[heir, ROOM]
            pool[lists[heir, START] + size], size = pool[i], size + 1
    lists[heir, SIZE] = size
    for i in range(lists[heir, START], lists[heir, START] + size):
        is_marked[pool[i]] = 0
    return used


@compiled
def _eliminate(serves: Any, servers: Any) -> tuple[Ints, Ints, SmallInts]:
    """The order is short if every demand that is left has too many neighbours."""
    lists, pool, used = _demand_graph(serves, servers)
    count, done = len(lists), 0
    order, is_marked = np.empty(count, np.int64), np.zeros(count, np.uint8)
    # A key is the fill and then the demand. One that is out of date stays in the heap.
    keys = np.array([_fill(d, lists, pool, is_marked) << 32 | d for d in range(count)])
    heap = list(keys)
    heapq.heapify(heap)
    while heap and heap[0] >> 32 < _TOO_MUCH_FILL:
        key = heapq.heappop(heap)
        d = key & 0xFFFFFFFF
        if key != keys[d]:
            continue
        order[done], done, keys[d] = d, done + 1, -1
        for i in range(lists[d, START], lists[d, START] + lists[d, SIZE]):
            pool = _with_room(pool, used + 2 * lists[pool[i], ROOM] + WIDEST)
            used = _inherit(pool[i], d, lists, pool, used, is_marked)
        for heir in pool[lists[d, START] : lists[d, START] + lists[d, SIZE]]:
            key = _fill(heir, lists, pool, is_marked) << 32 | heir
            if key != keys[heir]:
                keys[heir] = key
                heapq.heappush(heap, key)
    return order[:done], lists, pool
