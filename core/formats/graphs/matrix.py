"""An adjacency matrix, perhaps under its size, or with names along its sides."""

import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from pardom.core.errors import InputError
from pardom.core.formats.graphs.edge_rows import split_rows
from pardom.core.formats.graphs.edges import is_zero, simple_graph
from pardom.core.formats.record import Format, Holds
from pardom.core.formats.text.faults import BadLine, shown
from pardom.core.formats.text.source import Source
from pardom.core.formats.values.cells import Rows
from pardom.core.formats.values.names import names_from, warn_of_numbering
from pardom.core.formats.values.numerals import NUMBER
from pardom.core.model.exact import Bools
from pardom.core.model.graph import Graph

_MOST_VERTICES = 20_000
_BITS = re.compile("[01]{2,}")
_ONE = re.compile(r"1(?:\.0*)?(?:[eE]\+?0+)?|true", re.IGNORECASE)


class Matrix(NamedTuple):
    entries: Bools
    names: list[str] | None
    is_weighted: bool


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


def parsed(text: str) -> Matrix:
    rows = _rows(text)
    head = list(islice(rows, 2))
    if not head:
        raise InputError("the file has no rows")
    (top, first), second = head[0], head[-1][1]
    width = len(second[0]) if len(second) == 1 and _BITS.fullmatch(second[0]) else len(second)
    titles = None
    has_a_row_more = width > 2 and text.strip().count("\n") == width
    is_counts = has_a_row_more and len(first) == 2 and first[0] == str(width) and first[1].isdigit()
    if len(head) == 2 and (is_counts or first in ([str(width)], [str(width)] * 2)):
        del head[0]
    elif has_a_row_more and first in ([*map(str, range(i, i + width))] for i in (0, 1)):
        titles = head.pop(0)[1] if set(second) <= {"0", "1"} else None
    elif len(head) == 2 and (len(first) == width - 1 or not all(map(_is_entry, first))):
        titles = head.pop(0)[1]
    has_labels = titles is not None and (
        len(titles) < width or not titles[0] or second[0] == titles[1 % width] != titles[0]
    )
    has_labels = (has_labels and width > 1 and not has_a_row_more) or not _is_entry(second[0])
    n = width - has_labels
    if n > _MOST_VERTICES:
        raise BadLine.at(top, f"a matrix is beyond the limit of {_MOST_VERTICES:,} columns")
    entries, labels, is_weighted = list[Bools](), [], False
    for number, cells in chain(head, rows):
        cells = list(cells[0]) if len(cells) == 1 < n else cells
        if len(cells) != width or len(entries) == n:
            raise BadLine.at(number, f"a matrix of {n:,} columns has {n:,} rows of that length")
        labels += cells[:has_labels]
        values = set(cells[has_labels:])
        for word in values:
            if not _is_entry(word):
                raise BadLine.at(number, f"an entry must be a number, not {shown(word)}")
        edges = {word for word in values if not is_zero(word) and word.lower() != "false"}
        is_weighted |= not all(map(_ONE.fullmatch, edges))
        entries.append(np.array([word in edges for word in cells[has_labels:]]))
    if len(entries) < n or not n:
        raise BadLine.at(top, f"the matrix has {n:,} columns and {len(entries):,} rows")
    names = titles[-n:] if titles else labels or None
    if names and (len(set(names) - {""}) < n or (labels and labels != names)):
        raise BadLine.at(top, "the rows and the columns must have the same, different names")
    return Matrix(np.array(entries), names, is_weighted)


def read(source: Source) -> Iterator[Graph]:
    entries, names, is_weighted = parsed(source.text)
    n, is_symmetric = len(entries), (entries == entries.T).all()
    line = next(_rows(source.text))[0]
    if is_weighted and (entries | np.eye(n, dtype=np.bool_)).all():
        source.doubt(line, "no pair has a 0, so these may be distances; as edges, all are joined")
    if not is_symmetric and 0 < entries.trace() < n:
        source.doubt(line, "the rows and the columns may stand for different things")
    if is_weighted:
        source.drop("weights")
    if not is_symmetric and np.triu(entries, 1).any() and np.tril(entries, -1).any():
        source.drop("directions")
    yield simple_graph(source, n, np.argwhere(entries), names and names_from(names, source))


def dump(graph: Graph) -> str:
    if not 0 < graph.n <= _MOST_VERTICES:
        raise InputError(f"a matrix holds 1 to {_MOST_VERTICES:,} vertices: use pace")
    warn_of_numbering(graph, first=1)
    rows = [["0"] * graph.n for _ in range(graph.n)]
    for u, v in graph.sorted_edges():
        rows[u][v] = rows[v][u] = "1"
    return "".join(" ".join(row) + "\n" for row in rows)


FORMAT = Format("matrix", ("matrix",), None, read, dump, Holds.GRAPH)
