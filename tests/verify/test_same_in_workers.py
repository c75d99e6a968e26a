"""A worker gets a copy of its problem, which must behave as the problem itself does."""

import pickle

import networkx as nx
import pytest
from wrong_solvers import exact, exact_k, exact_partial

import pardom
from pardom.core.runtime.pickling import packed
from pardom.problems.answers import Labellings
from pardom.problems.registry import PROBLEMS


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_problems_constants_keep_their_identity(name):
    problem = PROBLEMS[name]
    constants = problem.kind, problem.form, problem.parameter
    copy, *copies = pickle.loads(packed((problem, *constants)))
    assert copy.is_domination == problem.is_domination
    for original, alone, in_the_copy in zip(
        constants, copies, (copy.kind, copy.form, copy.parameter), strict=True
    ):
        if isinstance(original, Labellings):
            assert alone == in_the_copy == original
        else:
            assert alone is in_the_copy is original


@pytest.mark.parametrize(
    ("solver", "kinds"),
    [
        (lambda graph: set(exact(graph)), []),
        (lambda graph: dict.fromkeys(exact(graph)).keys(), []),
        (lambda graph: [v + 0.5 for v in exact(graph)], ["malformed"]),
        (lambda graph: list(map(str, exact(graph))), ["malformed"]),
        (lambda graph: None, ["malformed"]),
    ],
)
def test_a_worker_checks_the_form_of_an_answer(solver, kinds):
    result = pardom.judge(solver, max_n=6, cases=40, jobs=2)
    assert [finding.kind for finding in result.findings] == kinds
    assert result.verdict == ("refuted" if kinds else "holds")


@pytest.mark.parametrize(
    ("problem", "solver"), [("gamma", exact), ("k-set", exact_k), ("partial", exact_partial)]
)
def test_the_judges_cases_do_not_depend_on_the_cores(problem, solver, tmp_path):
    def cases_sent(jobs):
        log = tmp_path / str(jobs)

        def logging(graph, *parameters):
            with log.open("a") as lines:
                lines.write(f"{nx.to_graph6_bytes(graph)} {parameters}\n")
            return solver(graph, *parameters)

        assert pardom.judge(logging, problem, max_n=14, cases=400, jobs=jobs)
        return sorted(log.read_text().splitlines())

    assert cases_sent(2) == cases_sent(1)
