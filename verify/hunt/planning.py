"""A hunt that is not told where to look: every graph for as far as that is quick, then search."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

from pardom.core.runtime.deadlines import Deadline, clock
from pardom.generators.graphs import ATLAS_SIZE
from pardom.verify.engine.driver import Outcome, Phase
from pardom.verify.engine.shrinker import SHRINK_SECONDS
from pardom.verify.engine.tally import Failure
from pardom.verify.hunt.cases import SearchSpace, to_the_first_failure
from pardom.verify.hunt.schedule import Searches
from pardom.verify.hunt.search import geng, walks

SECONDS = 10
# The most that listing and sifting one of a few graphs was measured to take.
_SECONDS_A_GRAPH, _FEW_GRAPHS = 2e-5, 1_000
_EXHAUSTING_SHARE, _SHRINKING_SHARE = 0.4, 0.5
# Beyond this size, a class cannot be listed without knowing how long the smaller sizes took.
_SKIPPED_TO = 10
_LEAST_SECONDS_BELOW, _LEFT_TO_THE_SHRINKER = 0.5, 4
# A large counterexample may be slow to confirm and shrink. So after one, a long hunt enumerates
# the next sizes, if they are expected to take no longer than this.
_SECONDS_TO_ENUMERATE_BELOW = 6


class PlainPlan:
    """The phases of such a hunt, for the driver. Afterwards it says how far it was exhaustive."""

    def __init__(self, limit: Deadline, seconds: float | None = None) -> None:
        """It takes so many `seconds`, or else all until the limit, or else the usual time."""
        self.limit, self.seconds = limit, seconds
        self.exhausted_to = 0
        # How many graphs the last size had, and how many seconds the next is expected to take.
        self._last_count, self._needed = 0, 0.0
        # The stage in which enumeration stopped before the end of a size, if it did.
        self._unfinished_stage: str | None = None
        # Without a time limit, a counterexample is shrunk for a part of the usual time.
        is_until_the_limit = limit.has_limit and seconds is None
        self.seconds_to_shrink = (
            SHRINK_SECONDS if is_until_the_limit else _SHRINKING_SHARE * SECONDS
        )

    def phases(self, space: SearchSpace, outcome: Outcome) -> Iterator[Phase]:
        self.space = space
        end = self.limit.within(self.seconds) if self.seconds else self.limit.by_default(SECONDS)
        seconds = end.remaining or 0
        yield self._every_graph(range(1, ATLAS_SIZE + 1), self.limit)
        if outcome.stopped_in is not None or outcome.tally.undecided:
            return
        self.exhausted_to = ATLAS_SIZE
        self._end, self._most_enumeration_seconds = end, _EXHAUSTING_SHARE * seconds
        # A long hunt starts as a usual one would, since most counterexamples come early.
        turns = [end.within(seconds / 3), end] if seconds > 2 * SECONDS else [end]
        tally, searches = outcome.tally, None
        for turn in turns:
            planned = _EXHAUSTING_SHARE * (seconds if turn is end else SECONDS)
            yield from self._enumerate(outcome, planned)
            if tally.failures:
                break
            searches = searches or Searches(self.space, self.exhausted_to)
            yield Phase(searches.shards, turn)
            if tally.failures:
                yield from self._search_below(searches, outcome)
                if turn is not end and self._is_large(tally.failures[0]):
                    next_sizes = self._enumerate(outcome, _SECONDS_TO_ENUMERATE_BELOW)
                    yield from _for_a_smaller_counterexample(next_sizes, outcome)
                break
            if turn is not end and not end.is_cancelled:
                outcome.stopped_in = outcome.cut_short = None
        outcome.stopped_in = self._unfinished_stage or walks.STAGE
        if end.passed and not end.is_cancelled:  # a search has no other end
            outcome.cut_short = None

    def _is_large(self, counterexample: Failure) -> bool:
        return counterexample.case.n > self.exhausted_to + _LEFT_TO_THE_SHRINKER

    def _search_below(self, searches: Searches, outcome: Outcome) -> Iterator[Phase]:
        """Search below the size of a counterexample, for half as long as it took to find."""
        taken = clock.now() - searches.began
        # Half of what is left of the limit is kept for confirming the counterexample.
        spare = (self.limit.remaining or math.inf) / 2
        deadline = self._end.within(min(max(_LEAST_SECONDS_BELOW, taken / 2), spare))
        tally = outcome.tally
        while self._is_large(in_hand := tally.failures[0]) and not deadline.passed:
            shards = searches.below(in_hand.case.n, outcome.stopping_shard_key)
            yield from _for_a_smaller_counterexample([Phase(shards, deadline)], outcome)
            if tally.failures[0] is in_hand:
                break

    def _enumerate(self, outcome: Outcome, planned_seconds: float) -> Iterator[Phase]:
        """Every graph of the next sizes, unless an earlier size was left unfinished."""
        if geng.is_installed() and self._unfinished_stage is None:
            planned = self._end.within(planned_seconds)
            latest = self._end.within(self._most_enumeration_seconds)
            yield from self._size_by_size(outcome, planned, latest)
            self._unfinished_stage = outcome.stopped_in

    def _every_graph(self, sizes: range, deadline: Deadline) -> Phase:
        space = replace(self.space, conjecture=replace(self.space.conjecture, sizes=sizes))
        return Phase(to_the_first_failure(space.in_family(0)), deadline)

    def _size_by_size(
        self, outcome: Outcome, planned: Deadline, deadline: Deadline
    ) -> Iterator[Phase]:
        """For as long as the next size is expected to end as `planned`."""
        tally = outcome.tally
        while self.exhausted_to < geng.MOST_VERTICES and self._needed < (planned.remaining or 0):
            began, before = clock.now(), tally.cases + tally.skipped
            n = self.exhausted_to + 1
            if not self.space.conjecture.may_have(n):
                if n > _SKIPPED_TO:
                    return
                self.exhausted_to = n
                continue
            yield self._every_graph(range(n, n + 1), deadline)
            if outcome.stopped_in is not None:
                return
            self.exhausted_to = n
            if count := tally.cases + tally.skipped - before:
                growth = count / self._last_count if self._last_count else 10
                seconds = clock.now() - began
                if count < _FEW_GRAPHS:  # most of that time may have gone to starting workers
                    seconds = min(seconds, 0.02 + _SECONDS_A_GRAPH * count)
                # Each size has more times as many graphs as the last had.
                self._last_count, self._needed = count, 1.5 * growth * seconds


def _for_a_smaller_counterexample(phases: Iterable[Phase], outcome: Outcome) -> Iterator[Phase]:
    """Run `phases` with the counterexample set aside, and put it back if they find none.

    The hunt has its answer either way, so their running out of time does not cut it short.
    """
    tally = outcome.tally
    in_hand, cut_short = tally.failures, outcome.cut_short
    tally.failures, outcome.stopped_in = [], None
    yield from phases
    tally.failures, outcome.cut_short = tally.failures or in_hand, cut_short
