"""Efficient domination is NP-complete"""

import networkx as nx

import pardom


def each_once(graph, x):
    return [x[v] + sum(x[u] for u in graph[v]) == 1 for v in graph]


efficient = pardom.Problem("efficient-domination", "graphs", goal=None, constraints=each_once)


def incidence_graph(sets, bound):
    return nx.Graph((i, ("element", e)) for i, members in enumerate(sets) for e in members), None


def with_leaves(sets, bound):
    graph, _ = incidence_graph(sets, bound)
    graph.add_edges_from((i, ("leaf", i)) for i in range(len(sets)))
    return graph, None


first_try = pardom.Reduction("x3c", efficient, incidence_graph)
proof = pardom.Reduction(
    "x3c",
    efficient,
    with_leaves,
    lift=lambda sets, bound, chosen: {i for i in range(len(sets)) if i in chosen},
    lands_in="bipartite",
)
