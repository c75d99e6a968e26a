"""What programs and stored files rely on. Add to these lists; never change or drop an entry."""

import json
import shutil
from pathlib import Path

import pytest
import typer
from support import ROOT

import pardom
from pardom.cli import app
from pardom.verify.engine import journal

STORED = ROOT / "tests/stored"
NAMES = (
    "Acyclic Algorithm Conjecture Connected Cover Disks Exists Gadget InputError InputWarning "
    "Intervals Line "
    "Problem Rectangles Reduction Solution Squares Tour Undecided certify check coverage_profile "
    "domination_defect hunt judge make_certificate max_dominating_k_set minimum_dominating_set "
    "optimal_sets partial_dominating_set propose prove read read_all reductions replay solve "
    "strategies value"
)
STRATEGIES = (
    "alphas disks formulas graphs intervals rectangles squares structured trees unit_disks "
    "unit_intervals"
)
MODEL = "weight fixed total distance directed radius sites problem name places sites-in geographic"
OPTIONS = {
    "check": "budget list format json seed jobs out scheduler time-limit timeout junit define",
    "solve": "k alpha gamma defect profile solver time-limit all certificate plot pace shape size "
    f"line format json columns group {MODEL} target graph as-is dates drop-loops define",
    "certify": f"shape size format json answer k alpha gamma time-limit columns group "
    f"{MODEL} graph as-is dates drop-loops define",
    "reduce max2sat": "output lift format json",
    "reduce pad": "alpha output lift format shape size json columns group as-is dates",
    "generate": "n output count all format seed where define",
    "convert": "output to k alpha gamma format shape size columns group graph as-is dates "
    "problem define",
    "judge": "problem family cases ratio timeout max-n format corpus junit json seed jobs out "
    "where from stop-after time-limit keep-going min-n answer define",
    "hunt": "where min-n max-n from format family search cases time-limit all json seed jobs out "
    "scheduler define list maximise minimise",
    "propose": "by where graph define time-limit json seed jobs out",
    "prove": "where graph certificate define time-limit json out",
    "value": "graph define time-limit json format columns shape size as-is dates drop-loops",
    "replay": "json define",
    "problems": "json define",
    "examples": "",
}
RESULT = "verdict cases findings evidence doubts command proof no_proof"
KEYS = {
    "solve g.gr --gamma --all": "n value vertices dominated missed status bound solver "
    "optimal_sets",
    "solve g.gr --problem clique": "n value answer vertices status bound solver",
    "problems": "problems",
    "value gamma g.gr": "n value",
    "solve g.gr --profile": "n profile",
    "certify g.gr stored/certificate-1.json": "verdict message",
    "certify g.gr --answer all --gamma": "verdict message value better",
    "reduce max2sat f.cnf -o out.gr": "n k offset",
    "reduce max2sat f.cnf --lift one": "assignment satisfied clauses",
    "reduce pad g.gr --alpha 1 -o out.gr": "n",
    "reduce pad g.gr --alpha 1 --lift all": "n value vertices",
    "check remark-2 --budget quick --jobs 1": "verdict cases findings claims budget seed "
    "certified versions",
    "judge --max-n 1 --cases 1 --jobs 1 true": f"{RESULT} problem family ratio worst_ratio "
    "failures",
    "hunt n<2 --jobs 1": f"{RESULT} conjecture where counterexamples covered tight "
    "tight_example journal least_slack",
    "propose gamma --graph path(t)": "proposals",
    "prove m<n --where tree": f"{RESULT} conjecture where counterexamples covered tight "
    "tight_example journal least_slack statement graph certificate",
    "certify stored/proof-1-class.json": "verdict message",
    "replay stored/finding-1-hunt.json": RESULT,
}
NESTED_KEYS = {
    "claims": f"{RESULT} id statement branches oracles max_vertices certified largest witnesses "
    "ruled_out curves notes cannot_show proved constants",
    "evidence": "about exhaustive cases min_n max_n left_out",
    "findings": "kind n instance params oracles message expected actual source repair details "
    "is_minimal found_at found_n path record replay",
}
API_PAGE = (ROOT / "docs/api.md").read_text()


def test_the_public_names_are_these_and_are_documented():
    assert pardom.__all__ == NAMES.split()
    assert pardom.strategies.__all__ == STRATEGIES.split()
    assert pardom.reductions.__all__ == ["clause_graph", "pad", "textbook"]
    reference = (ROOT / "docs/reference.rst").read_text().replace(",", " ").split()
    assert [name for name in pardom.__all__ if not {name, f"pardom.{name}"} & {*reference}] == []


@pytest.mark.parametrize("name", OPTIONS)
def test_a_commands_options_and_example(name, cli):
    command = typer.main.get_command(app)
    for word in name.split():
        command = command.commands[word]
    flags = [
        flag[2:] for parameter in command.params for flag in parameter.opts if flag.startswith("--")
    ]
    assert flags == OPTIONS[name].split()
    assert f"Example:\n    pardom {name}" in cli(*name.split(), "--help")[1]


def test_version_and_completion(cli):
    assert cli("--version")[:2] == (0, f"pardom {pardom.__version__}\n")
    assert f"version: {pardom.__version__}\n" in (ROOT / "CITATION.cff").read_text()
    assert "--install-completion" in cli("--help")[1]


@pytest.mark.parametrize("command", KEYS)
def test_json_keys(command, cli):
    shutil.copytree(STORED, "stored")
    shutil.copy(STORED / "certificate-1.gr", "g.gr")
    Path("f.cnf").write_text("p cnf 1 1\n1 0\n")
    Path("one").write_text("1\n1\n")
    Path("all").write_text("4\n1\n2\n5\n6\n")
    record = json.loads(cli(*command.split(), "--json")[1])
    for each, keys in [(record, KEYS[command])] + [
        (item, keys) for name, keys in NESTED_KEYS.items() for item in record.get(name, ())
    ]:
        assert sorted(each) == sorted(keys.split())
        assert [key for key in each if f"`{key}`" not in API_PAGE] == []


@pytest.mark.parametrize(
    ("by", "verdict"), [("check", "repaired"), ("judge", "refuted"), ("hunt", "refuted")]
)
def test_a_stored_finding_still_replays(by, verdict):
    path = STORED / f"finding-1-{by}.json"
    result = pardom.replay(path)
    stored, now = json.loads(path.read_text()), result.findings[0].to_json()
    assert result.verdict == verdict
    assert all(hasattr(result.findings[0], key) for key in now)
    assert all(
        now[key] == stored[key] for key in ("kind", "instance", "params", "expected", "actual")
    )


def test_a_stored_certificate_still_proves_its_value(cli):
    assert cli("certify", STORED / "certificate-1.gr", STORED / "certificate-1.json")[:2] == (
        0,
        "proved: the profile, to γ = 4\n",
    )


@pytest.mark.parametrize(("name", "says"), [("gamma", "γ = 7"), ("k-set", "cover(6) = 30")])
def test_a_stored_certificate_of_version_2_still_proves_its_value(cli, name, says):
    stored = STORED / f"certificate-2-{name}.json"
    assert cli("certify", STORED / "certificate-2.gr", stored)[:2] == (0, f"proved: {says}\n")


@pytest.mark.parametrize("name", ["class", "averaged", "outerplanar", "family", "partial"])
def test_a_stored_proof_is_still_accepted(cli, name):
    stored = STORED / f"proof-1-{name}.json"
    status, out, _ = cli("certify", stored)
    assert status == 0 and out.startswith(f"proved: {json.loads(stored.read_text())['statement']}")


@pytest.mark.parametrize("name", ["reduction-proof-1", "paper-proof-1"])
def test_a_stored_proof_of_a_reduction_is_still_accepted(cli, name):
    assert cli("certify", STORED / f"{name}.json")[0] == 0


def test_a_stored_journal_still_resumes(tmp_path, monkeypatch):
    (stored,) = STORED.glob("journal-*.jsonl")
    shutil.copy(stored, tmp_path)
    ran, append = [], journal.Journal.append
    monkeypatch.setattr(
        journal.Journal, "append", lambda *given: (ran.append(given[1]), append(*given))
    )
    result = pardom.hunt("gamma <= n/2", max_n=5, all=True, jobs=1, out=tmp_path)
    assert set(ran) == {"every 5 0"}
    assert (result.cases, result.counterexamples) == (
        52,
        pardom.hunt("gamma <= n/2", max_n=5, all=True, jobs=1).counterexamples,
    )


def test_a_newer_version_is_refused_by_name(tmp_path):
    record = json.loads((STORED / "finding-1-hunt.json").read_text()) | {"version": 2}
    (tmp_path / "f.json").write_text(json.dumps(record))
    with pytest.raises(pardom.InputError, match="version 2"):
        pardom.replay(tmp_path / "f.json")
