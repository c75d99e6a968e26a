"""Section 5: unit squares that one line crosses."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations

from pardom.core.model.line import Line
from pardom.core.model.shapes import Squares
from pardom.generators import graphs, shapes
from pardom.generators.intervals import has_one_length
from pardom.solvers.paper import boxes
from pardom.solvers.paper.dispatch import projections
from pardom.verify.engine.cases import Case, Seen
from pardom.verify.engine.oracles import Oracles
from pardom.verify.engine.staged import Observations, StagedClaim
from pardom.verify.engine.stages import built, large, small
from pardom.verify.paper import box_checks, proofs
from pardom.verify.paper.assertions import equal, require
from pardom.verify.paper.shape_stages import (
    BEYOND_STEPS,
    CAP_BRANCHES,
    RECURRENCE_BRANCHES,
    Setting,
    check_capped_recurrence,
)
from pardom.verify.paper.slope_stages import slope_stages
from pardom.verify.paper.strip_geometry import half_width, meet_inside
from pardom.verify.paper.worst_cases import in_four_corners

_UP_TO_45 = Setting("squares", shapes.squares, shapes.FLAT + shapes.DIAGONAL + shapes.GENTLE)
_FLAT = Setting("squares", shapes.squares, shapes.FLAT, cap=2)
_STEEP = Setting("squares", shapes.squares, shapes.OTHER)
_ON_THE_EDGE, _MEET = "centre on the strip's edge", "two squares meet"
_FOUR = "four disjoint squares in a box"

observation_2 = StagedClaim(
    "observation-2",
    "If a line at an angle $0° ≤ θ ≤ 45°$ crosses some unit squares, then every centre lies in "
    "the strip of width $√2 · sin(45° + θ)$, and no narrower strip would do. Two squares that "
    "meet do so inside the strip.",
    branches=(_ON_THE_EDGE, _MEET),
    notes=("This is geometry, decided in exact arithmetic: it needs no oracle.",),
    proofs=proofs.SQUARES.proofs(proofs.IN_STRIP, proofs.NARROWEST, proofs.MEET_INSIDE),
)


@observation_2.checks(
    small("random squares", _UP_TO_45.any(4, 24)),
    large("many random squares", _UP_TO_45.any(200, 240)),
)
def the_strip_holds_centres_and_meetings(squares: Squares, oracles: Oracles) -> Observations:
    strip = boxes.strip_of(squares)
    half, line, centres = half_width(strip), strip.line, boxes.centres_of(squares)
    yield require(all(map(strip.contains, centres)), "a centre lies outside the strip")
    x, y = line.at(Fraction(0), half)
    reaches = Squares([x], [y], squares.side).is_crossed(0, line)
    yield require(reaches, "a square centred on the strip's edge misses the line")
    if any(abs(line.across(centre)) == half for centre in centres):
        yield Seen(_ON_THE_EDGE, witness=squares.n < 10)
    for u, v in oracles.graph(squares).edges.tolist():
        inside = meet_inside(strip, squares.bounds(u), squares.bounds(v))
        yield require(inside, "two squares meet only outside the strip")
        yield Seen(_MEET)


result_1 = StagedClaim(
    "result-1",
    "For unit squares on a line, in square boxes of side $√2 · sin(45° + θ)$, some 4 squares "
    "dominate all that are centred in a box, and some 12 dominate all that touch it.",
    branches=(box_checks.NEEDS_SEVERAL, box_checks.ACROSS_BOXES),
    proofs=proofs.SQUARES.proofs(proofs.IN_STRIP, proofs.CLIQUES, proofs.TWO_BOXES),
)
result_1.checks(*_UP_TO_45.dense_stages(", by centre"))(box_checks.few_dominate_those_centred)
result_1.checks(*_UP_TO_45.dense_stages(", by touch"))(box_checks.few_dominate_those_touching)

lemma_3 = StagedClaim(
    "lemma-3",
    "For unit squares on a line, some optimal $k$-set has at most 11 centres in each box.",
    CAP_BRANCHES,
    notes=(
        "As repaired, it says that some optimal set of at most $k$ squares has at most 11 centres "
        "in each box.",
        "The proof replaces the choices in a box by 12 squares, which need not be fewer. It ends "
        "only if it starts from a smallest optimal set.",
    ),
    proofs=proofs.SQUARES.proofs(*proofs.OF_THE_CAP),
)
_UP_TO_45.check_cap(lemma_3)

square_dp = StagedClaim(
    "square-dp",
    "For $n$ unit squares on a line, the box recurrence with a cap of 11 gives $cover(k)$ in "
    "$O(kn³⁴)$ time.",
    RECURRENCE_BRANCHES,
    BEYOND_STEPS,
    proofs=proofs.SQUARES.proofs(proofs.NEIGHBOURS),
)
_UP_TO_45.check_recurrence(square_dp)
_UP_TO_45.check_exponent(square_dp, 34)
square_dp.checks(built("steps", lambda: [Case(graphs.path(120))]))(
    box_checks.recurrence_takes_its_steps
)

remark_1 = StagedClaim(
    "remark-1",
    "For unit squares on a horizontal line, all that are centred in one box meet, so a cap of 2 "
    "suffices and the box recurrence takes $O(kn⁷)$ time. The graph is the unit interval graph "
    "of their projections, so $O(nk log n)$ time suffices too.",
    (*RECURRENCE_BRANCHES, box_checks.OVER_THE_CAP, box_checks.ON_AN_AXIS),
    BEYOND_STEPS,
    notes=(
        "The paper states $O(kn⁷)$ and no cap. The cap of 2 is our inference: "
        "$3P − 1$ with $P = 1$, which gives that time.",
    ),
    proofs=proofs.FLAT_SQUARES.proofs(proofs.BOX_CLIQUE, proofs.NEIGHBOURS, proofs.PROJECTIONS),
)


check_capped_recurrence(remark_1, cap=2)
_FLAT.check_exponent(remark_1, 7)


@remark_1.checks(*_FLAT.recurrence_stages())
def flat_squares_are_intervals(
    squares: Squares, oracles: Oracles, k: int | None = None
) -> Observations:
    closed = oracles.graph(squares).neighbourhoods
    pairs = (pair for box in boxes.boxes_of(squares).values() for pair in combinations(box, 2))
    yield require(all(u in closed[v] for u, v in pairs), "two squares of one box are disjoint")
    yield require(has_one_length(projections(squares)), "the projections differ in length")
    yield from box_checks.projections_have_the_same_graph(squares, oracles, k)
    yield from box_checks.recurrence_gives_cover(squares, oracles, k, cap=_FLAT.cap)


@remark_1.checks(*_FLAT.cap_stages())
def a_cap_of_two_costs_nothing(squares: Squares, oracles: Oracles, k: int) -> Observations:
    return box_checks.cap_costs_nothing(squares, oracles, k, cap=_FLAT.cap)


@remark_1.checks(_FLAT.full_box_stage())
def a_cap_of_two_survives_a_full_box(squares: Squares, oracles: Oracles, k: int) -> Observations:
    return box_checks.recurrence_survives_a_full_box(squares, oracles, k, _FLAT.cap)


remark_2 = StagedClaim(
    "remark-2",
    "On a line at an angle $0° < θ < 45°$, one box can hold the centres of 4 disjoint unit "
    "squares.",
    branches=(_FOUR,),
    proofs=proofs.GENTLE_SQUARES.proofs(proofs.FOUR),
)


@remark_2.checks(*slope_stages(in_four_corners))
def a_box_holds_four_disjoint_squares(squares: Squares, oracles: Oracles) -> Observations:
    for fault in (
        equal("the number of boxes that the four squares take", 1, len(boxes.boxes_of(squares))),
        equal("γ of the four squares", 4, oracles.gamma(squares)),
    ):
        yield replace(fault, shrinks=False) if fault else None
    yield Seen(_FOUR, witness=True)


remark_3 = StagedClaim(
    "remark-3",
    "For unit squares, a line at any other angle reduces by symmetry to one with $0° ≤ θ ≤ 45°$, "
    "where the box recurrence gives $cover(k)$.",
    (
        "steep line",
        "falling line",
        box_checks.ACROSS_BOXES,
        box_checks.SHORT_OF_ALL,
        box_checks.NO_ROOM,
    ),
    proofs=proofs.OTHER_SQUARES.proofs(*proofs.OF_THE_CAP),
)


def mirrored(squares: Squares) -> Squares:
    """Reflected in the axes and in y = x, until the line rises by at most 45°."""
    line = boxes.stabbing_line(squares)
    signs = [-1 if part < 0 else 1 for part in line.direction]
    is_steep = abs(line.direction[1]) > abs(line.direction[0])

    def image(point: tuple[Fraction, Fraction]) -> tuple[Fraction, Fraction]:
        x, y = signs[0] * point[0], signs[1] * point[1]
        return (y, x) if is_steep else (x, y)

    x, y = zip(*map(image, boxes.centres_of(squares)), strict=True)
    return Squares(x, y, squares.side, Line(image(line.point), image(line.direction)))


@remark_3.checks(*_STEEP.recurrence_stages())
def other_angles_are_mirror_images(
    squares: Squares, oracles: Oracles, k: int | None = None
) -> Observations:
    image, (dx, dy) = mirrored(squares), boxes.stabbing_line(squares).direction
    run, rise = boxes.stabbing_line(image).direction
    yield require(0 <= rise <= run, "the mirrored line is not between 0° and 45°")
    is_same = oracles.graph(image).sorted_edges() == oracles.graph(squares).sorted_edges()
    yield require(is_same, "the mirrored squares have another graph")
    yield from box_checks.recurrence_gives_cover(image, oracles, k)
    if abs(dy) > abs(dx):
        yield Seen("steep line")
    if dx * dy < 0:
        yield Seen("falling line")


@remark_3.checks(_STEEP.full_box_stage())
def the_mirror_image_survives_a_full_box(
    squares: Squares, oracles: Oracles, k: int
) -> Observations:
    return box_checks.recurrence_survives_a_full_box(mirrored(squares), oracles, k)
