"""The standard proofs that the variants of domination, and some relatives, are NP-hard."""

from dataclasses import replace
from itertools import product, zip_longest
from typing import Any

import networkx as nx

from pardom.problems.kinds import elements
from pardom.reductions.gadgets import Gadget
from pardom.reductions.reduction import Reduction
from pardom.reductions.textbook import covering

# The triangles' gadget needs no change: one literal of each variable is an independent set.
three_sat_to_independent_domination = replace(
    covering.three_sat_to_dominating_set, target="independent-domination"
)
# Nor does the hub's: it is adjacent to each chosen set.
set_cover_to_connected_domination = replace(
    covering.set_cover_to_bipartite_graphs, target="connected-domination", name=None
)
set_cover_to_total_domination = replace(
    set_cover_to_connected_domination, target="total-dominating-set"
)


def _two_joined_copies(sets: Any, bound: int) -> Any:
    """Each side needs a cover of its own, and the two covers can be paired."""
    positions = range(len(sets))
    graph = nx.Graph((("set", 0, i), ("set", 1, j)) for i in positions for j in positions)
    for side, i in product((0, 1), positions):
        graph.add_edges_from((("set", side, i), ("element", side, x)) for x in sets[i])
    return graph, 2 * bound


def _the_smaller_side(sets: Any, _bound: int, chosen: set[Any]) -> set[int]:
    holder = {x: i for i, members in enumerate(sets) for x in members}
    covers: list[set[int]] = [set(), set()]
    for kind, side, name in chosen:
        covers[side].add(name if kind == "set" else holder[name])
    return min(covers, key=len)


set_cover_to_paired_domination = Reduction(
    "set-cover",
    "paired-domination",
    _two_joined_copies,
    lift=_the_smaller_side,
    push=lambda _sets, _, cover: {("set", side, i) for side in (0, 1) for i in cover},
    lands_in="bipartite",
)


# Every leaf must be chosen, and gives its vertex the first of two neighbours.
dominating_set_to_k_domination = Reduction.from_gadgets(
    "dominating-set",
    "k-domination",
    parameters={"k": 2},
    vertex=Gadget("x - leaf", adds=1),
    edge=Gadget("A.x - B.x"),
)


def _sets_over_their_elements(sets: Any) -> Any:
    graph = nx.Graph((i, ("element", x)) for i, members in enumerate(sets) for x in members)
    nx.add_star(graph, ["hub", *range(len(sets))])
    return graph


def _dear_elements(sets: Any, bound: int) -> Any:
    """The hub is free, and an element costs more than the bound allows."""
    graph = _sets_over_their_elements(sets)
    nx.set_node_attributes(graph, bound + 1, "cost")
    nx.set_node_attributes(graph, {"hub": 0} | dict.fromkeys(range(len(sets)), 1), "cost")
    return graph, bound


set_cover_to_weighted_domination = Reduction(
    "set-cover",
    "weighted-domination",
    _dear_elements,
    lift=lambda _sets, _, chosen: chosen - {"hub"},
    push=lambda _sets, _, cover: cover | {"hub"},
)


# The hub takes a 2. Only disjoint sets with a 2 then reach the elements for 2/3 each.
x3c_to_roman_domination = Reduction.from_gadgets(
    "x3c",
    "roman-domination",
    element=Gadget("x", adds="2/3"),
    set=Gadget("A.x - s - B.x, C.x - s - hub.h"),
    hub=Gadget("a - h - b, h - c", adds=2),
    lands_in="bipartite",
)


def _elements_as_terminals(sets: Any, _bound: None) -> Any:
    """A tree on the hub, 3q elements and q sets has 4q edges."""
    graph = _sets_over_their_elements(sets)
    nx.set_node_attributes(graph, {v: not isinstance(v, int) for v in graph}, "terminal")
    return graph, 4 * len(elements(sets)) // 3


x3c_to_steiner_tree = Reduction(
    "x3c",
    "steiner-tree",
    _elements_as_terminals,
    lift=lambda _sets, _, tree: {v for edge in tree for v in edge if isinstance(v, int)},
    push=lambda sets, _, cover: {
        (i, end) for i in cover for end in ("hub", *(("element", x) for x in sets[i]))
    },
)


def _a_hub_for_each_choice(graph: Any, bound: int) -> Any:
    """Each hub's leaf forces an edge at that hub, whose other end is one vertex of the cover."""
    larger = graph.copy()
    larger.add_edges_from((("hub", i), v) for i in range(bound) for v in (("leaf", i), *graph))
    return larger, bound


vertex_cover_to_edge_domination = Reduction(
    "vertex-cover",
    "edge-domination",
    _a_hub_for_each_choice,
    lift=lambda graph, _, edges: {v for edge in edges for v in edge if v in graph},
    push=lambda _graph, bound, cover: {
        (("hub", i), ("leaf", i) if v is None else v) for i, v in zip_longest(range(bound), cover)
    },
    where="n <= 6",  # each bound makes another target
)

# A triangle on each edge is a cycle too.
vertex_cover_to_feedback_vertex_set = replace(
    covering.vertex_cover_to_dominating_set, target="feedback-vertex-set"
)
