"""A vertex and its neighbours on each line: "1: 2 3" (House of Graphs) or "1 2 3" (networkx)."""

import re
from collections.abc import Iterator

from pardom.core.errors import InputError
from pardom.core.formats.graphs.edges import as_pairs, miscount, one_way_count
from pardom.core.formats.graphs.undeclared_vertices import mention_labels, mentioned_graph
from pardom.core.formats.record import Format, Holds
from pardom.core.formats.text.faults import BadLine, shown
from pardom.core.formats.text.source import Source, content_lines
from pardom.core.model.graph import Graph

WITH_COLON = re.compile(r"([^\s:]++)\s*+:(?!\S*:)(.*)")
COUNTS = re.compile(r"([0-9]{1,9})(?:\s+[0-9]+)?")

_Lists = dict[str, tuple[int, list[str]]]  # for each vertex, its line and its neighbours


def read(source: Source) -> Iterator[Graph]:
    """A blank line and the first vertex again start another graph."""
    lists: _Lists = {}
    has_colons = None
    last_number = 0
    # Where tabs part the names, a name may hold a space.
    firsts = (line.partition("\t")[0] for line in source.first_lines)
    has_spaces = "\t" in source.head and any(re.search(r"[^\W\d] \w", first) for first in firsts)
    word = r"[^\t]+" if has_spaces else r"[^\s,;]+"
    for number, line in _below_the_counts(source):
        uncommented = line.partition(" #")[0]
        match = WITH_COLON.fullmatch(uncommented)
        has_colons = bool(match) if has_colons is None else has_colons
        if has_colons and not match:
            raise BadLine.at(number, f"expected 'VERTEX: NEIGHBOURS', not {shown(line)}")
        words = re.findall(
            word, f"{match[1]}\t{match[2].strip()}" if match and has_colons else uncommented
        )
        if not words:
            continue
        if words[0] in lists:
            if number == last_number + 1 or words[0] != next(iter(lists)):
                raise BadLine.at(number, f"vertex {shown(words[0])} has a line already")
            yield _graph(source, lists, has_colons)
            lists = {}
        lists[words[0]], last_number = (number, words[1:]), number
    if not lists:
        raise InputError("the file has no vertices")
    yield _graph(source, lists, bool(has_colons))


def _below_the_counts(source: Source) -> list[tuple[int, str]]:
    """Above lines with colons, a line without one can only be counts."""
    lines = list(content_lines(source.text, "#%"))
    if len(lines) < 2 or not (counts := COUNTS.fullmatch(lines[0][1])):
        return lines
    (top, _), *below = lines
    if WITH_COLON.fullmatch(below[0][1]):
        if int(counts[1]) != len(below):
            raise miscount(top, int(counts[1]), len(below), "vertices")
        return below
    if int(counts[1]) == len(below) > 2 and not any(counts[1] in x.split() for _, x in below):
        source.doubt(top, "this may count the vertices (then remove it), or be one")
    return lines


def _graph(source: Source, lists: _Lists, has_colons: bool) -> Graph:
    def line_of(word: str) -> int:
        return next(line for key, (line, rest) in lists.items() if word == key or word in rest)

    index = {word: i for i, word in enumerate(lists)}
    ends = []
    for vertex, (_, neighbours) in enumerate(lists.values()):
        for word in neighbours:
            ends += [vertex, index.setdefault(word, len(index))]
    pairs = as_pairs(ends)
    # An undirected graph lists every edge once, or every edge twice.
    plain = Graph.simple(len(index), pairs)
    if 0 < one_way_count(plain, pairs) < plain.m:
        source.has_arcs()
    words = list(index)
    if has_colons and len(words) > len(lists):
        source.remark(f"vertex {shown(words[len(lists)])} has no line: is the file cut short?")
    return mentioned_graph(source, words, pairs, line_of)


def dump(graph: Graph) -> str:
    """As networkx writes and reads it: no colons, and each edge once."""
    if graph.n == 0:
        raise InputError("an adjacency list cannot hold a graph without vertices: use pace")
    labels = mention_labels(graph)
    lines = [[label] for label in labels]
    for u, v in graph.sorted_edges():
        lines[u].append(labels[v])
    return "".join(" ".join(words) + "\n" for words in lines)


FORMAT = Format("adjlist", ("adjlist", "lst", "adj"), None, read, dump, Holds.GRAPH)
