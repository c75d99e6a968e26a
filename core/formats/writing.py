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
from pardom.core.formats.catalogue import (
    Holds,
    format_named,
    format_of,
    natural_format,
    record_named,
)
from pardom.core.formats.dumping import network_in_dimacs
from pardom.core.formats.text.source import Location
from pardom.core.model.cover import Cover, as_cover
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Graph, Instance
from pardom.core.model.network import Network
from pardom.core.runtime.files import write_whole

_PACKERS: dict[str, Callable[[bytes], bytes]] = {
    ".gz": partial(gzip.compress, compresslevel=6, mtime=0),  # undated: equal input, equal bytes
    ".xz": lzma.compress,
    ".bz2": bz2.compress,
}


def dumps(subject: Instance | Formula | Network, format: str) -> str:
    """The text of a file. A graph format holds the graph of intervals or shapes."""
    chosen = record_named(format)
    if isinstance(subject, Network):
        assert chosen.name == "pace"
        return network_in_dimacs(subject)
    if isinstance(subject, Formula):
        if chosen.holds is Holds.FORMULA:
            return chosen.dump(subject)
    elif chosen.holds is Holds.COVER:
        return chosen.dump(as_cover(subject))
    elif isinstance(subject, Cover):
        raise InputError(f"the {chosen.name} format cannot hold sites and demands: use hgr")
    elif chosen.holds in (Holds.GRAPH, Holds.GRAPHS):
        return chosen.dump(subject.graph)
    elif chosen.holds is not Holds.FORMULA and not isinstance(subject, Graph):
        return chosen.dump(subject)
    what = f"a {subject.kind}" if isinstance(subject, Graph | Formula) else subject.kind
    raise InputError(f"the {chosen.name} format cannot hold {what}: use {natural_format(subject)}")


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
    if len(first) != 1 and not (name and record_named(name).holds is Holds.GRAPHS):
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
