"""The judge's property: the solver's answer is valid, and as good as it claims to be."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from pardom.core.errors import Undecided, Undefined
from pardom.problems.problem import Problem
from pardom.verify.engine.cases import Case, Fault, Measure, Observation, Seen, Skip
from pardom.verify.engine.results import as_stored, shown
from pardom.verify.judge.protocols import CommandSolver, FunctionSolver, OnlyValue
from pardom.verify.judge.ratios import Ratio
from pardom.verify.judge.referees import Referee, Reference, referee_for
from pardom.verify.language.hypotheses import Hypothesis

RATIO, UNBOUNDED = "ratio", "an answer dominated nothing"
ONLY_A_VALUE = "an answer was only a value"
_WE_FOUND_NONE = "PARDOM IS WRONG, not the solver: we found no feasible answer"
_LEAST_SECONDS = 3  # for our own optimum, however short the solver's timeout


@dataclass(frozen=True)
class SolverProperty:
    problem: Problem
    solver: CommandSolver | FunctionSolver
    ratio: Ratio
    where: Hypothesis | None = None
    min_n: int = 0

    def __call__(self, case: Case) -> list[Observation]:
        if case.n < self.min_n or (self.where and not self.where.holds(case.subject, case.params)):
            raise Skip
        referee = referee_for(self.problem, case)
        reference = referee.reference(max(_LEAST_SECONDS, self.solver.seconds))
        if reference is None and self.problem.goal is not None:
            raise Skip  # there is nothing to optimise
        answer = self.solver.answer(case, self.problem)
        is_a_value = isinstance(answer, OnlyValue)
        marks = self._marks_of_a_value if is_a_value else self._marks
        observations = list(marks(case, referee, answer, reference))
        for fault in (each for each in observations if isinstance(each, Fault)):
            evidence = referee.evidence(
                [] if is_a_value else answer, reference and reference.answer
            )
            unsaid = ("answer", "returned") if is_a_value else ()
            fault.details.update({key: x for key, x in evidence.items() if key not in unsaid})
        return observations

    def _marks_of_a_value(
        self, case: Case, referee: Referee, answer: OnlyValue, reference: Reference | None
    ) -> Iterator[Observation]:
        """With no witness, only a second oracle can tell whose fault too good a value is."""
        yield Seen(ONLY_A_VALUE)
        problem, value = self.problem, answer.value
        says = f"the solver says {shown(value)}"
        if problem.goal is None:
            if not value:
                yield from self._marks(case, referee, None, reference)
            elif reference is None and not referee.by_an_oracle():
                yield Fault("invalid", "the solver says that there is an answer, and none exists")
            elif reference is None:
                yield Fault("oracle", _WE_FOUND_NONE)
            return
        assert reference
        if self.ratio.given is None:
            raise Undefined(
                "with no ratio, only validity is judged, which a value alone cannot show"
            )
        if problem.is_better(value, reference.bound):
            optimum = referee.by_an_oracle()
            if problem.is_better(value, optimum):
                message = f"{says}, which no answer reaches: the optimum is {shown(optimum)}"
                yield Fault("invalid", message, as_stored(optimum), as_stored(value))
                return
        elif problem.is_better(value, reference.value):
            raise Undecided(f"{says}, which lies between our best answer and our bound")
        yield from self._compared(case, says, value, reference)

    def _marks(
        self, case: Case, referee: Referee, answer: Any, reference: Reference | None
    ) -> Iterator[Observation]:
        if self.problem.goal is None and answer is None:
            if reference is not None:
                yield Fault("suboptimal", "the solver says that there is no answer, and one exists")
            return
        actual = referee.value_or_fault(answer)
        if isinstance(actual, Fault):
            yield actual
        elif reference is None:
            yield Fault("oracle", _WE_FOUND_NONE)
        elif self.problem.goal is not None:
            yield from self._compared(case, referee.describe(actual), actual, reference)

    def _compared(
        self, case: Case, says: str, actual: Any, reference: Reference
    ) -> Iterator[Observation]:
        _, ours, bound = reference
        if self.problem.is_better(actual, bound):
            message = f"PARDOM IS WRONG, not the solver: {says}, and our optimum is {shown(bound)}"
            yield Fault("oracle", message, as_stored(bound), as_stored(actual))
            return
        if self._is_beyond_the_ratio(case, actual, ours):
            other = "the optimum is" if ours == bound else "another set reaches"
            beyond = "" if self.ratio.given == 1 else f", beyond the ratio {self.ratio}"
            message = f"{says}, and {other} {shown(ours)}{beyond}"
            yield Fault("suboptimal", message, as_stored(ours), as_stored(actual))
        elif self._is_beyond_the_ratio(case, actual, bound):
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

    def _is_beyond_the_ratio(self, case: Case, actual: Any, optimum: Any) -> bool:
        smaller, larger = sorted((actual, optimum))
        return self.problem.is_better(optimum, actual) and not self.ratio.allows(
            case, smaller, larger
        )
