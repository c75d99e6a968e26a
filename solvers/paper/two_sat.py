"""Lemma 1: γ(G_C) in polynomial time, through 2-SAT."""

from collections.abc import Iterable, Sequence

import networkx as nx

from pardom.solvers.paper.clause_graph import ClauseGraph


def satisfying_literals(n: int, clauses: Iterable[Sequence[int]]) -> list[int] | None:
    """A true literal of each variable, by the strong components of the implication graph."""
    implications: nx.DiGraph[int] = nx.DiGraph()
    implications.add_nodes_from(literal for i in range(1, n + 1) for literal in (i, -i))
    for clause in clauses:
        a, b = clause[0], clause[-1]
        implications.add_edges_from([(-a, b), (-b, a)])
    components = nx.condensation(implications)
    place = {component: i for i, component in enumerate(nx.topological_sort(components))}
    rank = {literal: place[c] for literal, c in components.graph["mapping"].items()}
    if any(rank[i] == rank[-i] for i in range(1, n + 1)):
        return None
    return [i if rank[i] > rank[-i] else -i for i in range(1, n + 1)]


def minimum_dominating_set(graph: ClauseGraph) -> list[int]:
    """The true literals if C is satisfiable, else {x_1, …, x_n, d}. C is read off the edges."""
    roles, vertex_of = graph.roles, graph.literal_vertices
    n = len(vertex_of) // 2
    clauses = [
        [roles[u].number for u in graph.neighbourhoods[v] if roles[u].part == "literal"]
        for v, role in enumerate(roles)
        if role.part == "clause"
    ]
    if (true := satisfying_literals(n, clauses)) is not None:
        return [vertex_of[literal] for literal in true]
    hub = next(v for v, role in enumerate(roles) if role.part == "hub")
    return [*(vertex_of[i] for i in range(1, n + 1)), hub]
