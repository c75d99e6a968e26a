"""The paper's strip round the line, its boxes, and the cap on choices in a box (sections 5–7)."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from pardom.core.errors import InputError
from pardom.core.model.line import Line, Point
from pardom.core.model.shapes import Disks, Rectangles, Shapes, Squares

MIDDLE = Fraction(1, 2)
# The proofs of `pardom check` run these functions on variables, with a root that can take them.
Root = Callable[[Fraction], int]


def ceil_sqrt(square: Fraction) -> int:
    return math.isqrt(math.ceil(square) - 1) + 1 if square else 0


@dataclass(frozen=True)
class Strip:
    """Boxes along `line`: half-open along it, closed across it, box 0 starting at its point.

    Lengths are in the units of `Line.along`, and squared, which keeps them rational.
    `dominators` is the paper's P: so many shapes dominate all those centred in one box.
    """

    line: Line
    width_squared: Fraction
    length_squared: Fraction
    dominators: int

    @property
    def cap(self) -> int:
        """Lemma 3's bound on the choices in one box."""
        return 3 * self.dominators - 1

    def contains(self, point: Point) -> bool:
        return 4 * self.line.across(point) ** 2 <= self.width_squared

    def box_of(self, point: Point) -> int:
        along = self.line.along(point)
        boxes_squared = along**2 / self.length_squared
        return math.isqrt(math.floor(boxes_squared)) if along >= 0 else -ceil_sqrt(boxes_squared)


def square_strip(line: Line, side: Fraction) -> Strip:
    """Observation 2 and Result 1: square boxes of side √2·sin(45° + θ) = cos θ + sin θ."""
    box_side = side * sum(line.run_and_rise)
    return Strip(line, box_side**2, box_side**2, dominators=4)


def diagonal_strip(line: Line, height: Fraction) -> Strip:
    """Lemma 4: rectangles at 45°, in boxes √2 by 2√2."""
    unit_squared = height**2 * line.norm_squared
    return Strip(line, 2 * unit_squared, 8 * unit_squared, dominators=8)


def slanted_strip(line: Line, height: Fraction, ceil_sqrt: Root = ceil_sqrt) -> Strip:
    """Lemma 6: rectangles in boxes 2·cos θ by (1 + 2·cos²θ)/sin θ."""
    cos_squared = line.run_and_rise[0] ** 2 / line.norm_squared
    width_squared = 4 * cos_squared
    length_squared = (1 + 2 * cos_squared) ** 2 / (1 - cos_squared)
    dominators = ceil_sqrt(2 * width_squared) * ceil_sqrt(2 * length_squared)
    unit_squared = height**2 * line.norm_squared
    return Strip(line, width_squared * unit_squared, length_squared * unit_squared, dominators)


def disk_strip(
    line: Line, smallest: Fraction, largest: Fraction, ceil_sqrt: Root = ceil_sqrt
) -> Strip:
    """Theorems 7 and 8: boxes of side D, and P = ⌈√2·D/δ⌉², which is 4 for equal disks."""
    side_squared = largest**2 * line.norm_squared
    return Strip(line, side_squared, side_squared, ceil_sqrt(2 * (largest / smallest) ** 2) ** 2)


def stabbing_line(shapes: Shapes) -> Line:
    """The shapes' line, once it is seen to cross them all."""
    if shapes.line is None:
        raise InputError(
            "the paper's box solver needs the line that crosses the shapes: "
            "give a line, or use the solver auto"
        )
    if (i := shapes.first_missed) is not None:
        which = i if shapes.names is None else shapes.names[i]
        raise InputError(f"the line misses shape {which}: use the solver auto")
    return shapes.line


def strip_of(shapes: Shapes) -> Strip:
    """The strip of whichever of the paper's five settings the shapes are in."""
    line = stabbing_line(shapes)
    if isinstance(shapes, Squares):
        return square_strip(line, shapes.side)
    if isinstance(shapes, Disks):
        diameters = [shapes.diameter_of(i) for i in range(shapes.n)] or [Fraction(1)]
        return disk_strip(line, min(diameters), max(diameters))
    assert isinstance(shapes, Rectangles)
    run, rise = line.run_and_rise
    if rise == 0:
        raise InputError("rectangles on a line parallel to an axis have no boxes (Remark 4)")
    return (diagonal_strip if run == rise else slanted_strip)(line, shapes.height)


@lru_cache(maxsize=4)  # a check asks many times about one instance
def centres_of(shapes: Shapes, lean: Fraction = MIDDLE) -> list[Point]:
    """Each shape's centre. A rectangle's is that of a square inside it that meets the line.

    The paper allows any such square: `lean` runs from 0, the leftmost, to 1, the rightmost.
    """
    if not isinstance(shapes, Rectangles):
        return [shapes.bounds(i).centre for i in range(shapes.n)]
    line, half = stabbing_line(shapes), shapes.height / 2
    reach = half * sum(line.run_and_rise)
    centres = []
    for i in range(shapes.n):
        x_min, x_max, y_min, _ = shapes.bounds(i)
        left, right, y = x_min + half, x_max - half, y_min + half
        if right < left:
            raise InputError(
                "the paper's rectangles are at least as wide as they are high: use the solver auto"
            )
        if dy := line.direction[1]:
            on_line = line.across((Fraction(0), y)) / dy
            left = max(left, on_line - reach / abs(dy))
            right = min(right, on_line + reach / abs(dy))
        centres.append((left + lean * (right - left), y))
    return centres


@lru_cache(maxsize=4)
def boxes_of(shapes: Shapes, lean: Fraction = MIDDLE) -> dict[int, list[int]]:
    """The paper's S_i for each box i that holds a centre, in order along the line."""
    strip = strip_of(shapes)
    members: dict[int, list[int]] = {}
    for shape, centre in enumerate(centres_of(shapes, lean)):
        members.setdefault(strip.box_of(centre), []).append(shape)
    return dict(sorted(members.items()))
