"""Invariants of one's own, for `pardom hunt --define`. Each takes a networkx graph."""

from fractions import Fraction
from itertools import combinations


def harmonic_index(graph):
    """the sum of 2 / (d(u) + d(v)) over the edges"""
    return sum(Fraction(2, graph.degree(u) + graph.degree(v)) for u, v in graph.edges)


def diamond_free(graph):
    """no four vertices induce five edges"""
    pairs = (pair for u, v in graph.edges for pair in combinations({*graph[u]} & {*graph[v]}, 2))
    return all(graph.has_edge(*pair) for pair in pairs)
