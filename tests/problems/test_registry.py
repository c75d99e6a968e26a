"""A problem is declared in one place, and then works in every command."""

import json
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest

import pardom
from pardom.problems import registry
from pardom.problems.defining import edges_of
from pardom.problems.registry import problem_named

PETERSEN = nx.petersen_graph()


def is_within_two_steps(graph, chosen):
    near = [nx.single_source_shortest_path_length(graph, v, cutoff=2) for v in chosen]
    return len(set().union(*near)) == len(graph)


def test_a_new_covering_problem_is_solved_judged_and_reduced_to():
    distance_two = pardom.Problem(
        "distance-2-domination",
        "graphs",
        is_within_two_steps,
        cover=lambda graph: pardom.Cover.of(graph, distance=2),
    )
    best = pardom.solve(distance_two, nx.path_graph(50))
    assert (best.value, best.status, best.solver) == (10, "optimal", "general")
    assert pardom.certify(PETERSEN, answer=[0], problem=distance_two)
    assert pardom.value("far", nx.cycle_graph(11), define={"far": distance_two}) == 3

    def right(graph):
        return pardom.minimum_dominating_set(nx.power(graph, 2))

    assert pardom.judge(right, distance_two, cases=200, max_n=20).verdict == "holds"
    (finding,) = pardom.judge(pardom.minimum_dominating_set, distance_two, max_n=6).findings
    assert (finding.kind, finding.n) == ("suboptimal", 4)

    def with_pendants(graph, bound):
        return nx.compose(graph, nx.Graph((v, ("leaf", v)) for v in graph)), bound

    for forward, verdict in ((with_pendants, "holds"), (lambda *same: same, "refuted")):
        reduction = pardom.Reduction("gamma", distance_two, forward, where="n <= 6")
        assert pardom.check(reduction, budget="quick", jobs=1).verdict == verdict


def test_no_two_problems_have_one_name():
    names = [{*map(registry.plain_name, registry.names_of(x))} for x in registry.PROBLEMS.values()]
    assert sum(map(len, names)) == len(set().union(*names))


@pytest.mark.parametrize(
    ("names", "option", "value"),
    [
        (("gamma", "dominating-set"), [], 3),
        (("partial", "partial-domination"), ["--alpha", "0.7"], 2),
        (("k-set", "K_SET"), ["--k", "2"], 7),
        (("total-domination", "total-dominating-set"), [], 4),
        (("vertex-cover", "vertex cover"), [], 6),
    ],
)
@pytest.mark.slow
def test_each_name_works_in_each_command(names, option, value, cli):
    nx.write_graph6(PETERSEN, "p.g6")
    placeholder = [word.replace("--", "{") + "}" for word in option[:1]]
    for name in names:
        solved = cli("solve", "p.g6", "--problem", name, *option, "--json", "--certificate", "c")[1]
        assert json.loads(solved)["value"] == value
        Path("answer").write_text(solved)
        assert cli("certify", "p.g6", "c", "--problem", name)[0] == 0
        assert cli("certify", "p.g6", "--answer", "answer", "--problem", name, *option)[0] == 0
        judged = ["--problem", name, "--max-n", 2, "--jobs", 1, "--", "true", *placeholder]
        assert "malformed" in cli("judge", *judged)[1]
        assert pardom.Reduction(name, names[0], print).problems[0] is problem_named(names[0])


@pytest.mark.parametrize("name", registry.PROBLEMS)
def test_the_judge_passes_a_right_solver_of_each_problem_and_catches_a_wrong_one(name):
    problem = problem_named(name)

    def right(instance, *value):
        parameters = {problem.parameter.name: value[0]} if value else {}
        return pardom.solve(name, instance, solver="brute", **parameters)

    # Sets of edges are too many to try on larger graphs.
    max_n = 4 if problem.items is edges_of else 7
    result = pardom.judge(right, name, cases=60, max_n=max_n)
    assert result.verdict == "holds" and result.cases > 20
    assert pardom.judge(lambda *_: [], name, cases=60, max_n=max_n).verdict == "refuted"


def test_a_cover_that_contradicts_its_definition_gives_no_answer():
    for cover in (pardom.Cover.of, lambda graph: pardom.Cover.of(graph, distance=9)):
        total = replace(problem_named("total-domination"), cover=cover, rule=None)
        with pytest.raises(pardom.InputError, match="two definitions"):
            pardom.solve(total, nx.star_graph(3))


@pytest.mark.parametrize(
    ("problem", "instance", "parameters", "cause"),
    [
        ("clique", [[1]], {}, "needs an nx.Graph"),
        ("k-set", PETERSEN, {}, "takes the parameter k"),
        ("gamma", PETERSEN, {"k": 1}, "takes no parameter"),
        ("3-sat", [[1, 2, 3, 4]], {}, "more than 3 literals"),
        ("gama", PETERSEN, {}, "did you mean gamma"),
    ],
)
def test_what_is_no_instance_is_refused(problem, instance, parameters, cause):
    with pytest.raises(pardom.InputError, match=cause):
        pardom.solve(problem, instance, **parameters)


def test_a_problem_with_no_answer_is_infeasible():
    assert pardom.solve("sat", [[1], [-1]]).status == "infeasible"
    assert pardom.solve("total-domination", nx.empty_graph(1)).status == "infeasible"


def test_a_cover_is_immutable():
    cover = pardom.Cover.of(PETERSEN, range(10))
    with pytest.raises(AttributeError, match="immutable"):
        cover.weights = None
    for array in (cover.weights, *cover.serves):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 1
