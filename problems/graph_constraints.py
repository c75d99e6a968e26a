"""Constraints on a chosen subgraph, which would take too many linear constraints to list."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from pardom.problems.linear import NotLinear

if TYPE_CHECKING:
    import networkx as nx


def _is_an_edge(graph: Any, label: Any) -> bool:
    return isinstance(label, tuple | frozenset) and len(label) == 2 and graph.has_edge(*label)


class GraphConstraint(ABC):
    """`x` has a value for each vertex, for each edge, or for both.

    Vertices without values all count as chosen. An edge counts if its ends do, and it is chosen
    or has no value.
    """

    def __init__(self, graph: nx.Graph[Any], x: Mapping[Any, Any]) -> None:
        if not hasattr(graph, "is_directed") or not isinstance(x, Mapping):
            raise NotLinear(f"misuses {type(self).__name__}, which takes a networkx graph and x")
        self.is_directed = graph.is_directed()
        place = {v: i for i, v in enumerate(graph)}
        # A vertex of a gadget may be labelled (u, v), as an edge is.
        has_only_vertices = len(x) == len(graph) and all(v in x for v in graph)
        has_vertices = has_only_vertices or any(v in x and not _is_an_edge(graph, v) for v in graph)
        self.vertices = [x[v] if has_vertices else 1 for v in graph]
        # For each edge, its ends and the values of those of its two directions that have one.
        self.edges: list[tuple[int, int, list[Any]]] = []
        for u, v in graph.edges():
            keys = [(u, v)] if self.is_directed else [(u, v), (v, u), frozenset((u, v))]
            values = [] if has_only_vertices else [x[key] for key in keys if key in x]
            self.edges.append((place[u], place[v], values))
        unvalued = [
            edge for edge, (*_, own) in zip(graph.edges(), self.edges, strict=True) if not own
        ]
        if 0 < len(unvalued) < len(self.edges):
            raise NotLinear(f"gives {type(self).__name__} no value for the edge {unvalued[0]!r}")
        if unvalued and not has_vertices:
            raise NotLinear(
                f"gives {type(self).__name__} an x without the graph's vertices or edges"
            )

    def chosen_subgraph(self) -> Any:
        """Where `x` holds numbers. An edge that is chosen both ways is there twice."""
        import networkx as nx

        subgraph: Any = nx.MultiDiGraph() if self.is_directed else nx.MultiGraph()
        subgraph.add_nodes_from(v for v, value in enumerate(self.vertices) if value)
        for u, v, values in self.edges:
            if u in subgraph and v in subgraph:
                subgraph.add_edges_from((u, v) for value in values or [1] if value)
        return subgraph

    @abstractmethod
    def holds(self) -> bool:
        """Where `x` holds numbers."""


class Connected(GraphConstraint):
    """The constraint that the chosen subgraph is connected, or empty. Directions play no part.

    Parameters
    ----------
    graph : networkx graph or digraph
    x : dict
        0 or 1, or an expression with such a value, for each vertex, each edge (u, v), or both.
        With only vertices, the subgraph is induced. With only edges, it has every vertex.
        With both, an edge is in it only if it and its two ends are all chosen.

    Raises
    ------
    InputError
        When it is used, if `x` lacks some vertex or edge.

    Examples
    --------
    >>> def joins_the_ends(graph, x):
    ...     return [x[0] == 1, x[3] == 1, pardom.Connected(graph, x)]
    >>> path = pardom.Problem("my-path", "graphs", constraints=joins_the_ends)
    >>> pardom.solve(path, nx.cycle_graph(9)).answer
    {0, 1, 2, 3}
    """

    def holds(self) -> bool:
        import networkx as nx

        return nx.number_connected_components(self.chosen_subgraph().to_undirected()) <= 1


class Acyclic(GraphConstraint):
    """The constraint that the chosen subgraph has no cycle, or in a digraph no directed one.

    Parameters
    ----------
    graph : networkx graph or digraph
    x : dict
        As for `Connected`.

    Raises
    ------
    InputError
        When it is used, if `x` lacks some vertex or edge.

    Examples
    --------
    >>> def leaves_a_forest(graph, x):
    ...     return [pardom.Acyclic(graph, {v: 1 - x[v] for v in graph})]
    >>> feedback = pardom.Problem("my-feedback-set", "graphs", constraints=leaves_a_forest)
    >>> pardom.solve(feedback, nx.petersen_graph()).value
    3
    """

    def holds(self) -> bool:
        import networkx as nx

        subgraph = self.chosen_subgraph()
        if self.is_directed:
            return bool(nx.is_directed_acyclic_graph(subgraph))
        return bool(subgraph.size() == len(subgraph) - nx.number_connected_components(subgraph))


class Tour(GraphConstraint):
    """The constraint that the chosen edges form one cycle, which passes every chosen vertex.

    A cycle has at least three edges, or in a digraph two arcs.

    Parameters
    ----------
    graph : networkx graph or digraph
    x : dict
        A value for each edge (u, v). Unless the vertices have values too, all are on the cycle.

    Raises
    ------
    InputError
        When it is used, if `x` lacks some edge.

    Examples
    --------
    >>> def is_a_tour(graph, x):
    ...     return [pardom.Tour(graph, x)]
    >>> cycle = pardom.Problem("tour", "graphs", goal=None, items=nx.edges, constraints=is_a_tour)
    >>> pardom.solve(cycle, nx.petersen_graph()).status
    'infeasible'
    """

    def __init__(self, graph: nx.Graph[Any], x: Mapping[Any, Any]) -> None:
        super().__init__(graph, x)
        if not all(values for _, _, values in self.edges):
            raise NotLinear("gives Tour no values for the edges: make them the problem's `items`")

    def holds(self) -> bool:
        import networkx as nx

        subgraph = self.chosen_subgraph()
        if subgraph.size() != sum(sum(values) for _, _, values in self.edges):
            return False  # a chosen edge has an end that is not chosen
        if len(subgraph) < (2 if self.is_directed else 3) or subgraph.size() != len(subgraph):
            return False
        if self.is_directed:
            return bool(nx.is_strongly_connected(subgraph))
        return all(degree == 2 for _, degree in subgraph.degree) and nx.is_connected(subgraph)
