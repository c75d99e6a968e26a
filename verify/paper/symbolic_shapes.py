"""Two shapes on a line, with z3's variables for the slope, the positions and the sizes.

The strip comes from `core.boxes`: the functions that the solvers call are run on these variables.
"""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import z3

from pardom.core.model.line import Line, Point
from pardom.core.model.shapes import Bounds, Disks, Rectangles
from pardom.solvers.paper import boxes
from pardom.verify.engine.cases import Case
from pardom.verify.paper.z3_prover import Implication, Term

SLOPE, SIZE = z3.Reals("slope size")


class _AnyLine(Line):
    """Through the origin, as the shapes may be anywhere. `rise` is at most 1."""

    def __init__(self, rise: Term, is_steep: bool, falls: bool) -> None:
        run = z3.RealVal(1)
        dx, dy = (rise, run) if is_steep else (run, rise)
        vars(self).update(point=(0, 0), direction=(dx, -dy if falls else dy), rise=rise)

    @property
    def run_and_rise(self) -> Point:
        return z3.RealVal(1), vars(self)["rise"]


class Angles(NamedTuple):
    """Slopes from 0 to 1: "0", "1", "between" them, or "all"; and their mirror images."""

    slopes: str
    is_steep: bool = False
    falls: bool = False


class Shape(NamedTuple):
    """A disk has the centre and the width of its bounds."""

    centre: Point
    bounds: Bounds

    @property
    def width(self) -> Term:
        return self.bounds.x_max - self.bounds.x_min


class Scene:
    """`crossings` say that the line crosses the shapes `a` and `b`; `cells` cut up a box."""

    def __init__(self, kind: str, angles: Angles) -> None:
        self.is_round, self.facts = kind.endswith("disks"), [SIZE > 0]
        self.kind, slopes = kind, angles.slopes
        self.slope = z3.RealVal(slopes) if slopes.isdigit() else SLOPE
        self.facts += [SLOPE >= 0, SLOPE <= 1] if slopes == "all" else [SLOPE > 0, SLOPE < 1]
        self.line = _AnyLine(self.slope, angles.is_steep, angles.falls)
        self._roots: list[Term] = []
        self.cell_facts: list[Term] = []
        self.crossings: list[Term] = []
        self.smallest = z3.Real("smallest") if kind == "disks" else SIZE
        self.facts += [self.smallest > 0, self.smallest <= SIZE]
        if self.is_round:
            self.strip = boxes.disk_strip(self.line, self.smallest, SIZE, self._root)
        elif kind == "squares":
            self.strip = boxes.square_strip(self.line, SIZE)
        elif slopes.isdigit():  # on an axis there is no strip, and none is asked about
            self.strip = boxes.diagonal_strip(self.line, SIZE)
        else:
            self.strip = boxes.slanted_strip(self.line, SIZE, self._root)
        # Across and along. A fixed P is cut into two rows.
        self.cells = (self._roots * 2)[:2] or [2, self.strip.dominators // 2]
        self.a, self.b = (self._shape(kind, name) for name in "ab")

    def _root(self, square: Term) -> Term:
        """All that a proof needs of ⌈√square⌉. `ceil_sqrt` itself is checked on cases."""
        self._roots.append(root := z3.Real(f"root{len(self._roots)}"))
        self.cell_facts += [root > 0, root * root >= square]
        return root

    def _shape(self, kind: str, name: str) -> Shape:
        x, y, left, right = z3.Reals([f"{name}_{part}" for part in ("x", "y", "left", "right")])
        if name == "b":  # from the other, which then drops out of every distance
            x, y = x + z3.Real("a_x"), y + z3.Real("a_y")
        if kind == "disks":
            self.facts += [self.smallest <= left, left <= SIZE]
        shape = Shape((x, y), Bounds.around(x, y, left if kind == "disks" else SIZE))
        self.crossings.append(self.crosses(shape))
        if kind != "rectangles":
            return shape
        self.facts += [left <= shape.bounds.x_min, shape.bounds.x_max <= right]
        return Shape((x, y), shape.bounds._replace(x_min=left, x_max=right))

    def crosses(self, shape: Shape) -> Term:
        """From the coordinates alone, so that a fault in `Line` cannot cancel out."""
        dx, dy = self.line.direction
        if self.is_round:
            x, y = shape.centre
            return 4 * (y * dx - x * dy) ** 2 <= shape.width**2 * (dx * dx + dy * dy)
        sides = [y * dx - x * dy for x, y in shape.bounds.corners]
        return z3.And(z3.Or([side <= 0 for side in sides]), z3.Or([side >= 0 for side in sides]))

    def meet(self, a: Shape, b: Shape) -> Term:
        if self.is_round:
            (ax, ay), (bx, by) = a.centre, b.centre
            return 4 * ((ax - bx) ** 2 + (ay - by) ** 2) <= (a.width + b.width) ** 2
        p, q = a.bounds, b.bounds
        return z3.And(
            p.x_min <= q.x_max, q.x_min <= p.x_max, p.y_min <= q.y_max, q.y_min <= p.y_max
        )

    def scaled(self, width: Fraction = Fraction(1), length: Fraction = Fraction(1)) -> boxes.Strip:
        strip = self.strip
        return replace(
            strip,
            width_squared=strip.width_squared * z3.RealVal(width**2),
            length_squared=strip.length_squared * z3.RealVal(length**2),
        )

    def implies(self, hypotheses: list[Term], conclusion: Term) -> Implication:
        return Implication([*self.facts, *hypotheses], conclusion, self._example)

    def _example(self, value: Callable[[Term], Fraction]) -> tuple[Case, str]:
        x_min, x_max, y_min, _ = zip(*(map(value, x.bounds) for x in (self.a, self.b)), strict=True)
        dx, dy = (f"{float(value(part)):.6g}" for part in self.line.direction)
        where = f"on the line from (0, 0) along ({dx}, {dy})"
        if not self.is_round:
            return Case(Rectangles(x_min, x_max, y_min, value(SIZE))), where
        x, y = zip(*(map(value, shape.centre) for shape in (self.a, self.b)), strict=True)
        return Case(Disks(x, y, [value(self.a.width), value(self.b.width)])), where
