"""The one protocol of claims, and the one way to put them to the test.

A claim gives its cases with their property and, if it has any, its proofs. The driver runs them,
and `verdicts.py` says whether that was enough. `check` runs many claims, `hunt` and `judge` one.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from pardom.core.errors import Undecided
from pardom.core.model.serialisation import Json
from pardom.core.prose import Prose
from pardom.core.runtime import processes
from pardom.core.runtime.snapshots import Snapshot
from pardom.verify.engine.cases import Case, Fault, Property
from pardom.verify.engine.driver import Driver, Outcome, Verification
from pardom.verify.engine.findings import Finding
from pardom.verify.engine.results import Account, Presentation, Result, Theorem
from pardom.verify.engine.shards import Shard
from pardom.verify.engine.tally import Failure, Tally
from pardom.verify.engine.verdicts import Coverage, result_of

PROOFS, _PROVED = "proofs", "proved"
_SECONDS_TO_PROVE = {"quick": 20, "standard": 60, "deep": 600}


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


class Run(NamedTuple):
    """What a claim is told of the run that it is part of. Only `check` has a `budget`."""

    driver: Driver
    seed: int
    budget: str | None
    lock_folder: Path


class Claim(ABC):
    """`id` is empty for the claim of `hunt` or `judge`. `file` is "FILE.py:NAME", for a replay."""

    id: str
    file: str | None = None
    # How many claims of that file have its name, and are told apart only by their order.
    namesakes: int = 0
    # The file of `--define`, which a replay needs too.
    define_file: str | None = None
    # Only a claim that comes with pardom has one.
    publication: Publication | None = None
    proofs: tuple[Proof, ...] = ()
    # It proves the whole claim within so many seconds, or says why not by raising `Undecided`.
    prover: Callable[[float], Theorem] | None = None
    # Once a claim that graphs exist has been run: those that were found, and those that cannot be.
    witnesses: dict[str, Case] = {}  # noqa: RUF012
    ruled_out: list[Json] = []  # noqa: RUF012

    @property
    def users_code(self) -> Sequence[object]:
        """The user's functions that its property calls, or objects that hold them."""
        return ()

    @property
    def ignores_the_budget(self) -> bool:
        """Such a claim may take any time, and so it runs after the others."""
        return False

    @property
    def in_a_finding(self) -> Json:
        """The keys of a finding's `source` that name the claim."""
        named = {"claim": self.id} if self.id else {}
        named |= {"define": self.define_file} if self.define_file else {}
        return named | ({"claim_file": self.file, "namesakes": self.namesakes} if self.file else {})

    @property
    @abstractmethod
    def in_plain_words(self) -> str: ...

    @abstractmethod
    def verifications(self, run: Run) -> list[Verification]:
        """Return each of its properties, with its cases."""

    @abstractmethod
    def coverage(self, outcomes: Sequence[Outcome]) -> Coverage:
        """Say what the verifications covered, given the outcome of each."""

    def result(self, whole: Outcome, parts: Sequence[Outcome]) -> Result:
        """`whole` has the `parts` together with the outcomes of its proofs."""
        return result_of(whole, self.coverage(parts))

    @abstractmethod
    def presentation(self, result: Result) -> Presentation: ...

    @abstractmethod
    def replayed(self, finding: Finding) -> tuple[Property, Case]:
        """Return the property that the finding failed, and its case, as both are now."""


class Verified(NamedTuple):
    """`proved` lists the statements of the proofs that went through."""

    result: Result
    outcome: Outcome
    proved: list[str]


def verify(
    claims: Sequence[Claim], driver: Driver, seed: int, budget: str | None = None
) -> list[Verified]:
    """Run the claims in one queue. A step that several of them rest on is proved once."""
    users_code = [each for claim in claims for each in claim.users_code]
    Snapshot({"what it was given": users_code}).require_no_iterator()
    driver = replace(driver, execution=driver.execution.suited_to(users_code, driver.deadline))
    steps: dict[str, Verification] = {}
    for claim in claims:
        for proof in claim.proofs:
            steps.setdefault(proof.statement, _verification_of(proof, claim))
    # A problem's own `instances` are drawn in this process.
    with processes.scratch_folder() as lock_folder, processes.exit_as_an_error("a function"):
        parts = [claim.verifications(Run(driver, seed, budget, lock_folder)) for claim in claims]
        outcomes = iter(driver.run([*chain(*parts), *steps.values()]))
    of_parts = [list(islice(outcomes, len(own))) for own in parts]
    of_steps = dict(zip(steps, outcomes, strict=True))
    _prove(claims, of_parts, driver, _SECONDS_TO_PROVE[budget or "standard"])
    return [_verified(claim, own, of_steps) for claim, own in zip(claims, of_parts, strict=True)]


def _prove(
    claims: Sequence[Claim], outcomes: list[list[Outcome]], driver: Driver, seconds: float
) -> None:
    """A proof comes on top of the cases, so it is tried only where those found no fault."""
    pairs = zip(claims, outcomes, strict=True)
    open_ = [
        (claim.prover, own[0])
        for claim, own in pairs
        if claim.prover and not any(x.findings for x in own)
    ]
    calls = [partial(_theorem_or_reason, prover, seconds) for prover, _ in open_]
    reached = driver.execution.furthest(calls, driver.deadline) if calls else {}
    for number, (_, outcome) in enumerate(open_):
        outcome.theorem, outcome.no_proof = reached.get(number, (None, driver.deadline.reason))


def _theorem_or_reason(prover: Callable[[float], Theorem], seconds: float) -> tuple[Any, Any]:
    try:
        return prover(seconds), None
    except Undecided as reason:
        return None, str(reason)


def _verified(claim: Claim, parts: list[Outcome], steps: Mapping[str, Outcome]) -> Verified:
    own = {proof.statement: steps[proof.statement] for proof in claim.proofs}
    outcome = Outcome.of_all([*parts, *own.values()])
    del outcome.tally.seen[_PROVED]
    proved = [statement for statement, step in own.items() if step.tally.seen[_PROVED]]
    return Verified(claim.result(outcome, parts), outcome, proved)


def _verification_of(proof: Proof, claim: Claim) -> Verification:
    source = {"by": "check", **claim.in_a_finding, "part": PROOFS}
    shard = Shard(PROOFS, partial(_attempt, proof))
    return Verification(partial(proved_again, [proof]), [shard], source, shrinks=False)


def _false_step(proof: Proof, where: str) -> Fault:
    return Fault("counterexample", f"“{proof.statement}” is false {where}", True, False)


def _attempt(proof: Proof) -> Tally:
    """A proof is no case, so it counts as none."""
    try:
        found = proof.counterexample()
    except Undecided as reason:
        return Tally(undecided=1, why_undecided=str(reason))
    if found is None:
        return Tally(seen=Counter([_PROVED]))
    case, where = found
    return Tally(failures=[Failure(case, _false_step(proof, where), 0)])


def proved_again(proofs: Sequence[Proof], _case: Case) -> Iterator[Fault]:
    for proof in proofs:
        if found := proof.counterexample():
            yield _false_step(proof, found[1])
