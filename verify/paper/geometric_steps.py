"""The geometric steps of sections 5 to 7, for all angles, positions and sizes.

Lengths are squared, as in `Strip`. Each step takes the factor by which its twin moves a constant.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations

import z3

from pardom.core.model.line import Point
from pardom.core.model.shapes import Bounds
from pardom.verify.paper.strip_geometry import in_the_corners
from pardom.verify.paper.symbolic_shapes import SIZE, Scene, Shape
from pardom.verify.paper.z3_prover import Implication, Term

Steps = Iterator[Implication]


def _apart(scene: Scene, p: Point, q: Point) -> tuple[Term, Term]:
    """The squared distances across the line and along it."""
    line = scene.line
    return (line.across(p) - line.across(q)) ** 2, (line.along(p) - line.along(q)) ** 2


def centres_lie_in_the_strip(scene: Scene, moved: Fraction) -> Steps:
    yield scene.implies(scene.crossings, scene.scaled(width=1 / moved).contains(scene.a.centre))


def no_narrower_strip_will_do(scene: Scene, moved: Fraction) -> Steps:
    x, y = z3.Reals("x y")
    square = Shape((x, y), Bounds.around(x, y, SIZE))
    yield scene.implies([scene.scaled(width=moved).contains((x, y))], scene.crosses(square))


def shapes_meet_inside_the_strip(scene: Scene, moved: Fraction) -> Steps:
    """Their common part is convex. So it meets the strip unless its corners lie to one side."""
    a, b, strip = scene.a.bounds, scene.b.bounds, scene.scaled(width=1 / moved)
    lows = [z3.If(p > q, p, q) for p, q in ((a.x_min, b.x_min), (a.y_min, b.y_min))]
    highs = [z3.If(p < q, p, q) for p, q in ((a.x_max, b.x_max), (a.y_max, b.y_max))]
    corners = Bounds(lows[0], highs[0], lows[1], highs[1]).corners
    for side in (1, -1):
        near = [z3.Or(side * scene.line.across(p) <= 0, strip.contains(p)) for p in corners]
        yield scene.implies([*scene.crossings, scene.meet(scene.a, scene.b)], z3.Or(near))


def cells_are_cliques(scene: Scene, moved: Fraction) -> Steps:
    (rows, columns), strip = scene.cells, scene.scaled(moved, moved)
    across, along = _apart(scene, scene.a.centre, scene.b.centre)
    goal = scene.meet(scene.a, scene.b)
    if scene.is_round:
        # z3 needs this in three steps: Pythagoras; a cell's diagonal is at most δ; so they meet.
        (ax, ay), (bx, by) = scene.a.centre, scene.b.centre
        distance, norm = (ax - bx) ** 2 + (ay - by) ** 2, scene.line.norm_squared
        yield scene.implies([], across + along == norm * distance)
        yield scene.implies([distance <= scene.smallest**2], goal)
        across, along = z3.Reals("across along")
        goal = across + along <= norm * scene.smallest**2
    in_one_cell = [rows**2 * across <= strip.width_squared]
    in_one_cell += [columns**2 * along <= strip.length_squared]
    yield scene.implies([*scene.cell_facts, *in_one_cell], goal)
    yield scene.implies(scene.cell_facts, rows * columns <= strip.dominators)


def a_box_is_a_clique(scene: Scene, moved: Fraction) -> Steps:
    _, along = _apart(scene, scene.a.centre, scene.b.centre)
    in_one_box = along <= scene.scaled(length=moved).length_squared
    yield scene.implies([*scene.crossings, in_one_box], scene.meet(scene.a, scene.b))


def neighbours_are_one_box_apart(scene: Scene, moved: Fraction) -> Steps:
    """Boxes are half-open, so two points at most a length apart have no whole box between them."""
    _, along = _apart(scene, scene.a.centre, scene.b.centre)
    is_near = along <= scene.scaled(length=1 / moved).length_squared
    crossings = [] if scene.is_round else scene.crossings  # disks need none, and z3 is quicker
    yield scene.implies([*crossings, scene.meet(scene.a, scene.b)], is_near)


def a_shape_touches_two_boxes(scene: Scene, moved: Fraction) -> Steps:
    """Two points of one shape, in the strip, differ in y by at most its height."""
    x, y, dx, dy = z3.Reals("x y dx dy")
    points = [(x, y), (x + dx, y + dy)]
    inside = [dy >= -SIZE, dy <= SIZE, *map(scene.strip.contains, points)]
    inside += [dx >= -SIZE, dx <= SIZE] * (scene.kind == "squares")
    _, along = _apart(scene, *points)
    yield scene.implies(inside, along <= scene.scaled(length=1 / moved).length_squared)


def projections_decide(scene: Scene, moved: Fraction) -> Steps:
    """On an axis. The twin lets the projections be a little apart."""
    a, b, gap = scene.a.bounds, scene.b.bounds, SIZE * z3.RealVal(moved - 1)
    low, high = (2, 3) if z3.is_true(z3.simplify(scene.line.direction[0] == 0)) else (0, 1)
    overlap = [a[low] <= b[high] + gap, b[low] <= a[high] + gap]
    yield scene.implies([*scene.crossings, *overlap], scene.meet(scene.a, scene.b))


def a_box_holds_four_disjoint_squares(scene: Scene, moved: Fraction) -> Steps:
    centres = [(x * SIZE, y * SIZE) for x, y in in_the_corners(scene.line)]
    squares = [Shape(centre, Bounds.around(*centre, SIZE)) for centre in centres]
    length_squared = scene.scaled(length=1 / moved).length_squared
    for square in squares:
        along = scene.line.along(square.centre)
        yield scene.implies(
            [], z3.And(scene.crosses(square), along >= 0, along**2 < length_squared)
        )
    for a, b in combinations(squares, 2):
        yield scene.implies([], z3.Not(scene.meet(a, b)))
