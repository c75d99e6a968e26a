"""Plausible wrong solvers. The judge must catch every one at its default settings."""

import math
from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import networkx as nx

import pardom
from pardom.solvers.fast.bitset import fewest_reaching


class Wrong(NamedTuple):
    """`smallest` is given where no case of 8 vertices or fewer shows the fault."""

    solver: Callable
    problem: str
    options: dict
    smallest: int


CATALOGUE: dict[str, Wrong] = {}
THE_ONE = nx.graph_atlas(1000)


def wrong(problem: str = "gamma", smallest: int = 8, **options: str) -> Callable:
    def listed(solver: Callable) -> Callable:
        CATALOGUE[solver.__name__.replace("_", " ")] = Wrong(solver, problem, options, smallest)
        return solver

    return listed


def exact(instance: object) -> list:
    return list(pardom.minimum_dominating_set(instance).vertices)


def exact_k(instance: object, k: int) -> list:
    return list(pardom.max_dominating_k_set(instance, k).vertices)


def exact_partial(instance: object, alpha: object) -> list:
    return list(pardom.partial_dominating_set(instance, alpha).vertices)


def _dominated(graph: nx.Graph, chosen: list) -> set:
    return set(chosen).union(*(graph[v] for v in chosen))


def _greedily(graph: nx.Graph, is_enough: Callable[[list], bool], start: list = ()) -> list:
    chosen = list(start)
    while not is_enough(chosen):
        missed = set(graph) - _dominated(graph, chosen)
        rest = (v for v in graph if v not in chosen)
        chosen.append(max(rest, key=lambda v: len(missed & {v, *graph[v]})))
    return chosen


def _reaching(graph: nx.Graph, target: int) -> list:
    return exact_partial(graph, f"{min(target, len(graph))}/{len(graph)}") if target else []


@wrong()
def greedy(graph):
    return _greedily(graph, lambda chosen: nx.is_dominating_set(graph, chosen))


@wrong()
def greedy_then_pruned(graph):
    chosen = greedy(graph)
    for v in list(chosen):
        if nx.is_dominating_set(graph, set(chosen) - {v}):
            chosen.remove(v)
    return chosen


@wrong()
def drops_isolated_vertices(graph):
    return exact(nx.Graph(graph.edges))


@wrong()
def open_neighbourhoods(graph):
    masks = [sum(1 << u for u in graph[v]) for v in graph]
    return [*fewest_reaching(masks, sum(map(bool, masks))), *nx.isolates(graph)]


@wrong()
def removes_both_twins(graph):
    closed = [frozenset((v, *graph[v])) for v in graph]
    return exact(graph.subgraph(v for v in graph if closed.count(closed[v]) == 1))


@wrong()
def only_the_first_component(graph):
    return exact(graph.subgraph(nx.node_connected_component(graph, 0)))


@wrong()
def forgets_the_last_edge(graph):
    graph.remove_edges_from(list(graph.edges)[-1:])
    return exact(graph)


@wrong()
def counts_from_one(graph):
    return [v + 1 for v in exact(graph)]


@wrong()
def takes_both_ends_of_a_lone_edge(graph):
    return {*exact(graph), *(u for v in graph if len(graph[v]) == 1 for u in graph[v])}


@wrong()
def always_takes_the_largest_degree(graph):
    first = max(graph, key=graph.degree)
    graph.add_edge(first, "leaf")
    return {first if v == "leaf" else v for v in exact(graph)}


@wrong()
def smallest_maximal_independent_set(graph):
    return min(nx.find_cliques(nx.complement(graph)), key=len)


@wrong(smallest=65)
def a_64_bit_mask(graph):
    return exact(graph.subgraph(range(64)))


@wrong(smallest=257)
def vertex_numbers_in_a_byte(graph):
    return [v % 256 for v in exact(graph)]


@wrong()
def wrong_on_one_small_graph(graph):
    is_the_one = len(graph) == 7 and nx.is_isomorphic(graph, THE_ONE)
    return list(graph) if is_the_one else exact(graph)


@wrong()
def divides_by_the_number_of_edges(graph):
    return exact(graph) if len(graph) / graph.size() else []


@wrong(family="trees")
def the_smaller_colour_class(graph):
    return min(nx.bipartite.sets(graph), key=len) or [0]


@wrong("k-set")
def greedy_k_set(graph, k):
    return _greedily(graph, lambda chosen: len(chosen) == k)


@wrong("k-set")
def the_k_largest_degrees(graph, k):
    return sorted(graph, key=graph.degree, reverse=True)[:k]


@wrong("k-set")
def at_least_one_vertex(graph, k):
    return exact_k(graph, max(1, k))


@wrong("k-set")
def assumes_concavity(graph, k):
    """Charges a price for each vertex, so it never sees a k below the hull, and pads instead."""
    covers = pardom.coverage_profile(graph)
    size = min(k, len(covers) - 1)
    while any(
        covers[size] * (high - low) < covers[low] * (high - size) + covers[high] * (size - low)
        for low in range(size)
        for high in range(size + 1, len(covers))
    ):
        size -= 1
    return exact_k(graph, size)


@wrong("partial", smallest=25)
def alpha_in_floats(graph, alpha):
    return _reaching(graph, math.ceil(float(alpha) * len(graph)))


@wrong("partial")
def floor_for_the_ceiling(graph, alpha):
    return _reaching(graph, math.floor(alpha * len(graph)))


@wrong("partial")
def more_than_alpha_n(graph, alpha):
    return _reaching(graph, math.floor(alpha * len(graph)) + 1)


def _graph_where(n: int, meet: Callable[[int, int], bool]) -> nx.Graph:
    graph = nx.empty_graph(n)
    graph.add_edges_from(pair for pair in combinations(range(n), 2) if meet(*pair))
    return graph


@wrong(family="intervals", format="shapes")
def touching_intervals_are_disjoint(given):
    a, b = given.starts, given.ends
    return exact(_graph_where(given.n, lambda i, j: a[i] < b[j] and a[j] < b[i]))


@wrong(family="unit-disks", format="shapes")
def touching_disks_are_disjoint(given):
    x, y, reach = given.x, given.y, given.diameter**2
    return exact(
        _graph_where(given.n, lambda i, j: (x[i] - x[j]) ** 2 + (y[i] - y[j]) ** 2 < reach)
    )


@wrong("k-set", family="squares", format="shapes")
def squares_as_their_projections(given, k):
    return exact_k(pardom.Intervals(given.x, [x + given.side for x in given.x]), k)
