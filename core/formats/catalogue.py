"""The list of formats, and finding one by its name or extension."""

import os
from collections.abc import Callable, Iterator
from enum import Enum, auto
from functools import partial
from pathlib import PurePath
from typing import Any, NamedTuple

from pardom.core.errors import InputError, suggestion
from pardom.core.formats import dumping, formulas, printed
from pardom.core.formats.graphs import (
    edge_list,
    gml,
    graph6,
    matrix,
    metis,
    neighbour_lists,
    node_link,
    numbered,
    pajek,
    xml_graphs,
)
from pardom.core.formats.record import Content, Listing
from pardom.core.formats.tables import features, shapes
from pardom.core.formats.text.source import Location, Source
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Instance
from pardom.core.model.network import Network


class Holds(Enum):
    GRAPH = auto()
    GRAPHS = auto()  # any number, written one after another
    INTERVALS = auto()
    SHAPES = auto()  # intervals among them
    COVER = auto()
    FORMULA = auto()


class Format(NamedTuple):
    """The first of the `extensions` is the one to write."""

    name: str
    extensions: str
    read: Callable[[Source], Iterator[Content | Listing]]
    dump: Callable[[Any], str]
    holds: Holds = Holds.GRAPH


def _numbered(head: str, edge: str = "{} {}") -> Callable[[Any], str]:
    return partial(dumping.numbered, head, edge)


_MATRIX_MARKET = "%%MatrixMarket matrix coordinate pattern symmetric\n{n} {n} {m}"
_KONECT = "% sym unweighted\n% {m} {n} {n}"
_BED = "bed bedgraph narrowpeak broadpeak"

RECORDS = (
    Format("edgelist", "edges edgelist el", edge_list.read, dumping.edges),
    Format("counted", "counted", edge_list.read_counted, _numbered("{n} {m}")),
    Format(
        "adjlist", "adjlist lst adj", neighbour_lists.read_adjacency_lists, dumping.adjacency_lists
    ),
    Format("sif", "sif", neighbour_lists.read_sif, dumping.sif),
    Format("matrix", "matrix", matrix.read, dumping.matrix),
    Format("pace", "gr", numbered.read_pace, _numbered("p ds {n} {m}")),
    Format("dimacs", "col clq", numbered.read_pace, _numbered("p edge {n} {m}", "e {} {}")),
    Format("mtx", "mtx mm", numbered.read_matrix_market, _numbered(_MATRIX_MARKET, "{1} {0}")),
    Format("konect", "konect", numbered.read_konect, _numbered(_KONECT)),
    Format("metis", "graph metis mgraph", metis.read, dumping.metis),
    Format("pajek", "net paj pajek", pajek.read, dumping.pajek),
    Format("gml", "gml", gml.read, dumping.gml),
    Format("graphml", "graphml", xml_graphs.read_graphml, dumping.graphml),
    Format("gexf", "gexf", xml_graphs.read_gexf, dumping.gexf),
    Format("json", "json", node_link.read, dumping.node_link),
    Format("printed", "printed", printed.read, dumping.printed),
    Format("graph6", "g6 graph6", graph6.read, dumping.graph6, Holds.GRAPHS),
    Format("sparse6", "s6 sparse6", graph6.read, dumping.sparse6, Holds.GRAPHS),
    Format("csv", "csv", shapes.read, partial(dumping.table, delimiter=","), Holds.SHAPES),
    Format("tsv", "tsv tab", shapes.read, partial(dumping.table, delimiter="\t"), Holds.SHAPES),
    Format("bed", _BED, features.read_bed, dumping.bed, Holds.INTERVALS),
    Format("gff", "gff gff3 gff2 gtf", features.read_gff, dumping.gff, Holds.INTERVALS),
    Format("hgr", "hgr", numbered.read_hitting_sets, dumping.hitting_sets, Holds.COVER),
    Format("cnf", "cnf", formulas.read_cnf, dumping.cnf, Holds.FORMULA),
    Format("wcnf", "wcnf", formulas.read_wcnf, dumping.wcnf, Holds.FORMULA),
)
_BY_NAME = {each.name: each for each in RECORDS}
_BY_EXTENSION = {ending: each.name for each in RECORDS for ending in each.extensions.split()}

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
    return "." + record_named(format).extensions.split()[0]


def natural_format(subject: Instance | Formula | Network) -> str:
    if isinstance(subject, Formula):
        return "cnf"
    return {"graph": "pace", "network": "pace", "cover": "hgr"}.get(subject.kind, "csv")
