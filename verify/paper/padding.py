"""Section 2.1: padding with isolated vertices."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from random import Random

from pardom.core.model.graph import Graph
from pardom.generators import graphs
from pardom.problems.instance import Valued
from pardom.reductions.paper.padding import Padding, pad, padding
from pardom.verify.engine.cases import Case, Seen
from pardom.verify.engine.oracles import Oracles
from pardom.verify.engine.staged import Observations, StagedClaim
from pardom.verify.engine.stages import built, every, large, thorough
from pardom.verify.paper import theorems
from pardom.verify.paper.assertions import equal, has_the_gadgets, reduction_check
from pardom.verify.paper.worst_cases import awkward_shares
from pardom.verify.reductions.sampling import Answers

_ALPHAS = [Fraction(1), Fraction(2, 3), Fraction(1, 2), Fraction(2, 5)]
_INSIDE, _MIXED, _OUTSIDE = "set inside G", "mixed set", "set of padding only"
_NOT_OPTIMAL, _CEILING = "set that is not optimal", "α⌊n/α⌋ < n"

theorem_1 = StagedClaim(
    "theorem-1",
    "Let $G$ have $n$ vertices, and let $G′$ be $G$ with $⌊n/α⌋ − n$ isolated vertices added. "
    "Then $γ(G) ≤ κ$ exactly when $γ_α(G′) ≤ κ$.",
    branches=("YES", "NO", _INSIDE, _MIXED, _OUTSIDE, _NOT_OPTIMAL, _CEILING),
    cannot_show="NP-hardness itself. Checked is what it rests on: the reduction and its size.",
    notes=(
        "The step $α⌊n/α⌋ ≥ n$ lacks a ceiling (take $n = 1$, $α = 2/3$). The paper's aside about "
        "integers shows that one is meant.",
        "Hardness carries over to any class of graphs that is closed under adding isolated "
        "vertices. For a fixed $α$ it does not carry over to every class, as the paper says it "
        "does. On a graph of $n$ vertices beside a star with $n$ leaves, $γ$ is NP-hard, and "
        "$γ_{1/2}$ is 1.",
    ),
    prover=partial(theorems.prove, "theorem-1"),
)


def _every_graph(n: int) -> Iterator[Case]:
    return (Case(graph, {"alpha": alpha}) for graph in graphs.every_graph(n) for alpha in _ALPHAS)


def _random(rng: Random) -> Case:
    graph = rng.choice([graphs.random_graph, graphs.tree, graphs.grid])(rng, rng.randint(4, 12))
    return Case(graph, {"alpha": Fraction(rng.choice([28, rng.randint(30, 100)]), 100)})


def _awkward() -> Iterator[Case]:
    for size, alpha in awkward_shares()[:4]:
        yield Case(graphs.path(int(alpha * size)), {"alpha": alpha})


def _large(rng: Random) -> Case:
    return Case(graphs.sparse(rng, rng.randint(140, 160), 2.5), {"alpha": rng.choice(_ALPHAS[1:])})


@theorem_1.checks(
    every("every graph, at α = 1, 2/3, 1/2 and 2/5", _every_graph, up_to=7, cost=2),
    built("shares that floats would round", _awkward),
    thorough("random graphs, trees and grids, at random α", _random),
    large("large sparse graphs", _large),
)
def padding_keeps_the_answer(graph: Graph, oracles: Oracles, alpha: Fraction) -> Observations:
    n, padded = graph.n, Padding(graph, alpha).size

    def kinds(lifted: Valued, target: Answers) -> Iterator[Seen]:
        in_g = sum(v < n for v in lifted.answer)
        yield Seen(_INSIDE if in_g == len(lifted.answer) else _MIXED if in_g else _OUTSIDE)
        if target.best and lifted.value > target.best.value:
            yield Seen(_NOT_OPTIMAL)

    yield from reduction_check(padding(alpha), kinds)(graph, oracles)
    yield equal("the size of G′", n * alpha.denominator // alpha.numerator, padded)
    # A user's labels need not be 0 … n − 1, and the padding must take none of them.
    labelled = pad(graph.to_networkx(range(1, n + 1)), alpha)
    yield equal(
        "the size of G′, with G labelled from 1",
        (padded, graph.m),
        (len(labelled), labelled.size()),
    )
    if alpha * padded < n:
        yield Seen(_CEILING)
    if padded > n:
        yield Seen("padding added", witness=graph.m > n > 4)


@theorem_1.checks(every("every graph, against the gadgets of the proof", _every_graph, up_to=5))
def padding_has_its_gadgets(graph: Graph, _oracles: Oracles, alpha: Fraction) -> Observations:
    plain, padded = graph.to_networkx(), pad(graph, alpha)
    declared, _, allowed = theorems.PADDING.forward.built(plain, hubs=len(padded) - graph.n)  # type: ignore[attr-defined]
    yield has_the_gadgets(padded, declared, lambda kind, key, *_: key + graph.n * (kind == "hub"))
    yield equal("how many vertices may be missed", len(padded) - graph.n, allowed)
