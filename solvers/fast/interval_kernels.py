"""The compiled loops of the interval solver."""

import heapq

import numpy as np

from pardom.core.model.exact import Floats, Ints, SmallInts
from pardom.core.runtime.compiled import compiled
from pardom.solvers.fast.union_find import find


@compiled
def dominator_ranges(starts: Floats, ends: Floats) -> tuple[SmallInts, SmallInts, SmallInts]:
    """Given intervals by start: the maximal ones, and the first and last of those that each meets.

    The maximal intervals are the positions 0 … m − 1. `first` never decreases.
    """
    n, m = len(starts), 0
    maximal = np.empty(n, np.int32)
    lefts, rights = np.empty(n + 1), np.empty(n)
    for v in range(n):
        if m == 0 or ends[v] > rights[m - 1]:
            if m and starts[v] == lefts[m - 1]:
                m -= 1
            maximal[m], lefts[m], rights[m] = v, starts[v], ends[v]
            m += 1
    lefts[m] = np.inf

    first, last = np.empty(n, np.int32), np.empty(n, np.int32)
    low = 0
    for v in range(n):
        while rights[low] < starts[v]:
            low += 1
        stride = 8
        while lefts[min(low + stride, m)] <= ends[v]:
            stride *= 2
        high = low
        while stride > 1:
            stride //= 2
            high += stride * (lefts[min(high + stride, m)] <= ends[v])
        first[v], last[v] = low, high
    return maximal[:m].copy(), first, last


@compiled
def cheapest_path(
    first: SmallInts, last: SmallInts, weights: Ints, saving: Ints, price: int, miss: int
) -> tuple[Ints, int]:
    """The positions that minimise `price` a choice plus `miss` a weight not hit; and that cost.

    Sweeping right to left, each candidate for the next choice has a cost so far. Missing a range
    raises the cost of all candidates beyond it, so a candidate that costs as much as a nearer
    one is never needed again. The others cost more the nearer they are, and only those
    differences are kept. A union-find skips the candidates that are gone.
    """
    m = len(saving) - 2  # saving: how much less a candidate costs than the nearer one
    beyond = np.empty(m + 2, np.int32)  # itself while a candidate, else one further right
    nearer = np.empty(m + 2, np.int32)
    follower = np.empty(m, np.int32)
    beyond[m], beyond[m + 1] = m, m + 1  # m is "no more choices"; m + 1 is no candidate at all
    nearest = cheapest = m
    least = spread = 0  # the cheapest candidate's cost, and how much more the nearest costs
    v = len(first) - 1
    for position in range(m - 1, -1, -1):
        follower[position] = cheapest
        beyond[position] = position
        # The new candidate costs least + price. Those that cost as much are gone.
        while spread >= price:
            beyond[nearest] = nearest + 1
            nearest = find(beyond, nearest + 1)
            spread -= saving[nearest]
        nearer[nearest], saving[nearest] = position, price - spread
        nearest, spread = position, price

        while v >= 0 and first[v] == position:
            raised = find(beyond, last[v] + 1)
            lost = miss * weights[v] if len(weights) else miss
            v -= 1
            if raised > cheapest:
                continue
            least += lost
            spread -= lost
            saving[raised] -= lost
            while saving[raised] <= 0:
                overshoot, heir = saving[raised], nearer[raised]
                beyond[raised] = raised + 1
                if raised == cheapest:
                    cheapest = heir
                    least += overshoot
                    spread -= overshoot
                    break
                raised = find(beyond, raised + 1)
                nearer[raised] = heir
                saving[raised] += overshoot

    path, size = np.empty(m, np.int64), 0
    while cheapest < m:
        path[size] = cheapest
        size += 1
        cheapest = follower[cheapest]
    return path[:size].copy(), least


@compiled
def sparse_ranges(
    first: SmallInts, last: SmallInts, kept: Ints, ending_at: Ints, depth: int
) -> None:
    """Lower the weights in `kept` as little as can be, to at most `depth` over any position.

    An excess comes off the range that runs furthest. `ending_at` has a zero for each position.
    """
    furthest = [(0, 0)]
    furthest.pop()
    position = load = 0
    for v in range(len(first)):
        while position < first[v]:
            load -= ending_at[position]
            position += 1
        heapq.heappush(furthest, (-np.int64(last[v]), v))  # type: ignore[misc]
        ending_at[last[v]] += kept[v]
        load += kept[v]
        while load > depth:
            lowered = furthest[0][1]
            excess = min(load - depth, kept[lowered])
            kept[lowered] -= excess
            ending_at[last[lowered]] -= excess
            load -= excess
            if not kept[lowered]:
                heapq.heappop(furthest)
