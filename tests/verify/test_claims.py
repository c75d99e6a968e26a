import re
from dataclasses import replace

import pytest
from support import ROOT

import pardom
from pardom.verify.engine import oracles, stages
from pardom.verify.paper.catalogue import CLAIMS
from pardom.verify.paper.z3_prover import Implication, Z3Proof


@pytest.mark.slow
def test_the_quick_verdicts_are_those_of_the_report():
    result = pardom.check(budget="quick")
    reported = re.findall(
        r"^## (\S+): (\w+)$", (ROOT / "reports/paper.md").read_text(), re.MULTILINE
    )
    assert [(claim.id, claim.standing) for claim in result.claims] == reported
    assert len(reported) == 27 and result.certified > 0
    smallest = {claim.id: sorted(f.n for f in claim.findings) for claim in result.claims}
    assert [smallest[id_] for id_ in ("theorem-5", "lemma-3", "lemma-5")] == [
        [2, 2, 256],
        [12],
        [24],
    ]


@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.slow
def test_other_seeds_give_the_same_verdict_on_rectangles(seed):
    assert (
        pardom.check(["lemma-5", "rectangle-dp"], budget="quick", seed=seed).verdict == "repaired"
    )


@pytest.mark.slow
def test_the_number_of_cores_changes_nothing():
    one, two = (
        pardom.check(["lemma-3", "remark-1"], budget="quick", seed=5, jobs=jobs) for jobs in (1, 2)
    )
    assert [f.to_json() for f in one.findings] == [f.to_json() for f in two.findings]
    assert [claim.branches for claim in one.claims] == [claim.branches for claim in two.claims]


def test_a_branch_that_no_case_takes_leaves_the_claim_undecided(monkeypatch):
    monkeypatch.setitem(CLAIMS, "remark-2", replace(CLAIMS["remark-2"], branches=("unheard of",)))
    (claim,) = pardom.check("remark-2", budget="quick", jobs=1).claims
    assert (claim.verdict, claim.doubts) == ("undecided", ["no case had: unheard of"])


def test_no_case_leaves_the_claim_undecided(monkeypatch):
    monkeypatch.setitem(stages.BUDGETS, "quick", stages.CaseBudget(short_by=9, sampled=0, large=0))
    assert pardom.check("theorem-1", budget="quick", jobs=1).verdict == "undecided"


def test_oracles_that_disagree_are_a_finding_and_not_a_vote(monkeypatch):
    honest = oracles.proved

    def lying(graph, goal, name, deadline):
        solution = honest(graph, goal, "brute", deadline)
        return replace(solution, value=solution.value + (name == "sat"), solver=name)

    monkeypatch.setattr(oracles, "proved", lying)
    result = pardom.check("remark-2", budget="quick", jobs=1)
    assert result.verdict == "undecided"
    assert [finding.kind for finding in result.findings] == ["oracle"]


@pytest.mark.parametrize("claim", CLAIMS.values(), ids=CLAIMS)
def test_each_stage_is_counted_apart(claim):
    names = [stage.about for part in claim.parts.values() for stage in part.stages]
    assert len(names) == len(set(names))


def proof_of(hypothesis, conclusion):
    import z3

    x = z3.Real("x")
    return Z3Proof(
        "a step", lambda c: [Implication([hypothesis(x)], conclusion(x, c), lambda _: 1)]
    )


def test_a_proof_counts_only_if_it_could_have_failed():
    assert proof_of(lambda x: x > 1, lambda x, c: x * x > c).counterexample() is None
    assert proof_of(lambda x: x > 0, lambda x, c: x * x > c).counterexample()
    with pytest.raises(pardom.Undecided, match="cannot be met"):
        proof_of(lambda x: x * x < 0, lambda x, c: x > c).counterexample()
    with pytest.raises(pardom.Undecided, match="constant moved"):
        proof_of(lambda x: x > 1, lambda x, c: x * c > 0).counterexample()
