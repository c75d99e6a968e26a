"""What a networkx graph has beyond its edges, which the code of the user who made it may read."""

from collections.abc import Hashable, Iterable
from itertools import count
from typing import Any, NamedTuple

import networkx as nx

from pardom.core.model.graph import Graph, Instance, Names, as_instance
from pardom.core.model.other_libraries import as_networkx


class Original(NamedTuple):
    """`neighbours` are in the user's order. `attributes` is a graph of what has any."""

    neighbours: dict[Hashable, tuple[Hashable, ...]]
    attributes: Any


class Labelled(Graph):
    """To all but the user's own code, it is a plain graph on 0 … n − 1."""

    def __init__(self, graph: Graph, own_names: Names, original: Original) -> None:
        super().__init__(graph.n, graph.edges)
        self.own_names, self.original = own_names, original


def with_labels(given: Any) -> Instance:
    """Return it as an instance, which is `Labelled` if it is another library's graph."""
    instance = as_instance(given := as_networkx(given))
    if not isinstance(given, nx.Graph):
        return instance
    attributes: Any = nx.Graph()
    attributes.graph.update(given.graph)
    attributes.add_nodes_from((v, data) for v, data in given.nodes(data=True) if data)
    attributes.add_edges_from((u, v, data) for u, v, data in given.edges(data=True) if data)
    neighbours = {v: tuple(near) for v, near in given.adjacency()}
    return Labelled(instance.graph, list(given), Original(neighbours, attributes))


def inheriting(parent: Instance | None, child: Graph, places: Iterable[int]) -> Graph:
    """The vertices of `child` have these `places` in `parent`. One beyond its end is new."""
    if not isinstance(parent, Labelled):
        return child
    taken = {*parent.own_names, *parent.original.neighbours}
    unused = (name for name in count(parent.n) if name not in taken)
    names = [parent.own_names[v] if v < parent.n else next(unused) for v in places]
    return Labelled(child, names, parent.original)


def as_the_user_knows_it(graph: Graph, drawn_from: Instance | None = None) -> Any:
    """Return a new networkx graph. If it is `drawn_from` shapes, it has those too."""
    given = _restored(graph) if isinstance(graph, Labelled) else graph.to_networkx()
    if not isinstance(drawn_from, Graph | None):
        given.graph["shapes"] = drawn_from
    return given


def _restored(graph: Labelled) -> Any:
    given, (neighbours, attributes) = graph.to_networkx(graph.own_names), graph.original
    adjacency = vars(given)["_adj"]  # no method of networkx sets the order of neighbours
    for v, near in adjacency.items():
        adjacency[v] = {u: near[u] for u in neighbours.get(v, ()) if u in near} | near
    given.graph.update(attributes.graph)
    nx.set_node_attributes(given, dict(attributes.nodes(data=True)))
    nx.set_edge_attributes(given, {(u, v): data for u, v, data in attributes.edges(data=True)})
    return given
