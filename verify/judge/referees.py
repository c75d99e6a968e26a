"""What the judge knows of one case: whether an answer is valid, its value, and the optimum."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple, Protocol

from pardom.core.errors import Inconsistent, Undecided
from pardom.core.model.cover import Cover, as_cover
from pardom.core.model.serialisation import Json
from pardom.core.runtime.deadlines import Deadline
from pardom.problems.answers import WrongForm
from pardom.problems.instance import ProblemInstance
from pardom.problems.kinds import as_given
from pardom.problems.problem import Problem
from pardom.solvers.any_problem import solve_problem
from pardom.solvers.fast import bitset
from pardom.solvers.oracles.all_pairs import reference_graph
from pardom.solvers.solve import solve
from pardom.verify.engine.cases import Case, Fault, Skip
from pardom.verify.engine.numbering import Renamed
from pardom.verify.engine.oracles import Oracles
from pardom.verify.engine.results import shown
from pardom.verify.judge.parameters import goal_of
from pardom.verify.judge.protocols import has_numbered_answers

_ALL_PAIRS_SIZE = 150


class Reference(NamedTuple):
    """Our best answer, its value, and a proved bound on the optimum."""

    answer: Any
    value: Any
    bound: Any


class Referee(Protocol):
    def reference(self, seconds: float) -> Reference | None:
        """None if no answer is feasible."""

    def by_an_oracle(self) -> Any:
        """The optimum once more, as `Oracles.value` gives it, for when no witness can settle it."""

    def value_or_fault(self, answer: Any) -> Any:
        """The answer's value; or, if it is not valid, a `Fault`."""

    def describe(self, value: Any) -> str:
        """Words for an answer of this value."""

    def evidence(self, answer: Any, best: Any) -> Json:
        """Both answers, for a finding. Before a solver is blamed, our own side is checked again."""


def referee_for(problem: Problem, case: Case) -> Referee:
    if problem.is_domination or isinstance(case.subject, Cover):
        return CoverageReferee(case)
    return DefinitionReferee(problem, case)


def _numbering_fault(n: int, answer: Sequence[int]) -> Fault | None:
    if answer and not 0 <= min(answer) <= max(answer) < n:
        message = f"the set has a vertex that is not one of the {n}"
        return Fault("invalid", message, variety="unknown")
    if len(set(answer)) < len(answer):
        return Fault("invalid", "the set lists a vertex twice", variety="repeated")
    return None


def _from_one(answer: Iterable[int], best: Iterable[int]) -> Json:
    return {"answer": sorted(v + 1 for v in answer), "better": sorted(v + 1 for v in best)}


class CoverageReferee:
    """For a case that is its own cover. It counts coverage, which needs no graph of the shapes."""

    def __init__(self, case: Case) -> None:
        self.instance, self.known = case.instance, case.known
        self.cover, self.goal = as_cover(case.instance), goal_of(case)
        if self.cover.n and not self.cover.demands:
            raise Skip

    def reference(self, seconds: float) -> Reference:
        best: Sequence[int] | None = self.known
        if best is None and bitset.accepts(self.cover):
            best = bitset.best_set(self.cover.masks, self.goal)
        if best is not None:
            value = self.goal.value(len(best), self.cover.coverage(best))
            return Reference(best, value, bound=value)
        found = solve(self.cover, self.goal, "auto", Deadline.after(seconds))
        return Reference(found.vertices, found.value, found.bound)

    def by_an_oracle(self) -> int:
        return Oracles(["ilp"]).best(self.instance, self.goal).value

    def value_or_fault(self, answer: list[int]) -> int | Fault:
        if fault := _numbering_fault(self.cover.n, answer):
            return fault
        goal, size, dominated = self.goal, len(answer), self.cover.coverage(answer)
        if size > goal.k:
            return Fault("invalid", f"the set has size {size}, and k is {goal.k}", goal.k, size)
        if dominated >= goal.target:
            return goal.value(size, dominated)
        missed = next(
            demand
            for demand, sites in enumerate(self.cover.covered_by)
            if set(sites).isdisjoint(answer)
        )
        if self.cover.is_plain:
            message = f"the set dominates {dominated}, and must dominate {goal.target}"
            message += f": it misses vertex {missed + 1}" * (goal.target == self.cover.n)
        else:
            message = (
                f"the answer hits {dominated} of the {goal.target} sets: it misses set {missed + 1}"
            )
        return Fault("invalid", message, goal.target, dominated)

    def describe(self, value: int) -> str:
        return f"the set {'dominates' if self.goal.maximises else 'has size'} {value}"

    def evidence(self, answer: list[int], best: Sequence[int]) -> Json:
        instance = self.instance
        if isinstance(self.value_or_fault(list(best)), Fault):
            raise Inconsistent("the better answer is not feasible")
        if self.cover.is_plain and instance.n <= _ALL_PAIRS_SIZE:
            graph = reference_graph(instance)
            sets = [best] if _numbering_fault(instance.n, answer) else [best, answer]
            if any(graph.coverage(vertices) != instance.coverage(vertices) for vertices in sets):
                raise Inconsistent("the test of all pairs counts another coverage")
        return _from_one(answer, best)


class DefinitionReferee:
    """For any problem, by its definition. To a decision problem, the answer None says NO."""

    def __init__(self, problem: Problem, case: Case) -> None:
        self.given = ProblemInstance(problem, as_given(case.subject), case.params)
        self.is_numbered = has_numbered_answers(problem)
        if self.given.why_invalid():
            raise Skip

    def reference(self, seconds: float) -> Reference | None:
        found = solve_problem(self.given, "auto", Deadline.after(seconds))
        if found.status == "unknown" or (found.status == "feasible" and found.bound is None):
            raise Undecided(f"no optimum was found in {seconds:g} s: raise --timeout")
        if found.status == "infeasible":
            return None
        return Reference(found.answer, found.value, found.bound)

    def by_an_oracle(self) -> Any:
        return Oracles().value(self.given)

    def value_or_fault(self, answer: Any) -> Any:
        given = self.given
        if self.is_numbered and (fault := _numbering_fault(len(given.items), answer)):
            return fault
        try:
            answer = given.as_answer(answer)
        except WrongForm as flaw:
            return Fault("malformed", f"the solver returned {answer!r:.100}, {flaw}")
        if unknown := given.unknown_items(answer):
            said = f"the answer holds {self._shown.text(unknown)}, which the instance does not"
            return Fault("invalid", said, variety="unknown")
        if valued := given.evaluate(answer):
            return valued.value
        said = f"the answer is not feasible for {given.problem.name}"
        return Fault("invalid", f"{said}: {self._shown.flaw_in(answer)}")

    @cached_property
    def _shown(self) -> Renamed:
        is_a_graph = self.given.problem.kind.is_a_graph
        return Renamed.from_one(self.given) if is_a_graph else Renamed(self.given, {})

    def describe(self, value: Any) -> str:
        return f"the answer has the value {shown(value)}"

    def evidence(self, answer: Any, best: Any) -> Json:
        if self.is_numbered:
            return _from_one(answer, best)
        optimal = {"optimal": self._shown.text(best)}
        with suppress(WrongForm):  # then the message quotes what was returned
            return {"returned": self._shown.text(self.given.as_answer(answer))} | optimal
        return optimal
