"""Tables of points and candidate sites, and tables of the distances between them."""

from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pardom.core.errors import InputError
from pardom.core.formats.options import listed, places_of
from pardom.core.formats.tables.chosen_columns import header_with
from pardom.core.formats.tables.columns import table_cells
from pardom.core.formats.tables.header import CENTRES, Header, candidates
from pardom.core.formats.tables.row_of_totals import doubt_last_row
from pardom.core.formats.tables.weights import weight_column
from pardom.core.formats.text.faults import BadLine, at_line
from pardom.core.formats.text.source import Location, Source, opened
from pardom.core.formats.values.names import names_from
from pardom.core.formats.values.numerals import number_columns
from pardom.core.model.cover import Cover, cover_from_csr, with_weights
from pardom.core.model.csr import CsrAdjacency
from pardom.core.model.distances import Places, checked_radius, in_the_plane, on_the_globe
from pardom.core.model.exact import Column, Number, order_keys

_DEGREES = tuple(
    rf"(decimal|geo|gps|stop|site|point|intpt|centroid)?({word})(deg|degrees|dd)?"
    for word in ("lon|long|lng|longitude", "lat|latitude")
)


class _Table(NamedTuple):
    places: Places
    is_on_the_globe: bool
    weights: Column | None


def _has_degrees(header: Header) -> bool:
    return all(len(header.matching(pattern)) == 1 for pattern in _DEGREES)


def _coordinates(source: Source, columns: tuple[str, ...]) -> tuple[Header, list[int], bool]:
    """The header, the columns of x and y or of longitude and latitude, and which it is."""
    if columns:
        header = header_with(source.text, columns)
        places = places_of(columns, header.titles)
        chosen = replace(header, titles=[header.titles[place] for place in places])
        if _has_degrees(chosen):
            return header, [places[chosen.matching(pattern)[0]] for pattern in _DEGREES], True
        return header, places, False
    found = [h for h in candidates(source.text) if h.has(*CENTRES) or _has_degrees(h)]
    if not found:
        cause = "expected columns x,y or lat,lon: name two with --columns, or three for distances"
        raise BadLine.at(1, cause)
    header = min(found, key=lambda each: each.delimiter == " ")
    if not _has_degrees(header):
        header.require_one_unit(places := list(map(header.column, CENTRES)))
        return header, places, False
    if header.has(*CENTRES):
        raise BadLine.at(header.line, "there are both x,y and lat,lon: pick two with --columns")
    return header, [header.matching(pattern)[0] for pattern in _DEGREES], True


def _table(
    location: Location, columns: tuple[str, ...], weight: str | None, is_given: bool
) -> _Table:
    with opened(location) as source:
        source.format, source.format_is_given = "csv", is_given
        header, places, is_on_the_globe = _coordinates(source, columns)
        titles = ("longitude", "latitude") if is_on_the_globe else CENTRES
        naming = [*header.playing("id"), *header.playing("name"), *header.matching("(stop|site)id")]
        texts = {"id": naming[0]} if naming and naming[0] not in places else {}
        cells = table_cells(source.text, header, dict(zip(titles, places, strict=True)), texts)
        x, y = number_columns([cells[title] for title in titles], header.delimiter, source)
        if not len(x):
            raise InputError("the table has no rows")
        for place in set() if columns else set(header.matching("z|date|day|radius")):
            cause = f"the column {header.titles[place]!r} would be ignored"
            source.doubt(header.line, f"{cause}: to allow that, name the other two with --columns")
        doubt_last_row(source, (x.floats, y.floats))
        for title, column, most in zip(titles, (x, y), (360, 90), strict=True):
            if is_on_the_globe and (is_beyond := np.abs(column.floats) > most).any():
                raise cells[title].bad_cell(int(is_beyond.argmax()), f"is beyond ±{most} degrees")
        words = list(cells.get("id", ()))
        names = names_from(words, source) if len(set(words) - {""}) == len(x) else None
        weights = None if weight is None else weight_column(source, header, weight)
        source.warn()
    return _Table(Places(x, y, names), is_on_the_globe, weights)


def _from_distances(
    location: Location, columns: tuple[str, ...], radius: Number, weight: str | None
) -> Cover:
    with opened(location) as source:
        source.format = "csv"
        header = header_with(source.text, columns, values_from=2)
        with at_line(max(1, header.line)):
            site, demand, distance = places_of(columns, header.titles)
        texts = {"site": site, "demand": demand}
        cells = table_cells(source.text, header, {"distance": distance}, texts)
        (distances,) = number_columns([cells["distance"]], header.delimiter, source)
        if not len(distances):
            raise InputError("the table has no rows")
        if (is_negative := distances.floats < 0).any():
            raise cells["distance"].bad_cell(int(is_negative.argmax()), "is negative")
        index: dict[str, dict[str, int]] = {role: {} for role in texts}
        numbers = [[at.setdefault(x, len(at)) for x in cells[role]] for role, at in index.items()]
        for (role, at), column in zip(index.items(), numbers, strict=True):
            if "" in at:
                raise cells[role].bad_cell(column.index(at[""]), "is empty")
        keys, (reach,) = order_keys(distances, Column([checked_radius(radius)], "the radius"))
        pairs = np.array(numbers, dtype=np.int64)
        (sites, demands), codes = pairs[:, keys <= reach], pairs[0] << 32 | pairs[1]
        if (is_torn := np.isin(codes, sites << 32 | demands) & (keys > reach)).any():
            cause = "is beyond the radius, and another line has this pair within it"
            raise cells["distance"].bad_cell(int(is_torn.argmax()), cause)
        names = names_from(list(index["site"]), source)
        cover = cover_from_csr(
            CsrAdjacency.of_pairs(sites, demands, len(index["site"])),
            len(index["demand"]),
            names=names,
            site_labels=names,
            demand_names=list(index["demand"]),
        )
        weights: dict[Hashable, Number] = {}
        given = [] if weight is None else list(weight_column(source, header, weight))
        for row, (name, number) in enumerate(zip(cells["demand"], given, strict=False)):
            if weights.setdefault(name, number) != number:
                raise cells["demand"].bad_cell(row, "has another weight on an earlier line")
        source.warn()
        return with_weights(cover, None if weight is None else weights, cover.demand_names)


def read_sites(
    points: Location,
    radius: Number,
    sites: Location | None,
    columns: str | None,
    weight: str | None,
    format_is_given: bool,
) -> Cover:
    if columns and columns.count(",") == 2:
        if sites is not None:
            raise InputError("a table of distances names its sites itself: drop --sites")
        return _from_distances(points, listed(columns, 3), radius, weight)
    demands = _table(points, listed(columns, 2), weight, format_is_given)
    places = demands if sites is None else _table(sites, listed(columns, 2), None, format_is_given)
    if places.is_on_the_globe != demands.is_on_the_globe:
        raise InputError("of the points and the sites, only one has latitude and longitude")
    reach = on_the_globe if demands.is_on_the_globe else in_the_plane
    cover = cover_from_csr(
        reach(places.places, demands.places, radius),
        len(demands.places.x),
        names=places.places.names,
        demand_names=demands.places.names,
        sites_are_demands=sites is None,
    )
    return with_weights(cover, None if demands.weights is None else list(demands.weights))
