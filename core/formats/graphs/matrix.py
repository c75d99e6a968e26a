"""Adjacency matrices, each perhaps under its size, or with names along its sides."""

import re
from collections.abc import Iterator

import numpy as np

from pardom.core.errors import InputError
from pardom.core.formats.record import Listing
from pardom.core.formats.text.cells import Row, delimiter_of, split
from pardom.core.formats.text.faults import BadLine, shown
from pardom.core.formats.text.names import MISSING, names_from
from pardom.core.formats.text.numerals import NUMBER, is_zero
from pardom.core.formats.text.source import Source
from pardom.core.model.matrices import may_be_distances

MOST_VERTICES = 20_000
_TRUTH = {"true": "1", "false": "0"}


def _is_entry(word: str) -> bool:
    return bool(NUMBER.fullmatch(word)) or word.lower() in _TRUTH


def rows_of(text: str) -> list[Row]:
    """Without the brackets of a printed array, and with a row of bits taken apart."""
    if text.lstrip().startswith("[["):
        text = re.sub(r"[][]", " ", re.sub(r"\][ ,]*\[", "\n", text))
    rows = list(split(text, delimiter_of(text)))
    following = ["".join(cells) for _, cells in rows[1:]]
    if not following or not re.fullmatch("[01]{2,}", " ".join(rows[-1][1])):
        return rows
    return [
        (number, list(cells[0]) if len(cells) == 1 and cells[0] != str(len(after)) else cells)
        for (number, cells), after in zip(rows, [*following, ""], strict=True)
    ]


def read(source: Source) -> Iterator[Listing]:
    rows = rows_of(source.text)
    if not rows:
        raise InputError("the file has no rows")
    while rows:
        listing, count = _first_matrix(source, rows)
        # A blank line or a size stands between two matrices.
        if count < len(rows) and rows[count][0] == rows[count - 1][0] + 1 and rows[count][1][1:]:
            n = listing.n
            raise BadLine.at(rows[count][0], f"a matrix of {n:,} columns has {n:,} rows")
        yield listing
        rows = rows[count:]


def _first_matrix(source: Source, rows: list[Row]) -> tuple[Listing, int]:
    """Return the matrix with which the rows start, and how many of them it takes."""
    (top, first), second = rows[0], rows[min(1, len(rows) - 1)][1]
    width = len(second)
    has_a_row_more = width > 2 and len(rows) == width + 1
    is_a_size = first[0] == str(width) and len(first) <= 2 and len(first) < max(width, 2)
    is_a_size &= len(rows) > 1
    is_numbered = has_a_row_more and first in ([*map(str, range(i, i + width))] for i in (0, 1))
    is_short = len(first) == width - 1
    has_titles = not is_a_size and (is_numbered or is_short or not all(map(_is_entry, first)))
    has_a_corner = is_short or not first[0] or second[0] in first[1:]
    has_a_corner &= has_titles and not has_a_row_more
    has_labels = not _is_entry(second[0]) or has_a_corner
    n, start = width - has_labels, int(is_a_size or has_titles)
    if has_labels and len(rows) == n and not is_short:  # the rows have names, and the columns none
        has_titles, start = False, 0
    if not 0 < n <= MOST_VERTICES:
        raise BadLine.at(top, f"a matrix has from 1 column to the limit of {MOST_VERTICES:,}")
    body = rows[start : start + n]
    for number, cells in body:
        if len(cells) != width:
            raise BadLine.at(number, f"a matrix of {n:,} columns has {n:,} rows of that length")
        for word in (word for word in set(cells[-n:]) if not _is_entry(word)):
            raise BadLine.at(number, f"an entry must be a number, not {shown(word)}")
    if len(body) < n:
        raise BadLine.at(top, f"the matrix has {n:,} columns and {len(body):,} rows")
    entries = np.array([cells[-n:] for _, cells in body], object)
    labels = [cells[0] for _, cells in body if has_labels]
    if first[-n:] == [f"V{label}" for label in labels]:  # as R titles them
        first = labels
    names = labels or first[-n:] * has_titles
    for name in filter(MISSING.fullmatch, names):
        raise BadLine.at(top, f"an entry must be a number, not {shown(name)}")
    if names and (len(set(names) - {""}) < n or (has_titles and set(names) != set(first[-n:]))):
        raise BadLine.at(top, "the rows and the columns must have the same, different names")
    if labels and has_titles:
        entries = entries[:, list(map(first[-n:].index, labels))]
    return _listing(source, entries, names, top), start + n


def _listing(source: Source, words: np.ndarray, names: list[str], line: int) -> Listing:
    numbers = {word: _TRUTH.get(word.lower(), word) for word in set(words.ravel())}
    edges = {word for word, number in numbers.items() if not is_zero(number)}
    entries = np.frompyfunc(edges.__contains__, 1, 1)(words).astype(np.bool_)
    n, pairs, is_symmetric = len(entries), np.argwhere(entries), (entries == entries.T).all()
    is_weighted = any(float(numbers[word]) != 1 for word in edges)
    weights = [numbers[word] for word in words[entries]] if is_weighted else []
    if weights and may_be_distances(n, pairs, np.array(weights, np.float64)):
        source.doubt(line, "these may be distances (--radius), and as edges nearly all are joined")
    if not is_symmetric and 0 < entries.trace() < n:
        source.doubt(line, "the rows and the columns may stand for different things (--sites-in)")
    # One triangle lists each edge of an undirected graph once.
    has_arcs = not is_symmetric and np.triu(entries, 1).any() and np.tril(entries, -1).any()
    return Listing(
        n, pairs, names_from(names), True if has_arcs else None, dict(enumerate(weights))
    )
