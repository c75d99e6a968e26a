"""PACE and DIMACS graphs. One reader serves both, as both are found in `.gr` files."""

from array import array
from collections.abc import Iterator

from pardom.core.errors import InputError
from pardom.core.formats.graphs import edges
from pardom.core.formats.record import Format, Holds
from pardom.core.formats.text.faults import BadLine, declared_count, shown
from pardom.core.formats.text.problem_line import DIMACS_COMMENTS, problem_of
from pardom.core.formats.text.source import Source, content_lines, offset_after
from pardom.core.formats.values.names import warn_of_numbering
from pardom.core.formats.values.numerals import as_number
from pardom.core.model.exact import Ints
from pardom.core.model.graph import Graph
from pardom.core.model.limits import MAX_EDGES, MAX_VERTICES
from pardom.core.model.network import Network

_PACE_PROBLEMS = {"ds", "tw", "td", "tdp", "tww", "vc", "cep"}
DIMACS_PROBLEMS = {"edge", "edges", "col", "clq", "sp"}


def recognises(source: Source) -> bool:
    return problem_of(source.head) in _PACE_PROBLEMS


def read(source: Source) -> Iterator[Graph]:
    lines = content_lines(source.text, DIMACS_COMMENTS)
    header_line, header = next(lines, (0, ""))
    if not header:
        raise InputError("there is no header such as 'p ds 3 2'")
    words = header.lower().split()
    if len(words) != 4 or words[0] != "p" or words[1] not in _PACE_PROBLEMS | DIMACS_PROBLEMS:
        cause = f"expected 'p ds VERTICES EDGES' or 'p edge VERTICES EDGES', not {shown(header)}"
        raise BadLine.at(header_line, cause)
    n = declared_count(words[2], header_line, "vertices", MAX_VERTICES)
    promised = declared_count(words[3], header_line, "edges", MAX_EDGES)
    body = source.text[offset_after(source.text, header_line) :]
    pairs = edges.plain_pairs(body, n, "e " if words[1] in DIMACS_PROBLEMS else "")
    if pairs is None:
        pairs = _pairs_by_line(source, lines, n)
    graph = edges.simple_graph(source, n, pairs)
    # However often an edge is listed, some headers count it twice and some once.
    if words[1] in DIMACS_PROBLEMS - {"sp"} and 0 < promised == 2 * graph.m == 2 * len(pairs):
        source.remark("the header promises twice the edges: it was read as counting both ends")
    elif promised not in (len(pairs), graph.m):
        raise edges.miscount(header_line, promised, len(pairs), "edges")
    yield graph


def _pairs_by_line(source: Source, lines: Iterator[tuple[int, str]], n: int) -> Ints:
    ends = array("q")
    for number, line in lines:
        words = line.lower().split()
        tag = words.pop(0) if words[0] in ("e", "a", "n") else ""
        if len(words) not in (2, 3):
            raise BadLine.at(number, f"expected an edge's two vertices, not {shown(line)}")
        first = edges.numbered_vertex(words[0], number, n)
        if tag == "n":
            source.drop("weights")
            source.data.set("weight", first, as_number(words[1]))
            continue
        if len(words) == 3:
            source.weigh_edge(len(ends) // 2, words[2])
        if tag == "a":
            source.has_arcs()
        elif tag == "e":
            source.data.two_way.append(len(ends) // 2)
        ends.extend((first, edges.numbered_vertex(words[1], number, n)))
    return edges.as_pairs(ends)


def dump(graph: Graph) -> str:
    warn_of_numbering(graph, first=1)
    return f"p ds {graph.n} {graph.m}\n" + edges.numbered_lines("{} {}\n", graph.sorted_edges())


FORMAT = Format("pace", ("gr",), recognises, read, dump, Holds.GRAPH, has_banner=True)


def dump_network(network: Network) -> str:
    """As in DIMACS: a vertex's number is on a line "n V NUMBER", and an arc starts with "a"."""
    lines = [f"p {'sp' if network.is_directed else 'ds'} {network.n} {len(network.edges)}"]
    if not network.is_on_edges:
        lines += [f"n {v} {value}" for v, value in enumerate(network.values, 1)]
    for place, (u, v) in enumerate(network.edges):
        weight = f" {network.values[place]}" if network.is_on_edges else ""
        lines.append(f"{'a ' if network.is_directed else ''}{u + 1} {v + 1}{weight}")
    return "\n".join([*lines, ""])
