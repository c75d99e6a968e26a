"""Every variant of the covering model, against brute force on its definition."""

import json
import math
from fractions import Fraction
from itertools import combinations
from random import Random

import networkx as nx
import numpy as np
import pytest

import pardom
from pardom import Cover
from pardom.core.runtime.deadlines import NEVER
from pardom.generators import intervals, shapes
from pardom.generators.families import seeded
from pardom.problems.goals import MaxCoverage, PartialCover
from pardom.solvers.fast import backends, cliques
from pardom.solvers.fast.dense.search import cover_within
from pardom.solvers.fast.local_search import LocalSearch
from pardom.solvers.incumbent import Incumbent, Update
from pardom.solvers.oracles.all_pairs import reference_graph
from pardom.solvers.solve import solve

WEIGHTS = {
    "none": lambda rng: 1,
    "whole": lambda rng: rng.randint(0, 9),
    "decimal": lambda rng: Fraction(rng.randint(0, 40), 8),
    "near ties": lambda rng: 10**12 + rng.randint(0, 3),
    "beyond a word": lambda rng: Fraction(repr(rng.random() * 10 ** rng.randint(-3, 3))),
}


def variant(name, rng, n, weights):
    """A Cover, and each site's demands by the definition."""
    graph = nx.gnp_random_graph(n, 0.3, seed=rng, directed=name == "directed")
    if name in ("intervals", "disks"):
        given = (intervals.intervals if name == "intervals" else shapes.unit_disks)(rng, n)
        return Cover.of(given, weights), list(map(set, reference_graph(given).neighbourhoods))
    if name == "sets":
        serves = [set(rng.sample(range(n), rng.randint(0, min(n, 3)))) for _ in range(n + 1)]
        return Cover(serves, weights or [1] * n), serves
    if name == "points":
        points, sites = ([rng.choices(range(7), k=2) for _ in range(n)] for _ in "ps")
        serves = [{i for i, p in enumerate(points) if math.dist(p, s) <= 3} for s in sites]
        return Cover.within(points, 3, sites, weights), serves
    far, total = 1 + (name == "distance"), name == "total"
    near = (set(nx.single_source_shortest_path_length(graph, v, far)) for v in graph)
    serves = [own - {v} if total else own for v, own in enumerate(near)]
    return Cover.of(graph, weights, far, total), serves


VARIANTS = ["graph", "total", "distance", "directed", "intervals", "disks", "sets", "points"]


def compare(name, kind, solver, rng, certifies=False):
    n = rng.randint(1, 8)
    weights = [WEIGHTS[kind](rng) for _ in range(n)]
    cover, serves = variant(name, rng, n, None if kind == "none" else weights)
    fixed = rng.sample(range(n), rng.choice([0, 0, min(n, 2)]))

    def served(sites):
        return set().union(*(serves[u] for u in sites))

    def worth(sites):
        return sum(weights[d] for d in served(sites))

    sets = [s for k in range(cover.n + 1) for s in combinations(range(cover.n), k)]
    sets = [s for s in sets if set(fixed) <= set(s)]
    covers = [max(worth(s) for s in sets if len(s) == k) for k in range(len(fixed), cover.n + 1)]
    k, alpha = rng.randint(len(fixed), cover.n), Fraction(rng.randint(1, 8), 8)
    best = pardom.max_dominating_k_set(cover, k, solver, fixed=fixed)
    assert best.status == "optimal" and best.value == worth(best.vertices) == covers[k - len(fixed)]
    assert best.vertices in sets and best.dominated == len(served(best.vertices))
    assert len(best.vertices) == k
    optimal = {s for s in sets if len(s) == k and worth(s) == best.value}
    assert set(pardom.optimal_sets(cover, k=k, solver=solver, fixed=fixed)) == optimal
    profile = tuple(covers[: covers.index(covers[-1]) + 1])
    assert pardom.coverage_profile(cover, solver, fixed=fixed) == profile
    proofs = [{"k": k}, {"profile": True}]
    for options, enough in (
        ({}, [s for s in sets if len(served(s)) == n]),
        ({"alpha": alpha}, [s for s in sets if worth(s) >= alpha * sum(weights)]),
    ):
        solve = pardom.partial_dominating_set if options else pardom.minimum_dominating_set
        if not enough:
            with pytest.raises(pardom.InputError, match="no site serves"):
                solve(cover, *options.values(), solver, fixed=fixed)
            continue
        best = solve(cover, *options.values(), solver, fixed=fixed)
        assert (best.value, best.status) == (len(enough[0]), "optimal") and best.vertices in enough
        proofs.append(options)
        if not options and (r := min(1, best.value - len(fixed))):
            missed = sum(weights) - covers[best.value - r - len(fixed)]
            assert pardom.domination_defect(cover, r, solver, fixed=fixed).value == missed
            proofs.append({"defect": r})
    for options in proofs if certifies else ():
        proof = json.loads(json.dumps(pardom.make_certificate(cover, fixed=fixed, **options)))
        assert pardom.certify(cover, proof, fixed=fixed)


@pytest.mark.parametrize("kind", WEIGHTS)
@pytest.mark.parametrize("name", VARIANTS)
def test_auto_agrees_with_brute_force(name, kind):
    rng = seeded(name, kind)
    for case in range(12 if kind in ("none", "whole", "decimal") else 4):
        compare(
            name, kind, "auto", rng, certifies=case < 3 and kind in ("none", "whole", "decimal")
        )


@pytest.mark.parametrize("solver", ["brute", "ilp", "cpsat", "maxsat", "sat", "general"])
def test_each_solver_takes_each_variant(solver):
    for name in VARIANTS:
        compare(name, "whole", solver, seeded(name, solver))


def medium(rng, kind):
    serves = [rng.sample(range(30), rng.randint(2, 9)) for _ in range(10)]
    serves += [range(i, 30, 4) for i in range(4)]
    return Cover(serves, [WEIGHTS[kind](rng) or 1 for _ in range(30)])


@pytest.mark.parametrize("kind", WEIGHTS)
def test_each_method_gives_true_sets_and_bounds(kind):
    rng = seeded(kind)
    for _ in range(6):
        cover = medium(rng, kind)
        for goal in (MaxCoverage(3), PartialCover(cover.total * 3 // 4), PartialCover(cover.total)):
            optimum = solve(cover, goal, "brute")
            exact = Incumbent(cover, goal)
            exact.offer(Update(optimum.vertices, optimum.value))
            (search := LocalSearch(cover, goal)).work(0.01)
            exact.offer(search.best)  # which refuses a false set or bound
            if isinstance(goal, MaxCoverage):
                assert set(optimum.vertices) <= set(search.dual.useful_sites(optimum.value - 1))
            for backend in (backends.scip, backends.cpsat):
                found = Incumbent(cover, goal)
                for answer in backend(cover, goal, NEVER):
                    found.offer(answer)
                assert found.value == found.bound == optimum.value


@pytest.mark.parametrize("seed", range(30))
def test_the_shares_of_the_dense_search_add_up(seed):
    graph = nx.gnp_random_graph(20 + 2 * seed, 0.5 - seed / 120, seed=seed)
    gamma, cover = (
        pardom.minimum_dominating_set(graph, "maxsat" if seed < 9 else "ilp"),
        Cover.of(graph),
    )
    for size in (gamma.value - 1, gamma.value):
        news = [x for share in range(3) for x in cover_within(cover, size, share, 3)]
        found = [x.vertices for x in news if x.bound is None]
        assert bool(found) == (size == gamma.value)
        assert all(len(x) == size and nx.is_dominating_set(graph, x.tolist()) for x in found)


@pytest.mark.parametrize("seed", range(20))
def test_cliques_bound_a_vertex_cover(seed):
    graph = nx.gnp_random_graph(12, 0.35, seed=seed)
    cover = Cover([[tuple(sorted(edge)) for edge in graph.edges(v)] for v in graph])
    optimum = pardom.minimum_dominating_set(cover, "brute")
    best = Incumbent(cover, PartialCover(cover.total))
    for slack in range(5):
        for answer in cliques.near_the_bound(cover, slack):
            best.offer(answer)
    assert best.value == best.bound == optimum.value


def test_a_distance_equal_to_the_radius_is_within_reach():
    assert Cover.within([(0, 0), (0.3, 0.4)], 0.5).neighbourhoods == [[0, 1], [0, 1]]
    assert Cover.within([(0, 0), (0.3, 0.4)], "0.4999999999999999999").neighbourhoods == [[0], [1]]


def test_names_and_node_attributes():
    graph = nx.path_graph("abc")
    nx.set_node_attributes(graph, {"a": 0.1, "b": 0.2, "c": 0}, "people")
    best = pardom.max_dominating_k_set(Cover.of(graph, "people"), 1, fixed=["a"])
    assert (best.value, best.vertices, best.dominated) == (Fraction(3, 10), ("a",), 2)
    shops = Cover({"north": ["ann"], "south": ["bob", "cy"]}, {"ann": 5, "bob": 1, "cy": 1})
    assert pardom.max_dominating_k_set(shops, 1).vertices == ("north",)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Cover([[0]], [-1]), "the weight of 0 is negative"),
        (lambda: Cover({"s": ["a", "b"]}, {"a": 1}), "'b' has no weight"),
        (lambda: Cover([[0]], [np.nan]), "the weight of 0"),
        (lambda: Cover.of(nx.path_graph(2), "people"), "0 has no weight"),
        (lambda: Cover.of(nx.path_graph(2), [1, 2, 3]), "3 weights for 2"),
        (lambda: pardom.minimum_dominating_set(nx.path_graph(2), fixed=[7]), "no site 7"),
        (lambda: pardom.max_dominating_k_set(nx.path_graph(2), 1, fixed=[0, 1]), "k is only 1"),
        (lambda: pardom.minimum_dominating_set(Cover([["a"]], {"a": 1, "b": 0})), "serves 'b'"),
        (lambda: pardom.minimum_dominating_set(Cover([[0]], [10**9]), "paper"), "use auto"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(pardom.InputError, match=cause):
        call()


@pytest.mark.parametrize("seed", range(12))
def test_large_weights_are_solved_exactly_and_certified(seed):
    rng = Random(seed)
    serves = [rng.sample(range(12), rng.randint(1, 4)) for _ in range(9)]
    weights = [10 ** (7 + seed) * rng.randint(1, 3) + rng.randrange(3) for _ in range(12)]
    best = max(sum(weights[d] for d in {*a, *b, *c}) for a, b, c in combinations(serves, 3))
    cover = pardom.Cover(serves, weights)
    assert pardom.max_dominating_k_set(cover, 3).value == best
    assert pardom.certify(cover, pardom.make_certificate(cover, k=3))


@pytest.mark.parametrize(
    ("name", "text", "options", "cause"),
    [
        ("t.hgr", "p hs 3 3\n2\n3\n1\n", "--distance 3", "need a graph"),
        ("t.csv", "x,y,z\n0,0,0\n0,0,9\n", "--radius 1", "'z' would be ignored"),
        ("t.csv", "s,d,km\n", "--radius 1 --columns s,d,km", "no rows"),
        ("t.csv", "s,d,km\nS,a,1\nS,a,9\n", "--radius 1 --columns s,d,km", "line 3"),
    ],
)
def test_what_would_be_another_instance_is_refused(cli, tmp_path, name, text, options, cause):
    (tmp_path / name).write_text(text)
    status, _, errors = cli("solve", name, "--gamma", *options.split())
    assert status == 2 and cause in errors
