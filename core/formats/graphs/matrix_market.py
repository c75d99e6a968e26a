"""Matrix Market: a square matrix in coordinate form, whose non-zero entries are the edges."""

import re
from array import array
from collections.abc import Iterator

from pardom.core.errors import InputError
from pardom.core.formats.graphs import edges
from pardom.core.formats.record import Format, Holds
from pardom.core.formats.text.faults import BadLine, declared_count, shown
from pardom.core.formats.text.source import Source, content_lines, offset_after
from pardom.core.formats.values.names import warn_of_numbering
from pardom.core.model.exact import Ints
from pardom.core.model.graph import Graph
from pardom.core.model.limits import MAX_EDGES, MAX_VERTICES

BANNER = re.compile(r"\s*%+ *MatrixMarket\b(.*)", re.IGNORECASE)
_COMMENTED_SIZES = re.compile(r"^% *+(([0-9]++) ++\2 ++[0-9]++) *+\n(?=[0-9])", re.MULTILINE)
_SYMMETRIES = {"symmetric", "skew-symmetric", "hermitian"}


def recognises(source: Source) -> bool:
    """A banner above pairs alone, with no sizes, is left to the reader of edge lists."""
    banner = BANNER.match(source.head)
    return banner is not None and (
        len(source.first_lines[0].split()) != 2
        or "array" in banner[1].lower()
        or _COMMENTED_SIZES.search(source.head) is not None
    )


def read(source: Source) -> Iterator[Graph]:
    banner = BANNER.match(source.text)
    qualifiers = banner[1].lower().split() if banner else []
    if "array" in qualifiers:
        raise BadLine.at(1, "a dense 'array' matrix is not read: save it in 'coordinate' form")
    lines = content_lines(source.text, "%#")
    size_line, sizes = _commented_sizes(source) or next(lines, (0, ""))
    if not sizes:
        raise InputError("there is no line 'ROWS COLUMNS ENTRIES'")
    if len(words := sizes.split()) != 3:
        raise BadLine.at(size_line, f"expected 'ROWS COLUMNS ENTRIES', not {shown(sizes)}")
    n, columns = (declared_count(word, size_line, "vertices", MAX_VERTICES) for word in words[:2])
    if n != columns:
        raise BadLine.at(size_line, f"a graph's matrix is square, not {n:,} by {columns:,}")
    promised = declared_count(words[2], size_line, "entries", MAX_EDGES)
    pairs = edges.plain_pairs(source.text[offset_after(source.text, size_line) :], n)
    pairs, found = _entries(source, lines, n) if pairs is None else (pairs, len(pairs))
    if found != promised:
        raise edges.miscount(size_line, promised, found, "entries")
    if _SYMMETRIES.isdisjoint(qualifiers) and edges.one_way_count(Graph.simple(n, pairs), pairs):
        source.has_arcs()
    yield edges.simple_graph(source, n, pairs)


def _commented_sizes(source: Source) -> tuple[int, str] | None:
    """People turn a matrix into an edge list by making a comment of its sizes."""
    comment = _COMMENTED_SIZES.search(source.head)
    if not comment:
        return None
    line = source.head.count("\n", 0, comment.start()) + 1
    lines = content_lines(source.text, "%#")
    number, first = next(lines, (0, ""))
    words = first.split()
    are_sizes = len(words) == 3 and words[0] == words[1] and words[2] == str(sum(1 for _ in lines))
    return (line, comment[1]) if number == line + 1 and not are_sizes else None


def _entries(source: Source, lines: Iterator[tuple[int, str]], n: int) -> tuple[Ints, int]:
    """The places of the non-zero entries, and the number of all entries."""
    ends = array("q")
    count = 0
    for number, line in lines:
        words = line.split()
        if not 2 <= len(words) <= 4:
            raise BadLine.at(number, f"expected a row, a column and a value, not {shown(line)}")
        pair = [edges.numbered_vertex(word, number, n) for word in words[:2]]
        count += 1
        if words[2:] and all(map(edges.is_zero, words[2:])):
            source.remark("entries of zero were not read as edges")
            continue
        if words[2:]:
            source.weigh_edge(len(ends) // 2, " ".join(words[2:]))
        ends.extend(pair)
    return edges.as_pairs(ends), count


def dump(graph: Graph) -> str:
    warn_of_numbering(graph, first=1)
    head = f"%%MatrixMarket matrix coordinate pattern symmetric\n{graph.n} {graph.n} {graph.m}\n"
    return head + edges.numbered_lines("{1} {0}\n", graph.sorted_edges())  # the lower triangle


FORMAT = Format("mtx", ("mtx", "mm"), recognises, read, dump, Holds.GRAPH, has_banner=True)
