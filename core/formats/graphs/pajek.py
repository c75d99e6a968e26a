"""Pajek: networks in sections such as *Vertices and *Edges, alone or in a project."""

import re
from array import array
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pardom.core.errors import InputError
from pardom.core.formats.graphs import edges
from pardom.core.formats.record import Format, Holds
from pardom.core.formats.text.faults import BadLine, declared_count, shown
from pardom.core.formats.text.source import Source, content_lines
from pardom.core.formats.values.names import names_from, written_labels
from pardom.core.formats.values.numerals import NUMBER
from pardom.core.model.exact import Ints
from pardom.core.model.graph import Graph
from pardom.core.model.limits import MAX_VERTICES

_COMMENTS = "%#"
_TITLE = re.compile(r"^[ \t]*+\*[ \t]*+([A-Za-z]*+)(.*)", re.MULTILINE)
_VERTEX = re.compile(r'(\S++)\s*+(?:"((?:\\"(?!\s|$)|[^"])*+)"|([^\s"]\S*+)|$)')
_RELATION = re.compile(r"[0-9]++\s*+:")
_TIMES = re.compile(r"\s\[[0-9][-0-9,* ]*+\]$")
_LINKS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
# Each of these has a *Vertices of its own, above one value a vertex.
_VALUES = ("partition", "vector", "permutation", "cluster", "hierarchy")
_BANNER = re.compile(r"\*\s*(?:vertices\s+[0-9]|network\b)", re.IGNORECASE)


class _Section(NamedTuple):
    line: int
    title: str
    arguments: str
    body: str  # from the end of the title's line

    def lines(self) -> Iterator[tuple[int, str]]:
        return ((self.line + i - 1, line) for i, line in content_lines(self.body, _COMMENTS))


def recognises(source: Source) -> bool:
    """A project may start with a partition or a vector, above its own *Vertices."""
    first, *others = source.first_lines[:2]
    title = _TITLE.match(first)
    if title and title[1].lower() in _VALUES and others:
        first = others[0]
    return _BANNER.match(first) is not None


def claims(source: Source) -> bool:
    """Edge lists are called .net too."""
    return _TITLE.search(source.head) is not None


def read(source: Source) -> Iterator[Graph]:
    network = None
    values_follow = False
    for section in _sections(source.text):
        if section.title == "vertices" and not values_follow:
            if network:
                yield network.graph()
            network = _Network(source, section)
        elif section.title in _LINKS:
            if not network:
                raise BadLine.at(section.line, f"*{section.title} comes before *Vertices")
            network.add(section)
        elif section.title == "network":
            _pass_over_a_title(section, source)
        elif section.title not in ("vertices", "description", *_VALUES):
            raise BadLine.at(section.line, f"the section {shown('*' + section.title)} is not read")
        values_follow = section.title in _VALUES and not any(section.lines())
    if not network:
        raise InputError("there is no network that starts with '*Vertices'")
    yield network.graph()


def _sections(text: str) -> Iterator[_Section]:
    line, title, arguments, start = 1, "network", "", 0
    for found in _TITLE.finditer(text):
        yield _Section(line, title, arguments, text[start : found.start()])
        line += text.count("\n", start, found.start())
        title, arguments, start = found[1].lower(), found[2].strip(), found.end()
    yield _Section(line, title, arguments, text[start:])


def _pass_over_a_title(section: _Section, source: Source) -> None:
    for number, line in section.lines():
        if not line[0].isalpha():
            raise BadLine.at(number, f"expected '*Vertices COUNT', not {shown(line)}")
        source.remark(f"line {number} was read as a title")


class _Network:
    def __init__(self, source: Source, vertices: _Section) -> None:
        self._source = source
        self._line = vertices.line
        words = vertices.arguments.partition("%")[0].split()
        counts = [declared_count(word, self._line, "vertices", MAX_VERTICES) for word in words]
        if len(counts) not in (1, 2) or counts[-1] > counts[0]:
            raise BadLine.at(self._line, "expected '*Vertices COUNT', then at most a smaller count")
        self._n = counts[0]
        # In a two-mode network, the second count is of the vertices of the first mode.
        self._first_mode = counts[1] if 0 < counts[-1] < self._n else None
        self._labels: dict[int, str] = {}
        self._pairs: list[Ints] = []
        self._count = 0
        for number, line in vertices.lines():
            self._add_vertex(number, line)

    def _add_vertex(self, number: int, line: str) -> None:
        found = _VERTEX.match(line)
        if not found:
            raise BadLine.at(number, f"a quote is unmatched in {shown(line)}")
        vertex = edges.numbered_vertex(found[1], number, self._n)
        if vertex in self._labels:
            raise BadLine.at(number, f"vertex {vertex + 1} has a line already")
        self._labels[vertex] = (found[2] or found[3] or "").replace('\\"', '"')

    def add(self, section: _Section) -> None:
        if section.arguments.startswith(":"):
            self._source.drop("kinds of relation")
        pairs = self._matrix(section) if section.title == "matrix" else self._listed(section)
        if "edges" in section.title:
            self._source.data.two_way += range(self._count, self._count + len(pairs))
        elif edges.one_way_count(Graph.simple(self._n, pairs), pairs):
            self._source.has_arcs()
        else:
            self._source.data.has_arcs = True  # all are listed both ways, so none is lost
        self._pairs.append(pairs)
        self._count += len(pairs)

    def _listed(self, section: _Section) -> Ints:
        plain = edges.plain_pairs(section.body.lstrip("\n"), self._n)
        if plain is not None:
            return plain
        ends = array("q")
        for number, line in section.lines():
            if relation := _RELATION.match(line):
                self._source.drop("kinds of relation")
            words = line[relation.end() if relation else 0 :].partition("%")[0].split()
            if len(words) < (1 if section.title.endswith("list") else 2):
                raise BadLine.at(number, f"expected an edge's two vertices, not {shown(line)}")
            if not section.title.endswith("list"):
                self._note_values(number, line, words[2:], self._count + len(ends) // 2)
                del words[2:]
            first, *others = (edges.numbered_vertex(word, number, self._n) for word in words)
            for other in others:
                ends.extend((first, other))
        return edges.as_pairs(ends)

    def _note_values(self, number: int, line: str, values: list[str], place: int) -> None:
        if len(values) > 1 and values[0].isdigit() and values[1].isdigit():
            raise BadLine.at(number, "more numbers than an edge has: is this an *Edgeslist?")
        if values and values[0] not in ("1", "1.0") and NUMBER.fullmatch(values[0]):
            self._source.weigh_edge(place, values[0])
        if values and _TIMES.search(line):
            self._source.drop("times")

    def _matrix(self, section: _Section) -> Ints:
        """With two modes, the rows are the first and the columns the second."""
        shift = self._first_mode or 0
        rows, columns = self._first_mode or self._n, self._n - shift
        places, count = array("q"), 0
        for number, line in section.lines():
            for word in line.split():
                if word != "0" and not NUMBER.fullmatch(word):
                    raise BadLine.at(number, f"an entry must be a number, not {shown(word)}")
                if word != "0" and not edges.is_zero(word):
                    places.append(count)
                    if float(word) != 1:
                        self._source.weigh_edge(self._count + len(places) - 1, word)
                count += 1
        if count != rows * columns:
            raise edges.miscount(section.line, rows * columns, count, "entries")
        tails, heads = np.divmod(np.asarray(places, dtype=np.int64), max(columns, 1))
        pairs = np.column_stack((tails, heads + shift))
        return np.concatenate((pairs, pairs[:, ::-1])) if shift else pairs

    def graph(self) -> Graph:
        if not self._pairs:
            cause = "no *Edges, *Arcs or *Matrix follows these vertices: is the file cut short?"
            raise BadLine.at(self._line, cause)
        names = None
        if any(self._labels.values()):
            labels = [self._labels.get(v) or str(v + 1) for v in range(self._n)]
            if len(set(labels)) == self._n:
                names = names_from(labels, self._source)
            else:
                self._source.remark("labels are repeated, so the vertices go by their numbers")
        return edges.simple_graph(self._source, self._n, np.concatenate(self._pairs), names)


def dump(graph: Graph) -> str:
    labels = written_labels(graph, lambda name: name.isprintable() and _is_quotable(name))
    vertices = "".join(f'{v} "{label}"\n' for v, label in enumerate(labels, 1))
    links = edges.numbered_lines("{} {}\n", graph.sorted_edges())
    return f"*Vertices {graph.n}\n{vertices}*Edges\n{links}"


def _is_quotable(name: str) -> bool:
    return name != "" and '"' not in name and "\\" not in name


FORMAT = Format(
    "pajek",
    ("net", "paj", "pajek"),
    recognises,
    read,
    dump,
    Holds.GRAPH,
    has_banner=True,
    claims=claims,
)
