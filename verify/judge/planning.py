"""The order in which the judge runs its cases, and what it does after a fault."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, dropwhile, islice, zip_longest
from typing import TypeAlias

from pardom.core.errors import TooLarge
from pardom.core.runtime.guard import Misbehaved
from pardom.verify.engine.cases import Case, Observation, RetriedAlone
from pardom.verify.engine.claims import Run
from pardom.verify.engine.driver import Outcome, Phase
from pardom.verify.engine.shards import Enough, Shard, has_failed, has_timed_out, never, run_cases
from pardom.verify.engine.tally import Tally
from pardom.verify.judge.cases import LATER, Batch, CaseGroup
from pardom.verify.judge.conditioned import Conditioned
from pardom.verify.judge.property import SolverProperty

CORPUS, OWN = "the saved corpus", "your instances"
# After a timeout, a small case gets this share of it, or a second. All get so many times that.
_SHARE_OF_THE_TIMEOUT, _TIMES_IN_ALL = 0.1, 30

Turn: TypeAlias = tuple[CaseGroup, Batch]


def _in_order(groups: Iterable[CaseGroup]) -> list[Turn]:
    return [(group, batch) for group in groups for batch in group.batches]


def _interleaved(groups: list[CaseGroup]) -> list[Turn]:
    """Under a time limit: the user's cases, and then the stages by turns, at all their sizes."""
    first, turns = _in_order(x for x in groups if x.about in (CORPUS, OWN)), []
    for group in groups:
        if group.about not in (CORPUS, OWN):
            # In the order of their bits reversed, the first few places spread over the whole.
            places = sorted(range(len(group.batches)), key=lambda i: f"{i:032b}"[::-1])
            turns.append([(group, group.batches[place]) for place in places])
    return first + list(filter(None, chain(*zip_longest(*turns))))


def _impatiently(check: SolverProperty, case: Case) -> list[Observation]:
    try:
        return check(case)
    except Misbehaved as error:
        if error.kind == "timeout":
            raise TooLarge(f"after the first timeout, {error.message}") from None
        raise


def _after(last: Case, batch: Batch) -> Iterator[Case]:
    return islice(dropwhile(lambda case: case.to_json() != last.to_json(), batch()), 1, None)


@dataclass
class JudgePlan:
    """The small cases all run, to show every fault. Among large ones, the first ends the run.

    With a condition, more cases are drawn until `wanted` generated ones have met it.
    """

    check: SolverProperty
    groups: list[CaseGroup]
    run: Run
    keeps_going: bool
    wanted: int | None
    conditioned: Conditioned | None

    def phases(self, outcome: Outcome) -> Iterator[Phase]:
        is_limited = self.run.driver.deadline.has_limit
        yield from self._through((_interleaved if is_limited else _in_order)(self.groups), outcome)
        attempt, before = 0, None
        while self.conditioned and outcome.stopped_in is None:
            if (missing := self._missing(outcome.tally)) <= 0 or missing == before:
                return
            group = self.conditioned.group(missing, attempt)
            yield from self._through(_in_order([group]), outcome)
            attempt, before = attempt + 1, missing

    def _missing(self, tally: Tally) -> int:
        stages = (tally.sizes.keys() | tally.left_out.keys()) - {CORPUS, OWN}
        met = sum(sum(tally.sizes.get(x, {}).values()) + tally.left_out[x] for x in stages)
        return (self.wanted or 0) - met

    def _through(self, turns: list[Turn], outcome: Outcome) -> Iterator[Phase]:
        check, last = RetriedAlone(self.check, self.run.lock_folder), 0

        def noting(place: int, enough: Enough, tally: Tally) -> bool:
            nonlocal last
            last = place
            return enough(tally)

        shards = []
        for place, (group, batch) in enumerate(turns):
            is_before_large = place + 1 < len(turns) and turns[place + 1][0].about in LATER
            within, after = has_timed_out, has_failed if is_before_large else has_timed_out
            if self.keeps_going:
                within = after = never
            keep = len(group.batches) if group.about == CORPUS else 1
            work = partial(run_cases, check, group.about, batch, within, keep)
            share, enough = (place + 1) / len(turns), partial(noting, place, after)
            shards.append(Shard(group.about, work, share=share, enough=enough))
        yield Phase(shards, self.run.driver.deadline)
        timeouts = [each for each in outcome.tally.failures if each.fault.kind == "timeout"]
        if timeouts and not (self.keeps_going or outcome.cut_short):
            group, batch = turns[last]
            rest: list[Turn] = [
                (group, partial(_after, timeouts[0].case, batch)),
                *turns[last + 1 :],
            ]
            stopped_in = outcome.stopped_in
            yield self._after_a_timeout(rest)
            outcome.stopped_in, outcome.cut_short = stopped_in, None

    def _after_a_timeout(self, rest: list[Turn]) -> Phase:
        """A hang must not hide a crash. So the small cases go on, each for a short time."""
        solver = self.check.solver
        seconds = min(solver.seconds, max(1, _SHARE_OF_THE_TIMEOUT * solver.seconds))
        check = partial(_impatiently, replace(self.check, solver=replace(solver, seconds=seconds)))
        shards = (
            Shard(group.about, partial(run_cases, check, group.about, batch))
            for group, batch in rest
            if group.about not in (OWN, *LATER)
        )
        return Phase(shards, self.run.driver.deadline.within(_TIMES_IN_ALL * seconds))
