"""GraphML."""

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

_GRAPH = ["graphml", "graph"]


def recognises(source: Source) -> bool:
    return root_of(source.head) == "graphml"


def read(source: Source) -> Iterator[Graph]:
    return _Reader(source).read("graphml")


class _Reader(XmlReader):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._declared = DeclaredGraph(source)
        self._keys: dict[str, Attribute] = {}
        self._node_defaults: dict[str, Any] = {}
        self._is_directed = False
        # The attributes of the last <key> or <data>, and the place of the last edge.
        self._opened: Mapping[str, str] = {}
        self._edge = 0

    def finished_graph(self) -> Graph:
        declared, self._declared = self._declared, DeclaredGraph(self.source)
        return declared.graph()

    def take(self, tag: str, values: Mapping[str, str]) -> None:
        if "data" in self.path:  # editors keep anything there
            return
        if tag in ("key", "data"):
            self._opened = values
            if tag == "key":
                id_ = values.get("id", "")
                self._keys[id_] = Attribute(
                    values.get("attr.name", id_), values.get("attr.type", "")
                )
        elif tag == "graph" and len(self.path) == 1:
            self._is_directed = values.get("edgedefault") == "directed"
        elif tag == "node" and self.path == _GRAPH:
            for name, default in self._node_defaults.items():
                self.source.data.set(name, len(self._declared), default)
            self._declared.add_vertex(self.line(), values.get("id"))
        elif tag == "edge" and self.path == _GRAPH:
            is_arc = values.get("directed", str(self._is_directed)).lower() in ("true", "1")
            ends = values.get("source"), values.get("target")
            self._edge = self._declared.add_edge(self.line(), *ends, is_arc)
        elif tag in ("graph", "node", "edge", "hyperedge"):
            cause = "is not part of a plain graph: nesting and hyperedges are not read"
            raise BadLine.at(self.line(), f"this <{tag}> {cause}")

    def finish(self, tag: str, text: str) -> None:
        if tag == "default" and self.path[-1:] == ["key"]:
            if self._opened.get("for", "all") in ("node", "all"):
                key = self._keys[self._opened.get("id", "")]
                self._node_defaults[key.name] = key.value_of(text)
        elif tag == "data" and self.path[:-1] == _GRAPH:
            id_ = self._opened.get("key", "")
            key = self._keys.get(id_, Attribute(id_, ""))
            if self.path[-1] == "node":
                self.source.data.set(key.name, len(self._declared) - 1, key.value_of(text))
            elif self.path[-1] == "edge" and key.name.lower() in ("weight", "value"):
                self.source.weigh_edge(self._edge, text)


def dump(graph: Graph) -> str:
    ids = [escape(label) for label in written_labels(graph, str.isprintable)]
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        '  <graph edgedefault="undirected">',
        *(f'    <node id="{label}"/>' for label in ids),
        *(f'    <edge source="{ids[u]}" target="{ids[v]}"/>' for u, v in graph.sorted_edges()),
        "  </graph>",
        "</graphml>\n",
    ]
    return "\n".join(lines)


FORMAT = Format("graphml", ("graphml",), recognises, read, dump, Holds.GRAPH, has_banner=True)
