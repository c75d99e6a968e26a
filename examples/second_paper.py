"""Partial Domination in Graphs

B. M. Case, S. T. Hedetniemi, R. C. Laskar and D. J. Lipman (arXiv:1705.03096). The statements are
restated and not quoted. Three formulas for the domination number of grids are added, and so is one
that is made to fail.
"""

import networkx as nx

from pardom import Conjecture

sides = {"a": range(3, 9), "b": range(3, 9)}

paths = Conjecture("gamma_alpha(1/2) == ceil(k/6)", graph="path(k)")
cycles = Conjecture("gamma_alpha(1/2) == ceil(k/6)", graph="cycle(k)")
ladders = Conjecture("gamma_alpha(1/2) == ceil(b/4)", graph="grid(2, b)")
grids = Conjecture(
    "gamma_alpha(1/2) == ceil(a*b/10)", "a <= b", graph="grid(a, b)", parameters=sides
)
tori = Conjecture(
    "gamma_alpha(1/2) == ceil(a*b/10)", "a <= b", graph="torus(a, b)", parameters=sides
)
half = Conjecture("gamma_alpha(1/2) <= ceil(gamma/2)", where="connected")
complements = Conjecture("gamma_alpha(1/2) + complement(gamma_alpha(1/2)) <= ceil(n/2) + 2")

two_rows = Conjecture("gamma == floor(b/2) + 1", graph="grid(2, b)")
three_rows = Conjecture("gamma == floor((3*b + 4)/4)", graph="grid(3, b)")
four_rows = Conjecture("gamma == b", "b >= 4 and b != 5 and b != 6 and b != 9", graph="grid(4, b)")

thin_grids = Conjecture(
    "gamma_alpha(1/2) == ceil(a*b/10)",
    "a <= b",
    graph=nx.grid_2d_graph,
    parameters={"a": range(1, 9), "b": range(1, 9)},
    statement="The formula for grids holds without its condition that both sides are at least 3.",
)
