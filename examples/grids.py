"""Domination in grids"""

import networkx as nx

import pardom

sides = {"a": [4], "b": range(4, 13)}
formula = pardom.Conjecture("gamma == b", graph=nx.grid_2d_graph, parameters=sides)
