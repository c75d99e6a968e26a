"""Dynamic programming along a path decomposition, at a Lagrange multiplier for each choice.

The sweep remembers only its frontier: the dominated vertices that later choices can still reach.
It is exact on any graph in any order, and fast when the order is thin, as for shapes on a line.
Here cover(k) is not concave, so the hull is only a bound. Its two paths are spliced to reach it,
and where no splice does, the number of choices joins the state.
"""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from pardom.core.errors import TooWide
from pardom.core.model.cover import Cover, underlying
from pardom.core.model.exact import Ints, SmallInts
from pardom.core.runtime.deadlines import Deadline
from pardom.problems.goals import Goal
from pardom.solvers.fast import frontier_kernels as kernels
from pardom.solvers.fast.frontier_kernels import BITS, COUNT, TRAIL, VALUE
from pardom.solvers.fast.hull import (
    ChoicePath,
    HullEdge,
    edge_at,
    every_edge,
    is_at_the_end,
    minimum_dominating,
)
from pardom.solvers.fast.ordering import sweep_order
from pardom.solvers.incumbent import Update

MAX_WIDTH = 4_096
MAX_STATES = 600  # past this, the general solver does better
MAX_COUNTED_STATES = 200_000
MAX_TRAIL = 200_000_000
_TOO_WIDE = "this instance is not thin enough for the frontier solver: use auto"


class Frontier:
    def __init__(self, cover: Cover, deadline: Deadline) -> None:
        self.deadline = deadline
        is_long = cover.weights is not None and cover.weights.dtype == object
        if is_long or cover.total * (cover.n + 2) >= 2**61:
            raise TooWide("these weights are too fine for the frontier solver: use auto")
        self.order = sweep_order(underlying(cover))
        rank = np.empty(cover.n, dtype=np.int32)
        rank[self.order] = np.arange(cover.n)
        self.closed = kernels.closed_neighbourhoods(cover.graph.edges, rank)
        self.choices = np.flatnonzero(kernels.undominated(*self.closed))
        slot, last, width = kernels.assign_slots(*self.closed, self.choices)
        if width > MAX_WIDTH:
            raise TooWide(_TOO_WIDE)
        self.masks = kernels.choice_masks(*self.closed, self.choices, slot, last, -(-width // 64))
        self.weights, by_bit = np.ones(cover.n, np.int64), np.empty(0, np.int64)
        if cover.weights is not None:
            self.weights, by_bit = cover.weights[self.order], np.zeros(width + 64, np.int64)
        self.weighing = *self.closed, self.choices, slot, self.weights, by_bit
        self.trail: SmallInts = np.empty((8 * len(self.choices) + MAX_STATES, 2), dtype=np.int32)

    def vertices(self, path: ChoicePath) -> Ints:
        return self.order[self.choices[path.choices]]

    def _sweep(self, price: Fraction, most: int | None = None, slack: int = 0) -> Ints:
        """The final states: one, or one for each count up to `most`."""
        counted = most is not None
        room = min(MAX_COUNTED_STATES, MAX_STATES * (1 + (most or 0)))
        states = np.zeros((room, BITS + self.masks[0].shape[1]), dtype=np.int64)
        rules = (price.denominator, price.numerator, int(counted), most or 0, slack)
        position, size, used = 0, 1, 1
        while position < len(self.choices):
            self.deadline.enforce()
            if used + size > len(self.trail):
                self.trail = np.concatenate((self.trail, np.empty_like(self.trail)))
            progress = kernels.advance(
                *self.masks, self.weighing, rules, states, self.trail, (position, size, used)
            )
            position, size, used = progress
            if size == kernels.TOO_MANY_STATES or used > MAX_TRAIL:
                raise TooWide(_TOO_WIDE)
        return states[:size]

    def _path(self, state: Ints, price: Fraction) -> ChoicePath:
        path = kernels.trace(self.trail, state[TRAIL], len(self.choices))
        return ChoicePath(
            path, (int(state[VALUE]) + price.numerator * len(path)) // price.denominator
        )

    def best_at(self, price: Fraction) -> ChoicePath:
        return self._path(self._sweep(price)[0], price)

    def counted(self, edge: HullEdge, most: int, least_value: Fraction) -> Iterator[ChoicePath]:
        """The best path of each size up to `most`, if it is worth so much at the edge's slope."""
        price = edge.slope
        slack = int((edge.fewer.lagrangian_value(price) - least_value) * price.denominator)
        for state in self._sweep(price, most, slack):
            if state[COUNT] > edge.fewer.size:
                yield self._path(state, price)

    def crossings(self, edge: HullEdge) -> Iterator[tuple[Ints, Ints, Ints, Ints]]:
        """Both ways round: the head, the tail, and each cut's size and coverage."""
        for head, tail in (edge, edge[::-1]):
            paths = head.choices, tail.choices
            yield *paths, *kernels.crossings(*self.closed, self.choices, self.weights, *paths)

    def best_crossing(self, edge: HullEdge, goal: Goal) -> ChoicePath:
        found = []
        for head, tail, sizes, dominated in self.crossings(edge):
            if goal.maximises:
                scores = np.where(sizes <= goal.k, dominated, -1)
            else:
                scores = np.where(dominated >= goal.target, -sizes, -np.inf)
            cut = int(np.argmax(scores))
            path = ChoicePath(
                np.concatenate((head[head < cut], tail[tail >= cut])), int(dominated[cut])
            )
            found.append((scores[cut], path))
        return max(found, key=lambda scored: scored[0])[1]

    def updates(self, goal: Goal) -> Iterator[Update]:
        everything = minimum_dominating(self.best_at)
        n = everything.dominated
        if is_at_the_end(goal, everything):
            yield Update(self.vertices(everything), goal.value(everything.size, n))
            return
        edge = edge_at(goal, everything, self.best_at)
        best = self.best_crossing(edge, goal)
        if goal.maximises:
            bound, most, needed = int(edge.most_dominated(goal.k)), goal.k, best.dominated + 1
        else:
            bound, most, needed = edge.fewest_choices(goal.target), best.size - 1, goal.target
        yield Update(self.vertices(best), bound)
        if goal.value(best.size, best.dominated) != bound:
            paths = self.counted(edge, most, needed - edge.slope * most)
            better = [path for path in paths if path.dominated >= needed]
            if better and goal.maximises:
                best = max(better, key=lambda path: path.dominated)
            elif better:
                best = better[0]
            yield Update(self.vertices(best), goal.value(best.size, best.dominated))

    def profile(self) -> list[int]:
        covers = [0]
        for edge in every_edge(self.best_at):
            reached = np.zeros(len(self.choices) + 1, dtype=np.int64)
            for _, _, sizes, dominated in self.crossings(edge):
                np.maximum.at(reached, sizes, dominated)
            ks = np.arange(edge.fewer.size, edge.more.size) + 1
            if short := ks[reached[ks] < edge.most_dominated(ks)].tolist():
                least_value = min(int(reached[k]) + 1 - edge.slope * k for k in short)
                for path in self.counted(edge, short[-1], least_value):
                    reached[path.size] = max(reached[path.size], path.dominated)
            covers += reached[ks].tolist()
        return covers


def updates(cover: Cover, goal: Goal, deadline: Deadline) -> Iterator[Update]:
    return Frontier(cover, deadline).updates(goal)


def profile(cover: Cover, deadline: Deadline) -> list[int]:
    return Frontier(cover, deadline).profile()
