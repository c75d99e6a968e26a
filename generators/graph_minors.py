"""Minors that keep a graph's pattern, where dropping one vertex or edge would break it."""

from collections.abc import Iterable, Iterator
from itertools import combinations

import networkx as nx

from pardom.core.model.graph import Graph

_PAIRS_SIZE = 16


def _without(graph: Graph, gone: Iterable[int]) -> Graph:
    return graph.restricted(sorted(set(range(graph.n)).difference(gone)))


def _merged(graph: Graph, kept: int, *others: int, gone: Iterable[int] = ()) -> Graph:
    edges = graph.edges.copy()
    for other in others:
        edges[edges == other] = kept
    return _without(Graph.simple(graph.n, edges), [*others, *gone])


def _sides(graph: Graph) -> Iterator[set[int]]:
    """Components, and what hangs from each cut vertex."""
    whole = graph.to_networkx()
    yield from nx.connected_components(whole)
    for cut in nx.articulation_points(whole):
        for side in nx.connected_components(nx.restricted_view(whole, [cut], [])):
            yield from (side, side | {cut})


def smaller_graphs(graph: Graph) -> Iterator[Graph]:
    near = [set(closed[1:]) for closed in graph.neighbourhoods]
    small = {v for v in range(graph.n) if len(near[v]) <= 2}
    for side in _sides(graph):
        if 1 < len(side) < graph.n:
            yield _without(graph, side)
    for v in range(graph.n):
        # A vertex with its ears and leaves, or with all that it dominates.
        for gone in {frozenset(near[v] & small), frozenset(near[v])} - {frozenset()}:
            yield _without(graph, {v, *gone})
        # Three links of a chain cost one choice, whatever is at its ends.
        if len(near[v]) == 2 and near[v] <= small:
            for end in sorted(near[min(near[v])] - near[v] - {v}):
                yield _merged(graph, end, v, *near[v])
    for u, v in graph.sorted_edges():
        if ears := near[u] & near[v] & small:
            yield _without(Graph(graph.n, [e for e in graph.sorted_edges() if e != [u, v]]), ears)
            yield _merged(graph, u, v, gone=ears)
        yield _merged(graph, u, v)
    for pair in combinations(range(graph.n), 2) if graph.n <= _PAIRS_SIZE else graph.sorted_edges():
        yield _without(graph, pair)
