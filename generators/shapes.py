"""Shapes that a line crosses, at any slope, with the hard cases made on purpose.

They are placed on a lattice of hundredths, so that touching and tangency are exact and common.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from random import Random
from typing import NamedTuple, TypeAlias

import numpy as np

from pardom.core.model.exact import Column, Floats
from pardom.core.model.line import Line
from pardom.core.model.shapes import Disks, Rectangles, Shapes, Squares

Direction: TypeAlias = tuple[int, int]

FLAT: list[Direction] = [(1, 0)]
DIAGONAL: list[Direction] = [(1, 1)]
GENTLE: list[Direction] = [(4, 3), (2, 1), (3, 1), (24, 7), (10, 9), (7, 1)]
OTHER: list[Direction] = [(0, 1), (1, -1), (3, 4), (1, 2), (1, 7), (4, -3), (3, -1), (-1, 3)]
ANY = FLAT + DIAGONAL + GENTLE + OTHER

_UNIT = 100
_TOUCHING = [(1, 0), (0.8, 0.6), (0.6, 0.8), (0.96, 0.28), (0, 1)]

# Centres, in hundredths, of unit shapes on which cover(k) is not concave.
_NOT_CONCAVE: dict[tuple[bool, Direction], list[tuple[int, int]]] = {
    (True, (1, 0)): [(0, 50), (87, 50), (109, 26), (135, -50), (200, -50), (205, 50), (291, 50)],
    (False, (1, 1)): [(0, -80), (60, -10), (60, 160), (90, 70), (140, 240), (170, 120), (210, 130)],
    (False, (2, 1)): [(-10, -80), (40, -40), (50, 90), (130, 130), (140, 0), (240, 70), (240, 140)],
}


class _Placed(NamedTuple):
    x: int
    y: int
    size: int


class _Placer:
    """Places round or square shapes on the line through the origin with 0 ≤ rise ≤ run."""

    def __init__(self, rng: Random, run: int, rise: int, is_round: bool) -> None:
        self.rng, self.run, self.rise, self.is_round = rng, run, rise, is_round
        self.grain = rng.choice([1, 1, 10, 25, 50])

    def reach(self, size: int) -> int:
        """The largest |y·run − x·rise| of a centre whose shape meets the line."""
        if self.is_round:
            return math.isqrt(size**2 * (self.run**2 + self.rise**2) // 4)
        return size * (self.run + self.rise) // 2

    def anywhere(self, x: int, size: int) -> _Placed:
        x -= x % self.grain
        low = -((self.reach(size) - x * self.rise) // self.run)
        y = self.rng.randint(low, (self.reach(size) + x * self.rise) // self.run)
        return _Placed(x, max(low, y - y % self.grain), size)

    def tangent(self, x: int, size: int) -> _Placed:
        across = self.rng.choice([-1, 1]) * self.reach(size)
        while (across + x * self.rise) % self.run:
            x += 1
        return _Placed(x, (across + x * self.rise) // self.run, size)

    def touching(self, other: _Placed, size: int) -> _Placed:
        dx, dy = self.rng.choice(_TOUCHING)
        distance = (size + other.size) / 2 / (1 if self.is_round else max(dx, dy))
        x = other.x + round(dx * distance)
        y = other.y + round(dy * distance) * self.rng.choice([-1, 1])
        crossed = abs(y * self.run - x * self.rise) <= self.reach(size)
        return _Placed(x, y, size) if crossed else other._replace(size=max(size, other.size))

    def place(self, sizes: list[int], per_unit: float) -> list[_Placed]:
        rng, span = self.rng, max(1, round(len(sizes) * _UNIT / per_unit))
        stretch_at, stretch = rng.randrange(span), rng.choice([0, 0, 0, 300, 10**6])
        placed: list[_Placed] = []
        for size in sizes:
            x, trick = rng.randrange(span), rng.random()
            x += stretch * (x > stretch_at)
            if placed and trick < 0.2:
                placed.append(self.touching(rng.choice(placed), size))
            else:
                placed.append((self.tangent if trick < 0.5 else self.anywhere)(x, size))
        return placed


def _centres(
    rng: Random,
    sizes: list[int],
    directions: Sequence[Direction],
    is_round: bool,
    per_unit: float | None,
) -> tuple[Floats, Floats, Floats, Line]:
    """x, y and size in hundredths, and the line."""
    dx, dy = rng.choice(directions)
    rise, run = sorted((abs(dx), abs(dy)))
    pattern = _NOT_CONCAVE.get((is_round, (run, rise)), [])
    copies = 0
    if pattern and per_unit is None and set(sizes) == {_UNIT} and rng.random() < 0.4:
        copies = rng.randint(0, len(sizes) // len(pattern)) or len(sizes) // len(pattern)
    placed = _Placer(rng, run, rise, is_round).place(
        sizes[copies * len(pattern) :], per_unit or rng.choice([1, 2, 2, 3, 3, 5, 12])
    )
    for away in range(-1000 * copies, 0, 1000):
        placed += [_Placed(x + away * run, y + away * rise, _UNIT) for x, y in pattern]
    rng.shuffle(placed)
    x, y, size = np.array(placed, dtype=np.float64).reshape(-1, 3).T
    if abs(dy) > abs(dx):
        x, y = y, x
    x, y = x * (-1 if dx < 0 else 1), y * (-1 if dy < 0 else 1)

    # The boxes start anywhere, and often so that a centre lies on a border.
    line, start = Line((0, 0), (dx, dy)), Fraction(rng.randrange(400 * run), _UNIT)
    if placed and rng.random() < 0.5:
        start = line.along((Fraction(int(x[0]), _UNIT), Fraction(int(y[0]), _UNIT)))
    return x, y, size, Line(line.at(start, Fraction(0)), (dx, dy))


def squares(
    rng: Random, n: int, directions: Sequence[Direction] = ANY, per_unit: float | None = None
) -> Squares:
    x, y, _, line = _centres(rng, [_UNIT] * n, directions, False, per_unit)
    return Squares(x / _UNIT, y / _UNIT, 1, line)


def rectangles(
    rng: Random, n: int, directions: Sequence[Direction] = ANY, per_unit: float | None = None
) -> Rectangles:
    """Unit squares on the line, stretched to either side."""
    x, y, _, line = _centres(rng, [_UNIT] * n, directions, False, per_unit)
    stretches = rng.choice([[0], [0, 0, 25, 50, 100], [0, 0, 7, 60, 130, 400]])
    left, right = (np.array(rng.choices(stretches, k=n)) + _UNIT // 2 for _ in range(2))
    return Rectangles((x - left) / _UNIT, (x + right) / _UNIT, (y - _UNIT // 2) / _UNIT, 1, line)


def unit_disks(
    rng: Random, n: int, directions: Sequence[Direction] = ANY, per_unit: float | None = None
) -> Disks:
    x, y, _, line = _centres(rng, [_UNIT] * n, directions, True, per_unit)
    return Disks(x / _UNIT, y / _UNIT, 1, line)


def disks(
    rng: Random, n: int, directions: Sequence[Direction] = ANY, per_unit: float | None = None
) -> Disks:
    sizes = rng.choice([[100, 110, 140], [50, 70, 100], [100, 150, 200], [100, 120]])
    x, y, size, line = _centres(rng, rng.choices(sizes, k=n), directions, True, per_unit)
    return Disks(x / _UNIT, y / _UNIT, size / _UNIT, line)


def is_on_its_line(shapes: Shapes) -> bool:
    """As the paper assumes: the line crosses every shape, and none is higher than it is wide."""
    line, bounds = shapes.line, map(shapes.bounds, range(shapes.n))
    return (
        line is not None
        and shapes.first_missed is None
        and all(b.x_max - b.x_min >= b.y_max - b.y_min for b in bounds)
    )


def _shifted(shapes: Shapes, i: int, dx: Fraction, dy: Fraction) -> Shapes:
    """Shape i moved, unless that takes it off the line."""
    columns = {}
    for name, column in shapes.arguments().items():
        if isinstance(column, Column) and name[0] in "xy":
            columns[name] = column.with_entry(i, column[i] + (dx if name[0] == "x" else dy))
    moved = shapes.replaced(**columns)
    return moved if shapes.line is None or moved.is_crossed(i, shapes.line) else shapes


def shape_moved(rng: Random, shapes: Shapes) -> Shapes:
    """One shape moved a little, or to near another. A move off the line stops short of that."""
    i, reach = rng.randrange(shapes.n), rng.choice([5, 20, 60, 120])
    j = i if rng.random() < 0.8 else rng.randrange(shapes.n)
    dx, dy = (
        there - here + Fraction(rng.randint(-reach, reach), _UNIT)
        for here, there in zip(shapes.bounds(i).centre, shapes.bounds(j).centre, strict=True)
    )
    if (moved := _shifted(shapes, i, dx, dy)) is not shapes or shapes.line is None:
        return moved
    (x, y), line = shapes.bounds(i).centre, shapes.line
    along, across = line.along((x + dx, y + dy)), line.across((x + dx, y + dy))
    half_height = (shapes.bounds(i).y_max - y) * 99 / 100
    reach_across = math.sqrt(line.norm_squared) if shapes.is_round else sum(line.run_and_rise)
    edge = line.at(along, half_height * Fraction(reach_across) * (1 if across > 0 else -1))
    return _shifted(shapes, i, round(edge[0] - x, 2), round(edge[1] - y, 2))


def nudged(rng: Random, shapes: Shapes, digits: int = 12) -> Shapes:
    """A few shapes moved in that decimal place, so that some that touched just overlap or miss."""
    for i in rng.sample(range(shapes.n), min(3, shapes.n)):
        dx, dy = (Fraction(rng.randint(-1, 1), 10**digits) for _ in range(2))
        shapes = _shifted(shapes, i, dx, dy)
    return shapes
