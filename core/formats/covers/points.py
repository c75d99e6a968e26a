"""Tables of points, in the plane or on the globe."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from pardom.core.errors import InputError
from pardom.core.formats.options import Options, places_of
from pardom.core.formats.tables.chosen_columns import header_with
from pardom.core.formats.tables.header import CENTRES, Header, candidates
from pardom.core.formats.tables.row_of_totals import doubt_last_row
from pardom.core.formats.tables.table import Table
from pardom.core.formats.text.faults import BadLine
from pardom.core.formats.text.source import Source
from pardom.core.model.distances import DEGREES, Places

_DEGREES = tuple(
    rf"(decimal|geo|gps|stop|site|point|intpt|centroid)?({word})(deg|degrees|dd)?"
    for word in ("lon|long|lng|longitude?", "lat|latitude?")
)


class Points(NamedTuple):
    places: Places
    is_on_the_globe: bool
    weights: list[Fraction] | None


def _has_degrees(header: Header) -> bool:
    return all(len(header.matching(pattern)) == 1 for pattern in _DEGREES)


def header_of_points(source: Source) -> Header | None:
    if source.options.columns:
        return header_with(source.text, source.options.columns)
    found = (each for each in candidates(source.text) if each.has(*CENTRES) or _has_degrees(each))
    return min(found, key=lambda each: each.delimiter == " ", default=None)


def _coordinates(header: Header, options: Options) -> tuple[list[int], bool]:
    """The columns of x and y, or else of longitude and latitude; and whether it is the latter."""
    if columns := options.columns:
        places = places_of(columns, header.titles)
        chosen = replace(header, titles=[header.titles[place] for place in places])
        if _has_degrees(chosen):
            return [places[chosen.matching(pattern)[0]] for pattern in _DEGREES], True
        return (places[::-1], True) if options.is_geographic else (places, False)
    if not _has_degrees(header):
        places = list(map(header.column, CENTRES))
        if not options.is_geographic:
            header.require_one_unit(places)
        return places, options.is_geographic
    if header.has(*CENTRES):
        raise BadLine.at(header.line, "there are both x,y and lat,lon: pick two with --columns")
    return [header.matching(pattern)[0] for pattern in _DEGREES], True


def read_points(source: Source, header: Header) -> Points:
    columns = source.options.columns
    places, is_on_the_globe = _coordinates(header, source.options)
    titles = tuple(DEGREES) if is_on_the_globe else CENTRES
    naming = [*header.playing("id"), *header.playing("name"), *header.matching("(stop|site)id")]
    table = Table(source, header, dict(zip(titles, places, strict=True)), naming=naming[:1])
    x, y = table.numbers(*titles)
    if not table.size:
        raise InputError("the table has no rows")
    for place in [] if columns else header.matching("z|date|day|radius"):
        cause = f"the column {header.titles[place]!r} would be ignored"
        source.doubt(header.line, f"{cause}: to allow that, name the other two with --columns")
    doubt_last_row(source, (x.floats, y.floats))
    for title, column in zip(DEGREES, (x, y), strict=True) if is_on_the_globe else ():
        if (is_beyond := np.abs(column.floats) > DEGREES[title]).any():
            cause = f"is beyond ±{DEGREES[title]} degrees"
            raise table.cells[title].bad_cell(int(is_beyond.argmax()), cause)
    return Points(Places(x, y, table.names(must_differ=False)), is_on_the_globe, table.weights())
