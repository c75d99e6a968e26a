"""GraphML."""

from collections.abc import Iterator, Mapping
from html import escape

from pardom.core.formats.graphs.edges import DeclaredGraph
from pardom.core.formats.graphs.xml_reader import XmlReader, root_of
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
        self._weight_keys: set[str] = set()
        self._is_directed = False

    def finished_graph(self) -> Graph:
        declared, self._declared = self._declared, DeclaredGraph(self.source)
        return declared.graph()

    def take(self, tag: str, values: Mapping[str, str]) -> None:
        if "data" in self.path:  # editors keep anything there
            return
        if tag == "key" and values.get("attr.name", "").lower() in ("weight", "value"):
            self._weight_keys.add(values.get("id", ""))
        elif tag == "data" and values.get("key") in self._weight_keys:
            self.source.drop("weights")
        elif tag == "graph" and len(self.path) == 1:
            self._is_directed = values.get("edgedefault") == "directed"
        elif tag == "node" and self.path == _GRAPH:
            self._declared.add_vertex(self.line(), values.get("id"))
        elif tag == "edge" and self.path == _GRAPH:
            self._declared.add_edge(self.line(), values.get("source"), values.get("target"))
            if values.get("directed", str(self._is_directed)).lower() in ("true", "1"):
                self.source.drop("directions")
        elif tag in ("graph", "node", "edge", "hyperedge"):
            cause = (
                f"this <{tag}> is not part of a plain graph: nesting and hyperedges are not read"
            )
            raise BadLine.at(self.line(), cause)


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
