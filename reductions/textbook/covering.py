"""Reductions to and from dominating set, set cover and hitting set."""

from fractions import Fraction
from itertools import combinations
from typing import Any

import networkx as nx

from pardom.problems.kinds import elements
from pardom.reductions.gadgets import Gadget
from pardom.reductions.paper.max2sat import max_2_sat_to_k_set
from pardom.reductions.reduction import Reduction


def variables_in(clauses: Any) -> list[int]:
    return sorted(set(map(abs, elements(clauses))))


three_sat_to_dominating_set = Reduction.from_gadgets(
    "3-sat",
    "dominating-set",
    variable=Gadget("pos - neg - guard - pos", adds=1),
    clause=Gadget("A.lit - c - B.lit, c - C.lit"),
)

vertex_cover_to_dominating_set = Reduction.from_gadgets(
    "vertex-cover",
    "dominating-set",
    where="min_degree >= 1",
    vertex=Gadget("x"),
    edge=Gadget("A.x - e - B.x - A.x"),
)

dominating_set_to_set_cover = Reduction(
    "dominating-set",
    "set-cover",
    lambda graph, bound: ([{v, *graph[v]} for v in graph], bound),
    lift=lambda graph, _, places: {v for place, v in enumerate(graph) if place in places},
    push=lambda graph, _, chosen: {place for place, v in enumerate(graph) if v in chosen},
    size=lambda graph, _: len(graph),
)

dominating_set_to_hitting_set = Reduction(
    "dominating-set",
    "hitting-set",
    dominating_set_to_set_cover.forward,
    lift=lambda _graph, _, chosen: chosen,
    push=lambda _graph, _, chosen: chosen,
    size=lambda graph, _: len(graph),
)


def _a_clique_of_sets(sets: Any, bound: int) -> Any:
    graph = nx.Graph((i, ("element", x)) for i, members in enumerate(sets) for x in members)
    graph.add_edges_from(combinations(range(len(sets)), 2))
    return graph, bound


def _sets_for(sets: Any, _bound: int, chosen: set[Any]) -> set[int]:
    """An element gives way to any set that holds it."""
    holder = {("element", x): i for i, members in enumerate(sets) for x in members}
    return {holder.get(vertex, vertex) for vertex in chosen}


set_cover_to_split_graphs = Reduction(
    "set-cover",
    "dominating-set",
    _a_clique_of_sets,
    lift=_sets_for,
    push=lambda _sets, _, places: places,
    size=lambda sets, _: len(sets) + len(elements(sets)),
    lands_in="split",
    name="set-cover-to-split-graphs",
)


set_cover_to_bipartite_graphs = Reduction.from_gadgets(
    "set-cover",
    "dominating-set",
    element=Gadget("x"),
    set=Gadget("A.x - s - hub.h"),
    hub=Gadget("h - leaf", adds=1),
    lands_in="bipartite",
    name="set-cover-to-bipartite-graphs",
)


def _transposed(sets: Any, bound: int) -> Any:
    return [{i for i, members in enumerate(sets) if x in members} for x in elements(sets)], bound


hitting_set_to_set_cover = Reduction(
    "hitting-set",
    "set-cover",
    _transposed,
    lift=lambda sets, _, places: {elements(sets)[place] for place in places},
    push=lambda sets, _, chosen: set(map(elements(sets).index, chosen)),
    size=lambda sets, _: len(sets),
)


def _two_clauses_for_each_edge(graph: Any, bound: int) -> Any:
    """One of the two always holds, and both do if the edge is cut."""
    x = {v: number for number, v in enumerate(graph, 1)}
    return [[s * x[u], s * x[v]] for u, v in graph.edges for s in (1, -1)], graph.size() + bound


max_cut_to_max_2_sat = Reduction(
    "max-cut",
    "max-2-sat",
    _two_clauses_for_each_edge,
    lift=lambda graph, _, true: {v for number, v in enumerate(graph, 1) if number in true},
    push=lambda graph, _, side: {i for i, v in enumerate(graph, 1) if v in side and graph[v]},
    size=lambda graph, _: len(graph),
    where="m >= 1",  # G_C needs a clause
)


def _a_share_for_the_bound(graph: Any, bound: int, k: int) -> Any:
    """Theorem 2, as one question. α must be above 0, so a bound of 0 becomes a plain YES."""
    if bound <= 0:
        return graph, len(graph), {"alpha": 1}
    return graph, k, {"alpha": Fraction(bound, len(graph))}


k_set_to_partial_domination = Reduction(
    "k-set",
    "partial-domination",
    _a_share_for_the_bound,
    lift=lambda _graph, bound, chosen, k: chosen if bound > 0 else set(),
    push=lambda graph, bound, chosen, k: chosen if bound > 0 else set(graph),
    size=lambda graph, _, k: len(graph),
)

dominating_set_to_split_graphs = dominating_set_to_set_cover.then(set_cover_to_split_graphs)
hitting_set_to_dominating_set = hitting_set_to_set_cover.then(set_cover_to_bipartite_graphs)
max_cut_to_partial_domination = max_cut_to_max_2_sat.then(max_2_sat_to_k_set).then(
    k_set_to_partial_domination
)
