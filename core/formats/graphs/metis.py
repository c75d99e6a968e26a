"""METIS: a line of counts, then line v lists the neighbours of vertex v. It may be empty."""

import re
from collections.abc import Iterator

import numpy as np

from pardom.core.formats.record import Listing
from pardom.core.formats.text.cells import Cells
from pardom.core.formats.text.faults import BadLine, declared_count, miscount, shown
from pardom.core.formats.text.numerals import as_number, integers
from pardom.core.formats.text.source import Source, content_lines
from pardom.core.model.exact import Ints
from pardom.core.model.limits import MAX_EDGES, MAX_VERTICES

HEADER = re.compile(r"([0-9]++)\s++([0-9]++)(?:\s++0*([01]{1,3})(?:\s++([0-9]++))?)?(?:\s++%.*)?")


def read(source: Source) -> Iterator[Listing]:
    top, header = next(content_lines(source.text, "%"), (1, ""))
    if not (words := HEADER.fullmatch(header)):
        raise BadLine.at(top, f"expected 'VERTICES EDGES [FMT [NCON]]', not {shown(header)}")
    n = declared_count(words[1], top, "vertices", MAX_VERTICES)
    m = declared_count(words[2], top, "edges", MAX_EDGES)
    has_sizes, has_weights, has_edge_weights = map(int, (words[3] or "").zfill(3))
    count = declared_count(words[4] or "0", top, "weights of a vertex", 1000)
    if count and not has_weights:
        raise BadLine.at(top, f"{count} weights a vertex, but the format code gives it none")
    # These come before a vertex's neighbours.
    titles = ["size"] * has_sizes + [
        f"weight{i + 1 if i else ''}" for i in range(count or has_weights)
    ]
    leading, stride = len(titles), 1 + has_edge_weights

    lines, rows, lengths = _vertex_lines(source.text, top, n)
    degrees, spare = np.divmod(lengths - leading, stride)
    for vertex in np.flatnonzero((degrees < 0) | (spare > 0)):
        raise BadLine.at(
            lines[vertex], f"vertex {vertex + 1} lacks a weight that the header promises"
        )
    tails = np.repeat(np.arange(len(rows)), degrees)
    if len(rows) < n and (leading or len(tails) < 2 * m):
        raise miscount(top, n, len(rows), "lines of vertices")
    pieces = [row.split(None, leading) for row in rows] if leading else []
    links = " ".join([x for piece in pieces for x in piece[leading:]] if leading else rows).split()
    listed = Cells("a vertex", links[::stride], lines[tails])
    heads = integers(listed) - 1
    listed.require((heads >= 0) & (heads < n), f"is outside the header's range, 1 to {n}")
    listed.require(heads != tails, "lists itself")
    _require_each_edge_twice(tails, heads, listed)
    if len(tails) != 2 * m:
        raise miscount(top, m, len(tails) // 2, "edges")
    if len(rows) < n - 1:  # an empty last line needs no line end, so it cannot be seen
        source.remark(f"the last {n - len(rows):,} vertices have no line, and are isolated")
    weights = links[1::2] if has_edge_weights else []
    attributes = {
        title: {vertex: as_number(piece[place]) for vertex, piece in enumerate(pieces)}
        for place, title in enumerate(titles)
    }
    pairs = np.column_stack((tails, heads))
    yield Listing(n, pairs, None, False, dict(enumerate(weights)), attributes, bool(titles))


def _vertex_lines(text: str, top: int, n: int) -> tuple[Ints, list[str], Ints]:
    """Return the lines that stand for the vertices: their numbers, texts and counts of words."""
    rows = text.split("\n")[:-1]
    lengths = np.fromiter(map(len, map(str.split, rows)), np.int64)
    places = np.array(
        [i for i in range(top, len(rows)) if not rows[i].lstrip().startswith("%")], np.int64
    )
    filled = places[lengths[places] > 0]
    # If n lines are filled, no vertex is left for an empty line to stand for.
    places = filled if len(filled) == n else places[:n]
    for place in np.setdiff1d(filled, places, assume_unique=True):
        raise BadLine.at(
            place + 1, f"a line beyond the header's {n:,} vertices (empty lines count)"
        )
    return places + 1, [rows[i] for i in places.tolist()], lengths[places]


def _require_each_edge_twice(tails: Ints, heads: Ints, listed: Cells) -> None:
    arcs, mirrored = tails << 32 | heads, heads << 32 | tails
    ordered = np.sort(arcs)
    if len(repeated := ordered[1:][ordered[1:] == ordered[:-1]]):
        listed.require(arcs != repeated[0], "is listed twice")
    if not np.array_equal(ordered, np.sort(mirrored)):
        place = int(np.isin(arcs, mirrored).argmin())
        u, v = tails[place] + 1, heads[place] + 1
        raise BadLine.at(listed.lines[place], f"{u} lists {v}, but {v} does not list {u}")
