"""The solvers that use structure: a tree decomposition, cliques, and bit sets on dense graphs.

They are called directly, so that no other method can answer in their place.
"""

from collections import Counter
from contextlib import suppress

import networkx as nx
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
from pardom.solvers.fast import backends, cliques, dense_search, general, tree
from pardom.solvers.fast.kernelization import needed_part
from pardom.solvers.fast.local_search import LocalSearch
from pardom.solvers.incumbent import Incumbent
from pardom.solvers.integer_program import by_lp_relaxation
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
    """Tables of two states are cut short all the time, and must still give true bounds."""
    rng, unproved = seeded("tree", cases), Counter()
    for _ in range(cases):
        cover, goal = some_question(rng)
        right = optimum(cover, goal)
        for states in (2, 40_000):
            monkeypatch.setattr(tree, "EFFORTS", [tree.Effort(states, 999)] * 2)
            best = best_of(tree.updates(cover, goal), cover, goal)
            assert min(best.value, best.bound) <= right <= max(best.value, best.bound)
            assert best.proved or states == 2 or not goal.needs_all(cover.total)
            unproved[states] += not best.proved
    assert unproved[40_000] < cases / 20 < unproved[2]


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


@pytest.mark.parametrize("cases", SIZES)
def test_weighted_bounds_in_the_dense_search_agree_with_the_oracles(cases):
    """Demands are weighted only where five sites or more are left to choose, below the root."""
    rng, weighted = seeded("dense", cases), 0
    while weighted < cases:
        cover = as_cover(graphs.sparse(rng, rng.randint(26, 34), 4))
        if 7 <= (gamma := optimum(cover, PartialCover(cover.total))) <= 10:
            assert list(dense_search.smaller_covers(cover, gamma + 1, 0, 1))[-1] == gamma
            weighted += 1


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
    *better, _ = dense_search.smaller_covers(cover, cover.n + 1, 0, 1)
    return [list(graph)[v] for v in better[-1]] if better else []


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
    star = nx.star_graph(70)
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
