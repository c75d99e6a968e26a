"""The facets of a convex hull. Qhull suggests each, and exact arithmetic checks it."""

import math
from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from pardom.core.errors import Undecided

Point: TypeAlias = tuple[Any, ...]
# Whole numbers (a, b, …, c) with no common factor, for a·x + b·y + … + c ≤ 0.
Facet: TypeAlias = tuple[int, ...]


def excess(facet: Facet, point: Point) -> Any:
    return sum(a * x for a, x in zip(facet, (*point, 1), strict=True))


def planes_through(points: Sequence[Point]) -> list[Facet]:
    """Return a basis of the hyperplanes that hold all the points, by Gaussian elimination."""
    size = len(points[0]) + 1
    basis = [[Fraction(i == j) for i in range(size)] for j in range(size)]
    for point in points:
        values = [sum(a * x for a, x in zip(row, (*point, 1), strict=True)) for row in basis]
        if pivot := next(((row, x) for row, x in zip(basis, values, strict=True) if x), None):
            basis = [
                [a - b * value / pivot[1] for a, b in zip(row, pivot[0], strict=True)]
                for row, value in zip(basis, values, strict=True)
                if row is not pivot[0]
            ]
    whole = ([int(a * math.lcm(*(b.denominator for b in row))) for a in row] for row in basis)
    return [tuple(a // math.gcd(*row) for a in row) for row in whole]


def opposite(facet: Facet) -> Facet:
    return tuple(-a for a in facet)


def facets_of(points: Collection[Point]) -> set[Facet]:
    """The points must not all lie on one hyperplane."""
    from scipy.spatial import ConvexHull, QhullError

    listed = list(points)
    try:
        hull = ConvexHull(np.array(listed, float))
    except (QhullError, OverflowError):
        raise Undecided("the values are too far apart for a linear bound to be found") from None
    corners, facets = [listed[i] for i in hull.vertices], set()
    for simplex in hull.simplices:
        if len(planes := planes_through([listed[i] for i in simplex])) == 1:
            sides = (planes[0], opposite(planes[0]))
            facets |= {x for x in sides if all(excess(x, corner) <= 0 for corner in corners)}
    return facets
