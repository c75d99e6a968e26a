"""Tables of points, in the plane or on the globe."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from pardom.core.errors import InputError
from pardom.core.formats.options import Options, places_of
from pardom.core.formats.tables.table import Table
from pardom.core.formats.text.faults import BadLine
from pardom.core.formats.text.header import CENTRES, DEGREES, Header, first_header, with_columns
from pardom.core.formats.text.source import Source
from pardom.core.model import distances


class Points(NamedTuple):
    places: distances.Places
    is_on_the_globe: bool
    weights: list[Fraction] | None


def header_of_points(source: Source) -> Header | None:
    if source.options.columns:
        return with_columns(source.text, source.options.columns)
    return first_header(source.text, lambda header: header.has(*CENTRES) or header.has(*DEGREES))


def _coordinates(header: Header, options: Options) -> tuple[list[int], bool]:
    """Return the columns of x and y, or of longitude and latitude; and whether it is the latter."""
    if columns := options.columns:
        places = places_of(columns, header.titles)
        chosen = replace(header, titles=[header.titles[place] for place in places])
        if chosen.has(*DEGREES):
            return [places[chosen.column(role)] for role in DEGREES], True
        return (places[::-1], True) if options.is_geographic else (places, False)
    if not header.has(*DEGREES):
        places = list(map(header.column, CENTRES))
        if not options.is_geographic:
            header.require_one_unit(places)
        return places, options.is_geographic
    if header.has(*CENTRES):
        raise BadLine.at(header.line, "there are both x,y and lat,lon: pick two with --columns")
    return list(map(header.column, DEGREES)), True


def read_points(source: Source, header: Header) -> Points:
    places, is_on_the_globe = _coordinates(header, source.options)
    table = Table(source, header)
    cells = list(map(table.cells, places, DEGREES if is_on_the_globe else CENTRES))
    x, y = table.numbers(*cells)
    if not table.size:
        raise InputError("the table has no rows")
    for place in [] if source.options.columns else header.matching("z|date|day|radius"):
        cause = f"the column {header.titles[place]!r} would be ignored"
        source.doubt(header.line, f"{cause}: to allow that, name the other two with --columns")
    for each, column in zip(cells, (x, y), strict=True) if is_on_the_globe else ():
        most = distances.DEGREES[each.title]
        each.require(np.abs(column.floats) <= most, f"is beyond ±{most} degrees")
    weights = table.weights()
    usual = [*header.playing("id"), *header.playing("name"), *header.matching("(stop|site)id")]
    names = table.names(usual, must_differ=False)
    source.settle(names)
    return Points(distances.Places(x, y, names), is_on_the_globe, weights)
