"""Invariants of millions of small graphs, straight from graph6 bytes.

A vertex's open neighbourhood is one word. An invariant that is undefined is −1.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from pardom.core.compiled import compiled, popcount
from pardom.core.exact import Ints

MAX_SIZE = 24
# The columns of a row, after n. From PROFILE on they hold cover(1), cover(2), … up to γ.
EDGES, MIN_DEGREE, MAX_DEGREE, COMPONENTS, DIAMETER, GIRTH, BIPARTITE, INDEPENDENCE = range(1, 9)
PROFILE = 9
_WIDTH = PROFILE + MAX_SIZE


@compiled
def _decode(text: NDArray[np.uint8], start: int, end: int, adjacent: Ints) -> int:
    """n, or 0 if the line is anything but the graph6 of a small graph."""
    n = int(text[start]) - 63
    if not 1 <= n <= MAX_SIZE or end - start - 1 != (n * (n - 1) // 2 + 5) // 6:
        return 0
    place, held, count = start + 1, 0, 0
    for v in range(n):
        while count < v:
            six = int(text[place]) - 63
            if not 0 <= six < 64:
                return 0
            held, count, place = held << 6 | six, count + 6, place + 1
        count -= v
        # The bits come with vertex 0 highest, so here vertex u is bit v − 1 − u.
        earlier, held = held >> count, held & ((1 << count) - 1)
        own = 0
        for u in range(v):
            bit = earlier >> (v - 1 - u) & 1
            own |= bit << u
            adjacent[u] |= bit << v
        adjacent[v] = own
    return 0 if held else n


@compiled
def _neighbours(adjacent: Ints, vertices: int) -> int:
    reached = 0
    while vertices:
        reached |= adjacent[popcount((vertices & -vertices) - 1)]
        vertices &= vertices - 1
    return reached


@compiled
def _search(adjacent: Ints, root: int) -> tuple[int, int, bool]:
    """The root's component, the root's eccentricity in it, and whether it has an odd cycle."""
    seen = layer = 1 << root
    depth, is_odd = -1, False
    while layer:
        reached = _neighbours(adjacent, layer)
        depth, is_odd = depth + 1, is_odd or reached & layer != 0
        layer = reached & ~seen
        seen |= layer
    return seen, depth, is_odd


@compiled
def _girth(adjacent: Ints, n: int) -> int:
    """A cycle closes in a search where an edge lies in a layer, or a vertex has two parents."""
    best = n + 1
    for root in range(n):
        seen = layer = 1 << root
        depth = 0
        while layer and 2 * depth + 1 < best:
            following = 0
            for v in range(n):
                if layer >> v & 1:
                    if adjacent[v] & layer:
                        best = min(best, 2 * depth + 1)
                    if adjacent[v] & following:
                        best = min(best, 2 * depth + 2)
                    following |= adjacent[v] & ~seen
            seen, layer, depth = seen | following, following, depth + 1
    return best if best <= n else -1


@compiled
def _independence(adjacent: Ints, n: int, stack: Ints) -> int:
    """Branch on the lowest vertex left. `stack[d]` is what is left after d have been chosen."""
    best, depth, stack[0] = 0, 0, (1 << n) - 1
    while depth >= 0:
        left, best = stack[depth], max(best, depth)
        if depth + popcount(left) <= best:
            depth -= 1
            continue
        stack[depth] = left & (left - 1)
        stack[depth + 1] = stack[depth] & ~adjacent[popcount((left & -left) - 1)]
        depth += 1
    return best


@compiled
def _cover(closed: Ints, n: int, k: int, chosen: Ints, dominated: Ints) -> int:
    """Every k-set in turn. `dominated[d]` is the union of the first d choices."""
    best, depth, chosen[0], dominated[0] = 0, 0, -1, 0
    while depth >= 0 and best < n:
        if depth == k - 1:
            for v in range(chosen[depth] + 1, n):
                best = max(best, popcount(dominated[depth] | closed[v]))
            depth -= 1
        elif chosen[depth] + k - depth < n:
            chosen[depth] += 1
            dominated[depth + 1] = dominated[depth] | closed[chosen[depth]]
            depth += 1
            chosen[depth] = chosen[depth - 1]
        else:
            depth -= 1
    return best


@compiled
def _fill(row: Ints, wanted: int, adjacent: Ints, n: int, closed: Ints, a: Ints, b: Ints) -> int:
    """Write the columns whose bits are in `wanted`, and say how many of the row are in use."""
    row[0] = n
    if wanted & (1 << EDGES | 1 << MIN_DEGREE | 1 << MAX_DEGREE):
        total, least, most = 0, n, 0
        for v in range(n):
            degree = popcount(adjacent[v])
            total, least, most = total + degree, min(least, degree), max(most, degree)
        row[EDGES], row[MIN_DEGREE], row[MAX_DEGREE] = total // 2, least, most
    if wanted & (1 << COMPONENTS | 1 << BIPARTITE | 1 << DIAMETER):
        seen, row[COMPONENTS], row[BIPARTITE] = 0, 0, 1
        for v in range(n):
            if not seen >> v & 1:
                component, _, is_odd = _search(adjacent, v)
                seen, row[COMPONENTS] = seen | component, row[COMPONENTS] + 1
                row[BIPARTITE] &= not is_odd
    if wanted >> DIAMETER & 1:
        row[DIAMETER] = -1
        for v in range(n if row[COMPONENTS] == 1 else 0):
            row[DIAMETER] = max(row[DIAMETER], _search(adjacent, v)[1])
    if wanted >> GIRTH & 1:
        row[GIRTH] = _girth(adjacent, n)
    if wanted >> INDEPENDENCE & 1:
        row[INDEPENDENCE] = _independence(adjacent, n, a)
    for column in range(1, PROFILE):
        row[column] *= wanted >> column & 1
    used, cover = PROFILE, 0
    if wanted >> PROFILE & 1:
        for v in range(n):
            closed[v] = adjacent[v] | 1 << v
        while cover < n:
            cover = row[used] = _cover(closed, n, used - PROFILE + 1, a, b)
            used += 1
    return used


@compiled
def classify(text: NDArray[np.uint8], ends: Ints, wanted: int) -> Any:
    """For each line, the first line with an equal row; itself if it cannot be read here."""
    first = np.arange(len(ends))
    capacity = 1 << 13
    rows, owner = np.zeros((capacity, _WIDTH), np.int16), np.full(capacity, -1)
    row, adjacent = np.zeros(_WIDTH, np.int64), np.zeros(MAX_SIZE, np.int64)
    closed, a, b = np.zeros_like(row), np.zeros_like(row), np.zeros_like(row)  # scratch space
    stored, start = 0, 0
    for line in range(len(ends)):
        n = _decode(text, start, ends[line], adjacent)
        start = ends[line] + 1
        if n == 0:
            continue
        used = _fill(row, wanted, adjacent, n, closed, a, b)
        code = 0
        for column in range(used):
            code = (code * 1_000_003 + row[column]) & 0xFFFFFFFFFF
        slot = (code ^ code >> 17) & (capacity - 1)
        while owner[slot] >= 0:
            # A profile ends with n, so rows that agree this far are equal.
            column = 0
            while column < used and rows[slot, column] == row[column]:
                column += 1
            if column == used:
                first[line] = owner[slot]
                break
            slot = (slot + 1) & (capacity - 1)
        if owner[slot] < 0 and stored < capacity // 2:
            owner[slot], stored = line, stored + 1
            for column in range(used):
                rows[slot, column] = row[column]
    return first
