"""A finding blames the right thing, and says why, in one numbering."""

import re

import networkx as nx
import pytest

import pardom
from pardom import Problem, Reduction
from pardom.publishing import report_of
from pardom.reports import markdown, wording


def checked(claim):
    return pardom.check(claim, budget="quick", jobs=1).claims[0]


def same(instance, bound, **parameters):
    return instance, bound, parameters


def dominated(graph, x):
    return [x[v] + sum(x[u] for u in graph[v]) >= 1 for v in graph]


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        (
            {"constraints": lambda graph, x: [x[v] == 1 for v in graph]},
            r"on the graph 0-1: the answer \{0\} is allowed by `feasible`.* x\[1\] == 1",
        ),
        ({"constraints": lambda graph, x: []}, "allowed by `constraints`, and not by `feasible`"),
        (
            {
                "constraints": lambda g, x: [
                    dominated(g, x),
                    [x[v] >= (len(g[v]) == 1 < v // 9) for v in g],
                ]
            },
            r"it breaks the constraint x\[\d+\] >= 1",
        ),
        (
            {
                "constraints": dominated,
                "cover": lambda graph: pardom.Cover({v: [v] for v in graph}),
            },
            "not by `cover`",
        ),
    ],
)
def test_two_definitions_that_differ_give_no_optimum(model, cause):
    mine = Problem("mine", "graphs", feasible=nx.is_dominating_set, **model)
    with pytest.raises(pardom.InputError, match=cause):
        pardom.solve(mine, nx.star_graph(30))
    if "cover" in model:
        with pytest.raises(pardom.InputError, match=cause):
            pardom.make_certificate(nx.star_graph(30), problem=mine)


def test_two_definitions_that_agree_may_need_data_that_small_graphs_lack():
    def wanted(graph):
        return [v for v in graph if graph.nodes[v]["wanted"]]

    mine = Problem(
        "mine",
        "graphs",
        feasible=lambda graph, chosen: chosen.issuperset(wanted(graph)),
        constraints=lambda graph, x: [x[v] == 1 for v in wanted(graph)],
    )
    graph = nx.path_graph(20)
    nx.set_node_attributes(graph, {v: v % 2 for v in graph}, "wanted")
    assert pardom.solve(mine, graph).value == 10


@pytest.mark.parametrize(
    "where",
    [
        lambda graph, bound, k: len(graph) < 5 and k == 2 and bound > 0,
        lambda graph, k: len(graph) < 5 and k == 2,
        "n < 5 and k == 2",
    ],
)
def test_a_hypothesis_gets_the_bound_and_the_parameters_that_it_asks_for(where):
    def only_for_two(graph, bound, k):
        return graph, bound, {"k": 2}

    assert checked(Reduction("k-domination", "k-domination", only_for_two, where=where))


@pytest.mark.parametrize("role", ["where", "lands_in"])
@pytest.mark.parametrize(
    "function", [lambda graph: 1 / 0, lambda graph: "yes", lambda a, b, c: True]
)
def test_a_fault_in_a_hypothesis_refutes_nothing(role, function):
    small = {"where": "n < 4"} | {role: function}
    result = checked(Reduction("clique", "clique", same, **small))
    assert (result.verdict, result.findings) == ("undecided", []) and role in result.doubts[0]


def test_an_undefined_class_refutes_nothing_and_hides_nothing():
    options = {"where": "n < 5", "lands_in": "girth >= 3"}
    assert checked(Reduction("clique", "clique", same, **options)).verdict == "undecided"
    wrong = Reduction("clique", "clique", lambda g, k: (g, k + (g.size() == 3)), **options)
    assert checked(wrong).verdict == "refuted"


@pytest.mark.parametrize(
    ("problem", "solver", "returned", "flaw"),
    [
        (
            "roman-domination",
            lambda g: dict.fromkeys(g, 0),
            "{1: 0}",
            "vertex 1, which has the label 0",
        ),
        ("colouring", lambda g: dict.fromkeys(g, 0), "{1: 0, 2: 0}", "neighbours 1 and 2"),
        ("edge-domination", lambda g: [], "{}", "the edge 1-2 shares no end"),
        ("hamiltonian-path", list, "[1, 2]", "no edge leads from 1 to 2"),
        ("vertex-cover", lambda g: [], None, "the constraint x[1] + x[2] >= 1"),
        ("independent-set", list, None, "the constraint x[1] + x[2] <= 1"),
        ("gamma", lambda g: [0], None, "it misses vertex 2"),
    ],
)
def test_an_invalid_answer_is_shown_from_1_with_the_constraint_that_it_breaks(
    problem, solver, returned, flaw
):
    (finding,) = pardom.judge(solver, problem, max_n=2).findings
    assert flaw in finding.message and finding.details.get("returned") == returned


def test_a_label_in_an_item_is_not_taken_for_a_vertex():
    labelled = Problem(
        "labelled",
        "graphs",
        items=lambda graph: [(v, label) for v in graph for label in (0, 1)],
        constraints=lambda graph, x: [x[v, 0] >= 1 for v in graph],
    )
    (finding,) = pardom.judge(lambda graph: {(0, 1)}, labelled, max_n=1).findings
    assert (finding.details["returned"], finding.details["optimal"]) == ("{(1, 1)}", "{(1, 0)}")
    assert "x[(1, 0)] >= 1" in finding.message


@pytest.mark.parametrize(
    ("forward", "target"),
    [
        (lambda g, k: (nx.Graph([*g.edges, *((v, ("leaf", v)) for v in g)]), k), "1-leaf(1)"),
        (lambda g, k: (nx.Graph([*g.edges, *((v, v + len(g)) for v in range(len(g)))]), k), "1-2"),
    ],
)
def test_a_reductions_source_and_target_count_from_1(forward, target):
    finding = checked(Reduction("vertex-cover", "vertex-cover", forward, where="n < 3")).findings[0]
    rows = dict(wording.finding_rows(finding))
    assert rows["target"] == f"the graph {target}"
    assert finding.details["drawings"][0]["names"] == ["1"]


def test_a_lift_is_shown_from_1():
    wrong = Reduction("clique", "clique", same, lambda g, k, _: set(g), where="n == 2")
    (finding,) = checked(wrong).findings
    assert "becomes {1, 2}" in finding.message and "x[1] + x[2] <= 1" in finding.message


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "gamma <= 1 or connected or m > 0",
            "m > 0 is false, since m = 0, and the right side is 0; gamma <= 1 is false, since "
            "gamma = 2, and the right side is 1",
        ),
        ("(gamma == 1) == forest", "forest is true"),
        ("not (gamma == 2 and forest)", "gamma == 2 is true, since gamma = 2"),
        ("forest + 0 == connected", "connected = False"),
    ],
)
def test_each_part_of_a_false_statement_is_explained(text, message):
    result = pardom.check(pardom.Conjecture(text, max_n=2), jobs=1)
    assert message in result.findings[0].message
    steps = re.findall(r"^\d\. .*", markdown.text(report_of(result)), re.MULTILINE)
    assert sum("statement" in step for step in steps) >= text.count(" or ") + 2 * ("(" in text)
