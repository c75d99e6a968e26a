import math
from itertools import islice

import networkx as nx
import pytest
from hypothesis import given
from support import atlas

import pardom
from pardom.core.model.graph import Graph
from pardom.generators import strategies
from pardom.solvers.paper.all_intervals import Tailored, deletion_sweep
from pardom.solvers.paper.box_recurrence import BoxRecurrence
from pardom.solvers.paper.layout import distinct_endpoints, find_layout
from pardom.solvers.paper.repairs import Repair, Variant


def test_a_layout_is_found_for_just_the_interval_graphs():
    for graph in atlas():
        layout, plain = find_layout(graph), graph.to_networkx()
        assert (layout is not None) == (nx.is_chordal(plain) and nx.is_at_free(plain))
        assert layout is None or layout.graph.sorted_edges() == graph.sorted_edges()


@given(strategies.intervals(1, 60))
def test_a_larger_interval_graph_is_solved_without_its_layout(layout):
    assert (
        pardom.minimum_dominating_set(layout.graph, "paper").value
        == pardom.minimum_dominating_set(layout).value
    )


@given(strategies.intervals())
def test_ranking_the_endpoints_keeps_the_graph(layout):
    ranked = sorted(distinct_endpoints(layout), key=lambda v: v.vertex)
    assert len({end for v in ranked for end in (v.a, v.b)}) == 2 * layout.n
    same = pardom.Intervals([v.a for v in ranked], [v.b for v in ranked])
    assert same.graph.sorted_edges() == layout.graph.sorted_edges()


def test_the_printed_sweep_deletes_the_second_of_two_disjoint_intervals():
    layout = distinct_endpoints(pardom.Intervals([0, 2], [1, 3]))
    assert deletion_sweep(layout, Variant.without(Repair.REMOVE_LEFT_ENDS)) == (
        layout[:1],
        layout[1:],
    )
    assert deletion_sweep(layout, Variant()) == (layout, [])


@pytest.mark.parametrize(
    ("run", "values"), [(Variant.without(Repair.AT_MOST_K), (-math.inf,) * 2), (Variant(), (2, 12))]
)
def test_exactly_k_can_be_impossible(run, values):
    nested = Tailored(distinct_endpoints(pardom.Intervals([0, 1], [3, 2])), run)
    layer = next(islice(nested.layers(), nested.layer_for(2), None))
    crowd = BoxRecurrence([range(12)], 11, 12, run).solve(
        Graph.from_networkx(nx.complete_graph(12))
    )
    assert (layer.value, crowd.value) == values


@pytest.mark.parametrize(
    ("instance", "cause"),
    [
        (nx.cycle_graph(4), "not an interval graph"),
        (pardom.Disks([0] * 60, [0] * 60, line=(0, 0)), "steps here: use the solver frontier"),
        (pardom.Disks(range(3000), [0] * 3000, line=(0, 0)), "at most 2,000 shapes"),
        (pardom.Squares([0, 0, 0, 0], [0, 0, 0, 0.51], line=(0, 0)), "misses shape 3"),
        (pardom.Squares([0] * 4, [0] * 4), "needs the line"),
        (pardom.reductions.clause_graph([[1, 2]]), "only γ"),
    ],
)
def test_what_the_paper_does_not_cover_is_refused(instance, cause):
    with pytest.raises(pardom.InputError, match=cause):
        pardom.max_dominating_k_set(instance, min(len(instance), 10), "paper")
