"""The spectral radius: by bisection in floats, and exactly from the characteristic polynomial."""

import math
from fractions import Fraction
from typing import Any

import networkx as nx
import numpy as np

from pardom.core.errors import TooLarge
from pardom.core.model.exact import Floats, Ints
from pardom.core.runtime.compiled import compiled
from pardom.verify.hunt.invariants.bitsets import degree_range
from pardom.verify.hunt.invariants.record import invariant
from pardom.verify.hunt.numbers.bounds import Bounds
from pardom.verify.hunt.numbers.surds import sqrt

_MOST_VERTICES = 200
_BISECTIONS = 80


def _characteristic_polynomial(graph: Any) -> list[int]:
    """From the highest power down, by Newton's identities on the numbers of closed walks."""
    power, walks, coefficients = np.eye(len(graph), dtype=object), [], [1]
    for k in range(1, len(graph) + 1):
        power = np.array([power[list(graph[v])].sum(axis=0) for v in graph])
        walks.append(int(power.trace()))
        coefficients.append(
            -sum(c * w for c, w in zip(coefficients, reversed(walks), strict=True)) // k
        )
    return coefficients


def _side_of_the_largest_root(coefficients: list[int], x: Any) -> int:
    """All roots are real, so none is above x just when no Taylor coefficient there is negative."""
    shifted: list[Any] = list(coefficients)
    for end in range(len(shifted) - 1, 0, -1):
        for place in range(1, end + 1):
            shifted[place] += x * shifted[place - 1]
    return -1 if any(c < 0 for c in shifted) else int(shifted[-1] != 0)


def _exactly(graph: Any) -> Any:
    """A whole number or the root of a quadratic, as of a regular graph or a star; else bounds."""
    if nx.is_regular(graph):
        return graph.degree(0)
    if len(graph) > _MOST_VERTICES:
        raise TooLarge(f"the spectral radius is worked out on at most {_MOST_VERTICES} vertices")
    polynomial = _characteristic_polynomial(graph)
    eigenvalues = np.linalg.eigvalsh(nx.to_numpy_array(graph)).tolist()
    largest = eigenvalues[-1]
    for conjugate in eigenvalues:
        b, c = round(largest + conjugate), round(largest * conjugate)
        if abs(largest * (b - largest) - c) < 1e-9 and b * b >= 4 * c:
            root = (b + sqrt(Fraction(b * b - 4 * c))) * Fraction(1, 2)
            if _side_of_the_largest_root(polynomial, root) == 0:
                return root
    low = Fraction(math.floor(largest * 2**30) - 1, 2**30)
    high = low + Fraction(3, 2**30)
    assert (
        _side_of_the_largest_root(polynomial, low) < 0 < _side_of_the_largest_root(polynomial, high)
    )
    for _ in range(_BISECTIONS if len(graph) <= 20 else 0):
        between = (low + high) / 2
        is_above = _side_of_the_largest_root(polynomial, between) > 0
        low, high = (low, between) if is_above else (between, high)
    return Bounds(low, high)


@compiled
def _is_above_the_spectrum(adjacent: Ints, n: int, x: float, factor: Floats) -> bool:
    """Whether x·I − A is positive definite, by Cholesky's method."""
    for v in range(n):
        for u in range(v + 1):
            entry = x if u == v else -float(adjacent[v] >> u & 1)
            for w in range(u):
                entry -= factor[v, w] * factor[u, w]
            if u == v and entry <= 0:
                return False
            factor[v, u] = np.sqrt(entry) if u == v else entry / factor[u, u]
    return True


@invariant(
    "spectral_radius",
    "the spectral radius: the largest eigenvalue of the adjacency matrix",
    symbol="λ_1",
    kind="real",
    is_a_count=False,
    reference=_exactly,
)
def spectral_radius(adjacent: Ints, n: int, argument: int) -> int:
    """It lies between the average degree and the maximum degree."""
    _, most, m = degree_range(adjacent, n)
    low, high, factor = 2 * m * argument // n, most * argument + 1, np.empty((n, n))
    while high - low > 1:
        between = (low + high) // 2
        if _is_above_the_spectrum(adjacent, n, between / argument, factor):
            high = between
        else:
            low = between
    return low
