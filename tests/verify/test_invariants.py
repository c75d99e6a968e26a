"""Each compiled invariant against its reference, and the references against the definitions."""

from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest
from support import atlas

from pardom.core.model.graph import Graph
from pardom.generators import graphs
from pardom.generators.families import FAMILIES, seeded
from pardom.verify.hunt.invariants.record import Undefined
from pardom.verify.hunt.invariants.registry import INVARIANTS
from pardom.verify.hunt.invariants.values import Invariants, OracleInvariants

COMPILED = [name for name, invariant in INVARIANTS.items() if invariant.kernel]
ARGUMENTS = {"k": [(1,), (2,), (3,)], "a": [(Fraction(1, 2),), (Fraction(7, 8),)], "": [()]}


def values(invariants, name):
    try:
        return [invariants.value(name, *given) for given in ARGUMENTS[INVARIANTS[name].parameter]]
    except Undefined:
        return None


def differing(name, sample):
    return [
        graph.edges.tolist()
        for graph in sample
        if values(Invariants(graph), name) != values(OracleInvariants(graph), name)
    ]


@pytest.mark.parametrize("name", COMPILED)
def test_a_kernel_agrees_with_its_reference_on_all_graphs_to_7_vertices(name):
    assert not differing(name, atlas())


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
    answers = [Invariants(graph)["planar"] for graph in sample]
    assert answers == [nx.is_planar(graph.to_networkx()) for graph in sample]
    assert 100 < sum(answers) < 300


def dominates(graph, chosen):
    return nx.is_dominating_set(graph, chosen)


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
}


@pytest.mark.parametrize("name", DEFINITIONS)
def test_a_reference_agrees_with_trying_every_set(name):
    best, is_feasible = DEFINITIONS[name]
    for graph in (each.to_networkx() for each in atlas() if each.n <= 6):
        sets = ({*s} for k in range(len(graph)) for s in combinations(graph, k + 1))
        expected = best((len(s) for s in sets if is_feasible(graph, s)), default=None)
        assert values(OracleInvariants(Graph.from_networkx(graph)), name) == (
            expected and [expected]
        )
