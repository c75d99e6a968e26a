"""Orders of the vertices in which few are in play at once. They affect speed, never a result."""

import numpy as np

from pardom.core.model.exact import Ints
from pardom.core.model.graph import Graph, Instance
from pardom.core.model.intervals import Intervals
from pardom.core.model.shapes import Shapes


def sweep_order(instance: Instance) -> Ints:
    if isinstance(instance, Intervals):
        return instance.by_start.vertices
    if isinstance(instance, Shapes):
        return _along_principal_axis(instance)
    return breadth_first_order(instance.graph)


def _along_principal_axis(shapes: Shapes) -> Ints:
    sides, _, _ = shapes.sweep_input
    x, y = (sides[0] + sides[1]) / 2, (sides[2] + sides[3]) / 2
    # Shapes of one height on a slanted line are thin by y, however wide they are.
    if np.ptp(sides[1] - sides[0]) > 2 * np.ptp(sides[3] - sides[2]) + np.mean(sides[3] - sides[2]):
        widths, heights = np.mean(sides[1] - sides[0]), np.mean(sides[3] - sides[2])
        return np.argsort(y if np.ptp(y) * widths > np.ptp(x) * heights else x, kind="stable")
    x, y = x - x.mean(), y - y.mean()
    angle = np.arctan2(2 * np.sum(x * y), np.sum(x * x) - np.sum(y * y)) / 2
    return np.argsort(x * np.cos(angle) + y * np.sin(angle))


def breadth_first_order(graph: Graph) -> Ints:
    """Each component from one of its far ends: the last vertex that a first search reaches."""
    closed, seen_in = graph.neighbourhoods, [0] * graph.n

    def search(root: int, number: int) -> list[int]:
        found, seen_in[root] = [root], number
        for u in found:
            for v in closed[u]:
                if seen_in[v] < number:
                    seen_in[v] = number
                    found.append(v)
        return found

    order: list[int] = []
    for root in range(graph.n):
        if not seen_in[root]:
            order += search(search(root, 1)[-1], 2)
    return np.array(order, dtype=np.int64)


def width(graph: Graph, order: Ints) -> int:
    """The most vertices that have a neighbour on each side of a cut in `order`."""
    place = np.argsort(order)
    first, last = place.copy(), place.copy()
    for ends, others in (graph.edges.T, graph.edges.T[::-1]):
        np.minimum.at(first, ends, place[others])
        np.maximum.at(last, ends, place[others])
    opened = np.bincount(first, minlength=graph.n) - np.bincount(last, minlength=graph.n)
    return int(np.cumsum(opened).max(initial=0))
