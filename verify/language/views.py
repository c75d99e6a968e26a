"""The graph that an expression is about: the one that is examined, or one that is made from it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations
from typing import Any

import networkx as nx

from pardom.core.errors import InputError, Undefined
from pardom.core.model.graph import Graph
from pardom.core.model.labelled import inheriting
from pardom.core.model.pair import Pair
from pardom.problems.invariants import DISCONNECTED
from pardom.verify.language.products import MADE_FROM_A_PAIR
from pardom.verify.language.tree import Vertex
from pardom.verify.language.user_functions import graph_of
from pardom.verify.language.values import Asked, Values


class View:
    """`labels` name its vertices in order. A vertex keeps its label in a subgraph.

    No vertex of this graph, or of one that it was made from, has a label from `unused` on.
    """

    def __init__(self, values: Values, labels: Sequence[int], unused: int) -> None:
        self.values, self.labels, self.unused = values, labels, unused

    @classmethod
    def of(cls, values: Values) -> View:
        return cls(values, range(values.n), values.n)

    @cached_property
    def _graph(self) -> nx.Graph[int]:
        """What is read off it depends on more than the invariants."""
        self.values.asked.append(Asked())
        return self.values.graph.to_networkx(list(map(Vertex, self.labels)))

    def _known(self, vertex: int) -> int:
        if vertex not in self._graph:
            raise Undefined(f"the vertex {vertex} is not in the subgraph")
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

    def _with(self, graph: Graph, labels: Sequence[int]) -> View:
        """A vertex also keeps the name and the attributes that the user gave it."""
        place = {v: i for i, v in enumerate(self.labels)}
        places = (place.get(v, self.values.n) for v in labels)
        values = self.values.of_another(inheriting(self.values.instance, graph, places))
        return View(values, labels, max(self.unused, 1 + max(labels, default=0)))

    def _another(self, graph: nx.Graph[int], labels: Sequence[int]) -> View:
        place = {v: i for i, v in enumerate(labels)}
        edges = [(place[u], place[v]) for u, v in graph.edges]
        return self._with(Graph.simple(len(labels), edges), labels)

    def complement(self) -> View:
        return View(self.values.complement, self.labels, self.unused)

    def induced(self, vertices: frozenset[int]) -> View:
        return self._another(self._graph.subgraph(map(self._known, vertices)), sorted(vertices))

    def without_vertex(self, v: int) -> View:
        return self.induced(self.vertices() - {self._known(v)})

    def _toggled(self, u: int, v: int, is_an_edge: bool) -> nx.Graph[int]:
        if self._known(u) == self._known(v) or self._graph.has_edge(u, v) != is_an_edge:
            ends = "the ends of an edge" if is_an_edge else "two vertices with no edge between them"
            raise Undefined(f"an edit needs {ends}, which {u} and {v} are not")
        graph = self._graph.copy()
        (graph.remove_edge if is_an_edge else graph.add_edge)(u, v)
        return graph

    def without_edge(self, u: int, v: int) -> View:
        return self._another(self._toggled(u, v, True), self.labels)

    def with_edge(self, u: int, v: int) -> View:
        return self._another(self._toggled(u, v, False), self.labels)

    def subdivided(self, u: int, v: int) -> View:
        nx.add_path(graph := self._toggled(u, v, True), [u, self.unused, v])
        return self._another(graph, [*self.labels, self.unused])

    def edited(self, adds: bool) -> Iterator[tuple[int, View]]:
        """Yield the graphs with fewer edges, or with more, each after the number of its edits."""
        edges = set(map(tuple, self.values.graph.sorted_edges()))
        pairs = [x for x in combinations(range(self.values.n), 2) if (x in edges) != adds]
        for count in range(1, len(pairs) + 1):
            for toggled in combinations(pairs, count):
                graph = Graph(self.values.n, list(edges.symmetric_difference(toggled)))
                yield count, self._with(graph, self.labels)

    def of_the_pair(self, name: str) -> View:
        if not isinstance(pair := self.values.instance, Pair):
            raise InputError(f"{name}(…) is about two graphs, and here there is one")
        return View.of(self.values.of_another(MADE_FROM_A_PAIR[name](*pair.factors)))

    def member(self, text: str) -> View:
        return View.of(self.values.of_another(graph_of(text)))

    def as_argument(self, value: Any) -> Any:
        """A user's function gets a new graph, in which a vertex is found by its position."""
        if isinstance(value, frozenset):
            return frozenset(map(self.as_argument, value))
        return Vertex(self.labels.index(self._known(value)))

    def square(self) -> View:
        return self._another(nx.power(self._graph, 2), self.labels)

    def line_graph(self) -> View:
        edges = self.edges()
        at = ([i for i, edge in enumerate(edges) if v in edge] for v in self._graph)
        graph = Graph.simple(len(edges), [pair for own in at for pair in combinations(own, 2)])
        return View(self.values.of_another(graph), range(graph.n), max(self.unused, graph.n))
