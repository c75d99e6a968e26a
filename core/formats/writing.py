"""From instances and formulas to a file."""

import bz2
import gzip
import lzma
import os
import sys
from collections.abc import Callable, Iterable
from functools import partial
from itertools import chain, islice
from pathlib import Path

from pardom.core.errors import InputError
from pardom.core.files import write_whole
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
    table_writing,
)
from pardom.core.formats.catalogue import format_named, format_of, natural_format
from pardom.core.formats.source import Location
from pardom.core.formula import Formula
from pardom.core.graph import Graph, Instance

_GRAPH_WRITERS: dict[str, Callable[[Graph], str]] = {
    "pace": pace.dump_pace,
    "dimacs": pace.dump_dimacs,
    "graph6": graph6.dump_graph6,
    "sparse6": graph6.dump_sparse6,
    "edgelist": edge_list.dump,
    "adjlist": adjacency_list.dump,
    "mtx": matrix_market.dump,
    "gml": gml.dump,
    "graphml": graphml.dump,
}
_SHAPE_WRITERS: dict[str, Callable[[Instance], str]] = {
    "csv": partial(table_writing.dump, delimiter=","),
    "tsv": partial(table_writing.dump, delimiter="\t"),
    "bed": bed.dump,
}
_FORMULA_WRITERS = {"cnf": cnf.dump_cnf, "wcnf": cnf.dump_wcnf}
_PACKERS: dict[str, Callable[[bytes], bytes]] = {
    ".gz": partial(gzip.compress, compresslevel=6, mtime=0),  # undated: equal input, equal bytes
    ".xz": lzma.compress,
    ".bz2": bz2.compress,
}


def dumps(subject: Instance | Formula, format: str) -> str:
    """The text of a file. A graph format holds the graph of intervals or shapes."""
    name = format_named(format)
    if isinstance(subject, Formula):
        if name in _FORMULA_WRITERS:
            return _FORMULA_WRITERS[name](subject)
    elif name in _GRAPH_WRITERS:
        return _GRAPH_WRITERS[name](subject.graph)
    elif name in _SHAPE_WRITERS and not isinstance(subject, Graph):
        return _SHAPE_WRITERS[name](subject)
    what = f"a {subject.kind}" if isinstance(subject, Graph | Formula) else subject.kind
    raise InputError(f"the {name} format cannot hold {what}: use {natural_format(subject)}")


def write(
    path: Location,
    subjects: Instance | Formula | Iterable[Instance | Formula],
    format: str | None = None,
    inputs: Iterable[Location] = (),
) -> None:
    """Write a file whole or not at all, never over one of `inputs`; "-" is standard output.

    The format is `format`, else that of the extension, else the subject's natural one.
    """
    name = format_of(path) if format is None else format_named(format)
    rest = iter([subjects] if isinstance(subjects, Instance | Formula) else subjects)
    first = list(islice(rest, 2))
    if len(first) != 1 and name not in ("graph6", "sparse6"):
        count = "several graphs" if first else "no graph"
        raise InputError(f"cannot write {path}: only a graph6 or sparse6 file can hold {count}")
    text = "".join(dumps(each, name or natural_format(each)) for each in chain(first, rest))
    write_text(path, text, inputs)


def write_text(path: Location, text: str, inputs: Iterable[Location] = ()) -> None:
    """Packed, if the extension asks for that."""
    if os.fspath(path) != "-":
        pack = _PACKERS.get(Path(path).suffix.lower(), bytes)
        write_whole(Path(path), pack(text.encode()), map(Path, inputs))
    elif hasattr(sys.stdout, "buffer"):  # a file is UTF-8, whatever the locale
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode())
        sys.stdout.flush()
    else:
        sys.stdout.write(text)
