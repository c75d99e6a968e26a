"""A hunt that is not told where to look: every graph for as far as that is quick, then search."""

import math
from collections.abc import Iterator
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
# A large find may be slow to confirm and shrink, so a long hunt lists on for so long after one.
_SECONDS_TO_LIST_BELOW = 6


class PlainPlan:
    """The phases of such a hunt, for the driver. Afterwards it says how far it was exhaustive."""

    def __init__(self, limit: Deadline, seconds: float | None = None) -> None:
        """It takes so many `seconds`, or else all until the limit, or else the usual time."""
        self.limit, self.seconds = limit, seconds
        self.exhausted_to = 0
        # How many graphs the last size had, and how many seconds the next is expected to take.
        self._last_count, self._needed = 0, 0.0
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
        # A long hunt starts as a usual one would, since most finds come early.
        turns = [end.within(seconds / 3), end] if seconds > 2 * SECONDS else [end]
        tally, searches, unfinished = outcome.tally, None, None
        large_find: list[Failure] = []
        for turn in turns:
            if geng.is_installed() and unfinished is None:
                share = _EXHAUSTING_SHARE * (seconds if turn is end else SECONDS)
                planned = end.within(_SECONDS_TO_LIST_BELOW if large_find else share)
                latest = end.within(_EXHAUSTING_SHARE * seconds)
                yield from self._size_by_size(outcome, planned, latest)
                unfinished = outcome.stopped_in
            if tally.failures or large_find:
                break
            searches = searches or Searches(self.space, self.exhausted_to)
            yield Phase(searches.shards, turn)
            if tally.failures:
                yield from self._smaller(searches, outcome, end)
                if not self._is_large(tally.failures[0]):
                    break
                large_find, tally.failures = tally.failures, []
            if turn is not end and not end.is_cancelled:
                outcome.stopped_in = outcome.cut_short = None
        tally.failures = tally.failures or large_find
        outcome.stopped_in = unfinished or walks.STAGE
        if (end.passed or large_find) and not end.is_cancelled:  # a search has no other end
            outcome.cut_short = None

    def _is_large(self, find: Failure) -> bool:
        return find.case.n > self.exhausted_to + _LEFT_TO_THE_SHRINKER

    def _smaller(self, searches: Searches, outcome: Outcome, end: Deadline) -> Iterator[Phase]:
        """Search on below the size of a find, for half as long as the search for it has taken."""
        taken = clock.now() - searches.began
        # Half of what is left of the limit is kept for confirming the find.
        spare = (self.limit.remaining or math.inf) / 2
        deadline = end.within(min(max(_LEAST_SECONDS_BELOW, taken / 2), spare))
        tally, ending = outcome.tally, (outcome.stopped_in, outcome.cut_short)
        while self._is_large(tally.failures[0]) and not deadline.passed:
            found, tally.failures = tally.failures, []
            yield Phase(searches.below(found[0].case.n, outcome.stopping_shard), deadline)
            outcome.stopped_in, outcome.cut_short = ending
            if not tally.failures:
                tally.failures = found
                break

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
