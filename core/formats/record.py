"""All that pardom knows of one format."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple

from pardom.core.formats.text.source import Source
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Instance

Content = Instance | Formula


class Holds(Enum):
    GRAPH = auto()
    GRAPHS = auto()  # any number, written one after another
    INTERVALS = auto()
    SHAPES = auto()  # intervals among them
    COVER = auto()
    FORMULA = auto()


@dataclass(frozen=True)
class Format:
    name: str
    extensions: tuple[str, ...]  # the first is the one to write
    recognises: Callable[[Source], bool] | None  # None if no content gives the format away
    read: Callable[[Source], Iterator[Instance | Formula]]
    dump: Callable[[Any], str]  # takes what the format holds
    holds: Holds
    has_banner: bool = False  # `recognises` is sure, so it overrules an extension
    # Where other formats use its extensions too: whether such a file is meant as this one.
    claims: Callable[[Source], bool] | None = None


class Loaded(NamedTuple):
    """One thing from a file. `has_row_numbers` if those stand in for the names of its vertices.

    With the option `keeps_data`, a graph is one of networkx.
    """

    format: str
    content: Any
    has_row_numbers: bool = False
    # For points, where they were taken to lie.
    surface: str = ""
