"""A claim whose cases come in stages, and meet oracles: one of the paper's, or a reduction."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple, TypeAlias

from pardom.core.errors import InputError
from pardom.core.model.serialisation import Subject
from pardom.core.prose import Prose, typeset
from pardom.generators.families import anything, seeded
from pardom.problems.problem import Problem
from pardom.verify.engine.cases import Case, Observation, Property, RetriedAlone
from pardom.verify.engine.claims import PROOFS, Claim, Proof, Publication, Run, proved_again
from pardom.verify.engine.driver import Outcome, Verification
from pardom.verify.engine.exhibits import Exhibit
from pardom.verify.engine.findings import Finding
from pardom.verify.engine.oracles import ORACLE_SECONDS, Oracles
from pardom.verify.engine.results import Presentation, Result, Theorem
from pardom.verify.engine.shards import Shard, batches, is_stuck, run_cases
from pardom.verify.engine.stages import BUDGETS, CaseBudget, Stage
from pardom.verify.engine.verdicts import Coverage

Observations: TypeAlias = Iterator[Observation]
# Called with the case's instance, its oracles, and the case's parameters by name.
CheckFunction: TypeAlias = Callable[..., Iterable[Observation]]

ONLY_TESTED = "That it is true of instances beyond those that were run."


@dataclass(frozen=True)
class WithOracles:
    """A check function as a property."""

    function: CheckFunction
    seconds: float

    def __call__(self, case: Case) -> Observations:
        oracles = Oracles(case.oracles, self.seconds)
        yield from self.function(case.subject, oracles, **case.params)
        yield oracles.use


class Check(NamedTuple):
    function: CheckFunction
    stages: tuple[Stage, ...]


@dataclass
class StagedClaim(Claim):
    """Unless some case takes each of `branches`, the claim is undecided."""

    id: str
    statement: str
    branches: tuple[str, ...]
    cannot_show: str = ONLY_TESTED
    notes: tuple[str, ...] = ()
    notation: Sequence[Prose] = ()
    proofs: tuple[Proof, ...] = ()
    prover: Callable[[float], Theorem] | None = None
    # The gadgets of a reduction.
    exhibits: Sequence[Exhibit] = ()
    parts: dict[str, Check] = field(default_factory=dict)
    publication: Publication | None = None
    # What a shrunk case must still be, and the problem whose instance it is.
    allowed: Callable[[Subject], bool] = anything
    problem: Problem | None = None
    oracle_seconds: float = ORACLE_SECONDS

    def checks(self, *stages: Stage) -> Callable[[CheckFunction], CheckFunction]:
        """Add a part. Findings store the function's name, so a released name must stay."""

        def added(function: CheckFunction) -> CheckFunction:
            self.parts[function.__name__] = Check(function, stages)
            return function

        return added

    def _prose(self, text: str) -> Prose:
        """Only our own words have formulas between dollar signs. A user's are just text."""
        return typeset(text) if self.publication else [text]

    @property
    def in_plain_words(self) -> str:
        return "".join(self._prose(self.statement))

    def presentation(self, result: Result) -> Presentation:
        title = self.publication.titles[self.id] if self.publication else self.id
        notes = list(map(self._prose, self.notes))
        return Presentation(
            title, self._prose(self.statement), notes, self.notation, exhibits=self.exhibits
        )

    def verifications(self, run: Run) -> list[Verification]:
        budget = BUDGETS[run.budget or "standard"]
        return [
            Verification(
                self._property_of(part),
                self._shards(part, budget, run),
                {"by": "check", **self.in_a_finding, "part": part},
                allowed=self.allowed,
                problem=self.problem,
                expected_shards=sum(stage.expected_shards(budget) for stage in check.stages),
            )
            for part, check in self.parts.items()
        ]

    def _property_of(self, part: str) -> Property:
        if part == PROOFS:
            return partial(proved_again, self.proofs)
        if part not in self.parts:
            raise InputError(f"{self.id} has no part {part!r}")
        return WithOracles(self.parts[part].function, self.oracle_seconds)

    def _shards(self, part: str, budget: CaseBudget, run: Run) -> Iterator[Shard]:
        check = self._property_of(part)
        if not self.publication:
            check = RetriedAlone(check, run.lock_folder)
        for stage in self.parts[part].stages:
            cases = stage.cases(budget, seeded(run.seed, self.id, stage.about))
            for batch in batches(cases, stage.shard_size):
                work = partial(run_cases, check, stage.about, batch, is_stuck)
                yield Shard(stage.about, work, enough=is_stuck)

    def coverage(self, outcomes: Sequence[Outcome]) -> Coverage:
        exhausted = [
            stage.about
            for part, outcome in zip(self.parts.values(), outcomes, strict=True)
            for stage in part.stages
            if stage.exhaustive and outcome.stopped_in is None
        ]
        return Coverage(exhausted, branches={x: f"no case had: {x}" for x in self.branches})

    def replayed(self, finding: Finding) -> tuple[Property, Case]:
        return self._property_of(finding.source["part"]), finding.case
