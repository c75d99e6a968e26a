"""Time limits and Ctrl-C, on a graph that no solver can finish."""

import signal
import subprocess
import time

import networkx as nx
import pytest
from support import processes_in, wait_until

import pardom
from pardom.core.errors import Inconsistent
from pardom.core.model.cover import as_cover
from pardom.core.model.graph import Graph
from pardom.problems.goals import MaxCoverage, PartialCover
from pardom.problems.instance import ProblemInstance
from pardom.problems.registry import problem_named
from pardom.solvers.incumbent import Incumbent, Update
from pardom.solvers.integer_program import Program

HARD = nx.hypercube_graph(9)
GAMMA = 62  # OEIS A000983


@pytest.mark.parametrize("solver", ["auto", "brute", "ilp", "cpsat", "maxsat", "sat"])
def test_a_time_limit_gives_a_valid_set_and_a_true_bound(solver):
    start = time.monotonic()
    best = pardom.minimum_dominating_set(HARD, solver, time_limit=0.7)
    assert time.monotonic() - start < 0.7 + 2
    assert best.status == "feasible" and best.bound <= GAMMA <= best.value
    assert nx.is_dominating_set(HARD, best.vertices)


@pytest.mark.parametrize(
    "call",
    [
        pardom.coverage_profile,
        lambda g, **limit: pardom.domination_defect(g, 1, **limit),
        pardom.optimal_sets,
    ],
)
def test_what_needs_a_proof_is_undecided_without_one(call):
    with pytest.raises(pardom.Undecided):
        call(HARD, time_limit=0.3)


@pytest.mark.parametrize(
    ("solver", "ending"),
    [(solver, signal.SIGINT) for solver in ("auto", "ilp", "cpsat", "maxsat", "sat")]
    + [("sat", signal.SIGKILL)],
)
def test_an_interrupt_leaves_no_process(solver, ending, tmp_path):
    nx.write_graph6(nx.convert_node_labels_to_integers(HARD), tmp_path / "hard.g6")
    command = ["pardom", "solve", "hard.g6", "--gamma", "--solver", solver]
    with subprocess.Popen(
        command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as run:
        try:
            wait_until(lambda: len(processes_in(tmp_path)) > 1)
            time.sleep(1)
            run.send_signal(ending)
            output, errors = run.communicate(timeout=10)
        finally:
            run.kill()
    assert run.returncode in (130, -signal.SIGKILL) and b"Traceback" not in errors
    assert (b"(feasible" in output) == (ending == signal.SIGINT)
    wait_until(lambda: not processes_in(tmp_path), 10)


@pytest.mark.parametrize(
    ("goal", "answer"),
    [
        (PartialCover(3), Update([0])),
        (MaxCoverage(1), Update([0, 1])),
        (MaxCoverage(2), Update([0, 0])),
        (MaxCoverage(1), Update([1], 2)),
    ],
)
def test_a_solver_is_not_taken_at_its_word(goal, answer):
    with pytest.raises(Inconsistent):
        Incumbent(as_cover(Graph(3, [(0, 1), (1, 2)])), goal).offer(answer)


def test_float_bounds_prove_the_nearest_whole_number():
    assert Program(0, 0, True, {}).proved(130197.99999999999) == 130198
    assert Program(0, 0, False, {}).proved(7.0000001) == 7


@pytest.mark.parametrize(
    ("problem", "is_maximised"),
    [("max-cut", True), ("vertex-cover", False), ("roman-domination", False), ("colouring", False)],
)
def test_a_problem_whose_time_runs_out_at_once_still_gets_an_answer(problem, is_maximised):
    graph = nx.gnm_random_graph(600, 20_000, seed=1)
    best = pardom.solve(problem, graph, time_limit=0.01)
    assert best.status == "feasible" and (best.value < best.bound) == is_maximised
    given = ProblemInstance.checked(problem_named(problem), graph, {})
    assert given.evaluate(best.answer).value == best.value > 0


def test_building_a_cover_keeps_to_the_time_limit():
    def slow_cover(graph):
        time.sleep(600 * (len(graph) > 5))
        return pardom.Cover.of(graph)

    slow = pardom.Problem("slow", "graphs", nx.is_dominating_set, cover=slow_cover)
    best = pardom.solve(slow, nx.path_graph(30), time_limit=0.1)
    assert (best.status, best.value, best.bound) == ("feasible", 15, 0)
