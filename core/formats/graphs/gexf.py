"""GEXF, as Gephi writes it. A node inside another is a vertex, and no edge joins the two."""

from collections.abc import Iterator, Mapping
from html import escape

from pardom.core.formats.graphs.edges import DeclaredGraph
from pardom.core.formats.graphs.xml_reader import XmlReader, root_of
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

    def finished_graph(self) -> Graph:
        graph = self._declared.graph(self._labels)
        self._declared, self._labels = DeclaredGraph(self.source), []
        return graph

    def take(self, tag: str, values: Mapping[str, str]) -> None:
        if tag == "graph":
            self._edge_type = values.get("defaultedgetype", "undirected")
        if tag in ("node", "edge", "spell", "slice") and not _TIMES.isdisjoint(values):
            self.source.drop("times")
        if tag not in ("node", "edge"):
            return
        if self.path[1:2] != ["graph"] or self.path[-1] != f"{tag}s":
            raise BadLine.at(self.line(), f"this <{tag}> is not in the <{tag}s> of a <graph>")
        if tag == "node":
            self._declared.add_vertex(self.line(), values.get("id"))
            self._labels.append(values.get("label", ""))
            if "node" in self.path or "pid" in values:
                self.source.remark("a node that holds others was read as one more vertex")
            return
        self._declared.add_edge(self.line(), values.get("source"), values.get("target"))
        if values.get("type", self._edge_type) == "directed":
            self.source.drop("directions")
        if "weight" in values:
            self.source.drop("weights")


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
