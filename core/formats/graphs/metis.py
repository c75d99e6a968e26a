"""METIS: a line of counts, then line v lists the neighbours of vertex v. It may be empty."""

import re
from array import array
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from pardom.core.errors import InputError
from pardom.core.formats.graphs.edges import ListedGraph, as_pairs, miscount, numbered_vertex
from pardom.core.formats.record import Format, Holds
from pardom.core.formats.text.faults import BadLine, declared_count, shown
from pardom.core.formats.text.integer_rows import integer_rows
from pardom.core.formats.text.source import Source, all_lines, content_lines, offset_after
from pardom.core.formats.values.names import warn_of_numbering
from pardom.core.formats.values.numerals import NUMBER, as_number
from pardom.core.model.exact import Ints
from pardom.core.model.graph import Graph
from pardom.core.model.limits import MAX_EDGES, MAX_VERTICES

_COUNTS = re.compile(r"([0-9]++)\s++([0-9]++)(?!\S)")
_HEADER = re.compile(_COUNTS.pattern + r"(?:\s++0*([01]{1,3})(?:\s++([0-9]++))?)?(?:\s++%.*)?")
_COMMENT = re.compile(r"^[ \t]*+%.*\n", re.MULTILINE)
_NAMED = re.compile(r"^%.*\bmetis\b", re.IGNORECASE | re.MULTILINE)

_Fault = Callable[[int, str], BadLine]  # from a vertex, and what is wrong with it


class _Header(NamedTuple):
    line: int
    n: int
    m: int
    leading: int  # a vertex's size and weights, before its neighbours
    stride: int  # 2 if a weight follows each neighbour
    has_sizes: bool


class _Reading(NamedTuple):
    header: _Header
    graph: Graph
    unlisted: int  # vertices at the end that have no line
    is_spaced: bool  # empty lines stand between the vertices, for none of them


def fits(text: str) -> bool:
    """Whether the whole text is a METIS file, symmetric and true to its counts and lines."""
    try:
        header, graph, unlisted, is_spaced = _parsed(text)
    except InputError:
        return False
    return graph.m == header.m and not (unlisted or is_spaced)


def recognises(source: Source) -> bool:
    """Only by a comment that says so: bare rows of numbers may be other lists too."""
    has_header = _HEADER.fullmatch(source.first_lines[0])
    return bool(has_header and _NAMED.search(source.head)) and fits(source.text)


def claims(source: Source) -> bool:
    """Edge lists are called .graph too. What may be damaged METIS stays METIS, to be refused."""
    first, *rows = source.first_lines
    words = first.partition("%")[0].split()
    # Only an edge list has remarks or attributes at the ends of its lines.
    if not _COUNTS.match(first) or any("#" in line or "{" in line for line in source.first_lines):
        return False
    if not rows:
        return words[1] == "0"
    if {len(row.split()) for row in rows} != {len(words)}:
        return True
    try:
        return _may_be_regular(source.text, len(words))
    except InputError:
        return False


def _may_be_regular(text: str, width: int) -> bool:
    """Lines of one width are METIS if they suit the count of edges, or mirror each other."""
    header = _header(text)
    degree, spare = divmod(width - header.leading, header.stride)
    if spare or degree >= header.n:
        return False
    row_count = sum(1 for _ in content_lines(text, "%")) - 1
    if 2 * header.m in (header.n * degree, row_count * degree):
        return True
    return row_count == header.n and _parsed(text).graph.m > 0


def read(source: Source) -> Iterator[Graph]:
    header, graph, unlisted, is_spaced = _parsed(source.text)
    if graph.m != header.m:
        raise miscount(header.line, header.m, graph.m, "edges")
    if header.leading or header.stride > 1:
        source.drop("weights")
        source.data.has_edge_weights = header.stride > 1
    if unlisted:
        source.remark(f"the last {unlisted:,} vertices have no line, and were read as isolated")
    pairs = graph.edges
    if source.options.keeps_data or source.options.weight is not None:
        pairs = _with_weights(source, header, is_spaced)
    yield ListedGraph(source, graph, pairs)


def _with_weights(source: Source, header: _Header, is_spaced: bool) -> Ints:
    """The pairs as listed. A vertex's numbers are the attributes size, weight, weight2, …."""
    titles = ["size"] if header.has_sizes else []
    titles += [f"weight{i + 1 if i else ''}" for i in range(header.leading - len(titles))]
    rows = (line.split() for _, line in _lines(source.text, header))
    ends: list[int] = []
    for vertex, words in enumerate(filter(None, rows) if is_spaced else rows):
        for title, word in zip(titles, words, strict=False):
            source.data.set(title, vertex, as_number(word))
        for at in range(header.leading, len(words), header.stride):
            if header.stride > 1:
                source.weigh_edge(len(ends) // 2, words[at + 1])
            ends += [vertex, int(words[at]) - 1]
    return as_pairs(ends)


def _header(text: str) -> _Header:
    number, line = next(content_lines(text, "%"), (0, ""))
    if not line:
        raise InputError("there is no line 'VERTICES EDGES'")
    if not (words := _HEADER.fullmatch(line)):
        raise BadLine.at(number, f"expected 'VERTICES EDGES [FMT [NCON]]', not {shown(line)}")
    n = declared_count(words[1], number, "vertices", MAX_VERTICES)
    m = declared_count(words[2], number, "edges", MAX_EDGES)
    sizes, vertex_weights, edge_weights = map(int, (words[3] or "").zfill(3))
    ncon = declared_count(words[4] or "0", number, "weights of a vertex", MAX_VERTICES)
    if ncon and not vertex_weights:
        raise BadLine.at(number, f"{ncon} weights a vertex, but the format code gives it none")
    return _Header(number, n, m, sizes + (ncon or vertex_weights), 1 + edge_weights, bool(sizes))


def _parsed(text: str) -> _Reading:
    text = text if text.endswith("\n") else text + "\n"
    header = _header(text)
    start = offset_after(text, header.line)
    body, offset = (
        (_COMMENT.sub("", text[start:]), 0) if text.find("%", start) > 0 else (text, start)
    )
    numbers, lengths = integer_rows(body, offset) or _by_line(text, header)
    rows = _vertex_rows(text, header, lengths)

    def fault(vertex: int, cause: str) -> BadLine:
        return BadLine.at(_line_of(text, header, rows[vertex]), f"vertex {vertex + 1} {cause}")

    tails, heads = _arcs(header, numbers, lengths[rows], fault)
    codes = _edge_codes(tails, heads, fault)
    graph = Graph(header.n, np.column_stack((codes >> 32, codes & 0xFFFFFFFF)))
    # An empty last line needs no line end, so it cannot be seen.
    unlisted = header.n - len(rows) if len(rows) < header.n - 1 else 0
    is_spaced = bool(lengths[header.n :].any())
    return _Reading(header, graph, unlisted, is_spaced)


def _lines(text: str, header: _Header) -> Iterator[tuple[int, str]]:
    lines = enumerate(all_lines(text, offset_after(text, header.line)), header.line + 1)
    return ((number, line) for number, line in lines if not line.lstrip(" \t").startswith("%"))


def _line_of(text: str, header: _Header, row: int) -> int:
    return next(islice(_lines(text, header), row, None))[0]


def _by_line(text: str, header: _Header) -> tuple[Ints, Ints]:
    """For weights that are long, negative or decimal, and to find a stray word."""
    numbers, lengths = array("q"), array("q")
    for number, line in _lines(text, header):
        words = line.split()
        lengths.append(len(words))
        for place, word in enumerate(words, -header.leading):
            if place >= 0 and place % header.stride == 0:
                numbers.append(numbered_vertex(word, number, header.n) + 1)
            elif NUMBER.fullmatch(word):
                numbers.append(0)
            else:
                raise BadLine.at(number, f"a weight must be a number, not {shown(word)}")
    return np.asarray(numbers, dtype=np.int64), np.asarray(lengths, dtype=np.int64)


def _vertex_rows(text: str, header: _Header, lengths: Ints) -> Ints:
    """Which of the lines stand for the vertices."""
    n, count = header.n, len(lengths)
    if lengths[n:].any():
        filled = np.flatnonzero(lengths)
        if len(filled) == n:  # no vertex is left for an empty line to stand for
            return filled
        extra = _line_of(text, header, filled[filled >= n][0])
        raise BadLine.at(extra, f"a line beyond the header's {n:,} vertices (empty lines count)")
    if count < n and (header.leading or lengths.sum() < 2 * header.m * header.stride):
        raise miscount(header.line, n, count, "lines of vertices")
    return np.arange(min(n, count))


def _arcs(header: _Header, numbers: Ints, lengths: Ints, fault: _Fault) -> tuple[Ints, Ints]:
    degrees, spare = np.divmod(lengths - header.leading, header.stride)
    if (is_short := (degrees < 0) | (spare > 0)).any():
        raise fault(int(np.argmax(is_short)), "lacks a weight that the header promises")
    if header.leading and len(lengths):
        firsts = np.cumsum(lengths) - lengths
        numbers = np.delete(numbers, (firsts[:, None] + np.arange(header.leading)).ravel())
    tails, heads = np.repeat(np.arange(len(lengths)), degrees), numbers[:: header.stride] - 1
    if heads.min(initial=0) < 0 or heads.max(initial=-1) >= header.n:
        at = np.argmax((heads < 0) | (heads >= header.n))
        cause = f"lists {heads[at] + 1}, which is outside the header's range, 1 to {header.n}"
        raise fault(tails[at], cause)
    return tails, heads


def _edge_codes(tails: Ints, heads: Ints, fault: _Fault) -> Ints:
    """Each edge as one number, in order, once both its ends are seen to list it once."""
    if (is_loop := tails == heads).any():
        raise fault(tails[np.argmax(is_loop)], "lists itself")
    up, down = np.flatnonzero(tails < heads), np.flatnonzero(tails > heads)
    codes: Ints = tails.take(up) << 32 | heads.take(up)
    mirrored = heads.take(down) << 32 | tails.take(down)
    codes.sort()
    mirrored.sort()
    if np.array_equal(codes, mirrored) and (codes[1:] != codes[:-1]).all():
        return codes
    arcs, counts = np.unique(tails << 32 | heads, return_counts=True)
    if counts.max() > 1:
        u, v = divmod(int(arcs[np.argmax(counts)]), 1 << 32)
        raise fault(u, f"lists {v + 1} twice")
    u, v = divmod(int(np.setdiff1d(arcs, heads << 32 | tails)[0]), 1 << 32)
    raise fault(u, f"lists {v + 1}, but {v + 1} does not list {u + 1}")


def dump(graph: Graph) -> str:
    warn_of_numbering(graph, first=1)
    lines: list[list[str]] = [[] for _ in range(graph.n)]
    for u, v in graph.sorted_edges():
        lines[u].append(str(v + 1))
        lines[v].append(str(u + 1))
    return f"% METIS\n{graph.n} {graph.m}\n" + "".join(" ".join(line) + "\n" for line in lines)


FORMAT = Format(
    "metis", ("graph", "metis", "mgraph"), recognises, read, dump, Holds.GRAPH, claims=claims
)
