"""One edge a line: two vertices, then perhaps a weight."""

import re
from collections.abc import Iterator
from itertools import chain, islice, pairwise

from pardom.core.errors import InputError
from pardom.core.formats.graphs.counted import SNAP_COUNTS
from pardom.core.formats.graphs.edge_rows import (
    EdgeHeader,
    find_header,
    mentions,
    named_header,
    split_rows,
)
from pardom.core.formats.graphs.edges import one_way_count
from pardom.core.formats.graphs.first_rows import (
    NO_HEADER,
    are_titles,
    doubt_first_edge,
    doubt_loss,
    doubt_triples,
)
from pardom.core.formats.graphs.undeclared_vertices import (
    SPREADSHEET_ERROR,
    mention_labels,
    mentioned_graph,
)
from pardom.core.formats.options import are_numbers, places_of
from pardom.core.formats.record import Format, Holds
from pardom.core.formats.tables.header import FROM, header_line
from pardom.core.formats.text.faults import BadLine, at_line, shown
from pardom.core.formats.text.plain_lines import without_count
from pardom.core.formats.text.source import Source
from pardom.core.formats.values.names import are_integers
from pardom.core.model.graph import Graph

_SAMPLE_ROWS = 100
# The comments with which the SNAP and KONECT collections describe a file.
_DIRECTED = re.compile(r"^(?:# Directed|% asym)\b", re.MULTILINE)
_BIPARTITE = re.compile(r"% bip\b")


def recognises(source: Source) -> bool:
    """By its header. Shapes may have a source and a target too, and intervals a from and a to."""
    header = find_header(source.head)
    if header is None or 0 < (header_line(source.head) or 0) <= header.line:
        return False
    return header.titles[header.ends[0]].lower() != FROM


def read(source: Source) -> Iterator[Graph]:
    if _BIPARTITE.match(source.head):
        cause = "a bipartite list numbers both sides from 1"
        raise BadLine.at(1, f"{cause}: use --format konect, or remove this line if the ids differ")
    columns, text = source.options.columns, source.text
    header = find_header(text) if are_numbers(columns) else named_header(text, columns)
    if header is None:
        text = without_count(text)
    rows = split_rows(text, header)
    sample = list(islice(rows, _SAMPLE_ROWS))
    if not sample:
        raise InputError("the file has no edges")
    ends = header.ends if header else (0, 1)
    if columns:
        with at_line(sample[0][0]):
            tail, head = places_of(columns, header.titles if header else sample[0][1])
        ends = tail, head
    if not header and are_titles(sample, ends):
        source.remark(f"line {sample.pop(0)[0]} was read as a header, not as an edge")
    elif not header and not columns:
        doubt_triples(sample, source)
    words, pairs = mentions(chain(sample, rows), ends, header, source)
    if not header:
        doubt_first_edge(sample[0], words, pairs, source)

    def line_of(word: str) -> int:
        return next(number for number, cells in split_rows(text, header) if word in cells)

    if not header and not columns:
        doubt_loss(sample, words, pairs, source)
    graph = mentioned_graph(source, words, pairs, line_of)
    if _DIRECTED.search(source.head) and one_way_count(Graph.simple(len(words), pairs), pairs):
        source.drop("directions")
        graph.data.has_arcs = True  # type: ignore[attr-defined]
    _doubt_counts(graph.n, len(pairs), source)
    if header and header.may_hide_edges:
        source.remark(f"the lines above line {header.line} were read as a title")
    if not are_integers(words):
        _doubt_words(words, header, source)
    yield graph


def _doubt_counts(n: int, m: int, source: Source) -> None:
    if counts := SNAP_COUNTS.search(source.head):
        line = source.head.count("\n", 0, counts.start()) + 1
        if int(counts[2]) > m and int(counts[2]) != 2 * m:
            source.doubt(line, f"this promises more than the {m:,} edges: is the file cut short?")
        elif int(counts[1]) > n:
            cause = f"this promises more than the {n:,} vertices that are listed"
            source.doubt(line, f"{cause}: the others may be isolated (--format counted)")


def _doubt_words(words: list[str], header: EdgeHeader | None, source: Source) -> None:
    """Among names, a header, a decimal comma or a comment can look like an edge."""
    known = set(words)
    if re.fullmatch(r"(nodes|vertices):? [0-9]+", " ".join(words[:2]).lower()):
        source.doubt(None, f"{shown(words[0])} may start a count (then remove it), or an edge")
    if not header and any(
        {"source", "target"} == {*map(str.lower, two)} for two in pairwise(words)
    ):
        source.doubt(None, "source and target may be a header, which must come first")
    if re.fullmatch(r"\S+ +\S+ +-?[0-9]+,[0-9]+", ",".join(words[:2])) and not header:
        source.doubt(None, f"{shown(words[0])} may hold a weight: write it with a decimal point")
    for line in re.finditer(r"^[#%][^\s#%,;|]++[\t ,;|]++([^\n\t,;|]+)", source.text, re.M):
        if (header or line[1].strip() in known) and not SPREADSHEET_ERROR.match(line[0]):
            source.remark(f"{shown(line[0])} was read as a comment: quote it if it is an edge")
            return


def dump(graph: Graph) -> str:
    if graph.n == 0 or not graph.degrees.all():
        raise InputError("an edge list cannot hold isolated vertices, or none: use pace or adjlist")
    labels = mention_labels(graph)
    text = "".join(f"{labels[u]} {labels[v]}\n" for u, v in graph.sorted_edges())
    # Under a header, a first edge of words cannot be taken for one.
    is_mixed = not are_integers(labels) and any(are_integers([label]) for label in labels)
    if is_mixed or find_header(text):
        return "source target\n" + text
    starts_apart = graph.m > 1 and graph.degrees[graph.sorted_edges()[0]].sum() == 2
    return f"{NO_HEADER}\n{text}" if starts_apart and not are_integers(labels) else text


FORMAT = Format("edgelist", ("edges", "edgelist", "el"), recognises, read, dump, Holds.GRAPH)
