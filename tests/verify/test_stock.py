"""The stock of known graphs, the constructions behind it, and the searches that use them."""

import networkx as nx
import pytest

import pardom
from pardom.core.model.graph import Graph
from pardom.generators import matrices as m
from pardom.generators.stock import LCF_CODES, stock
from pardom.verify.hunt.claim import property_for
from pardom.verify.hunt.gluing import search as gluing
from pardom.verify.hunt.search import known

HOUSE, PAW = nx.house_graph(), nx.lollipop_graph(3, 1)


def matrix(graph):
    return m.matrix_of(Graph.from_networkx(graph))


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (m.line_graph(matrix(HOUSE)), nx.line_graph(HOUSE)),
        (m.mycielskian(matrix(HOUSE)), nx.mycielskian(HOUSE)),
        (m.square(matrix(PAW)), nx.power(PAW, 2)),
        (m.subdivision(m.cycle(4)), nx.cycle_graph(8)),
        (m.cone(m.cycle(5)), nx.wheel_graph(6)),
        (m.strong(matrix(HOUSE), matrix(PAW)), nx.strong_product(HOUSE, PAW)),
        (m.lexicographic(matrix(HOUSE), matrix(PAW)), nx.lexicographic_product(HOUSE, PAW)),
        (m.rooted_product(matrix(HOUSE), matrix(PAW)), nx.rooted_product(HOUSE, PAW, 0)),
        (m.with_edges_replaced(m.cycle(3), m.multipartite(2, 1)), nx.cycle_graph(6)),
        (m.generalized_petersen(5, 2), nx.petersen_graph()),
        (m.circulant(9, [1, 3]), nx.circulant_graph(9, [1, 3])),
    ],
)
def test_a_construction_is_that_of_networkx(ours, theirs):
    assert nx.is_isomorphic(m.as_graph(ours).to_networkx(), theirs)


def test_the_stock_holds_simple_graphs():
    assert len(stock()) > 3000
    assert all((each == each.T).all() and not each.diagonal().any() for each in stock())


@pytest.mark.parametrize(
    ("name", "degree", "girth", "order"),
    [
        ("Robertson", 4, 5, 19),
        ("McGee", 3, 7, 24),
        ("Tutte–Coxeter", 3, 8, 30),
        ("Harries", 3, 10, 70),
        ("Benson", 3, 12, 126),
    ],
)
def test_a_cage_has_its_published_figures(name, degree, girth, order):
    jumps, repeats = LCF_CODES[name]
    cage = nx.LCF_graph(len(jumps) * repeats, jumps, repeats)
    assert ({d for _, d in cage.degree}, nx.girth(cage), len(cage)) == ({degree}, girth, order)


@pytest.mark.parametrize(
    ("statement", "where", "order"),
    [
        ("clique <= 36", None, 37),
        ("min_degree <= 4", "planar", 12),
        ("girth <= 6", "cubic", 24),
        ("chromatic <= 4", "triangle_free", 23),
    ],
)
def test_a_quick_look_at_the_stock_finds_a_textbook_counterexample(statement, where, order):
    tally = known.from_the_stock(property_for(statement, where, {}), 0, 1, 10_000)
    assert [failure.case.n for failure in tally.failures] == [order]


def test_a_family_is_followed_to_a_large_clique():
    conjecture = property_for("clique < 30", "connected and leaves == 2 and supports == 2", {})
    shards = (known.along_families(conjecture, x) for x in range(known.family_shards()))
    assert any(tally.failures for tally in shards)


@pytest.mark.slow
def test_gluing_makes_no_bridge_if_the_hypothesis_allows_none():
    conjecture = property_for("gamma <= ceil(n/3)", "cubic and connectivity >= 2", {})
    tally = gluing.glue(conjecture, "", gluing.attempts_at(conjecture)[0], gluing.LARGEST)
    assert not tally.skipped and nx.is_biconnected(tally.failures[0].case.instance.to_networkx())


@pytest.mark.slow
def test_a_reduction_is_tried_on_every_cubic_graph_of_16_vertices():
    def forward(graph, k):  # of the 4,060 connected ones, only the Möbius–Kantor graph has girth 6
        return graph, k + (len(graph) == 16 and nx.girth(graph) == 6)

    wrong = pardom.Reduction("gamma", "gamma", forward, where="connected and cubic")
    assert [finding.n for finding in pardom.check(wrong).findings] == [16]
