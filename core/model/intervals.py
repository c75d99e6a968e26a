"""Closed intervals on a line."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pardom.core.errors import InputError
from pardom.core.model.exact import (
    Bools,
    Column,
    Floats,
    Ints,
    NumberList,
    order_keys,
    require_same_length,
    spelled,
)
from pardom.core.model.graph import Graph, Instance, Names, Vertices
from pardom.core.model.limits import MAX_EDGES, require_within
from pardom.core.model.rows import aligned, listed_names


class ByStart(NamedTuple):
    """The intervals in order of their starts, as floats that compare like the true endpoints."""

    vertices: Ints
    starts: Floats
    ends: Floats


class Intervals(Instance):
    """Closed intervals on a line, as an interval graph that is never built.

    Two that share a point, even an end, are adjacent. A float means the decimal that prints as it.

    Parameters
    ----------
    starts, ends : list or array of numbers
    names : sequence, optional
        What output calls them. Their vertices are 0, 1, … in any case.

    Raises
    ------
    InputError
        If the lists differ in length, or an interval ends before it starts.

    Examples
    --------
    >>> pardom.minimum_dominating_set(pardom.Intervals([0, 1, 2], [1, 2, 3])).vertices
    (1,)
    """

    kind = "intervals"

    def __init__(self, starts: NumberList, ends: NumberList, *, names: Names | None = None) -> None:
        self.row_index, (starts, ends, names) = aligned(starts=starts, ends=ends, names=names)
        self.starts, self.ends = Column(starts, "starts"), Column(ends, "ends")
        self.n = require_same_length(starts=self.starts, ends=self.ends)
        self.names = listed_names(names)
        self.keys = order_keys(self.starts, self.ends)
        backwards = self.keys[1] < self.keys[0]
        if backwards.any():
            i = int(np.argmax(backwards))
            raise InputError(
                f"interval {i} ends at {spelled(self.ends[i])}, "
                f"before its start {spelled(self.starts[i])}"
            )

    @cached_property
    def by_start(self) -> ByStart:
        starts, ends = self.keys
        order = np.argsort(starts)
        return ByStart(order, starts[order], ends[order])

    def _later_neighbours(self) -> Ints:
        _, starts, ends = self.by_start
        return np.searchsorted(starts, ends, side="right") - np.arange(self.n) - 1

    @property
    def edge_count(self) -> int:
        return int(self._later_neighbours().sum())

    @cached_property
    def graph(self) -> Graph:
        vertices, places, later = (
            self.by_start.vertices,
            np.arange(self.n),
            self._later_neighbours(),
        )
        require_within(int(later.sum()), MAX_EDGES, "edges between these intervals")
        tails = np.repeat(places, later)
        heads = np.arange(len(tails)) + np.repeat(places + 1 + later - np.cumsum(later), later)
        return Graph.simple(self.n, vertices[np.column_stack((tails, heads))], self.names)

    def dominated_by(self, vertices: Vertices) -> Bools:
        """Without the graph, which for a million intervals may have 5·10¹¹ edges."""
        order, starts, ends = self.by_start
        chosen = np.zeros(self.n, dtype=np.bool_)
        chosen[np.asarray(vertices, dtype=np.int64)] = True
        chosen = chosen[order]
        # An interval meets a chosen one that sorts before it, or else the next chosen one.
        furthest_end = np.maximum.accumulate(np.where(chosen, ends, -np.inf))
        next_start = np.minimum.accumulate(np.where(chosen, starts, np.inf)[::-1])[::-1]
        dominated = np.empty(self.n, dtype=np.bool_)
        dominated[order] = (furthest_end >= starts) | (next_start <= ends)
        return dominated

    def restricted(self, kept: Sequence[int]) -> Intervals:
        return Intervals(self.starts.take(kept), self.ends.take(kept))

    def __repr__(self) -> str:
        return f"Intervals(starts={self.starts}, ends={self.ends})"
