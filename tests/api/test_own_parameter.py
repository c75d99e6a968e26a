"""One declaration, in every command."""

import json
import sys
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest
from support import optimum_by_highs

import pardom
from pardom.problems import goals
from pardom.verify.language import values

MINE = """
import networkx as nx, pardom
early = pardom.Conjecture("mine <= gamma", "connected", max_n=6)
same = pardom.Reduction("italian-domination", "mine", lambda graph, k: (graph, k), where="n <= 5")
mine = pardom.Problem.labelling(
    "mine", costs=(0, 1, 2), counts_to=2, symbol="γ_{mi$}<u>", definition="The least <i>sum</i>.",
    rule=lambda own, near: own > 0 or near[1] + 2 * near[2] >= 2)
paths = pardom.Conjecture("mine == k // 2 + 1", graph=nx.path_graph, parameters={"k": range(1, 70)})
"""
ALL_ONES = "import sys; n = int(input().split()[2]); print(n); [print(v + 1, 1) for v in range(n)]"


@pytest.fixture
def mine(cli):
    Path("mine.py").write_text(MINE)
    return ["--define", "mine.py"]


def test_solve_value_problems_and_hunt_take_it(cli, mine):
    assert "mine = 4 (optimal" in cli("solve", "--graph", "petersen", "--problem", "mine", *mine)[1]
    assert cli("solve", "--graph", "star(4)", "--problem", "mine", "--pace", *mine)[1].startswith(
        "2\n1 2\n"
    )
    assert (
        json.loads(cli("value", "mine - gamma", "--graph", "petersen", "--json", *mine)[1])["value"]
        == 1
    )
    assert "mine (on graphs)" in cli("problems", *mine)[1]
    status, said, _ = cli(
        "hunt", "mine <= 2*n/3", "--where", "connected and n > 2", "--json", *mine
    )
    (finding,) = json.loads(said)["findings"]
    assert (status, finding["n"]) == (1, 4) and cli("replay", finding["path"])[0] == 1


def test_the_claims_of_its_file_know_it_and_the_report_shows_it(cli, mine):
    status, said, _ = cli("check", "mine.py", "--budget", "quick", "--jobs", 1, "--json")
    verdicts = {claim["id"]: claim["verdict"] for claim in json.loads(said)["claims"]}
    assert (status, verdicts) == (1, {"early": "refuted", "same": "holds", "paths": "holds"})
    report, page = (Path(f"pardom-out/check.{x}").read_text() for x in ("md", "html"))
    assert r"\gamma _{\{mi\$\}<u>}" in report and "the least" in report
    assert "It is attained by the labelling that gives" in report
    assert "<u>" not in page and "<i>sum" not in page


def test_check_and_replay_take_the_names_of_another_file(cli, mine):
    Path("claims.py").write_text("import pardom\nc = pardom.Conjecture('mine < 3', max_n=4)\n")
    assert cli("check", "claims.py", "--jobs", 1)[0] == 2
    status, said, _ = cli("check", "claims.py", "--jobs", 1, "--json", *mine)
    assert status == 1 and cli("replay", json.loads(said)["findings"][0]["path"])[0] == 1


def test_a_name_that_two_problems_of_a_file_have_is_refused(cli):
    Path("twice.py").write_text(
        MINE + "other = pardom.Problem('mine', 'graphs', nx.is_dominating_set)"
    )
    status, _, said = cli("value", "mine", "--graph", "petersen", "--define", "twice.py")
    assert status == 2 and "2 problems are named mine" in said


def test_a_users_problem_hides_a_built_in_one_and_its_accelerator():
    own = pardom.Problem.labelling("gamma", (1, 2), lambda own, near: True)
    assert pardom.value("gamma - dominating_set", nx.path_graph(9), define={"gamma": own}) == 6


def test_a_command_is_judged_on_a_labelling(cli, mine):
    judge = [
        "judge",
        "--problem",
        "mine",
        *mine,
        "--cases",
        40,
        "--max-n",
        4,
        "--jobs",
        1,
        "--json",
    ]
    assert cli(*judge, "--ratio", 2, "--", sys.executable, "-c", ALL_ONES)[0] == 0
    (finding,) = json.loads(cli(*judge, "--", sys.executable, "-c", ALL_ONES)[1])["findings"]
    assert (finding["kind"], finding["n"]) == ("suboptimal", 3)
    assert cli("replay", finding["path"])[0] == 1
    for printed, kind in (("0", "invalid"), ("1\\n1 2", "malformed"), ("7\\n1 7", "malformed")):
        said = cli(*judge, "--", "printf", printed)[1]
        assert json.loads(said)["findings"][0]["kind"] == kind


def test_a_solver_that_gives_only_a_value_is_judged(cli):
    def gamma(graph):
        return float(pardom.minimum_dominating_set(graph).value)

    result = pardom.judge(gamma, cases=200, max_n=300)
    assert result.verdict == "holds" and max(x.max_n for x in result.evidence) == 300
    (finding,) = pardom.judge(lambda graph: min(gamma(graph), 2), cases=200, max_n=9).findings
    assert (finding.kind, finding.n, finding.expected) == ("invalid", 3, 3)
    assert pardom.judge(len, cases=60, max_n=5).findings[0].kind == "suboptimal"
    for wrong in (True, False):
        assert not pardom.judge(lambda _, x=wrong: x, "hamiltonian-path", cases=60, max_n=4)
    command = ["judge", "--problem", "matching", "--answer", "value", "--jobs", 1, "--max-n"]
    assert cli(*command, 3, "--where", "m > 0", "--", "echo", 1)[0] == 0
    assert cli(*command, 4, "--where", "m > 0", "--", "echo", 1)[0] == 1


def test_min_n_0_sends_the_graph_with_no_vertex(tmp_path):
    options = {"ratio": 9, "cases": 60, "max_n": 6}
    assert pardom.judge(nx.dominating_set, **options)
    (finding,) = pardom.judge(nx.dominating_set, min_n=0, out=tmp_path, **options).findings
    assert (finding.kind, finding.n) == ("crash", 0)
    assert not pardom.replay(finding.path, nx.dominating_set)
    assert pardom.judge(list, min_n=0, **options)
    assert pardom.judge(list, min_n=5, **options).evidence[0].min_n == 5


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("gamma + leaves", 4),
        ("m / n", Fraction(4, 5)),
        ("tree and hamiltonian_path", True),
        ("girth", None),
        ("max_cut + feedback_vertex_set + k_set(1)", 7),
    ],
)
def test_value(expression, expected):
    found = pardom.value(expression, nx.path_graph(5))
    assert found == expected and type(found) is type(expected)


@pytest.mark.parametrize("where", ["the kernel's argument", "the cover's target"])
def test_a_fault_in_the_finder_is_not_confirmed(where, monkeypatch):
    if where == "the kernel's argument":
        right = values.kernel_for
        monkeypatch.setattr(
            values,
            "kernel_for",
            lambda x, given=(): right(x, [Fraction(1, 4)] if x.name == "gamma_alpha" else given),
        )
    else:
        monkeypatch.setattr(
            "pardom.verify.hunt.conjecture.values_for", lambda x, _: values.Values(x, False)
        )
        monkeypatch.setattr(goals.PartialCover, "share", classmethod(lambda cls, _, n: cls(n // 4)))
    result = pardom.hunt("cover(gamma_alpha(1/2)) >= n/2", max_n=6, jobs=1)
    assert result.verdict == "undecided" and result.findings[0].kind == "oracle"


def test_generate_and_convert_know_a_parameter_too(cli):
    define = ("--define", str(Path(__file__).parents[2] / "examples" / "own_parameter.py"))
    where = ("--where", "cactus and two_steps == 2", "--count", "5")
    graphs = cli("generate", "graphs", "--n", "12", *where, *define)[1].split()
    assert len(graphs) == 5
    for line in graphs:
        assert cli("value", "cactus * two_steps", "--graph", line, *define)[1] == "2\n"
    assert cli("convert", "--graph", "path(11)", "m.lp", "--problem", "two_steps", *define)[0] == 0
    assert Path("m.lp").read_text().startswith("\\ the optimum is 11 + 1 * value")
    assert round(11 + optimum_by_highs("m.lp")) == 3
