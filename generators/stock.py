"""The graphs that a person would try first: the named ones, the standard families, and what the
usual constructions make of those. None is here for the sake of one conjecture."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations, combinations_with_replacement, product
from math import comb, gcd
from typing import Any

import networkx as nx
import numpy as np

from pardom.core.model.exact import Bools
from pardom.core.model.graph import Graph
from pardom.generators import matrices as m
from pardom.generators.graphs import ATLAS_SIZE

_WORD, _LARGEST = 64, 130
_ALL_CIRCULANTS_TO = 18
_PRIMES = [p for p in range(2, _LARGEST) if all(p % d for d in range(2, p))]
_FROM_NETWORKX = (
    "chvatal cubical desargues dodecahedral frucht heawood hoffman_singleton icosahedral "
    "krackhardt_kite moebius_kantor octahedral pappus petersen truncated_cube "
    "truncated_tetrahedron tutte"
)
# A Hamiltonian cycle with a chord from each vertex, in LCF notation: the jumps, and their repeats.
LCF_CODES = {
    "Franklin": ([5, -5], 6),
    "Robertson": ([8, 4, 7, 4, 8, 5, 7, 4, 7, 8, 4, 5, 7, 8, 4, 8, 4, 8, 4], 1),
    "McGee": ([12, 7, -7], 8),
    "Tutte–Coxeter": ([-13, -9, 7, -7, 9, 13], 5),
    "Dyck": ([5, -5, 13, -13], 8),
    "Gray": ([-25, 7, -7, 13, -13, 25], 9),
    "Harries": ([-29, -19, -13, 13, 21, -27, 27, 33, -13, 13, 19, -21, -33, 29], 5),
    "Foster": ([17, -9, 37, -37, 9, -17], 15),
    "Benson": (
        [17, 27, -13, -59, -35, 35, -11, 13, -53, 53, -27, 21, 57, 11, -21, -57, 59, -17],
        7,
    ),
}


def _from_networkx(graph: Any) -> Bools:
    return m.matrix_of(Graph.from_networkx(graph))


def _projective_plane(p: int) -> Bools:
    """Its incidence graph is a cage of girth 6."""
    vectors = product(range(p), repeat=3)
    points = np.array([x for x in vectors if next(filter(None, x), 0) == 1])
    return m.bipartite(points @ points.T % p == 0)


def _cayley(moduli: tuple[int, ...], steps: list[tuple[int, ...]]) -> Bools:
    elements = np.array(list(product(*map(range, moduli))))
    gaps = (elements[:, None] - elements) % moduli
    matrix = (gaps[:, :, None] == np.array(steps)).all(axis=3).any(axis=2)
    return matrix | matrix.T  # type: ignore[no-any-return]


def _flower_snark(k: int) -> Bools:
    graph = nx.cycle_graph(2 * k)
    nx.add_cycle(graph, range(2 * k, 3 * k))
    graph.add_edges_from((3 * k + v % k, v) for v in range(3 * k))
    return _from_networkx(graph)


def _named() -> Iterator[Bools]:
    yield from (_from_networkx(getattr(nx, f"{name}_graph")()) for name in _FROM_NETWORKX.split())
    for jumps, repeats in LCF_CODES.values():
        yield _from_networkx(nx.LCF_graph(len(jumps) * repeats, jumps, repeats))
    yield from map(_projective_plane, (3, 5, 7))
    yield from map(_flower_snark, range(3, 16, 2))
    yield _cayley((4, 4), [(0, 1), (1, 0), (1, 1)])  # Shrikhande's
    lines = [{i, (i + 1) % 7, (i + 3) % 7} for i in range(7)]
    yield m.by_intersections(
        [x for x in combinations(range(7), 3) if {*x} not in lines], 0
    )  # Coxeter's
    for d in range(3, 7):
        units = list(map(tuple, np.eye(d, dtype=int)))
        yield from (_cayley((2,) * d, steps) for steps in (units, [*units, (1,) * d]))  # and folded
    for n, k in product(range(5, 13), range(2, 5)):
        if 2 * k <= n and comb(n, k) <= _LARGEST:  # Kneser's and Johnson's
            sets = list(combinations(range(n), k))
            yield from (m.by_intersections(sets, size) for size in (0, k - 1))
    for p in (p for p in _PRIMES if p % 4 == 1):  # Paley's
        yield m.circulant(p, (x * x for x in range(1, p)))


def _simplest(n: int) -> list[Bools]:
    """Return the members on n vertices of the families that everyone knows."""
    halves, star = m.multipartite(n // 2, n - n // 2), m.multipartite(1, n - 1)
    fans = [m.cone(m.path(n - 1)), m.cone(m.cycle(n - 1))]
    windmills = [
        m.cone(m.complement(m.multipartite(*[k] * (n // k)))) for k in (2, 3) if n % k == 1
    ]
    return [m.path(n), m.cycle(n), m.complete(n), halves, star, *fans, *windmills]


def _circulants(n: int) -> Iterator[Bools]:
    """Of the sets of jumps that a multiplier turns into each other, one is taken."""
    units = [a for a in range(2, n // 2 + 1) if gcd(a, n) == 1]
    most = n // 2 if n <= _ALL_CIRCULANTS_TO else 3 if n <= 24 else 2 if n <= 40 else 0
    for jumps in (x for k in range(2, most + 1) for x in combinations(range(1, n // 2 + 1), k)):
        others = (sorted(min(a * x % n, -a * x % n) for x in jumps) for a in units)
        if gcd(n, *jumps) == 1 and all(other >= list(jumps) for other in others):
            yield m.circulant(n, jumps)
    yield from (m.circulant(n, range(1, k + 1)) for k in range(2, 5))
    yield m.circulant(n, [1, n // 2])


def _families() -> Iterator[Bools]:
    for n in range(ATLAS_SIZE + 1, _WORD + 1):
        yield from (*_simplest(n), *_circulants(n))
        yield from (m.multipartite(a, n - a) for a in range(2, min(n // 2, 6)))
        yield from (m.multipartite(*[n // k] * k) for k in range(3, n) if n % k == 0)
    for parts in (3, 4):
        yield from (m.multipartite(*x) for x in combinations_with_replacement(range(1, 6), parts))
    for n in range(4, _WORD // 2 + 1):
        yield from (m.generalized_petersen(n, k) for k in range(1, min(8, (n + 1) // 2)))
    for degree, height in product(range(2, 8), range(2, 6)):
        if degree**height < _WORD:
            yield _from_networkx(nx.balanced_tree(degree, height))
    yield from (x for n in (100, 128) for x in _simplest(n))


def _constructed(named: list[Bools]) -> Iterator[Bools]:
    small = [x for n in range(4, 12) for x in _simplest(n)]
    for base in [*named, *small]:
        yield from (m.complement(base), m.square(base), m.cone(base))
        if base.sum() // 2 <= _WORD:
            yield from (line := m.line_graph(base), m.complement(line), m.subdivision(base))
        if len(base) <= _WORD // 2:
            yield from (m.rooted_product(base, m.path(k)) for k in range(2, 6))
        while 2 * len(base) < _WORD:
            yield (base := m.mycielskian(base))
    factors = [make(n) for make in (m.path, m.cycle, m.complete) for n in range(2, 10)]
    factors += [m.multipartite(1, 3), m.multipartite(3, 3), m.generalized_petersen(5, 2)]
    for a, b in combinations_with_replacement(factors, 2):
        if len(a) * len(b) <= _WORD:
            yield from (make(a, b) for make in (m.cartesian, m.tensor, m.strong))
    for a, k in product(factors, (2, 3, 4)):
        yield from (m.lexicographic(a, b) for b in (m.complete(k), m.multipartite(k)))


def _fingerprint(matrix: Bools) -> bytes:
    """Count the closed walks at each vertex. That tells most graphs apart, and is quick."""
    first = matrix.astype(float)
    second = first @ first
    third = second @ first
    walks = (second * first).sum(axis=1) + np.pi * (third * second).sum(axis=1)
    return bytes(np.sort(walks + np.e * (third * third).sum(axis=1)).tobytes())


@cache
def stock() -> list[Bools]:
    """Return their adjacency matrices, smallest first. The atlas has the smaller graphs."""
    named = list(_named())
    others = (
        x for x in (*_families(), *_constructed(named)) if len(x) <= _WORD or not len(x) % 100
    )
    different = {_fingerprint(matrix): matrix for matrix in others}
    # Strongly regular graphs may share a fingerprint, so the named ones are all kept.
    kept = [x for x in (*named, *different.values()) if ATLAS_SIZE < len(x) <= _LARGEST]
    return sorted(kept, key=lambda matrix: (len(matrix), matrix.sum()))


def stock_graphs(sizes: range) -> Iterator[Graph]:
    return (m.as_graph(matrix) for matrix in stock() if len(matrix) in sizes)
