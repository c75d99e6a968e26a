"""Shapes with a chosen number of centres in the paper's boxes."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from random import Random
from typing import TypeAlias

from pardom.core.model.exact import Column
from pardom.core.model.line import Line
from pardom.core.model.shapes import Shapes
from pardom.generators.shapes import Direction
from pardom.solvers.paper.boxes import boxes_of, centres_of, stabbing_line, strip_of

# As `squares`, `rectangles`, `unit_disks` and `disks`: rng, n, directions, shapes per unit.
OnALine: TypeAlias = Callable[[Random, int, Sequence[Direction], float | None], Shapes]


def thinned(shapes: Shapes, most: int, n: int) -> Shapes:
    """The first n along the line, when only `most` of each box are kept."""
    return shapes.restricted(
        [shape for box in boxes_of(shapes).values() for shape in box[:most]][:n]
    )


def with_the_line_reversed(shapes: Shapes) -> Shapes:
    line = stabbing_line(shapes)
    return shapes.replaced(line=Line(line.point, (-line.direction[0], -line.direction[1])))


def on_an_edge(rng: Random, shapes: Shapes, lean: Fraction) -> Shapes:
    """With the boxes moved, so that a centre is on the edge of one, or within 10⁻²⁰ of it."""
    strip, scale = strip_of(shapes), 10**20
    length = Fraction(math.isqrt(math.floor(strip.length_squared * scale**2)), scale)
    start = strip.line.along(rng.choice(centres_of(shapes, lean))) + length * rng.randint(-2, 2)
    point = strip.line.at(start + Fraction(rng.randint(-1, 1), scale), Fraction(0))
    return shapes.replaced(line=Line(point, strip.line.direction))


def overfull(rng: Random, family: OnALine, direction: Direction, cap: int | None) -> Shapes:
    """One box with a centre or two more than its cap: by default, the paper's."""
    n = 30
    while True:
        crowd = family(rng, n, [direction], n)
        wanted = (cap or strip_of(crowd).cap) + rng.randint(1, 2)
        if len(fullest := max(boxes_of(crowd).values(), key=len)) >= wanted:
            box = crowd.restricted(fullest[:wanted])
            # Dropping disks can change the boxes, which depend on the diameters.
            if len(boxes_of(box)) == 1 and box.n > (cap or strip_of(box).cap):
                return box
        else:
            n = max(n, 2 * wanted) + 10


def joined(first: Shapes, second: Shapes) -> Shapes:
    """The shapes of both, on the line of the first."""
    theirs = second.arguments()
    columns = {}
    for name, column in first.arguments().items():
        if isinstance(column, Column) and isinstance(other := theirs[name], Column):
            columns[name] = [*column, *other]
    return first.replaced(**columns)
