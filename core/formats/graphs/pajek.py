"""Pajek: networks in sections such as *Vertices and *Edges, alone or in a project.

networkx knows neither lists of neighbours nor projects.
"""

import re
from collections.abc import Iterator
from itertools import repeat
from typing import NamedTuple

from pardom.core.errors import InputError
from pardom.core.formats.graphs.numbered import numbered_vertex, plain_pairs
from pardom.core.formats.record import Listing, arcs_among, as_pairs
from pardom.core.formats.text.faults import BadLine, declared_count, miscount, shown
from pardom.core.formats.text.names import names_from
from pardom.core.formats.text.numerals import NUMBER, is_zero
from pardom.core.formats.text.source import Source, content_lines
from pardom.core.model.limits import MAX_VERTICES

_VERTEX = re.compile(r'(\S++)\s*+(?:"((?:\\"(?!\s|$)|[^"])*+)"|([^\s"]\S*+)|$)')
_LINKS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
# Each of these has a *Vertices of its own, above one value a vertex.
_VALUES = ("partition", "vector", "permutation", "cluster", "hierarchy")

# The two ends, and a weight other than 1.
_Link = tuple[int, int, str | None]


class _Section(NamedTuple):
    line: int
    title: str
    arguments: str
    lines: list[tuple[int, str]]


def read(source: Source) -> Iterator[Listing]:
    sections = [_Section(1, "network", "", [])]
    for number, line in content_lines(source.text):
        if line[0] == "*" and (title := re.match(r"\*\s*([A-Za-z]*)(.*)", line)):
            sections.append(_Section(number, title[1].lower(), title[2].strip(), []))
        else:
            sections[-1].lines.append((number, line))
    networks: list[list[_Section]] = []
    values_follow = False
    for section in sections:
        if section.title == "vertices" and not values_follow:
            networks.append([section])
        elif section.title in _LINKS and networks:
            networks[-1].append(section)
        elif section.title not in ("network", "vertices", "description", *_VALUES):
            raise BadLine.at(
                section.line, f"the section {shown('*' + section.title)} is not read here"
            )
        for number, line in section.lines if section.title == "network" else ():
            if not line[0].isalpha():  # which would be a title
                raise BadLine.at(number, f"expected '*Vertices COUNT', not {shown(line)}")
        values_follow = section.title in _VALUES and not section.lines
    if not networks:
        raise InputError("there is no network that starts with '*Vertices'")
    for vertices, *links in networks:
        yield _network(source, vertices, links)


def _network(source: Source, vertices: _Section, sections: list[_Section]) -> Listing:
    words = vertices.arguments.partition("%")[0].split()
    counts = [declared_count(word, vertices.line, "vertices", MAX_VERTICES) for word in words]
    if len(counts) not in (1, 2) or counts[-1] > counts[0]:
        raise BadLine.at(vertices.line, "expected '*Vertices COUNT', then at most a smaller count")
    n, labels = counts[0], _labels(vertices, counts[0])
    if not sections:
        cause = "no *Edges, *Arcs or *Matrix follows these vertices: is the file cut short?"
        raise BadLine.at(vertices.line, cause)
    # In a two-mode network, the second count is of the vertices of the first mode.
    first_mode = counts[-1] if counts[-1] < n else 0
    links, is_arc = list[_Link](), list[bool]()
    for each in sections:
        is_a_matrix = each.title == "matrix"
        links += _matrix(each, n, first_mode) if is_a_matrix else _listed(each, n, source)
        is_undirected = "edges" in each.title or (is_a_matrix and first_mode)
        is_arc += [not is_undirected] * (len(links) - len(is_arc))
    if len(set(labels)) < len(labels):
        source.remark("labels are repeated, so the vertices go by their numbers")
    names = names_from(labels) if len(set(labels)) == n else None
    pairs = as_pairs([end for link in links for end in link[:2]])
    weights = {place: link[2] for place, link in enumerate(links) if link[2]}
    return Listing(n, pairs, names, arcs_among(is_arc), weights)


def _labels(vertices: _Section, n: int) -> list[str]:
    labels: dict[int, str] = {}
    for number, line in vertices.lines:
        if not (found := _VERTEX.match(line)):
            raise BadLine.at(number, f"a quote is unmatched in {shown(line)}")
        if (vertex := numbered_vertex(found[1], number, n)) in labels:
            raise BadLine.at(number, f"vertex {vertex + 1} has a line already")
        labels[vertex] = (found[2] or found[3] or "").replace('\\"', '"')
    return [labels.get(v) or str(v + 1) for v in range(n)] if any(labels.values()) else []


def _weight(word: str) -> str | None:
    return word if NUMBER.fullmatch(word) and float(word) != 1 else None


def _listed(section: _Section, n: int, source: Source) -> Iterator[_Link]:
    if (pairs := plain_pairs("".join(f"{line}\n" for _, line in section.lines), n)) is not None:
        yield from zip(*pairs.T.tolist(), repeat(None))
        return
    for number, line in section.lines:
        # A line may start with the number of its kind of relation, and end with its times.
        words = re.sub(r"^[0-9]++\s*+:|%.*", "", line).split()
        if re.search(r"\s\[[0-9][-0-9,* ]*+\]$", line):
            source.remark("times were ignored")
        weight = None
        if not section.title.endswith("list"):
            if len(words) > 3 and words[2].isdigit() and words[3].isdigit():
                raise BadLine.at(number, "more numbers than an edge has: is this an *Edgeslist?")
            words, weight = [*words, ""][:2], _weight("".join(words[2:3]))
        first, *others = (numbered_vertex(word, number, n) for word in words or [""])
        yield from ((first, other, weight) for other in others)


def _matrix(section: _Section, n: int, first_mode: int) -> Iterator[_Link]:
    """With two modes, the rows are the first and the columns the second."""
    rows, columns = first_mode or n, n - first_mode
    entries = [(number, word) for number, line in section.lines for word in line.split()]
    if len(entries) != rows * columns:
        raise miscount(section.line, rows * columns, len(entries), "entries")
    for place, (number, word) in enumerate(entries):
        if not NUMBER.fullmatch(word):
            raise BadLine.at(number, f"an entry must be a number, not {shown(word)}")
        if not is_zero(word):
            yield place // columns, first_mode + place % columns, _weight(word)
