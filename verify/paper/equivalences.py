"""Section 2.2: the problems are equivalent. The black boxes are `auto`; the oracles judge."""

from fractions import Fraction
from functools import cache, partial
from random import Random

from pardom.core.model.graph import Graph
from pardom.generators import graphs
from pardom.problems.goals import Goal, MaxCoverage, PartialCover
from pardom.reductions.paper import equivalences
from pardom.reductions.paper.equivalences import Reduced
from pardom.solvers.solve import proved
from pardom.verify.engine.cases import Case, Measure, Seen
from pardom.verify.engine.oracles import Oracles
from pardom.verify.engine.staged import Observations, StagedClaim
from pardom.verify.engine.stages import built, every, large, sampled, thorough
from pardom.verify.paper import theorems
from pardom.verify.paper.assertions import at_most, each_k, equal, require
from pardom.verify.paper.worst_cases import awkward_shares

_POLYNOMIAL = "That the reductions are polynomial at every size. Their calls are counted here."
_COVER, _PARTIAL = "0 < cover(k) < n, from γ_α", "1 < γ_α < γ, from the other problem"
_DEFECT = "0 < defect(r) < n, from γ_α"
_PRINTED_SIZE = 24  # beyond this, n calls to the black box cost too much, and bisection is used

theorem_2 = StagedClaim(
    "theorem-2",
    "Each of $cover(k)$ and $γ_α$ can be found in polynomial time from the other: $cover(k)$ "
    "from $γ_{i/n}$ for $i = 1, …, n$, and $γ_α$ from $cover(1), cover(2), …$.",
    branches=(_COVER, _PARTIAL),
    cannot_show=_POLYNOMIAL,
    prover=partial(theorems.prove, "theorem-2"),
)
corollary_1 = StagedClaim(
    "corollary-1",
    "Each of the domination defect and $γ_α$ can be found in polynomial time from the other.",
    branches=(_DEFECT, _PARTIAL),
    cannot_show=_POLYNOMIAL,
)


def _with_parameters(rng: Random, graph: Graph) -> Case:
    alpha = Fraction(rng.randint(1, graph.n), graph.n + rng.randint(0, 1))
    return Case(graph, {"k": rng.randint(1, graph.n // 5), "alpha": alpha})


def _random(rng: Random) -> Case:
    family = rng.choice([graphs.random_graph, graphs.tree, graphs.grid])
    return _with_parameters(rng, family(rng, rng.randint(8, 18)))


def _large(rng: Random) -> Case:
    return _with_parameters(rng, graphs.sparse(rng, rng.randint(100, 120), 2.5))


_EVERY = every("every graph, at every k and α", lambda n: map(Case, graphs.every_graph(n)), 7)
_AWKWARD = built(
    "shares that floats would round up",
    lambda: (Case(Graph(n), {"k": 1, "alpha": alpha}) for n, alpha in awkward_shares()[:4]),
)
_RANDOM, _LARGE = "random graphs, trees and grids", large("large sparse graphs", _large)


class _BlackBoxes:
    def __init__(self, graph: Graph) -> None:
        def best(goal: Goal) -> list[int]:
            return list(proved(graph, goal).vertices)

        self.n, self._best, self._calls = graph.n, cache(best), 0

    def were_called_at_most(self, most: int) -> Observations:
        """Since this was last asked."""
        calls, self._calls = self._calls, 0
        yield at_most("the number of calls", most, calls)
        yield Measure("calls to the black box", calls)

    def partial(self, alpha: Fraction) -> list[int]:
        self._calls += 1
        return self._best(PartialCover.share(alpha, self.n))

    def k_set(self, k: int) -> list[int]:
        self._calls += 1
        return self._best(MaxCoverage(k))

    def defect(self, r: int) -> list[int]:
        return self.k_set(len(self._best(PartialCover(self.n))) - r)


def _each_alpha(n: int, alpha: Fraction | None) -> list[Fraction]:
    return [Fraction(i, n) for i in range(1, n + 1)] if alpha is None else [alpha]


def _gives_gamma_alpha(
    graph: Graph, oracles: Oracles, alpha: Fraction, reduced: Reduced
) -> Observations:
    goal = PartialCover(-(-alpha.numerator * graph.n // alpha.denominator))  # ⌈αn⌉, in integers
    yield equal("the reduction's γ_α", oracles.best(graph, goal).value, reduced.value, alpha=alpha)
    yield equal("the size of its set", reduced.value, len(set(reduced.vertices)), alpha=alpha)
    dominated = graph.coverage(reduced.vertices)
    yield require(dominated >= goal.target, "its set dominates fewer than αn", alpha=alpha)
    if reduced.value > 1 and dominated < graph.n:
        yield Seen(_PARTIAL)


@theorem_2.checks(_EVERY, _AWKWARD, thorough(_RANDOM, _random), _LARGE)
def cover_and_partial_domination_give_each_other(
    graph: Graph, oracles: Oracles, k: int | None = None, alpha: Fraction | None = None
) -> Observations:
    boxes, n = _BlackBoxes(graph), graph.n
    is_small = n <= _PRINTED_SIZE
    from_partial = equivalences.cover_from_partial if is_small else equivalences.cover_by_bisection
    for size in each_k(n, k):
        reduced = from_partial(graph, size, boxes.partial)
        yield equal(
            f"the reduction's cover({size})", oracles.cover(graph, size), reduced.value, k=size
        )
        yield equal(
            "what its set dominates", reduced.value, graph.coverage(reduced.vertices), k=size
        )
        yield equal("the size of its set", size, len(set(reduced.vertices)), k=size)
        yield from boxes.were_called_at_most(n if is_small else n.bit_length())
        if 0 < reduced.value < n:
            yield Seen(_COVER)
    for share in _each_alpha(n, alpha):
        reduced = equivalences.partial_from_cover(graph, share, boxes.k_set)
        yield from _gives_gamma_alpha(graph, oracles, share, reduced)
        yield from boxes.were_called_at_most(reduced.value)


@corollary_1.checks(_EVERY, _AWKWARD, sampled(_RANDOM, _random), _LARGE)
def defect_and_partial_domination_give_each_other(
    graph: Graph, oracles: Oracles, k: int | None = None, alpha: Fraction | None = None
) -> Observations:
    boxes, n, gamma = _BlackBoxes(graph), graph.n, oracles.gamma(graph)
    for size in each_k(gamma, k and min(k, gamma)):
        r = gamma - size
        reduced = equivalences.defect_from_partial(graph, r, boxes.partial)
        missed = n - graph.coverage(reduced.vertices)
        yield equal(
            f"the reduction's defect({r})", n - oracles.cover(graph, size), reduced.value, k=size
        )
        yield equal("what its set misses", reduced.value, missed, k=size)
        yield equal("the size of its set", size, len(set(reduced.vertices)), k=size)
        yield from boxes.were_called_at_most(1 + n.bit_length())
        if 0 < reduced.value < n:
            yield Seen(_DEFECT)
    for share in _each_alpha(n, alpha):
        reduced = equivalences.partial_from_defect(graph, share, boxes.defect)
        yield from _gives_gamma_alpha(graph, oracles, share, reduced)
        yield from boxes.were_called_at_most(gamma - reduced.value + 2)
