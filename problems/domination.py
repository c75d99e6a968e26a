"""Domination and its variants. Definitions use networkx alone, and share nothing with models."""

from typing import Any

from pardom.core.model.cover import Cover
from pardom.core.model.graph import as_instance
from pardom.problems.parameters import ALPHA, K
from pardom.problems.problem import Problem


def _dominated(graph: Any, chosen: set[Any], **_parameters: Any) -> int:
    # `graph[v]` makes a view at each call, which takes three times as long as all the rest.
    return len(chosen.union(*(graph._adj[v] for v in chosen)))


PROBLEMS = (
    Problem(
        "dominating-set",
        "graphs",
        aliases=("gamma", "domination"),
        definition="a smallest set that holds each vertex or one of its neighbours",
        feasible=lambda graph, chosen: _dominated(graph, chosen) == len(graph),
        cover=as_instance,
    ),
    Problem(
        "partial-domination",
        "graphs",
        aliases=("partial", "gamma-alpha"),
        definition="a smallest set that dominates a share alpha of the vertices",
        feasible=lambda graph, chosen, alpha: _dominated(graph, chosen) >= alpha * len(graph),
        parameters=ALPHA,
        cover=as_instance,
    ),
    Problem(
        "k-set",
        "graphs",
        definition="at most k vertices that dominate the most",
        feasible=lambda graph, chosen, k: len(chosen) <= k,
        value=_dominated,
        goal="max",
        parameters=K,
        cover=as_instance,
    ),
    Problem(
        "total-dominating-set",
        "graphs",
        aliases=("total-domination",),
        definition="a smallest set that holds a neighbour of each vertex",
        feasible=lambda graph, chosen: not any(chosen.isdisjoint(graph[v]) for v in graph),
        cover=lambda graph: Cover.of(graph, total=True),
    ),
)
