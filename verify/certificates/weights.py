"""The weight checker: plain integer arithmetic, and no solver.

Give each vertex v a weight y_v from 0 to 1. A set S dominates

    |N[S]|  =  Σ_{v ∈ N[S]} (1 − y_v)  +  Σ_{v ∈ N[S]} y_v  ≤  Σ_v (1 − y_v)  +  |S| · max_u y(N[u])

vertices. Here y_v is weights[v] / denominator.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate


def graph_loads(edges: Iterable[Sequence[int]], weights: list[int]) -> list[int]:
    """The weight of each closed neighbourhood."""
    loads = list(weights)
    for u, v in edges:
        loads[u] += weights[v]
        loads[v] += weights[u]
    return loads


def interval_loads(starts: list[float], ends: list[float], weights: list[int]) -> list[int]:
    """The same without the graph: all that start by u's end, less all that end before its start.

    Endpoints are only compared.
    """

    def running_totals(points: list[float]) -> tuple[list[float], list[int]]:
        order = sorted(range(len(points)), key=points.__getitem__)
        return [points[v] for v in order], [0, *accumulate(weights[v] for v in order)]

    sorted_starts, started = running_totals(starts)
    sorted_ends, ended = running_totals(ends)
    return [
        started[bisect_right(sorted_starts, end)] - ended[bisect_left(sorted_ends, start)]
        for start, end in zip(starts, ends, strict=True)
    ]


def most_dominated(k: int, weights: list[int], denominator: int, loads: list[int]) -> int:
    """The bound above, for weights from 0 to `denominator`: no k vertices dominate more."""
    unweighted = sum(denominator - weight for weight in weights)
    return (unweighted + k * max(loads, default=0)) // denominator
