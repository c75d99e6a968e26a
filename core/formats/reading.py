"""From a file to instances and formulas."""

from collections.abc import Iterator
from itertools import islice
from typing import Any, TypeVar

from pardom.core.errors import InputError
from pardom.core.formats.catalogue import format_of, record_named
from pardom.core.formats.detection import detected_format
from pardom.core.formats.graphs.arcs import directed
from pardom.core.formats.options import Options
from pardom.core.formats.record import Holds
from pardom.core.formats.tables.weights import weights_in
from pardom.core.formats.text.source import Location, name_of, opened
from pardom.core.model.cover import Cover
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Instance

T = TypeVar("T")


def detect(source: Location) -> str:
    """The format that `read_all` would choose."""
    with opened(source) as file:
        return detected_format(file, format_of(source)).name


def read_with_format(
    source: Location, format: str | None, options: Options
) -> Iterator[tuple[str, Instance | Formula]]:
    """Everything in a file, or in standard input for "-", read as it is asked for."""
    named = None if format is None else record_named(format)
    with opened(source) as file:
        file.options, file.format_is_given = options, named is not None
        chosen = named or detected_format(file, format_of(source))
        file.format = chosen.name
        if chosen.holds is not Holds.SHAPES:
            options.require_none(f"the {chosen.name} format")
            if options.group is not None:
                raise InputError(f"--group is for intervals and shapes in csv, not {chosen.name}")
            if options.columns and chosen.name != "edgelist":
                raise InputError(f"--columns is for csv, tsv and edgelist, not {chosen.name}")
        for subject in chosen.read(file):
            if options.is_directed:
                subject = directed(file, subject)
            if options.weight is not None:
                weights = weights_in(file, options.weight)
                assert isinstance(subject, Instance)  # no formula has weights
                subject = Cover.of(subject, weights)
            file.warn()
            yield chosen.name, subject


def read_all(
    source: Location, *, format: str | None = None, **options: Any
) -> Iterator[Instance | Formula]:
    return (found for _, found in read_with_format(source, format, Options.checked(**options)))


def read_one(source: Location, *, format: str | None = None, **options: Any) -> Instance | Formula:
    return only(read_all(source, format=format, **options), source)


def only(subjects: Iterator[T], source: Location) -> T:
    found = list(islice(subjects, 2))
    if len(found) != 1:
        count = "several graphs" if found else "no graph"
        raise InputError(f"{name_of(source)}: the file holds {count}, and one is needed here")
    return found[0]
