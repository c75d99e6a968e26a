"""Section 6: rectangles of height 1 and width at least 1 that one line crosses."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from pardom.core.model.graph import Graph
from pardom.core.model.line import Line
from pardom.core.model.shapes import Rectangles
from pardom.generators import shapes
from pardom.solvers.paper import boxes
from pardom.solvers.paper.dispatch import projections
from pardom.verify.engine.cases import Case, Seen, Skip
from pardom.verify.engine.oracles import Oracles
from pardom.verify.engine.staged import Observations, StagedClaim
from pardom.verify.engine.stages import built, large, small
from pardom.verify.paper import box_checks, intervals, proofs
from pardom.verify.paper.assertions import equal, require
from pardom.verify.paper.shape_stages import (
    BEYOND_STEPS,
    CAP_BRANCHES,
    RECURRENCE_BRANCHES,
    Setting,
)
from pardom.verify.paper.slope_stages import slope_stages
from pardom.verify.paper.strip_geometry import meet_inside

_OFF_THE_AXES = [direction for direction in shapes.OTHER if 0 not in direction]
_DIAGONAL = Setting("rectangles", shapes.rectangles, shapes.DIAGONAL)
_GENTLE = Setting("rectangles", shapes.rectangles, shapes.GENTLE, tight=[(10, 9), (4, 3)])
_OTHER = Setting("rectangles", shapes.rectangles, _OFF_THE_AXES, tight=[(9, 10), (10, -9), (-3, 4)])
_FLAT = Setting("rectangles", shapes.rectangles, shapes.FLAT)
_VERTICAL = Setting("rectangles on a vertical line", shapes.rectangles, [(0, 1)])
_MISSED, _MEET = "meeting that only the wider strip holds", "two rectangles meet"
_DOMINATED = (box_checks.NEEDS_SEVERAL, box_checks.ACROSS_BOXES)
_WITH_CAP = (*RECURRENCE_BRANCHES, box_checks.OVER_THE_CAP)

lemma_4 = StagedClaim(
    "lemma-4",
    "For rectangles of unit height on the line $y = x$, in boxes of $√2$ by $2√2$, some 8 "
    "rectangles dominate all that are centred in a box.",
    _DOMINATED,
    proofs=proofs.DIAGONAL.proofs(proofs.IN_STRIP, proofs.CLIQUES, proofs.MEET_INSIDE),
)
lemma_4.checks(*_DIAGONAL.dense_stages())(box_checks.few_dominate_those_centred)

corollary_2 = StagedClaim(
    "corollary-2",
    "For rectangles of unit height on the line $y = x$, some 24 dominate all that touch a box.",
    (box_checks.NEEDS_SEVERAL,),
    proofs=proofs.DIAGONAL.proofs(proofs.CLIQUES, proofs.TWO_BOXES),
)
corollary_2.checks(*_DIAGONAL.dense_stages())(box_checks.few_dominate_those_touching)

lemma_5 = StagedClaim(
    "lemma-5",
    "For rectangles of unit height on the line $y = x$, some optimal $k$-set has at most 23 "
    "centres in each box.",
    CAP_BRANCHES,
    notes=(
        "As repaired, it says that some optimal set of at most $k$ rectangles has at most 23 "
        "centres in each box.",
    ),
    proofs=proofs.DIAGONAL.proofs(*proofs.OF_THE_CAP),
)
_DIAGONAL.check_cap(lemma_5)

rectangle_dp = StagedClaim(
    "rectangle-dp",
    "For $n$ rectangles of unit height on the line $y = x$, the box recurrence with a cap of 23 "
    "gives $cover(k)$ in $O(kn⁷⁰)$ time.",
    RECURRENCE_BRANCHES,
    BEYOND_STEPS,
    proofs=proofs.DIAGONAL.proofs(proofs.NEIGHBOURS),
)
_DIAGONAL.check_recurrence(rectangle_dp, cap=23)
_DIAGONAL.check_exponent(rectangle_dp, 70)

observation_3 = StagedClaim(
    "observation-3",
    "On a line at an angle $0° < θ < 45°$, two rectangles of unit height may meet only outside "
    "the strip that serves for squares. They always meet inside the strip of width $2 cos θ$.",
    branches=(_MISSED, _MEET),
    cannot_show="Angles of irrational slope. A witness is built for each slope that is run.",
    proofs=proofs.GENTLE.proofs(proofs.MEET_INSIDE),
)


def _corner_to_corner(line: Line) -> Case:
    """Two rectangles that touch one unit below the line."""
    run, rise = line.run_and_rise
    return Case(Rectangles([-1, run / rise], [run / rise, run / rise + 1], [-1, 0], 1, line))


@observation_3.checks(*slope_stages(_corner_to_corner))
def the_squares_strip_misses_a_meeting(rectangles: Rectangles, oracles: Oracles) -> Observations:
    if rectangles.n != 2:
        raise Skip
    strip = boxes.square_strip(boxes.stabbing_line(rectangles), rectangles.height)
    seen = Graph(2, [(0, 1)] if meet_inside(strip, *map(rectangles.bounds, (0, 1))) else [])
    for fault in (
        equal("γ of the two rectangles", 1, oracles.gamma(rectangles)),
        equal("γ of their parts in the squares' strip", 2, oracles.gamma(seen)),
    ):
        yield replace(fault, shrinks=False, variety="witness") if fault else None
    yield Seen(_MISSED, witness=True)
    yield from the_wider_strip_holds_every_meeting(rectangles, oracles)


@observation_3.checks(
    small("random rectangles", _GENTLE.any(4, 24)),
    large("many random rectangles", _GENTLE.any(200, 240)),
)
def the_wider_strip_holds_every_meeting(
    rectangles: Rectangles, oracles: Oracles, lean: Fraction = boxes.MIDDLE
) -> Observations:
    strip = boxes.strip_of(rectangles)
    for u, v in oracles.graph(rectangles).edges.tolist():
        inside = meet_inside(strip, rectangles.bounds(u), rectangles.bounds(v))
        yield require(inside, "two rectangles meet only outside the strip of width 2·cos θ")
        yield Seen(_MEET)
    yield from box_checks.boxes_fit(rectangles, oracles, lean)


lemma_6 = StagedClaim(
    "lemma-6",
    "For rectangles of unit height on a line at an angle $0° < θ < 45°$, in boxes of $2 cos θ$ "
    "by $(1 + 2 cos²θ)/sin θ$, some $P = ⌈2√2 cos θ⌉ · ⌈√2 (1 + 2 cos²θ)/sin θ⌉$ rectangles "
    "dominate all that are centred in a box.",
    _DOMINATED,
    proofs=proofs.GENTLE.proofs(proofs.IN_STRIP, proofs.CLIQUES, proofs.TWO_BOXES),
)
lemma_6.checks(*_GENTLE.dense_stages())(box_checks.few_dominate_those_centred)

theorem_6 = StagedClaim(
    "theorem-6",
    "For rectangles of unit height on a line at an angle $0° < θ < 45°$, the box recurrence with"
    " a cap of $3P − 1$ gives $cover(k)$ in $O(kn^{3(3P − 1) + 1})$ time, where $P$ is as in "
    "Lemma 6.",
    _WITH_CAP,
    BEYOND_STEPS,
    proofs=proofs.GENTLE.proofs(*proofs.OF_THE_CAP),
)
_GENTLE.check_recurrence(theorem_6, with_cap=True)

remark_4 = StagedClaim(
    "remark-4",
    "The graph of rectangles on a horizontal line is the interval graph of their projections, "
    "so the recurrences of Section 4 give $cover(k)$ in $O(n²k)$ time.",
    branches=(box_checks.ON_AN_AXIS, box_checks.SHORT_OF_ALL),
    proofs=proofs.FLAT.proofs(proofs.PROJECTIONS),
)
remark_4.checks(*_FLAT.projection_stages())(box_checks.projections_have_the_same_graph)


def _nested_and_apart() -> Iterator[Case]:
    for left, right in (([0, 1], [4, 3]), ([0, 2], [1, 3])):
        yield Case(Rectangles(left, right, [0, 0], 1, Line((0, 0), (1, 0))))


@remark_4.checks(built("two rectangles, as printed", _nested_and_apart))
def section_4_solves_the_projections(
    rectangles: Rectangles, oracles: Oracles, k: int | None = None
) -> Observations:
    observed = intervals.tailored_recurrence_gives_cover(projections(rectangles), oracles, k)
    return (each for each in observed if not isinstance(each, Seen))


remark_5 = StagedClaim(
    "remark-5",
    "For rectangles of unit height, the box recurrence works on any other slanted line too, with"
    " $θ$ the angle to the nearer axis and the rectangles not transposed. On a line parallel to "
    "an axis, the graph is that of the projections.",
    (*_WITH_CAP, box_checks.ON_AN_AXIS),
    BEYOND_STEPS,
    proofs=proofs.OTHER.proofs(*proofs.OF_THE_CAP),
)
_OTHER.check_recurrence(remark_5, with_cap=True)
remark_5.checks(*_VERTICAL.projection_stages())(box_checks.projections_have_the_same_graph)
