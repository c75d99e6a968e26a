"""A bound by Lagrangian relaxation of the covering constraints, improved by subgradient steps.

With a multiplier y for each demand, and the load of a site the sum of its demands' multipliers:

    cover(k) ≤ Σ (weight − y) + the k largest loads,    γ ≥ Σ y − Σ max(0, load − 1).

The steps follow a running mean of the subgradients, as in the volume algorithm of Barahona and
Anbil. All this is in floats, so a bound gets a margin for the rounding.
"""

import math
import time
from fractions import Fraction

import numpy as np

from pardom.core.model.cover import Cover
from pardom.core.model.exact import Floats, Ints
from pardom.problems.goals import Goal
from pardom.solvers.fast import local_search_kernels as kernels

MARGIN = 1e-9
_CONVERGED_STEP = 1e-4
_PATIENCE = 20  # steps without a gain, after which the step size shrinks


class LagrangianBound:
    """`weights` are the cover's as floats, in multiples of `unit`. `size` is of the best set."""

    def __init__(self, cover: Cover, goal: Goal, weights: Floats, unit: int, size: int) -> None:
        self.goal, self.weights, self.unit = goal, weights, unit
        self.serves = tuple(cover.serves)
        self.is_set_cover = goal.needs_all(cover.total)
        self.multipliers = weights.copy()
        if self.is_set_cover:
            self.multipliers /= kernels.sums(self.serves, weights).max(initial=1)
        self.bound = cover.total if goal.maximises else 1
        self.step_size, self.stalls = 0.1, 0
        self._restart(size)

    def _restart(self, size: int) -> None:
        """A partial cover is bounded by showing that one site fewer cannot reach the target."""
        self.k = self.goal.k if self.goal.maximises else max(1, size - 1)
        self.value, self.mean_subgradient, self.loads = self._relaxation(self.multipliers)
        self.step_size = max(self.step_size, 0.02)
        self._tighten()

    @property
    def has_converged(self) -> bool:
        return self.step_size < _CONVERGED_STEP

    def _relaxation(self, multipliers: Floats) -> tuple[float, Floats, Floats]:
        """The dual value, signed so that less is better; a subgradient; and the loads."""
        loads = kernels.sums(self.serves, multipliers)
        if self.is_set_cover:
            chosen = np.flatnonzero(loads > 1)
            value = loads[chosen].sum() - len(chosen) - multipliers.sum()
        else:
            chosen = np.argpartition(-loads, min(self.k, len(loads)) - 1)[: self.k]
            value = loads[chosen].sum() + (self.weights - multipliers).sum()
        return float(value), kernels.counts(self.serves, chosen, len(multipliers)) - 1, loads

    def improve(self, until: float, size: int, served: float) -> None:
        """`size` and `served` are of the best set, whose value the steps aim at."""
        is_partial = not (self.is_set_cover or self.goal.maximises)
        if is_partial and self.k > max(1, size - 1):
            self._restart(size)
        while not self.has_converged:
            self._step(-size if self.is_set_cover else served)
            if time.monotonic() >= until:
                break
        self._tighten()

    def _step(self, primal_value: float) -> None:
        """One step of Polyak's length from the best multipliers so far, kept if it gains."""
        upper = 1 if self.is_set_cover else self.weights
        mean = self.mean_subgradient
        can_move = np.where(mean > 0, self.multipliers > 0, self.multipliers < upper)
        direction = mean * can_move * upper
        gap = max(self.value - primal_value, 0.005 * abs(primal_value))
        length = self.step_size * gap / max(float(direction @ mean), 1e-12)
        multipliers = (self.multipliers - length * direction).clip(0, upper)
        value, subgradient, loads = self._relaxation(multipliers)

        # The share of the new subgradient that makes the mean shortest.
        change = (subgradient - mean) * can_move
        share = -float(direction @ change) / max(float(change * upper @ change), 1e-12)
        self.mean_subgradient += min(0.1, max(0.01, share)) * (subgradient - mean)

        if value < self.value:
            if direction @ subgradient >= 0:
                self.step_size = min(2, 1.1 * self.step_size)
            self.multipliers, self.value, self.loads = multipliers, value, loads
            self.stalls = 0
        else:
            self.stalls += 1
            if self.stalls == _PATIENCE:
                self.step_size, self.stalls = 0.66 * self.step_size, 0

    def _tighten(self) -> None:
        if self.is_set_cover:
            least = -self.value - MARGIN * (len(self.multipliers) + 1)
            self.bound = max(self.bound, math.ceil(least))
        elif self.goal.maximises:
            most = Fraction(self.value * (1 + MARGIN) + MARGIN) * self.unit
            self.bound = min(self.bound, math.floor(most))
        else:
            largest_loads = np.cumsum(np.sort(self.loads)[::-1])
            most_served = (self.weights - self.multipliers).sum() + largest_loads
            falls_short = most_served * (1 + MARGIN) + MARGIN < self.goal.target / self.unit
            self.bound = max(self.bound, 1 + int(falls_short.sum()))

    def useful_sites(self, value: int) -> Ints:
        """Reduced-cost fixing: the sites that a k-set which serves more than `value` may hold."""
        last = np.sort(self.loads)[-min(self.k, len(self.loads))]
        with_it = self.value - (last - self.loads).clip(0) + MARGIN * (self.value + 1)
        return np.flatnonzero(with_it >= (value + 1) / self.unit)
