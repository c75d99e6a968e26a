"""A networkx graph's names and attributes, which the functions of the user who made it may read."""

from collections.abc import Iterable
from itertools import count
from typing import Any

import networkx as nx

from pardom.core.model.graph import Graph, Instance, Names, as_instance
from pardom.core.model.other_libraries import as_networkx


class Labelled(Graph):
    """To all but the user's own code, it is a plain graph on 0 … n − 1.

    `attributes` is a networkx graph of just those vertices and edges that have some.
    """

    def __init__(self, graph: Graph, own_names: Names, attributes: Any) -> None:
        super().__init__(graph.n, graph.edges)
        self.own_names, self.attributes = own_names, attributes


def with_labels(given: Any) -> Instance:
    """Return it as an instance, which is `Labelled` if a plain graph would lose something."""
    instance = as_instance(given := as_networkx(given))
    if not isinstance(given, nx.Graph):
        return instance
    attributes: Any = nx.Graph()
    attributes.graph.update(given.graph)
    attributes.add_nodes_from((v, data) for v, data in given.nodes(data=True) if data)
    attributes.add_edges_from((u, v, data) for u, v, data in given.edges(data=True) if data)
    is_plain = not (attributes or attributes.graph) and list(given) == list(range(instance.n))
    return instance if is_plain else Labelled(instance.graph, list(given), attributes)


def inheriting(parent: Instance | None, child: Graph, places: Iterable[int]) -> Graph:
    """The vertices of `child` have these `places` in `parent`. One beyond its end is new."""
    if not isinstance(parent, Labelled):
        return child
    taken = {*parent.own_names, *parent.attributes}
    unused = (name for name in count(parent.n) if name not in taken)
    names = [parent.own_names[v] if v < parent.n else next(unused) for v in places]
    return Labelled(child, names, parent.attributes)


def as_the_user_knows_it(graph: Graph) -> Any:
    """Return a new networkx graph, with its vertices in the same order."""
    if not isinstance(graph, Labelled):
        return graph.to_networkx()
    given, attributes = graph.to_networkx(graph.own_names), graph.attributes
    given.graph.update(attributes.graph)
    nx.set_node_attributes(given, dict(attributes.nodes(data=True)))
    nx.set_edge_attributes(given, {(u, v): data for u, v, data in attributes.edges(data=True)})
    return given
