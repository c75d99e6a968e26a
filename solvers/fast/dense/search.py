"""Each site of a scarce demand is tried in turn, and is then not allowed any more.

A node that survives its bound gets matrices of its own, with only the demands that are missed and
the sites that are allowed. Those to branch on come last, so each child's sites are a prefix.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from pardom.core.model.cover import Cover
from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled, compiled_borrowing
from pardom.solvers.fast.dense.counting import (
    FOUND,
    GIVEN_UP,
    NONE,
    Counts,
    leave_missed,
    new_counts,
    three_more,
    two_more,
)
from pardom.solvers.fast.dense.weights import (
    FEW_SITES,
    IMPOSSIBLE,
    YES,
    Float,
    Node,
    Scratch,
    Short,
    combine,
    new_scratch,
    tightness,
)
from pardom.solvers.incumbent import Update

_ROUNDS, _FIRST_ROUNDS, _NEARLY_TIGHT = 40, 120, 0.8
# The sizes of a level: its numbers of sites and demands, how many sites are still allowed, and
# how many of those are not to be branched on.
SITES, DEMANDS, ALLOWED, OTHERS = range(4)


class _Levels(NamedTuple):
    """One for each depth, which is the number of sites chosen. `names` are the root's sites."""

    serves: Any
    servers: Any
    weights: Any
    names: Ints
    sizes: Ints


def cover_within(
    cover: Cover, size: int, share: int = 0, shares: int = 1, most_cells: int = 2**62
) -> Iterator[Update]:
    """A cover of at most `size` sites in one share of the tree, or else a bound for that share.

    It says nothing if it runs out of cells, of which a node takes those of its matrix. Whole
    numbers alone divide the tree here, so that the shares fit together in any process.
    """
    matrix = np.zeros((cover.n, cover.demands), np.uint8)
    matrix[cover.serves.owners, cover.serves.members] = 1
    branches = np.flatnonzero(matrix[:, matrix.sum(axis=0).argmin()])
    branches = branches[np.argsort(-matrix[branches].sum(axis=1, dtype=int), kind="stable")]
    cells, chosen = np.array([most_cells]), np.zeros(size, np.int64)
    for turn in range(share, len(branches) if size else 0, shares):
        sites = np.setdiff1d(np.arange(cover.n), branches[: turn + 1])
        rest = np.ascontiguousarray(matrix[np.ix_(sites, matrix[branches[turn]] == 0)])
        outcome, count = _search(rest, size - 1, cells, chosen)
        if outcome == FOUND:
            yield Update(np.union1d(sites[chosen[:count]], branches[turn : turn + 1]))
        if outcome != NONE:
            return
    yield Update(bound=size + 1)


@compiled_borrowing
def _padded(size: int) -> int:
    """Whole vectors leave no slow remainder to a loop."""
    return (size + 31) & ~31


@compiled_borrowing
def _scarcest(serves: Any, node: Node, is_biased: bool, scratch: Scratch) -> int:
    """The missed demand with the fewest allowed sites. A bias prefers one of little weight."""
    (weights, is_missed, is_allowed), options, ones = node, scratch.attention, scratch.whole
    for u in range(len(is_allowed)):
        ones[u] = is_allowed[u] & 1
    combine(serves, ones[: len(is_allowed)], options[: len(weights)], scratch.rows)
    total, count, best, least = 1e-30, 0, -1, np.inf
    for d in range(len(weights) * is_biased):
        total, count = total + weights[d], count + (is_missed[d] & 1)
    for d in range(len(weights)):
        if is_missed[d]:
            score = options[d] * (1 + weights[d] * count / (weights[d] * count + total))
            if best < 0 or score < least:
                best, least = d, score
    return best


@compiled_borrowing
def _list_sites(of_the_demand: Any, is_allowed: Any, loads: Any, sites: Ints) -> tuple[int, int]:
    """List the allowed sites, and last those of the demand by rising load. Gives both ends."""
    count = 0
    for u in range(len(is_allowed)):
        sites[np.uint64(count)], count = u, count + (is_allowed[u] & ~of_the_demand[u] & 1)
    others = count
    for u in range(len(is_allowed)):
        if is_allowed[u] & of_the_demand[u]:
            place, count = count, count + 1
            while place > others and loads[sites[place - 1]] > loads[u]:
                sites[place], place = sites[place - 1], place - 1
            sites[place] = u
    return others, count


@compiled_borrowing
def _pack(servers: Any, n: int, demands: Ints, sites: Ints, bits: Ints, every: Ints) -> None:
    """Fill `bits` with which of these demands each of these sites serves, and `every` with all."""
    word = bits[-1]
    for w in range(len(every)):
        every[w] = 0
        for u in range(n):
            word[u] = 0
        for j, d in enumerate(demands[64 * w : 64 * w + 64]):
            every[w] |= 1 << j
            for u in range(n):
                word[u] |= np.int64(servers[d, u]) << j
        for i in range(len(sites)):
            bits[w, i] = word[np.uint64(sites[i])]


@compiled_borrowing
def _by_counting(
    bits: Ints, others: int, count: int, words: Any, counts: Counts, chosen: Ints
) -> int:
    """Settle the branches by counting, for as long as that is quick.

    Gives how many sites are then allowed, or −1 if they have filled `chosen`.
    """
    every, missed = words
    while count > others:
        leave_missed(bits, count - 1, every, missed)
        if len(chosen) == 3:
            outcome = two_more(bits, count - 1, missed, counts, chosen[1:])
        else:
            outcome = three_more(bits, count - 1, missed, counts, chosen[1:])
        if outcome != NONE:
            chosen[0] = count - 1
            return -1 if outcome == FOUND else count
        count -= 1
    return count


@compiled_borrowing
def _restrict(matrix: Any, rows: Ints, columns: Ints, smaller: Any) -> None:
    for i, row in enumerate(rows):
        for j in range(len(columns)):
            smaller[i, j] = matrix[row, np.uint64(columns[j])]
        for j in range(len(columns), _padded(len(columns))):
            smaller[i, j] = 0


@compiled
def _at_the_root(matrix: Any, size: int, side: int) -> _Levels:
    n, m = matrix.shape
    serves = np.empty((size + 1, side, side), np.uint8)
    servers, sizes = np.empty_like(serves), np.zeros((size + 1, 4), np.int64)
    weights, names = np.ones((size + 1, side), Float), np.zeros((size + 1, side), np.int64)
    serves[0], servers[0], sizes[0, SITES], sizes[0, DEMANDS] = 0, 0, n, m
    for u in range(n):
        names[0, u] = u
        for d in range(m):
            serves[0, u, d] = servers[0, d, u] = matrix[u, d]
    return _Levels(serves, servers, weights, names, sizes)


@compiled_borrowing
def _enter(levels: _Levels, depth: int, taken: int, node: Node) -> int:
    """Fill in the node that has the site `taken`, and may use those before it.

    The root takes the empty row after its sites. Gives how many demands are missed.
    """
    m, missed = levels.sizes[depth, DEMANDS], 0
    for d in range(len(node.weights)):
        is_missed = (d < m) & (levels.serves[depth, taken, d] == 0)
        node.weights[d], node.is_missed[d] = levels.weights[depth, d] * is_missed, YES * is_missed
        missed += is_missed
    for u in range(len(node.is_allowed)):
        node.is_allowed[u] = YES * (u < taken)
    return int(missed)


@compiled_borrowing
def _list_missed(is_missed: Any, demands: Ints) -> None:
    count = 0
    for d in range(len(is_missed)):
        demands[np.uint64(count)], count = d, count + (is_missed[d] & 1)


@compiled_borrowing
def _descend(levels: _Levels, depth: int, sites: Ints, demands: Ints, weights: Any) -> None:
    """Make the next level from these sites and demands, with all of its sites allowed."""
    _restrict(levels.serves[depth], sites, demands, levels.serves[depth + 1])
    _restrict(levels.servers[depth], demands, sites, levels.servers[depth + 1])
    for j, d in enumerate(demands):
        levels.weights[depth + 1, j] = weights[d]
    for i, u in enumerate(sites):
        levels.names[depth + 1, i] = levels.names[depth, u]
    sizes = levels.sizes[depth + 1]
    sizes[SITES], sizes[DEMANDS], sizes[ALLOWED] = len(sites), len(demands), len(sites)


@compiled
def _search(matrix: Any, size: int, cells: Ints, chosen: Ints) -> tuple[int, int]:
    """Gives the outcome, and how many of `chosen` are a cover."""
    side = _padded(max(matrix.shape)) + 32
    levels, scratch, counts = _at_the_root(matrix, size, side), new_scratch(side), new_counts(side)
    weights, flags = np.zeros(side, Float), np.zeros((2, side), Short)
    sites, demands = np.zeros(side, np.int64), np.zeros(side, np.int64)
    bits, words = np.zeros((side // 64 + 2, side), np.int64), np.zeros((2, side), np.int64)
    sizes, depth, taken = levels.sizes, 0, len(matrix)
    while True:
        n, m, left = sizes[depth, SITES], sizes[depth, DEMANDS], size - depth
        serves, servers = levels.serves[depth], levels.servers[depth]
        node = Node(weights[: _padded(m)], flags[0, : _padded(m)], flags[1, : _padded(n)])
        missed = _enter(levels, depth, taken, node)
        if not missed:
            return FOUND, depth
        cells[0] -= n * m
        if cells[0] < 0:
            return GIVEN_UP, 0
        rounds = _ROUNDS if depth else _FIRST_ROUNDS
        share = tightness((serves, servers), node, left, rounds, scratch) if left else IMPOSSIBLE
        if share != IMPOSSIBLE:
            scarcest = _scarcest(serves, node, share > _NEARLY_TIGHT and left > FEW_SITES, scratch)
            others, count = _list_sites(servers[scarcest], node.is_allowed, scratch.loads, sites)
            _list_missed(node.is_missed, demands)
            if 3 <= left <= 4:
                own = words[0, : (missed + 63) // 64], words[1, : (missed + 63) // 64]
                _pack(servers, _padded(n), demands[:missed], sites[:count], bits, own[0])
                count = _by_counting(bits, others, count, own, counts, chosen[depth:size])
                if count < 0:
                    for i in range(depth, size):
                        chosen[i] = levels.names[depth, sites[chosen[i]]]
                    return FOUND, size
            if count > others:
                _descend(levels, depth, sites[:count], demands[:missed], weights)
                depth += 1
                sizes[depth, OTHERS] = others
        while sizes[depth, ALLOWED] == sizes[depth, OTHERS]:
            if not depth:
                return NONE, 0
            depth -= 1
        sizes[depth, ALLOWED] = taken = sizes[depth, ALLOWED] - 1
        chosen[depth - 1] = levels.names[depth, taken]
