"""Digraphs, and graphs with costs, weights or terminals: listed, drawn, and made smaller."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations, permutations, product
from random import Random
from typing import Any, TypeAlias

from pardom.core.model.graph import Graph
from pardom.core.model.network import Network
from pardom.core.model.serialisation import Subject
from pardom.generators import graphs
from pardom.problems.problem import Problem

# Parts in the order in which they are added, and how some of them make an instance.
Growth: TypeAlias = tuple[list[Any], Callable[[Sequence[Any]], Subject]]


def _digraph(n: int, arcs: Iterable[tuple[int, ...]]) -> Network:
    return Network(n, tuple((u, v) for u, v in sorted(arcs)), is_directed=True)


def every_digraph(_problem: Problem, n: int) -> Iterator[Subject]:
    """One of each isomorphism class: the one whose arcs sort first."""
    pairs, renamings = list(permutations(range(n), 2)), list(permutations(range(n)))
    for count in range(len(pairs) + 1):
        for arcs in map(list, combinations(pairs, count)):
            if all(arcs <= sorted((name[u], name[v]) for u, v in arcs) for name in renamings):
                yield _digraph(n, arcs)


def random_digraph(_problem: Problem, rng: Random, n: int) -> Subject:
    chance = rng.choice([1.5, 2, 3]) / n
    return _digraph(n, (arc for arc in permutations(range(n), 2) if rng.random() < chance))


def growing_digraph(_problem: Problem, rng: Random, n: int) -> Growth:
    arcs = list(permutations(range(n), 2))
    return rng.sample(arcs, len(arcs)), partial(_digraph, n)


def _with_values(graph: Graph, attribute: str, values: Iterable[int]) -> Network:
    edges = tuple((u, v) for u, v in graph.sorted_edges())
    return Network(graph.n, edges, False, attribute, tuple(values))


def every_network(problem: Problem, n: int) -> Iterator[Subject]:
    """Every graph, with every choice of terminals, or of the numbers 1 and 3."""
    attribute = problem.kind.attribute
    for graph in graphs.every_graph(n):
        count = graph.m if attribute == "weight" else n
        for values in product((0, 1) if attribute == "terminal" else (1, 3), repeat=count):
            if attribute != "terminal" or any(values):
                yield _with_values(graph, attribute, values)


def with_random_values(rng: Random, graph: Graph, attribute: str) -> Network:
    count = graph.m if attribute == "weight" else graph.n
    if attribute == "terminal":
        terminals = rng.sample(range(count), rng.randint(1, max(1, 2 * count // 3)))
        return _with_values(graph, attribute, (int(v in terminals) for v in range(count)))
    most = rng.choice([2, 5, 9])
    return _with_values(graph, attribute, (rng.randint(1, most) for _ in range(count)))


def smaller_networks(network: Network) -> Iterator[Network]:
    """Less a vertex or an edge, or with one number lowered."""
    whole = network.to_networkx()
    parts = [whole.subgraph(whole.nodes - {v}).copy() for v in whole]
    for edge in network.edges:
        parts.append(whole.copy())
        parts[-1].remove_edge(*edge)
    smaller = [Network.of(part, network.attribute) for part in parts]
    least = 0 if network.attribute == "terminal" else 1
    for place, value in enumerate(network.values):
        for lower in sorted({least, value - 1}) if value > least else ():
            values = (*network.values[:place], lower, *network.values[place + 1 :])
            smaller.append(replace(network, values=values))
    return (each for each in smaller if least or any(each.values))
