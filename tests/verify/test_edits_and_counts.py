"""Edits, counts and classes, against brute force and published values."""

from collections import Counter
from itertools import combinations, product

import networkx as nx
import pytest
from support import atlas

import pardom
from pardom.core.errors import Undefined
from pardom.core.model.graph import Graph
from pardom.generators.classes import DRAWN_BY
from pardom.generators.families import seeded
from pardom.problems.invariants import INVARIANTS
from pardom.verify.language.evaluation import in_detail, truth_of
from pardom.verify.language.second_opinion import SecondOpinion
from pardom.verify.language.statements import statement_of
from pardom.verify.language.values import Values

SMALL = [graph for graph in atlas() if 0 < graph.n <= 5]


def dominating_sets(graph):
    sets = (set(s) for k in range(len(graph) + 1) for s in combinations(graph, k))
    return [s for s in sets if nx.is_dominating_set(graph, s)]


def gamma(graph):
    return len(dominating_sets(graph)[0])


def independence(graph):
    return max(map(len, nx.find_cliques(nx.complement(graph))))


def total(graph):
    sets = (s for s in dominating_sets(graph) if all(s & {*graph[v]} for v in graph))
    return min(map(len, sets), default=None)


def toggled(graph, pairs):
    edited = graph.copy()
    for u, v in pairs:
        (edited.remove_edge if graph.has_edge(u, v) else edited.add_edge)(u, v)
    return edited


def subdivided(graph, u, v):
    nx.add_path(edited := toggled(graph, [(u, v)]), [u, len(graph), v])
    return edited


def fewest(graph, pairs, value):
    pairs, before = list(pairs), value(graph)
    sets = (s for k in range(len(pairs) + 1) for s in combinations(pairs, k))
    changing = (s for s in sets if value(toggled(graph, s)) not in (before, None))
    return None if before is None else next(map(len, changing), None)


def roman_count(graph):
    labellings = product(range(3), repeat=len(graph))
    valid = [x for x in labellings if all(x[v] or 2 in (x[u] for u in graph[v]) for v in graph)]
    costs = Counter(map(sum, valid))
    return costs[min(costs)]


BY_BRUTE_FORCE = {
    "sum(without_edge(u, v, gamma) for u, v in E)": lambda g: sum(
        gamma(toggled(g, [e])) for e in g.edges
    ),
    "sum(with_edge(u, v, gamma) for u in V for v in V - N[u])": lambda g: (
        2 * sum(gamma(toggled(g, [e])) for e in nx.non_edges(g))
    ),
    "sum(subdivided(u, v, gamma + m + degree(u) * degree(v)) for u, v in E)": lambda g: sum(
        gamma(subdivided(g, u, v)) + g.size() + 1 + len(g[u]) * len(g[v]) for u, v in g.edges
    ),
    "sum(without_vertex(v, gamma) for v in V)": lambda g: sum(
        gamma(g.subgraph(set(g) - {v})) for v in g
    ),
    "sum(with_edge(u, v, n) for u, v in E)": lambda g: None if g.size() else 0,
    "sum(without_vertex(v, without_vertex(v, n)) for v in V)": lambda g: None,
    "bondage": lambda g: fewest(g, g.edges, gamma),
    "reinforcement": lambda g: fewest(g, nx.non_edges(g), gamma),
    "bondage(total_domination)": lambda g: fewest(g, g.edges, total),
    "bondage(2 * gamma)": lambda g: fewest(g, g.edges, gamma) if len(g) < 5 else ...,
    "reinforcement(independence)": lambda g: fewest(g, nx.non_edges(g), independence),
    "count(gamma)": lambda g: sum(len(s) == gamma(g) for s in dominating_sets(g)),
    "count(roman_domination)": roman_count,
    "count(clique)": lambda g: sum(
        len(s) == independence(nx.complement(g)) for s in nx.find_cliques(g)
    ),
    "sum(k * dominating_sets(k) for k in range(n + 2))": lambda g: sum(
        map(len, dominating_sets(g))
    ),
}


@pytest.mark.parametrize("expression", BY_BRUTE_FORCE)
def test_each_evaluator_agrees_with_brute_force(expression):
    tree = statement_of(f"{expression} == expected", parameters=["expected"]).tree
    evaluators = [
        lambda graph, given: truth_of(tree, Values(graph), given).holds,
        lambda graph, given: in_detail(tree, Values(graph), given).holds,
        lambda graph, given: SecondOpinion(graph).holds(tree, given),
    ]
    for graph, evaluate in product(SMALL[:-4], evaluators):
        expected = BY_BRUTE_FORCE[expression](graph.to_networkx())
        if expected is None:
            with pytest.raises(Undefined):
                evaluate(graph, {"expected": 0})
        elif expected is not ...:
            assert evaluate(graph, {"expected": expected}), graph


@pytest.mark.parametrize(
    ("expression", "graph", "published"),
    [
        ("bondage", nx.complete_graph(9), 5),
        ("bondage", nx.cycle_graph(10), 3),
        ("bondage", nx.cartesian_product(nx.complete_graph(3), nx.complete_graph(3)), 6),
        ("reinforcement", nx.cycle_graph(11), 2),
        ("irredundance", nx.path_graph(10), 4),
        ("upper_irredundance", nx.petersen_graph(), 5),
        ("k_independence(2)", nx.path_graph(10), 7),
        ("path_cover", nx.complete_bipartite_graph(3, 7), 4),
        ("count(gamma)", nx.corona_product(nx.path_graph(50), nx.empty_graph(1)), 2**50),
        ("sum(dominating_sets(k) for k in range(11))", nx.path_graph(10), 355),
    ],
)
def test_published_values(expression, graph, published):
    assert pardom.value(expression, graph) == published


@pytest.mark.parametrize(
    ("name", "on_7_vertices"),
    [("unicyclic", 33), ("cactus", 63), ("block_graph", 59), ("outerplanar", 172)],
)
def test_a_class_has_as_many_connected_members_as_the_oeis_says(name, on_7_vertices):
    assert pardom.hunt("n > 0", f"connected and {name}", min_n=7, max_n=7).cases == on_7_vertices


@pytest.mark.parametrize(
    ("where", "on_9_vertices"),
    [
        ("unicyclic", 240),
        ("cactus", 596),
        ("block_graph and connected", 496),
        ("outerplanar and connected", 3783),
        ("maximal_outerplanar", 27),
        ("split", 2223),
        ("claw_free and connected", 4494),
        ("connectivity >= 2 and planar", 36496),
    ],
)
def test_nauty_lists_the_whole_class(where, on_9_vertices):
    assert pardom.hunt("n > 0", where, min_n=9, max_n=9, jobs=1).cases == on_9_vertices


@pytest.mark.parametrize("name", DRAWN_BY)
def test_a_class_is_drawn_from_its_members(name):
    rng = seeded(name)
    for n in [3, 4, 5, 8, 13, 30] * 4:
        graph = DRAWN_BY[name](rng, n)
        assert graph.n == n and INVARIANTS[name].reference(graph.to_networkx())
        assert Values(Graph(n, graph.edges)).named(name)


@pytest.mark.parametrize("name", ["cactus", "block_graph", "maximal_outerplanar", "unicyclic"])
def test_a_search_stays_inside_its_class(name):
    result = pardom.hunt("max_degree < 16", name, min_n=20, max_n=20, search=200_000, jobs=1)
    assert result.verdict == "refuted"


def test_a_hypothesis_of_a_large_size_gets_cases():
    result = pardom.hunt("m >= 90", "min_degree >= 3 and n >= 60", time_limit=4)
    assert result.verdict == "holds" and min(x.min_n for x in result.evidence) >= 60


def test_a_solver_is_judged_on_large_members_of_a_narrow_class():
    def wrong_on_large_ones(graph):
        return list(graph) if len(graph) < 15 else []

    result = pardom.judge(wrong_on_large_ones, where="maximal_outerplanar", ratio=None, cases=150)
    assert [finding.kind for finding in result.findings] == ["invalid"]


def test_a_function_takes_the_vertices_of_the_graph_that_it_is_given():
    names = {"inside": lambda graph, v, others: len(others & set(graph[v]))}
    same = "all(without_vertex(u, inside(v, V) == degree(v)) for u in V for v in V - {u})"
    assert pardom.hunt(same, define=names, max_n=5)
    (finding,) = pardom.hunt("all(inside(v, V) < 2 for v in V)", define=names, max_n=5).findings
    assert (finding.kind, finding.n) == ("counterexample", 3)


@pytest.mark.parametrize(
    ("ratio", "verdict"),
    [("max_degree + 1", "holds"), ("1 + log(max_degree + 1)", "refuted"), (None, "holds")],
)
def test_a_ratio_may_depend_on_the_instance(ratio, verdict):
    assert pardom.judge(list, ratio=ratio, max_n=6, cases=60, jobs=1).verdict == verdict


def test_a_value_alone_cannot_show_validity():
    assert pardom.judge(len, ratio=None, max_n=4, cases=20, jobs=1).verdict == "undecided"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("statement", "where"),
    [
        ("bondage <= max_degree + 1", "connected and n >= 2"),
        ("count(gamma) <= 2**gamma", "tree"),
        (
            "all(dominating_sets(k)**2 >= dominating_sets(k - 1) * dominating_sets(k + 1)"
            " for k in range(1, n))",
            None,
        ),
    ],
)
def test_a_published_conjecture_first_fails_on_9_vertices(statement, where):
    (finding,) = pardom.hunt(statement, where, max_n=9).findings
    assert (finding.kind, finding.n) == ("counterexample", 9)
