"""Parameters that are declared by a local rule: each way to solve one, against brute force."""

from fractions import Fraction
from itertools import product
from math import ceil
from random import Random

import networkx as nx
import pytest
from support import atlas

import pardom
from pardom.core.model.graph import Graph
from pardom.problems.registry import PROBLEMS
from pardom.solvers.kernels.bitsets import UNDEFINED, words_of
from pardom.solvers.local.half_edges import half_edge_rule
from pardom.solvers.local.search import search_for
from pardom.verify.hunt.gluing.pieces import IMPOSSIBLE, Piece, table_of


def random_problem(seed):
    """Its rule is a table of coins, or else a threshold for each label."""
    rng = Random(seed)
    labels, cap = rng.choice([(2, 1), (2, 2), (2, 3), (3, 1), (3, 2), (4, 1)])
    costs = [rng.choice([-1, 0, 0, 1, 1, 2, 3, Fraction(1, 2)]) for _ in range(labels)]
    cells = product(range(labels), product(range(cap + 1), repeat=labels))
    weights = [rng.choices([-1, 0, 0, 1, 1, 2], k=labels + 1) for _ in range(labels)]
    table = {
        (own, near): rng.random() < 0.6
        if seed % 2
        else sum(w * x for w, x in zip(weights[own], (*near, -1), strict=True)) >= 0
        for own, near in cells
    }

    def rule(own, near):
        return table[own, tuple(min(x, cap) for x in near)]

    goal = rng.choice(["min", "max"])
    return pardom.Problem.labelling("drawn", costs, rule, counts_to=cap, goal=goal), costs, rule


def by_brute_force(graph, costs, rule, goal):
    totals = [
        sum(costs[x] for x in labels)
        for labels in product(range(len(costs)), repeat=len(graph))
        if all(
            rule(labels[v], [sum(labels[u] == x for u in graph[v]) for x in range(len(costs))])
            for v in graph
        )
    ]
    return {"min": min, "max": max}[goal](totals, default=None)


def by_the_kernel(problem, graph):
    call, per_vertex, unit = search_for(problem.rule, problem.goal)
    answer = call.on(words_of(graph), graph.n)
    return None if answer == UNDEFINED else graph.n * per_vertex + answer * unit


@pytest.mark.parametrize("seed", range(40))
def test_the_kernel_the_model_and_the_tables_agree_with_brute_force(seed):
    problem, costs, rule = random_problem(seed)
    ends = half_edge_rule(problem.rule, problem.goal)
    for place, graph in enumerate(atlas(5)[seed % 3 :: 3]):
        plain = graph.to_networkx()
        expected = by_brute_force(plain, costs, rule, problem.goal)
        assert by_the_kernel(problem, graph) == expected, graph
        if nx.is_forest(plain) or place % 4 == 0:
            assert pardom.solve(problem, plain).value == expected, graph
        if ends.partners and graph.m <= 4:
            (cost,) = table_of(Piece(graph, ()), ends).tolist()
            assert (None if cost == IMPOSSIBLE else cost * ends.unit) == expected, graph


@pytest.mark.parametrize("seed", range(40, 70))
def test_the_kernel_agrees_with_the_tables_and_the_model_on_larger_graphs(seed):
    problem, _, _ = random_problem(seed)
    for graph in (nx.random_labeled_tree(13, seed=seed), nx.gnm_random_graph(10, 16, seed=seed)):
        expected = pardom.solve(problem, graph).value
        assert by_the_kernel(problem, Graph.from_networkx(graph)) == expected


@pytest.mark.parametrize("name", [x.name for x in PROBLEMS.values() if x.rule and not x.parameter])
def test_a_built_in_rule_is_bounded_and_gives_its_problem_on_forests(name):
    rule = PROBLEMS[name].rule
    pardom.Problem.labelling(name, rule.costs, rule.holds, counts_to=rule.counts_to)
    for graph in (x.to_networkx() for x in atlas(6) if x.m < x.n):
        found = pardom.solve(name, graph)
        assert found.value == pardom.solve(name, graph, solver="brute").value
        assert (found.solver == "forest") == nx.is_forest(graph)


def test_a_large_forest_is_solved_by_its_tables():
    path = nx.path_graph(150_000)
    best = pardom.minimum_dominating_set(path)
    assert (best.value, best.status, best.solver) == (50_000, "optimal", "forest")
    assert pardom.solve("italian-domination", nx.path_graph(5000)).value == 2501
    nx.add_cycle(path, range(3))
    path.remove_edges_from((v, v + 1) for v in range(3, 149_999))
    assert pardom.minimum_dominating_set(path).solver != "forest"


# Harary and Haynes 2000; Chellali, Haynes, Hedetniemi and McRae 2016; Abdollahzadeh Ahangar,
# Chellali and Sheikholeslami 2017; Abdollahzadeh Ahangar, Henning, Samodivkin and Yero 2016; Domke
# and others 1999; Brešar and Kraner Šumenjak 2007; Slater 1988. Of paths, and then of cycles.
PUBLISHED = {
    "double_domination": (lambda n: ceil((2 * n + 2) / 3), lambda n: ceil(2 * n / 3)),
    "italian_domination": (lambda n: ceil((n + 1) / 2), lambda n: ceil(n / 2)),
    "double_roman_domination": (lambda n: n + (n % 3 > 0), lambda n: n + (n % 6 in (1, 5))),
    "total_roman_domination": (lambda n: n, lambda n: n),
    "restrained_domination": (lambda n: n - 2 * ((n - 1) // 3), lambda n: n - 2 * (n // 3)),
    "rainbow_domination": (lambda n: n // 2 + 1, lambda n: n // 2 + ceil(n / 4) - n // 4),
    "locating_domination": (lambda n: ceil(2 * n / 5), lambda n: ceil(2 * n / 5)),
}


@pytest.mark.parametrize("name", PUBLISHED)
def test_published_values_of_paths_and_cycles(name):
    for make, formula in zip((nx.path_graph, nx.cycle_graph), PUBLISHED[name], strict=True):
        for n in range(4, 14):
            assert pardom.value(name, make(n)) == formula(n)
        assert pardom.solve(name, make(14)).value == formula(14)


def test_published_power_domination_of_grids():
    """Dorfling and Henning 2006."""
    for n in range(1, 7):
        expected = ceil((n + 1) / 4) if n % 8 == 4 else ceil(n / 4)
        assert pardom.value("power_domination", nx.grid_2d_graph(n, 6)) == expected


def test_labels_may_be_anything():
    signed = pardom.Problem.labelling(
        "sides", {"in": 1, "out": -1}, lambda own, near: own == "in" or near["in"] > 0
    )
    best = pardom.solve(signed, nx.wheel_graph(6))
    assert (best.value, best.answer[0], best.answer[1]) == (-4, "in", "out")
    assert pardom.value("sides", nx.wheel_graph(9), define={"sides": signed}) == -7
    every = "all(induced(N[v], sides) == 1 - degree(v) for v in V) and induced(V - V, sides) == 0"
    assert pardom.hunt(every, max_n=6, define={"sides": signed}, jobs=1).verdict == "holds"


@pytest.mark.parametrize(
    ("costs", "rule", "cause"),
    [
        ((0, 1), lambda own, near: own or near[1] >= 2, "counts_to is 1"),
        ((0, 1), lambda own, near: near[1] % 2 == 1, "counts_to is 1"),
        ((0, 1), lambda own, near: near[1] >= near[0], "counts_to is 1"),
        ((0, 1), lambda own, near: near[1] < 500, "counts_to is 1"),
        ((0, 1, 2), lambda own, near: (near[1], near[2]) != (3, 4), "counts_to is 1"),
        ((0, 1), lambda own, near: near[2], "IndexError"),
        ((0, 1), lambda own, near: None, "not True or False"),
        ((0,), lambda own, near: True, "two labels"),
        ((0, "one"), lambda own, near: True, "a cost"),
        (range(30), lambda own, near: True, "too many"),
    ],
)
def test_a_rule_is_refused(costs, rule, cause):
    with pytest.raises(pardom.InputError, match=cause):
        pardom.Problem.labelling("mine", costs, rule)


def test_a_rule_that_changes_after_its_declaration_gives_no_optimum():
    k = [2]
    problem = pardom.Problem.labelling(
        "k", (0, 1), lambda own, near: own or near[1] >= k[0], counts_to=2
    )
    k[0] = 1
    with pytest.raises(pardom.InputError, match="than when it was declared"):
        pardom.solve(problem, nx.petersen_graph())


def test_a_problem_with_only_feasible_tries_the_best_sizes_first():
    fewest = pardom.Problem("fewest", "graphs", nx.is_dominating_set)
    two_stars = nx.disjoint_union(nx.star_graph(7), nx.star_graph(8))
    assert pardom.solve(fewest, two_stars).value == 2
    most = pardom.Problem("most", "graphs", lambda g, s: not g.subgraph(s).size(), goal="max")
    assert pardom.solve(most, two_stars).value == 15
    with pytest.raises(pardom.Undecided, match="answers to try"):
        pardom.solve(fewest, nx.path_graph(40))


def test_a_model_with_helpers_or_cuts_is_compared_with_its_definition():
    too_strong = pardom.Problem(
        "mine",
        "graphs",
        nx.is_dominating_set,
        cuts=lambda graph, chosen: ([min(set(graph) - chosen)], ()),
    )
    with pytest.raises(pardom.InputError, match="two definitions"):
        pardom.solve(too_strong, nx.petersen_graph())
