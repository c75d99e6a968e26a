from decimal import Decimal
from fractions import Fraction
from random import Random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pardom
from pardom import Disks, InputError, Intervals, Rectangles, Squares
from pardom.core.model import serialisation
from pardom.core.model.exact import exact, spelled
from pardom.core.model.graph import Graph
from pardom.generators import shapes, strategies
from pardom.solvers.oracles.all_pairs import reference_graph

SHAPES = st.one_of(
    strategies.squares(1, 25),
    strategies.rectangles(1, 25),
    strategies.unit_disks(1, 25),
    strategies.disks(1, 25),
)
TINY, HUGE = Fraction(1, 10**12), 10**30


@pytest.mark.parametrize(
    "given", [0.28, "0.28", "7/25", Decimal("0.28"), np.float32(0.28), "28e-2"]
)
def test_a_number_means_what_was_typed(given):
    assert exact(given) == Fraction(7, 25)


@given(st.fractions())
def test_a_spelled_number_reads_back(number):
    assert exact(spelled(number)) == number


@pytest.mark.parametrize("offset", [0, 3 * 10**9, HUGE])
@pytest.mark.parametrize(("gap", "edges"), [(0, 1), (TINY, 0), (-TINY, 1)])
def test_touching_is_adjacent_and_a_hair_apart_is_not(offset, gap, edges):
    a, b = offset + Fraction(1, 10), offset + Fraction(3, 10) + gap
    assert Squares([a, b], [0, 0], "0.2").graph.m == edges
    assert Disks([a, b], [0, 0], "0.2").graph.m == edges
    assert Disks([offset, offset + 3 + gap], [0, 4], [4, 6]).graph.m == edges
    assert Rectangles([offset, a + gap], [a, b], [0, 1]).graph.m == edges
    assert Intervals([offset, a + gap], [a, b]).graph.m == edges


def test_floats_touch_as_their_decimals_do():
    assert Disks([0.1, 0.4], [0, 0], 0.3).graph.m == 1  # in floats, 0.4 - 0.1 > 0.3
    assert Intervals([0, 0.30000000000000004], [0.3, 1]).graph.m == 0


@given(SHAPES, st.integers())
def test_the_sweep_finds_the_graph_of_all_pairs(layout, seed):
    for each in (layout, shapes.nudged(Random(seed), layout)):
        assert each.graph.sorted_edges() == reference_graph(each).sorted_edges()


@given(strategies.intervals(1, 20), st.data())
def test_intervals_count_coverage_without_their_graph(intervals, data):
    chosen = data.draw(st.lists(st.integers(0, intervals.n - 1)))
    graph = reference_graph(intervals)
    assert intervals.graph.sorted_edges() == graph.sorted_edges()
    assert intervals.coverage(chosen) == graph.coverage(chosen)


@given(SHAPES | strategies.intervals() | strategies.formulas())
def test_a_record_loses_nothing(subject):
    record = serialisation.to_json(subject)
    assert repr(serialisation.from_json(record)) == repr(subject)
    assert serialisation.to_json(serialisation.from_json(record)) == record


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Intervals([2], [1]), "before its start"),
        (lambda: Intervals([0, 1], [1]), "differ in length"),
        (lambda: Intervals([np.nan], [1]), "finite"),
        (lambda: Intervals(["1e999999999"], [1]), "digits"),
        (lambda: Disks([0], [0], 0), "positive"),
        (lambda: Rectangles([1], [0], [0]), "x_max"),
        (lambda: Squares([0], [0], line="y = x"), "line"),
        (lambda: pardom.minimum_dominating_set(nx.DiGraph([(0, 1)])), "directed"),
        (lambda: pardom.minimum_dominating_set([(0, 1)]), "an instance is"),
    ],
)
def test_bad_instances_are_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


def test_the_neighbourhoods_of_a_graph_with_many_edges():
    dense = nx.gnp_random_graph(600, 0.6, seed=1)
    closed = Graph.from_networkx(dense).neighbourhoods
    assert [[own, *sorted(rest)] for own, *rest in closed] == [
        [v, *sorted(dense[v])] for v in dense
    ]
