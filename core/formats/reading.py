"""From a file to instances and formulas."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from numbers import Real
from typing import Any, TypeVar

from pardom.core.errors import InputError, suggestion
from pardom.core.formats.banners import refuse_unread_formats
from pardom.core.formats.catalogue import Format, Holds, format_of, record_named
from pardom.core.formats.detection import detected_format
from pardom.core.formats.options import ROW_NUMBER, Options
from pardom.core.formats.record import Listing, Loaded
from pardom.core.formats.tables.pairs import read_pairs
from pardom.core.formats.tables.points import header_of_points, read_points
from pardom.core.formats.tables.wide_table import read_wide_table
from pardom.core.formats.text.faults import BadLine, Doubtful
from pardom.core.formats.text.numerals import as_number
from pardom.core.formats.text.source import Location, Source, name_of, opened
from pardom.core.model.cover import (
    as_cover,
    cover_of_arcs,
    cover_of_places,
    with_names,
    with_weights,
)
from pardom.core.model.formula import Formula
from pardom.core.model.graph import DROPPED_LOOPS, Instance

T = TypeVar("T")
_NO_ARCS = "directions are needed, as by --directed, and this file has no arcs"
_NO_ATTRIBUTES = "--weight needs attributes of vertices, and this file has none"


def detect(source: Location) -> str:
    """The format that `read_all` would choose."""
    with opened(source) as file:
        return detected_format(file, format_of(source))


def read_with_format(source: Location, format: str | None, options: Options) -> Iterator[Loaded]:
    """Everything in a file, or in standard input for "-", read as it is asked for."""
    named = None if format is None else record_named(format)
    with opened(source, options) as file:
        chosen = named or record_named(detected_format(file, format_of(source)))
        _require_fitting(options, chosen)
        for found in chosen.read(file):
            content = _as_asked(file, found) if isinstance(found, Listing) else found
            file.settle(getattr(found, "names", None))
            yield Loaded(chosen.name, content, file.has_row_numbers)


def _require_fitting(options: Options, chosen: Format) -> None:
    if options.is_directed and chosen.holds not in (Holds.GRAPH, Holds.GRAPHS):
        raise InputError(_NO_ARCS)
    if chosen.holds is Holds.SHAPES:
        return
    if options.weight is not None and chosen.holds is not Holds.GRAPH:
        raise InputError(_NO_ATTRIBUTES)
    options.require_none(f"the {chosen.name} format")
    if options.group is not None:
        raise InputError(f"--group is for intervals and shapes in csv, not {chosen.name}")
    if options.columns and chosen.name != "edgelist":
        raise InputError(f"--columns is for csv, tsv and edgelist, not {chosen.name}")
    if options.name not in (None, ROW_NUMBER):
        raise InputError(f"--name is for a table in csv or tsv, not {chosen.name}")


def _as_asked(source: Source, listing: Listing) -> Any:
    """Return the graph with the directions and weights that are asked for, and say what is not."""
    options, graph = source.options, listing.graph
    has_arcs = listing.is_arc is not None and len(listing.two_way) < len(listing.pairs)
    is_directed = options.is_directed or (options.prefers_arcs and has_arcs)
    if is_directed and listing.is_arc is False and listing.one_way_count():
        raise InputError(_NO_ARCS)
    ignored = []
    if has_arcs and not is_directed and listing.one_way_count(listing.arcs):
        ignored.append("directions")
    loops = [graph.name_of(v) for v in listing.loops.tolist() if not options.drop_loops]
    if loops and options.counts_loops:
        raise InputError(
            f"{loops[0]!r:.60} has a loop, which may change the answer, and pardom takes simple "
            "graphs. To leave the loops out, use --drop-loops"
        )
    ignored += ["self-loops"] * bool(loops)
    content: Any = cover_of_arcs(graph.n, listing.arcs, graph.names) if is_directed else graph
    has_unused_weights = bool(listing.weights)
    if options.weight is not None:
        named = with_names(as_cover(content), list(map(graph.name_of, range(graph.n))))
        content = with_weights(named, _vertex_weights(listing, options.weight))
    elif options.keeps_data:
        content, has_unused_weights = _with_all_data(listing, is_directed, options.counts_edges)
        content.graph.update({DROPPED_LOOPS: len(loops)} if loops else {})
    else:
        has_unused_weights |= listing.has_vertex_weights
    if ignored := ignored + ["weights"] * has_unused_weights:
        source.remark(f"{' and '.join(ignored)} were ignored")
    return content


def _vertex_weights(listing: Listing, attribute: str) -> list[Any]:
    if not listing.attributes:
        raise InputError(_NO_ATTRIBUTES)
    if attribute not in listing.attributes:
        hint = suggestion(attribute, listing.attributes)
        raise InputError(f"no vertex has the attribute {attribute!r}{hint}")
    return list(map(listing.attributes[attribute].get, range(listing.n)))


def _with_all_data(listing: Listing, is_directed: bool, counts_edges: bool) -> tuple[Any, bool]:
    """Return a networkx graph with the file's labels and attributes, and whether it lost weights.

    It has none if one is no number, or if an edge is listed twice with different ones.
    """
    import networkx as nx

    labels = list(map(listing.graph.name_of, range(listing.n)))
    full: Any = (
        nx.empty_graph(labels, nx.DiGraph) if is_directed else listing.graph.to_networkx(labels)
    )
    pairs = [
        (labels[u], labels[v]) for u, v in (listing.arcs if is_directed else listing.pairs).tolist()
    ]
    for (u, v), count in Counter(pairs).items() if counts_edges else ():
        if count > 1 and u != v:
            raise InputError(
                f"the edge {u!r}-{v!r} is listed {count} times, which would change the answer: "
                "this problem takes a simple graph"
            )
    if is_directed:
        full.add_edges_from((u, v) for u, v in pairs if u != v)
    for attribute, values in listing.attributes.items():
        nx.set_node_attributes(full, {labels[v]: x for v, x in values.items()}, attribute)
    weights, is_sound = dict[Any, Any](), True
    for place, (u, v) in zip([*range(len(listing.pairs)), *listing.two_way], pairs, strict=False):
        if place in listing.weights and u != v:
            weight = as_number(listing.weights[place])
            mirrored = weight if is_directed else weights.get((v, u), weight)
            is_sound &= isinstance(weight, Real | Decimal)
            is_sound &= weights.setdefault((u, v), weight) == weight == mirrored
    if is_sound:
        nx.set_edge_attributes(full, weights, "weight")
    elif counts_edges:
        raise InputError("an edge has two different weights, or a weight that is no number")
    return full, not is_sound


def read_all(
    source: Location, *, format: str | None = None, **options: Any
) -> Iterator[Instance | Formula]:
    return (each.content for each in read_with_format(source, format, Options.checked(**options)))


def read_one(source: Location, *, format: str | None = None, **options: Any) -> Instance | Formula:
    return only(read_all(source, format=format, **options), source)


def read_cases(source: Location, **options: Any) -> Iterator[Instance | Formula]:
    """For the commands that have no options of reading."""
    try:
        yield from read_all(source, **options)
    except Doubtful as doubt:
        raise InputError(f"{doubt} with `pardom convert`, and give the converted file") from None


def only(subjects: Iterator[T], source: Location) -> T:
    found = list(islice(subjects, 2))
    if len(found) != 1:
        count = "several graphs" if found else "no graph"
        raise InputError(f"{name_of(source)}: the file holds {count}, and one is needed here")
    return found[0]


def read_cover(location: Location, sites: Location | None, options: Options) -> Loaded:
    """Read a table of sites and demands: with a radius, or with a side for the sites."""
    with opened(location, options) as source:
        refuse_unread_formats(source)
        header = None if options.sites_in or len(options.columns) == 3 else header_of_points(source)
        if header is None:
            if sites is not None:
                raise InputError("--sites needs the columns x,y or lat,lon, or --columns")
            cover = read_pairs(source) if len(options.columns) == 3 else read_wide_table(source)
            source.settle(cover.names)
            return Loaded("csv", cover, source.has_row_numbers)
        if options.places is not None:
            raise InputError("--places is for a table of distances, and this is one of points")
        if sites is not None:  # --name and --fixed are about the sites
            name = options.name if options.name in header.titles else None
            source.options = options._replace(name=name, refers_to_rows=False)
        demands, candidates = read_points(source, header), None
    if sites is not None:
        with opened(sites, options._replace(weight=None)) as source:
            refuse_unread_formats(source)
            if (header := header_of_points(source)) is None:
                raise BadLine.at(1, "expected columns x,y or lat,lon: name two with --columns")
            candidates = read_points(source, header)
        if candidates.is_on_the_globe != demands.is_on_the_globe:
            raise InputError("of the points and the sites, only one has latitude and longitude")
    assert options.radius is not None
    places = candidates.places if candidates else None
    cover = cover_of_places(demands.places, places, options.radius, demands.is_on_the_globe)
    surface = "on the globe" if demands.is_on_the_globe else "in the plane"
    return Loaded("csv", with_weights(cover, demands.weights), source.has_row_numbers, surface)
