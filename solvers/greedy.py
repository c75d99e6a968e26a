"""A decent set and a true bound, quickly: what is left to report when time runs out."""

import heapq
from collections.abc import Iterator
from itertools import accumulate

from pardom.core.graph import Graph
from pardom.core.problems import Answer, Goal, KSet


def greedy_order(graph: Graph) -> Iterator[tuple[int, int]]:
    """Always the vertex that dominates most anew, with that gain, until all are dominated."""
    closed, dominated = graph.neighbourhoods, [False] * graph.n
    queue = [(-len(closed[u]), u) for u in range(graph.n)]
    heapq.heapify(queue)
    while queue:
        stale, u = heapq.heappop(queue)
        gain = sum(not dominated[v] for v in closed[u])
        if gain == -stale:
            for v in closed[u]:
                dominated[v] = True
            yield u, gain
        elif gain:
            heapq.heappush(queue, (-gain, u))


def greedy_answer(graph: Graph, goal: Goal) -> Answer:
    """The greedy set. The bound: k vertices dominate no more than the k largest neighbourhoods."""
    at_most = [0, *accumulate(sorted(map(len, graph.neighbourhoods), reverse=True))]
    chosen: list[int] = []
    dominated = 0
    for u, gain in greedy_order(graph):
        if len(chosen) == goal.k if isinstance(goal, KSet) else dominated >= goal.target:
            break
        chosen.append(u)
        dominated += gain
    if isinstance(goal, KSet):
        return Answer(None if goal.caps else chosen, at_most[goal.k])
    return Answer(chosen, next(k for k, most in enumerate(at_most) if most >= goal.target))
