"""What sections 5 to 7 say in every setting. `lean` picks each rectangle's centre."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import accumulate, pairwise

from pardom.core.errors import Inconsistent, TooLarge
from pardom.core.model.graph import Graph
from pardom.core.model.line import Point
from pardom.core.model.shapes import Rectangles, Shapes
from pardom.problems.goals import Cap, MaxCoverage, PartialCover
from pardom.solvers.paper import boxes
from pardom.solvers.paper.box_recurrence import MAX_STEPS, BoxRecurrence
from pardom.solvers.paper.boxes import MIDDLE
from pardom.solvers.paper.dispatch import projections
from pardom.solvers.paper.repairs import Repair, Variant
from pardom.solvers.solve import proved
from pardom.verify.engine.cases import Constant, Fault, Seen, Skip
from pardom.verify.engine.oracles import Oracles
from pardom.verify.engine.staged import Observations
from pardom.verify.paper.assertions import as_a_solver, at_most, each_k, equal, require
from pardom.verify.paper.complexity import grows_like, steps_of
from pardom.verify.paper.plain_boxes import least_cap
from pardom.verify.paper.strip_geometry import Stated, touching

NEEDS_SEVERAL = "a box needs two shapes or more"
ACROSS_BOXES = "neighbours in different boxes"
SHORT_OF_ALL = "0 < cover(k) < n"
OVER_THE_CAP = "a box and k are both over the cap"
NO_ROOM = "k is more than the caps allow"
ON_AN_AXIS = "line on an axis"

BOXES_IN_A_STEP = 3
_MEASURED_SIZE = 200  # beyond, finding the least cap would take most of the run
_WITNESS_SIZE = 7  # the fewest vertices on which cover(k) is not concave


def _are_dominated_by(
    graph: Graph, oracles: Oracles, groups: Iterable[list[int]], most: int
) -> Observations:
    """One call settles all groups: each becomes a component with its neighbours, a hub and a leaf.

    The leaf forces one choice, which may as well be the hub, and that dominates the neighbours.
    """
    parts = []
    for group in groups:
        neighbours = sorted({u for v in group for u in graph.neighbourhoods[v]} - set(group))
        near = graph.restricted([*group, *neighbours])
        spokes = [(v, near.n) for v in (*range(len(group), near.n), near.n + 1)]
        parts.append(Graph(near.n + 2, [*near.edges.tolist(), *spokes]))
    union = Graph.disjoint_union(parts)
    chosen = list(oracles.best(union, PartialCover(union.n)).vertices)
    borders = pairwise(accumulate((part.n for part in parts), initial=0))
    needed = max(sum(low <= v < high for v in chosen) - 1 for low, high in borders)
    yield at_most("the number of shapes needed for a box", most, needed)
    yield Constant("shapes needed for a box", most, needed)
    if needed > 1:
        yield Seen(NEEDS_SEVERAL)


def few_dominate_those_centred(
    shapes: Shapes, oracles: Oracles, lean: Fraction = MIDDLE
) -> Observations:
    groups, most = boxes.boxes_of(shapes, lean).values(), boxes.strip_of(shapes).dominators
    yield from boxes_fit(shapes, oracles, lean)
    yield from _are_dominated_by(oracles.graph(shapes), oracles, groups, most)


def few_dominate_those_touching(
    shapes: Shapes, oracles: Oracles, lean: Fraction = MIDDLE
) -> Observations:
    strip = boxes.strip_of(shapes)
    groups, by_centre = touching(strip, shapes), boxes.boxes_of(shapes, lean)
    for box, group in groups.items():
        nearby = {shape for i in (box - 1, box, box + 1) for shape in by_centre.get(i, ())}
        yield require(nearby.issuperset(group), "a shape touches a box two away from its centre's")
    yield from _are_dominated_by(
        oracles.graph(shapes), oracles, groups.values(), 3 * strip.dominators
    )


def boxes_fit(shapes: Shapes, oracles: Oracles, lean: Fraction) -> Observations:
    if shapes.graph.sorted_edges() != oracles.graph(shapes).sorted_edges():
        raise Inconsistent("the sweep and the test of all pairs give different graphs")
    strip, centres = boxes.strip_of(shapes), boxes.centres_of(shapes, lean)
    yield require(all(map(strip.contains, centres)), "a centre lies outside the strip")
    box = list(map(strip.box_of, centres))
    yield from _boxes_are_the_papers(shapes, strip, lean, centres)
    apart = max((abs(box[u] - box[v]) for u, v in oracles.graph(shapes).edges.tolist()), default=0)
    yield at_most("the distance between two neighbours' boxes", 1, apart)
    if apart:
        yield Seen(ACROSS_BOXES)


def _boxes_are_the_papers(
    shapes: Shapes, strip: boxes.Strip, lean: Fraction, centres: list[Point]
) -> Observations:
    line = strip.line
    stated, norm = Stated.of(shapes, line), sum(part * part for part in line.direction)
    yield equal("the squared width of a box", stated.width_squared, strip.width_squared / norm)
    yield equal("the squared length of a box", stated.length_squared, strip.length_squared / norm)
    yield equal("P", stated.dominators, strip.dominators)
    yield equal("the cap", 3 * stated.dominators - 1, strip.cap)
    for box, members in boxes.boxes_of(shapes, lean).items():
        are_in = all(stated.holds(box, centres[shape], line) for shape in members)
        yield require(are_in, "a centre is not in the box that it is given")
    for shape, (x, y) in enumerate(centres):
        x_min, x_max, y_min, y_max = shapes.bounds(shape)
        half = (y_max - y_min) / 2
        is_inside = x_min + half <= x <= x_max - half and y == y_min + half
        is_crossed = shapes.is_round or abs(line.across((x, y))) <= half * sum(line.run_and_rise)
        yield require(is_inside and is_crossed, "a centre is of no square inside, on the line")


def cap_costs_nothing(
    shapes: Shapes, oracles: Oracles, k: int, lean: Fraction = MIDDLE, cap: int | None = None
) -> Observations:
    """The repaired form: at most k choices. Padding them to k never dominates fewer."""
    groups, cap = boxes.boxes_of(shapes, lean).values(), cap or boxes.strip_of(shapes).cap
    caps = tuple(Cap(tuple(group), cap) for group in groups if len(group) > cap)
    if not caps:
        raise Skip
    capped = oracles.best(shapes, MaxCoverage(k, caps)).value
    yield equal(f"cover({k}) with at most {cap} from a box", oracles.cover(shapes, k), capped)
    if shapes.n < _MEASURED_SIZE:
        needed = least_cap(oracles.graph(shapes), oracles, k, list(map(tuple, groups)))
        yield Constant("choices in a box", cap, needed)
    if k > cap:
        yield Seen(OVER_THE_CAP)


def _room(groups: Iterable[list[int]], cap: int) -> int:
    return sum(min(cap, len(group)) for group in groups)


def exactly_k_fit_the_caps(shapes: Shapes, _oracles: Oracles, k: int) -> Observations:
    """The printed form, for a k so large that the caps could leave no k-set at all."""
    cap = boxes.strip_of(shapes).cap
    if k <= cap:
        raise Skip
    if (room := _room(boxes.boxes_of(shapes).values(), cap)) < k:
        message = f"as printed: every {k}-set has more than {cap} centres in one box"
        yield Fault("erratum", message, k, room, Repair.AT_MOST_K.value)
        yield Seen(NO_ROOM)


def recurrence_survives_a_full_box(
    shapes: Shapes, oracles: Oracles, k: int, cap: int | None = None
) -> Observations:
    groups, cap = list(boxes.boxes_of(shapes).values()), cap or boxes.strip_of(shapes).cap
    if k <= _room(groups, cap):
        raise Skip
    yield Seen(NO_ROOM)
    for missing in (None, Repair.AT_MOST_K):
        recurrence = BoxRecurrence(groups, cap, k, Variant.without(missing))
        value = recurrence.solve(shapes.graph).value
        yield equal(f"the recurrence's cover({k})", oracles.cover(shapes, k), value, missing)


def recurrence_gives_cover(
    shapes: Shapes,
    oracles: Oracles,
    k: int | None = None,
    lean: Fraction = MIDDLE,
    cap: int | None = None,
) -> Observations:
    groups, cap = list(boxes.boxes_of(shapes, lean).values()), cap or boxes.strip_of(shapes).cap
    yield from boxes_fit(shapes, oracles, lean)
    covers = []
    for size in each_k(shapes.n, k):
        recurrence = BoxRecurrence(groups, cap, size, Variant())
        if recurrence.predicted(3) > MAX_STEPS:
            raise TooLarge(f"the recurrence would take more than {MAX_STEPS:,} steps")
        value, chosen, states = recurrence.solve(shapes.graph)
        covers.append(cover := oracles.cover(shapes, size))
        yield equal(f"the recurrence's cover({size})", cover, value, k=size)
        yield equal(
            "what its witness dominates", value, oracles.graph(shapes).coverage(chosen), k=size
        )
        yield equal("the number of states", recurrence.predicted(2), states, k=size)
        if (fast := proved(shapes, MaxCoverage(size), "frontier").value) != cover:
            raise Inconsistent(f"cover({size}) is {cover}, and the frontier solver says {fast}")
    yield from _kind_of_profile(covers, shapes.n)
    if k != 0 and (k is None or cap == boxes.strip_of(shapes).cap):
        yield from as_a_solver(shapes, oracles, k or min(2, shapes.n))


def exponent_follows_from_the_cap(
    shapes: Shapes, _oracles: Oracles, exponent: int, cap: int | None = None
) -> Observations:
    """A step chooses from three boxes, at each of at most n boxes and k totals."""
    derived = BOXES_IN_A_STEP * (cap or boxes.strip_of(shapes).cap) + 1
    yield equal("the exponent that the cap gives", exponent, derived)
    yield Constant("the exponent of n", exponent, derived)


def recurrence_takes_its_steps(graph: Graph, _oracles: Oracles) -> Observations:
    """With a cap of 1, a count of steps can reach the bound, as the boxes or k grow."""

    def steps(count: int, size: int, k: int) -> tuple[int, int]:
        groups = [range(i * size, (i + 1) * size) for i in range(count)]
        recurrence = BoxRecurrence(groups, 1, k, Variant())
        return steps_of(lambda: recurrence.solve(graph)), recurrence.predicted(BOXES_IN_A_STEP)

    steps(3, 1, 3)  # the graph makes its bit sets on first use, which must not be counted
    sizes, count = (graph.n // 15, graph.n // 3), graph.n // 3
    by_size = [(3 * size, steps(3, size, 3)[0], size**BOXES_IN_A_STEP) for size in sizes]
    yield from grows_like("steps against n³, with a cap of 1", by_size)
    by_k = [(k, *steps(count, 3, k)) for k in (3, count // 2)]
    yield from grows_like("steps against their binomial formula", by_k, of="k")


def _kind_of_profile(covers: list[int], n: int) -> Iterator[Seen]:
    if any(0 < cover < n for cover in covers):
        yield Seen(SHORT_OF_ALL)
    if any(first < second for first, second in pairwise(b - a for a, b in pairwise(covers))):
        yield Seen("cover(k) is not concave", witness=n <= _WITNESS_SIZE)


def projections_have_the_same_graph(
    shapes: Shapes, oracles: Oracles, k: int | None = None, lean: Fraction = MIDDLE
) -> Observations:
    intervals = projections(shapes)
    is_same = oracles.graph(intervals).sorted_edges() == oracles.graph(shapes).sorted_edges()
    yield require(is_same, "the projections have another graph")
    yield Seen(ON_AN_AXIS)
    for size in each_k(shapes.n, k):
        value, cover = (
            proved(intervals, MaxCoverage(size), "paper").value,
            oracles.cover(shapes, size),
        )
        yield equal(f"cover({size}) of the projections", cover, value, k=size)
        yield from _kind_of_profile([cover], shapes.n)
    if isinstance(shapes, Rectangles):  # the recurrence's own check runs the solver on squares
        yield from as_a_solver(shapes, oracles, k or 1)
