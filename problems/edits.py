"""Bondage and reinforcement: the fewest edges to remove, or to add, so that γ changes."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations
from typing import Any

from pardom.problems.answers import EDGE_SETS
from pardom.problems.defining import Helper, edges_of
from pardom.problems.problem import Problem

# For each vertex, by its position, its closed neighbourhood.
Neighbourhoods = tuple[frozenset[int], ...]


def _edited(graph: Any, toggled: set[Any]) -> Neighbourhoods:
    place = {v: i for i, v in enumerate(graph)}
    closed = [{place[v], *(place[u] for u in graph[v])} for v in graph]
    for u, v in toggled:
        closed[place[u]] ^= {place[v]}
        closed[place[v]] ^= {place[u]}
    return tuple(map(frozenset, closed))


def _a_dominating_set(closed: Neighbourhoods, most: int, missed: Any = None) -> set[int] | None:
    """Return one of at most so many vertices, by trying each dominator of a missed vertex."""
    missed = set(range(len(closed))) if missed is None else missed
    gains = sorted((len(near & missed) for near in closed), reverse=True)
    if not missed or sum(gains[:most]) < len(missed):
        return None if missed else set()
    for v in min((closed[u] for u in missed), key=len):
        if (rest := _a_dominating_set(closed, most - 1, missed - closed[v])) is not None:
            return rest | {v}
    return None


@lru_cache(64)
def _gamma(closed: Neighbourhoods) -> int:
    return next(k for k in range(len(closed) + 1) if _a_dominating_set(closed, k) is not None)


def _a_surviving_set(graph: Any, removed: set[Any]) -> set[int] | None:
    return _a_dominating_set(_edited(graph, removed), _gamma(_edited(graph, set())))


def _edges_that_it_needs(graph: Any, removed: set[Any]) -> Iterator[Any]:
    """Yield, for each vertex outside a set that still dominates, one edge that leads into it."""
    names = list(graph)
    chosen = {names[place] for place in _a_surviving_set(graph, removed) or ()}
    reached = set(chosen)
    for u, v in graph.edges:
        if (u, v) not in removed and {u, v} & chosen and not {u, v} <= reached:
            reached |= {u, v}
            yield u, v


def _non_edges(graph: Any) -> list[tuple[Any, Any]]:
    return [(u, v) for u, v in combinations(graph, 2) if not graph.has_edge(u, v)]


def _lowers_gamma(graph: Any, added: set[Any]) -> bool:
    fewer = _gamma(_edited(graph, set())) - 1
    return fewer > 0 and _a_dominating_set(_edited(graph, added), fewer) is not None


def _reinforcing_variables(graph: Any) -> list[Any]:
    """A helper (v,) chooses v, and a helper (u, v) says that u dominates v along a new edge."""
    arcs = (arc for u, v in _non_edges(graph) for arc in ((u, v), (v, u)))
    return [*_non_edges(graph), *(Helper((v,)) for v in graph), *map(Helper, arcs)]


def _reinforcing_model(graph: Any, x: Any) -> Iterator[Any]:
    yield sum(x[Helper((v,))] for v in graph) <= _gamma(_edited(graph, set())) - 1
    for edge in _non_edges(graph):
        yield x[Helper(edge)] + x[Helper(edge[::-1])] <= x[edge]
        yield from (x[Helper(arc)] <= x[Helper(arc[:1])] for arc in (edge, edge[::-1]))
    for v in graph:
        ways = ((u,) if u == v or u in graph[v] else (u, v) for u in graph)
        yield sum(x[Helper(way)] for way in ways) >= 1


PROBLEMS = (
    Problem(
        "bondage",
        "graphs",
        symbol="b",
        definition="the bondage number: the fewest edges whose removal raises the domination "
        "number",
        counts_edges=True,
        form=EDGE_SETS,
        items=edges_of,
        feasible=lambda graph, removed: _a_surviving_set(graph, removed) is None,
        cuts=lambda graph, removed: (list(_edges_that_it_needs(graph, removed)), ()),
    ),
    Problem(
        "reinforcement",
        "graphs",
        symbol="r",
        definition="the reinforcement number: the fewest edges whose addition lowers the "
        "domination number",
        form=EDGE_SETS,
        items=_non_edges,
        feasible=_lowers_gamma,
        variables=_reinforcing_variables,
        constraints=_reinforcing_model,
        objective=lambda graph, x: sum(x[edge] for edge in _non_edges(graph)),
    ),
)
