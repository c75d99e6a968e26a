"""Which kind of table of sites and demands a file is, and the cover that it gives."""

from pardom.core.errors import InputError
from pardom.core.formats.covers.pairs import read_pairs
from pardom.core.formats.covers.points import header_of_points, read_points
from pardom.core.formats.covers.wide_table import read_wide_table
from pardom.core.formats.options import Options
from pardom.core.formats.record import Loaded
from pardom.core.formats.text.faults import BadLine
from pardom.core.formats.text.source import Location, Source, opened
from pardom.core.formats.unread_formats import refuse_unread_formats
from pardom.core.model.cover import cover_of_places, with_weights


def read_cover(
    location: Location, sites: Location | None, options: Options, format: str | None
) -> Loaded:
    """With a radius, or with a side for the sites."""
    with opened(location) as source:
        _prepare(source, options, format)
        header = None if options.sites_in or len(options.columns) == 3 else header_of_points(source)
        if header is None:
            if sites is not None:
                raise InputError(
                    "--sites needs points with the columns x,y or lat,lon, or --columns"
                )
            cover = read_pairs(source) if len(options.columns) == 3 else read_wide_table(source)
            source.warn()
            return Loaded("csv", cover, source.has_row_numbers)
        if options.places is not None:
            raise InputError("--places is for a table of distances, and this is one of points")
        if sites is not None:  # --name and --fixed are about the sites
            has_name = options.name is not None and options.name in header.titles
            name = options.name if has_name else None
            source.options = options._replace(name=name, refers_to_rows=False)
        demands, candidates = read_points(source, header), None
        source.warn()
    if sites is not None:
        with opened(sites) as source:
            _prepare(source, options._replace(weight=None), format)
            if (header := header_of_points(source)) is None:
                raise BadLine.at(1, "expected columns x,y or lat,lon: name two with --columns")
            candidates = read_points(source, header)
            source.warn()
        if candidates.is_on_the_globe != demands.is_on_the_globe:
            raise InputError("of the points and the sites, only one has latitude and longitude")
    assert options.radius is not None
    places = candidates.places if candidates else None
    cover = cover_of_places(demands.places, places, options.radius, demands.is_on_the_globe)
    surface = "on the globe" if demands.is_on_the_globe else "in the plane"
    return Loaded("csv", with_weights(cover, demands.weights), source.has_row_numbers, surface)


def _prepare(source: Source, options: Options, format: str | None) -> None:
    source.options, source.format, source.format_is_given = options, "csv", format is not None
    if format is None:
        refuse_unread_formats(source)
