"""The line that crosses a set of shapes."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from pardom.core.errors import InputError
from pardom.core.model.exact import Number, exact

Point: TypeAlias = tuple[Fraction, Fraction]


@dataclass(frozen=True, init=False)
class Line:
    """A line in the plane, in exact numbers.

    Parameters
    ----------
    point : (x, y)
        A point on it. The boxes of the solver "paper" start there.
    direction : (dx, dy)

    Raises
    ------
    InputError
        If the direction is (0, 0).

    Examples
    --------
    >>> upright = pardom.Line((0, 0), (0, 1))
    >>> pardom.minimum_dominating_set(pardom.Disks([0, 0], [0, 1], line=upright), "paper").value
    1
    """

    point: Point
    direction: Point

    def __init__(self, point: tuple[Number, Number], direction: tuple[Number, Number]) -> None:
        object.__setattr__(self, "point", _pair(point, "a line's point"))
        object.__setattr__(self, "direction", _pair(direction, "a line's direction"))
        if not any(self.direction):
            raise InputError("a line's direction cannot be (0, 0)")

    @property
    def norm_squared(self) -> Fraction:
        """|direction|². `along` and `across` leave this factor in, and so stay rational."""
        return self.direction[0] ** 2 + self.direction[1] ** 2

    @property
    def run_and_rise(self) -> Point:
        """|direction| times (cos θ, sin θ), where θ is the angle to the nearer axis."""
        rise, run = sorted(map(abs, self.direction))
        return run, rise

    def along(self, at: Point) -> Fraction:
        """|direction| times the distance from `point` to the foot of `at`."""
        (x, y), (dx, dy) = self.point, self.direction
        return (at[0] - x) * dx + (at[1] - y) * dy

    def across(self, at: Point) -> Fraction:
        """|direction| times the distance of `at` to the left of the line."""
        (x, y), (dx, dy) = self.point, self.direction
        return (at[1] - y) * dx - (at[0] - x) * dy

    def at(self, along: Fraction, across: Fraction) -> Point:
        """The point that has these values of `along` and `across`."""
        (x, y), (dx, dy), norm = self.point, self.direction, self.norm_squared
        return x + (along * dx - across * dy) / norm, y + (along * dy + across * dx) / norm


def _pair(given: object, what: str) -> Point:
    if not isinstance(given, tuple | list) or len(given) != 2:
        raise InputError(f"{what} must be a pair of numbers, not {given!r}")
    return exact(given[0], what), exact(given[1], what)


def as_line(given: Line | tuple[Number, Number] | None) -> Line | None:
    """A Line as it is; a pair (m, c) as the line y = mx + c."""
    if given is None or isinstance(given, Line):
        return given
    slope, intercept = _pair(given, "a line that is not a Line (slope, intercept)")
    return Line((0, intercept), (1, slope))
