"""A vertex and its neighbours on each line: adjacency lists, and Cytoscape's SIF."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain

from pardom.core.errors import InputError
from pardom.core.formats.graphs.mentioned import mentioned_graph
from pardom.core.formats.record import Listing
from pardom.core.formats.text.cells import Cells, Row, split
from pardom.core.formats.text.faults import BadLine, miscount, shown
from pardom.core.formats.text.numerals import NUMBER
from pardom.core.formats.text.source import Source, content_lines

WITH_COLON = re.compile(r"([^\s:]++)\s*+:(?!\S*:)(.*)")
COUNTS = re.compile(r"([0-9]{1,9})(?:\s+[0-9]+)?")
USUAL_KINDS = ("pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts with")
_KIND_TITLE = re.compile(r"(?:interaction|relation(?:ship)?|edge)?[ _.]?(?:type)?", re.IGNORECASE)


def _graph_of(source: Source, rows: Sequence[Row], is_in_order: bool) -> Listing:
    """The vertices come in the order of their lines if `is_in_order`, and else as mentioned."""
    alone = [(line, word) for line, words in rows for word in words[: 1 if is_in_order else None]]
    ends = [(line, x) for line, (first, *rest) in rows for other in rest for x in (first, other)]
    lines, words = zip(*alone, *ends, strict=True)
    return mentioned_graph(source, Cells("the vertex", list(words), lines), len(alone))


def read_adjacency_lists(source: Source) -> Iterator[Listing]:
    """ "1: 2 3" or "1 2 3". A blank line and the first vertex again start another graph."""
    lines = [(number, line.partition(" #")[0]) for number, line in content_lines(source.text)]
    has_colons = any(WITH_COLON.fullmatch(line) for _, line in lines[:2])
    if len(lines) > 1 and (counts := COUNTS.fullmatch(lines[0][1])):
        top, n, rest = lines[0][0], int(counts[1]), lines[1:]
        if has_colons and n != len(rest):
            raise miscount(top, n, len(rest), "vertices")
        if has_colons:
            lines = rest
        elif n == len(rest) > 2 and not any(counts[1] in line.split() for _, line in rest):
            source.doubt(top, "this may count the vertices: if so, remove it")
    # Where tabs part the names, a name may hold a space.
    firsts = (line.partition("\t")[0] for line in source.first_lines)
    has_spaces = "\t" in source.head and any(re.search(r"[^\W\d] \w", first) for first in firsts)
    word = r"[^\t]+" if has_spaces else r"[^\s,;]+"
    rows: dict[str, Row] = {}
    for number, line in lines:
        if has_colons and not WITH_COLON.fullmatch(line):
            raise BadLine.at(number, f"expected 'VERTEX: NEIGHBOURS', not {shown(line)}")
        plain = re.sub(r"\s*:\s*", "\t", line, count=1) if has_colons else line
        if not (words := re.findall(word, plain)):
            continue
        if words[0] in rows:
            if words[0] != next(iter(rows)) or number == next(reversed(rows.values()))[0] + 1:
                raise BadLine.at(number, f"vertex {shown(words[0])} has a line already")
            yield _adjacency(source, rows, has_colons)
            rows = {}
        rows[words[0]] = number, words
    if not rows:
        raise InputError("the file has no vertices")
    yield _adjacency(source, rows, has_colons)


def _adjacency(source: Source, rows: dict[str, Row], has_colons: bool) -> Listing:
    listing = _graph_of(source, list(rows.values()), is_in_order=True)
    one_way = listing.one_way_count()
    # An undirected graph lists every edge once, or every edge twice.
    is_mirrored = one_way < listing.graph.m
    listing.is_arc = True if is_mirrored and one_way else None
    gives_each_a_line = has_colons or is_mirrored or "\n# GMT " in source.head  # as networkx does
    if gives_each_a_line and listing.n > len(rows):
        unlisted = next(x for _, words in rows.values() for x in words if x not in rows)
        source.doubt(None, f"vertex {shown(unlisted)} has no line: is the file cut short?")
    return listing


def read_sif(source: Source) -> Iterator[Listing]:
    """A node, a kind of link and other nodes, or a node alone. Tabs let names hold spaces."""
    text = re.sub(r"(?m)^#(?:[ #].*)?$", "", source.text)
    rows = list(split(text, "\t" if "\t" in text else " ", comments=""))
    for number, cells in rows:
        if len(cells) == 2 or not all(cells):
            cause = f"expected 'NODE KIND NODE…', not {shown(' '.join(cells))}"
            raise BadLine.at(number, f"{cause}: for plain pairs, use --format edgelist")
    if not rows:
        raise InputError("the file has no nodes")
    if doubt := next(_sif_doubts(rows), None):
        source.doubt(*doubt)
    lists = [(number, [cells[0], *cells[2:]]) for number, cells in rows]
    yield _graph_of(source, lists, is_in_order=False)


def _sif_doubts(rows: list[Row]) -> Iterator[tuple[int, str]]:
    """Any stray text is a valid node, so yield the lines that may be meant otherwise."""
    links = [cells for _, cells in rows if len(cells) > 1]
    kinds, firsts = {cells[1] for cells in links}, {cells[0] for cells in links}
    nodes = firsts.union(chain(*(cells[2:] for cells in links)))
    are_numbered = any(map(NUMBER.fullmatch, firsts))
    for number, (node, *rest) in rows:
        words, is_first = re.split(r"[\s,;|]+", node), number == rows[0][0]
        if node.startswith("#"):
            yield number, f"{shown(node)} may start a comment: then put a space after the #"
        elif not rest and len(words) > 1 and (not kinds or not kinds.isdisjoint(words[1:-1])):
            yield number, f"{shown(node)} may be an interaction: separate all lines alike"
        elif not rest and is_first and links and node not in nodes:
            yield number, f"{shown(node)} may be a title: if so, remove it"
        elif rest and is_first and len(kinds) > 1 and _KIND_TITLE.fullmatch(rest[0]):
            yield number, "this may be a header, which SIF has not: remove it"
        elif rest and rest[0] in nodes and rest[0] not in ("1", "-1", *USUAL_KINDS):
            yield number, f"{shown(rest[0])} is a kind of interaction here, and a node elsewhere"
        elif len(rest) > 2 and rest[1] in ("with", "to", "of", "by"):
            yield number, f"{shown(rest[1])} may be part of the kind: separate them by tabs"
        elif rest and NUMBER.fullmatch(last := rest[-1]) and last not in firsts:
            is_like_a_node = are_numbered and last.isdigit()
            if not is_like_a_node and (len(rest) > 2 or "." in last):
                yield number, f"{shown(last)} may be a weight, which SIF has not: remove it"
