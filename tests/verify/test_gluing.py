"""Gluing: its tables against the kernels, and the conjectures that it refutes."""

from fractions import Fraction
from random import Random

import networkx as nx
import pytest
from support import atlas

import pardom
from pardom.core.errors import Undefined
from pardom.core.model.graph import Graph
from pardom.solvers.local.half_edges import half_edge_rule
from pardom.verify.hunt.conjecture import ConjectureProperty
from pardom.verify.hunt.gluing import search
from pardom.verify.hunt.gluing.library import Library
from pardom.verify.hunt.gluing.pieces import IMPOSSIBLE, GraphClass, Piece, seeds_in, table_of
from pardom.verify.hunt.gluing.witnesses import cheapest_witness, paired_at_random
from pardom.verify.language.linear_forms import forms_of
from pardom.verify.language.quantities import BUILT_IN, Quantity
from pardom.verify.language.statements import as_test
from pardom.verify.language.values import Values

LOCAL = {
    name: (2,) * len(x.parameter_names) for name, x in BUILT_IN.items() if getattr(x, "rule", None)
}


def rule_of(name):
    return half_edge_rule(Quantity(name).rule(LOCAL[name]), BUILT_IN[name].goal)


# These have few enough states to be planted.
PLANTED = [name for name in LOCAL if len(rule_of(name).partners) <= 5]


@pytest.mark.parametrize("name", LOCAL)
def test_a_local_rule_gives_its_invariant(name):
    rule = rule_of(name)
    for graph in (
        each for each in atlas() if each.n <= 6 and each.m <= (9 if name in PLANTED else 6)
    ):
        (cost,) = table_of(Piece(graph, ()), rule).tolist()
        try:
            assert cost * rule.unit == Values(graph).named(name, *LOCAL[name])
        except Undefined:
            assert cost == IMPOSSIBLE


@pytest.mark.parametrize(
    "wanted",
    [GraphClass(range(3, 4)), GraphClass(range(1, 4), 4), GraphClass(range(2, 4), 3, True)],
    ids=["cubic", "triangle-free", "bipartite"],
)
@pytest.mark.parametrize("name", LOCAL)
def test_a_glued_graph_is_in_its_class_and_has_the_values_of_its_tables(name, wanted):
    usage = name + "(2)" * bool(LOCAL[name])
    (form,) = forms_of(
        as_test(f"{usage} + 99 <= 2*gamma - m/3").tree
        if name != "gamma"
        else as_test("gamma + 99 <= 0").tree,
        wanted.degrees,
    )
    library = Library(form, wanted)
    for piece in seeds_in(wanted)[:60]:
        library.add_seed(piece)
    graphs = list(library.graphs(18, 1e5 if name in PLANTED else 1e6))
    assert len(graphs) > 8
    for graph, values, pieces in graphs:
        assert wanted.allows(graph) and set(graph.degrees.tolist()) <= set(wanted.degrees)
        assert values == [Values(graph).named(x.quantity.name, *x.arguments) for x in form.terms]
        assert [v for piece in pieces for v in piece] == list(range(graph.n))


def test_a_bound_is_read_as_a_linear_form():
    text = "max_degree * gamma + m // 2 >= 2 * ceil(k_domination(2) / 3) - n + 1"
    (form,) = forms_of(as_test(text).tree, range(1, 4))
    assert {x.quantity.name: x.coefficient for x in form.terms} == {
        "gamma": -3,
        "k_domination": Fraction(2, 3),
    }
    assert form[1:] == (-1, Fraction(-1, 2), 1, 3)
    for text in ("gamma * packing <= n", "gamma <= diameter", "gamma <= min_degree", "n <= m"):
        assert not list(forms_of(as_test(text).tree, range(1, 4)))


def glued(text, where, **options):
    conjecture = ConjectureProperty(as_test(text), as_test(where))
    return search.glue(conjecture, "", search.attempts_at(conjecture)[0], 150, **options).failures


@pytest.mark.skipif(not search.seeds_in(GraphClass(range(3, 4)))[-1].graph.n > 7, reason="no geng")
def test_gluing_refutes_reeds_conjecture_and_not_his_theorem():
    assert [x.case.n for x in glued("gamma <= ceil(n/3)", "connected and cubic")] == [54]
    assert not glued("8*gamma <= 3*n", "connected and cubic")


@pytest.mark.slow
def test_a_plain_hunt_confirms_a_glued_graph_and_shows_its_pieces(cli):
    status, said, _ = cli("hunt", "gamma <= ceil(n/3)", "--where", "connected and cubic")
    assert status == 1 and "gamma = 19" in said and "pieces      the vertices 1, 2 to 8" in said


@pytest.mark.slow
def test_annealed_pieces_refute_the_conjecture_of_baste_and_others():
    found = (glued("gamma <= edge_domination", "cubic", key=key) for key in range(20))
    graph = next(filter(None, found))[0].case.instance.to_networkx()
    assert pardom.solve("gamma", graph).value > pardom.solve("edge-domination", graph).value
    assert nx.is_regular(graph)


@pytest.mark.slow
def test_the_plan_reaches_a_hypothesis_on_large_graphs():
    for least in (60, 80):
        result = pardom.hunt("max_degree < 3", f"connected and n >= {least}", plan=True)
        assert [(x.kind, x.n) for x in result.findings] == [("counterexample", least)]


@pytest.mark.parametrize("is_bipartite", [False, True])
@pytest.mark.parametrize("name", PLANTED)
def test_a_planted_witness_bounds_the_invariant_of_its_graph(name, is_bipartite):
    rule = rule_of(name)
    witness = cheapest_witness(rule, [3] * 20, is_bipartite)
    edges = paired_at_random(witness, rule, is_bipartite, Random(0))
    graph = Graph.simple(20, [edge[:2] for edge in edges])
    assert graph.degrees.tolist() == [3] * 20
    assert not is_bipartite or nx.is_bipartite(graph.to_networkx())
    assert Values(graph).named(name, *LOCAL[name]) / rule.unit <= witness.cost


def test_the_cheapest_witness_meets_the_counting_bound():
    """An edge of a cubic graph dominates five, so 7 edges are the fewest for 35."""
    rule = rule_of("edge_domination")
    assert cheapest_witness(rule, [2, 2] + [3] * 22, False).cost * rule.unit == 7
