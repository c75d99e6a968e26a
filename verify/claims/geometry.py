"""Where squares and rectangles lie in a strip, exactly."""

import math
from fractions import Fraction
from itertools import pairwise

from pardom.core.boxes import Strip
from pardom.core.shapes import Bounds, Shapes


def half_width(strip: Strip) -> Fraction:
    """In the units of `Line.across`, in which it is rational for squares and rectangles."""
    square = strip.width_squared
    width = Fraction(math.isqrt(square.numerator), math.isqrt(square.denominator))
    assert width**2 == square
    return width / 2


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
