"""The fewest edges, or vertices, whose removal or addition changes something."""

import numpy as np

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled, lowest, popcount
from pardom.solvers.kernels.bitsets import (
    TOO_HARD,
    UNDEFINED,
    component,
    degree_range,
    everyone,
    neighbours,
    toggle,
)
from pardom.solvers.kernels.calls import accelerator, call_at, words_at
from pardom.solvers.kernels.domination import PLAIN, fewest, most_dominated

_MOST_SETS = 4096


@compiled
def next_subset(places: Ints, total: int) -> bool:
    """Step to the next set of so many places below `total`, in lexicographic order."""
    size = last = len(places)
    while last and places[last - 1] == total - size + last - 1:
        last -= 1
    if not last:
        return False
    places[last - 1] += 1
    for later in range(last, size):
        places[later] = places[later - 1] + 1
    return True


@compiled
def as_a_word(places: Ints) -> int:
    word = 0
    for v in places:
        word |= 1 << v
    return word


@compiled
def fewest_edits(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    """The argument has another kernel's address and argument, and 1 to add edges or 0 to remove."""
    data, edited = words_at(argument), adjacent[:n].copy()
    before = call_at(data[0], edited, n, data[1], stack, fuel)
    if before < 0:
        return int(before)
    pairs = [(u, v) for v in range(n) for u in range(v) if adjacent[v] >> u & 1 != data[2]]
    for size in range(1, len(pairs) + 1):
        places, has_more = np.arange(size), True
        while has_more:
            edited[:] = adjacent[:n]
            for place in places:
                toggle(edited, pairs[place][0], pairs[place][1])
            after = call_at(data[0], edited, n, data[1], stack, fuel)
            fuel[0] -= 1
            if after == TOO_HARD or fuel[0] < 0:
                return TOO_HARD
            if after != before and after != UNDEFINED:
                return size
            has_more = next_subset(places, len(pairs))
    return UNDEFINED


@compiled
def _minimum_dominating_sets(
    adjacent: Ints, n: int, gamma: int, sets: Ints, stack: Ints, fuel: Ints
) -> int:
    """Fill in `sets`, and return their number."""
    count, top, full = 0, 1, everyone(n)
    stack[0, 0], stack[1, 0] = 0, full
    while top:
        top -= 1
        chosen, allowed = stack[0, top], stack[1, top]
        missed = full & ~chosen & ~neighbours(adjacent, chosen)
        fuel[0] -= 1
        if fuel[0] < 0 or count == len(sets):
            return TOO_HARD
        if not missed:
            sets[count], count = chosen, count + 1
        elif popcount(chosen) < gamma:
            options = (adjacent[lowest(missed)] | missed & -missed) & allowed
            if options:
                stack[1, top] = stack[1, top + 1] = allowed & ~(options & -options)
                stack[0, top + 1], top = chosen | options & -options, top + 2
    return count


@compiled
def _spoils_all(adjacent: Ints, n: int, sets: Ints, budget: int, fuel: Ints) -> bool:
    """A set that still dominates must lose all its edges to one vertex: try each vertex."""
    graphs = np.empty((budget + 1, n), np.int64)
    # For each depth: the set at hand, the vertices yet to be cut off from it, and the budget left.
    at_hand, untried, left = np.zeros((3, budget + 1), np.int64)
    graphs[0], left[0], depth, place = adjacent[:n], budget, 0, 0
    while fuel[0] >= 0:
        while place < len(sets) and sets[place] | neighbours(
            graphs[depth], sets[place]
        ) != everyone(n):
            place += 1
        if place == len(sets):
            return True
        at_hand[depth], untried[depth] = place, everyone(n) & ~sets[place]
        v, cut = 0, 0
        while not cut or popcount(cut) > left[depth]:
            while not untried[depth] or not left[depth]:
                depth -= 1
                if depth < 0:
                    return False
            v, untried[depth] = lowest(untried[depth]), untried[depth] & (untried[depth] - 1)
            cut = graphs[depth, v] & sets[at_hand[depth]]
        for u in range(n):
            graphs[depth + 1, u] = graphs[depth, u] & ~((cut >> u & 1) << v)
        graphs[depth + 1, v] &= ~cut
        left[depth + 1], place, depth = left[depth] - popcount(cut), at_hand[depth] + 1, depth + 1
        fuel[0] -= 1
    return False


@accelerator("bondage")
def bondage(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    gamma, sets = fewest(adjacent, n, PLAIN, stack, fuel), np.empty(_MOST_SETS, np.int64)
    if gamma == n:
        return UNDEFINED
    count = _minimum_dominating_sets(adjacent, n, gamma, sets, stack, fuel) if gamma > 0 else gamma
    budget = 1
    while count > 0 and fuel[0] >= 0:
        if _spoils_all(adjacent, n, sets[:count], budget, fuel):
            return budget
        budget += 1
    return TOO_HARD


@accelerator("reinforcement")
def reinforcement(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    """Each vertex that γ − 1 vertices miss needs one new edge, as Kok and Mynhardt showed."""
    gamma = fewest(adjacent, n, PLAIN, stack, fuel)
    if gamma <= 1:
        return UNDEFINED if gamma == 1 else TOO_HARD
    dominated = most_dominated(adjacent, n, gamma - 1, stack, fuel)
    return TOO_HARD if dominated == TOO_HARD else n - dominated


@accelerator("connectivity")
def connectivity(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    least = degree_range(adjacent, n)[0]
    for size in range(least):
        places, has_more = np.arange(size), True
        while has_more:
            rest = everyone(n) & ~as_a_word(places)
            if component(adjacent, rest & -rest, rest) != rest:
                return size
            fuel[0] -= 1
            if fuel[0] < 0:
                return TOO_HARD
            has_more = next_subset(places, n)
    return least


@accelerator("edge_connectivity")
def edge_connectivity(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    """By Menger's theorem: the fewest edge-disjoint paths from vertex 0 to another."""
    best = degree_range(adjacent, n)[0]
    flows_to, parent, queue = np.zeros((3, n), np.int64)
    for sink in range(1, n):
        flows_to[:], paths = 0, 0
        while paths < best:
            seen, first, last, queue[0] = 1, 0, 1, 0
            while first < last:
                u, first = queue[first], first + 1
                new = adjacent[u] & ~flows_to[u] & ~seen
                seen |= new
                while new:
                    parent[lowest(new)], queue[last], last = u, lowest(new), last + 1
                    new &= new - 1
            if not seen >> sink & 1:
                break
            v, paths = sink, paths + 1
            while v:
                if flows_to[v] >> parent[v] & 1:
                    flows_to[v] ^= 1 << parent[v]
                else:
                    flows_to[parent[v]] |= 1 << v
                v = parent[v]
        best = paths
    return best
