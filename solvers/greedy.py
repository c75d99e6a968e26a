"""A decent set and a true bound, quickly: what is left to report when time runs out."""

import heapq
from collections.abc import Iterator
from itertools import accumulate

from pardom.core.model.cover import Cover
from pardom.problems.goals import Goal
from pardom.solvers.incumbent import Update


def _greedy_order(serves: list[list[int]], weights: list[int]) -> Iterator[tuple[int, int]]:
    """The lazy greedy algorithm: always the site with the largest gain, until none gains."""
    queue = [(-sum(map(weights.__getitem__, demands)), u) for u, demands in enumerate(serves)]
    heapq.heapify(queue)
    while queue:
        stale, u = heapq.heappop(queue)
        gain = sum(map(weights.__getitem__, serves[u]))
        if gain and gain == -stale:
            for demand in serves[u]:
                weights[demand] = 0
            yield u, gain
        elif gain:
            heapq.heappush(queue, (-gain, u))


def greedy_update(cover: Cover, goal: Goal) -> Update:
    """The greedy set. The bound: k sites serve no more than the k that serve most alone."""
    weights = cover.weight_list
    alone = (sum(map(weights.__getitem__, demands)) for demands in cover.neighbourhoods)
    most_served = [0, *accumulate(sorted(alone, reverse=True))]
    k = next(k for k in goal.sizes(cover.n) if most_served[k] >= goal.target)
    bound = goal.value(k, most_served[k])
    if goal.caps:
        return Update(bound=bound)
    chosen: list[int] = []
    served = 0
    for u, gain in _greedy_order(cover.neighbourhoods, weights):
        if goal.is_reached(len(chosen), served):
            break
        chosen.append(u)
        served += gain
    return Update(chosen, bound)
