"""Classical problems on graphs, whose answer is a set of vertices."""

from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import Any

from pardom.core.model.cover import Cover
from pardom.problems.problem import Clauses, Problem


def _numbered(graph: Any, pairs: Iterable[tuple[Any, Any]]) -> list[list[int]]:
    variable = {v: i for i, v in enumerate(graph, 1)}
    return [[variable[u], variable[v]] for u, v in pairs]


def _edges_as_demands(graph: Any) -> Cover:
    return Cover({v: [frozenset(edge) for edge in graph.edges(v)] for v in graph})


def _most_without_a_pair(graph: Any, forbidden: Iterable[tuple[Any, Any]]) -> Clauses:
    hard = [[-u, -v] for u, v in _numbered(graph, forbidden)]
    return Clauses(hard, soft=[[v] for v in range(1, len(graph) + 1)])


def _non_edges(graph: Any) -> Iterator[tuple[Any, Any]]:
    return ((u, v) for u, v in combinations(graph, 2) if not graph.has_edge(u, v))


def _cut_clauses(graph: Any) -> Clauses:
    """Of an edge's two clauses one always holds, and both do if the edge is cut."""
    soft = [[sign * u, sign * v] for u, v in _numbered(graph, graph.edges) for sign in (1, -1)]
    return Clauses([], soft)


def _weights_of_edges(graph: Any) -> str | None:
    if all(weight == 1 for _, _, weight in graph.edges(data="weight", default=1)):
        return None
    return "counts edges, and would ignore their weights: drop those, or use weighted-max-cut"


PROBLEMS = (
    Problem(
        "vertex-cover",
        "graphs",
        definition="a smallest set that holds an end of each edge",
        feasible=lambda graph, chosen: all(u in chosen or v in chosen for u, v in graph.edges),
        cover=_edges_as_demands,
    ),
    Problem(
        "independent-set",
        "graphs",
        definition="a largest set of which no two vertices are adjacent",
        feasible=lambda graph, chosen: all(chosen.isdisjoint(graph[v]) for v in chosen),
        goal="max",
        clauses=lambda graph: _most_without_a_pair(graph, graph.edges),
    ),
    Problem(
        "clique",
        "graphs",
        definition="a largest set of which each two vertices are adjacent",
        feasible=lambda graph, chosen: all(u in graph[v] for u, v in combinations(chosen, 2)),
        goal="max",
        clauses=lambda graph: _most_without_a_pair(graph, _non_edges(graph)),
    ),
    Problem(
        "max-cut",
        "graphs",
        definition="a set with the most edges to the other vertices",
        feasible=lambda graph, side: True,
        value=lambda graph, side: sum((u in side) != (v in side) for u, v in graph.edges),
        goal="max",
        clauses=_cut_clauses,
        most=lambda graph: graph.number_of_edges(),
        refuses=_weights_of_edges,
    ),
)
