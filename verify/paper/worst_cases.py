"""The worst cases that are known for the paper's constants, so that each is measured on them."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from pardom.core.model.line import Line
from pardom.core.model.shapes import Disks, Shapes, Squares
from pardom.generators.families import seeded
from pardom.generators.shapes import Direction
from pardom.solvers.paper.boxes import boxes_of, strip_of
from pardom.verify.engine.cases import Case
from pardom.verify.paper.crowded_boxes import OnALine
from pardom.verify.paper.strip_geometry import in_the_corners, touching

_START = Line((Fraction("3.291"), Fraction("1.097")), (3, 1))
# Found by `pardom hunt 'box_load <= 3'` and `<= 2`: some k needs 4 or 3 choices in one box.
_LOADED = {
    "squares": Squares(
        [1.15, -0.29, 0.7, -1.3, -0.47, 2.26, -0.11, 1.78],
        [-0.18, -0.14, 0.88, -0.96, -0.33, 0.09, -0.51, 1.25],
        line=_START,
    ),
    "disks": Disks(
        [4.31, -2.46, 4.33, 5.33, -2.18, 3.72, 4.76, 3.51],
        [1.21, -0.76, 1.2, 1.25, -1.2, 1.72, 2.11, 0.73],
        line=_START,
    ),
}


def in_four_corners(line: Line) -> Case:
    """Remark 2's four disjoint squares."""
    centres = in_the_corners(line)
    return Case(Squares([x for x, _ in centres], [y for _, y in centres], 1, line))


def disjoint_in_a_box(family: OnALine, directions: Sequence[Direction]) -> Iterator[Case]:
    """Of a crowd, many that are disjoint and centred in one box; and many that touch one."""
    for direction in directions[:3]:
        crowd = family(seeded(direction), 150, [direction], 25)
        groups = [boxes_of(crowd), *([] if crowd.is_round else [touching(strip_of(crowd), crowd)])]
        for by_box in groups:
            disjoint = (_greedily_disjoint(crowd, members) for members in by_box.values())
            yield Case(crowd.restricted(max(disjoint, key=len)))
    if isinstance(crowd, Squares):
        yield in_four_corners(Line((0, 0), (2, 1)))
    elif isinstance(crowd, Disks):
        yield Case(Disks([0, 0.27, 0.99], [0.5, -0.5, 0.23], line=(0, 0)))


def _greedily_disjoint(crowd: Shapes, members: list[int]) -> list[int]:
    closed, left, chosen = crowd.graph.neighbourhoods, set(members), []
    while left:
        chosen.append(min(sorted(left), key=lambda v: len(left.intersection(closed[v]))))
        left.difference_update(closed[chosen[-1]])
    return chosen


def loaded_boxes(kind: str) -> Iterator[Case]:
    """At each k, with twins that put the fullest box over the cap."""
    if shapes := _LOADED.get(kind):
        fullest = max(boxes_of(shapes).values(), key=len)
        filled = shapes.restricted([*range(shapes.n), *fullest[:1] * strip_of(shapes).cap])
        yield from (Case(filled, {"k": k}) for k in range(2, shapes.n))


def awkward_shares() -> list[tuple[int, Fraction]]:
    """Sizes n and shares α at which αn is whole, and in floats is a little more."""
    shares = ((n, Fraction(i, n)) for n in range(2, 40) for i in range(1, n))
    return [(n, alpha) for n, alpha in shares if float(alpha) * n > alpha * n]
