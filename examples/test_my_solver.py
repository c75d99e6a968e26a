"""Judging a Python solver from pytest. The fixture arrives with pardom: nothing to configure."""

from itertools import combinations

import networkx as nx
from hypothesis import given, settings

import pardom


def my_solver(graph):
    sets = (chosen for size in range(len(graph) + 1) for chosen in combinations(graph, size))
    return next(chosen for chosen in sets if nx.is_dominating_set(graph, chosen))


def test_it_is_optimal(pardom_judge):
    pardom_judge(my_solver, "gamma", max_n=10)


@settings(derandomize=True, deadline=None)
@given(pardom.strategies.trees(max_n=8))
def test_it_is_optimal_on_trees(tree):
    assert len(my_solver(tree)) == pardom.minimum_dominating_set(tree).value
