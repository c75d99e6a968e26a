"""Classical problems on graphs, whose answer is a set of vertices, edges or arcs."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import chain, combinations, islice, pairwise
from typing import Any

import numpy as np

from pardom.core.model.cover import Cover, cover_with_names
from pardom.core.model.csr import CsrAdjacency
from pardom.core.model.exact import exact
from pardom.problems.answers import EDGE_SETS
from pardom.problems.defining import (
    Flawless,
    Helper,
    edges_of,
    exact_sum,
    networkx,
    without_weights_of_edges,
)
from pardom.problems.graph_constraints import Acyclic, Connected
from pardom.problems.local import Rule
from pardom.problems.parameters import NEIGHBOURS
from pardom.problems.problem import Problem


def _edges_as_demands(graph: Any) -> Cover:
    site = {v: i for i, v in enumerate(graph)}
    ends = np.fromiter(map(site.get, chain.from_iterable(graph.edges)), np.int64)
    serves = CsrAdjacency.of_pairs(ends, np.arange(len(ends)) // 2, len(site))
    return cover_with_names(serves, len(ends) // 2, list(site), None)


def _non_edges(graph: Any) -> Iterator[tuple[Any, Any]]:
    return ((u, v) for u, v in combinations(graph, 2) if not graph.has_edge(u, v))


def _vertices_and_edges(graph: Any) -> list[Any]:
    return [*graph, *map(Helper, graph.edges)]


def _cut_model(graph: Any, x: Any) -> Iterator[Any]:
    """An edge's variable says that it is cut."""
    for u, v in graph.edges:
        is_cut = x[Helper((u, v))]
        yield from (is_cut <= x[u] + x[v], is_cut <= 2 - x[u] - x[v])
        yield from (is_cut >= x[u] - x[v], is_cut >= x[v] - x[u])


def _short_cycles(graph: Any) -> list[list[Any]]:
    """A shortest cycle through each edge. That they must be met gives a solver its bound."""
    nx, rest, cycles = networkx(), graph.copy(), {}
    for u, v in graph.edges:
        rest.remove_edge(u, v)
        with suppress(nx.NetworkXNoPath):
            cycle = nx.bidirectional_shortest_path(rest, v, u)
            cycles[frozenset(cycle)] = cycle
        rest.add_edge(u, v)
    return list(cycles.values())


def _is_a_forest(graph: Any) -> bool:
    return not networkx().cycle_basis(graph)


def _is_a_path(graph: Any) -> bool:
    return networkx().is_tree(graph) and all(degree <= 2 for _, degree in graph.degree)


def _forest_model(graph: Any, x: Any) -> Iterator[Any]:
    yield Acyclic(graph, x)
    yield from (sum(x[v] for v in cycle) < len(cycle) for cycle in _short_cycles(graph))
    cliques = islice(networkx().find_cliques(graph), 1000)
    yield from (sum(x[v] for v in clique) <= 2 for clique in cliques if len(clique) > 3)


def _degrees_at_most(graph: Any, x: Any, most: int = 1) -> Iterator[Any]:
    for v in graph:
        yield sum(x[edge if edge in x else edge[::-1]] for edge in graph.edges(v)) <= most


def _paths_model(graph: Any, x: Any) -> Iterator[Any]:
    """That no part has as many edges as vertices follows, and gives a solver its bound."""
    yield from (_degrees_at_most(graph, x, 2), Acyclic(graph, x))
    nx = networkx()
    cliques = islice(nx.find_cliques(graph), 1000)
    for part in chain(nx.connected_components(graph), nx.biconnected_components(graph), cliques):
        yield sum(x[u, v] for u, v in graph.edges if u in part and v in part) < len(part)


def _are_disjoint_paths(_graph: Any, chosen: set[Any]) -> bool:
    paths = networkx().Graph(list(chosen))
    return _is_a_forest(paths) and all(degree <= 2 for _, degree in paths.degree)


@cache
def _k_independence_rule(k: int) -> Rule | None:
    """A large k would make too large a table."""
    return Rule((0, 1), lambda own, near: not own or near[1] < k, max(1, k)) if k <= 100 else None


def _terminals(graph: Any) -> list[Any]:
    return [v for v, is_terminal in graph.nodes(data="terminal") if is_terminal]


def _flaws_of_a_steiner_tree(graph: Any, chosen: set[Any]) -> Iterator[str]:
    tree = networkx().Graph(list(chosen))
    tree.add_nodes_from(_terminals(graph))
    if not networkx().is_connected(tree):
        yield "the edges and the terminals are not all connected"
    elif not networkx().is_tree(tree):
        yield "the edges form a cycle"


def _steiner_model(graph: Any, x: Any) -> Iterator[Any]:
    yield Connected(graph, x)
    for v in (terminals := _terminals(graph)):
        yield x[v] == 1
        if len(terminals) > 1:
            yield sum(x[u] for u in graph[v]) >= 1


PROBLEMS = (
    Problem(
        "vertex-cover",
        "graphs",
        symbol="τ",
        definition="the vertex cover number: the fewest vertices that touch every edge",
        feasible=lambda graph, chosen: all(u in chosen or v in chosen for u, v in graph.edges),
        cover=_edges_as_demands,
        rule=Rule((0, 1), lambda own, near: own or not near[0]),
    ),
    Problem(
        "independent-set",
        "graphs",
        in_statements="independence",
        symbol="α",
        definition="the independence number: the most vertices with no edge between them",
        feasible=lambda graph, chosen: all(chosen.isdisjoint(graph[v]) for v in chosen),
        goal="max",
        constraints=lambda graph, x: [x[u] + x[v] <= 1 for u, v in graph.edges],
        rule=Rule((0, 1), lambda own, near: not (own and near[1])),
    ),
    Problem(
        "k-independence",
        "graphs",
        symbol="α_k",
        definition="the k-independence number: the most vertices of which each has fewer than k of "
        "them as neighbours",
        feasible=lambda graph, chosen, k: all(len(chosen & {*graph[v]}) < k for v in chosen),
        goal="max",
        parameters=NEIGHBOURS,
        constraints=lambda graph, x, k: [
            sum(x[u] for u in graph[v]) + (degree - k + 1) * x[v] <= degree
            for v, degree in graph.degree
            if degree >= k
        ],
        rule=_k_independence_rule,
    ),
    Problem(
        "packing",
        "graphs",
        symbol="ρ",
        definition="the packing number: the most vertices at distance 3 or more from each other",
        feasible=lambda graph, chosen: all(len(chosen & {v, *graph[v]}) <= 1 for v in graph),
        goal="max",
        constraints=lambda graph, x: [x[v] + sum(x[u] for u in graph[v]) <= 1 for v in graph],
        rule=Rule((0, 1), lambda own, near: own + near[1] <= 1, counts_to=2),
    ),
    Problem(
        "matching",
        "graphs",
        symbol="μ",
        definition="the matching number: the most disjoint edges",
        ignores_loops=True,
        form=EDGE_SETS,
        items=edges_of,
        feasible=lambda graph, chosen: len(set(chain(*chosen))) == 2 * len(chosen),
        goal="max",
        constraints=_degrees_at_most,
        rule=Rule((0, Fraction(1, 2)), lambda own, near: True, paired=(1,)),
    ),
    Problem(
        "path-cover",
        "graphs",
        definition="the path cover number: the fewest disjoint paths that hold all vertices. An "
        "answer is their edges",
        ignores_loops=True,
        form=EDGE_SETS,
        items=edges_of,
        feasible=_are_disjoint_paths,
        value=lambda graph, chosen: len(graph) - len(chosen),
        constraints=_paths_model,
        objective=lambda graph, x: len(graph) - sum(x.values()),
        most=len,
    ),
    Problem(
        "clique",
        "graphs",
        symbol="ω",
        definition="the clique number: the most vertices that are all adjacent",
        ignores_loops=True,
        feasible=lambda graph, chosen: all(u in graph[v] for u, v in combinations(chosen, 2)),
        goal="max",
        constraints=lambda graph, x: [x[u] + x[v] <= 1 for u, v in _non_edges(graph)],
    ),
    Problem(
        "max-cut",
        "graphs",
        definition="the most edges between a set and the other vertices",
        counts_edges=True,
        feasible=lambda graph, side: True,
        value=lambda graph, side: sum((u in side) != (v in side) for u, v in graph.edges),
        goal="max",
        variables=_vertices_and_edges,
        constraints=_cut_model,
        objective=lambda graph, x: sum(x[Helper(edge)] for edge in graph.edges),
        most=lambda graph: graph.size(),
        refuses=without_weights_of_edges("drop those, or use weighted-max-cut"),
    ),
    Problem(
        "weighted-max-cut",
        "graphs with weights",
        definition="a set whose edges to the other vertices have the most `weight`",
        counts_edges=True,
        feasible=lambda graph, side: True,
        value=lambda graph, side: exact_sum(
            weight for u, v, weight in graph.edges(data="weight") if (u in side) != (v in side)
        ),
        goal="max",
        variables=_vertices_and_edges,
        constraints=_cut_model,
        objective=lambda graph, x: sum(
            exact(weight) * x[Helper((u, v))] for u, v, weight in graph.edges(data="weight")
        ),
    ),
    Problem(
        "feedback-vertex-set",
        "graphs",
        definition="the fewest vertices that meet every cycle",
        counts_edges=True,
        feasible=lambda graph, chosen: _is_a_forest(graph.subgraph(graph.nodes - chosen)),
        constraints=lambda graph, x: _forest_model(graph, {v: 1 - x[v] for v in graph}),
    ),
    Problem(
        "induced-bipartite",
        "graphs",
        definition="the most vertices that induce a bipartite subgraph",
        feasible=lambda graph, chosen: networkx().is_bipartite(graph.subgraph(chosen)),
        goal="max",
        rule=Rule((0, 1, 1), lambda own, near: not (own and near[own])),
    ),
    Problem(
        "induced-forest",
        "graphs",
        definition="the most vertices that induce a forest",
        counts_edges=True,
        feasible=lambda graph, chosen: _is_a_forest(graph.subgraph(chosen)),
        goal="max",
        constraints=_forest_model,
    ),
    Problem(
        "induced-tree",
        "graphs",
        definition="the most vertices that induce a tree",
        counts_edges=True,
        feasible=lambda graph, chosen: not chosen or networkx().is_tree(graph.subgraph(chosen)),
        goal="max",
        constraints=lambda graph, x: [_forest_model(graph, x), Connected(graph, x)],
    ),
    Problem(
        "induced-path",
        "graphs",
        definition="the most vertices that induce a path",
        counts_edges=True,
        feasible=lambda graph, chosen: not chosen or _is_a_path(graph.subgraph(chosen)),
        goal="max",
        constraints=lambda graph, x: [
            _forest_model(graph, x),
            Connected(graph, x),
            [sum(x[u] for u in graph[v]) <= d - (d - 2) * x[v] for v, d in graph.degree if d > 2],
        ],
    ),
    Problem(
        "feedback-arc-set",
        "digraphs",
        definition="the fewest arcs that meet every directed cycle",
        counts_edges=True,
        items=edges_of,
        feasible=lambda digraph, chosen: networkx().is_directed_acyclic_graph(
            networkx().DiGraph(arc for arc in digraph.edges if arc not in chosen)
        ),
        constraints=lambda digraph, x: [
            Acyclic(digraph, {arc: 1 - x[arc] for arc in digraph.edges}),
            [sum(x[arc] for arc in pairwise([*c, c[0]])) >= 1 for c in _short_cycles(digraph)],
        ],
        refuses=without_weights_of_edges("drop those"),
    ),
    Problem(
        "steiner-tree",
        "graphs with terminals",
        definition="the fewest edges that connect all vertices with the attribute `terminal`",
        ignores_loops=True,
        form=EDGE_SETS,
        items=edges_of,
        feasible=Flawless(_flaws_of_a_steiner_tree),
        # A tree has one edge fewer than it has vertices.
        variables=list,
        constraints=_steiner_model,
        objective=lambda graph, x: sum(x.values()) - 1,
        decode=lambda graph, chosen: EDGE_SETS.read(
            networkx().dfs_edges(graph.subgraph(chosen)), list(graph.edges)
        ),
        refuses=without_weights_of_edges("drop those"),
    ),
)
