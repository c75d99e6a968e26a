"""Graphs with directions, or with a number on each vertex or edge, as a case holds them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, ClassVar

from pardom.core.model.graph import Graph


@dataclass(frozen=True)
class Network:
    """On the vertices 0 … n − 1. `attribute` is "weight" for edges, and any other for vertices."""

    kind: ClassVar[str] = "network"
    n: int
    edges: tuple[tuple[int, int], ...]
    is_directed: bool = False
    attribute: str = ""
    values: tuple[int, ...] = ()

    @classmethod
    def of(cls, graph: Any, attribute: str = "") -> Network:
        place = {v: i for i, v in enumerate(graph)}
        edges = tuple((place[u], place[v]) for u, v in graph.edges)
        holders = graph.edges if attribute == "weight" else graph.nodes
        values = [data.get(attribute, 0) for data in holders.values()] if attribute else []
        return cls(len(graph), edges, graph.is_directed(), attribute, tuple(map(int, values)))

    def to_networkx(self) -> Any:
        import networkx as nx

        graph: Any = nx.empty_graph(self.n, nx.DiGraph if self.is_directed else nx.Graph)
        graph.add_edges_from(self.edges)
        for place, value in enumerate(self.values):
            data = graph.edges[self.edges[place]] if self.is_on_edges else graph.nodes[place]
            data[self.attribute] = bool(value) if self.attribute == "terminal" else value
        return graph

    @property
    def is_on_edges(self) -> bool:
        return self.attribute == "weight"

    @property
    def graph(self) -> Graph:
        return Graph.simple(self.n, self.edges)
