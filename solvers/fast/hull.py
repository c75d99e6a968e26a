"""Lagrangian relaxation of the budget k: charge a price, the Lagrange multiplier, for each choice.

The best set at a price is a corner of the upper concave hull of k ↦ cover(k). The slope between
two corners is the next price to try, as in the method of Eisner and Severance.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from pardom.core.model.exact import Ints
from pardom.problems.goals import Goal


class ChoicePath(NamedTuple):
    """Choices in sweep order, and how many vertices they dominate."""

    choices: Ints
    dominated: int

    @property
    def size(self) -> int:
        return len(self.choices)

    def lagrangian_value(self, price: Fraction) -> Fraction:
        return self.dominated - price * self.size


BestAt = Callable[[Fraction], ChoicePath]
NOTHING = ChoicePath(np.empty(0, dtype=np.int64), 0)
# Weights are whole numbers, so at this price every vertex is worth dominating.
BELOW_ANY_WEIGHT = Fraction(1, 2)


class HullEdge(NamedTuple):
    """Two corners of the hull. Once none lies above their chord, the chord bounds cover(k)."""

    fewer: ChoicePath
    more: ChoicePath

    @property
    def slope(self) -> Fraction:
        gained = self.more.dominated - self.fewer.dominated
        return Fraction(gained, self.more.size - self.fewer.size)

    def most_dominated(self, k: int | Ints) -> Ints:
        """The chord at k, rounded down."""
        rise, run = self.slope.as_integer_ratio()
        if self.more.dominated * self.more.size >= 2**62:
            k = np.asarray(k).astype(object)
        return np.asarray(self.fewer.dominated + (k - self.fewer.size) * rise // run)

    def fewest_choices(self, target: int) -> int:
        """Where the chord reaches `target`, rounded up."""
        return self.fewer.size - (self.fewer.dominated - target) // self.slope

    def around(self, goal: Goal, corner: ChoicePath) -> "HullEdge":
        """The corner takes the place of the end on its side of the goal."""
        beyond = corner.size > goal.k if goal.maximises else corner.dominated >= goal.target
        return HullEdge(self.fewer, corner) if beyond else HullEdge(corner, self.more)

    def corner_above(self, best_at: BestAt) -> ChoicePath | None:
        if self.more.size - self.fewer.size == 1:
            return None
        best = best_at(self.slope)
        return (
            best
            if best.lagrangian_value(self.slope) > self.fewer.lagrangian_value(self.slope)
            else None
        )


def minimum_dominating(best_at: BestAt) -> ChoicePath:
    return best_at(BELOW_ANY_WEIGHT)


def is_at_the_end(goal: Goal, everything: ChoicePath) -> bool:
    """Whether a minimum dominating set, the hull's last corner, is optimal for the goal."""
    return goal.k >= everything.size if goal.maximises else goal.needs_all(everything.dominated)


def edge_at(goal: Goal, everything: ChoicePath, best_at: BestAt) -> HullEdge:
    """The edge of the hull on which the goal lies, between no choice and `everything`."""
    edge = HullEdge(NOTHING, everything)
    while (corner := edge.corner_above(best_at)) is not None:
        edge = edge.around(goal, corner)
    return edge


def every_edge(best_at: BestAt) -> Iterator[HullEdge]:
    """The whole hull, from k = 0 to γ."""
    everything = minimum_dominating(best_at)
    unsettled = [HullEdge(NOTHING, everything)] if everything.size else []
    while unsettled:
        edge = unsettled.pop()
        if (corner := edge.corner_above(best_at)) is None:
            yield edge
        else:
            unsettled += [HullEdge(corner, edge.more), HullEdge(edge.fewer, corner)]
