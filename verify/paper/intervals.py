"""Sections 3 and 4: the recurrences for unit intervals and for all intervals."""

import math
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations, islice
from random import Random

import networkx as nx

from pardom.core.model.graph import Graph
from pardom.core.model.intervals import Intervals
from pardom.generators import graphs
from pardom.generators import intervals as generated
from pardom.problems.goals import Cap, MaxCoverage
from pardom.solvers.paper import unit_intervals
from pardom.solvers.paper.all_intervals import Tailored
from pardom.solvers.paper.layout import Interval, distinct_endpoints, find_layout
from pardom.solvers.paper.repairs import Repair, Variant
from pardom.solvers.paper.unit_intervals import Layer
from pardom.verify.engine.cases import Case, Seen, Skip
from pardom.verify.engine.oracles import Oracles
from pardom.verify.engine.staged import Observations, StagedClaim
from pardom.verify.engine.stages import (
    CaseBudget,
    Draw,
    Stage,
    built,
    every,
    few,
    large,
    sampled,
    thorough,
)
from pardom.verify.paper.assertions import as_a_solver, each_k, equal, require
from pardom.verify.paper.complexity import (
    COUNTED,
    Work,
    bytes_of,
    clock_agrees,
    grows_like,
    steps_of,
)

_WINS = ("T1 wins", "T2 wins", "T3 wins")
_TABLE, _TIES, _NESTED = "table against its definition", "tied endpoints", "nested intervals"
_ASYMPTOTIC = "An asymptotic bound. Steps and bytes are measured at several sizes."
_TABLE_SIZE, _SOLVED_SIZE = 8, 14

theorem_4 = StagedClaim(
    "theorem-4",
    "For $n$ unit intervals, the recurrences $f$, $g$ and $h$ of Section 3 give $cover(k)$ in "
    "$O(nk log n)$ time and $O(n)$ space.",
    branches=(*_WINS, _TABLE, _TIES, COUNTED),
    cannot_show=_ASYMPTOTIC,
    notes=(
        "The $O(n)$ space is for the value alone: a witness takes $O(nk)$. It needs the loop "
        "over $l$ outside the loop over $i$, so we run the loops in that order.",
        "The printed keys of $D_3$ depend on $i$. One tree serves every $i$ only with prefix "
        "sums of $z$, so we key it by $f(b_j, l − 1)$ less the sum of $z$ up to $j$.",
    ),
)
observation_1 = StagedClaim(
    "observation-1",
    "If one interval lies inside another and is in an optimal $k$-set, then some optimal $k$-set"
    " has the other in its place.",
    branches=(_NESTED, "equal intervals"),
    notes=("This is about at most k choices. Of equal intervals, one is kept.",),
)
theorem_5 = StagedClaim(
    "theorem-5",
    "For any $n$ intervals, the recurrences of Section 4, which set aside the intervals that lie"
    " inside others and count them in $x_d$, $y_d$, $w_d$ and $c_d$, give $cover(k)$ in $O(n²k)$"
    " time.",
    branches=(*_WINS, _TABLE, _TIES, _NESTED, "x_d > 0", "y_d > 0", "w_d > 0", "c_d > 0", COUNTED),
    cannot_show=_ASYMPTOTIC,
)


def _random(family: Callable[[Random, int], Intervals], low: int, high: int) -> Draw:
    def draw(rng: Random) -> Case:
        n = rng.randint(low, high)
        drawn = family(rng, n)
        drawn = generated.nudged(rng, drawn) if rng.random() < 0.2 else drawn
        return Case(drawn, {"k": rng.randint(1, n // 4)})

    return draw


def _every_layout(n: int, proper: bool = False) -> Iterator[Case]:
    return map(Case, generated.every_layout(n, proper))


def _with_ties(n: int) -> Iterator[Case]:
    """Halving the endpoints makes intervals touch, shrink to points and coincide."""
    for layout in generated.every_layout(n):
        for shift in (0, 1):
            starts, ends = ((keys + shift) // 2 for keys in layout.keys)
            yield Case(Intervals(starts, ends))


def _far_apart() -> Iterator[Case]:
    """The best two intervals have many between them, and are far, near or overlapping."""
    yield Case(_of_unit_length([0] * 3 + list(range(2, 82, 2)) + [82] * 3), {"k": 2})
    for span in (2.6, 3.5):
        yield Case(_of_unit_length([span * i / 60 for i in range(61)]), {"k": 2})


def _of_unit_length(starts: Sequence[float]) -> Intervals:
    exact = [Fraction(start).limit_denominator(1000) for start in starts]
    return Intervals(exact, [start + 1 for start in exact])


_FAR_APART = built("choices with many intervals between them", _far_apart)
_RANDOM = _random(generated.intervals, 8, 24)
_ANY_INTERVALS = (
    every("every order of the endpoints, at every k", _every_layout, up_to=6),
    every("the same with neighbouring endpoints tied", _with_ties, up_to=4),
    large("many random intervals", _random(generated.intervals, 200, 300)),
)


def _has_ties(intervals: Intervals) -> Iterator[Seen]:
    if len({*intervals.keys[0].tolist(), *intervals.keys[1].tolist()}) < 2 * intervals.n:
        yield Seen(_TIES)


def _table_is_right(graph: Graph, choices: Sequence[Interval], table: list[Layer]) -> Observations:
    """An entry is the best l-set whose last interval is v_i (f), meets it (g) or precedes (h)."""
    for layer in table:
        for terms in layer.terms.values():
            values = [value for value, _ in terms]
            if values.count(max(values)) == 1:
                winner = _WINS[values.index(max(values))]
                yield Seen(winner, witness=winner == "T2 wins")
    if len(choices) > _TABLE_SIZE:
        return
    yield Seen(_TABLE)
    for l, layer in enumerate(table[1:], 1):
        ending_with = dict.fromkeys(choices, -math.inf)
        for chosen in combinations(choices, l):
            dominated = 0
            for v in chosen:
                dominated |= graph.masks[v.vertex]
            ending_with[chosen[-1]] = max(ending_with[chosen[-1]], dominated.bit_count())
        for i, v in enumerate(choices, 1):
            g = max((ending_with[u] for u in choices if v.a < u.b < v.b), default=-math.inf)
            h = max((ending_with[u] for u in choices if u.b < v.a), default=-math.inf)
            defined, computed = (ending_with[v], g, h), (layer.f[i], layer.g[i], layer.h[i])
            yield equal(f"(f, g, h)(b_{i}, {l})", str(defined), str(computed), k=l)


def _gives_cover(
    intervals: Intervals, oracles: Oracles, k: int, choices: Sequence[Interval], table: list[Layer]
) -> Observations:
    cover = oracles.cover(intervals, k)
    yield equal(f"the recurrence's cover({k})", cover, table[-1].value, k=k)
    if table[-1].value == cover:
        dominated = oracles.graph(intervals).coverage(unit_intervals.witness(choices, table))
        yield equal("what its witness dominates", cover, dominated, k=k)


def _through_the_solver(intervals: Intervals, oracles: Oracles, k: int | None) -> Observations:
    """A case that stands for every k is solved at the first two, or if it is large at one."""
    if intervals.n <= _SOLVED_SIZE and k != 0:
        usual = [1, 2][: intervals.n] if intervals.n < 6 else [2]
        for size in [k] if k else usual:
            yield from as_a_solver(intervals, oracles, size)


@theorem_4.checks(
    every("every order of the endpoints, at every k", partial(_every_layout, proper=True), up_to=8),
    _FAR_APART,
    thorough("random unit intervals", _random(generated.unit_intervals, 8, 24)),
    large("many random unit intervals", _random(generated.unit_intervals, 200, 300)),
)
def unit_recurrence_gives_cover(
    intervals: Intervals, oracles: Oracles, k: int | None = None
) -> Observations:
    layout, sizes = distinct_endpoints(intervals), each_k(intervals.n, k)
    if not unit_intervals.is_proper(layout):
        raise Skip
    table = list(islice(unit_intervals.layers(layout, Variant()), sizes.stop))
    for size in sizes:
        yield from _gives_cover(intervals, oracles, size, layout, table[: size + 1])
    yield from _table_is_right(oracles.graph(intervals), layout, table)
    yield from _has_ties(intervals)
    yield from _through_the_solver(intervals, oracles, k)


def _run_to(k: int, layers: Iterator[Layer]) -> None:
    deque(islice(layers, k + 1), maxlen=0)


def _unit_work(intervals: Intervals, n: int, k: int) -> Work:
    some = intervals.restricted(range(n))
    return lambda: _run_to(k, unit_intervals.layers(distinct_endpoints(some), Variant()))


def _long_and_short_reach(_budget: CaseBudget, rng: Random) -> Iterator[Case]:
    """Sparse intervals make T1's ranges long, and crowded ones those of T2 and T3."""
    for span in (2048, 3):
        starts = [rng.random() * span for _ in range(2048)]
        yield Case(Intervals(starts, [start + 1 for start in starts]), {"k": 2})


@theorem_4.checks(Stage("steps and space", _long_and_short_reach, 1))
def unit_recurrence_keeps_its_bounds(
    intervals: Intervals, _oracles: Oracles, k: int
) -> Observations:
    work, sizes = partial(_unit_work, intervals), [intervals.n // share for share in (64, 8, 1)]
    steps = [(n, steps_of(work(n, k)), n * k * n.bit_length()) for n in sizes]
    yield from grows_like("steps against nk log n", steps)
    yield from grows_like(
        "bytes against n", [(n, bytes_of(work(n, k)), n) for n in (sizes[-1] // 5, sizes[-1])]
    )
    more = [(j, work(2 * sizes[0], j)) for j in (2 * k, 16 * k)]
    yield from grows_like("steps against k", [(j, steps_of(run), j) for j, run in more], of="k")
    yield from grows_like("bytes against 1", [(j, bytes_of(run), 1) for j, run in more], of="k")
    yield from clock_agrees(work(sizes[0], k), work(sizes[-1], k), steps[-1][2] / steps[0][2])


def _contained(intervals: Intervals) -> list[int]:
    """Those inside another; of equal ones, all but the first."""
    spans = list(zip(*(keys.tolist() for keys in intervals.keys), strict=True))
    return [
        v
        for v, (a, b) in enumerate(spans)
        if any(c <= a and b <= d and ((c, d) != (a, b) or u < v) for u, (c, d) in enumerate(spans))
    ]


@observation_1.checks(*_ANY_INTERVALS, sampled("random intervals", _RANDOM))
def contained_intervals_are_not_needed(
    intervals: Intervals, oracles: Oracles, k: int | None = None
) -> Observations:
    if not (contained := tuple(_contained(intervals))):
        raise Skip
    for size in each_k(intervals.n, k):
        without = oracles.best(intervals, MaxCoverage(size, (Cap(contained, 0),))).value
        yield equal(f"cover({size}) without them", oracles.cover(intervals, size), without, k=size)
    distinct = len(set(zip(*(keys.tolist() for keys in intervals.keys), strict=True)))
    if distinct < intervals.n:
        yield Seen("equal intervals")
    if len(contained) > intervals.n - distinct:
        yield Seen(_NESTED)


@theorem_5.checks(*_ANY_INTERVALS, _FAR_APART, thorough("random intervals", _RANDOM))
def tailored_recurrence_gives_cover(
    intervals: Intervals, oracles: Oracles, k: int | None = None
) -> Observations:
    layout, sizes = distinct_endpoints(intervals), each_k(intervals.n, k)
    for missing in (None, Repair.AT_MOST_K, Repair.REMOVE_LEFT_ENDS):
        tailored = Tailored(layout, Variant.without(missing))
        table = list(islice(tailored.layers(), tailored.layer_for(sizes[-1]) + 1))
        for size in sizes:
            needed = table[: tailored.layer_for(size) + 1]
            if missing:
                what = f"cover({size}), with {len(tailored.undeleted)} of {intervals.n} undeleted,"
                yield equal(what, oracles.cover(intervals, size), needed[-1].value, missing, k=size)
            else:
                yield from _gives_cover(intervals, oracles, size, tailored.undeleted, needed)
        if not missing:
            yield from _table_is_right(oracles.graph(intervals), tailored.undeleted, table)
            yield from _deleted_counts(tailored, intervals.n)
            printed = Tailored(layout, Variant.without(Repair.PREFIX_SUMS)).c_d
            yield require(printed == tailored.c_d, "c_d pair by pair is not c_d by prefix sums")
    yield from _has_ties(intervals)
    yield from _through_the_solver(intervals, oracles, k)


def _deleted_counts(tailored: Tailored, n: int) -> Iterator[Seen]:
    counts = {"x_d": tailored.x_d, "y_d": tailored.y_d, "w_d": tailored.w_d}
    counts["c_d"] = [sum(row) for row in tailored.c_d]
    yield from (Seen(f"{name} > 0") for name, values in counts.items() if any(values))
    if len(tailored.undeleted) < n:
        yield Seen(_NESTED)


@theorem_5.checks(few("steps", lambda rng: Case(generated.staircase(rng, 256), {"k": 2})))
def tailored_recurrence_keeps_its_bound(
    intervals: Intervals, _oracles: Oracles, k: int
) -> Observations:
    def steps(n: int, missing: Repair | None) -> tuple[int, int, int]:
        layout, run = distinct_endpoints(intervals.restricted(range(n))), Variant.without(missing)
        return n, steps_of(lambda: _run_to(k, Tailored(layout, run).layers())), n * n * k

    for name, missing in (("repaired", None), ("as printed", Repair.PREFIX_SUMS)):
        points = [steps(intervals.n // share, missing) for share in (8, 4, 2, 1)]
        yield from grows_like(f"steps {name} against n²k", points, missing)


def _sparse_and_crowded() -> Iterator[Case]:
    """Each makes the range of one of T1, T2 and T3 long."""
    for span in (256, 3, 1):
        yield Case(_of_unit_length([span * i / 128 for i in range(128)]), {"k": 2})


@theorem_5.checks(built("steps, as n and k grow", _sparse_and_crowded))
def tailored_recurrence_grows_with_n_and_k(
    intervals: Intervals, _oracles: Oracles, k: int
) -> Observations:
    def steps(n: int, j: int) -> int:
        layout = distinct_endpoints(intervals.restricted(range(0, intervals.n, intervals.n // n)))
        return steps_of(lambda: _run_to(j, Tailored(layout, Variant()).layers()))

    some, every_one = max(1, intervals.n // 8), intervals.n
    by_n = [(n, steps(n, k), n * n * k) for n in (some, every_one)]
    yield from grows_like("steps with no interval deleted, against n²k", by_n, of="n")
    by_k = [(j, steps(some, j), j) for j in (2 * k, 16 * k)]
    yield from grows_like("steps against k", by_k, of="k")


@theorem_5.checks(
    every("every graph, given to the solver", lambda n: map(Case, graphs.every_graph(n)), up_to=7)
)
def the_solver_takes_just_the_interval_graphs(graph: Graph, oracles: Oracles) -> Observations:
    plain = graph.to_networkx()
    is_interval = nx.is_chordal(plain) and nx.is_at_free(plain)
    found = find_layout(graph)
    yield equal("whether a layout is found", is_interval, found is not None)
    if found is not None:
        is_same = oracles.graph(found).sorted_edges() == graph.sorted_edges()
        yield require(is_same, "the layout that is found has another graph")
        yield from as_a_solver(graph, oracles, 1)
