"""DIMACS graphs, which the reader of PACE takes too."""

from pardom.core.formats.graphs import edges
from pardom.core.formats.graphs.pace import DIMACS_PROBLEMS, read
from pardom.core.formats.record import Format, Holds
from pardom.core.formats.text.problem_line import problem_of
from pardom.core.formats.text.source import Source
from pardom.core.formats.values.names import warn_of_numbering
from pardom.core.model.graph import Graph


def recognises(source: Source) -> bool:
    return problem_of(source.head) in DIMACS_PROBLEMS


def dump(graph: Graph) -> str:
    warn_of_numbering(graph, first=1)
    return f"p edge {graph.n} {graph.m}\n" + edges.numbered_lines("e {} {}\n", graph.sorted_edges())


FORMAT = Format("dimacs", ("col", "clq"), recognises, read, dump, Holds.GRAPH, has_banner=True)
