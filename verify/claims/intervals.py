"""Sections 3 and 4: the recurrences for unit intervals and for all intervals."""

import math
import tracemalloc
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations, islice
from random import Random

from pardom.core.graph import Graph
from pardom.core.intervals import Intervals
from pardom.core.problems import Cap, KSet
from pardom.generators import intervals as generated
from pardom.solvers.paper import unit_intervals
from pardom.solvers.paper.all_intervals import Tailored
from pardom.solvers.paper.layout import Interval, distinct_endpoints
from pardom.solvers.paper.steps import Repair, Run
from pardom.solvers.paper.unit_intervals import Layer
from pardom.verify.cases import Case, Seen, Skip
from pardom.verify.claims.claim import Claim, Observations, at_most, each_k, equal
from pardom.verify.claims.growth import COUNTED, grows_like
from pardom.verify.claims.oracle import Oracle
from pardom.verify.claims.stages import Draw, every, few, large, sampled

_WINS = ("T1 wins", "T2 wins", "T3 wins")
_TABLE, _TIES, _NESTED = "table against its definition", "tied endpoints", "nested intervals"
_ASYMPTOTIC = "An asymptotic bound. Steps are counted at four sizes, and must not outgrow it."
_TABLE_SIZE = 8

theorem_4 = Claim(
    "theorem-4",
    "The recurrences f, g and h give cover(k) for unit intervals in O(nk log n) time and O(n) "
    "space.",
    branches=(*_WINS, _TABLE, _TIES, COUNTED),
    cannot_show=_ASYMPTOTIC,
    notes=("The O(n) space is for the value alone: a witness takes O(nk).",),
)
observation_1 = Claim(
    "observation-1",
    "An interval inside another can be swapped for it in some optimum.",
    branches=(_NESTED, "equal intervals"),
    notes=("This is about at most k choices. Of equal intervals, one is kept.",),
)
theorem_5 = Claim(
    "theorem-5",
    "With x_d, y_d, w_d and c_d, the recurrences give cover(k) for all intervals in O(n²k).",
    branches=(*_WINS, _TABLE, _TIES, _NESTED, "x_d > 0", "y_d > 0", "w_d > 0", "c_d > 0", COUNTED),
    cannot_show=_ASYMPTOTIC,
)


def _random(family: Callable[[Random, int], Intervals], low: int, high: int) -> Draw:
    def draw(rng: Random) -> Case:
        n = rng.randint(low, high)
        return Case(family(rng, n), {"k": rng.randint(1, n // 4)})

    return draw


def _every_layout(n: int, proper: bool = False) -> Iterator[Case]:
    return map(Case, generated.every_layout(n, proper))


def _with_ties(n: int) -> Iterator[Case]:
    """Halving the endpoints makes intervals touch, shrink to points and coincide."""
    for layout in generated.every_layout(n):
        for shift in (0, 1):
            starts, ends = ((keys + shift) // 2 for keys in layout.keys)
            yield Case(Intervals(starts, ends))


_ANY_INTERVALS = (
    every("every order of the endpoints, at every k", _every_layout, up_to=6),
    every("the same with neighbouring endpoints tied", _with_ties, up_to=4),
    sampled("random intervals", _random(generated.intervals, 8, 24)),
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
    intervals: Intervals, oracle: Oracle, k: int, choices: Sequence[Interval], table: list[Layer]
) -> Observations:
    cover = oracle.cover(intervals, k)
    yield equal(f"the recurrence's cover({k})", cover, table[-1].value, k=k)
    if table[-1].value == cover:
        dominated = oracle.graph(intervals).coverage(unit_intervals.witness(choices, table))
        yield equal("what its witness dominates", cover, dominated, k=k)


@theorem_4.checks(
    every("every order of the endpoints, at every k", partial(_every_layout, proper=True), up_to=8),
    sampled("random unit intervals", _random(generated.unit_intervals, 8, 24)),
    large("many random unit intervals", _random(generated.unit_intervals, 200, 300)),
)
def unit_recurrence_gives_cover(
    intervals: Intervals, oracle: Oracle, k: int | None = None
) -> Observations:
    layout, sizes = distinct_endpoints(intervals), each_k(intervals.n, k)
    if not unit_intervals.is_proper(layout):
        raise Skip
    table = list(islice(unit_intervals.layers(layout, Run()), sizes.stop))
    for size in sizes:
        yield from _gives_cover(intervals, oracle, size, layout, table[: size + 1])
    yield from _table_is_right(oracle.graph(intervals), layout, table)
    yield from _has_ties(intervals)


def _run_to(k: int, layers: Iterator[Layer]) -> None:
    deque(islice(layers, k + 1), maxlen=0)


def _peak_bytes(layout: list[Interval], k: int) -> int:
    tracemalloc.start()
    try:
        _run_to(k, unit_intervals.layers(layout, Run()))
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@theorem_4.checks(
    few("steps and space", lambda rng: Case(generated.unit_intervals(rng, 1024), {"k": 6}))
)
def unit_recurrence_keeps_its_bounds(intervals: Intervals, _oracle: Oracle, k: int) -> Observations:
    def steps(some: Intervals) -> int:
        _run_to(k, unit_intervals.layers(distinct_endpoints(some), run := Run()))
        return run.steps

    yield from grows_like(
        "steps against nk log n", intervals, steps, lambda n: n * k * n.bit_length()
    )
    layout = distinct_endpoints(intervals.restricted(range(intervals.n // 4)))
    growth = _peak_bytes(layout, 8 * k) // _peak_bytes(layout, k)
    if fault := at_most("the factor by which space grows from k to 8k", 2, growth):
        yield replace(fault, variety="space", shrinks=False)


def _contained(intervals: Intervals) -> list[int]:
    """Those inside another; of equal ones, all but the first."""
    spans = list(zip(*(keys.tolist() for keys in intervals.keys), strict=True))
    return [
        v
        for v, (a, b) in enumerate(spans)
        if any(c <= a and b <= d and ((c, d) != (a, b) or u < v) for u, (c, d) in enumerate(spans))
    ]


@observation_1.checks(*_ANY_INTERVALS)
def contained_intervals_are_not_needed(
    intervals: Intervals, oracle: Oracle, k: int | None = None
) -> Observations:
    if not (contained := tuple(_contained(intervals))):
        raise Skip
    for size in each_k(intervals.n, k):
        without = oracle.best(intervals, KSet(size, (Cap(contained, 0),))).value
        yield equal(f"cover({size}) without them", oracle.cover(intervals, size), without, k=size)
    distinct = len(set(zip(*(keys.tolist() for keys in intervals.keys), strict=True)))
    if distinct < intervals.n:
        yield Seen("equal intervals")
    if len(contained) > intervals.n - distinct:
        yield Seen(_NESTED)


@theorem_5.checks(*_ANY_INTERVALS)
def tailored_recurrence_gives_cover(
    intervals: Intervals, oracle: Oracle, k: int | None = None
) -> Observations:
    layout, sizes = distinct_endpoints(intervals), each_k(intervals.n, k)
    for missing in (None, Repair.AT_MOST_K, Repair.REMOVE_LEFT_ENDS):
        tailored = Tailored(layout, Run.without(missing))
        table = list(islice(tailored.layers(), tailored.layer_for(sizes[-1]) + 1))
        for size in sizes:
            needed = table[: tailored.layer_for(size) + 1]
            if missing:
                what = f"cover({size}), with {len(tailored.undeleted)} of {intervals.n} undeleted,"
                yield equal(what, oracle.cover(intervals, size), needed[-1].value, missing, k=size)
            else:
                yield from _gives_cover(intervals, oracle, size, tailored.undeleted, needed)
        if not missing:
            yield from _table_is_right(oracle.graph(intervals), tailored.undeleted, table)
            yield from _deleted_counts(tailored, intervals.n)
    yield from _has_ties(intervals)


def _deleted_counts(tailored: Tailored, n: int) -> Iterator[Seen]:
    counts = {"x_d": tailored.x_d, "y_d": tailored.y_d, "w_d": tailored.w_d}
    counts["c_d"] = [sum(row) for row in tailored.c_d]
    yield from (Seen(f"{name} > 0") for name, values in counts.items() if any(values))
    if len(tailored.undeleted) < n:
        yield Seen(_NESTED)


@theorem_5.checks(few("steps", lambda rng: Case(generated.staircase(rng, 256), {"k": 2})))
def tailored_recurrence_keeps_its_bound(
    intervals: Intervals, _oracle: Oracle, k: int
) -> Observations:
    def steps(some: Intervals, missing: Repair | None) -> int:
        run = Run.without(missing)
        _run_to(k, Tailored(distinct_endpoints(some), run).layers())
        return run.steps

    for name, missing in (("repaired", None), ("as printed", Repair.PREFIX_SUMS)):
        counted = partial(steps, missing=missing)
        yield from grows_like(
            f"steps {name} against n²k", intervals, counted, lambda n: n * n * k, missing
        )
