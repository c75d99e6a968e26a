"""Intervals in O(n log n), whatever k is, without building the graph.

Only maximal intervals need be chosen, and those that dominate a vertex are a range of positions.
Choosing k positions to hit the most ranges is a Monge problem, so cover(k) is its own hull.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from pardom.core.model.cover import Cover, as_cover, with_weights
from pardom.core.model.exact import Ints
from pardom.core.model.intervals import Intervals
from pardom.core.runtime.deadlines import NEVER, Deadline
from pardom.problems.goals import Goal, MaxCoverage
from pardom.solvers.fast.hull import (
    ChoicePath,
    HullEdge,
    edge_at,
    every_edge,
    is_at_the_end,
    minimum_dominating,
)
from pardom.solvers.fast.interval_kernels import cheapest_path, dominator_ranges, sparse_ranges
from pardom.solvers.incumbent import Update


def _for_numbers_like(weights: Ints, kernel: Any) -> Any:
    """Weights beyond a machine word take the same steps, in Python."""
    return kernel.py_func if weights.dtype == object else kernel


class Ranges:
    def __init__(self, cover: Cover, deadline: Deadline = NEVER) -> None:
        intervals = cover.base
        assert isinstance(intervals, Intervals)
        self.total, self.deadline = cover.total, deadline
        self.order, starts, ends = intervals.by_start
        weights = cover.weights
        self.weights = np.empty(0, np.int64) if weights is None else weights[self.order]
        self.maximal, self.first, self.last = dominator_ranges(starts, ends)
        self._paths: dict[Fraction, ChoicePath] = {}

    def best_at(self, price: Fraction) -> ChoicePath:
        """The slopes of cover(k) are whole numbers, so one pass serves all prices between two."""
        if price.denominator > 1:
            price = math.floor(price) + Fraction(1, 2)
        if price not in self._paths:
            self.deadline.enforce()
            charge, miss = price.as_integer_ratio()
            kernel = _for_numbers_like(self.weights, cheapest_path)
            saving = np.empty(len(self.maximal) + 2, self.weights.dtype)
            path, cost = kernel(self.first, self.last, self.weights, saving, charge, miss)
            self._paths[price] = ChoicePath(
                path, self.total - (int(cost) - charge * len(path)) // miss
            )
        return self._paths[price]

    def vertices(self, positions: Ints) -> Ints:
        return self.order[self.maximal[positions]]


def _crossed(edge: HullEdge, k: int) -> Ints:
    """A path of k choices on the chord: the longer path, then from some step the shorter one.

    Where a step of the longer lies inside a step of the shorter, swapping their tails costs
    nothing, by the Monge property.
    """
    fewer, more, extra = edge.fewer.choices, edge.more.choices, k - edge.fewer.size
    if k == edge.more.size:
        return more
    i = int(np.argmax(np.append(more[extra : extra + len(fewer)] <= fewer, True)))
    return np.concatenate((more[: i + extra], fewer[i:]))


def updates(cover: Cover, goal: Goal, deadline: Deadline) -> Iterator[Update]:
    ranges = Ranges(cover, deadline)
    everything = minimum_dominating(ranges.best_at)
    if is_at_the_end(goal, everything):
        yield Update(ranges.vertices(everything.choices), goal.value(everything.size, ranges.total))
        return
    edge = edge_at(goal, everything, ranges.best_at)
    k = goal.k if goal.maximises else edge.fewest_choices(goal.target)
    yield Update(ranges.vertices(_crossed(edge, k)), goal.value(k, int(edge.most_dominated(k))))


def profile(cover: Cover, deadline: Deadline) -> list[int]:
    covers = [0]
    for edge in every_edge(Ranges(cover, deadline).best_at):
        covers += edge.most_dominated(np.arange(edge.fewer.size, edge.more.size) + 1).tolist()
    return covers


def tight_prices(intervals: Intervals, weights: list[int], k: int) -> list[int]:
    """The prices at which a certificate's bound is exactly cover(k), from the hull's slope at k."""
    cover = as_cover(intervals)
    if set(weights) != {1}:
        cover = with_weights(cover, weights)
    ranges = Ranges(cover)
    everything = minimum_dominating(ranges.best_at)
    if k >= everything.size:
        return [0] * intervals.n
    slope = math.floor(edge_at(MaxCoverage(k), everything, ranges.best_at).slope)
    kept = ranges.weights.copy() if len(ranges.weights) else np.ones(intervals.n, np.int64)
    ending_at = np.zeros(len(ranges.maximal), kept.dtype)
    _for_numbers_like(kept, sparse_ranges)(ranges.first, ranges.last, kept, ending_at, slope)
    return list(kept[np.argsort(ranges.order)].tolist())
