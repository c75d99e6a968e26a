"""The graph of intervals or shapes from the definition: every pair, in Fractions."""

from collections.abc import Callable
from itertools import combinations

from pardom.core.model.graph import Graph, Instance
from pardom.core.model.intervals import Intervals
from pardom.core.model.shapes import Disks, Rectangles, Squares


def reference_graph(instance: Instance) -> Graph:
    if isinstance(instance, Graph):
        return instance
    meet = _meeting(instance)
    return Graph(instance.n, [pair for pair in combinations(range(instance.n), 2) if meet(*pair)])


def _meeting(given: Instance) -> Callable[[int, int], bool]:
    if isinstance(given, Intervals):
        a, b = list(given.starts), list(given.ends)
        return lambda i, j: a[i] <= b[j] and a[j] <= b[i]
    if isinstance(given, Rectangles):
        a, b, y, height = list(given.x_min), list(given.x_max), list(given.y_min), given.height
        return lambda i, j: a[i] <= b[j] and a[j] <= b[i] and abs(y[i] - y[j]) <= height
    assert isinstance(given, Squares | Disks)
    x, y = list(given.x), list(given.y)
    if isinstance(given, Squares):
        side = given.side
        return lambda i, j: abs(x[i] - x[j]) <= side and abs(y[i] - y[j]) <= side
    r = [given.diameter_of(i) / 2 for i in range(given.n)]
    return lambda i, j: (x[i] - x[j]) ** 2 + (y[i] - y[j]) ** 2 <= (r[i] + r[j]) ** 2
