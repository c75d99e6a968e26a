"""The one driver. A use supplies cases and a property; this runs, counts, shrinks and saves.

    cases → property → tally → shrink → finding

Shards do not depend on the number of cores, and their tallies are added in order. So the same
cases give the same result in one process, on all cores, on a cluster, or resumed from a journal.
Only a shard that `may_overtake` gives up that order.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeAlias

from pardom.core.model.serialisation import Json, Subject
from pardom.core.runtime.deadlines import GRACE_SECONDS, NEVER, Deadline
from pardom.core.runtime.workers import checkpoint
from pardom.generators.families import anything
from pardom.generators.shrinking import passes_for
from pardom.problems.problem import Problem
from pardom.verify.engine.cases import Property
from pardom.verify.engine.execution import Execution
from pardom.verify.engine.findings import Finding
from pardom.verify.engine.journal import Journal
from pardom.verify.engine.results import Theorem
from pardom.verify.engine.shards import Interrupted, Shard, ShardQueue, until
from pardom.verify.engine.shrinker import SHRINK_SECONDS, Shrinker
from pardom.verify.engine.tally import Failure, Tally

# A crash whose words differ every time would otherwise be shrunk once for each case.
_MOST_OF_A_KIND = 8


class Phase(NamedTuple):
    """Shards to run until they end or a deadline of their own comes."""

    shards: Iterable[Shard]
    deadline: Deadline


# Chooses each phase from the outcome of those before it.
Plan: TypeAlias = Callable[["Outcome"], Iterator[Phase]]


@dataclass(frozen=True)
class Verification:
    """A property with its cases. `source` names the property in a finding, for `replay`."""

    property: Property
    cases: Iterable[Shard] | Plan
    source: Json
    shrinks: bool = True
    # What a shrunk case must still be, and the problem whose instance it is.
    allowed: Callable[[Subject], bool] = anything
    problem: Problem | None = None
    # How long to shrink a failure; and a timeout, each try at which is slow.
    seconds_to_shrink: float = SHRINK_SECONDS
    seconds_for_timeouts: float = 0
    # A second opinion on a finding, without which it is not reported.
    confirm: Callable[[Failure, Finding], Finding] | None = None
    # Findings from earlier runs, whose cases are not shrunk again.
    corpus: Sequence[Finding] = ()
    saves_findings: bool = True
    # Whether a finding's file holds the graph of its intervals or shapes.
    saves_graph: bool = False
    # Its part of the work, for the time left when several run together.
    expected_shards: int = 1


@dataclass
class Outcome:
    """`stopped_in` names the stage that may not have been run to its end.

    `cut_short` says why, unless the tally was enough. Then `stopping_shard_key` names the shard
    that made it so. `unconfirmed` counts the failures that there was no time to confirm.
    A claim that has been proved has a `theorem`, and one that could not be has `no_proof`.
    """

    tally: Tally = field(default_factory=Tally)
    stopped_in: str | None = None
    cut_short: str | None = None
    stopping_shard_key: str = ""
    findings: list[Finding] = field(default_factory=list)
    unconfirmed: int = 0
    theorem: Theorem | None = None
    no_proof: str | None = None

    @classmethod
    def of_all(cls, parts: Sequence[Outcome]) -> Outcome:
        whole = cls()
        for part in parts:
            whole.tally.add(part.tally)
            whole.findings += part.findings
            whole.unconfirmed += part.unconfirmed
            whole.theorem = whole.theorem or part.theorem
            whole.no_proof = whole.no_proof or part.no_proof
            whole.cut_short = whole.cut_short or part.cut_short
            whole.stopped_in = part.stopped_in if whole.stopped_in is None else whole.stopped_in
        return whole


@dataclass(frozen=True)
class Driver:
    """Findings are saved in `folder`, if there is one."""

    execution: Execution
    deadline: Deadline = NEVER
    folder: Path | None = None
    journal: Journal | None = None

    def run(self, verifications: Sequence[Verification]) -> list[Outcome]:
        """The shards of all share one queue, so that no core waits at the end of one."""
        outcomes = [Outcome() for _ in verifications]
        pairs = list(zip(verifications, outcomes, strict=True))
        listed = [(each, outcome) for each, outcome in pairs if not callable(each.cases)]
        self._explore(listed, self.deadline)
        for each, outcome in pairs:
            for phase in each.cases(outcome) if callable(each.cases) else ():
                self._explore([(replace(each, cases=phase.shards), outcome)], phase.deadline)
        self.execution.progress("shrinking", sum(each.tally.cases for each in outcomes), 1)
        self._conclude(pairs)
        return outcomes

    def _explore(self, pairs: Sequence[tuple[Verification, Outcome]], deadline: Deadline) -> None:
        outcomes = [outcome for _, outcome in pairs]
        for outcome in outcomes:
            outcome.stopped_in = outcome.cut_short = None

        def shards() -> Iterator[Shard]:
            for owner, (verification, outcome) in enumerate(pairs):
                assert not callable(verification.cases)
                for shard in verification.cases:
                    if outcome.stopped_in is not None:
                        break
                    yield replace(shard, owner=owner)

        cases = sum(outcome.tally.cases for outcome in outcomes)
        expected, done = [each.expected_shards for each, _ in pairs], Counter[int]()
        queue = ShardQueue(until(deadline, shards()), self.journal)
        try:
            with closing(queue.tallies(self.execution, deadline)) as arriving:
                for shard, tally in arriving:
                    verification, outcome = pairs[shard.owner]
                    if outcome.stopped_in is not None:
                        continue
                    outcome.tally.add(tally)
                    cases += tally.cases
                    title = verification.source.get("claim", shard.stage)
                    done[shard.owner] += 1
                    share = _share_done(expected, shard, done[shard.owner])
                    self.execution.progress(title, cases, share)
                    if shard.enough(outcome.tally):
                        outcome.stopped_in, outcome.stopping_shard_key = shard.stage, shard.key
                        if outcome is outcomes[-1]:
                            return
        except Interrupted as ending:
            owner, stage = (ending.shard.owner, ending.shard.stage) if ending.shard else (0, "")
            for outcome in outcomes[owner:]:
                if outcome.stopped_in is None:
                    outcome.stopped_in, outcome.cut_short = stage, ending.reason

    def _conclude(self, pairs: Sequence[tuple[Verification, Outcome]]) -> None:
        """Each failure becomes a finding, shrunk for as far as the deadline allows."""
        failures = [
            (replace(verification, cases=()), outcome, failure)
            for verification, outcome in pairs
            for failure in _a_few_of_each_kind(outcome.tally, len(verification.corpus))
        ]
        execution = self.execution
        if any(failure.fault.kind == "timeout" for _, _, failure in failures):
            execution = replace(execution, jobs=1)  # so that it is never that of a busy machine
        calls = [partial(finding_for, each, failure) for each, _, failure in failures]
        confirms = any(verification.confirm for verification, _, _ in failures)
        reached = execution.furthest(calls, _deadline_to_conclude(self.deadline, confirms))
        for number, (verification, outcome, failure) in enumerate(failures):
            if number not in reached and verification.confirm:
                outcome.unconfirmed += 1
                continue
            finding = reached.get(number) or Finding.of(
                failure, failure, False, verification.source
            )
            if all(finding.name != other.name for other in outcome.findings):
                if self.folder and verification.saves_findings:
                    finding = finding.saved(self.folder, verification.saves_graph)
                outcome.findings.append(finding)


def _deadline_to_conclude(limit: Deadline, confirms: bool) -> Deadline:
    """A confirmation may run a little over the limit. Shrinking does so only if it starts late."""
    latest = limit.extended(GRACE_SECONDS)
    if confirms or limit.remaining is None:
        return latest
    return latest.within(max(GRACE_SECONDS, limit.remaining or 0))


def _share_done(expected: list[int], last: Shard, done: int) -> float | None:
    """Of all the work, when the owner of the `last` shard has so many `done`."""
    if len(expected) == 1:
        return last.share
    return (sum(expected[: last.owner]) + min(done, expected[last.owner])) / sum(expected)


def _a_few_of_each_kind(tally: Tally, corpus_size: int) -> Iterator[Failure]:
    most = max(tally.keep, corpus_size + _MOST_OF_A_KIND)
    seen = Counter[str]()
    for failure in tally.failures:
        seen[failure.fault.kind] += 1
        if seen[failure.fault.kind] <= most:
            yield failure


def finding_for(verification: Verification, failure: Failure) -> Finding:
    """Confirmed as it was found, in case time runs out; then shrunk, and confirmed again."""
    confirm, source = verification.confirm, verification.source
    found = Finding.of(failure, failure, False, source)
    for saved in verification.corpus:
        if saved.n == found.n and saved.case.to_json() == failure.case.to_json():
            is_minimal = saved.is_minimal and saved.kind == found.kind
            return replace(found, is_minimal=is_minimal, found_n=saved.found_n)
    if confirm:
        found = confirm(failure, found)
        if found.kind == "oracle":
            return found
        checkpoint(found)
    seconds = verification.seconds_to_shrink
    if found.kind == "timeout":
        seconds = verification.seconds_for_timeouts
    if not (verification.shrinks and failure.fault.shrinks and seconds):
        return found

    def hand_in(shrunk: Failure) -> None:
        if not confirm:
            checkpoint(Finding.of(failure, shrunk, False, source))

    passes = passes_for(failure.case.subject, verification.problem)
    shrinker = Shrinker(verification.property, failure, passes, verification.allowed, hand_in)
    is_minimal = shrinker.run(Deadline.after(seconds))
    if shrinker.failure is failure:
        return replace(found, is_minimal=is_minimal)
    shrunk = Finding.of(failure, shrinker.failure, is_minimal, source)
    return confirm(failure, shrunk) if confirm else shrunk
