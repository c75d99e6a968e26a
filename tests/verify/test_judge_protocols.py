"""What real solvers need of the judge."""

import json
import os
import threading
from pathlib import Path

import networkx as nx
import pytest
from wrong_solvers import exact

import pardom

EVERY_VERTEX = "read p ds n m; echo $n; seq $n"
FEW = {"max_n": 3, "cases": 6, "ratio": 3, "jobs": 1}


def kinds(script, *words, **options):
    result = pardom.judge(["sh", "-c", script, "sh", *words], **FEW | options)
    return [finding.kind for finding in result.findings]


def test_a_heuristic_answers_on_sigterm():
    script = "read p ds n m; trap 'echo $n; seq $n; exit' TERM; sleep 60 & wait"
    assert kinds(script, stop_after=0.2) == []
    assert kinds("exec sleep 60", stop_after=0.1, max_n=1) == ["crash"]


def test_the_answer_may_be_in_a_file():
    assert kinds(f'echo noise; ({EVERY_VERTEX}) > "$1"', "{output}") == []
    assert kinds(EVERY_VERTEX, "{output}") == ["malformed"]


def test_a_timeout_is_tried_once_more(tmp_path):
    script = f"mkdir {tmp_path}/once 2> /dev/null && sleep 60; {EVERY_VERTEX}"
    assert kinds(script, timeout=1) == []


def test_different_crashes_are_different_findings():
    assert kinds("read p ds n m; exit $((n > 1 ? 3 : 4))") == ["crash", "crash"]


def test_a_condition_that_leaves_a_few_cases_shows_too_little():
    result = pardom.judge(exact, where="cubic", max_n=7)
    assert result.verdict == "holds"  # there are just three, and all were listed
    result = pardom.judge(exact, where="cubic and chordal and connected", cases=40, max_n=10)
    assert result.verdict == "undecided" and "only 1 different case" in result.doubts[0]
    assert "more did not meet" in str(result)


def test_shrinking_stays_inside_the_condition():
    result = pardom.judge(list, where="connected and min_degree >= 2", max_n=7, jobs=1)
    assert result.findings[0].instance.m == 3
    assert pardom.judge(exact, where="n > 9", max_n=5, jobs=1).verdict == "undecided"


def test_own_instances_run_and_an_unproved_one_is_no_pass(tmp_path):
    (tmp_path / "path.gr").write_text("p ds 3 2\n1 2\n2 3\n")
    assert pardom.judge(exact, source=tmp_path, jobs=1).cases == 1
    assert pardom.judge(list, corpus=tmp_path, cases=1, jobs=1).findings[0].found_at == 1
    nx.write_graph6(nx.convert_node_labels_to_integers(nx.hypercube_graph(9)), tmp_path / "q.g6")
    result = pardom.judge(list, source=tmp_path / "q.g6", ratio="9.5", timeout=0.5, jobs=1)
    assert result.verdict == "undecided"


def hit_exactly(sets):
    elements = set().union(*sets)
    serves = {x: [i for i, members in enumerate(sets) if x in members] for x in elements}
    return pardom.minimum_dominating_set(pardom.Cover(serves)).vertices


def test_hitting_set_solvers_are_judged():
    assert pardom.judge(hit_exactly, "hitting-set", cases=150, max_n=20, jobs=1).cases == 150
    (finding,) = pardom.judge(lambda sets: {*map(min, sets)}, "hitting-set", max_n=7).findings
    assert finding.kind == "suboptimal" and (finding.n, finding.instance.demands) == (2, 2)
    with pytest.raises(pardom.InputError, match="on sets can use only n, m"):
        pardom.judge(hit_exactly, "hitting-set", where="planar")


def test_a_hitting_set_finding_is_saved_as_it_was_sent(cli):
    words = ["judge", "--problem", "hitting-set", "--cases", 20, "--jobs", 1, "--json", "--"]
    (finding,) = json.loads(cli(*words, "sh", "-c", EVERY_VERTEX)[1])["findings"]
    assert Path(finding["path"]).read_text().startswith("p hs 2 1\n")
    assert cli("replay", finding["path"])[0] == 1


def test_a_closure_reaches_the_workers_and_a_lock_reaches_a_fork():
    here, lock = os.getpid(), threading.Lock()
    assert pardom.judge(lambda graph: exact(graph) if os.getpid() != here else [], jobs=2, max_n=4)
    with pytest.warns(Warning, match="one core is used"):
        assert pardom.judge(lambda graph: lock and exact(graph), jobs=2, max_n=4)
