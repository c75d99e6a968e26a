"""What GML, GraphML, GEXF and JSON share: nodes that are declared with an id and attributes."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from pardom.core.formats.record import Listing, arcs_among, as_pairs
from pardom.core.formats.text.faults import BadLine, shown
from pardom.core.formats.text.names import names_from


class Node(NamedTuple):
    line: int
    id: str | None
    attributes: Mapping[str, Any]
    label: str = ""


class Link(NamedTuple):
    line: int
    tail: str | None
    head: str | None
    is_arc: bool
    weight: Any


def by_attribute(of_each_vertex: Sequence[Mapping[str, Any]]) -> dict[str, dict[int, Any]]:
    attributes: dict[str, dict[int, Any]] = {}
    for vertex, own in enumerate(of_each_vertex):
        for name, value in own.items():
            attributes.setdefault(name, {})[vertex] = value
    return attributes


def declared_graph(nodes: Sequence[Node], links: Sequence[Link]) -> Listing:
    """The labels name the vertices if all differ, and else the ids do."""
    index: dict[str, int] = {}
    for node in nodes:
        if node.id is None:
            raise BadLine.at(node.line, "a node has no id")
        if node.id in index:
            raise BadLine.at(node.line, f"the id {shown(node.id)} is repeated")
        index[node.id] = len(index)
    ends = []
    for link in links:
        for end in (link.tail, link.head):
            if end is None:
                raise BadLine.at(link.line, "an edge needs a source and a target")
            if end not in index:
                raise BadLine.at(link.line, f"no node has the id {shown(end)}")
            ends.append(index[end])
    labels = [node.label for node in nodes]
    return Listing(
        len(nodes),
        as_pairs(ends),
        names_from(labels if len(set(labels) - {""}) == len(nodes) else list(index)),
        arcs_among([link.is_arc for link in links]),
        {place: link.weight for place, link in enumerate(links) if link.weight is not None},
        by_attribute([node.attributes for node in nodes]),
    )
