"""Where squares and rectangles lie in a strip, exactly."""

import math
from fractions import Fraction
from itertools import count, pairwise
from typing import NamedTuple

from pardom.core.model.line import Line, Point
from pardom.core.model.shapes import Bounds, Shapes, Squares
from pardom.solvers.paper.boxes import Strip


def half_width(strip: Strip) -> Fraction:
    """In the units of `Line.across`, in which it is rational for squares and rectangles."""
    square = strip.width_squared
    width = Fraction(math.isqrt(square.numerator), math.isqrt(square.denominator))
    assert width**2 == square
    return width / 2


def in_the_corners(line: Line) -> list[Point]:
    """Centres in a box's corners, the far two pulled in a little because the box is half-open."""
    run, rise = line.run_and_rise
    side = run + rise
    length = (side + line.norm_squared / run) / 2
    return [line.at(s, t) for s in (0 * length, length) for t in (-side / 2, side / 2)]


class Stated(NamedTuple):
    """The paper's own box, squared, and its P: written out apart from `core.boxes`."""

    width_squared: Fraction
    length_squared: Fraction
    dominators: int

    @classmethod
    def of(cls, shapes: Shapes, line: Line) -> "Stated":
        small, large = sorted(part * part for part in line.direction)
        sin2, cos2 = small / (small + large), large / (small + large)
        heights = [b.y_max - b.y_min for b in map(shapes.bounds, range(shapes.n))]
        unit = max(heights) ** 2

        def cells(square: Fraction) -> int:
            """⌈√2 · √square⌉."""
            return next(i for i in count(math.isqrt(int(2 * square))) if i * i >= 2 * square)

        if shapes.is_round:
            return cls(unit, unit, cells(unit / min(heights) ** 2) ** 2)
        if isinstance(shapes, Squares):
            side = unit * (1 + 2 * abs(line.direction[0] * line.direction[1]) / (small + large))
            return cls(side, side, 4)
        if sin2 == cos2:
            return cls(2 * unit, 8 * unit, 8)
        width, length = 4 * cos2, (1 + 2 * cos2) ** 2 / sin2
        return cls(width * unit, length * unit, cells(width) * cells(length))

    def holds(self, box: int, point: Point, line: Line) -> bool:
        """box · length ≤ the distance along the line < (box + 1) · length, by signed squares."""
        (x, y), (dx, dy) = line.point, line.direction
        along = (point[0] - x) * dx + (point[1] - y) * dy
        signed = along * abs(along) / (dx * dx + dy * dy) / self.length_squared
        return box * abs(box) <= signed < (box + 1) * abs(box + 1)


def meet_inside(strip: Strip, a: Bounds, b: Bounds) -> bool:
    """Whether two shapes that meet share a point of the strip."""
    common = Bounds(
        max(a.x_min, b.x_min), min(a.x_max, b.x_max), max(a.y_min, b.y_min), min(a.y_max, b.y_max)
    )
    sides = [strip.line.across(corner) for corner in common.corners]
    return 4 * max(min(sides), -max(sides), Fraction(0)) ** 2 <= strip.width_squared


def touching(strip: Strip, shapes: Shapes) -> dict[int, list[int]]:
    """For each box, the shapes that have a point in it."""
    line, half = strip.line, half_width(strip)
    members: dict[int, list[int]] = {}
    for shape in range(shapes.n):
        corners = [(line.along(p), line.across(p)) for p in shapes.bounds(shape).corners]
        # The corners of the shape clipped to the strip: its own, and where its sides leave.
        clipped = [along for along, across in corners if abs(across) <= half]
        for (s, u), (t, v) in pairwise([*corners, corners[0]]):
            edges = [edge for edge in (-half, half) if min(u, v) < edge < max(u, v)]
            clipped += [s + (t - s) * (edge - u) / (v - u) for edge in edges]
        first, last = (strip.box_of(line.at(end(clipped), Fraction(0))) for end in (min, max))
        for box in range(first, last + 1):
            members.setdefault(box, []).append(shape)
    return members
