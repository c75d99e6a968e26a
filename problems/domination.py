"""Domination and its variants. A plain definition shares nothing with the model or the rule.

To add a parameter that has a local rule, list it here.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache, partial
from itertools import combinations
from typing import Any

from pardom.core.model.cover import Cover
from pardom.core.model.exact import exact
from pardom.core.model.graph import as_instance
from pardom.problems.answers import EDGE_SETS
from pardom.problems.defining import Flawless, Helper, edges_of, exact_sum, is_connected, networkx
from pardom.problems.graph_constraints import Connected
from pardom.problems.local import Rule
from pardom.problems.parameters import ALPHA, NEIGHBOURS, K
from pardom.problems.problem import Problem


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


def _dominates_totally(graph: Any, chosen: set[Any]) -> bool:
    return not any(chosen.isdisjoint(graph[v]) for v in graph)


def _is_minimal(holds: Any, graph: Any, chosen: set[Any]) -> bool:
    return holds(graph, chosen) and not any(holds(graph, chosen - {v}) for v in chosen)


def _is_irredundant(graph: Any, chosen: set[Any]) -> bool:
    return all(_dominated(graph, chosen - {v}) < _dominated(graph, chosen) for v in chosen)


def _is_maximal_irredundant(graph: Any, chosen: set[Any]) -> bool:
    larger = (chosen | {v} for v in graph if v not in chosen)
    return _is_irredundant(graph, chosen) and not any(_is_irredundant(graph, x) for x in larger)


def _minimal_model(
    graph: Any, x: Any, is_total: bool = False, dominates: bool = True
) -> Iterator[Any]:
    """A helper (v, w) says that v alone dominates w."""
    reach = {v: [*graph[v]] if is_total else [v, *graph[v]] for v in graph}
    for v in graph:
        yield not dominates or sum(x[u] for u in reach[v]) >= 1
        yield x[v] <= sum(x[Helper((v, w))] for w in reach[v])
        yield from (x[Helper((v, w))] + x[u] <= 1 for w in reach[v] for u in reach[w] if u != v)


def _within_two_steps(graph: Any, w: Any) -> list[Any]:
    return list(dict.fromkeys(v for u in (w, *graph[w]) for v in (u, *graph[u])))


def _maximal_irredundant_variables(graph: Any) -> list[Any]:
    pairs = (Helper((w, v, "robs")) for w in graph for v in _within_two_steps(graph, w))
    return [*_with_private_neighbours(graph), *pairs]


def _maximal_irredundant_model(graph: Any, x: Any) -> Iterator[Any]:
    """A helper says that adding w would leave v, which may be w itself, with no private vertex."""
    yield _minimal_model(graph, x, dominates=False)
    for w in graph:
        robs = {v: x[Helper((w, v, "robs"))] for v in _within_two_steps(graph, w)}
        yield x[w] + sum(robs.values()) >= 1
        for v in robs:
            yield v == w or robs[v] <= x[v]
            for u in (v, *graph[v]):
                if v == w or not (u == w or u in graph[w]):
                    yield robs[v] <= sum(x[z] for z in (u, *graph[u]) if z != v)


def _with_private_neighbours(graph: Any) -> list[Any]:
    return [*graph, *(Helper((v, w)) for v in graph for w in (v, *graph[v]))]


def _chosen_vertices(graph: Any, x: Any) -> Any:
    return sum(x[v] for v in graph)


def _upper_rule(own: int, near: Any) -> bool:
    """A vertex has 1 if it is chosen. Otherwise it has 2 if it has just one chosen neighbour."""
    return bool((near[1] >= 2, near[1] == 0 or near[2], near[1] == 1)[own])


def _upper_total_rule(own: int, near: Any) -> bool:
    """A label is odd if its vertex is chosen, and 2 or 3 if that has just one chosen neighbour."""
    chosen, private = near[1] + near[3], near[2] + near[3]
    return bool((chosen == 1 if own >= 2 else chosen >= 2) and (own % 2 == 0 or private))


@cache
def _k_rule(k: int) -> Rule | None:
    """A large k would make too large a table."""
    return Rule((0, 1), lambda own, near: own or near[1] >= k, max(1, k)) if k <= 100 else None


def _locates(graph: Any, chosen: set[Any]) -> bool:
    traces = [frozenset(chosen.intersection(graph[v])) for v in graph if v not in chosen]
    return all(traces) and len(set(traces)) == len(traces)


def _locating_model(graph: Any, x: Any) -> Iterator[Any]:
    """Only two vertices with a common neighbour can have the same trace."""
    yield _closed_neighbourhoods(graph, x)
    for u, v in dict.fromkeys(pair for w in graph for pair in combinations(graph[w], 2)):
        yield sum(x[w] for w in {*graph[u]} ^ {*graph[v]} | {u, v}) >= 1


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


_SET, _WEIGHTS = (0, 1), (0, 1, 2)
DOMINATION = Rule(_SET, lambda own, near: own or near[1])

PROBLEMS = (
    Problem(
        "dominating-set",
        "graphs",
        aliases=("gamma", "domination"),
        in_statements="gamma",
        symbol="γ",
        definition="the domination number: the fewest vertices that dominate all",
        feasible=_dominates,
        cover=as_instance,
        rule=DOMINATION,
    ),
    Problem(
        "partial-domination",
        "graphs",
        aliases=("partial", "gamma-alpha"),
        in_statements="gamma_alpha",
        symbol="γ_alpha",
        definition="the partial domination number: the fewest vertices that dominate a share "
        "alpha of all",
        feasible=lambda graph, chosen, alpha: _dominated(graph, chosen) >= alpha * len(graph),
        parameters=ALPHA,
        cover=as_instance,
    ),
    Problem(
        "k-set",
        "graphs",
        in_statements="cover",
        definition="the maximum coverage: the most vertices that k vertices dominate",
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
        in_statements="total_domination",
        symbol="γ_t",
        definition="the total domination number: the fewest vertices among which every vertex has "
        "a neighbour",
        feasible=_dominates_totally,
        cover=lambda graph: Cover.of(graph, total=True),
        rule=Rule(_SET, lambda own, near: near[1]),
    ),
    Problem(
        "independent-domination",
        "graphs",
        aliases=("independent-dominating-set",),
        symbol="i",
        definition="the independent domination number: the fewest vertices that dominate all, "
        "with no edge between them",
        feasible=lambda graph, chosen: all(
            (v in chosen) == chosen.isdisjoint(graph[v]) for v in graph
        ),
        constraints=lambda graph, x: [
            _closed_neighbourhoods(graph, x),
            [x[u] + x[v] <= 1 for u, v in graph.edges],
        ],
        rule=Rule(_SET, lambda own, near: bool(own) != bool(near[1])),
    ),
    Problem(
        "connected-domination",
        "graphs",
        aliases=("connected-dominating-set",),
        symbol="γ_c",
        definition="the connected domination number: the fewest vertices that dominate all, and "
        "induce a connected subgraph",
        ignores_loops=True,
        feasible=lambda graph, chosen: (
            _dominates(graph, chosen) and is_connected(graph.subgraph(chosen))
        ),
        constraints=_connected_model,
    ),
    Problem(
        "paired-domination",
        "graphs",
        aliases=("paired-dominating-set",),
        symbol="γ_pr",
        definition="the paired domination number: the fewest vertices that dominate all, and have "
        "a perfect matching",
        ignores_loops=True,
        feasible=Flawless(_flaws_of_paired),
        variables=lambda graph: [*graph, *map(Helper, map(frozenset, graph.edges))],
        constraints=_paired_model,
        objective=_chosen_vertices,
        rule=Rule(_SET, lambda own, near: own or near[1], paired=(1,)),
    ),
    Problem(
        "k-domination",
        "graphs",
        definition="the k-domination number: the fewest vertices among which every other has k "
        "neighbours",
        ignores_loops=True,
        feasible=lambda graph, chosen, k: all(
            v in chosen or len(chosen.intersection(graph[v])) >= k for v in graph
        ),
        parameters=NEIGHBOURS,
        constraints=lambda graph, x, k: [
            min(k, len(graph)) * x[v] + sum(x[u] for u in graph[v]) >= min(k, len(graph))
            for v in graph
        ],
        rule=_k_rule,
    ),
    Problem(
        "double-domination",
        "graphs",
        symbol="γ_×2",
        definition="the double domination number: the fewest vertices of which each closed "
        "neighbourhood holds two",
        feasible=lambda graph, chosen: all(len(chosen & {v, *graph[v]}) >= 2 for v in graph),
        rule=Rule(_SET, lambda own, near: own + near[1] >= 2, counts_to=2),
    ),
    Problem(
        "restrained-domination",
        "graphs",
        symbol="γ_r",
        definition="the restrained domination number: the fewest vertices such that every other "
        "has neighbours both among them and outside",
        feasible=lambda graph, chosen: all(
            chosen & {*graph[v]} and {*graph[v]} - chosen for v in graph if v not in chosen
        ),
        rule=Rule(_SET, lambda own, near: own or (near[0] and near[1])),
    ),
    Problem(
        "locating-domination",
        "graphs",
        symbol="γ_L",
        definition="the location-domination number: the fewest vertices that dominate all, among "
        "which no two others have the same neighbours",
        feasible=_locates,
        constraints=_locating_model,
    ),
    Problem(
        "upper-domination",
        "graphs",
        symbol="Γ",
        definition="the upper domination number: the most vertices in a minimal dominating set",
        feasible=partial(_is_minimal, _dominates),
        goal="max",
        variables=_with_private_neighbours,
        constraints=_minimal_model,
        objective=_chosen_vertices,
        rule=Rule((0, 1, 0), _upper_rule, counts_to=2),
    ),
    Problem(
        "upper-total-domination",
        "graphs",
        symbol="Γ_t",
        definition="the upper total domination number: the most vertices in a minimal total "
        "dominating set",
        feasible=partial(_is_minimal, _dominates_totally),
        goal="max",
        variables=_with_private_neighbours,
        constraints=partial(_minimal_model, is_total=True),
        objective=_chosen_vertices,
        rule=Rule((0, 1, 0, 1), _upper_total_rule, counts_to=2),
    ),
    Problem(
        "irredundance",
        "graphs",
        symbol="ir",
        definition="the irredundance number: the fewest vertices in a maximal irredundant set, in "
        "which each dominates a vertex that no other does",
        feasible=_is_maximal_irredundant,
        variables=_maximal_irredundant_variables,
        constraints=_maximal_irredundant_model,
        objective=_chosen_vertices,
    ),
    Problem(
        "upper-irredundance",
        "graphs",
        symbol="IR",
        definition="the upper irredundance number: the most vertices of which each dominates a "
        "vertex that no other does",
        feasible=_is_irredundant,
        goal="max",
        variables=_with_private_neighbours,
        constraints=partial(_minimal_model, dominates=False),
        objective=_chosen_vertices,
        rule=Rule((0, 1, 0), lambda own, near: not own or _upper_rule(own, near), counts_to=2),
    ),
    Problem(
        "weighted-domination",
        "graphs with costs",
        definition="a dominating set of the least total `cost`",
        ignores_loops=True,
        feasible=_dominates,
        value=lambda graph, chosen: exact_sum(graph.nodes[v]["cost"] for v in chosen),
        constraints=_closed_neighbourhoods,
        objective=lambda graph, x: sum(exact(cost) * x[v] for v, cost in graph.nodes(data="cost")),
    ),
    Problem(
        "roman-domination",
        "graphs",
        symbol="γ_R",
        definition="the Roman domination number: the least sum of labels 0, 1 and 2, with a 2 "
        "beside each 0",
        ignores_loops=True,
        rule=Rule(_WEIGHTS, lambda own, near: own or near[2]),
    ),
    Problem(
        "total-roman-domination",
        "graphs",
        symbol="γ_tR",
        definition="the total Roman domination number: the least sum of labels 0, 1 and 2, with a "
        "2 beside each 0, and a 1 or a 2 beside the others",
        rule=Rule(_WEIGHTS, lambda own, near: near[2] or (own and near[1])),
    ),
    Problem(
        "double-roman-domination",
        "graphs",
        symbol="γ_dR",
        definition="the double Roman domination number: the least sum of labels 0 to 3, with a 3 "
        "or two 2s beside each 0, and a 2 or a 3 beside each 1",
        rule=Rule((0, 1, 2, 3), lambda own, near: own + near[2] >= 2 or near[3], counts_to=2),
    ),
    Problem(
        "italian-domination",
        "graphs",
        symbol="γ_I",
        definition="the Italian domination number: the least sum of labels 0, 1 and 2, where the "
        "neighbours of each 0 add up to 2 or more",
        rule=Rule(_WEIGHTS, lambda own, near: own or near[1] + 2 * near[2] >= 2, counts_to=2),
    ),
    Problem(
        "rainbow-domination",
        "graphs",
        symbol="γ_r2",
        definition="the 2-rainbow domination number: the fewest colours 1 and 2 to hand out, so "
        "that a vertex with none has both beside it. The label 3 stands for both",
        rule=Rule((0, 1, 1, 2), lambda own, near: own or near[3] or (near[1] and near[2])),
    ),
    Problem(
        "edge-domination",
        "graphs",
        aliases=("edge-dominating-set",),
        symbol="γ_e",
        definition="the edge domination number: the fewest edges that share an end with every edge",
        form=EDGE_SETS,
        items=edges_of,
        feasible=Flawless(_undominated_edges),
        variables=lambda graph: [*graph.edges, *map(Helper, graph)],
        constraints=_edge_model,
        objective=lambda graph, x: sum(x[edge] for edge in graph.edges),
        # A maximal matching is as small, as Yannakakis and Gavril showed.
        rule=Rule((0, Fraction(1, 2)), lambda own, near: own or not near[0], paired=(1,)),
    ),
)
