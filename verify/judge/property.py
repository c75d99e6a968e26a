"""The judge's property: the solver's answer is valid, and as good as it claims to be."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from pardom.core.errors import Undecided
from pardom.problems.problem import Problem
from pardom.verify.engine.cases import Case, Fault, Measure, Observation, Seen, Skip
from pardom.verify.engine.results import as_stored, shown
from pardom.verify.hunt.hypotheses import Hypothesis
from pardom.verify.judge.protocols import CommandSolver, FunctionSolver
from pardom.verify.judge.referees import Referee, Reference, referee_for

RATIO, UNBOUNDED = "ratio", "an answer dominated nothing"
_LEAST_SECONDS = 3  # for our own optimum, however short the solver's timeout


@dataclass(frozen=True)
class SolverProperty:
    problem: Problem
    solver: CommandSolver | FunctionSolver
    ratio: Fraction
    where: Hypothesis | None = None

    def __call__(self, case: Case) -> list[Observation]:
        if self.where and not self.where.holds(case.subject, case.params):
            raise Skip
        referee = referee_for(self.problem, case)
        reference = referee.reference(max(_LEAST_SECONDS, self.solver.seconds))
        if reference is None and self.problem.goal is not None:
            raise Skip  # there is nothing to optimise
        answer = self.solver.answer(case, self.problem)
        observations = list(self._marks(referee, answer, reference))
        for observation in observations:
            if isinstance(observation, Fault):
                observation.details.update(referee.evidence(answer, reference and reference.answer))
        return observations

    def _marks(
        self, referee: Referee, answer: Any, reference: Reference | None
    ) -> Iterator[Observation]:
        if self.problem.goal is None and answer is None:
            if reference is not None:
                yield Fault("suboptimal", "the solver says that there is no answer, and one exists")
            return
        actual = referee.value_or_fault(answer)
        if isinstance(actual, Fault):
            yield actual
        elif reference is None:
            yield Fault("oracle", "PARDOM IS WRONG, not the solver: we found no feasible answer")
        elif self.problem.goal is not None:
            yield from self._compared(referee.describe(actual), actual, reference)

    def _compared(self, says: str, actual: Any, reference: Reference) -> Iterator[Observation]:
        _, ours, bound = reference
        if self.problem.is_better(actual, bound):
            message = f"PARDOM IS WRONG, not the solver: {says}, and our optimum is {shown(bound)}"
            yield Fault("oracle", message, as_stored(bound), as_stored(actual))
            return
        if self._is_beyond_the_ratio(actual, ours):
            other = "the optimum is" if ours == bound else "another set reaches"
            beyond = "" if self.ratio == 1 else f", beyond the ratio {shown(self.ratio)}"
            message = f"{says}, and {other} {shown(ours)}{beyond}"
            yield Fault("suboptimal", message, as_stored(ours), as_stored(actual))
        elif self._is_beyond_the_ratio(actual, bound):
            raise Undecided(
                f"{says}, and is valid; our best is {ours}, and our bound {bound}. "
                "A longer --timeout gives us longer too"
            )
        smaller, larger = sorted((actual, bound))
        if smaller == larger:
            yield Measure(RATIO, 1)
        elif smaller > 0:
            yield Measure(RATIO, Fraction(larger) / Fraction(smaller))
        else:
            yield Seen(UNBOUNDED)

    def _is_beyond_the_ratio(self, actual: Any, optimum: Any) -> bool:
        smaller, larger = sorted((actual, optimum))
        return self.problem.is_better(optimum, actual) and bool(larger > self.ratio * smaller)
