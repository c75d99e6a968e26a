"""Zero forcing and power domination, in which a blue vertex with one white neighbour colours it.

A fort is a set that no vertex outside sees just once, so nothing can force into it. A set colours
all just when each fort has a blue vertex at the start. Those constraints are added as needed.
"""

from typing import Any

from pardom.problems.problem import Problem


def _left_white(graph: Any, blue: set[Any]) -> set[Any]:
    white = set(graph) - blue
    while forced := [w for v in graph if v not in white and len(w := white & {*graph[v]}) == 1]:
        white.difference_update(*forced)
    return white


def _a_minimal_fort(graph: Any, blue: set[Any]) -> set[Any]:
    fort = _left_white(graph, blue)
    for v in graph:
        if v in fort:
            fort = _left_white(graph, set(graph) - fort | {v}) or fort
    return fort


def _closed(graph: Any, vertices: set[Any]) -> set[Any]:
    return vertices.union(*(graph[v] for v in vertices))


PROBLEMS = (
    Problem(
        "zero-forcing",
        "graphs",
        symbol="Z",
        definition="the zero forcing number: the fewest blue vertices that colour all, if a blue "
        "vertex with one white neighbour colours it",
        feasible=lambda graph, blue: not _left_white(graph, blue),
        cuts=lambda graph, blue: (_a_minimal_fort(graph, blue), ()),
    ),
    Problem(
        "power-domination",
        "graphs",
        symbol="γ_P",
        definition="the power domination number: the fewest vertices that, with their neighbours, "
        "are a zero forcing set",
        feasible=lambda graph, chosen: not _left_white(graph, _closed(graph, chosen)),
        cuts=lambda graph, chosen: (
            _closed(graph, _a_minimal_fort(graph, _closed(graph, chosen))),
            (),
        ),
    ),
)
