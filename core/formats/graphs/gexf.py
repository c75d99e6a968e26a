"""GEXF, as Gephi writes it. A node inside another is a vertex, and no edge joins the two."""

from collections.abc import Iterator, Mapping
from html import escape
from typing import Any

from pardom.core.formats.graphs.edges import DeclaredGraph
from pardom.core.formats.graphs.xml_reader import Attribute, XmlReader, root_of
from pardom.core.formats.record import Format, Holds
from pardom.core.formats.text.faults import BadLine
from pardom.core.formats.text.source import Source
from pardom.core.formats.values.names import written_labels
from pardom.core.model.graph import Graph

_TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}


def recognises(source: Source) -> bool:
    return root_of(source.head) == "gexf"


def read(source: Source) -> Iterator[Graph]:
    return _Reader(source).read("gexf")


class _Reader(XmlReader):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._declared = DeclaredGraph(source)
        self._labels: list[str] = []
        self._edge_type = "undirected"
        self._attributes: dict[str, Attribute] = {}
        self._defaults: dict[str, Any] = {}
        self._is_about_nodes = False
        # Innermost last: the nodes that are open, each with the attributes that it has given.
        self._open_nodes: list[tuple[int, dict[str, Any]]] = []

    def finished_graph(self) -> Graph:
        graph = self._declared.graph(self._labels)
        self._declared, self._labels = DeclaredGraph(self.source), []
        return graph

    def take(self, tag: str, values: Mapping[str, str]) -> None:
        if tag in ("node", "edge", "spell", "slice") and not _TIMES.isdisjoint(values):
            self.source.drop("times")
        if tag in ("node", "edge") and (self.path[1:2] != ["graph"] or self.path[-1] != f"{tag}s"):
            raise BadLine.at(self.line(), f"this <{tag}> is not in the <{tag}s> of a <graph>")
        if tag == "graph":
            self._edge_type = values.get("defaultedgetype", "undirected")
        elif tag == "attributes":
            self._is_about_nodes = values.get("class") == "node"
        elif tag == "attribute" and self._is_about_nodes:
            id_ = values.get("id", "")
            self._attributes[id_] = Attribute(values.get("title", id_), values.get("type", ""))
        elif tag == "attvalue" and self.path[-2:] == ["node", "attvalues"]:
            self._take_value(values.get("for", values.get("id", "")), values.get("value", ""))
        elif tag == "node":
            self._open_nodes.append((len(self._declared), {}))
            self._declared.add_vertex(self.line(), values.get("id"))
            self._labels.append(values.get("label", ""))
            if "node" in self.path or "pid" in values:
                self.source.remark("a node that holds others was read as one more vertex")
        elif tag == "edge":
            is_arc = values.get("type", self._edge_type) == "directed"
            ends = values.get("source"), values.get("target")
            place = self._declared.add_edge(self.line(), *ends, is_arc)
            if "weight" in values:
                self.source.weigh_edge(place, values["weight"])

    def _take_value(self, id_: str, text: str) -> None:
        """An attribute that changes with time has no one value."""
        attribute, given = self._attributes.get(id_, Attribute(id_, "")), self._open_nodes[-1][1]
        if given.setdefault(attribute.name, attribute.value_of(text)) != attribute.value_of(text):
            given[attribute.name] = None

    def finish(self, tag: str, text: str) -> None:
        if tag == "default" and self._is_about_nodes and self.path[-1] == "attribute":
            attribute = list(self._attributes.values())[-1]
            self._defaults[attribute.name] = attribute.value_of(text)
        elif tag == "node":
            vertex, given = self._open_nodes.pop()
            for name, value in (self._defaults | given).items():
                self.source.data.set(name, vertex, value)


def dump(graph: Graph) -> str:
    labels = written_labels(graph, lambda name: name != "" and name.isprintable())
    edges = enumerate(graph.sorted_edges())
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">',
        '  <graph defaultedgetype="undirected">',
        "    <nodes>",
        *(f'      <node id="{v}" label="{escape(label)}"/>' for v, label in enumerate(labels)),
        "    </nodes>",
        "    <edges>",
        *(f'      <edge id="{i}" source="{u}" target="{v}"/>' for i, (u, v) in edges),
        "    </edges>",
        "  </graph>",
        "</gexf>\n",
    ]
    return "\n".join(lines)


FORMAT = Format("gexf", ("gexf",), recognises, read, dump, Holds.GRAPH, has_banner=True)
