"""The choice of a format, where the user names none. Between two readings, we ask."""

import re

import numpy as np

from pardom.core.errors import InputError
from pardom.core.formats import headerless
from pardom.core.formats.catalogue import RECORDS, record_named
from pardom.core.formats.graphs import edge_list, edge_rows, node_link
from pardom.core.formats.graphs.edges import ListedGraph
from pardom.core.formats.headerless import Reading
from pardom.core.formats.record import Format, Holds
from pardom.core.formats.tables import csv_table
from pardom.core.formats.tables.header import has_header
from pardom.core.formats.text.faults import BadLine
from pardom.core.formats.text.problem_line import problem_of
from pardom.core.formats.text.source import Source, content_lines
from pardom.core.formats.unread_formats import refuse_unread_formats
from pardom.core.model.graph import Graph


def detected_format(source: Source, by_extension: str | None) -> Format:
    """A banner decides; else the extension; else the content."""
    named = None if by_extension is None else record_named(by_extension)
    if not source.first_lines:
        if named is None:
            raise InputError("the file is empty, or has only comments")
        return named
    announced = _recognised(source, has_banner=True)
    if announced is node_link.FORMAT or not (announced or named):
        refuse_unread_formats(source)
    if announced:
        return announced
    if named is edge_list.FORMAT:
        rows = headerless.sample(source)
        others = len(rows[-1]) > 3 and headerless.as_a_matrix(source, rows)
        others = others or headerless.under_counts(source, rows)
        return _settled(source, others) if others and not source.options.columns else named
    if named and named.holds is Holds.SHAPES:
        return _by_content(source, table=named)
    if named and (named.claims is None or named.claims(source)):
        return named
    return _by_content(source, table=None)


def _by_content(source: Source, table: Format | None) -> Format:
    """`table` is csv or tsv, if the extension says so."""
    options = source.options
    if options.shape or options.group is not None:
        return table or (not options.columns and _recognised(source, False)) or csv_table.FORMAT
    if not options.columns:
        if found := _by_header(source, table) or (None if table else _recognised(source, False)):
            return found
        # XML or a problem of another kind is no list. These readers say what they expected.
        if source.first_lines[0].startswith("<") or problem_of(source.head):
            return record_named("pace" if problem_of(source.head) else "graphml")
    return _settled(source, headerless.readings(source, is_a_table=table is not None))


def _recognised(source: Source, has_banner: bool) -> Format | None:
    asked = (each for each in RECORDS if each.has_banner == has_banner)
    return next((each for each in asked if each.recognises and each.recognises(source)), None)


def _by_header(source: Source, table: Format | None) -> Format | None:
    edges = edge_rows.find_header(source.head)
    if edges and edges.titles[edges.ends[0]].lower() != "from":
        if edge_list.recognises(source):
            return table and edge_list.FORMAT
        shapes = Reading("csv", "intervals or shapes")
        raise BadLine.at(edges.line, f"the header fits {headerless.EDGES} and {shapes}")
    if table and has_header(source.head):
        return table
    return None


def _settled(source: Source, readings: list[Reading]) -> Format:
    """The one reading, or the first of several that give the same graph."""
    first = readings[0]
    if first.is_sure and (len(readings) == 1 or _agree(source, readings)):
        return record_named(first.format)
    line = next(content_lines(source.head, "#%"))[0]
    choices = ", or ".join(str(reading) for reading in readings if _makes_sense(source, reading))
    if headerless.may_be_a_wide_table(source):
        wide = "a table of sites against demands (--sites-in, and for distances --radius)"
        choices = ", or ".join(filter(None, [choices, wide]))
    if not choices:
        raise BadLine.at(line, "the file is in no format that pardom reads, or it is damaged")
    raise BadLine.at(line, f"the file does not say what it holds. It may be {choices}")


def _agree(source: Source, readings: list[Reading]) -> bool:
    graphs = set()
    for reading in readings:
        try:
            found = next(record_named(reading.format).read(source.trial()))
        except InputError:
            return False
        if not isinstance(found, Graph):
            return False
        graphs.add((found.n, found.edges.tobytes()))
    return len(graphs) == 1


def _makes_sense(source: Source, reading: Reading) -> bool:
    """Whether the option is worth offering: it reads the file, and loses little of it."""
    trial = source.trial()
    trial.format = reading.format
    if reading.columns:
        trial.options = trial.options._replace(columns=tuple(reading.columns.split(",")))
    try:
        found = next(record_named(reading.format).read(trial))
    except InputError as error:
        return "cut short" in str(error)  # which the user should hear of
    if not isinstance(found, ListedGraph) or reading.format == "matrix":
        return True
    has_code = any(re.search(r"[{};=]", str(name)) for name in found.names or ())
    are_bits = reading.format == "edgelist" and set(found.labels) <= {0, 1} and len(found.pairs) > 2
    loops = int(np.count_nonzero(found.pairs[:, 0] == found.pairs[:, 1]))
    return not has_code and not are_bits and loops <= max(2, len(found.pairs) / 2)
