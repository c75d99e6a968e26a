import networkx as nx
import pytest

import pardom
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Graph
from pardom.generators import graphs, intervals, shapes
from pardom.generators.families import anything, seeded
from pardom.verify.engine.cases import Case, Fault
from pardom.verify.engine.driver import Verification, finding_for
from pardom.verify.engine.tally import Failure


def shrunk(case, fails, allowed=anything):
    fault = Fault("planted", "")
    assert fails(case)
    verification = Verification(lambda c: [fault] * bool(fails(c)), (), {}, allowed=allowed)
    finding = finding_for(verification, Failure(case, fault, 1))
    assert finding.is_minimal
    return finding.case


@pytest.mark.parametrize("seed", range(5))
def test_a_graph_with_a_cycle_shrinks_to_a_triangle(seed):
    case = shrunk(
        Case(graphs.sparse(seeded(seed), 40, 3)),
        lambda c: not nx.is_forest(c.subject.to_networkx()),
    )
    assert case.subject.sorted_edges() == [[0, 1], [0, 2], [1, 2]]


def test_k_shrinks_with_the_graph():
    case = shrunk(Case(Graph(30), {"k": 25}), lambda c: c.params["k"] >= 3)
    assert (case.n, case.params) == (3, {"k": 3})


def test_a_tree_stays_a_tree():
    case = shrunk(Case(graphs.path(30)), lambda c: c.n >= 4, graphs.is_tree)
    assert (case.n, case.subject.m) == (4, 3)


def test_intervals_get_small_whole_endpoints():
    def has_nesting(case):
        spans = list(zip(case.subject.starts, case.subject.ends, strict=True))
        return any(a < c < d < b for a, b in spans for c, d in spans)

    case = shrunk(Case(intervals.intervals(seeded(0), 40)), has_nesting)
    assert repr(case.subject) in map(
        repr, [pardom.Intervals([0, 1], [3, 2]), pardom.Intervals([1, 0], [2, 3])]
    )


def test_a_formula_loses_clauses_and_variables():
    formula = Formula.of([[1, 2], [-5], [3, -4], [2]])
    case = shrunk(Case(formula), lambda c: any(len(x) == 1 and x[0] < 0 for x in c.subject.clauses))
    assert case.subject == Formula(1, ((-1,),))


def test_rounding_does_not_make_a_rectangle_narrower_than_the_paper_allows():
    wide = pardom.Rectangles(["0.15"], ["1.15"], [0], line=(0, 0))  # to one place, 0.2 and 1.2
    narrow = pardom.Rectangles(["0.5", "1.5"], ["1.5", "2.5"], [0, 0], line=(0, 0))  # 2 and 2
    for rectangles in (wide, narrow):
        kept = shrunk(
            Case(rectangles), lambda c, n=rectangles.n: c.n == n, shapes.is_on_its_line
        ).subject
        assert min(b - a for a, b in zip(kept.x_min, kept.x_max, strict=True)) >= 1


def test_a_case_that_the_property_refuses_is_passed_over():
    def fails(case):
        if case.n < 3:
            raise pardom.InputError("too small")
        return True

    assert shrunk(Case(Graph(9)), fails).n == 3
