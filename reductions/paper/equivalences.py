"""Theorem 2 and Corollary 1: each problem from a black box for another, which returns sets."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from pardom.core.model.graph import Graph
from pardom.problems.goals import padded

PartialSolver = Callable[[Fraction], Sequence[int]]
KSetSolver = Callable[[int], Sequence[int]]
# Given r, a set of γ − r vertices that leaves fewest undominated.
DefectSolver = Callable[[int], Sequence[int]]


class Reduced(NamedTuple):
    value: int
    vertices: list[int]


def cover_from_partial(graph: Graph, k: int, partial: PartialSolver) -> Reduced:
    """cover(k) is the last i with γ_{i/n} ≤ k. As printed: n calls."""
    sets = [[], *(partial(Fraction(i, graph.n)) for i in range(1, graph.n + 1))]
    last = max(i for i, chosen in enumerate(sets) if len(chosen) <= k)
    return Reduced(last, padded(sets[last], k).tolist())


def cover_by_bisection(graph: Graph, k: int, partial: PartialSolver) -> Reduced:
    """The same in ⌈log₂(n + 1)⌉ calls, because γ_{i/n} never decreases with i."""
    reached, too_many = 0, graph.n + 1
    best: Sequence[int] = []
    while too_many - reached > 1:
        i = (reached + too_many) // 2
        chosen = partial(Fraction(i, graph.n))
        if len(chosen) <= k:
            reached, best = i, chosen
        else:
            too_many = i
    return Reduced(reached, padded(best, k).tolist())


def partial_from_cover(graph: Graph, alpha: Fraction, k_set: KSetSolver) -> Reduced:
    """γ_α is the first k with cover(k) ≥ ⌈αn⌉: γ_α calls."""
    chosen: Sequence[int] = []
    k = 0
    while k < graph.n and graph.coverage(chosen) < math.ceil(alpha * graph.n):
        k += 1
        chosen = k_set(k)
    return Reduced(k, list(chosen))


def defect_from_partial(graph: Graph, r: int, partial: PartialSolver) -> Reduced:
    """defect(r) is n − cover(γ − r): one call for γ, then Theorem 2."""
    gamma = len(partial(Fraction(1)))
    cover = cover_by_bisection(graph, gamma - r, partial)
    return Reduced(graph.n - cover.value, cover.vertices)


def partial_from_defect(graph: Graph, alpha: Fraction, defect: DefectSolver) -> Reduced:
    """γ_α is γ − r for the last r with n − defect(r) ≥ ⌈αn⌉: γ − γ_α + 2 calls."""
    best, r = defect(0), 0
    while best:
        r += 1
        fewer = defect(r)
        if graph.coverage(fewer) < math.ceil(alpha * graph.n):
            break
        best = fewer
    return Reduced(len(best), list(best))
