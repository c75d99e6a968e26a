"""Interval layouts with distinct endpoints, as the paper assumes: from data, or from a graph."""

from typing import NamedTuple

import numpy as np

from pardom.core.model.graph import Graph
from pardom.core.model.intervals import Intervals
from pardom.core.runtime.deadlines import NEVER, Deadline


class Interval(NamedTuple):
    a: int
    b: int
    vertex: int


def distinct_endpoints(intervals: Intervals) -> list[Interval]:
    """The same graph on the endpoints 0 … 2n − 1, in order of right ends.

    At one coordinate, starts come before ends, so touching intervals still meet. Other ties are
    broken so that no interval contains another unless it did, and equal ones merely overlap.
    """
    starts, ends = (keys.tolist() for keys in intervals.keys)
    events = [(starts[v], 0, ends[v], v) for v in range(intervals.n)]
    events += [(ends[v], 1, starts[v], v) for v in range(intervals.n)]
    a: dict[int, int] = {}
    layout = []
    for place, (_, is_end, _, v) in enumerate(sorted(events)):
        if is_end:
            layout.append(Interval(a[v], place, v))
        else:
            a[v] = place
    return layout


def find_layout(graph: Graph, deadline: Deadline = NEVER) -> Intervals | None:
    """Intervals whose graph is `graph`, or None if it is not an interval graph.

    On an interval graph, repeated sweeps of LexBFS+ reach an order in which non-adjacency is
    transitive, usually within a few. A layout is verified before it is returned.
    """
    order, tried = tuple(range(graph.n)), set()
    neighbours = [set(closed) for closed in graph.neighbourhoods]
    for _ in range(graph.n + 1):
        order = _lexicographic_search(neighbours, order[::-1], deadline)
        if order in tried or not _is_chordal(neighbours, order):
            return None
        tried.add(order)
        if (layout := _layout_from(graph, order)) is not None:
            return layout
    return None


def _lexicographic_search(
    neighbours: list[set[int]], preference: tuple[int, ...], deadline: Deadline
) -> tuple[int, ...]:
    """LexBFS by partition refinement; ties go to the earlier vertex of `preference`."""
    order, classes = [], [list(preference)] if preference else []
    while classes:
        deadline.enforce()
        order.append(classes[0].pop(0))
        near, refined = neighbours[order[-1]], []
        for members in classes:
            if near.isdisjoint(members):
                refined.append(members)
            else:
                refined += [
                    [v for v in members if v in near],
                    [v for v in members if v not in near],
                ]
        classes = [members for members in refined if members]
    return tuple(order)


def _is_chordal(neighbours: list[set[int]], search_order: tuple[int, ...]) -> bool:
    """In a LexBFS order of a chordal graph, each vertex's earlier neighbours form a clique."""
    place = {v: i for i, v in enumerate(search_order)}
    for v in search_order:
        earlier = {u for u in neighbours[v] if place[u] < place[v]}
        if earlier and not earlier <= neighbours[max(earlier, key=place.__getitem__)]:
            return False
    return True


def _layout_from(graph: Graph, order: tuple[int, ...]) -> Intervals | None:
    """Start each vertex after its earlier non-neighbours; end it at its last neighbour's start."""
    place = {v: i for i, v in enumerate(order)}
    closed = graph.neighbourhoods
    starts = [place[v] - sum(place[u] < place[v] for u in closed[v]) for v in range(graph.n)]
    ends = [max(starts[u] for u in closed[v]) for v in range(graph.n)]
    # Every edge is an overlap by construction, so equal counts mean equal graphs.
    disjoint_pairs = int(np.searchsorted(np.sort(ends), starts).sum())
    overlaps = graph.n * (graph.n - 1) // 2 - disjoint_pairs
    return Intervals(starts, ends) if overlaps == graph.m else None
