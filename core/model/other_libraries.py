"""Graphs of igraph and rustworkx. They are told by their packages, which are never imported."""

from numbers import Real
from typing import Any

from pardom.core.errors import InputError


def as_networkx(given: Any) -> Any:
    """Such a graph as one of networkx, with its vertices' attributes; anything else as it is."""
    packages = {kind.__module__.partition(".")[0] for kind in type(given).__mro__}
    if "igraph" in packages and hasattr(given, "get_edgelist"):
        return _from_igraph(given)
    if "rustworkx" in packages and hasattr(given, "node_indices"):
        return _from_rustworkx(given)
    return given


def _empty_graph(is_directed: bool) -> Any:
    import networkx as nx

    return nx.DiGraph() if is_directed else nx.Graph()


def _from_igraph(given: Any) -> Any:
    """The attribute `name` labels the vertices, if they have it. Else their indices do."""
    labels = given.vs["name"] if "name" in given.vs.attributes() else range(given.vcount())
    if len(set(labels) - {None}) < given.vcount():
        raise InputError("the igraph graph has a vertex whose name is missing or repeated")
    graph = _empty_graph(given.is_directed())
    graph.add_nodes_from((labels[v.index], v.attributes()) for v in given.vs)
    graph.add_edges_from((labels[e.source], labels[e.target], e.attributes()) for e in given.es)
    return graph


def _from_rustworkx(given: Any) -> Any:
    """Its indices label the vertices. A payload that is a dict gives attributes."""
    graph = _empty_graph(is_directed=hasattr(given, "in_degree"))
    for v in given.node_indices():
        graph.add_nodes_from([(v, given[v] if isinstance(given[v], dict) else {})])
    for u, v, payload in given.weighted_edge_list():
        if isinstance(payload, Real):
            payload = {"weight": payload}
        graph.add_edges_from([(u, v, payload if isinstance(payload, dict) else {})])
    return graph
