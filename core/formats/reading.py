"""From a file to instances and formulas."""

from collections.abc import Callable, Iterator
from itertools import islice

from pardom.core.errors import InputError
from pardom.core.exact import Number
from pardom.core.formats import (
    adjacency_list,
    bed,
    cnf,
    edge_list,
    gml,
    graph6,
    graphml,
    matrix_market,
    pace,
    tables,
)
from pardom.core.formats.catalogue import format_named, format_of
from pardom.core.formats.detection import detected_format
from pardom.core.formats.source import Location, Source, name_of, opened
from pardom.core.formula import Formula
from pardom.core.graph import Instance
from pardom.core.line import Line

_READERS: dict[str, Callable[[Source], Iterator[Instance | Formula]]] = {
    "pace": pace.read,
    "dimacs": pace.read,
    "graph6": graph6.read,
    "sparse6": graph6.read,
    "edgelist": edge_list.read,
    "adjlist": adjacency_list.read,
    "mtx": matrix_market.read,
    "gml": gml.read,
    "graphml": graphml.read,
    "bed": bed.read,
    "cnf": cnf.read_cnf,
    "wcnf": cnf.read_wcnf,
}


def detect(source: Location) -> str:
    """The format that `read_all` would choose."""
    with opened(source) as file:
        return detected_format(file.head, format_of(source))


def read_all(
    source: Location,
    *,
    format: str | None = None,
    shape: str | None = None,
    size: Number | None = None,
    line: Line | None = None,
) -> Iterator[Instance | Formula]:
    """Everything in a file, or in standard input for "-", read as it is asked for.

    `shape` ("disk" or "square") and `size` (a diameter or a side) complete a table of centres.
    `line` is passed on to shapes.
    """
    named = None if format is None else format_named(format)
    options = tables.ShapeOptions.checked(shape, size, line)
    with opened(source) as file:
        chosen = named or detected_format(file.head, format_of(source))
        if chosen in ("csv", "tsv"):
            subjects: Iterator[Instance | Formula] = tables.read(file, options)
        else:
            options.require_none(f"the {chosen} format")
            subjects = _READERS[chosen](file)
        for subject in subjects:
            file.warn()
            yield subject


def read_one(
    source: Location,
    *,
    format: str | None = None,
    shape: str | None = None,
    size: Number | None = None,
    line: Line | None = None,
) -> Instance | Formula:
    """As `read_all`, for a file that must hold exactly one thing."""
    found = list(islice(read_all(source, format=format, shape=shape, size=size, line=line), 2))
    if len(found) > 1:
        raise InputError(
            f"{name_of(source)}: the file holds several graphs, and one is needed here"
        )
    return found[0]
