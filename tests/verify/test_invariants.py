"""Each compiled invariant against its reference, and the references against the definitions."""

from fractions import Fraction
from functools import partial
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest
from support import atlas

from pardom.core.errors import Undefined
from pardom.core.model.graph import Graph
from pardom.generators import graphs
from pardom.generators.families import FAMILIES, seeded
from pardom.solvers.kernels.registry import ACCELERATORS
from pardom.verify.language.bounds import Bounds
from pardom.verify.language.quantities import Quantity
from pardom.verify.language.second_opinion import SecondOpinion
from pardom.verify.language.values import SCALES, Values

COMPILED = [name for name in ACCELERATORS if Quantity(name).kind != "real"]
ARGUMENTS = {"k": [1, 2, 3], "alpha": [Fraction(1, 2), Fraction(7, 8)]}


def values(named, name):
    given = product(*(ARGUMENTS[x] for x in Quantity(name).parameter_names))
    try:
        found = [named(name, *arguments) for arguments in given]
    except Undefined:
        return None
    return [list(x) if name == "degrees" else x for x in found]


def by_oracles(graph):
    second = SecondOpinion(graph)
    return partial(second.named, second.graph)


def differing(name, sample):
    return [
        graph.edges.tolist()
        for graph in sample
        if values(Values(graph).named, name) != values(by_oracles(graph), name)
    ]


@pytest.mark.parametrize("most", [6, pytest.param(7, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", COMPILED)
def test_a_kernel_agrees_with_its_reference_on_all_small_graphs(name, most):
    assert not differing(name, [graph for graph in atlas() if graph.n <= most])


@pytest.mark.parametrize("name", COMPILED)
def test_a_kernel_agrees_with_its_reference_on_larger_graphs(name):
    rng = seeded(name)
    sample = [graphs.sparse(rng, rng.randint(8, 15), rng.uniform(1.5, 7)) for _ in range(25)]
    sample += [FAMILIES[f].draw(rng, 24).graph for f in ("trees", "intervals", "cubic", "grids")]
    if name not in ("cover", "gamma_alpha", "zero_forcing"):
        sample += [graphs.path(64), Graph.from_networkx(nx.star_graph(63))]
    assert not differing(name, sample)


def test_planarity_near_its_threshold():
    rng = seeded("planar")
    sample = [graphs.sparse(rng, rng.randint(8, 64), rng.uniform(1.6, 3.4)) for _ in range(400)]
    answers = [Values(graph).named("planar") for graph in sample]
    assert answers == [nx.is_planar(graph.to_networkx()) for graph in sample]
    assert 100 < sum(answers) < 300


def dominates(graph, chosen):
    return nx.is_dominating_set(graph, chosen)


def is_total(graph, chosen):
    return all(chosen & {*graph[v]} for v in graph)


def forces(graph, blue):
    while new := {w for v in blue if len(white := {*graph[v]} - blue) == 1 for w in white}:
        blue = blue | new
    return len(blue) == len(graph)


DEFINITIONS = {
    "total_domination": (min, lambda g, s: all(s & {*g[v]} for v in g)),
    "independent_domination": (min, lambda g, s: dominates(g, s) and not g.subgraph(s).size()),
    "connected_domination": (min, lambda g, s: dominates(g, s) and nx.is_connected(g.subgraph(s))),
    "upper_domination": (
        max,
        lambda g, s: dominates(g, s) and not any(dominates(g, s - {v}) for v in s),
    ),
    "packing": (max, lambda g, s: all(len(s & {v, *g[v]}) <= 1 for v in g)),
    "zero_forcing": (min, forces),
    "induced_bipartite": (max, lambda g, s: nx.is_bipartite(g.subgraph(s))),
    "induced_forest": (max, lambda g, s: nx.is_forest(g.subgraph(s))),
    "induced_tree": (max, lambda g, s: nx.is_tree(g.subgraph(s))),
    "induced_path": (max, lambda g, s: nx.is_isomorphic(g.subgraph(s), nx.path_graph(len(s)))),
    "upper_total_domination": (
        max,
        lambda g, s: is_total(g, s) and not any(is_total(g, s - {v}) for v in s),
    ),
}


@pytest.mark.parametrize("name", DEFINITIONS)
def test_a_reference_agrees_with_trying_every_set(name):
    best, is_feasible = DEFINITIONS[name]
    for graph in (each.to_networkx() for each in atlas() if each.n <= 6):
        sets = ({*s} for k in range(len(graph)) for s in combinations(graph, k + 1))
        expected = best((len(s) for s in sets if is_feasible(graph, s)), default=None)
        assert values(by_oracles(Graph.from_networkx(graph)), name) == (expected and [expected])


def test_the_spectral_radius_lies_within_all_of_its_bounds():
    rng = seeded("spectrum")
    for graph in [*atlas()[::5], *(graphs.sparse(rng, n, 4) for n in (20, 40, 64))]:
        expected = np.linalg.eigvalsh(nx.to_numpy_array(graph.to_networkx()))[-1]
        for scale in (*SCALES, None):
            found = Bounds.of(Values(graph).real(Quantity("spectral_radius"), scale))
            assert found.low - 1e-12 <= expected <= found.high + 1e-12
            assert found.high - found.low < 2 / (scale or 10**8)
