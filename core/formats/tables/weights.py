"""The weights that the user asks for: a table's column, or an attribute of a graph's nodes."""

import io
import json
from typing import Any

import numpy as np

from pardom.core.errors import InputError
from pardom.core.formats.options import places_of
from pardom.core.formats.tables.chosen_columns import header_for
from pardom.core.formats.tables.columns import table_cells
from pardom.core.formats.tables.header import Header
from pardom.core.formats.text.faults import at_line
from pardom.core.formats.text.source import Source
from pardom.core.formats.values.numerals import number_columns
from pardom.core.model.exact import Column


def weight_column(source: Source, header: Header, name: str) -> Column:
    with at_line(max(1, header.line)):
        (place,) = places_of([name], header.titles)
    cells = table_cells(source.text, header, {"the weight": place}, {})["the weight"]
    (weights,) = number_columns([cells], header.delimiter, source)
    for row in np.flatnonzero(np.signbit(weights.floats)).tolist():
        if weights[row] < 0:
            raise cells.bad_cell(row, "is negative")
    return weights


def weights_in(source: Source, name: str) -> list[Any]:
    """In the order of the vertices, with None for one that has none. The file has been read."""
    if source.format in ("csv", "tsv"):
        return list(weight_column(source, header_for(source.text, source.options), name))
    if source.format == "json":
        nodes = json.loads(source.text, parse_float=str)["nodes"]
        return [node.get(name) if isinstance(node, dict) else None for node in nodes]
    if source.format not in ("gml", "graphml", "gexf"):
        raise InputError(f"--weight takes csv, json, gml, graphml or gexf, not {source.format}")
    import networkx as nx

    try:
        if source.format == "gml":
            graph = nx.parse_gml(source.text, label="id")
        else:
            graph = getattr(nx, f"read_{source.format}")(io.StringIO(source.text))
    except (nx.NetworkXError, ValueError, KeyError, SyntaxError) as error:
        raise InputError(f"cannot read the attribute {name!r}: {error}") from None
    default = graph.graph.get("node_default", {}).get(name)
    return [weight for _, weight in graph.nodes(data=name, default=default)]
