from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given
from support import atlas

import pardom
from pardom.generators import strategies
from pardom.reductions import clause_graph, pad
from pardom.reductions.paper.max2sat import Max2Sat
from pardom.reductions.paper.padding import Padding


def test_padding_keeps_the_labels_and_takes_unused_ones():
    padded = pad(nx.Graph([("a", 1), (1, "b")]), 0.5)
    assert list(padded) == ["a", 1, "b", 0, 2, 3] and padded.number_of_edges() == 2
    assert len(pad(nx.Graph([(0, 1)]), 0.1)) == 20  # 2 // 0.1 is 19


@pytest.mark.parametrize("alpha", [Fraction(1, 2), Fraction(2, 3)])
def test_just_the_feasible_sets_lift(alpha):
    for graph in atlas(4):
        padding = Padding(graph, alpha)
        padded = padding.forward()
        for chosen in (
            c for size in range(padded.n + 1) for c in combinations(range(padded.n), size)
        ):
            if padded.coverage(chosen) >= alpha * padded.n:
                lifted = padding.lift(chosen)
                assert len(lifted) <= len(chosen) and graph.coverage(lifted) == graph.n
            else:
                with pytest.raises(pardom.InputError, match="are needed"):
                    padding.lift(chosen)


@given(strategies.formulas(1, 2))
def test_any_n_vertices_lift_to_an_assignment_that_is_no_worse(formula):
    reduction = Max2Sat(formula)
    graph = reduction.forward()
    for chosen in combinations(range(graph.n), reduction.n):
        assignment = reduction.lift(chosen)
        dominated = graph.coverage(reduction.push(assignment))
        assert dominated == reduction.offset + formula.satisfied_by(assignment)
        assert dominated >= graph.coverage(chosen)


def test_g_c_of_one_clause():
    x, not_x, clause, guard, other_guard, hub = range(6)
    edges = [(x, not_x), (x, clause), (clause, hub)]
    edges += [(literal, v) for literal in (x, not_x) for v in (guard, other_guard, hub)]
    assert clause_graph([[1]]).sorted_edges() == sorted(map(list, edges))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: clause_graph([]), "no clause"),
        (lambda: clause_graph([[1, 2, 3]]), "3 literals"),
        (lambda: clause_graph([[10**8]]), "beyond the limit"),
        (lambda: pad(nx.path_graph(3), "1e-9"), "beyond the limit"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(pardom.InputError, match=cause):
        call()
