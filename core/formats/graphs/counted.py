"""An edge list under its counts: "n m", "n", "n" above "m", "n n m", or SNAP's comment."""

import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from pardom.core.errors import InputError
from pardom.core.formats.graphs.edge_rows import mentions, split_rows
from pardom.core.formats.graphs.edges import miscount, numbered_lines, simple_graph
from pardom.core.formats.graphs.undeclared_vertices import mentioned_graph
from pardom.core.formats.record import Format, Holds
from pardom.core.formats.text.faults import BadLine, declared_count, shown
from pardom.core.formats.text.source import Source, content_lines, offset_after
from pardom.core.formats.values.names import are_integers, warn_of_numbering
from pardom.core.model.exact import Ints
from pardom.core.model.graph import Graph
from pardom.core.model.limits import MAX_EDGES, MAX_VERTICES

SNAP_COUNTS = re.compile(r"^# Nodes: ([0-9]{1,18}) Edges: ([0-9]{1,18})", re.MULTILINE)
_COUNTS = re.compile(r"([0-9]+(?:[\s,;]+[0-9]+){0,2})[\s,;]*(?:#.*|//.*)?")


class Listing(NamedTuple):
    line: int
    n: int
    m: int | None
    words: list[str]
    pairs: Ints

    @property
    def first(self) -> int | None:
        """0 or 1, if the vertices are n numbers from there."""
        if not are_integers(self.words):
            return None
        low, high = min(map(int, self.words), default=1), max(map(int, self.words), default=0)
        return next((first for first in (1, 0) if first <= low and high < first + self.n), None)

    @property
    def suits_n(self) -> bool:
        return self.first is not None or len(self.words) == self.n

    @property
    def suits_m(self) -> bool:
        """Edges may be listed in both directions, and counted once."""
        if self.m is None or self.m == len(self.pairs):
            return True
        return len(self.pairs) == 2 * self.m == 2 * Graph.simple(len(self.words), self.pairs).m


def counts_in(text: str) -> tuple[int, list[str]]:
    """The last line of the counts, and the counts; or no counts."""
    if snap := SNAP_COUNTS.search(text, 0, 1 << 15):
        return text.count("\n", 0, snap.start()) + 1, list(snap.groups())
    last, counts = 0, list[str]()
    for number, line in islice(content_lines(text, "#%"), 2):
        found = re.findall("[0-9]+", match[1]) if (match := _COUNTS.fullmatch(line)) else []
        if not found or (counts and len(counts + found) > 2):
            break
        last, counts = number, counts + found
    return last, counts


def listing(source: Source) -> Listing:
    line, words = counts_in(source.text)
    if not words:
        first = next(content_lines(source.text, "#%"), (1, ""))[0]
        raise BadLine.at(first, "expected the number of vertices, and perhaps that of edges")
    n = declared_count(words[0], line, "vertices", MAX_VERTICES)
    others = [declared_count(word, line, "edges", MAX_EDGES) for word in words[1:]]
    below = "\n" * line + source.text[offset_after(source.text, line) :]
    names, pairs = mentions(split_rows(below), (0, 1), None, source)
    # A third number counts the edges of a square matrix, or else is some other parameter.
    is_square = len(others) == 2 and others[0] == n != len(pairs)
    found = Listing(line, n, others[is_square] if others else None, names, pairs)
    if found.suits_m or len(others) > 1:
        return found
    swapped = found._replace(n=others[0], m=n)
    return swapped if swapped.suits_m and swapped.suits_n and swapped.n <= MAX_VERTICES else found


def read(source: Source) -> Iterator[Graph]:
    line, n, m, words, pairs = found = listing(source)

    def line_of(word: str) -> int:
        rows = (number for number, cells in split_rows(source.text) if word in cells)
        return next(chain((number for number in rows if number > line), [line]))

    if not found.suits_n:
        for word in words:
            if not (word.isdigit() and len(word) < 10 and int(word) <= n):
                raise BadLine.at(line_of(word), f"{shown(word)} is not one of {n:,} vertices")
        raise BadLine.at(line, f"there are {n:,} vertices, yet both 0 and {n} are listed")
    if m is not None and not found.suits_m:
        raise miscount(line, m, len(pairs), "edges")
    if (first := found.first) is None:
        yield mentioned_graph(source, words, pairs, line_of)
    else:
        numbers = np.array(list(map(int, words)), dtype=np.int64) - first
        yield simple_graph(source, n, numbers[pairs], None if first else list(range(n)))


def dump(graph: Graph) -> str:
    if graph.n == 0:
        raise InputError("the counted format cannot hold a graph without vertices: use pace")
    warn_of_numbering(graph, first=1)
    return f"{graph.n} {graph.m}\n" + numbered_lines("{} {}\n", graph.sorted_edges())


FORMAT = Format("counted", ("counted",), None, read, dump, Holds.GRAPH)
