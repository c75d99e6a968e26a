"""The graph of intervals or shapes from the definition: every pair, in whole numbers."""

import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import combinations

from pardom.core.model.graph import Graph, Instance
from pardom.core.model.intervals import Intervals
from pardom.core.model.shapes import Disks, Rectangles, Squares


def reference_graph(instance: Instance) -> Graph:
    if isinstance(instance, Graph):
        return instance
    meet = _meeting(instance)
    return Graph(instance.n, [pair for pair in combinations(range(instance.n), 2) if meet(*pair)])


def _whole(*columns: Iterable[Fraction]) -> list[list[int]]:
    """All multiplied by their common denominator, since Fractions are ten times slower."""
    listed = list(map(list, columns))
    scale = math.lcm(*(x.denominator for column in listed for x in column))
    return [[x.numerator * (scale // x.denominator) for x in column] for column in listed]


def _meeting(given: Instance) -> Callable[[int, int], bool]:
    if isinstance(given, Intervals):
        a, b = _whole(given.starts, given.ends)
        return lambda i, j: a[i] <= b[j] and a[j] <= b[i]
    if isinstance(given, Rectangles):
        a, b, y, (height,) = _whole(given.x_min, given.x_max, given.y_min, [given.height])
        return lambda i, j: a[i] <= b[j] and a[j] <= b[i] and abs(y[i] - y[j]) <= height
    if isinstance(given, Squares):
        x, y, (side,) = _whole(given.x, given.y, [given.side])
        return lambda i, j: abs(x[i] - x[j]) <= side and abs(y[i] - y[j]) <= side
    assert isinstance(given, Disks)
    x, y, r = _whole(given.x, given.y, (given.diameter_of(i) / 2 for i in range(given.n)))
    return lambda i, j: (x[i] - x[j]) ** 2 + (y[i] - y[j]) ** 2 <= (r[i] + r[j]) ** 2
