"""Another paper's bounds, formulas and algorithms, in one check."""

import time
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest
from support import ROOT

import pardom
from pardom import Algorithm, Conjecture

FOUR_ROWS = Conjecture(
    "gamma == b", graph=nx.grid_2d_graph, parameters={"a": [4], "b": range(4, 11)}
)
PAPER = """\"\"\"On $5 & <b>domination</b>\"\"\"
import networkx as nx, pardom
ore = pardom.Conjecture("gamma <= n/2", "min_degree >= 1", max_n=6)
paths = pardom.Conjecture("gamma == k/3", graph=nx.path_graph, parameters={"k": [6, 5, 3, 4]})
small = pardom.Conjecture(lambda graph: len(graph) < 4)
greedy = pardom.Algorithm(nx.dominating_set, family="trees", max_n=6)
same = pardom.Reduction("clique", "clique", lambda graph, k: (graph, k), where="n <= 4")
"""


def checked(claims, **options):
    return pardom.check(claims, **{"budget": "quick", "jobs": 1} | options)


def test_every_value_that_fails_is_listed_smallest_first(tmp_path):
    result = checked(FOUR_ROWS, out=tmp_path)
    assert [finding.params["b"] for finding in result.findings] == [5, 6, 9]
    assert [finding.n for finding in result.findings] == [20, 24, 36]
    assert "(4, 5), (4, 6) and (4, 9)" in (tmp_path / "check.html").read_text()


def test_a_condition_on_the_parameters_comes_before_the_graph():
    regular = Conjecture(
        "2*m == d*k",
        "d < k and d*k % 2 == 0",
        graph=lambda d, k: nx.random_regular_graph(d, k, seed=1),
        parameters={"d": range(1, 4), "k": (k for k in range(1, 6))},
    )
    assert (checked(regular).verdict, checked(regular).cases) == ("holds", 6)


def test_a_family_with_no_member_in_the_hypothesis_is_undecided():
    empty = Conjecture("gamma == 0", "cubic", graph=nx.path_graph, parameters={"k": range(1, 5)})
    assert checked(empty).verdict == "undecided"


def test_a_predicate_sees_the_parameters():
    claim = Conjecture(
        lambda graph: graph.size() == graph.graph["k"],
        graph=nx.cycle_graph,
        parameters={"k": [2, 3]},
    )
    assert [finding.params for finding in checked(claim).findings] == [{"k": 2}]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"graph": nx.path_graph, "parameters": {"n": [1]}}, "n means the order"),
        ({"graph": nx.grid_2d_graph, "parameters": {"m": [1], "b": [1]}}, "m means .* edges"),
        ({"graph": nx.path_graph, "parameters": {"k": 3}}, "needs a range or a list"),
        ({"graph": nx.path_graph, "parameters": {"k": []}}, "has no value"),
        ({"graph": nx.path_graph, "parameters": {"k": [1]}, "max_n": 3}, "drop the other"),
        ({"parameters": {"k": [1]}}, "parameters need a graph"),
        ({"family": "tres"}, "did you mean trees"),
    ],
)
def test_a_record_that_makes_no_sense_is_refused(options, cause):
    with pytest.raises(pardom.InputError, match=cause):
        Conjecture("gamma >= 1", **options)


def raises(*_):
    raise KeyError("oops")


def hangs(*_):
    time.sleep(60)


def gives_text(*_):
    return "yes"


@pytest.mark.parametrize("function", [raises, hangs, gives_text])
@pytest.mark.parametrize(
    "claim",
    [
        lambda f: Conjecture(f, name="bad"),
        lambda f: Conjecture("mine >= 0", define={"mine": f}, name="bad"),
        lambda f: Conjecture("n > 0", graph=f, parameters={"k": [1]}, name="bad"),
        lambda f: pardom.Reduction(
            pardom.Problem("p", f, bool, items=raises), "clique", raises, name="bad"
        ),
    ],
)
def test_a_claim_whose_function_fails_is_named_and_the_others_run(claim, function):
    result = checked([claim(function), Conjecture("gamma <= n", max_n=4)], timeout=0.2)
    assert result.claims[0].verdict != "holds" and result.claims[1].verdict == "holds"
    said = [*result.claims[0].doubts, *(finding.message for finding in result.findings)]
    assert result.claims[0].id == "bad" and any(
        x in said[0] for x in ("raises", "hangs", "gives_text", "mine", "`instances`")
    )


def test_an_algorithm_that_raises_is_refuted_by_name():
    (claim,) = checked(Algorithm(raises, max_n=2)).claims
    assert (claim.id, claim.findings[0].kind) == ("raises", "crash")


def test_one_file_gives_one_report_one_status_and_one_junit_file(cli):
    Path("paper.py").write_text(PAPER)
    status, said, _ = cli("check", "paper.py", "--budget", "quick", "--jobs", 1, "--junit", "j.xml")
    assert (
        status == 1 and "5 claims: 2 hold, 3 refuted" in said and "fails at: k = 4; k = 5" in said
    )
    page = Path("pardom-out/check.html").read_text()
    assert "<h1>On $5 &amp; &lt;b&gt;domination&lt;/b&gt;</h1>" in page
    assert "The algorithm dominating_set solves dominating-set exactly on trees" in page
    tests = ElementTree.parse("j.xml").findall("*/testcase")
    failed = {test.get("classname") for test in tests if test.find("failure") is not None}
    assert failed == {"pardom.paths", "pardom.small", "pardom.greedy"} and len(tests) == 6

    saved = list(Path("pardom-out/findings").glob("*.json"))
    assert [cli("replay", path)[0] for path in saved] == [1] * 4
    mended = PAPER.replace("k/3", "ceil(k/3)").replace("< 4", "> 0")
    Path("paper.py").write_text(
        mended.replace("nx.dominating_set", "pardom.minimum_dominating_set")
    )
    assert [cli("replay", path)[0] for path in saved] == [0] * 4


def test_a_finding_is_replayed_without_its_file(tmp_path):
    finding = checked(FOUR_ROWS, out=tmp_path).findings[0]
    assert pardom.replay(finding.path).verdict == "refuted"
    assert pardom.replay(finding.path, FOUR_ROWS).verdict == "refuted"


def test_the_fixture_takes_these_claims(pardom_check):
    pardom_check(Algorithm(pardom.minimum_dominating_set, max_n=5, cases=40), jobs=1)
    with pytest.raises(pytest.fail.Exception, match="fails at: a = 4, b = 5"):
        pardom_check(FOUR_ROWS, jobs=1)


@pytest.mark.slow
def test_the_second_paper():
    result = pardom.check(ROOT / "examples/second_paper.py", budget="quick")
    assert [claim.id for claim in result.claims if not claim] == ["thin_grids"]
    assert [tuple(f.params.values()) for f in result.findings] == [(1, 7), (1, 8), (2, 5)]


def test_parameters_in_another_order_than_the_functions_are_refused():
    with pytest.raises(pardom.InputError, match="reorder"):
        Conjecture("n > 0", graph=nx.balanced_tree, parameters={"h": [4], "r": [2]})


def test_a_family_is_given_up_after_two_hangs():
    claim = Conjecture(
        "gamma <= n",
        graph=lambda k: hangs() if k >= 3 else nx.path_graph(k),
        parameters={"k": range(1, 700)},
    )
    (result,) = checked([claim], timeout=0.2).claims
    assert (result.verdict, result.cases, result.evidence[0].left_out) == ("undecided", 2, 2)


@pytest.mark.parametrize(
    "third", [raises, nx.null_graph, lambda: nx.cycle_graph(1), lambda: nx.MultiGraph(["ab"] * 2)]
)
def test_a_member_that_cannot_be_made_is_left_out_and_the_others_are_tried(third):
    family = {
        "graph": lambda k: third() if k == 3 else nx.path_graph(k),
        "parameters": {"k": range(1, 5)},
    }
    true, false = checked([Conjecture(x, **family) for x in ("gamma <= 2", "gamma <= 1")]).claims
    assert (true.verdict, true.evidence[0].left_out) == ("undecided", 1)
    assert "at k = 3" in true.doubts[0]
    assert [finding.params for finding in false.findings] == [{"k": 4}]
