"""Formats that pardom does not read. They are told apart so that none is taken for an edge list."""

import re
from collections.abc import Callable
from pathlib import PurePath
from typing import NamedTuple

from pardom.core.errors import InputError
from pardom.core.formats.graphs import metis
from pardom.core.formats.text.integer_rows import integer_rows
from pardom.core.formats.text.plain_lines import COMMENTS
from pardom.core.formats.text.source import Source, content_lines
from pardom.core.formats.values.numerals import NUMBER

_AS_A_GRAPH = "save the graph as GraphML, GML or an edge list"
_AS_POINTS = "save the points as a CSV, with the columns x,y or lat,lon, and use --radius"


class _Unread(NamedTuple):
    name: str
    extensions: tuple[str, ...]
    recognises: Callable[[Source], object]
    advice: str


def _starts(pattern: str) -> Callable[[Source], object]:
    return lambda source: re.match(pattern, source.head, re.IGNORECASE | re.DOTALL)


def _is_tgf(source: Source) -> bool:
    """Each vertex with its label, then a line with only #, then edges between those vertices."""
    above, *below = re.split(r"^#[ \t]*\n", source.head, maxsplit=1, flags=re.MULTILINE)
    ids = [line.split()[0] for _, line in content_lines(above, COMMENTS)]
    ends = {end for _, line in content_lines("".join(below), "") for end in line.split()[:2]}
    return bool(ends) and len(set(ids)) == len(ids) and ends <= set(ids)


def _is_lgl(source: Source) -> bool:
    """A vertex after each #, then one neighbour a line, perhaps with a weight."""
    owners = re.findall(r"^# *(\S+) *$", source.head, re.MULTILINE)
    rows = [line.split() for line in source.first_lines]
    if not source.head.startswith("#") or len(owners) != source.head.count("#"):
        return False
    if max(map(len, rows)) != 2:
        return max(map(len, rows)) == 1
    has_weights = all(NUMBER.fullmatch(row[1]) for row in rows if len(row) == 2)
    return has_weights and len(owners) > 1 and not set(owners).isdisjoint(row[0] for row in rows)


def _is_or_library(source: Source) -> bool:
    """Set covering: m and n, then n costs and a list for each row, or a cost and list a column."""
    if not re.fullmatch(r"[0-9]{1,8}\s+[0-9]{1,8}", source.first_lines[0]):
        return False
    if len({len(line.split()) for line in source.first_lines[1:]} - {2}) < 2:
        return False  # an edge list, with or without weights
    if not (rows := integer_rows(source.text, 0)) or metis.fits(source.text):
        return False
    m, n, *numbers = rows[0].tolist()
    return _are_lists(numbers[n:], m, n, 0) or _are_lists(numbers, n, m, 1)


def _are_lists(numbers: list[int], count: int, most: int, costs: int) -> bool:
    """Whether these are so many lists of members from 1 to `most`, each after its length."""
    at = 0
    for _ in range(count):
        if (at := at + costs) >= len(numbers):
            return False
        members = numbers[at + 1 : at + 1 + numbers[at]]
        if not members or not 1 <= min(members) <= max(members) <= most:
            return False
        at += 1 + numbers[at]
    return at == len(numbers)


_UNREAD = (
    _Unread(
        "Graphviz DOT",
        (".dot", ".gv"),
        _starts(
            r"(?:\s++|(?://|#)[^\n]*+|/\*.*?\*/)*+(?:strict\s++)?(?:di)?graph\b[^\n\[{]*+\s*+\{"
        ),
        _AS_A_GRAPH,
    ),
    _Unread(
        "TSPLIB",
        (".tsp", ".atsp", ".hcp", ".vrp"),
        _starts(r"\s*+(?:NAME|TYPE|COMMENT|DIMENSION)\s*+:.*\n\s*+(?:[A-Z]++_)++SECTION"),
        _AS_POINTS,
    ),
    _Unread("UCINET DL", (".dl",), _starts(r"\s*+dl\b[\s,]*+(?:n[rcm]?|format)\s*+="), _AS_A_GRAPH),
    _Unread(
        "GeoJSON",
        (".geojson",),
        _starts(r'\s*+\{(?!.*"nodes").*"type"\s*+:\s*+"(?:Feature|FeatureCollection|MultiPoint)"'),
        _AS_POINTS,
    ),
    _Unread("TGF", (".tgf",), _is_tgf, _AS_A_GRAPH),
    _Unread("LGL", (".lgl",), _is_lgl, _AS_A_GRAPH),
    _Unread("OR-Library", (), _is_or_library, "without costs, its sets can be written as hgr"),
)


def refuse_unread_formats(source: Source) -> None:
    extension = PurePath(source.name.lower()).suffix
    for each in _UNREAD if source.first_lines else ():
        if extension in each.extensions or each.recognises(source):
            raise InputError(f"this is {each.name}, which pardom does not read: {each.advice}")
