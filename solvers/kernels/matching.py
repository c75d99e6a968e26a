"""Maximum matching, by Edmonds' blossom algorithm."""

import numpy as np

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled, lowest
from pardom.solvers.kernels.calls import accelerator


@accelerator("matching")
def matching(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    """A greedy matching, and then an augmenting path from each vertex that is left."""
    mate, size = np.full(n, -1), 0
    for v in range(n):
        for u in range(v):
            if mate[v] < 0 and mate[u] < 0 and adjacent[v] >> u & 1:
                mate[v], mate[u], size = u, v, size + 1
    for root in range(n):
        if mate[root] < 0 and 2 * size + 1 < n:
            size += _augment(adjacent, n, mate, root)
    return size


@compiled
def _augment(adjacent: Ints, n: int, mate: Ints, root: int) -> bool:
    """Grow an alternating tree from the root. A blossom is shrunk by giving it one base."""
    parent, base = np.full(n, -1), np.arange(n)
    even = queue = 1 << root
    while queue:
        v = lowest(queue)
        queue &= queue - 1
        for u in range(n):
            if not adjacent[v] >> u & 1 or base[u] == base[v] or mate[v] == u:
                continue
            if even >> u & 1:
                blossom = _shrink_blossom(mate, parent, base, u, v)
                queue |= blossom & ~even
                even |= blossom
            elif parent[u] < 0:
                parent[u] = v
                if mate[u] < 0:
                    _flip_path(mate, parent, u)
                    return True
                queue |= 1 << mate[u]
                even |= 1 << mate[u]
    return False


@compiled
def _shrink_blossom(mate: Ints, parent: Ints, base: Ints, u: int, v: int) -> int:
    """The edge uv closes an odd cycle. Gives the vertices whose base becomes the cycle's."""
    stem = base[v]
    ancestors = 1 << stem
    while mate[stem] >= 0:
        stem = base[parent[mate[stem]]]
        ancestors |= 1 << stem
    stem = base[u]
    while not ancestors >> stem & 1:
        stem = base[parent[mate[stem]]]
    petals = 0
    for at, across in ((u, v), (v, u)):
        while base[at] != stem:
            petals |= 1 << base[at] | 1 << base[mate[at]]
            parent[at], across = across, mate[at]
            at = parent[across]
    blossom = 0
    for w in range(len(base)):
        if petals >> base[w] & 1:
            base[w] = stem
            blossom |= 1 << w
    return blossom


@compiled
def _flip_path(mate: Ints, parent: Ints, end: int) -> None:
    while end >= 0:
        partner = parent[end]
        freed = mate[partner]
        mate[end], mate[partner] = partner, end
        end = freed
