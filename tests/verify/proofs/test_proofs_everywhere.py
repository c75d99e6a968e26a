"""Hunts, checks and reports use proofs, and a fault in a prover never gives a verdict."""

import json
from pathlib import Path

import pytest

import pardom
from pardom.verify.proofs import checker, classes, sequences

ORE = ("gamma <= n/2", "tree and n >= 2")


def test_the_command_writes_a_certificate_only_for_a_proof(cli):
    status, out, _ = cli("prove", ORE[0], "--where", ORE[1], "--certificate", "ore.json")
    assert (status, out.splitlines()[0]) == (0, "proved for all trees with n >= 2: gamma <= n/2")
    assert "by induction" in Path("pardom-out/prove.html").read_text()
    assert cli("certify", "ore.json")[0] == 0
    assert cli("prove", ORE[0], "--where", "tree", "--certificate", "false.json")[0] == 1
    assert not Path("false.json").exists()


@pytest.mark.parametrize("graph", ["petersen", "grid(a, b)", "grid(2*t, 3)", "path(n)", "pth(t)"])
def test_a_family_needs_one_letter_of_its_own(cli, graph):
    assert cli("prove", "gamma >= 1", "--graph", graph)[0] == 2


def test_a_plain_hunt_proves_what_it_can():
    result = pardom.hunt("gamma <= n/2", family="trees", min_n=2, jobs=1)
    assert (result.verdict, result.proof["where"]) == ("holds", "tree and n >= 2")
    assert str(result).startswith("proved for all trees") and pardom.certify(result.proof)
    listed = pardom.hunt(*ORE, max_n=7, jobs=1)
    assert (listed.verdict, listed.proof) == ("holds", None)
    assert "proved" not in str(listed)


def test_a_statement_on_all_graphs_is_refuted_by_a_large_tree():
    result = pardom.hunt("gamma <= 0.49*n + 3", "connected", jobs=1)
    assert (result.verdict, result.findings[0].n) == ("refuted", 302)


def test_a_long_member_of_a_family_replays(tmp_path):
    result = pardom.prove("roman_domination <= 99", graph="grid(6, t)", out=tmp_path)
    (finding,) = result.findings
    again = pardom.replay(finding.path)
    assert (again.verdict, again.findings[0].actual) == ("refuted", finding.actual)
    assert finding.n > 200


def test_a_report_tells_a_proof_from_cases(tmp_path):
    claims = {
        "ore": pardom.Conjecture(*ORE),
        "petersen": pardom.Conjecture("gamma == ceil(3*t/5)", graph="generalized_petersen(t, 2)"),
        "wheels": pardom.Conjecture("gamma == 1", "t <= 12", graph="complete(t)"),
        "listed": pardom.Conjecture("gamma <= a", graph="grid(a, 3)", parameters={"a": [1, 2]}),
    }
    result = pardom.check(claims, budget="quick", jobs=1, out=tmp_path)
    records = json.loads(json.dumps(result.to_json()))["claims"]
    assert [(x["verdict"], bool(x["proof"])) for x in records] == [
        ("holds", True),
        ("holds", True),
        ("holds", False),
        ("holds", False),
    ]
    assert "2 proved, 2 hold" in str(result)
    report = (tmp_path / "check.md").read_text()
    assert "## ore: proved" in report and "## wheels: holds" in report
    assert "gamma grows by 3 whenever t grows by 5" in report
    assert "We have no proof, since complete(t) does not grow" in report


def test_a_table_that_the_checker_rejects_proves_nothing(monkeypatch):
    honest = classes._as_json
    monkeypatch.setattr(classes, "_as_json", lambda *x: honest(*x) | {"rows": []})
    for result in (pardom.prove(*ORE), pardom.hunt(*ORE, jobs=1)):
        assert (result.verdict, result.proof) == ("undecided", None)
        assert "checker rejects" in result.doubts[0]


def test_a_false_proof_that_the_checker_lets_pass_is_caught_by_the_oracles(monkeypatch):
    empty = classes.Decision({"class": "tree", "tables": []}, [])
    monkeypatch.setattr(classes.ClassProver, "decide", lambda _: empty)
    monkeypatch.setattr(checker, "check", lambda *_: ["anything"])
    result = pardom.prove("gamma <= n/3", "tree and n >= 3")
    assert (result.verdict, result.certificate) == ("undecided", None)
    assert [finding.kind for finding in result.findings] == ["oracle"]


@pytest.mark.parametrize("statement", ["gamma <= ceil(t/3) or t < 99", "gamma > t/3 or t < 99"])
def test_a_wrong_table_neither_refutes_nor_proves(monkeypatch, statement):
    honest = sequences.least_costs

    def one_too_many(*given):
        found = honest(*given)
        return found._replace(values=[x and x + 1 for x in found.values])

    monkeypatch.setattr(sequences, "least_costs", one_too_many)
    assert pardom.prove(statement, graph="path(t)").verdict == "undecided"
