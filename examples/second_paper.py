"""Partial Domination in Graphs

B. M. Case, S. T. Hedetniemi, R. C. Laskar and D. J. Lipman (arXiv:1705.03096). The statements are
restated and not quoted. Three formulas for the domination number of grids are added, and so is one
that is made to fail.
"""

import networkx as nx

from pardom import Conjecture

sides, lengths = range(3, 9), range(3, 31)


def grid(a, b):
    return nx.grid_2d_graph(a, b)


def torus(a, b):
    return nx.grid_2d_graph(a, b, periodic=True)


paths = Conjecture("gamma_alpha(1/2) == ceil(k/6)", graph=nx.path_graph, parameters={"k": lengths})
cycles = Conjecture(
    "gamma_alpha(1/2) == ceil(k/6)", graph=nx.cycle_graph, parameters={"k": lengths}
)
ladders = Conjecture(
    "gamma_alpha(1/2) == ceil(b/4)", graph=grid, parameters={"a": [2], "b": range(2, 21)}
)
grids = Conjecture(
    "gamma_alpha(1/2) == ceil(a*b/10)", "a <= b", graph=grid, parameters={"a": sides, "b": sides}
)
tori = Conjecture(
    "gamma_alpha(1/2) == ceil(a*b/10)", "a <= b", graph=torus, parameters={"a": sides, "b": sides}
)
half = Conjecture("gamma_alpha(1/2) <= ceil(gamma/2)", where="connected")
complements = Conjecture("gamma_alpha(1/2) + complement(gamma_alpha(1/2)) <= ceil(n/2) + 2")

two_rows = Conjecture(
    "gamma == floor(b/2) + 1", graph=grid, parameters={"a": [2], "b": range(1, 16)}
)
three_rows = Conjecture(
    "gamma == floor((3*b + 4)/4)", graph=grid, parameters={"a": [3], "b": range(1, 16)}
)
four_rows = Conjecture(
    "gamma == b",
    "b != 5 and b != 6 and b != 9",
    graph=grid,
    parameters={"a": [4], "b": range(4, 16)},
)

thin_grids = Conjecture(
    "gamma_alpha(1/2) == ceil(a*b/10)",
    "a <= b",
    graph=grid,
    parameters={"a": range(1, 9), "b": range(1, 9)},
    statement="The formula for grids holds without its condition that both sides are at least 3.",
)
