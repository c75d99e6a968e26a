"""Small weights that rank all sets of demands exactly as large ones do.

Shares such as count/total have 17 digits, which no solver in floats can tell apart. But each is
nearly a small multiple of one unit: w = unit · count + error. If all the errors together are less
than a unit, sets are ranked by their counts and then by their errors. That stays so when the unit
is replaced by any other number above the sum of the errors.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from pardom.core.model.cover import Cover, with_weights
from pardom.problems.goals import Goal, PartialCover

_SMALL_ENOUGH = 10**5
_MOST_UNITS = 10**7  # in the largest weight


@dataclass(frozen=True)
class SmallWeights:
    """`cover` has the weights `small_unit · count + error`."""

    cover: Cover
    unit: int
    small_unit: int
    # The sum of the errors that are above 0, and of those that are below.
    most_error: int
    least_error: int

    @classmethod
    def of(cls, cover: Cover) -> SmallWeights | None:
        """None if the weights are small already, or have no such unit."""
        if cover.weights is None or cover.total <= _SMALL_ENOUGH:
            return None
        units = _units_of(sorted(set(cover.weight_list)))
        candidates = (cls._in_units_of(unit, cover) for unit in units if unit > 1)
        return min(filter(None, candidates), key=lambda each: each.cover.total, default=None)

    @classmethod
    def _in_units_of(cls, unit: int, cover: Cover) -> SmallWeights | None:
        weights = cover.weight_list
        counts = [(2 * weight + unit) // (2 * unit) for weight in weights]
        errors = [weight - unit * count for weight, count in zip(weights, counts, strict=True)]
        small_unit = sum(map(abs, errors)) + 1
        if small_unit >= unit:
            return None
        small = [small_unit * count + error for count, error in zip(counts, errors, strict=True)]
        most = sum(error for error in errors if error > 0)
        return cls(with_weights(cover, small), unit, small_unit, most, sum(errors) - most)

    def small_target(self, target: int) -> int:
        """What a set has at least in the small weights, just if it has `target` in the large."""
        count = -((self.most_error - target) // self.unit)
        return self.small_unit * count + max(target - self.unit * count, self.least_error)

    def large_bound(self, bound: int) -> int:
        """The most large weight of a set that has at most `bound` in the small weights."""
        count = (bound - self.least_error) // self.small_unit
        return self.unit * count + min(bound - self.small_unit * count, self.most_error)

    def goal_for(self, goal: Goal) -> Goal:
        return goal if goal.maximises else PartialCover(max(0, self.small_target(goal.target)))


def _units_of(weights: list[int]) -> Iterator[int]:
    """Their greatest common divisor; then units of which they are all nearly multiples."""
    yield math.gcd(*weights)
    largest, units = max(weights), 1
    for weight in weights:
        ratio = Fraction(weight, largest).limit_denominator(_MOST_UNITS)
        units = math.lcm(units, ratio.denominator)
        if units > _MOST_UNITS:
            return
    yield max(1, round(Fraction(largest, units)))
