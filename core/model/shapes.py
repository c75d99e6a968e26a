"""Closed shapes in the plane. Two that share a point, even on their borders, are adjacent."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self, TypeAlias, cast

import numpy as np

from pardom.core.errors import InputError
from pardom.core.model.exact import (
    Column,
    Floats,
    Number,
    NumberList,
    order_keys,
    positive,
    ranked,
    require_same_length,
    spelled,
)
from pardom.core.model.graph import Graph, Instance, Names
from pardom.core.model.line import Line, Point, as_line
from pardom.core.model.rows import aligned, listed_names

GivenLine: TypeAlias = Line | tuple[Number, Number] | None
FloatBounds: TypeAlias = tuple[Floats, Floats, Floats, Floats]

# Hundreds of times the rounding error of any float computed here, relative to the coordinates.
_FLOAT_SLACK = 1e-13


class Bounds(NamedTuple):
    """An axis-parallel rectangle: a shape itself, or the square round a disk."""

    x_min: Fraction
    x_max: Fraction
    y_min: Fraction
    y_max: Fraction

    @classmethod
    def around(cls, x: Fraction, y: Fraction, size: Fraction) -> Bounds:
        half = size / 2
        return cls(x - half, x + half, y - half, y + half)

    @property
    def centre(self) -> Point:
        return (self.x_min + self.x_max) / 2, (self.y_min + self.y_max) / 2

    @property
    def corners(self) -> list[Point]:
        """Anticlockwise from the lower left."""
        x_min, x_max, y_min, y_max = self
        return [(x_min, y_min), (x_max, y_min), (x_max, y_max), (x_min, y_max)]


class Shapes(Instance):
    """What squares, rectangles and disks have in common."""

    is_round: ClassVar[bool] = False
    line: Line | None

    @abstractmethod
    def arguments(self) -> dict[str, Column | Fraction]:
        """The constructor's arguments, but for the line and the names."""

    @abstractmethod
    def bounds(self, i: int) -> Bounds:
        """Shape i, exactly."""

    @abstractmethod
    def float_bounds(self) -> FloatBounds:
        """x_min, x_max, y_min and y_max of every shape, up to rounding."""

    def meets(self, i: int, j: int) -> bool:
        a, b = self.bounds(i), self.bounds(j)
        return (
            a.x_min <= b.x_max and b.x_min <= a.x_max and a.y_min <= b.y_max and b.y_min <= a.y_max
        )

    def is_crossed(self, i: int, line: Line) -> bool:
        """Only the two corners furthest to either side of the line matter."""
        x_min, x_max, y_min, y_max = self.bounds(i)
        dx, dy = line.direction
        left, right = (x_min, x_max) if dy >= 0 else (x_max, x_min)
        top, bottom = (y_max, y_min) if dx >= 0 else (y_min, y_max)
        return line.across((right, bottom)) <= 0 <= line.across((left, top))

    @cached_property
    def first_missed(self) -> int | None:
        """The first shape that their line does not cross."""
        line = self.line
        return next((i for i in range(self.n) if not line or not self.is_crossed(i, line)), None)

    def replaced(self, **changes: Any) -> Self:
        """A copy, without names, with some of the constructor's arguments changed."""
        return type(self)(**{**self.arguments(), "line": self.line, **changes})

    def restricted(self, kept: Sequence[int]) -> Self:
        columns = {k: v.take(kept) for k, v in self.arguments().items() if isinstance(v, Column)}
        return self.replaced(**columns)

    @cached_property
    def graph(self) -> Graph:
        """Floats decide the clear pairs, and rationals the near-ties."""
        from pardom.core.model.overlaps import overlapping_pairs

        if self.n == 0:
            return Graph(0)
        sides, slack, floats_decide = self.sweep_input
        pairs, doubtful = overlapping_pairs(sides, slack, self.is_round and floats_decide)
        if not floats_decide:
            doubtful[:] = self.is_round
        apart = [row for row in np.flatnonzero(doubtful) if not self.meets(*pairs[row].tolist())]
        return Graph(self.n, np.delete(pairs, apart, axis=0) if apart else pairs, self.names)

    @cached_property
    def sweep_input(self) -> tuple[FloatBounds, float, bool]:
        """Rounded bounds and their error; or, where rounding would drown the shapes, ranks."""
        with np.errstate(all="ignore"):
            sides = self.float_bounds()
            largest = float(np.max([np.abs(side).max() for side in sides]))
            height = float(np.median(sides[3] - sides[2]))
        if 1e-100 < largest < 1e100 and largest * _FLOAT_SLACK < height / 100:
            return sides, largest * _FLOAT_SLACK, True
        x_min, x_max, y_min, y_max = zip(*map(self.bounds, range(self.n)), strict=True)
        return (*ranked(x_min, x_max), *ranked(y_min, y_max)), 0.0, False

    def __repr__(self) -> str:
        shown = (
            f"{name}={value if isinstance(value, Column) else spelled(value)}"
            for name, value in self.arguments().items()
        )
        return f"{type(self).__name__}({', '.join(shown)})"


def _rounded(size: Fraction) -> Floats:
    return Column([size], "size").floats


def _around(x: Column, y: Column, size: Floats) -> FloatBounds:
    return x.floats - size / 2, x.floats + size / 2, y.floats - size / 2, y.floats + size / 2


class Squares(Shapes):
    """Closed, axis-parallel squares of one size, as their intersection graph.

    Parameters
    ----------
    x, y : list or array of numbers
        The centres.
    side : number, default 1
    line : Line or (slope, intercept), optional
        A line that crosses them all. Only the solver "paper" needs it.
    names : sequence, optional
        What output calls them. Their vertices are 0, 1, … in any case.

    Raises
    ------
    InputError
        If the lists differ in length, or the side is not positive.

    Examples
    --------
    >>> pardom.minimum_dominating_set(pardom.Squares([0, 1, 2], [0, 1, 2])).vertices
    (1,)
    """

    kind = "squares"

    def __init__(
        self,
        x: NumberList,
        y: NumberList,
        side: Number = 1,
        line: GivenLine = None,
        *,
        names: Names | None = None,
    ) -> None:
        self.row_index, (x, y, names) = aligned(x=x, y=y, names=names)
        self.x, self.y, self.side = Column(x, "x"), Column(y, "y"), positive(side, "side")
        self.n = require_same_length(x=self.x, y=self.y)
        self.line, self.names = as_line(line), listed_names(names)

    def arguments(self) -> dict[str, Column | Fraction]:
        return {"x": self.x, "y": self.y, "side": self.side}

    def bounds(self, i: int) -> Bounds:
        return Bounds.around(self.x[i], self.y[i], self.side)

    def float_bounds(self) -> FloatBounds:
        return _around(self.x, self.y, _rounded(self.side))


class Rectangles(Shapes):
    """Closed, axis-parallel rectangles of one height, as their intersection graph.

    Parameters
    ----------
    x_min, x_max, y_min : list or array of numbers
        The left, right and lower sides.
    height : number, default 1
    line : Line or (slope, intercept), optional
        A line that crosses them all. Only the solver "paper" needs it.
    names : sequence, optional
        What output calls them. Their vertices are 0, 1, … in any case.

    Raises
    ------
    InputError
        If the lists differ in length, or a rectangle has a negative width.

    Examples
    --------
    >>> pardom.coverage_profile(pardom.Rectangles([0, 2, 9], [2, 4, 10], [0, 1, 0]))
    (0, 2, 3)
    """

    kind = "rectangles"

    def __init__(
        self,
        x_min: NumberList,
        x_max: NumberList,
        y_min: NumberList,
        height: Number = 1,
        line: GivenLine = None,
        *,
        names: Names | None = None,
    ) -> None:
        self.row_index, (x_min, x_max, y_min, names) = aligned(
            x_min=x_min, x_max=x_max, y_min=y_min, names=names
        )
        self.x_min, self.x_max = Column(x_min, "x_min"), Column(x_max, "x_max")
        self.y_min, self.height = Column(y_min, "y_min"), positive(height, "height")
        self.n = require_same_length(x_min=self.x_min, x_max=self.x_max, y_min=self.y_min)
        self.line, self.names = as_line(line), listed_names(names)
        lefts, rights = order_keys(self.x_min, self.x_max)
        if (rights < lefts).any():
            raise InputError(f"rectangle {np.argmax(rights < lefts)} has x_max below its x_min")

    def arguments(self) -> dict[str, Column | Fraction]:
        columns = {"x_min": self.x_min, "x_max": self.x_max, "y_min": self.y_min}
        return {**columns, "height": self.height}

    def bounds(self, i: int) -> Bounds:
        return Bounds(self.x_min[i], self.x_max[i], self.y_min[i], self.y_min[i] + self.height)

    def float_bounds(self) -> FloatBounds:
        bottoms = self.y_min.floats
        return self.x_min.floats, self.x_max.floats, bottoms, bottoms + _rounded(self.height)


class Disks(Shapes):
    """Closed disks, as their intersection graph. With one diameter it is a unit disk graph.

    Parameters
    ----------
    x, y : list or array of numbers
        The centres.
    diameter : number or list of numbers, default 1
    line : Line or (slope, intercept), optional
        A line that crosses them all. Only the solver "paper" needs it.
    names : sequence, optional
        What output calls them. Their vertices are 0, 1, … in any case.

    Raises
    ------
    InputError
        If the lists differ in length, or a diameter is not positive.

    Examples
    --------
    >>> pardom.minimum_dominating_set(pardom.Disks([0, 0.6, 5], [0, 0.8, 0])).value
    2
    """

    kind = "disks"
    is_round = True

    def __init__(
        self,
        x: NumberList,
        y: NumberList,
        diameter: Number | NumberList = 1,
        line: GivenLine = None,
        *,
        names: Names | None = None,
    ) -> None:
        self.row_index, (x, y, diameter, names) = aligned(x=x, y=y, diameter=diameter, names=names)
        self.x, self.y = Column(x, "x"), Column(y, "y")
        self.n = require_same_length(x=self.x, y=self.y)
        self.line, self.names = as_line(line), listed_names(names)
        self.diameter: Column | Fraction
        if np.isscalar(diameter) or not hasattr(diameter, "__len__"):
            self.diameter = positive(diameter, "diameter")
            return
        self.diameter = Column(cast(NumberList, diameter), "diameter")
        require_same_length(x=self.x, diameter=self.diameter)
        for i in np.flatnonzero(self.diameter.floats <= 0).tolist():
            positive(self.diameter[i], f"diameter[{i}]")

    def diameter_of(self, i: int) -> Fraction:
        return self.diameter[i] if isinstance(self.diameter, Column) else self.diameter

    def arguments(self) -> dict[str, Column | Fraction]:
        return {"x": self.x, "y": self.y, "diameter": self.diameter}

    def bounds(self, i: int) -> Bounds:
        return Bounds.around(self.x[i], self.y[i], self.diameter_of(i))

    def float_bounds(self) -> FloatBounds:
        size = self.diameter
        return _around(self.x, self.y, size.floats if isinstance(size, Column) else _rounded(size))

    def meets(self, i: int, j: int) -> bool:
        distance_squared = (self.x[i] - self.x[j]) ** 2 + (self.y[i] - self.y[j]) ** 2
        return 4 * distance_squared <= (self.diameter_of(i) + self.diameter_of(j)) ** 2

    def is_crossed(self, i: int, line: Line) -> bool:
        across = line.across((self.x[i], self.y[i]))
        return 4 * across**2 <= self.diameter_of(i) ** 2 * line.norm_squared
