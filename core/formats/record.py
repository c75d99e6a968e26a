"""What readers give."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from pardom.core.model.exact import Bools, Ints
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Graph, Instance, Names
from pardom.core.model.limits import MAX_EDGES, require_within

Content = Instance | Formula


def as_pairs(ends: Sequence[int] | Ints) -> Ints:
    return np.asarray(ends, dtype=np.int64).reshape(-1, 2)


def arcs_among(is_arc: Sequence[bool]) -> bool | Bools:
    return any(is_arc) and np.array(is_arc, np.bool_)


@dataclass
class Listing:
    """A graph as a file lists it: `pairs` may hold loops, and an edge more than once."""

    n: int
    pairs: Ints
    names: Names | None = None
    # Whether all pairs are arcs, or each is. None if the format does not say.
    is_arc: bool | Bools | None = False
    # By the place of the pair.
    weights: dict[int, Any] = field(default_factory=dict)
    # For each attribute, its value at each vertex that has one.
    attributes: dict[str, dict[int, Any]] = field(default_factory=dict)
    # Whether those are nothing but weights, so that it is worth saying if they go unused.
    has_vertex_weights: bool = False

    @cached_property
    def graph(self) -> Graph:
        require_within(len(self.pairs), MAX_EDGES, "edges")
        return Graph.simple(self.n, self.pairs, self.names)

    @property
    def loops(self) -> Ints:
        return np.extract(self.pairs[:, 0] == self.pairs[:, 1], self.pairs[:, 0])

    @property
    def two_way(self) -> Ints:
        """The places of the pairs that are said to be undirected."""
        is_arc = True if self.is_arc is None else self.is_arc
        return np.flatnonzero(~np.broadcast_to(is_arc, len(self.pairs)))

    @property
    def arcs(self) -> Ints:
        return np.concatenate((self.pairs, self.pairs[self.two_way, ::-1]))

    def one_way_count(self, arcs: Ints | None = None) -> int:
        """Count the edges that are in one direction only among these arcs, or among the pairs."""
        arcs = self.pairs if arcs is None else arcs
        forward = arcs[:, 0] < arcs[:, 1]
        each_way = (Graph.simple(self.n, arcs[way]).m for way in (forward, ~forward))
        return 2 * self.graph.m - sum(each_way)


class Loaded(NamedTuple):
    """One thing from a file. `has_row_numbers` if those stand in for the names of its vertices.

    With the option `keeps_data`, a graph is one of networkx.
    """

    format: str
    content: Any
    has_row_numbers: bool = False
    # For points, where they were taken to lie.
    surface: str = ""
