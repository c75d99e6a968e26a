"""Sets of vertices as words, and what a kernel returns instead of a value."""

from typing import Any

import numpy as np

from pardom.core.model.exact import Ints
from pardom.core.model.graph import Graph
from pardom.core.runtime.compiled import compiled, lowest, popcount

MAX_SIZE = 64
# A search takes one from `fuel[0]` for each node, and is TOO_HARD when that runs out.
UNDEFINED, TOO_HARD = -1, -2
# numba gives a literal 0 a type of its own, and would compile a callee once more for it.
ZERO: Any = np.int64(0)


@compiled
def everyone(n: int) -> int:
    return -1 if n == MAX_SIZE else (1 << n) - 1


@compiled
def neighbours(adjacent: Ints, vertices: int) -> int:
    reached = 0
    while vertices:
        reached |= adjacent[lowest(vertices)]
        vertices &= vertices - 1
    return reached


@compiled
def component(adjacent: Ints, start: int, within: int) -> int:
    """All that the vertices of `start` reach without leaving `within`."""
    seen = layer = start
    while layer:
        layer = neighbours(adjacent, layer) & within & ~seen
        seen |= layer
    return seen


@compiled
def is_connected(adjacent: Ints, n: int) -> bool:
    return component(adjacent, everyone(n) & 1, everyone(n)) == everyone(n)


@compiled
def toggle(adjacent: Ints, u: int, v: int) -> None:
    adjacent[u] ^= 1 << v
    adjacent[v] ^= 1 << u


@compiled
def degree_range(adjacent: Ints, n: int) -> tuple[int, int, int]:
    """The least and the greatest degree, and the number of edges."""
    least, most, total = n, 0, 0
    for v in range(n):
        degree = popcount(adjacent[v])
        least, most, total = min(least, degree), max(most, degree), total + degree
    return least, most, total // 2


@compiled
def complemented(adjacent: Ints, n: int) -> Ints:
    others = np.empty(n, np.int64)
    for v in range(n):
        others[v] = everyone(n) & ~adjacent[v] & ~(1 << v)
    return others


def words_of(graph: Graph) -> Ints:
    """Each vertex's neighbours as the bits of one word, as the kernels take them."""
    words = np.zeros(graph.n, np.int64)
    np.bitwise_or.at(words, graph.edges, 1 << graph.edges[:, ::-1])
    return words


def new_stack() -> Ints:
    """For a search: a row for each field of a node, and a column for each depth."""
    return np.zeros((4, 200), np.int64)
