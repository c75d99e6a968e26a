"""A claim is a statement, with the checks and the proofs that put it to the test."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple, Protocol, TypeAlias

from pardom.core.errors import InputError, Undecided
from pardom.core.model.serialisation import Json, Subject
from pardom.core.prose import Prose, typeset
from pardom.generators.families import anything, seeded
from pardom.problems.problem import Problem
from pardom.verify.engine.cases import Case, Fault, Observation, Property, RetriedAlone
from pardom.verify.engine.driver import Verification
from pardom.verify.engine.findings import Finding
from pardom.verify.engine.oracles import ORACLE_SECONDS, Oracles
from pardom.verify.engine.results import Account, Presentation
from pardom.verify.engine.shards import Shard, batches, has_timed_out, run_cases
from pardom.verify.engine.stages import CaseBudget, Stage
from pardom.verify.engine.tally import Failure, Tally

Observations: TypeAlias = Iterator[Observation]
# Called with the case's instance, its oracles, and the case's parameters by name.
CheckFunction: TypeAlias = Callable[..., Iterable[Observation]]

PROOFS = "proofs"
PROVED = "proved"
ONLY_TESTED = "That it is true of instances beyond those that were run."


class KnownFault(NamedTuple):
    """`where` the text has it, in a line. If a case shows it, `account` explains that case."""

    where: str
    account: Callable[[Finding], Account]


class Publication(NamedTuple):
    """Where claims come from. `errata` go by their repairs, and `titles` by the claims' ids."""

    title: str
    subtitle: str = ""
    errata: Mapping[str, KnownFault] = {}
    # What neither cases nor proofs of steps can show of its claims.
    beyond_reach: str | None = None
    notation: Sequence[Prose] = ()
    titles: Mapping[str, str] = {}


class Proof(Protocol):
    """A step that is decided for all instances at once."""

    @property
    def statement(self) -> str: ...

    def counterexample(self) -> tuple[Case, str] | None:
        """None if the step is proved; else a case, and words for where it is."""


@dataclass(frozen=True)
class WithOracles:
    """A check function as a property."""

    function: CheckFunction
    seconds: float = ORACLE_SECONDS

    def __call__(self, case: Case) -> Observations:
        oracles = Oracles(case.oracles, self.seconds)
        yield from self.function(case.subject, oracles, **case.params)
        yield oracles.use


class Check(NamedTuple):
    function: CheckFunction
    stages: tuple[Stage, ...]


@dataclass(frozen=True)
class Claim:
    """Unless some case takes each of `branches`, the claim is undecided."""

    id: str
    statement: str
    branches: tuple[str, ...]
    cannot_show: str = ONLY_TESTED
    notes: tuple[str, ...] = ()
    notation: Sequence[Prose] = ()
    proofs: tuple[Proof, ...] = ()
    parts: dict[str, Check] = field(default_factory=dict)
    publication: Publication | None = None
    # What a shrunk case must still be, and the problem whose instance it is.
    allowed: Callable[[Subject], bool] = anything
    problem: Problem | None = None
    # For a user's claim, "FILE:NAME", where a replay finds it.
    file: str | None = None
    # With fewer cases than this, the claim is undecided.
    fewest_cases: int = 1
    oracle_seconds: float = ORACLE_SECONDS

    def prose(self, text: str) -> Prose:
        """Only our own words have formulas between dollar signs. A user's are just text."""
        return typeset(text) if self.publication else [text]

    @property
    def in_plain_words(self) -> str:
        return "".join(self.prose(self.statement))

    @property
    def presentation(self) -> Presentation:
        title = self.publication.titles[self.id] if self.publication else self.id
        notes = list(map(self.prose, self.notes))
        return Presentation(title, self.prose(self.statement), notes, self.notation)

    def checks(self, *stages: Stage) -> Callable[[CheckFunction], CheckFunction]:
        """Add a part. Findings store the function's name, so a released name must stay."""

        def added(function: CheckFunction) -> CheckFunction:
            self.parts[function.__name__] = Check(function, stages)
            return function

        return added

    def _source(self, part: str) -> Json:
        source = {"by": "check", "claim": self.id, "part": part}
        return source | {"file": self.file} if self.file else source

    def property_of(self, part: str) -> Property:
        if part == PROOFS:
            return partial(_proved_again, self.proofs)
        if part not in self.parts:
            raise InputError(f"{self.id} has no part {part!r}")
        return WithOracles(self.parts[part].function, self.oracle_seconds)

    def verifications(self, budget: CaseBudget, seed: int, lock_folder: Path) -> list[Verification]:
        return [
            Verification(
                self.property_of(part),
                self._shards(part, budget, seed, lock_folder),
                self._source(part),
                allowed=self.allowed,
                problem=self.problem,
                expected_shards=sum(stage.expected_shards(budget) for stage in check.stages),
            )
            for part, check in self.parts.items()
        ]

    def _shards(
        self, part: str, budget: CaseBudget, seed: int, lock_folder: Path
    ) -> Iterator[Shard]:
        check = self.property_of(part)
        if not self.publication:
            check = RetriedAlone(check, lock_folder)
        for stage in self.parts[part].stages:
            cases = stage.cases(budget, seeded(seed, self.id, stage.about))
            for batch in batches(cases, stage.shard_size):
                run = partial(run_cases, check, stage.about, batch, _is_stuck)
                yield Shard(stage.about, run, enough=_is_stuck)

    def verification_of(self, proof: Proof) -> Verification:
        shard = Shard(PROOFS, partial(_attempt, proof))
        return Verification(
            partial(_proved_again, [proof]), [shard], self._source(PROOFS), shrinks=False
        )


def _is_stuck(tally: Tally) -> bool:
    """Larger cases would only take as long again, each."""
    return has_timed_out(tally) or tally.undecided >= 2


def _false_step(proof: Proof, where: str) -> Fault:
    return Fault("counterexample", f"“{proof.statement}” is false {where}", True, False)


def _attempt(proof: Proof) -> Tally:
    """A proof is no case, so it counts as none."""
    try:
        found = proof.counterexample()
    except Undecided as reason:
        return Tally(undecided=1, why_undecided=str(reason))
    if found is None:
        return Tally(seen=Counter([PROVED]))
    case, where = found
    return Tally(failures=[Failure(case, _false_step(proof, where), 0)])


def _proved_again(proofs: Sequence[Proof], _case: Case) -> Observations:
    for proof in proofs:
        if found := proof.counterexample():
            yield _false_step(proof, found[1])
