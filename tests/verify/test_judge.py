import json
import os
import signal
import subprocess
import threading
from pathlib import Path
from xml.etree import ElementTree

import pytest
from support import ROOT, naive_covers, processes_in, wait_until
from wrong_solvers import CATALOGUE, exact, exact_k, exact_partial, greedy

import pardom
from pardom.core.model.graph import Graph
from pardom.generators.families import FAMILIES, seeded
from pardom.problems.goals import MaxCoverage
from pardom.problems.registry import problem_named
from pardom.solvers.fast import bitset
from pardom.solvers.solve import proved
from pardom.verify.judge import known_optima
from pardom.verify.judge.parameters import goal_of

EVERY_VERTEX = "read p ds n m; echo $n; seq $n"
RIGHT = {"gamma": exact, "k-set": exact_k, "partial": exact_partial}


@pytest.mark.parametrize("name", CATALOGUE)
@pytest.mark.slow
def test_a_wrong_solver_is_caught_and_shrunk(name):
    solver, problem, options, smallest = CATALOGUE[name]
    fewer = {"cases": 400} if smallest > 60 else {}  # large cases come after all structured ones
    result = pardom.judge(solver, problem, **options, **fewer)
    assert result.verdict == "refuted"
    assert min(finding.n for finding in result.findings) <= smallest


@pytest.mark.parametrize("problem", RIGHT)
@pytest.mark.parametrize("family", [name for name in FAMILIES if name != "2-cnf"])
def test_a_right_solver_raises_no_alarm(family, problem):
    format_ = "shapes" if FAMILIES[family].is_geometric else "graph"
    result = pardom.judge(
        RIGHT[problem],
        problem,
        family=family,
        cases=100,
        format=format_,
        max_n=300 if format_ == "shapes" else 33,
    )
    assert (result.verdict, result.cases, result.worst_ratio) == ("holds", 100, 1)


@pytest.mark.parametrize("problem", RIGHT)
@pytest.mark.parametrize(
    "construction", [c for listed in known_optima.CONSTRUCTIONS.values() for c in listed]
)
def test_a_known_optimum_is_the_oracles(construction, problem):
    for seed in range(3):
        case = construction(problem_named(problem), seeded(seed), 70)
        goal, dominated = goal_of(case), case.instance.coverage(case.known)
        assert case.n <= 70 and goal.allows(case.known, dominated)
        assert goal.value(len(case.known), dominated) == proved(case.instance, goal, "ilp").value


def test_the_ratio_is_exact_and_applies_to_coverage_too():
    assert pardom.judge(list, ratio=5, max_n=5).worst_ratio == 5
    assert pardom.judge(list, ratio=5, max_n=5) and not pardom.judge(list, ratio="4.999", max_n=5)
    greedy_k_set = CATALOGUE["greedy k set"].solver
    assert pardom.judge(greedy_k_set, "k-set", ratio="1.6", max_n=10, cases=400)
    assert pardom.judge(lambda graph, k: [], "k-set", ratio=100, max_n=3).worst_ratio is None


def test_the_better_answer_is_better():
    (finding,) = pardom.judge(greedy, max_n=7).findings
    better = [v - 1 for v in finding.details["better"]]
    assert finding.instance.coverage(better) == finding.n
    assert (
        finding.expected
        == len(better)
        == naive_covers(finding.instance).index(finding.n)
        < finding.actual
    )


def test_beating_our_optimum_is_our_fault(monkeypatch):
    monkeypatch.setattr(bitset, "best_set", lambda masks, goal: list(range(goal.k)))
    lock = threading.Lock()  # which keeps the judge in a fork, where the planted fault is
    result = pardom.judge(
        lambda g, k: lock and proved(Graph.from_networkx(g), MaxCoverage(k), "brute"),
        "k-set",
        max_n=4,
        jobs=1,
    )
    assert result.verdict == "undecided" and [f.kind for f in result.findings] == ["oracle"]


@pytest.mark.parametrize(
    ("script", "kind"),
    [
        ("sleep 60", "timeout"),
        ("exec >&- 2>&-; sleep 60", "timeout"),
        ("yes >&2", "timeout"),
        ("exit 7", "crash"),
        ("kill -SEGV $$", "crash"),
        ("yes", "malformed"),
        ("true", "malformed"),
        (r"printf '\377\376'", "malformed"),
        ("echo 2; echo 1", "malformed"),
        ("echo 1; echo 0", "invalid"),
        ("echo 2; echo 1; echo 1", "invalid"),
        ("echo 0", "invalid"),
        (f"sleep 60 & {EVERY_VERTEX}", None),
        (f"echo c a comment; {EVERY_VERTEX}", None),
    ],
)
def test_a_misbehaving_command_gets_its_verdict(script, kind, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    timeout = 0.3 if kind == "timeout" else 20
    result = pardom.judge(["sh", "-c", script], max_n=1, cases=5, timeout=timeout, jobs=1)
    assert [finding.kind for finding in result.findings] == ([kind] if kind else [])
    wait_until(lambda: not [pid for pid in processes_in(tmp_path) if b"sleep" in cmdline(pid)], 5)


def cmdline(pid):
    try:
        return Path(f"/proc/{pid}/cmdline").read_bytes()
    except OSError:
        return b""


@pytest.mark.parametrize(
    ("ending", "jobs"), [(signal.SIGINT, 1), (signal.SIGTERM, 1), (signal.SIGKILL, 2)]
)
def test_ending_the_judge_ends_the_solver(ending, jobs, tmp_path):
    command = [
        "pardom",
        "judge",
        "--jobs",
        str(jobs),
        "--",
        "sh",
        "-c",
        "sleep 60 & touch started; sleep 60",
    ]
    with subprocess.Popen(command, cwd=tmp_path) as run:
        wait_until((tmp_path / "started").exists)
        os.kill(run.pid, ending)
    wait_until(lambda: not processes_in(tmp_path), 10)


def stubborn(graph):
    while True:
        try:
            sum(range(1000))
        except Exception:
            continue


@pytest.mark.parametrize(
    ("solver", "kind"),
    [
        (stubborn, "timeout"),
        (lambda g: None, "malformed"),
        (lambda g: ["a"], "malformed"),
        (lambda g: 1 / 0, "crash"),
    ],
)
def test_a_misbehaving_function_gets_its_verdict(solver, kind):
    assert [f.kind for f in pardom.judge(solver, max_n=1, cases=5, timeout=0.3).findings] == [kind]


def test_placeholders_are_filled(tmp_path):
    script = f'echo "$1 $2 $(head -n 1 "$3")" >> {tmp_path}/log; {EVERY_VERTEX}'
    pardom.judge(
        ["sh", "-c", script, "sh", "{alpha}", "t={target}", "{file}"],
        "partial",
        max_n=3,
        cases=60,
        ratio=3,
    )
    assert "0.66 t=2 p ds 3 0" in (tmp_path / "log").read_text().splitlines()


def test_a_corpus_keeps_one_finding_a_fault_and_runs_it_first(cli, tmp_path):
    command = [
        "judge",
        "--max-n",
        4,
        "--cases",
        30,
        "--corpus",
        "corpus",
        "--junit",
        "j.xml",
        "--json",
        "--jobs",
        1,
    ]
    first, second = (json.loads(cli(*command, "--", "sh", "-c", EVERY_VERTEX)[1]) for _ in range(2))
    (finding,) = second["findings"]
    assert first["findings"][0]["found_at"] > finding["found_at"] == 1
    assert len(list((tmp_path / "corpus").iterdir())) == 2
    assert Path(finding["path"]).read_text() == "p ds 2 1\n1 2\n"
    assert ElementTree.parse("j.xml").find("testsuite").get("failures") == "1"
    assert cli("replay", finding["path"])[0] == 1
    assert cli("replay", finding["record"], "--", "sh", "-c", "echo 1; echo 2")[0] == 0
    Path(finding["path"]).write_text("p ds 1 0\n")
    assert cli("replay", finding["path"])[0] == 2


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("-- no-such-solver", "no such executable"),
        ("--problem k-set -- true", "put {k}"),
        ("-- true {k}", "has no {k}"),
        ("--ratio 0.5 -- true", "at least 1"),
        ("--family tres -- true", "did you mean trees"),
        ("--format csv -- true", "no shapes"),
    ],
)
def test_bad_usage_is_no_finding(cli, arguments, cause):
    status, output, errors = cli("judge", *arguments.split())
    assert (status, output) == (2, "") and cause in errors


def test_the_fixture_shows_the_shrunk_case(tmp_path):
    (tmp_path / "solvers.py").write_text("everything = list\n")
    (tmp_path / "test_it.py").write_text(
        "import sys, solvers\n"
        "def test_unused(): assert not {'numpy', 'pardom.verify'} & set(sys.modules)\n"
        "def test_wrong(pardom_judge): pardom_judge(solvers.everything, max_n=6)\n"
    )
    said = subprocess.run(["pytest", "-q"], cwd=tmp_path, capture_output=True, text=True).stdout
    assert "1 failed, 1 passed" in said and "2 vertices, 1 edge: 1-2" in said


def test_the_github_job_uses_real_options(cli):
    job = (ROOT / "examples/github-actions.yml").read_text()
    (words,) = [
        line.split("run: pardom")[1].split() for line in job.splitlines() if "run: pardom" in line
    ]
    assert cli(*words)[2].startswith("error: cannot run ./solver")
