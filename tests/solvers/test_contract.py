"""What every solver owes, on every kind of instance that it accepts."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from support import naive_covers

import pardom
from pardom.core.model.cover import as_cover
from pardom.core.model.graph import Graph
from pardom.generators.families import FAMILIES, seeded
from pardom.solvers.oracles.all_pairs import reference_graph
from pardom.solvers.registry import NAMES, SOLVERS

GEOMETRIC = [name for name, family in FAMILIES.items() if family.is_geometric]


def accepts(solver, family):
    if solver == "paper":
        return family in GEOMETRIC
    return solver == "auto" or SOLVERS[solver].accepts(as_cover(FAMILIES[family].draw(seeded(), 3)))


@pytest.mark.parametrize(
    ("solver", "family"),
    [(s, f) for s in NAMES for f in ["graphs", "trees", *GEOMETRIC] if accepts(s, f)],
)
def test_all_five_problems_have_the_right_value_and_witness(solver, family):
    rng, is_slow = seeded(solver, family), solver in SOLVERS and SOLVERS[solver].library
    for _ in range(2 if is_slow else 12):
        instance = FAMILIES[family].draw(rng, rng.randint(1, 9))
        graph, n = reference_graph(instance), instance.n
        covers = naive_covers(graph)
        gamma, k, target = covers.index(n), rng.randint(0, n), rng.randint(1, n)
        r, fewest = rng.randint(0, gamma), next(j for j in range(n + 1) if covers[j] >= target)
        for solution, value, size in [
            (pardom.max_dominating_k_set(instance, k, solver), covers[k], k),
            (pardom.minimum_dominating_set(instance, solver), gamma, gamma),
            (pardom.partial_dominating_set(instance, Fraction(target, n), solver), fewest, fewest),
            (pardom.domination_defect(instance, r, solver), n - covers[gamma - r], gamma - r),
        ]:
            assert (solution.value, solution.bound, solution.status) == (value, value, "optimal")
            assert len(set(solution.vertices)) == size
            assert solution.dominated == graph.coverage(solution.vertices)
        assert pardom.coverage_profile(instance, solver) == tuple(covers[: gamma + 1])


@pytest.mark.parametrize("solver", NAMES)
def test_nothing_needs_nothing(solver):
    nothing = pardom.Intervals([], [])
    assert pardom.minimum_dominating_set(nothing, solver).vertices == ()
    assert pardom.coverage_profile(nothing, solver) == (0,)


def queens(n):
    def attacks(a, b):
        rows, columns = abs(a[0] - b[0]), abs(a[1] - b[1])
        return a != b and (rows == columns or not rows or not columns)

    board = nx.empty_graph(nx.grid_2d_graph(n, n))
    board.add_edges_from((a, b) for a in board for b in board if attacks(a, b))
    return board


@pytest.mark.parametrize("solver", ["auto", "cpsat"])
@pytest.mark.parametrize(
    ("make", "published"),
    [
        (lambda n: nx.grid_2d_graph(n, n), [1, 2, 3, 4, 7, 10, 12, 16]),  # OEIS A104519
        (queens, [1, 1, 1, 2, 3, 3, 4]),  # A075458
        (nx.hypercube_graph, [1, 2, 2, 4, 7]),  # A000983
    ],
    ids=["grids", "queens", "hypercubes"],
)
def test_published_domination_numbers(solver, make, published):
    for n, gamma in enumerate(published, 1):
        best = pardom.minimum_dominating_set(graph := make(n), solver)
        assert (best.value, best.status) == (gamma, "optimal")
        assert set(best.vertices) <= set(graph) and nx.is_dominating_set(graph, best.vertices)


def test_alpha_is_exact():
    assert pardom.partial_dominating_set(Graph(25), 0.28).value == 7


@pytest.mark.parametrize(
    ("n", "k", "count"), [(6, None, 3), (6, 1, 6), (18, None, 3), (18, 2, 117)]
)
def test_every_optimal_set_of_a_cycle(n, k, count):
    sets = list(pardom.optimal_sets(nx.cycle_graph(n), k=k))
    assert len(sets) == len(set(sets)) == count


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda g: pardom.max_dominating_k_set(g, 4), "k must be from 0 to 3"),
        (lambda g: pardom.max_dominating_k_set(g, 1.5), "whole number"),
        (lambda g: pardom.max_dominating_k_set(g, None), "whole number"),
        (lambda g: pardom.partial_dominating_set(g, 0), "above 0"),
        (lambda g: pardom.partial_dominating_set(g, "3/2"), "at most 1"),
        (lambda g: pardom.domination_defect(g, 2), "at most γ"),
        (lambda g: pardom.minimum_dominating_set(g, "cp-sat"), "did you mean cpsat"),
        (lambda g: pardom.minimum_dominating_set(g, "intervals"), "takes only intervals"),
        (lambda g: pardom.minimum_dominating_set(g, time_limit=-1), "positive"),
    ],
)
def test_bad_arguments_are_refused(call, cause):
    with pytest.raises(pardom.InputError, match=cause):
        call(nx.path_graph(3))


def test_small_numpy_integers_do_not_overflow():
    assert (
        pardom.domination_defect(pardom.Intervals(range(300), range(300)), np.int8(100)).value
        == 100
    )
