"""Domination within two steps"""

import networkx as nx

import pardom

two_steps = pardom.Problem.labelling(
    "two_steps",
    costs=(1, 0, 0),
    rule=lambda own, near: own == 0 or near[own - 1] >= 1,
    symbol="γ_≤2",
    definition="the fewest labels 0, where each 1 is next to a 0, and each 2 is next to a 1",
)

bound = pardom.Conjecture("two_steps <= n/4", "tree and n >= 4")
paths = pardom.Conjecture("two_steps == ceil(t/5)", graph="path(t)")
hardness = pardom.Reduction(
    "dominating-set", "two_steps", lambda graph, k: (nx.corona_product(graph, nx.empty_graph(1)), k)
)
