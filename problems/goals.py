"""What is asked of a cover: maximum coverage with k sites, or a partial cover with the fewest.

Domination is the partial cover of all demands, and α-partial domination that of ⌈αn⌉. The defect
and the coverage profile are made of these. Weights are whole numbers here, as a cover has them.
"""

from __future__ import annotations

import math
import sys
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar, NamedTuple

import numpy as np

from pardom.core.errors import InputError
from pardom.core.model.cover import Cover, without_weights
from pardom.core.model.exact import Ints, Number, exact_alpha, whole
from pardom.core.model.graph import Vertices

_UNLIMITED = sys.maxsize


class Cap(NamedTuple):
    """Choose at most `most` of `vertices`."""

    vertices: tuple[int, ...]
    most: int


class Goal(ABC):
    """Choose at most `k` sites, within the `caps`, that serve a weight of at least `target`.

    A goal `maximises` the weight that is served, or else minimises the number of sites.
    """

    k: int = _UNLIMITED
    target: int = 0
    caps: tuple[Cap, ...] = ()
    maximises: ClassVar[bool]

    @abstractmethod
    def value(self, size: int, served: int) -> int:
        """The objective of a set with so many sites, which serve so much."""

    @abstractmethod
    def sizes(self, n: int) -> range:
        """The sizes to try in turn. The first at which the best set reaches `target` is optimal."""

    @abstractmethod
    def is_reached(self, size: int, served: int) -> bool:
        """Whether a set that grows site by site should stop here."""

    @abstractmethod
    def after(self, size: int, served: int) -> Goal:
        """What is left to do once such a set has been chosen."""

    @abstractmethod
    def trivial_set(self, cover: Cover) -> Ints:
        """A feasible set that takes no search."""

    @abstractmethod
    def trivial_bound(self, cover: Cover) -> int:
        """A bound on the optimum that takes no search."""

    @abstractmethod
    def symbol(self, cover: Cover) -> str:
        """The optimum's name in a message."""

    def is_better(self, value: int, other: int) -> bool:
        return value > other if self.maximises else value < other

    def needs_all(self, total: int) -> bool:
        """Whether this is plain set cover, on demands of that total weight."""
        return not self.maximises and self.target == total

    def allows(self, sites: Vertices, served: int) -> bool:
        if len(sites) > self.k or served < self.target:
            return False
        return all(len(set(cap.vertices).intersection(sites)) <= cap.most for cap in self.caps)


@dataclass(frozen=True)
class MaxCoverage(Goal):
    """Serve the most weight with at most k sites. Only the oracles take `caps`."""

    k: int
    caps: tuple[Cap, ...] = ()
    maximises = True

    def value(self, size: int, served: int) -> int:
        return served

    def sizes(self, n: int) -> range:
        size = min(self.k, n)
        return range(size, size + 1)

    def is_reached(self, size: int, served: int) -> bool:
        return size >= self.k

    def after(self, size: int, served: int) -> Goal:
        return MaxCoverage(self.k - size)

    def trivial_set(self, cover: Cover) -> Ints:
        return np.arange(0)

    def trivial_bound(self, cover: Cover) -> int:
        return cover.total if self.k else 0

    def symbol(self, cover: Cover) -> str:
        return f"cover({self.k})"


@dataclass(frozen=True)
class PartialCover(Goal):
    """Serve a weight of at least `target` with the fewest sites."""

    target: int
    maximises = False

    @classmethod
    def share(cls, alpha: Fraction, total: int) -> PartialCover:
        return cls(math.ceil(alpha * total))

    def value(self, size: int, served: int) -> int:
        return size

    def sizes(self, n: int) -> range:
        return range(n + 1)

    def is_reached(self, size: int, served: int) -> bool:
        return served >= self.target

    def after(self, size: int, served: int) -> Goal:
        return PartialCover(max(0, self.target - served))

    def trivial_set(self, cover: Cover) -> Ints:
        if cover.is_plain or not self.target:  # each vertex dominates itself
            return np.arange(self.target)
        return np.arange(cover.n)

    def trivial_bound(self, cover: Cover) -> int:
        return min(1, self.target)

    def symbol(self, cover: Cover) -> str:
        return "γ" if self.target == cover.total else "γ_α"


def goal_for(cover: Cover, parameters: Mapping[str, Any]) -> Goal:
    """Maximum coverage with a `k`, a partial cover with an `alpha`, and else a full cover."""
    if "k" in parameters:
        return MaxCoverage(int(parameters["k"]))
    if "alpha" in parameters:
        return PartialCover.share(Fraction(parameters["alpha"]), cover.total)
    return PartialCover(cover.total)


def goal_from_options(cover: Cover, k: int | None, alpha: Number | None) -> tuple[Cover, Goal]:
    """Check a user's k or α. With neither, all must be served, and the cover loses its weights."""
    if k is not None and alpha is not None:
        raise InputError("give k or alpha, not both")
    if k is not None:
        if whole(k, "k", 0, cover.n) < len(cover.fixed):
            raise InputError(f"{len(cover.fixed)} sites are fixed, and k is only {k}")
        return cover, MaxCoverage(int(k))
    if alpha is None:
        cover = without_weights(cover)
        goal = PartialCover(cover.total)
    else:
        goal = PartialCover.share(exact_alpha(alpha), cover.total)
    if cover.servable_weight < goal.target:
        cause = "so not all can be served" if alpha is None else "so that share is out of reach"
        raise InputError(f"no site serves {_unservable(cover)}, {cause}")
    return cover, goal


def _unservable(cover: Cover) -> str:
    has_weight = np.array(cover.weight_list) > 0
    first, *others = np.flatnonzero(has_weight & ~cover.dominated_by(range(cover.n))).tolist()
    name = f"{cover.demand_name(first)!r:.60}"
    return f"{name}, nor {len(others):,} more" if others else name


def padded(vertices: Vertices, k: int) -> Ints:
    """`vertices` and the lowest others, k in all. Adding vertices never dominates fewer."""
    chosen = np.asarray(vertices, dtype=np.int64)
    if len(chosen) >= k:
        return chosen
    free = np.ones(k, dtype=np.bool_)
    free[chosen[chosen < k]] = False
    return np.concatenate((chosen, np.flatnonzero(free)[: k - len(chosen)]))
