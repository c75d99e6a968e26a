"""Every built-in problem: each solver of its model agrees with brute force on its definition."""

from itertools import islice

import pytest

from pardom.generators.families import seeded
from pardom.generators.problem_instances import every_instance, random_instance
from pardom.problems.defining import edges_of
from pardom.problems.instance import ProblemInstance
from pardom.problems.kinds import as_given
from pardom.problems.registry import PROBLEMS
from pardom.solvers.any_model import backends_for
from pardom.solvers.any_problem import solve_problem
from pardom.verify.engine.oracles import Oracles

each_problem = pytest.mark.parametrize("problem", PROBLEMS.values(), ids=PROBLEMS)


def cases(problem, subjects):
    for instance in map(as_given, subjects):
        for parameters in problem.parameters(instance) if problem.parameters else [{}]:
            yield ProblemInstance(problem, instance, parameters)


def optimum(given, solver):
    found = solve_problem(given, solver)
    assert found.status in ("optimal", "infeasible")
    return found.status, found.value


def drawn(problem, count):
    return (random_instance(problem, seeded(seed), 4 + seed % 3) for seed in range(count))


@each_problem
def test_each_solver_agrees_with_brute_force(problem):
    subjects = [*islice(every_instance(problem, 2), 6), *drawn(problem, 6)]
    statuses = set()
    for given in list(cases(problem, subjects))[:: 3 if problem.parameters else 1]:
        expected = optimum(given, "brute")
        for solver in ["auto", *(["ilp"] if problem.cover else backends_for(given.model))]:
            assert optimum(given, solver) == expected, (solver, given.instance)
        statuses.add(expected[0])
    assert "optimal" in statuses


@each_problem
@pytest.mark.slow
def test_the_oracle_agrees_with_brute_force_on_all_small_instances(problem):
    up_to = {"graphs": 5 if problem.items is edges_of else 6, "numbers": 4}.get(
        problem.kind.name, 3
    )
    for given in cases(problem, [*every_instance(problem, up_to), *drawn(problem, 30)]):
        best = Oracles().optimum(given, name="maxsat" if problem.cover else "oracles")
        expected = next(iter(given.every_answer), None)
        assert (best and best.value) == (expected and expected.value), given.instance


@pytest.mark.parametrize("problem", [x for x in PROBLEMS.values() if x.goal is None], ids=repr)
def test_a_yes_or_no_problem_is_drawn_with_both_answers(problem):
    answers = [bool(given.every_answer) for given in cases(problem, drawn(problem, 40))]
    assert 0.05 < sum(answers) / len(answers) < 0.95


@each_problem
def test_what_is_listed_or_drawn_is_an_instance_of_the_problem(problem):
    for subject in [*every_instance(problem, 2), *drawn(problem, 30)]:
        assert ProblemInstance.checked(problem, as_given(subject), None).why_invalid() is None
