"""A set by local search, beside a Lagrangian bound. Both improve with time.

Set cover uses row weighting, which raises the weights of the demands that stay unserved. The other
goals use simulated annealing on swaps. The search works in floats, so its sets are recounted.
"""

import math
import time

import numpy as np

from pardom.core.model.cover import Cover
from pardom.core.model.exact import Floats, Ints
from pardom.problems.goals import Goal
from pardom.solvers.fast import local_search_kernels as kernels
from pardom.solvers.fast.lagrangian import MARGIN, LagrangianBound
from pardom.solvers.fast.local_search_kernels import (
    BEST_SIZE,
    IN_BEST,
    MISSED,
    MISSING,
    PLACE,
    SIZE,
)
from pardom.solvers.incumbent import Update

_COOLING = 10  # the temperature falls by this factor in one cycle
_CALL_SECONDS = 0.004  # a kernel cannot be interrupted, so each call is kept about this short


class LocalSearch:
    """Each demand of the cover has a site and some weight. `best` is the best so far."""

    def __init__(self, cover: Cover, goal: Goal) -> None:
        self.cover, self.goal, self.total = cover, goal, cover.total
        self.is_set_cover = goal.needs_all(self.total)
        self.lists = tuple(cover.serves), tuple(cover.servers)
        # In units of the largest weight, if that is too large for a float's whole numbers.
        self.unit = 1 if self.total < 2**52 else max(cover.weight_list)
        self.weights: Floats = np.ones(cover.demands)
        if not self.is_set_cover and cover.weights is not None:
            self.weights = (cover.weights / self.unit).astype(np.float64)
        sites, demands = np.zeros((6, cover.n), np.int32), np.zeros((4, cover.demands), np.int32)
        sites[PLACE], demands[MISSED:] = -1, np.arange(cover.demands)
        self.scalars = np.zeros(6, np.int64)
        self.scalars[MISSING] = cover.demands
        loads = kernels.sums(self.lists[0], self.weights)
        self.state = sites, demands, self.scalars, self.weights.copy(), loads.copy()
        self.k = min(goal.k, cover.n)
        self.target = math.inf
        if not (goal.maximises or self.is_set_cover):
            self.target = goal.target / self.unit
            if self.unit > 1:
                self.target *= 1 + MARGIN
        self.values = np.full(2, kernels.fill(*self.lists, self.state, self.k, self.target))
        self.vertices = self._best() if self._is_feasible(self._best()) else np.arange(cover.n)
        self.dual = LagrangianBound(cover, goal, self.weights, self.unit, len(self.vertices))
        self._steps, self._cycle, self._done = 256, 30 * (len(self.vertices) + 100), 0

    def _best(self) -> Ints:
        return np.flatnonzero(self.state[0][IN_BEST])

    def _is_feasible(self, vertices: Ints) -> bool:
        return self.goal.maximises or self.cover.served_weight(vertices) >= self.goal.target

    @property
    def best(self) -> Update:
        return Update(self.vertices, self.dual.bound)

    def work(self, seconds: float) -> None:
        """Run subgradient steps for half of the time, until they converge; then search."""
        # Not on our own clock, which stands still until we next hear from a worker that compiles.
        end = time.monotonic() + seconds
        if not self.dual.has_converged:
            self.dual.improve(end - seconds / 2, len(self.vertices), self.values[1])
        while True:
            began = time.monotonic()
            if self.is_set_cover:
                kernels.shrink(*self.lists, self.state, self._steps)
            else:
                self._anneal()
            is_quick = time.monotonic() - began < _CALL_SECONDS
            self._steps = min(2 * self._steps, 1 << 18) if is_quick else max(16, self._steps // 2)
            if time.monotonic() >= end:
                break
        if self.goal.maximises or (
            self.is_set_cover and self.scalars[BEST_SIZE] < len(self.vertices)
        ):
            self.vertices = self._best()

    def _anneal(self) -> None:
        """In cycles of cooling, each longer than the last. For γ_α, with one site too few."""
        if self._done >= self._cycle:
            self._cycle, self._done = 2 * self._cycle, 0
        most = self.k if self.goal.maximises else len(self.vertices) - 1
        if most < self.scalars[SIZE]:
            self.values[1] = 0
        # What a swap changes is about the root of what a site serves.
        size = math.sqrt(max(0, self.values[0]) / max(1, most) * self.weights.mean())
        heat = 0.25 * size * _COOLING ** -(self._done / self._cycle)
        steps = min(self._steps, self._cycle // 30)
        kernels.anneal(*self.lists, self.state, self.values, most, steps, heat)
        self._done += steps
        is_smaller = self.scalars[BEST_SIZE] < len(self.vertices)
        if is_smaller and self.values[1] >= self.target and self._is_feasible(self._best()):
            self.vertices = self._best()
