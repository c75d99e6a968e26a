"""Solving any problem: through its cover, through its clauses, or by trying every answer."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, Literal

from pardom.core.errors import Inconsistent, InputError, OutOfTime
from pardom.core.model.cover import Cover, with_fixed, without_weights
from pardom.core.runtime.alarm import alarm
from pardom.core.runtime.deadlines import NEVER, Deadline
from pardom.core.runtime.workers import in_a_worker
from pardom.problems.goals import Goal, goal_for, warn_of_a_rounded_share
from pardom.problems.instance import ProblemInstance, Valued
from pardom.problems.kinds import text_of
from pardom.problems.problem import Clauses
from pardom.solvers.incumbent import in_true_weights
from pardom.solvers.solve import solve


@dataclass(frozen=True)
class ProblemSolution:
    """The best `answer` that was found, its `value`, and a proved `bound` on the optimum.

    `status` is "optimal", "feasible" (the time ran out), "infeasible" (no answer is feasible) or
    "unknown" (the time ran out before any answer). Without an answer, the rest are None.
    """

    value: Any
    answer: Any
    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    bound: Any
    solver: str


def solve_problem(
    given: ProblemInstance,
    solver: str = "auto",
    deadline: Deadline = NEVER,
    holding: int | None = None,
    needs_a_set: bool = True,
) -> ProblemSolution:
    """Whichever model is used, the answer is checked and valued by the problem's definition.

    A problem with a model can be asked for the best answer `holding` the item at that position.
    """
    problem = given.problem
    try:
        if solver == "brute" or (solver == "auto" and not problem.has_model):
            with alarm(deadline):
                return _optimum(next(iter(given.every_answer), None), "brute")
        if problem.cover:
            return _by_cover(given, solver, deadline, holding, needs_a_set)
        if problem.clauses and solver in ("auto", "maxsat"):
            return _by_clauses(given, deadline, holding)
    except OutOfTime:
        return ProblemSolution(None, None, "unknown", None, solver)
    raise InputError(f"the solver {solver} does not take the problem {problem.name}: use auto")


def _optimum(best: Valued | None, solver: str) -> ProblemSolution:
    if best is None:
        return ProblemSolution(None, None, "infeasible", None, solver)
    return ProblemSolution(best.value, best.answer, "optimal", best.value, solver)


def answer_at(given: ProblemInstance, positions: Iterable[int]) -> Valued:
    """A model's solution as an answer, which the definition must accept."""
    valued = given.evaluate({given.items[position] for position in positions})
    if valued is None:
        raise Inconsistent(
            f"the model of {given.problem.name} allows an answer that is not feasible by its "
            f"definition, on {text_of(given.instance)}"
        )
    return valued


def cover_and_goal(given: ProblemInstance) -> tuple[Cover, Goal]:
    cover = given.cover if given.parameters else without_weights(given.cover)
    return cover, goal_for(cover, given.parameters)


def _by_cover(
    given: ProblemInstance, solver: str, deadline: Deadline, holding: int | None, needs_a_set: bool
) -> ProblemSolution:
    cover, goal = cover_and_goal(given)
    if "alpha" in given.parameters:
        warn_of_a_rounded_share(Fraction(given.parameters["alpha"]), cover.total)
    if cover.servable_weight < goal.target:
        return _optimum(None, solver)
    if holding is not None:
        cover = with_fixed(cover, [holding], range(cover.n))
    found = solve(cover, goal, solver, deadline, needs_a_set=needs_a_set)
    if goal.maximises:
        found = in_true_weights(cover, found)
    best = answer_at(given, found.vertices)
    if best.value != found.value:
        raise Inconsistent(
            f"an answer to {given.problem.name} has the value {best.value} by its definition, and "
            f"{found.value} in its cover, on {text_of(given.instance)}"
        )
    return ProblemSolution(best.value, best.answer, found.status, found.bound, found.solver)


def _by_clauses(given: ProblemInstance, deadline: Deadline, holding: int | None) -> ProblemSolution:
    hard, soft = given.clauses
    if holding is not None:
        hard = [*hard, [holding + 1]]
    true = in_a_worker(partial(_true_variables, Clauses(hard, soft), len(given.items)), deadline)
    return _optimum(None if true is None else answer_at(given, (x - 1 for x in true)), "maxsat")


def _true_variables(model: Clauses, count: int) -> list[int] | None:
    from pardom.solvers.oracles.clauses import best_assignment

    return best_assignment(model, count)
