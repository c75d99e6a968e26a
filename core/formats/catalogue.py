"""The list of formats, and finding one by its name or extension."""

import os
from pathlib import PurePath

from pardom.core.errors import InputError, suggestion
from pardom.core.formats import formulas, printed
from pardom.core.formats.graphs import (
    adjacency_list,
    counted,
    dimacs,
    edge_list,
    gexf,
    gml,
    graph6,
    graphml,
    hitting_set,
    konect,
    matrix,
    matrix_market,
    metis,
    node_link,
    pace,
    pajek,
    sif,
    sparse6,
)
from pardom.core.formats.record import Format
from pardom.core.formats.tables import bed, csv_table, gff, tsv_table
from pardom.core.formats.text.source import Location
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Instance
from pardom.core.model.network import Network

# Of the formats that recognise a file, the first gets it, but those with a banner go before all.
RECORDS = (
    matrix_market.FORMAT,
    konect.FORMAT,
    graphml.FORMAT,
    gexf.FORMAT,
    node_link.FORMAT,
    pajek.FORMAT,
    gff.FORMAT,
    formulas.WCNF,
    formulas.CNF,
    hitting_set.FORMAT,
    dimacs.FORMAT,
    pace.FORMAT,
    gml.FORMAT,
    printed.FORMAT,
    metis.FORMAT,
    sparse6.FORMAT,
    graph6.FORMAT,
    bed.FORMAT,
    edge_list.FORMAT,
    tsv_table.FORMAT,
    csv_table.FORMAT,
    sif.FORMAT,
    adjacency_list.FORMAT,
    counted.FORMAT,
    matrix.FORMAT,
)
_BY_NAME = {each.name: each for each in RECORDS}
_BY_EXTENSION = {ending: each.name for each in RECORDS for ending in each.extensions}

FORMATS = tuple(sorted(_BY_NAME))


def record_named(typed: str) -> Format:
    return _BY_NAME[format_named(typed)]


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
    return "." + record_named(format).extensions[0]


def natural_format(subject: Instance | Formula | Network) -> str:
    if isinstance(subject, Formula):
        return "cnf"
    return {"graph": "pace", "network": "pace", "cover": "hgr"}.get(subject.kind, "csv")
