"""Solving any problem: by its rule on a forest, by its model, or by trying answers."""

import math
from collections.abc import Iterable
from contextlib import closing, suppress
from dataclasses import dataclass
from typing import Any, Literal

from pardom.core.errors import Inconsistent, InputError, OutOfTime, TooWide
from pardom.core.model.cover import Cover, with_fixed, without_weights
from pardom.core.model.graph import Graph
from pardom.core.runtime.alarm import alarm
from pardom.core.runtime.deadlines import NEVER, Deadline, clock
from pardom.problems.agreement import require_agreement, require_agreement_near
from pardom.problems.answers import EDGE_SETS
from pardom.problems.goals import Goal, goal_for
from pardom.problems.instance import ProblemInstance, Valued
from pardom.problems.kinds import text_of
from pardom.problems.problem import answer_with
from pardom.solvers.any_model import progress_on
from pardom.solvers.incumbent import in_true_weights
from pardom.solvers.local import forests
from pardom.solvers.solve import solve

# How far past its limit a run may go to have any answer at all.
_SECONDS_FOR_THE_OBVIOUS = 2


@dataclass(frozen=True)
class ProblemSolution:
    """The best `answer` that was found, its `value`, and a proved `bound` on the optimum.

    `status` is "optimal", "feasible" (the time ran out), "infeasible" (no answer is feasible) or
    "unknown" (the time ran out before any answer). A yes-or-no problem has no value and no bound,
    and some objectives have no bound until their model is built.
    """

    value: Any
    answer: Any
    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    bound: Any
    solver: str

    def __bool__(self) -> bool:
        """It is true if it has an answer."""
        return self.status in ("optimal", "feasible")


def solve_problem(
    given: ProblemInstance,
    solver: str = "auto",
    deadline: Deadline = NEVER,
    holding: int | None = None,
    needs_a_set: bool = True,
) -> ProblemSolution:
    """Whichever model is used, the answer is checked and valued by the problem's definition.

    A problem with a model can be asked for the best answer `holding` the variable of that number.
    """
    problem, found = given.problem, ProblemSolution(None, None, "unknown", None, solver)
    if not problem.has_model and solver not in ("auto", "brute"):
        raise InputError(f"the solver {solver} does not take the problem {problem.name}: use auto")
    with suppress(OutOfTime):
        if solver == "brute" or not problem.has_model:
            with alarm(deadline):
                return _optimum(given, given.best_by_trying(), "brute")
        best = _on_a_forest(given) if solver == "auto" and holding is None else None
        if best is not None:
            return best
        require_agreement(given, lambda small: _by_constraints(small, solver, NEVER, None, False))
        by_its_model = _by_cover if problem.cover else _by_constraints
        found = by_its_model(given, solver, deadline, holding, needs_a_set)
    if found.status == "optimal":
        require_agreement_near(given, found.answer)
    is_empty_handed = found.status == "unknown" and needs_a_set and holding is None
    return _with_an_obvious_answer(given, found) if is_empty_handed else found


def _on_a_forest(given: ProblemInstance) -> ProblemSolution | None:
    """Solve a problem that has a local rule in linear time, if the graph has no cycle."""
    problem, graph = given.problem, given.instance
    if not (rule := problem.rule_for(given.parameters)) or graph.size() >= len(graph):
        return None
    try:
        best = forests.best_labelling(Graph.from_networkx(graph), rule, problem.goal)
    except TooWide:
        return None
    if best is None:
        return _optimum(given, None, "forest")
    answer = answer_with(rule, problem.form, graph, best.labels.tolist())
    if problem.form is EDGE_SETS:
        names = list(graph)
        answer = given.as_answer((names[u], names[v]) for u, v in best.pairs.tolist())
    if (valued := given.evaluate(answer)) is None or valued.value != best.value:
        said = f"the rule of {problem.name} now answers differently than its table"
        raise Inconsistent(f"{said}: it must depend on `own` and `near` alone")
    return _optimum(given, valued, "forest")


def _with_an_obvious_answer(given: ProblemInstance, found: ProblemSolution) -> ProblemSolution:
    """When the time has run out with no answer, one that needs no search is better than none."""
    problem, valued = given.problem, []
    with suppress(OutOfTime, InputError), alarm(Deadline.after(_SECONDS_FOR_THE_OBVIOUS)):
        for answer in () if problem.answers else problem.form.obvious(given.items):
            valued.append(given.evaluate(answer))
    if (best := next(iter(given.best_first(valued)), None)) is None:
        return found
    bound = given.obvious_bound if found.bound is None else found.bound
    if problem.goal is None or best.value == bound:
        return _optimum(given, best, "inspection")
    return ProblemSolution(best.value, best.answer, "feasible", bound, "inspection")


def _optimum(given: ProblemInstance, best: Valued | None, solver: str) -> ProblemSolution:
    if best is None:
        return ProblemSolution(None, None, "infeasible", None, solver)
    value = None if given.problem.goal is None else best.value
    return ProblemSolution(value, best.answer, "optimal", value, solver)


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
    with alarm(Deadline(max(deadline.at, clock.now() + _SECONDS_FOR_THE_OBVIOUS), deadline.cancel)):
        cover, goal = cover_and_goal(given)
    if cover.servable_weight < goal.target:
        return _optimum(given, None, solver)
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


def _by_constraints(
    given: ProblemInstance, solver: str, deadline: Deadline, holding: int | None, reports: bool
) -> ProblemSolution:
    with alarm(deadline):
        model = given.model if holding is None else given.model.holding(holding)
    best: list[int] | None = None
    bound: float = model.cost_range[0]
    cost, by = math.inf, solver
    try:
        with closing(progress_on(model, solver, deadline, reports)) as arriving:
            for name, progress in arriving:
                if progress.chosen is not None and model.cost_of(progress.chosen) < cost:
                    best, cost, by = progress.chosen, model.cost_of(progress.chosen), name
                bound = max(bound, progress.bound)
                if bound >= cost:
                    by = name
                    break
    except InputError as error:
        raise InputError(f"this instance of {given.problem.name} {error}") from None
    if bound > cost:
        raise Inconsistent(f"an answer to {given.problem.name} beats a solver's proved bound")
    if bound == math.inf:
        return _optimum(given, None, by)
    proved = None if given.problem.goal is None else model.value_at(int(bound))
    if best is None:
        return ProblemSolution(None, None, "unknown", proved, by)
    valued = _checked_on_numbers(given, best, is_optimal=bound == cost and holding is None)
    if proved is None or valued.value == proved:
        return _optimum(given, valued, by)
    status: Literal["optimal", "feasible"] = "optimal" if bound == cost else "feasible"
    return ProblemSolution(valued.value, valued.answer, status, proved, by)


def _checked_on_numbers(given: ProblemInstance, numbers: list[int], is_optimal: bool) -> Valued:
    """By the constraints, and by the plain definition if there is one.

    A model may undervalue a solution, as when it leaves a satisfied clause uncounted, but not the
    best one.
    """
    problem, model = given.problem, given.model
    chosen = {given.variables[number] for number in numbers if number < len(given.variables)}
    value, said = model.value_at(model.cost_of(numbers)), f"on {text_of(given.instance)}"
    if given.by_the_constraints(chosen) != value:
        raise Inconsistent(
            f"the constraints of {problem.name} differ on numbers and on variables, {said}"
        )
    answer = given.decoded(chosen)
    valued = Valued(value, answer) if problem.feasible is None else given.evaluate(answer)
    if valued is None:
        raise Inconsistent(
            f"the constraints of {problem.name} allow what `feasible` does not, {said}"
        )
    if problem.is_better(value, valued.value) or (is_optimal and valued.value != value):
        raise Inconsistent(
            f"the objective of {problem.name} is {value}, and its value {valued.value}, {said}"
        )
    return valued
