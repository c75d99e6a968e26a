"""Constructions on adjacency matrices, which are a hundred times quicker than networkx."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from pardom.core.model.exact import Bools
from pardom.core.model.graph import Graph


def matrix_of(graph: Graph) -> Bools:
    matrix = np.zeros((graph.n, graph.n), bool)
    matrix[tuple(graph.edges.T)] = True
    return matrix | matrix.T


def as_graph(matrix: Bools) -> Graph:
    return Graph(len(matrix), np.argwhere(np.triu(matrix)))


def _identity(n: int) -> Bools:
    return np.eye(n, dtype=bool)


def _in_blocks(a: Bools, across: Any, b: Bools) -> Bools:
    across = np.broadcast_to(across, (len(a), len(b)))
    return np.vstack((np.hstack((a, across)), np.hstack((across.T, b))))


def circulant(n: int, jumps: Iterable[int]) -> Bools:
    is_a_jump = np.zeros(n, bool)
    is_a_jump[[sign * jump % n for jump in jumps for sign in (1, -1)]] = True
    is_a_jump[0] = False
    return is_a_jump.take(np.arange(n)[:, None] - np.arange(n), mode="wrap")


def cycle(n: int) -> Bools:
    return circulant(n, [1])


def path(n: int) -> Bools:
    return np.eye(n, k=1, dtype=bool) | np.eye(n, k=-1, dtype=bool)


def complete(n: int) -> Bools:
    return ~_identity(n)


def multipartite(*sizes: int) -> Bools:
    part = np.repeat(range(len(sizes)), sizes)
    return np.not_equal.outer(part, part)  # type: ignore[no-any-return]


def generalized_petersen(n: int, k: int) -> Bools:
    return _in_blocks(cycle(n), _identity(n), circulant(n, [k]))


def by_intersections(sets: Sequence[Iterable[int]], size: int) -> Bools:
    """Join two of the sets if they share just so many elements."""
    members = np.array([np.bincount(list(each), minlength=64) for each in sets], float)
    return (members @ members.T == size) & complete(len(sets))  # type: ignore[no-any-return]


def bipartite(across: Bools) -> Bools:
    rows, columns = across.shape
    return _in_blocks(np.zeros((rows, rows), bool), across, np.zeros((columns, columns), bool))


def complement(a: Bools) -> Bools:
    return ~a & complete(len(a))


def square(a: Bools) -> Bools:
    return (a | a @ a) & complete(len(a))


def cone(a: Bools) -> Bools:
    return _in_blocks(a, True, complete(1))


def _incidence(a: Bools) -> Bools:
    first, second = np.nonzero(np.triu(a))
    return _identity(len(a))[:, first] | _identity(len(a))[:, second]


def line_graph(a: Bools) -> Bools:
    ends = _incidence(a)
    return ends.T @ ends & complete(ends.shape[1])


def subdivision(a: Bools) -> Bools:
    return bipartite(_incidence(a))


def mycielskian(a: Bools) -> Bools:
    with_shadows = _in_blocks(a, a, np.zeros_like(a))
    return _in_blocks(with_shadows, np.arange(2 * len(a))[:, None] >= len(a), complete(1))


def cartesian(a: Bools, b: Bools) -> Bools:
    return np.kron(a, _identity(len(b))) | np.kron(_identity(len(a)), b)


def tensor(a: Bools, b: Bools) -> Bools:
    return np.kron(a, b)


def strong(a: Bools, b: Bools) -> Bools:
    return cartesian(a, b) | tensor(a, b)


def lexicographic(a: Bools, b: Bools) -> Bools:
    return np.kron(a, np.ones_like(b)) | np.kron(_identity(len(a)), b)


def rooted_product(a: Bools, rooted: Bools) -> Bools:
    """Each vertex becomes the vertex 0 of a copy of `rooted`."""
    roots = np.zeros_like(rooted)
    roots[0, 0] = True
    return np.kron(a, roots) | np.kron(_identity(len(a)), rooted)


def with_edges_replaced(a: Bools, gadget: Bools) -> Bools:
    """Each edge becomes a copy of the gadget, whose vertices 0 and 1 are its ends."""
    first, second = (_identity(len(a))[:, ends] for ends in np.nonzero(np.triu(a)))
    across = np.kron(first, gadget[:1, 2:]) | np.kron(second, gadget[1:2, 2:])
    inner: Any = np.kron(_identity(first.shape[1]), gadget[2:, 2:])
    return _in_blocks(a & gadget[0, 1], across, inner)
