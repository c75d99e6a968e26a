"""The formats' names and extensions."""

import os
from pathlib import PurePath

from pardom.core.errors import InputError, suggestion
from pardom.core.formats.source import Location
from pardom.core.formula import Formula
from pardom.core.graph import Graph, Instance

# The first extension of each is the one to write.
_EXTENSIONS = {
    "pace": ("gr",),
    "dimacs": ("col", "clq"),
    "graph6": ("g6", "graph6"),
    "sparse6": ("s6", "sparse6"),
    "edgelist": ("edges", "edgelist", "el"),
    "adjlist": ("adjlist", "lst", "adj"),
    "mtx": ("mtx", "mm"),
    "gml": ("gml",),
    "graphml": ("graphml",),
    "cnf": ("cnf",),
    "wcnf": ("wcnf",),
    "csv": ("csv",),
    "tsv": ("tsv", "tab"),
    "bed": ("bed", "bedgraph", "narrowpeak", "broadpeak"),
}
_BY_EXTENSION = {ending: name for name, endings in _EXTENSIONS.items() for ending in endings}

FORMATS = tuple(_EXTENSIONS)


def format_named(typed: str) -> str:
    """The format with this name or extension."""
    word = str(typed).lower().removeprefix(".")
    if word not in FORMATS and word not in _BY_EXTENSION:
        raise InputError(f"unknown format {typed!r}{suggestion(word, FORMATS)}")
    return _BY_EXTENSION.get(word, word)


def format_of(path: Location) -> str | None:
    """The format that the extension stands for, looking through .gz, .xz and .bz2."""
    name = PurePath(os.fspath(path).lower())
    if name.suffix in (".gz", ".xz", ".bz2"):
        name = PurePath(name.stem)
    return _BY_EXTENSION.get(name.suffix.removeprefix("."))


def extension(format: str) -> str:
    return "." + _EXTENSIONS[format_named(format)][0]


def natural_format(subject: Instance | Formula) -> str:
    if isinstance(subject, Formula):
        return "cnf"
    return "pace" if isinstance(subject, Graph) else "csv"
