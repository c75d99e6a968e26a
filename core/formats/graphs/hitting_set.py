"""PACE's hitting set instances: `p hs N M`, then each set on a line."""

import re
from collections.abc import Iterator

from pardom.core.errors import InputError
from pardom.core.formats.graphs.edges import miscount, numbered_vertex
from pardom.core.formats.record import Format, Holds
from pardom.core.formats.text.faults import BadLine, declared_count, shown
from pardom.core.formats.text.source import Source, content_lines
from pardom.core.formats.values.names import warn_of_numbering
from pardom.core.model.cover import Cover, cover_of_sets
from pardom.core.model.limits import MAX_EDGES, MAX_VERTICES

_HEADER = re.compile(r"p\s+hs\s+(\S+)\s+(\S+)", re.IGNORECASE)


def recognises(source: Source) -> bool:
    return bool(_HEADER.fullmatch(next(content_lines(source.head, "c"), (0, ""))[1]))


def read(source: Source) -> Iterator[Cover]:
    lines = content_lines(source.text, "c")
    top, first = next(lines, (1, ""))
    if not (header := _HEADER.fullmatch(first)):
        raise BadLine.at(top, f"expected 'p hs VERTICES SETS', not {shown(first)}")
    n = declared_count(header[1], top, "vertices", MAX_VERTICES)
    m = declared_count(header[2], top, "sets", MAX_EDGES)
    sets = [[numbered_vertex(word, number, n) for word in line.split()] for number, line in lines]
    if len(sets) != m:
        raise miscount(top, m, len(sets), "sets")
    yield cover_of_sets(n, sets, site_labels=range(1, n + 1))


def dump(cover: Cover) -> str:
    if not all(cover.covered_by) or cover.weights is not None or cover.fixed:
        raise InputError("the hgr format holds no weight, fixed site or demand without a site")
    warn_of_numbering(cover, first=1)
    lines = (" ".join(str(u + 1) for u in sorted(sites)) + "\n" for sites in cover.covered_by)
    return f"p hs {cover.n} {cover.demands}\n" + "".join(lines)


FORMAT = Format("hgr", ("hgr",), recognises, read, dump, Holds.COVER, has_banner=True)
