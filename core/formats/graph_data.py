"""What a graph's file holds besides the graph, put to use: directions, weights and attributes."""

from collections import Counter
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from pardom.core.errors import InputError, suggestion
from pardom.core.formats.graphs.edges import ListedGraph, one_way_count
from pardom.core.formats.text.source import Source
from pardom.core.formats.values.numerals import as_number
from pardom.core.model.exact import Ints
from pardom.core.model.graph import Names

_DO_NOT_SAY_IF_DIRECTED = ("edgelist", "counted", "adjlist", "matrix", "sif")


def arcs_of(source: Source, graph: object) -> Ints:
    """An undirected edge among them is an arc each way."""
    if isinstance(graph, ListedGraph):
        source.keep("directions")
        is_directed = graph.data.has_arcs or source.format in _DO_NOT_SAY_IF_DIRECTED
        if is_directed or not one_way_count(graph, graph.pairs):
            return np.concatenate((graph.pairs, graph.pairs[graph.data.two_way, ::-1]))
    raise InputError(
        f"directions are needed, as by --directed, and this {source.format} file has no arcs"
    )


def vertex_weights(source: Source, graph: object, attribute: str) -> list[Any]:
    """With None for a vertex that has none."""
    if not isinstance(graph, ListedGraph) or not graph.data.attributes:
        raise InputError("--weight needs attributes of vertices, and this file has none")
    if attribute not in graph.data.attributes:
        raise InputError(
            f"no vertex has the attribute {attribute!r}"
            + suggestion(attribute, graph.data.attributes)
        )
    source.keep("weights")
    if graph.data.has_edge_weights:
        source.drop("the weights of edges")
    return list(map(graph.data.attributes[attribute].get, range(graph.n)))


def with_all_data(source: Source, graph: ListedGraph) -> Any:
    """A networkx graph with the file's labels and attributes; if asked for, a directed one."""
    import networkx as nx

    labels = [graph.name_of(v) for v in range(graph.n)]
    full: Any = graph.to_networkx(labels)
    pairs, weights = graph.pairs, dict(graph.data.edge_weights)
    if source.options.counts_edges:
        _require_simple(pairs, labels)
    if source.options.is_directed or (source.options.prefers_arcs and graph.data.has_arcs):
        pairs, full = arcs_of(source, graph), nx.DiGraph()
        full.add_nodes_from(labels)
        full.add_edges_from((labels[u], labels[v]) for u, v in pairs.tolist() if u != v)
        for reverse, place in enumerate(graph.data.two_way, len(graph.pairs)):
            if place in weights:
                weights[reverse] = weights[place]
    for attribute, values in graph.data.attributes.items():
        for v, value in values.items():
            full.nodes[labels[v]][attribute] = value
    if _set_edge_weights(full, labels, pairs, weights):
        source.keep("weights")
    elif source.options.counts_edges:
        raise InputError("an edge has two different weights, or a weight that is no number")
    return full


def _require_simple(pairs: Ints, labels: Names) -> None:
    """An edge that is listed once each way is one edge."""
    for (u, v), count in Counter(map(tuple, pairs.tolist())).items():
        if u == v or count > 1:
            what = "a loop" if u == v else f"listed {count} times"
            raise InputError(
                f"the edge {labels[u]!r}-{labels[v]!r} is {what}, which would change the answer: "
                "this problem takes a simple graph"
            )


def _set_edge_weights(full: Any, labels: Names, pairs: Ints, weights: dict[int, Any]) -> bool:
    """Unless one is no number, or an edge is listed twice with different weights."""
    numbers = {place: as_number(weight) for place, weight in weights.items()}
    is_sound = all(isinstance(number, Real | Decimal) for number in numbers.values())
    for place, number in numbers.items():
        u, v = pairs[place]
        if u != v:
            is_sound &= full.edges[labels[u], labels[v]].setdefault("weight", number) == number
    if not is_sound:
        for _, _, attributes in full.edges(data=True):
            attributes.clear()
    return is_sound
