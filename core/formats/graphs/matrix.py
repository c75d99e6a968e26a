"""Adjacency matrices, each perhaps under its size, or with names along its sides."""

import re
from collections.abc import Iterator
from itertools import chain, compress, islice, pairwise
from typing import NamedTuple

import numpy as np

from pardom.core.errors import InputError
from pardom.core.formats.graphs.edge_rows import split_rows
from pardom.core.formats.graphs.edges import is_zero, simple_graph
from pardom.core.formats.record import Format, Holds
from pardom.core.formats.text.faults import BadLine, shown
from pardom.core.formats.text.plain_lines import COMMENTS
from pardom.core.formats.text.source import Source, content_lines
from pardom.core.formats.values.cells import Rows
from pardom.core.formats.values.names import names_from, warn_of_numbering
from pardom.core.formats.values.numerals import NUMBER
from pardom.core.model.exact import Bools
from pardom.core.model.graph import Graph
from pardom.core.model.matrices import may_be_distances

_MOST_VERTICES = 20_000
_BITS = re.compile("[01]{2,}")
# A blank line, or the size of the next.
_BETWEEN_MATRICES = re.compile(r"\n[ \t]*\n|\n(?=[2-9][0-9]* *\n|1[0-9]+ *\n.*[ ,\t])")
_ONE = re.compile(r"1(?:\.0*)?(?:[eE]\+?0+)?|true", re.IGNORECASE)


class Matrix(NamedTuple):
    entries: Bools
    names: list[str] | None
    # The entries other than 0 and 1, each by its place among those that are not 0.
    weights: dict[int, str]


def _rows(text: str) -> Rows:
    """Without the brackets of a printed array, and with a row of bits taken apart."""
    if text.lstrip().startswith("[["):
        text = re.sub(r"\][ ,]*\[", "\n", text).translate({ord("["): " ", ord("]"): " "})
    if size := re.match(r"\s*[0-9]+ *\n(?=.*[,;\t])", text):  # it shows no delimiter
        yield size[0].count("\n"), size[0].split()
        text = "\n" * size[0].count("\n") + text[size.end() :]
    yield from split_rows(text)


def _is_entry(word: str) -> bool:
    return bool(NUMBER.fullmatch(word)) or word.lower() in ("true", "false")


class _Layout(NamedTuple):
    """`skipped` is 1 if the first row holds the size or the `titles` of the columns."""

    width: int
    skipped: int = 0
    titles: list[str] | None = None
    has_labels: bool = False

    @classmethod
    def of(cls, first: list[str], second: list[str], line_count: int) -> "_Layout":
        is_of_bits = len(second) == 1 and _BITS.fullmatch(second[0])
        width = len(second[0]) if is_of_bits else len(second)
        has_a_row_more = width > 2 and line_count == width + 1
        starts_with_a_name = not _is_entry(second[0])
        if _is_the_size(first, width, has_a_row_more):
            return cls(width, 1, None, starts_with_a_name)
        if has_a_row_more and first in ([*map(str, range(i, i + width))] for i in (0, 1)):
            are_titles = set(second) <= {"0", "1"}
        else:
            are_titles = len(first) == width - 1 or not all(map(_is_entry, first))
        if not are_titles:
            return cls(width, 0, None, starts_with_a_name)
        has_a_corner = (
            len(first) < width or not first[0] or second[0] == first[1 % width] != first[0]
        )
        has_labels = starts_with_a_name or (has_a_corner and width > 1 and not has_a_row_more)
        return cls(width, 1, first, has_labels)


def _is_the_size(row: list[str], width: int, has_a_row_more: bool) -> bool:
    """As "n", as "n n", or as "n m"."""
    if row in ([str(width)], [str(width)] * 2):
        return True
    return has_a_row_more and len(row) == 2 and row[0] == str(width) and row[1].isdigit()


def _entries(cells: list[str], line: int) -> tuple[Bools, set[str]]:
    """Which are not 0, and the words for those that are not 1 either."""
    for word in (words := set(cells)):
        if not _is_entry(word):
            raise BadLine.at(line, f"an entry must be a number, not {shown(word)}")
    edges = {word for word in words if not is_zero(word) and word.lower() != "false"}
    return np.array([word in edges for word in cells]), {x for x in edges if not _ONE.fullmatch(x)}


def parsed(text: str) -> Matrix:
    rows = _rows(text)
    head = list(islice(rows, 2))
    if not head:
        raise InputError("the file has no rows")
    top, first = head[0]
    layout = _Layout(len(first[0]) if _BITS.fullmatch(" ".join(first)) else len(first))
    if len(head) == 2:
        layout = _Layout.of(first, head[1][1], text.strip().count("\n") + 1)
    n = layout.width - layout.has_labels
    if n > _MOST_VERTICES:
        raise BadLine.at(top, f"a matrix is beyond the limit of {_MOST_VERTICES:,} columns")
    entries, labels, weights, edge_count = list[Bools](), [], dict[int, str](), 0
    for number, cells in chain(head[layout.skipped :], rows):
        cells = list(cells[0]) if len(cells) == 1 < n else cells
        if len(cells) != layout.width or len(entries) == n:
            raise BadLine.at(number, f"a matrix of {n:,} columns has {n:,} rows of that length")
        labels += cells[:-n]
        is_edge, weighty = _entries(cells[-n:], number)
        if weighty:
            listed = enumerate(compress(cells[-n:], is_edge), edge_count)
            weights.update((place, word) for place, word in listed if word in weighty)
        entries.append(is_edge)
        edge_count += int(is_edge.sum())
    if len(entries) < n or not n:
        raise BadLine.at(top, f"the matrix has {n:,} columns and {len(entries):,} rows")
    return Matrix(np.array(entries), _names(layout.titles, labels, n, top), weights)


def _names(titles: list[str] | None, labels: list[str], n: int, line: int) -> list[str] | None:
    names = titles[-n:] if titles else labels or None
    if names and (len(set(names) - {""}) < n or (labels and labels != names)):
        raise BadLine.at(line, "the rows and the columns must have the same, different names")
    return names


def blocks_of(text: str) -> list[tuple[int, str]]:
    """The text of each matrix, after the number of lines above it."""
    cuts = [found.end() for found in _BETWEEN_MATRICES.finditer(text)]
    blocks, lines = list[tuple[int, str]](), 0
    for start, end in pairwise([0, *cuts, len(text)]):
        if any(content_lines(block := text[start:end], COMMENTS)):
            if not blocks and (end == len(text) or not _is_a_matrix(block)):
                break
            blocks.append((lines, block))
        lines += block.count("\n")
    return blocks or [(0, text)]


def _is_a_matrix(text: str, least: int = 2) -> bool:
    try:
        return len(parsed(text).entries) >= least
    except InputError:
        return False


def holds_several(source: Source) -> bool:
    if len(blocks_of(source.head)) < 2:
        return False
    return all(_is_a_matrix(block, least=1) for _, block in blocks_of(source.text)[:3])


def read(source: Source) -> Iterator[Graph]:
    for above, block in blocks_of(source.text):
        try:
            matrix = parsed(block)
        except BadLine:
            matrix = parsed("\n" * above + block)  # which fails again, and names the true line
        yield _graph(source, matrix, above + next(_rows(block))[0])


def _graph(source: Source, matrix: Matrix, line: int) -> Graph:
    entries, names, weights = matrix
    n, pairs, is_symmetric = len(entries), np.argwhere(entries), (entries == entries.T).all()
    values = [weights.get(place, "1") for place in range(len(pairs))] if weights else []
    if weights and may_be_distances(n, pairs, np.array(values, np.float64)):
        source.doubt(line, "these may be distances (--radius); as edges, nearly all are joined")
    if not is_symmetric and 0 < entries.trace() < n:
        source.doubt(line, "the rows and the columns may stand for different things (--sites-in)")
    for place, value in enumerate(values):
        source.weigh_edge(place, value)
    if not is_symmetric and np.triu(entries, 1).any() and np.tril(entries, -1).any():
        source.has_arcs()
    return simple_graph(source, n, pairs, names and names_from(names, source))


def dump(graph: Graph) -> str:
    if not 0 < graph.n <= _MOST_VERTICES:
        raise InputError(f"a matrix holds 1 to {_MOST_VERTICES:,} vertices: use pace")
    warn_of_numbering(graph, first=1)
    rows = [["0"] * graph.n for _ in range(graph.n)]
    for u, v in graph.sorted_edges():
        rows[u][v] = rows[v][u] = "1"
    return "".join(" ".join(row) + "\n" for row in rows)


FORMAT = Format("matrix", ("matrix",), None, read, dump, Holds.GRAPH)
