"""Every check can fail: with a fault planted under it, each claim is refuted."""

import math
import subprocess
import sys
from dataclasses import replace

import mutating
import pytest
from support import ROOT

import pardom
from pardom.reductions.paper import equivalences
from pardom.reductions.paper.max2sat import Max2Sat
from pardom.reductions.paper.padding import Padding
from pardom.solvers.paper import all_intervals, boxes, unit_intervals
from pardom.solvers.paper.clause_graph import ClauseGraph
from pardom.verify.paper import box_checks, intervals, squares
from pardom.verify.paper.catalogue import CLAIMS


def instead(owner, name, value):
    return lambda patch: patch.setattr(owner, name, value)


def then(owner, name, change):
    """Changes what a function returns."""
    original = getattr(owner, name)
    return instead(owner, name, lambda *arguments: change(original(*arguments)))


def one_more_in_t2(terms):
    return {i: (t1, (t2[0] + 1, t2[1]), t3) for i, (t1, t2, t3) in terms.items()}


def one_vertex_more(reduced):
    return reduced._replace(value=reduced.value + 1)


MISSING_EDGE = then(Max2Sat, "forward", lambda graph: ClauseGraph(graph.roles, graph.edges[1:]))
CAP_OF_ONE = instead(boxes.Strip, "cap", 1)
ONE_DOMINATES = then(boxes, "strip_of", lambda strip: replace(strip, dominators=1))
FAULTS = {
    "theorem-1": instead(Padding, "size", property(lambda p: math.ceil(p.graph.n / p.alpha))),
    "theorem-2": then(equivalences, "partial_from_cover", one_vertex_more),
    "corollary-1": then(equivalences, "defect_from_partial", one_vertex_more),
    "lemma-1": MISSING_EDGE,
    "lemma-2": MISSING_EDGE,
    "theorem-3": MISSING_EDGE,
    "theorem-4": then(unit_intervals, "terms_by_trees", one_more_in_t2),
    "observation-1": then(intervals, "_contained", lambda inner: [v - 1 for v in inner if v]),
    "theorem-5": then(
        all_intervals, "shared_by_prefix_sums", lambda c_d: [[0] * len(row) for row in c_d]
    ),
    "observation-2": then(
        boxes, "square_strip", lambda s: replace(s, width_squared=s.width_squared / 4)
    ),
    "result-1": ONE_DOMINATES,
    "lemma-3": CAP_OF_ONE,
    "square-dp": CAP_OF_ONE,
    "remark-1": then(
        boxes, "square_strip", lambda s: replace(s, length_squared=4 * s.length_squared)
    ),
    "remark-2": then(
        boxes, "square_strip", lambda s: replace(s, length_squared=s.line.norm_squared)
    ),
    "remark-3": instead(squares, "mirrored", lambda given: given),
    "lemma-4": ONE_DOMINATES,
    "corollary-2": then(
        boxes, "diagonal_strip", lambda s: replace(s, length_squared=s.length_squared / 16)
    ),
    "lemma-5": CAP_OF_ONE,
    "rectangle-dp": CAP_OF_ONE,
    "observation-3": instead(
        boxes, "slanted_strip", lambda line, h, *_: boxes.square_strip(line, h)
    ),
    "lemma-6": ONE_DOMINATES,
    "theorem-6": CAP_OF_ONE,
    "remark-4": then(box_checks, "projections", lambda i: pardom.Intervals(i.starts, i.starts)),
    "remark-5": CAP_OF_ONE,
    "theorem-7": CAP_OF_ONE,
    "theorem-8": CAP_OF_ONE,
}


@pytest.mark.parametrize("claim", CLAIMS)
@pytest.mark.slow
def test_a_planted_fault_is_refuted(claim, monkeypatch):
    FAULTS[claim](monkeypatch)
    result = pardom.check(claim, budget="quick", jobs=1)
    assert result.verdict == "refuted"
    assert min(f.n for f in result.findings if f.kind == "counterexample") <= 10


@pytest.mark.slow
def test_a_quadratic_count_of_steps_is_refuted(monkeypatch):
    original = unit_intervals.terms_by_trees

    def slow(p, f):
        for _ in range(p.n**2):
            pass
        return original(p, f)

    def objecting_clock(*_):
        raise pardom.Undecided("the clock may object too, and must not hide the count")

    monkeypatch.setattr(unit_intervals, "terms_by_trees", slow)
    monkeypatch.setattr(intervals, "clock_agrees", objecting_clock)
    (finding,) = pardom.check("theorem-4", budget="quick", jobs=1).findings
    assert finding.kind == "counterexample" and "ratio grows" in finding.message


@pytest.mark.slow
@pytest.mark.parametrize(
    "number",
    [
        pytest.param(number, id=name)
        for number, (name, *_) in enumerate(mutating.BY_HAND)
        if number < 6 or "slower" in name or "looks back" in name
    ],
)
def test_a_subtle_fault_falls_at_the_quick_budget(number):
    program = f"""if True:
        import mutating
        _, module, source = list(mutating.by_hand())[{number}]
        mutating.plant(module, source)
        verdicts = (mutating.summary(claim, "quick")[0] for claim in mutating.CLAIMS_OF[module])
        assert "refuted" in verdicts"""
    subprocess.run([sys.executable, "-c", program], cwd=ROOT / "tests", check=True)
