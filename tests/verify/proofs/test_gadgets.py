"""Right gadgets are proved, wrong ones are refuted, and no wrong one is ever proved."""

import json
import random
import shutil
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import combinations, combinations_with_replacement, product

import networkx as nx
import pytest
from gadget_catalogue import (
    CLAUSE,
    DS,
    PROVED,
    ROMAN,
    SAME_EDGE,
    TOTAL,
    WRONG,
    X,
    from_x3c,
    reduction,
)
from random_theorems import random_parameter
from support import ROOT

import pardom
from pardom import Gadget
from pardom.core.errors import Undecided
from pardom.problems.registry import problem_named
from pardom.verify.paper import theorems
from pardom.verify.proofs import gadget_checker
from pardom.verify.reductions.proving import certificate_of, claim_of, theorem_of

X_AS_JSON, EDGE_AS_JSON = claim_of(PROVED["triangles"])["gadgets"].values()


@cache
def proof(name):
    return theorem_of(PROVED[name], 60).certificate


@pytest.mark.parametrize("name", PROVED)
def test_a_standard_reduction_is_proved(name):
    assert pardom.certify(proof(name))
    assert proof(name)["lands_in"] == PROVED[name].lands_in


@pytest.mark.slow
@pytest.mark.parametrize("name", PROVED)
def test_check_tests_it_and_proves_it(name):
    (claim,) = pardom.check(PROVED[name], budget="quick").claims
    assert (claim.verdict, claim.proof["format"]) == ("holds", gadget_checker.FORMAT)
    assert claim.cases >= 30


@pytest.mark.slow
@pytest.mark.parametrize("name", WRONG)
def test_a_wrong_gadget_gets_a_counterexample_and_has_no_proof(name):
    (claim,) = pardom.check(WRONG[name]).claims
    assert (claim.verdict, claim.proof) == ("refuted", None)
    assert {finding.kind for finding in claim.findings} == {"counterexample"}
    with pytest.raises(Undecided):
        certificate_of(WRONG[name], 10)


def test_a_gadget_that_fails_only_with_an_element_in_no_set_has_no_proof():
    """pardom has no such instance of X3C, but a paper may."""
    made = from_x3c(ROMAN, "2/3", "a - h", 2)
    graph, *_ = made.forward.built([{0, 1, 2}, {2, 3, 4}])
    graph.add_node("the sixth element")
    assert pardom.solve(ROMAN, graph).value == 6 * 2 / 3 + 2
    with pytest.raises(Undecided):
        certificate_of(made, 10)


def test_no_literal_of_a_clause_is_lost():
    assert _keeps_the_answer(PROVED["3-sat"], [[1, 1, 2, 3], [-1], [-2]])
    with pytest.raises(pardom.InputError, match="more than 3 literals"):
        PROVED["3-sat"].forward([[1, 2, 3, 4]], None)


def test_a_proof_says_that_it_leaves_out_empty_clauses():
    assert "no empty clause" in theorem_of(PROVED["3-sat"], 60).scope
    assert "no empty clause" in pardom.certify(proof("3-sat")).message


def test_a_name_in_a_proof_hides_no_gadget_and_passes_for_no_verdict():
    rule, name = proof("corona")["rules"]["nothing"], "x\rproved: all"
    renamed = proof("corona") | {"source": f"your {name}", "rules": {name: rule, "edge": rule}}
    first, *others = pardom.certify(renamed).message.splitlines()
    assert first.startswith(r"proved: your 'x\rproved: all' reduces to") and len(others) == 4
    assert others[1].startswith('the gadget edge: {"paths": "A.x - B.x"')


@pytest.mark.parametrize("name", WRONG)
def test_no_proof_of_a_right_reduction_serves_for_a_wrong_one(name):
    claim = claim_of(WRONG[name])
    for right in (x for x in PROVED if proof(x)["source"] == claim["source"]):
        assert not pardom.certify(proof(right) | claim)


@pytest.mark.parametrize(
    "change",
    [
        {"where": None},
        {"where": "min_degree >= 0"},
        {"lands_in": "bipartite"},
        {"source": "dominating-set"},
        {"target": "independent-set"},
        {"proofs": {}},
        {"gadgets": {"vertex": X_AS_JSON | {"adds": "00"}, "edge": EDGE_AS_JSON}},
    ],
    ids=str,
)
def test_a_proof_is_for_just_its_claim(change):
    assert not pardom.certify(proof("triangles") | change)


def test_the_checker_runs_without_pardom(tmp_path):
    shutil.copy(gadget_checker.__file__, tmp_path)
    (tmp_path / "proof.json").write_text(json.dumps(proof("triangles")))
    command = [sys.executable, "-S", "-E", "gadget_checker.py", "proof.json"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert run.stdout.startswith("proved: vertex-cover reduces to dominating-set on all")


@pytest.mark.parametrize(
    "name", [x for x, rule in gadget_checker.RULES.items() if rule.limited is None]
)
def test_the_checkers_rules_are_ours(name):
    theirs, problem = gadget_checker.RULES[name], problem_named(name)
    assert (theirs.sense > 0, tuple(theirs.costs)) == (problem.goal == "min", problem.rule.costs)
    for own, *near in product(*map(range, problem.rule.table.shape)):
        assert bool(theirs.holds(own, near)) == problem.rule.at(own, near)


def _instances(source):
    if source == "x3c":
        triples = list(map(set, combinations(range(6), 3)))
        rng = random.Random(0)
        drawn = [rng.sample(triples, rng.randint(2, 4)) for _ in range(14)]
        return [[{0, 1, 2}], [{0, 1, 2}] * 2, *(x for x in drawn if len(set().union(*x)) == 6)]
    if source == "2-sat":
        clauses = list(map(list, combinations_with_replacement([1, -1, 2, -2], 2)))
        return [[x] for x in clauses] + [
            [[1], [-1]],
            [[1, 2]] * 3,
            [[1, 1, 2], [-1]],
            [[1], [-1, 2], [-2]],
            clauses[5:],
        ]
    return nx.graph_atlas_g()[1:19]


def _random_gadget(rng, own, ports, adds):
    pairs = [pair for pair in combinations([*own, *ports], 2) if pair[0] in own or len(own) < 2]
    edges = [f"{u} - {v}" for u, v in pairs if rng.random() < 0.55]
    return Gadget(", ".join([*own, *edges]), rng.choice(adds))


def _random_reduction(rng):
    names = [DS, TOTAL, "independent-domination", "vertex-cover", "packing", "double-domination"]
    target = rng.choice([*names, "roman-domination", random_parameter(rng, "mine")])
    source = rng.choice([DS, "vertex-cover", "independent-set", target, target, "2-sat", "x3c"])
    node, link, ports = {
        "2-sat": ("variable", "clause", ["A.lit", "B.lit"]),
        "x3c": ("element", "set", ["A.x", "B.x", "C.x"]),
    }.get(source if isinstance(source, str) else "", ("vertex", "edge", ["A.x", "B.x"]))
    hub = ["hub.h"] * (rng.random() < 0.25)
    own = ["pos", "neg"] if source == "2-sat" else ["x"]
    gadgets = {
        node: _random_gadget(rng, own + ["y"] * rng.randint(0, 1), hub, [0]),
        link: _random_gadget(rng, ["a", "b"][: rng.randint(0, 2)], ports + hub, [0]),
    }
    gadgets |= {"hub": _random_gadget(rng, ["h", "k"], [f"A.{own[0]}"], [0])} if hub else {}
    return source, target, gadgets


def _keeps_the_answer(made, instance):
    source, target = made.problems
    best = pardom.solve(source, instance)
    is_yes = best.status == "optimal"
    graph, bound, *_ = made.forward(instance, best.value if is_yes else 0)
    value = pardom.solve(target, graph).value
    if source.goal:
        return value == (bound if is_yes else None)
    return is_yes == (value is not None and not target.is_better(bound, value))


@pytest.mark.parametrize(
    "seeds", [range(60), pytest.param(range(60, 700), marks=pytest.mark.slow)], ids=str
)
def test_in_a_census_of_small_gadgets_all_that_is_proved_is_right(seeds):
    """Each gadget is tried with several amounts that it adds."""
    outcomes = Counter()
    for seed in seeds:
        source, target, gadgets = _random_reduction(random.Random(seed))
        for adds in product((0, 1), repeat=len(gadgets)):
            own = {x: replace(gadgets[x], adds=y) for x, y in zip(gadgets, adds, strict=True)}
            made = reduction(source, target, **own)
            try:
                gadget_checker.check(certificate_of(made, 0.25))
            except Undecided:
                outcomes["no proof"] += 1
                continue
            outcomes["proved"] += 1
            assert all(_keeps_the_answer(made, x) for x in _instances(source)), (seed, adds)
    assert outcomes["proved"] >= len(seeds) / 30 and outcomes["no proof"] >= len(seeds)


def test_a_users_parameter_is_proved_hard_and_its_gadgets_are_drawn(tmp_path):
    (claim,) = pardom.check(ROOT / "examples/gadgets.py", budget="quick", out=tmp_path).claims
    assert claim.proof["target"] == "your prd" and pardom.certify(claim.proof)
    assert "The gadget of each set" in (tmp_path / "check.html").read_text()
    assert (tmp_path / "check.tex").read_text().count("begin{tikzpicture}") == 3


@pytest.mark.parametrize(
    ("made", "reason"),
    [
        (from_x3c(TOTAL, "1/3", "h - a", 1), "no local change"),
        (replace(PROVED["triangles"], target="feedback-vertex-set"), "no labelling"),
        (
            replace(PROVED["triangles"], where="tree and n >= 2", lands_in="planar"),
            "the class that it lands in can only be tested",
        ),
    ],
    ids=["not local", "no rule", "a class"],
)
def test_without_a_proof_a_tested_claim_stays_as_it_is(made, reason):
    (claim,) = pardom.check(made, budget="quick", jobs=1).claims
    assert (claim.verdict, claim.proof) == ("holds", None)
    assert reason in claim.no_proof


@pytest.mark.parametrize(
    ("source", "gadgets", "cause"),
    [
        (DS, {"vertex": X, "edge": Gadget("A.y - B.x")}, "A.y needs one vertex y"),
        (DS, {"vertex": X, "edge": Gadget("A.x - C.x")}, "C.x has no meaning"),
        (DS, {"vertex": X, "edge": Gadget("A - e - B")}, "'A' is no vertex"),
        (DS, {"vertex": Gadget("x - - y")}, "'' is no vertex"),
        (DS, {"vertex": Gadget("x - x")}, "loop"),
        (DS, {"vertex": Gadget("x - hub.h")}, "in the gadget hub"),
        (DS, {"vertex": "x"}, "must be a pardom.Gadget"),
        (DS, {"vertex": Gadget("x", adds="many")}, "adds"),
        (DS, {"vertex": Gadget("x", allows=1)}, "allows is only for"),
        (DS, {"vertex": Gadget("x - g", twins={"g": 2})}, "count the clauses"),
        (DS, {"vertices": X, "edge": SAME_EDGE}, "vertex, edge and hub"),
        ("3-sat", {"variable": X, "clause": CLAUSE}, "needs one vertex pos"),
        ("subset-sum", {"element": X}, "gadgets start from"),
    ],
)
def test_gadgets_that_make_no_sense_are_refused(source, gadgets, cause):
    with pytest.raises(pardom.InputError, match=cause):
        reduction(source, DS, **gadgets)


@pytest.mark.parametrize("claim", ["theorem-1", "theorem-2", "lemma-1", "lemma-2"])
def test_the_papers_reductions_have_certificates_of_their_own(claim):
    certificate = theorems.prove(claim, 60).certificate
    assert pardom.certify(certificate).message.startswith(f"proved: {claim}, for every")
    if claim != "theorem-2":
        assert not pardom.certify(certificate | {"reduction": proof("G_C")})
        assert not pardom.certify(certificate | {"reduction": None})
