"""The solvers that use structure: a tree decomposition, cliques, and weights on dense graphs.

They are called directly, so that no other method can answer in their place.
"""

from collections import Counter
from contextlib import suppress

import networkx as nx
import numpy as np
import pytest

import pardom
from pardom import Cover
from pardom.core.errors import TooWide
from pardom.core.model.cover import as_cover, without_weights
from pardom.core.model.graph import Graph
from pardom.core.runtime import workers
from pardom.core.runtime.deadlines import NEVER, clock
from pardom.generators import graphs, structured
from pardom.generators.families import seeded
from pardom.problems.goals import MaxCoverage, PartialCover
from pardom.solvers.fast import backends, cliques, general, portfolio, tree
from pardom.solvers.fast.dense.search import cover_within
from pardom.solvers.fast.kernelization import needed_part
from pardom.solvers.fast.local_search import LocalSearch
from pardom.solvers.fast.sparse.bags import Costs
from pardom.solvers.fast.sparse.cheapest import estimates
from pardom.solvers.fast.sparse.decomposition import decomposition_of
from pardom.solvers.incumbent import Incumbent, Update
from pardom.solvers.integer_program import Program, Row, by_cpsat, by_lp_relaxation
from pardom.solvers.oracles import clauses, integer

SIZES = [150, pytest.param(10_000, marks=pytest.mark.slow)]


def optimum(cover, goal):
    oracle = integer.ilp_updates
    if goal.needs_all(cover.total):
        oracle, cover, goal = (
            clauses.maxsat_updates,
            without_weights(cover),
            PartialCover(cover.demands),
        )
    best = best_of(oracle(cover, goal, NEVER), cover, goal)
    assert best.proved
    return best.value


def best_of(updates, cover, goal):
    best = Incumbent(cover, goal)
    for update in updates:
        best.offer(update)
    return best


def some_question(rng):
    graph = structured.at_most(rng, rng.choice([12, 20, 30]))
    weights = rng.choice([None, [rng.randint(1, rng.choice([3, 1000])) for _ in range(graph.n)]])
    cover = needed_part(Cover.of(graph, weights, total=graph.m > 0 and rng.random() < 0.2)).cover
    k, target = rng.randint(0, 1 + graph.n // 4), rng.randint(1, cover.total)
    return cover, rng.choice([PartialCover(cover.total), MaxCoverage(k), PartialCover(target)])


@pytest.mark.parametrize("cases", SIZES)
def test_the_tree_agrees_with_the_oracles(cases, monkeypatch):
    """With hardly any work and a narrow beam, it leans on its prices, and must give true bounds."""
    rng, unproved = seeded("tree", cases), Counter()
    for _ in range(cases):
        cover, goal = some_question(rng)
        right = optimum(cover, goal)
        for work in (0, 10**9):
            effort = tree.Effort(400, rng.choice([1, 4, 30]), rng.choice([1, 5]), 1, work)
            monkeypatch.setattr(tree, "QUICK_LOOK", effort)
            monkeypatch.setattr(tree, "EFFORTS", [effort])
            best = best_of(tree.updates(cover, goal), cover, goal)
            assert min(best.value, best.bound) <= right <= max(best.value, best.bound)
            assert best.proved or not work or not goal.needs_all(cover.total)
            unproved[work] += not best.proved
    assert unproved[10**9] < cases / 20 < unproved[0]


def some_costs(rng):
    """A sparse cover, and the cost of a site with each demand's penalty."""
    graph = graphs.sparse(rng, rng.randint(5, 36), rng.choice([2, 3, 4]))
    site = rng.choice([1, 1, 2, 3, 7, 1000, 10**9])
    least = rng.choice([1, 1 + site // 5, site])
    return as_cover(graph), Costs(
        site, np.array([rng.randint(least, site) for _ in range(graph.n)])
    )


def least_cost(cover, costs):
    """A penalty is paid by choosing a site that serves only its demand."""
    prices = [costs.site] * cover.n + costs.penalties.tolist()
    rows = [Row(dict.fromkeys([*own, cover.n + d], 1), 1) for d, own in enumerate(cover.covered_by)]
    program = Program(len(prices), len(prices), False, dict(enumerate(prices)), rows)
    ((chosen, bound),) = by_cpsat(program, NEVER)
    assert sum(prices[u] for u in chosen) == bound
    return bound


@pytest.mark.parametrize("cases", [150, pytest.param(4_000, marks=pytest.mark.slow)])
def test_reduced_costs_never_cut_off_the_cheapest_cover(cases):
    """Each way in which a run can end is met often: above all, a proof that beats its dive."""
    rng, endings = seeded("prices", cases), Counter()
    for seed in range(cases):
        cover, costs = some_costs(rng)
        lists, right = tree.Tree(cover).lists, least_cost(cover, costs)
        effort = tree.Effort(400, rng.choice([1, 3, 10]), rng.choice([0, 1, 20]), 1, 10**9)
        found = list(estimates(lists, decomposition_of(*lists, 400, seed), costs, effort))
        for sites, cost, bound in found:
            paid = costs.site * len(sites) + costs.penalties[~cover.dominated_by(sites)].sum()
            assert bound <= right <= paid <= cost
        assert found[-1].cost == found[-1].bound
        endings["at once" if len(found) == 1 else found[0].cost > right] += 1
    assert len(endings) == 3 and min(endings.values()) > cases / 30


@pytest.mark.parametrize("seed", range(6))
def test_bags_of_more_than_one_word_give_the_optimum(seed, monkeypatch):
    monkeypatch.setattr(tree, "EFFORTS", [tree.Effort(7000, 10, 20, 2, 10**9)])
    rng = seeded("two words", seed)
    cover = Cover([rng.sample(range(110), rng.randint(25, 45)) for _ in range(22)])
    cover, goal = needed_part(cover).cover, PartialCover(needed_part(cover).cover.total)
    lists = tree.Tree(cover).lists
    assert np.diff(decomposition_of(*lists, 7000, 1).starts).max() > 64
    assert best_of(tree.updates(cover, goal), cover, goal).bound == optimum(cover, goal)


@pytest.mark.parametrize(("side", "gamma"), [(12, 35), (14, 47)])
def test_a_grid_is_annealed_and_solved(side, gamma):
    cover = as_cover(Graph.from_networkx(nx.grid_2d_graph(side, side)))
    lists, goal = tree.Tree(cover).lists, PartialCover(cover.total)
    greedy, annealed = (np.diff(decomposition_of(*lists, x, 1).starts).max() for x in (0, 7000))
    best = best_of(tree.updates(cover, goal), cover, goal)
    assert annealed < greedy and best.value == best.bound == gamma


def cover_by_cliques(rng):
    """Vertex cover of cliques with edges between them, and some demands of one or three sites."""
    sizes = rng.choices([1, 2, 2, 3, 3, 4], k=rng.randint(2, 8))
    graph = nx.disjoint_union_all(map(nx.complete_graph, sizes))
    sites = range(len(graph))
    more = [
        rng.sample(sites, min(len(sites), rng.choice([1, 3, 3, *[2] * 20]))) for _ in [*sites] * 2
    ]
    demands = [*graph.edges, *more]
    return Cover([[d for d, own in enumerate(demands) if u in own] for u in sites])


@pytest.mark.parametrize("cases", SIZES)
def test_the_clique_bound_agrees_with_the_oracles(cases):
    rng, excesses = seeded("cliques", cases), Counter()
    for seed in range(cases):
        cover = cover_by_cliques(rng)
        goal = PartialCover(cover.total)
        excess = optimum(cover, goal) - (cover.n - len(cliques.partition(cover)))
        excesses[excess] += 1
        for slack in (0, 1):
            best = best_of(cliques.near_the_bound(cover, slack, seed), cover, goal)
            assert (best.value is not None) == (excess <= slack)
            assert best.value is None or best.value <= best.bound + slack
    assert min(excesses) == 0 and min(excesses[x] for x in (0, 1, 2)) > cases / 50


def some_dense_cover(rng):
    """With as many as 300 demands, so that counting takes several words."""
    if rng.random() < 0.5:
        return as_cover(graphs.sparse(rng, rng.randint(2, 40), rng.choice([3, 4, 6, 10])))
    demands, share = rng.choice([20, 70, 130, 300]), rng.uniform(0.25, 0.7)
    serves = [
        [d for d in range(demands) if rng.random() < share] for _ in range(rng.randint(8, 22))
    ]
    return needed_part(Cover(serves)).cover


@pytest.mark.parametrize("cases", SIZES)
def test_the_dense_search_agrees_with_the_oracles(cases):
    """Two or three last sites are counted, and any others get weights."""
    rng, optima = seeded("dense", cases), Counter()
    for _ in range(cases):
        cover, shares = some_dense_cover(rng), rng.randint(1, 3)
        gamma = optimum(cover, goal := PartialCover(cover.total))
        optima[min(gamma, 8)] += 1
        for size in (gamma - 1, gamma, gamma + 2):
            news = [x for i in range(shares) for x in cover_within(cover, size, i, shares)]
            sets = [x for x in news if x.bound is None]
            assert len(news) == shares and bool(sets) == (size >= gamma)
            assert all(best_of([x], cover, goal).value <= size for x in sets)
    assert min(optima[gamma] for gamma in range(3, 9)) > cases / 50


def test_a_dense_search_that_runs_out_of_work_says_nothing():
    cover = as_cover(Graph.from_networkx(nx.gnp_random_graph(60, 0.2, seed=0)))
    assert list(cover_within(cover, 4, most_cells=100)) == []
    assert list(cover_within(cover, 4)) == [Update(bound=5)]


@pytest.mark.parametrize("seed", range(3))
def test_the_cores_share_a_dense_search(seed, monkeypatch):
    monkeypatch.setattr(portfolio, "_DENSE_CELLS_WITHOUT_A_WORKER", 1)
    cover = as_cover(Graph.from_networkx(nx.gnp_random_graph(60, 0.25, seed=seed)))
    solver = portfolio.Portfolio(needed_part(cover), goal := PartialCover(cover.total))
    list(solver._dense_search(NEVER))
    assert solver.best.value == solver.best.bound == optimum(cover, goal)


def by_the_tree(graph):
    cover = as_cover(Graph.from_networkx(graph))
    goal = PartialCover(cover.total)
    with suppress(TooWide):
        return [list(graph)[v] for v in best_of(tree.updates(cover, goal), cover, goal).vertices]
    return pardom.minimum_dominating_set(graph).vertices


def by_cliques(graph):
    cover = Cover([[tuple(sorted(edge)) for edge in graph.edges(v)] for v in graph])
    for slack in range(len(graph) if cover.demands else 0):
        if (chosen := list(cliques.near_the_bound(cover, slack))[-1].vertices) is not None:
            return [list(graph)[v] for v in chosen]
    return []


def by_dense_search(graph):
    cover = as_cover(Graph.from_networkx(graph))
    news = (x for size in range(cover.n + 1) for x in cover_within(cover, size))
    return [list(graph)[v] for v in next(x.vertices for x in news if x.bound is None)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("solver", "problem"),
    [(by_the_tree, "gamma"), (by_dense_search, "gamma"), (by_cliques, "vertex-cover")],
)
def test_the_judge_finds_no_fault(solver, problem):
    assert pardom.judge(solver, problem, cases=1_500, max_n=40, jobs=1, timeout=60)


def test_a_maximum_matching_mends_a_greedy_one():
    for seed in range(200):
        graph = nx.bipartite.random_graph(6, 6, 0.35, seed=seed)
        cover = Cover([[tuple(sorted(edge)) for edge in graph.edges(v)] for v in graph])
        assert cover.n - len(cliques.partition(cover)) == len(nx.max_weight_matching(graph))


def test_what_is_too_wide_is_refused_by_the_tree_and_solved_by_auto():
    star = nx.star_graph(130)
    with pytest.raises(pardom.InputError, match="too wide"):
        pardom.minimum_dominating_set(star, "tree")
    assert pardom.minimum_dominating_set(star).value == 1


def test_a_gap_in_the_hull_is_closed():
    """cover(k) of the spider with three legs of length 2 is 0, 4, 5, 7."""
    cover = as_cover(Graph.simple(7, [(0, 1), (1, 2), (0, 3), (3, 4), (0, 5), (5, 6)]))
    cover = Cover.of(cover.graph, [2] * 7)
    assert best_of(tree.updates(cover, MaxCoverage(2)), cover, MaxCoverage(2)).bound == 11
    assert best_of(backends.tree(cover, MaxCoverage(2), NEVER), cover, MaxCoverage(2)).bound == 10


def test_local_search_ends_while_a_worker_compiles():
    search = LocalSearch(as_cover(Graph.from_networkx(nx.petersen_graph())), PartialCover(10))
    with clock.paused():
        search.work(0.02)
    assert len(search.vertices) == 3


def test_a_large_graph_that_the_rules_solve_costs_no_warm_worker():
    workers.end_idle_workers()
    workers.in_a_worker(int, NEVER)
    warm = list(workers._idle)
    bushy = nx.barabasi_albert_graph(3000, 1, seed=0)
    assert pardom.minimum_dominating_set(bushy).status == "optimal"
    assert workers._idle == warm


@pytest.mark.parametrize(("spokes", "goes_first"), [(10, True), (600, False)])
def test_the_tree_goes_before_the_rules_unless_hubs_lead(spokes, goes_first, monkeypatch):
    calls = []
    monkeypatch.setattr(general, "_HUGE", 300)
    monkeypatch.setattr(general, "_beside_the_tree", lambda *given: calls.append(given) or ())
    graph = nx.disjoint_union(nx.ladder_graph(150), nx.complete_bipartite_graph(2, spokes))
    best = pardom.minimum_dominating_set(graph, "general")
    assert (best.value, best.status) == (76 + 2, "optimal")
    assert bool(calls) == goes_first


def test_a_relaxation_answers_only_if_it_is_integral():
    """That of a cycle on 4 vertices has the value 4/3."""
    cycle, star = map(as_cover, map(Graph.from_networkx, [nx.cycle_graph(4), nx.star_graph(3)]))
    assert by_lp_relaxation(integer.textbook_program(cycle, PartialCover(4))) is None
    assert by_lp_relaxation(integer.textbook_program(star, PartialCover(4))) == ([0], 1)


@pytest.mark.parametrize("cases", SIZES)
def test_integral_relaxations_agree_with_maxsat(cases):
    rng, answered = seeded("relaxation"), 0
    while answered < cases:
        cover = as_cover(structured.at_most(rng, rng.choice([12, 20])))
        k, target = rng.randint(0, 1 + cover.n // 4), rng.randint(1, cover.n)
        goal = rng.choice([PartialCover(cover.n), MaxCoverage(k), PartialCover(target)])
        if update := by_lp_relaxation(integer.textbook_program(cover, goal)):
            best = best_of([update, *clauses.maxsat_updates(cover, goal, NEVER)], cover, goal)
            assert best.proved and best.value == update.bound
            assert best_of([update], cover, goal).proved
            answered += 1
