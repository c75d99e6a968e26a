"""From a file to instances and formulas."""

from collections.abc import Iterator
from itertools import islice
from typing import Any, TypeVar

from pardom.core.errors import InputError
from pardom.core.formats.catalogue import format_of, record_named
from pardom.core.formats.detection import detected_format
from pardom.core.formats.graph_data import arcs_of, vertex_weights, with_all_data
from pardom.core.formats.graphs.edges import ListedGraph
from pardom.core.formats.options import ROW_NUMBER, Options
from pardom.core.formats.record import Content, Format, Holds, Loaded
from pardom.core.formats.text.source import Location, Source, name_of, opened
from pardom.core.model.cover import as_cover, cover_of_arcs, with_names, with_weights
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Graph, Instance

T = TypeVar("T")


def detect(source: Location) -> str:
    """The format that `read_all` would choose."""
    with opened(source) as file:
        return detected_format(file, format_of(source)).name


def read_with_format(source: Location, format: str | None, options: Options) -> Iterator[Loaded]:
    """Everything in a file, or in standard input for "-", read as it is asked for."""
    named = None if format is None else record_named(format)
    with opened(source) as file:
        file.options, file.format_is_given = options, named is not None
        chosen = named or detected_format(file, format_of(source))
        file.format = chosen.name
        _require_fitting(options, chosen)
        for subject in chosen.read(file):
            content = _as_asked(file, subject)
            file.warn()
            yield Loaded(chosen.name, content, file.has_row_numbers)


def _require_fitting(options: Options, chosen: Format) -> None:
    if chosen.holds is Holds.SHAPES:
        return
    options.require_none(f"the {chosen.name} format")
    if options.group is not None:
        raise InputError(f"--group is for intervals and shapes in csv, not {chosen.name}")
    if options.columns and chosen.name != "edgelist":
        raise InputError(f"--columns is for csv, tsv and edgelist, not {chosen.name}")
    if options.name not in (None, ROW_NUMBER):
        raise InputError(f"--name is for a table in csv or tsv, not {chosen.name}")


def _as_asked(source: Source, subject: Content) -> Any:
    """With the directions and weights that the options ask for, and without the rest."""
    options, content = source.options, subject
    if isinstance(subject, ListedGraph):
        if options.keeps_data and options.weight is None:
            return with_all_data(source, subject)
        content = Graph(subject.n, subject.edges, subject.names)
    if options.is_directed:
        arcs = arcs_of(source, subject)
        assert isinstance(content, Graph)
        content = cover_of_arcs(content.n, arcs, content.names)
    if options.weight is not None and source.format not in ("csv", "tsv"):
        weights = vertex_weights(source, subject, options.weight)
        assert isinstance(content, Instance)
        labels = [content.name_of(v) for v in range(content.n)]
        content = with_weights(with_names(as_cover(content), labels), weights)
    return content


def read_all(
    source: Location, *, format: str | None = None, **options: Any
) -> Iterator[Instance | Formula]:
    return (each.content for each in read_with_format(source, format, Options.checked(**options)))


def read_one(source: Location, *, format: str | None = None, **options: Any) -> Instance | Formula:
    return only(read_all(source, format=format, **options), source)


def only(subjects: Iterator[T], source: Location) -> T:
    found = list(islice(subjects, 2))
    if len(found) != 1:
        count = "several graphs" if found else "no graph"
        raise InputError(f"{name_of(source)}: the file holds {count}, and one is needed here")
    return found[0]
