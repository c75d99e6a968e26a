"""What the readers of graphs share: from listed pairs to a simple graph."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from pardom.core.formats.text.faults import BadLine, integer, shown
from pardom.core.formats.text.source import GraphData, Source
from pardom.core.formats.values.names import names_from
from pardom.core.model.exact import Ints
from pardom.core.model.graph import Graph, Names
from pardom.core.model.limits import MAX_EDGES, require_within

_ZERO = re.compile(r"[-+]?(?:0+\.?0*|\.0+)(?:[eEdD][-+]?\d+)?")


def as_pairs(ends: Sequence[int] | Ints) -> Ints:
    return np.asarray(ends, dtype=np.int64).reshape(-1, 2)


class ListedGraph(Graph):
    """A graph with its `pairs` as the file listed them, and the file's other `data`."""

    def __init__(self, source: Source, graph: Graph, pairs: Ints) -> None:
        super().__init__(graph.n, graph.edges, graph.names)
        self.pairs, self.data = pairs, source.data
        source.data = GraphData()


def simple_graph(source: Source, n: int, pairs: Ints, names: Names | None = None) -> Graph:
    require_within(len(pairs), MAX_EDGES, "edges")
    if (pairs[:, 0] == pairs[:, 1]).any():
        source.drop("self-loops")
    return ListedGraph(source, Graph.simple(n, pairs, names), pairs)


def one_way_count(graph: Graph, pairs: Ints) -> int:
    """How many edges of `graph` are in `pairs` in one direction only."""
    forward = pairs[:, 0] < pairs[:, 1]
    return 2 * graph.m - sum(Graph.simple(graph.n, pairs[way]).m for way in (forward, ~forward))


def numbered_vertex(word: str, line: int, n: int) -> int:
    """The vertex that a file with vertices 1 … n calls `word`."""
    number = integer(word, line, "a vertex")
    if not 1 <= number <= n:
        raise BadLine.at(line, f"vertex {number} is outside the header's range, 1 to {n}")
    return number - 1


def is_zero(word: str) -> bool:
    return _ZERO.fullmatch(word) is not None


def plain_pairs(body: str, n: int, tag: str = "") -> Ints | None:
    """All pairs at once, if each line is just `tag` and two of 1 … n. Else go line by line."""
    if not re.fullmatch(rf"(?:{tag}[0-9]{{1,9}}+[ \t][0-9]{{1,9}}+ *+\n++)*+", body):
        return None
    ends = np.fromstring(body.replace(tag, "") if tag else body, dtype=np.int64, sep=" ") - 1
    return as_pairs(ends) if ((ends >= 0) & (ends < n)).all() else None


def miscount(header_line: int, promised: int, found: int, what: str) -> BadLine:
    cause = f"the header promises {promised:,} {what}, but the file has {found:,}"
    return BadLine.at(header_line, cause + (": is it cut short?" if found < promised else ""))


def numbered_lines(template: str, pairs: Iterable[Sequence[int]]) -> str:
    return "".join([template.format(u + 1, v + 1) for u, v in pairs])


class DeclaredGraph:
    """For a file that declares each vertex by an id, before or after the edges that use it."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._index: dict[str, int] = {}
        self._edges: list[tuple[int, str, str]] = []

    def add_vertex(self, line: int, vertex: str | None) -> None:
        if vertex is None:
            raise BadLine.at(line, "a node has no id")
        if vertex in self._index:
            raise BadLine.at(line, f"the id {shown(vertex)} is repeated")
        self._index[vertex] = len(self._index)

    def __len__(self) -> int:
        return len(self._index)

    def add_edge(self, line: int, tail: str | None, head: str | None, is_arc: bool = False) -> int:
        """Gives its place in the listing."""
        if tail is None or head is None:
            raise BadLine.at(line, "an edge needs a source and a target")
        if is_arc:
            self._source.has_arcs()
        else:
            self._source.data.two_way.append(len(self._edges))
        self._edges.append((line, tail, head))
        return len(self._edges) - 1

    def graph(self, labels: Sequence[str] = ()) -> Graph:
        """The labels name the vertices if all differ, else the ids do."""
        ends = []
        for line, tail, head in self._edges:
            for vertex in (tail, head):
                if vertex not in self._index:
                    raise BadLine.at(line, f"no node has the id {shown(vertex)}")
                ends.append(self._index[vertex])
        are_distinct = len(set(labels) - {""}) == len(self._index)
        names = names_from(labels if are_distinct else list(self._index), self._source)
        return simple_graph(self._source, len(self._index), as_pairs(ends), names)
