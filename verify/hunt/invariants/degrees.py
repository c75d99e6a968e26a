"""The invariants that the degrees decide, or nearly."""

from itertools import accumulate
from typing import Any

import networkx as nx
import numpy as np

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled, popcount
from pardom.verify.hunt.invariants.bitsets import ZERO, degree_range, neighbours
from pardom.verify.hunt.invariants.record import invariant


def _plain_degrees(graph: Any) -> list[int]:
    return sorted((degree for _, degree in graph.degree), reverse=True)


@compiled
def sorted_degrees(adjacent: Ints, n: int) -> Ints:
    """The greatest first."""
    degrees = np.empty(n, np.int64)
    for v in range(n):
        degrees[v] = popcount(adjacent[v])
    _sort(degrees, ZERO)
    return degrees


@compiled
def _sort(values: Ints, start: int) -> None:
    for i in range(start + 1, len(values)):
        value, place = values[i], i
        while place > start and values[place - 1] < value:
            values[place], place = values[place - 1], place - 1
        values[place] = value


@compiled
def leaves_and_supports(adjacent: Ints, n: int) -> tuple[int, int]:
    leaves = 0
    for v in range(n):
        leaves |= int(popcount(adjacent[v]) == 1) << v
    return popcount(leaves), popcount(neighbours(adjacent, leaves))


@invariant("n", "the order: the number of vertices", symbol="n", reference=len, from_degrees=len)
def order(n: int) -> int:
    return n


@invariant(
    "m",
    "the size: the number of edges",
    symbol="m",
    reference=nx.number_of_edges,
    from_degrees=lambda degrees: sum(degrees) // 2,
)
def size(adjacent: Ints, n: int) -> int:
    return degree_range(adjacent, n)[2]


@invariant(
    "min_degree",
    "the minimum degree δ",
    is_a_count=False,
    symbol="δ",
    reference=lambda graph: _plain_degrees(graph)[-1],
    from_degrees=min,
)
def min_degree(adjacent: Ints, n: int) -> int:
    return degree_range(adjacent, n)[0]


@invariant(
    "max_degree",
    "the maximum degree Δ",
    is_a_count=False,
    symbol="Δ",
    reference=lambda graph: _plain_degrees(graph)[0],
    from_degrees=max,
)
def max_degree(adjacent: Ints, n: int) -> int:
    return degree_range(adjacent, n)[1]


@invariant(
    "degrees",
    "the degree sequence, greatest first",
    reference=_plain_degrees,
    from_degrees=tuple,
    kind="sequence",
)
def degree_sequence(adjacent: Ints, n: int, argument: int) -> int:
    return int(sorted_degrees(adjacent, n)[argument])


@invariant(
    "leaves",
    "the number of vertices of degree 1",
    reference=lambda graph: _plain_degrees(graph).count(1),
)
def leaves(adjacent: Ints, n: int) -> int:
    return leaves_and_supports(adjacent, n)[0]


@invariant(
    "supports",
    "the number of vertices that have a leaf as a neighbour",
    reference=lambda graph: sum(any(graph.degree(u) == 1 for u in graph[v]) for v in graph),
)
def supports(adjacent: Ints, n: int) -> int:
    return leaves_and_supports(adjacent, n)[1]


def _plain_annihilation(graph: Any) -> int:
    return sum(total <= graph.size() for total in accumulate(_plain_degrees(graph)[::-1]))


@invariant(
    "annihilation",
    "the annihilation number: the most degrees that add up to at most m",
    reference=_plain_annihilation,
)
def annihilation(adjacent: Ints, n: int) -> int:
    degrees, left, count = sorted_degrees(adjacent, n), degree_range(adjacent, n)[2], 0
    while count < n and degrees[n - 1 - count] <= left:
        left, count = left - degrees[n - 1 - count], count + 1
    return count


def _plain_residue(graph: Any) -> int:
    left = _plain_degrees(graph)
    while first := left[0]:
        left = sorted([d - 1 for d in left[1 : first + 1]] + left[first + 1 :], reverse=True)
    return len(left)


@invariant(
    "residue", "the number of zeros that the Havel–Hakimi process leaves", reference=_plain_residue
)
def residue(adjacent: Ints, n: int) -> int:
    degrees, gone = sorted_degrees(adjacent, n), ZERO
    while degrees[gone]:
        for i in range(degrees[gone]):
            degrees[gone + 1 + i] -= 1
        gone += 1
        _sort(degrees, gone)
    return int(n - gone)


@invariant("regular", "all degrees are equal", reference=nx.is_regular, kind="statement")
def is_regular(adjacent: Ints, n: int) -> bool:
    least, most, _ = degree_range(adjacent, n)
    return least == most


@invariant(
    "cubic",
    "all degrees are 3",
    reference=lambda graph: set(_plain_degrees(graph)) == {3},
    kind="statement",
)
def is_cubic(adjacent: Ints, n: int) -> bool:
    least, most, _ = degree_range(adjacent, n)
    return least == most == 3


@invariant(
    "split",
    "a clique and an independent set hold all vertices",
    reference=lambda graph: nx.is_chordal(graph) and nx.is_chordal(nx.complement(graph)),
    kind="statement",
)
def is_split(adjacent: Ints, n: int) -> bool:
    """Hammer and Simeone's test of the degrees."""
    degrees, size, balance = sorted_degrees(adjacent, n), 0, 0
    for i in range(n):
        size += degrees[i] >= i
        balance += degrees[i] if degrees[i] >= i else -degrees[i]
    return bool(balance == size * (size - 1))
