from fractions import Fraction
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from support import atlas, naive_covers

import pardom
from pardom.core.model.graph import Graph
from pardom.core.runtime.deadlines import NEVER
from pardom.generators import graphs, intervals, shapes, strategies, structured
from pardom.generators.families import seeded
from pardom.problems.goals import PartialCover
from pardom.solvers.fast import bitset
from pardom.solvers.fast.kernelization import Kernelization

NOT_CONCAVE = pardom.Disks([461, 548, 570, 596, 661, 666, 752], [50, 50, 26, -50, -50, 50, 50], 100)


@pytest.mark.parametrize(
    "rule",
    [
        "drop_dominated_sites",
        "merge_twin_demands",
        "take_forced_sites",
        "drop_implied_demands",
        "fold_links",
        "reduced_for_gamma",
    ],
)
def test_a_rule_keeps_gamma_on_every_graph_to_7_vertices(rule):
    applied = 0
    for graph in atlas():
        covering = Kernelization(graph.neighbourhoods, [1] * graph.n)
        if rule == "fold_links":  # a whole graph has no link, but what is left of one may
            covering.drop_implied_demands()
        before = len(covering.demands_of) + len(covering.sites_of)
        getattr(covering, rule)()
        applied += len(covering.demands_of) + len(covering.sites_of) < before
        rest = covering.part(covering.demands_of)
        chosen = bitset.best_set(rest.cover.masks, PartialCover(rest.cover.total))
        lifted = covering.lift(rest.sites[u] for u in chosen)
        assert graph.coverage(lifted) == graph.n
        assert len(lifted) == naive_covers(graph).index(graph.n)
    assert applied > 50


@pytest.mark.parametrize("folds", [False, True])
def test_the_rules_follow_a_shuffled_path_in_linear_time(folds):
    n, steps = 3000, []
    path = graphs.relabelled(graphs.path(n), seeded(0).sample(range(n), n))
    counting = SimpleNamespace(enforce=lambda: steps.append(1))
    kernel = Kernelization(path.neighbourhoods, [1] * n, counting).reduced_for_gamma(folds)
    assert (kernel.owed, kernel.sites_of) == (n // 3, {})
    assert len(steps) < 20 * n


def test_the_worklists_leave_nothing_for_a_full_pass():
    for seed in range(300):
        graph = structured.at_most(seeded(seed), 80)
        kernel = Kernelization(graph.neighbourhoods, [1] * graph.n).reduced_for_gamma()
        left = kernel.part(kernel.demands_of).cover
        again = Kernelization.of(left, NEVER).reduced_for_gamma()
        assert (len(again.demands_of), len(again.sites_of)) == (left.n, left.demands)


@pytest.mark.parametrize(
    "rule", ["drop_dominated_sites", "merge_twin_demands", "reduced_for_cover"]
)
def test_a_rule_keeps_every_cover_on_every_graph_to_7_vertices(rule):
    for graph in atlas():
        getattr(covering := Kernelization(graph.neighbourhoods, [1] * graph.n), rule)()
        masks = covering.part(covering.demands_of).cover.masks
        assert [bitset.best_k_set(masks, k)[0] for k in range(graph.n + 1)] == naive_covers(graph)


@pytest.mark.parametrize("solver", ["general", "frontier"])
def test_every_graph_to_7_vertices(solver):
    for graph in atlas():
        covers = naive_covers(graph)
        assert list(pardom.coverage_profile(graph, solver)) == covers[: covers.index(graph.n) + 1]


@pytest.mark.parametrize("seed", range(6))
def test_the_general_solver_agrees_with_an_oracle_beyond_the_bit_sets(seed):
    graph = graphs.sparse(seeded(seed), 45, 1.5 + seed / 2)
    profile = pardom.coverage_profile(graph)
    for solver in ("auto", "ilp"):
        assert pardom.minimum_dominating_set(graph, solver).value == len(profile) - 1
        assert pardom.max_dominating_k_set(graph, 5, solver).value == profile[5]
        assert pardom.partial_dominating_set(graph, Fraction(profile[4] + 1, 45), solver).value == 5


def agrees_with(instance, solver, profile):
    assert pardom.coverage_profile(instance, solver) == profile
    for k, cover in list(enumerate(profile))[1:]:
        assert pardom.max_dominating_k_set(instance, k, solver).value == cover
        for target in (profile[k - 1] + 1, cover):
            assert (
                pardom.partial_dominating_set(instance, Fraction(target, instance.n), solver).value
                == k
            )


@given(strategies.intervals(1, 60) | strategies.unit_intervals(1, 60))
def test_the_interval_solver_agrees_with_the_papers_recurrences(layout):
    agrees_with(layout, "intervals", pardom.coverage_profile(layout, "paper"))


def test_the_interval_solver_agrees_with_an_oracle_on_hundreds():
    layout = intervals.intervals(seeded(1), 400)
    for k in (1, 10, 40):
        assert (
            pardom.max_dominating_k_set(layout, k).value
            == pardom.max_dominating_k_set(layout, k, "ilp").value
        )


def test_a_million_overlapping_intervals_need_no_graph():
    starts = np.arange(10**6)
    assert pardom.max_dominating_k_set(pardom.Intervals(starts, starts + 10**6), 1).value == 10**6


@pytest.mark.parametrize("solver", ["frontier", "paper", "ilp"])
def test_a_profile_that_is_not_concave(solver):
    agrees_with(NOT_CONCAVE.replaced(line=(0, 0)), solver, (0, 4, 5, 7))


@pytest.mark.parametrize(
    "family", [shapes.squares, shapes.rectangles, shapes.unit_disks, shapes.disks]
)
def test_the_frontier_agrees_with_the_general_solver(family):
    for seed in range(12):
        layout = family(seeded(seed), 30, shapes.FLAT + shapes.DIAGONAL + shapes.OTHER[:3])
        agrees_with(layout, "frontier", pardom.coverage_profile(layout, "general"))


def test_many_copies_of_a_profile_that_is_not_concave():
    union = Graph.disjoint_union([NOT_CONCAVE.graph] * 9)
    agrees_with(union, "frontier", pardom.coverage_profile(union, "general"))


def test_shapes_that_are_not_thin_go_to_the_general_solver():
    x, y = np.divmod(np.arange(900), 30)
    lattice = pardom.Disks(x, y)
    with pytest.raises(pardom.InputError, match="not thin"):
        pardom.max_dominating_k_set(lattice, 3, "frontier")
    best = pardom.max_dominating_k_set(lattice, 3)
    assert (best.value, best.solver) == (15, "general")


def test_a_long_thin_graph():
    ladder = nx.ladder_graph(1001)
    assert pardom.minimum_dominating_set(ladder).value == 501
    assert pardom.max_dominating_k_set(ladder, 400).value == 1600
