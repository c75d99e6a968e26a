"""KONECT: an edge list under '% sym', '% asym' or '% bip', and perhaps '% EDGES ROWS COLUMNS'."""

import re
from array import array
from collections.abc import Iterator, Sequence

import numpy as np

from pardom.core.errors import InputError
from pardom.core.formats.graphs import edges
from pardom.core.formats.record import Format, Holds
from pardom.core.formats.text.faults import BadLine, declared_count, integer, shown
from pardom.core.formats.text.integer_rows import integer_rows
from pardom.core.formats.text.source import Source, content_lines, offset_after
from pardom.core.formats.values.names import names_from, warn_of_numbering
from pardom.core.model.exact import Ints
from pardom.core.model.graph import Graph
from pardom.core.model.limits import MAX_EDGES, MAX_VERTICES, require_within

_BANNER = re.compile(
    r"\s*+% *+(sym|asym|bip)(?!\S)[ \t]*+(\w*+).*+\n"
    r"(?:\s*+%[ \t]*+([0-9]++)(?:[ \t]++([0-9]++)[ \t]++([0-9]++))?[ \t]*+\n)?"
)
_TWO_NUMBERS = re.compile(r"[0-9]++\s++[0-9]++(?:\s[^{]*+)?")
_AS_LIST = "to read the edges as they stand, use --format edgelist"


def recognises(source: Source) -> bool:
    """A copy that was given names or attributes is left to the reader of edge lists."""
    return claims(source) and all(map(_TWO_NUMBERS.fullmatch, source.first_lines))


def claims(source: Source) -> bool:
    """Copies that lost the banner are edge lists."""
    return _BANNER.match(source.head) is not None


def read(source: Source) -> Iterator[Graph]:
    banner = _BANNER.match(source.text)
    if not banner:
        raise BadLine.at(1, f"expected '% sym', '% asym' or '% bip': {_AS_LIST}")
    line = banner[0].count("\n")
    pairs, values = _rows(source, removes=banner[2] == "dynamic")
    if banner[3]:
        promised = declared_count(banner[3], line, "edges", MAX_EDGES)
        # A third column may say how many edges a line stands for.
        if promised not in (len(pairs), values):
            raise edges.miscount(line, promised, len(pairs), "edges")
    elif not len(pairs):
        raise InputError("the file has no edges")
    sizes = [declared_count(x, line, "vertices", MAX_VERTICES) for x in banner.groups()[3:] if x]
    if banner[1] == "bip":
        yield _bipartite(source, pairs, sizes or [None, None], line)
        return
    ids, ends = _numbered(pairs.ravel(), max(sizes, default=None), line)
    pairs = edges.as_pairs(ends)
    if banner[1] == "asym" and edges.one_way_count(Graph.simple(len(ids), pairs), pairs):
        source.has_arcs()
    yield edges.simple_graph(source, len(ids), pairs, names_from(list(map(str, ids)), source))


def _rows(source: Source, removes: bool) -> tuple[Ints, int]:
    """The pairs, and the sum of the whole numbers in the third column."""
    lines = content_lines(source.text, "%#")
    first, _ = next(content_lines(source.text, "%#"), (1, ""))
    plain = integer_rows(source.text, offset_after(source.text, first - 1))
    if plain and (plain[1] == 2).all():
        return edges.as_pairs(plain[0]), len(plain[1])
    ends, total = array("q"), 0
    for number, line in lines:
        words = line.partition("#")[0].split()
        words = words[0].split(",") if len(words) == 1 else words
        if not 2 <= len(words) <= 4:
            raise BadLine.at(number, f"expected an edge's two vertices, not {shown(line)}")
        ends.extend((integer(words[0], number, "a vertex"), integer(words[1], number, "a vertex")))
        if len(words) > 2:
            if removes and words[2].startswith("-"):
                raise BadLine.at(number, f"this line removes an edge: {_AS_LIST}")
            total += int(words[2]) if words[2].isdecimal() and len(words[2]) < 19 else 0
            source.weigh_edge(len(ends) // 2 - 1, words[2])
    return edges.as_pairs(ends), total


def _numbered(ends: Ints, count: int | None, line: int) -> tuple[list[int], Ints]:
    """The ids, and each end's place among them. A count adds the vertices that have no edge."""
    if count is not None and ((ends >= 1) & (ends <= count)).all():
        return list(range(1, count + 1)), ends - 1
    ids, places = np.unique(ends, return_inverse=True)
    if count not in (None, len(ids)):
        used = f"{len(ids):,} are used, from {ids[0]} to {ids[-1]}"
        raise BadLine.at(line, f"{count:,} vertices are promised, but {used}: {_AS_LIST}")
    return ids.tolist(), places


def _bipartite(source: Source, pairs: Ints, sizes: Sequence[int | None], line: int) -> Graph:
    """Each column counts its own vertices from 1."""
    lefts, tails = _numbered(pairs[:, 0], sizes[0], line)
    rights, heads = _numbered(pairs[:, 1], sizes[1], line)
    require_within(len(lefts) + len(rights), MAX_VERTICES, "vertices")
    names = [f"L{v}" for v in lefts] + [f"R{v}" for v in rights]
    return edges.simple_graph(
        source, len(names), np.column_stack((tails, heads + len(lefts))), names
    )


def dump(graph: Graph) -> str:
    warn_of_numbering(graph, first=1)
    head = f"% sym unweighted\n% {graph.m} {graph.n} {graph.n}\n"
    return head + edges.numbered_lines("{} {}\n", graph.sorted_edges())


FORMAT = Format(
    "konect", ("konect",), recognises, read, dump, Holds.GRAPH, has_banner=True, claims=claims
)
