"""The graph that an expression is about: the one that is examined, or one that is made from it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import combinations

import networkx as nx

from pardom.core.errors import Undefined
from pardom.core.model.graph import Graph
from pardom.problems.invariants import DISCONNECTED
from pardom.verify.language.values import Asked, Values


class Vertex(int):
    """It is shown counting from 1, as in a finding's file."""

    def __str__(self) -> str:
        return str(self + 1)


class View:
    """`labels` name its vertices in order. A vertex keeps its label in a subgraph."""

    def __init__(self, values: Values, labels: Sequence[int]) -> None:
        self.values, self.labels = values, labels

    @classmethod
    def of(cls, values: Values) -> View:
        return cls(values, range(values.n))

    @cached_property
    def _graph(self) -> nx.Graph[int]:
        """What is read off it depends on more than the invariants."""
        self.values.asked.append(Asked())
        return self.values.graph.to_networkx(list(map(Vertex, self.labels)))

    def _known(self, vertex: int) -> int:
        if vertex not in self._graph:
            raise Undefined(f"the vertex {vertex} is not in the induced subgraph")
        return vertex

    def vertices(self) -> frozenset[int]:
        return frozenset(self._graph)

    def edges(self) -> list[tuple[int, int]]:
        return sorted((min(edge), max(edge)) for edge in self._graph.edges)

    def neighbours(self, vertex: int) -> frozenset[int]:
        return frozenset(self._graph[self._known(vertex)])

    def degree(self, vertex: int) -> int:
        return len(self.neighbours(vertex))

    def distance(self, u: int, v: int) -> int:
        try:
            return int(nx.shortest_path_length(self._graph, self._known(u), self._known(v)))
        except nx.NetworkXNoPath:
            raise Undefined(f"a distance is undefined on {DISCONNECTED}") from None

    def eccentricity(self, vertex: int) -> int:
        distances = nx.single_source_shortest_path_length(self._graph, self._known(vertex))
        if len(distances) < len(self._graph):
            raise Undefined(f"eccentricity is undefined on {DISCONNECTED}")
        return max(distances.values())

    def _another(self, graph: nx.Graph[int], labels: Sequence[int]) -> View:
        place = {v: i for i, v in enumerate(labels)}
        edges = [(place[u], place[v]) for u, v in graph.edges]
        return View(self.values.of_another(Graph.simple(len(labels), edges)), labels)

    def complement(self) -> View:
        return View(self.values.complement, self.labels)

    def induced(self, vertices: frozenset[int]) -> View:
        return self._another(self._graph.subgraph(map(self._known, vertices)), sorted(vertices))

    def square(self) -> View:
        return self._another(nx.power(self._graph, 2), self.labels)

    def line_graph(self) -> View:
        edges = self.edges()
        at = ([i for i, edge in enumerate(edges) if v in edge] for v in self._graph)
        pairs = nx.Graph(pair for own in at for pair in combinations(own, 2))
        return self._another(pairs, range(len(edges)))
