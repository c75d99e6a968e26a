"""A graph's file, read as directed."""

import re

from pardom.core.errors import InputError
from pardom.core.formats.graphs.edges import one_way_count
from pardom.core.formats.text.source import Source
from pardom.core.model.cover import Cover, cover_of_arcs
from pardom.core.model.graph import Graph

_DO_NOT_SAY = ("edgelist", "counted", "adjlist", "matrix", "sif")
_UNDIRECTED_EDGE = re.compile(
    r"""^\*edges(?:list)?\b.*\n\s*[0-9]|<(?:\w+:)?edge\b[^>]*=\s*["'](?:false|undirected|mutual)"""
    r"""|(?:edgedefault|defaultedgetype)\s*=\s*["'](?:undirected|mutual)""",
    re.IGNORECASE | re.MULTILINE,
)


def directed(source: Source, graph: object) -> Cover:
    is_directed = source.keep("directions") or source.format in _DO_NOT_SAY
    arcs = source.pairs
    if (
        not isinstance(graph, Graph)
        or arcs is None
        or (not is_directed and one_way_count(graph, arcs))
    ):
        raise InputError("--directed needs arcs, and this file has none: try --format edgelist")
    if source.format in ("pajek", "graphml", "gexf") and _UNDIRECTED_EDGE.search(source.text):
        raise InputError("--directed takes no mixture of edges and arcs: write each edge both ways")
    return cover_of_arcs(graph.n, arcs, graph.names)
