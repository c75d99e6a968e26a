"""Domination and its variants. Definitions use networkx alone, and share nothing with models."""

from collections.abc import Iterator
from itertools import product
from typing import Any

from pardom.core.model.cover import Cover
from pardom.core.model.exact import exact
from pardom.core.model.graph import as_instance
from pardom.problems.answers import EDGE_SETS, Labellings
from pardom.problems.defining import Flawless, Helper, edges_of, exact_sum, is_connected, networkx
from pardom.problems.graph_constraints import Connected
from pardom.problems.parameters import ALPHA, NEIGHBOURS, K
from pardom.problems.problem import BuiltIn


def _dominated(graph: Any, chosen: set[Any], **_parameters: Any) -> int:
    # `graph[v]` makes a view at each call, which takes three times as long as all the rest.
    return len(chosen.union(*(graph._adj[v] for v in chosen)))


def _dominates(graph: Any, chosen: set[Any]) -> bool:
    return _dominated(graph, chosen) == len(graph)


def _closed_neighbourhoods(graph: Any, x: Any) -> list[Any]:
    return [x[v] + sum(x[u] for u in graph[v]) >= 1 for v in graph]


def _connected_model(graph: Any, x: Any) -> Iterator[Any]:
    """The later constraints follow from the first two, and spare a solver much of its search."""
    yield from (Connected(graph, x), _closed_neighbourhoods(graph, x))
    if all(len(graph[v]) < len(graph) - 1 for v in graph):
        yield from (sum(x[u] for u in graph[v]) >= 1 for v in graph)
        yield from (x[v] >= 1 for v in networkx().articulation_points(graph))


def _flaws_of_paired(graph: Any, chosen: set[Any]) -> Iterator[str]:
    for v in graph:
        if v not in chosen and chosen.isdisjoint(graph[v]):
            yield f"vertex {v} is not dominated"
    is_even = len(chosen) % 2 == 0
    pairs = networkx().max_weight_matching(graph.subgraph(chosen), weight=None) if is_even else ()
    if 2 * len(pairs) != len(chosen):
        yield "the set has no perfect matching"


def _paired_model(graph: Any, x: Any) -> Iterator[Any]:
    for v in graph:
        yield x[v] == sum(x[Helper(frozenset((u, v)))] for u in graph[v])
        yield sum(x[u] for u in graph[v]) >= 1


def _flaws_of_roman(graph: Any, label: dict[Any, int]) -> Iterator[str]:
    for v in graph:
        if label.get(v) not in (0, 1, 2):
            yield f"vertex {v} has none of the labels 0, 1 and 2"
        elif label[v] == 0 and not any(label.get(u) == 2 for u in graph[v]):
            yield f"vertex {v} has the label 0, and no neighbour with the label 2"


def _undominated_edges(graph: Any, chosen: set[Any]) -> Iterator[str]:
    ends = {v for edge in chosen for v in edge}
    for u, v in graph.edges:
        if u not in ends and v not in ends:
            yield f"the edge {u}-{v} shares no end with a chosen one"


def _edge_model(graph: Any, x: Any) -> Iterator[Any]:
    """The ends of the chosen edges are a vertex cover. Counting them gives a far better bound."""
    at: dict[Any, list[Any]] = {v: [] for v in graph}
    for edge in graph.edges:
        for end in edge:
            at[end].append(x[edge])
        yield x[Helper(edge[0])] + x[Helper(edge[1])] >= 1
    yield from (x[Helper(v)] <= sum(at[v]) for v in graph)
    yield sum(x[Helper(v)] for v in graph) <= 2 * sum(x[edge] for edge in graph.edges)


PROBLEMS = (
    BuiltIn(
        "dominating-set",
        "graphs",
        aliases=("gamma", "domination"),
        definition="a smallest set that holds each vertex or one of its neighbours",
        feasible=_dominates,
        cover=as_instance,
    ),
    BuiltIn(
        "partial-domination",
        "graphs",
        aliases=("partial", "gamma-alpha"),
        definition="a smallest set that dominates a share alpha of the vertices",
        feasible=lambda graph, chosen, alpha: _dominated(graph, chosen) >= alpha * len(graph),
        parameters=ALPHA,
        cover=as_instance,
    ),
    BuiltIn(
        "k-set",
        "graphs",
        definition="at most k vertices that dominate the most",
        feasible=lambda graph, chosen, k: len(chosen) <= k,
        value=_dominated,
        goal="max",
        parameters=K,
        cover=as_instance,
    ),
    BuiltIn(
        "total-dominating-set",
        "graphs",
        aliases=("total-domination",),
        definition="a smallest set that holds a neighbour of each vertex",
        feasible=lambda graph, chosen: not any(chosen.isdisjoint(graph[v]) for v in graph),
        cover=lambda graph: Cover.of(graph, total=True),
    ),
    BuiltIn(
        "independent-domination",
        "graphs",
        aliases=("independent-dominating-set",),
        definition="a smallest dominating set of which no two vertices are adjacent",
        feasible=lambda graph, chosen: all(
            (v in chosen) == chosen.isdisjoint(graph[v]) for v in graph
        ),
        constraints=lambda graph, x: [
            _closed_neighbourhoods(graph, x),
            [x[u] + x[v] <= 1 for u, v in graph.edges],
        ],
    ),
    BuiltIn(
        "connected-domination",
        "graphs",
        aliases=("connected-dominating-set",),
        definition="a smallest dominating set that induces a connected subgraph",
        ignores_loops=True,
        feasible=lambda graph, chosen: (
            _dominates(graph, chosen) and is_connected(graph.subgraph(chosen))
        ),
        constraints=_connected_model,
    ),
    BuiltIn(
        "paired-domination",
        "graphs",
        aliases=("paired-dominating-set",),
        definition="a smallest dominating set whose induced subgraph has a perfect matching",
        ignores_loops=True,
        feasible=Flawless(_flaws_of_paired),
        variables=lambda graph: [*graph, *map(Helper, map(frozenset, graph.edges))],
        constraints=_paired_model,
        objective=lambda graph, x: sum(x[v] for v in graph),
    ),
    BuiltIn(
        "k-domination",
        "graphs",
        definition="a smallest set in which each other vertex has k neighbours",
        ignores_loops=True,
        feasible=lambda graph, chosen, k: all(
            v in chosen or len(chosen.intersection(graph[v])) >= k for v in graph
        ),
        parameters=NEIGHBOURS,
        constraints=lambda graph, x, k: [
            min(k, len(graph)) * x[v] + sum(x[u] for u in graph[v]) >= min(k, len(graph))
            for v in graph
        ],
    ),
    BuiltIn(
        "weighted-domination",
        "graphs with costs",
        definition="a dominating set of the least total `cost`",
        ignores_loops=True,
        feasible=_dominates,
        value=lambda graph, chosen: exact_sum(graph.nodes[v]["cost"] for v in chosen),
        constraints=_closed_neighbourhoods,
        objective=lambda graph, x: sum(exact(cost) * x[v] for v, cost in graph.nodes(data="cost")),
    ),
    BuiltIn(
        "roman-domination",
        "graphs",
        definition="labels 0, 1 and 2 of the least sum, with a 2 next to each 0",
        ignores_loops=True,
        answer_form=Labellings(3),
        feasible=Flawless(_flaws_of_roman),
        value=lambda graph, label: sum(label.values()),
        variables=lambda graph: product(graph, (1, 2)),
        constraints=lambda graph, x: [
            [x[v, 1] + x[v, 2] + sum(x[u, 2] for u in graph[v]) >= 1 for v in graph],
            [x[v, 1] + x[v, 2] <= 1 for v in graph],
        ],
        objective=lambda graph, x: sum(x[v, 1] + 2 * x[v, 2] for v in graph),
        decode=lambda graph, chosen: dict.fromkeys(graph, 0) | dict(chosen),
        most=lambda graph: 2 * len(graph),
    ),
    BuiltIn(
        "edge-domination",
        "graphs",
        aliases=("edge-dominating-set",),
        definition="the fewest edges that share an end with every edge",
        answer_form=EDGE_SETS,
        items=edges_of,
        feasible=Flawless(_undominated_edges),
        variables=lambda graph: [*graph.edges, *map(Helper, graph)],
        constraints=_edge_model,
        objective=lambda graph, x: sum(x[edge] for edge in graph.edges),
    ),
)
