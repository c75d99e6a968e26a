"""The spectral radius exactly, from the characteristic polynomial."""

import math
from fractions import Fraction
from typing import Any

import networkx as nx
import numpy as np

from pardom.core.errors import TooLarge
from pardom.verify.language.bounds import Bounds
from pardom.verify.language.surds import sqrt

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


def spectral_radius(graph: Any) -> Any:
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
