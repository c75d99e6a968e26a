"""Statements about two graphs, graphs as parameters, and claims that a graph exists."""

import json
from itertools import product
from pathlib import Path

import networkx as nx
import pytest
from support import atlas

import pardom
from pardom import Conjecture, Exists
from pardom.verify.language.products import MADE_FROM_A_PAIR

BY_NETWORKX = {
    "cartesian": nx.cartesian_product,
    "strong": nx.strong_product,
    "tensor": nx.tensor_product,
    "lexicographic": nx.lexicographic_product,
    "corona": nx.corona_product,
    "join": lambda g, h: nx.full_join(g, h, rename=("g", "h")),
}


def checked(claim, **options):
    return pardom.check(claim, budget="quick", jobs=1, **options).claims[0]


@pytest.mark.parametrize("name", BY_NETWORKX)
def test_a_product_is_that_of_networkx(name):
    for g, h in product([graph for graph in atlas() if 0 < graph.n <= 3], repeat=2):
        ours, theirs = (
            MADE_FROM_A_PAIR[name](g, h),
            BY_NETWORKX[name](g.to_networkx(), h.to_networkx()),
        )
        assert ours.m == theirs.size() and nx.is_isomorphic(ours.to_networkx(), theirs)


def test_every_ordered_pair_is_tried():
    vizing = "cartesian(gamma) >= G(gamma) * H(gamma)"
    result = pardom.hunt(vizing, "G(connected) and H(tree)", max_n=4, jobs=1)
    assert (result.verdict, result.cases) == ("holds", 10 * 5)


def test_a_finding_shrinks_saves_and_draws_both_graphs(tmp_path):
    result = pardom.hunt("cartesian(n) < 9", "G(connected) and H(connected)", max_n=5, out=tmp_path)
    (finding,) = result.findings
    first, second = finding.to_networkx()
    assert finding.details["found_as"] == "Bw Bw" and (first.size(), second.size()) == (2, 2)
    assert [drawing["shows"] for drawing in finding.details["drawings"]] == ["G", "H", "cartesian"]
    assert pardom.replay(finding.path).verdict == "refuted"
    assert pardom.value("cartesian(m)", (first, second)) == 12


@pytest.mark.parametrize(
    ("statement", "options", "cause"),
    [
        ("cartesian(gamma) >= gamma", {}, r"G\(gamma\)"),
        ("cartesian(gamma) >= 1", {"where": "connected"}, r"G\(connected\)"),
        ("gamma >= 1", {"where": "G(tree)"}, r"G\(gamma\)"),
        ("join(G(n)) >= 1", {}, "inside another"),
        ("len(G(V)) >= 1", {}, "mixes"),
        ("G(n) >= 1", {"family": "trees"}, "name a class"),
        ("count(n) >= 1", {}, "takes a problem"),
    ],
)
def test_a_statement_that_does_not_say_which_graph_is_refused(statement, options, cause):
    with pytest.raises(pardom.InputError, match=cause):
        pardom.hunt(statement, max_n=2, **options)


def test_a_parameter_may_be_a_graph(cli):
    Path("coronas.py").write_text(
        "import networkx as nx, pardom\n"
        "make = lambda G, k: nx.corona_product(G, nx.empty_graph(k))\n"
        "values = {'G': ['petersen', nx.path_graph(1)], 'k': [1, 2]}\n"
        "true = pardom.Conjecture('gamma == G(n)', graph=make, parameters=values)\n"
        "false = pardom.Conjecture('gamma == G(gamma)', graph=make, parameters=values)\n"
    )
    true, false = json.loads(cli("check", "coronas.py", "--json")[1])["claims"]
    assert (true["verdict"], true["cases"]) == ("holds", 4)
    assert [x["params"] for x in false["findings"]] == [{"G": "IheA@GUAo", "k": k} for k in (1, 2)]
    assert cli("replay", false["findings"][0]["path"])[0] == 1


def test_each_choice_gets_its_own_witness(tmp_path):
    ranges = {"a": range(1, 4), "b": range(2, 7)}
    pairs = Exists(
        "gamma == a and roman_domination == b", "tree and a < b <= 2*a", parameters=ranges
    )
    claim = checked(pairs, out=tmp_path)
    assert (claim.verdict, len(claim.witnesses), claim.findings) == ("holds", 6, [])
    for case in claim.witnesses.values():
        tree = case.instance.to_networkx()
        found = [pardom.solve(name, tree).value for name in ("gamma", "roman-domination")]
        assert nx.is_tree(tree) and found == list(case.params.values())
    assert (tmp_path / "check.html").read_text().count("<svg") >= 6
    assert not list(tmp_path.glob("findings/*"))


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        (Exists("roman_domination > 2*gamma", "tree"), "refuted"),
        (Exists("gamma == 3", "connected and n <= 5"), "refuted"),
        (Exists("gamma == 3", "connected", max_n=5), "undecided"),
        (Exists("gamma == 3", "connected and n <= 6", max_n=5), "undecided"),
        (Exists("gamma == k", parameters={"k": [1, 9]}, max_n=5), "undecided"),
        (Exists("diameter == 9", "n <= 4"), "undecided"),
        (Exists(lambda g: len(g) == g.graph["k"], parameters={"k": [2, 3]}, max_n=3), "holds"),
        (Exists("cartesian(gamma) < G(n)", max_n=3), "holds"),
        (Conjecture("gamma <= n/2", "connected and n >= 2", sharp=True, max_n=5), "holds"),
        (Conjecture("0 <= gamma <= n", sharp=True, max_n=5), "undecided"),
        (Conjecture("gamma <= n/3", sharp=True, max_n=5), "refuted"),
        (Conjecture("gamma <= n/2 + 1", "tree", sharp=True), "refuted"),
        (Conjecture("gamma <= (t + 2)/3", graph="path(t)", sharp=True), "holds"),
        (Conjecture("gamma <= (t + 3)/3", graph="path(t)", sharp=True), "refuted"),
    ],
    ids=repr,
)
def test_only_a_proof_or_a_finite_domain_rules_a_witness_out(claim, verdict):
    result = checked(claim)
    assert (result.verdict, result.standing != "proved" or verdict == "holds") == (verdict, True)


def test_a_witness_that_is_ruled_out_fails_everywhere(cli):
    Path("none.py").write_text("import pardom\npardom.Exists('gamma == 3', 'n <= 2')\n")
    status, output, _ = cli("check", "none.py", "--junit", "out.xml")
    assert status == 1 and "there is no witness" in output
    assert 'failures="1"' in Path("out.xml").read_text()


@pytest.mark.parametrize("statement", ["gamma < n", "gamma == 1", "tree or gamma <= n"])
def test_only_a_bound_can_be_sharp(statement):
    with pytest.raises(pardom.InputError, match="only a bound"):
        Conjecture(statement, sharp=True)


@pytest.mark.slow
def test_the_example_referees_its_paper():
    result = pardom.check(Path(__file__).parents[2] / "examples" / "whole_paper.py")
    proved = [claim.id for claim in result.claims if claim.proof]
    assert result.verdict == "holds" and proved == ["Trees", "Leaves", "Paths", "Cycles"]


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        (
            Exists("gamma == n", "tree", min_n=2, max_n=3),
            "There is a tree of at least 2 vertices such",
        ),
        (Exists("n == 2 or n == 3", "n <= 5"), r"n ≤ 5 and \left(n = 2"),
        (Conjecture("gamma < n", "connected", min_n=2, max_n=3), "graph of at least 2 vertices."),
        (
            Conjecture("all(without_edge(u, v, complement(gamma + 1)) > 0 for u, v in E)", max_n=3),
            r"γ(\overline{G − uv}) + 1",
        ),
    ],
)
def test_the_report_states_what_was_claimed(claim, words):
    assert words in "".join(checked(claim).presentation.statement)


def test_a_finding_on_two_graphs_is_not_replayed_on_one(tmp_path):
    (finding,) = pardom.hunt("join(n) < 2", max_n=2, out=tmp_path).findings
    with pytest.raises(pardom.InputError, match="about two"):
        pardom.replay(finding.path, Conjecture("gamma <= 1"))
