"""A hunt that is not told where to look: a proof, or else small graphs and then search."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from pardom.core.runtime.deadlines import Deadline, clock
from pardom.generators.graphs import ATLAS_SIZE
from pardom.verify.engine.driver import Outcome, Phase
from pardom.verify.engine.shards import Shard
from pardom.verify.engine.shrinker import SHRINK_SECONDS
from pardom.verify.engine.tally import FEWEST_CASES, Failure, Tally
from pardom.verify.engine.verdicts import SEARCH
from pardom.verify.hunt.cases import SearchSpace, to_the_first_failure
from pardom.verify.hunt.conjecture import ConjectureProperty
from pardom.verify.hunt.proving import ProofAttempt, is_settled
from pardom.verify.hunt.schedule import Searches, quick_look_at_the_stock
from pardom.verify.hunt.search import geng
from pardom.verify.hunt.search.graph6_streams import run_blocks
from pardom.verify.language.restrictions import may_have

SECONDS = 10
# However slow the statement, a verdict needs every graph of up to so many vertices, or every
# layout of one shape fewer. That may take the time that workers need to start, beyond the plan's.
_NEEDED_TO, _SECONDS_TO_START = 6, 2
_SECONDS_TO_LOAD = 30
_LEAST_SECONDS_TO_PROVE, _SECONDS_FOR_TREES, _SECONDS_BELOW_A_TREE = 8, 6, 4
# The most that listing and sifting one of a few graphs was measured to take.
_SECONDS_A_GRAPH, _FEW_GRAPHS = 2e-5, 1_000
_EXHAUSTING_SHARE, _SAMPLING_SHARE, _SHRINKING_SHARE = 0.4, 0.7, 0.5
# Beyond this size, a class cannot be listed without knowing how long the smaller sizes took.
_SKIPPED_TO = 10
_SECONDS_BEFORE_THE_STOCK, _STOCK_SHARE, _SECONDS_BELOW_THE_STOCK = 0.5, 0.2, 1.5
_LEAST_SECONDS_BELOW, _LEFT_TO_THE_SHRINKER = 0.5, 4
# A large counterexample may be slow to confirm and shrink. So after one, a long hunt enumerates
# the next sizes, if they are expected to take no longer than this.
_SECONDS_TO_ENUMERATE_BELOW = 6


class PlainPlan:
    """The phases of such a hunt, for the driver. Afterwards it says how far it was exhaustive."""

    def __init__(
        self,
        space: SearchSpace,
        sampled: int,
        limit: Deadline,
        seconds: float | None,
        attempt: ProofAttempt,
    ) -> None:
        """It takes so many `seconds`, or else all until the limit, or else the usual time.

        Of a family that cannot be listed, it starts with so many `sampled` members.
        """
        self.space, self.sampled, self.limit = space, sampled, limit
        self.attempt = attempt
        self._planned_seconds = seconds
        self.exhausted_to = space.conjecture.sizes.start - 1
        # How many graphs the last size had, and how many seconds the next is expected to take.
        self._last_count, self._needed = 0, 0.0
        # The stage in which enumeration stopped before the end of a size, if it did.
        self._unfinished_stage: str | None = None
        self._has_sampled = False
        is_until_the_limit = limit.has_limit and seconds is None
        self.seconds_to_shrink = (
            SHRINK_SECONDS if is_until_the_limit else _SHRINKING_SHARE * (seconds or SECONDS)
        )

    def phases(self, outcome: Outcome) -> Iterator[Phase]:
        untested, seconds = self.space.conjecture.untested, self._planned_seconds
        self._end = self.limit.within(seconds) if seconds else self.limit.by_default(SECONDS)
        self._seconds = self._end.remaining or 0
        for phase in self._phases(outcome):
            yield phase
            for doubt in outcome.tally.seen:  # so that no later shard looks for it again
                untested.pop(doubt, None)

    def _smallest(self, outcome: Outcome) -> Iterator[Phase]:
        """Try every member of up to 7 vertices, or as many as a slow statement allows."""
        conjecture, family = self.space.conjecture, self.space.family
        largest, deadline = ATLAS_SIZE, self.limit
        if conjecture.is_slow:
            deadline = self.limit.within(self._seconds + _SECONDS_TO_START)
        if family.every and (conjecture.is_slow or family.is_geometric):
            largest = _NEEDED_TO - family.is_geometric
        if not self.space.can_exhaust(conjecture.sizes.start):  # those are sampled
            largest = max(largest, conjecture.sizes.start)
        yield self._every_graph(largest, deadline)
        if outcome.stopped_in is None:
            self.exhausted_to = max(self.exhausted_to, largest)
        elif outcome.cut_short and deadline.passed and not self.limit.passed:
            said = f"its {self._seconds:.0f} s ran out among the smallest cases"
            outcome.cut_short = f"{said}: give it a larger budget, a time limit or max_n"

    def _phases(self, outcome: Outcome) -> Iterator[Phase]:
        if self.attempt.can_prove:
            seconds = max(_LEAST_SECONDS_TO_PROVE, self._seconds / 2)
            yield from self.attempt.phases(outcome, self.limit.share(0.7).within(seconds))
            if is_settled(outcome):
                return
        yield from self._smallest(outcome)
        if outcome.stopped_in is not None or outcome.tally.undecided:
            return
        yield from self._known_graphs(outcome)
        if outcome.tally.failures:
            return
        if self._may_fail_on_a_tree():
            seconds = max(_SECONDS_FOR_TREES, self._seconds / 10)
            yield from self.attempt.phases(outcome, self.limit.share(0.3).within(seconds))
        if outcome.tally.failures:
            self._end = self._end.share(0.5).within(_SECONDS_BELOW_A_TREE)
            self._seconds = self._end.remaining or 0
            yield from _for_a_smaller_counterexample(self._larger(outcome), outcome)
        elif not is_settled(outcome):
            yield from self._larger(outcome)

    def _may_fail_on_a_tree(self) -> bool:
        """If the hypothesis names a class, that has been tried in place of the trees."""
        conjecture = self.space.conjecture
        allowed = conjecture.restrictions(_SKIPPED_TO)
        has_leaves = 1 in allowed.degrees and not allowed.is_regular
        return conjecture.family == "graphs" and has_leaves and not self.attempt.can_prove

    def _larger(self, outcome: Outcome) -> Iterator[Phase]:
        self._keep_half_the_time()
        end, seconds = self._end, self._seconds
        # A long hunt starts as a usual one would, since most counterexamples come early.
        turns = [end.within(seconds / 3), end] if seconds > 2 * SECONDS else [end]
        tally, searches = outcome.tally, None
        for turn in turns:
            planned = _EXHAUSTING_SHARE * (seconds if searches else min(seconds, SECONDS))
            yield from self._enumerate(outcome, planned)
            yield from self._sample(outcome)
            if tally.failures:
                break
            searches = searches or Searches(self.space, self.exhausted_to, tally)
            yield Phase(searches.shards, turn)
            if tally.failures:
                yield from self._search_below(searches, outcome)
                if turn is not end and self._is_large(tally.failures[0]):
                    next_sizes = self._enumerate(outcome, _SECONDS_TO_ENUMERATE_BELOW)
                    yield from _for_a_smaller_counterexample(next_sizes, outcome)
                break
            if turn is not end and not end.is_cancelled:
                outcome.stopped_in = outcome.cut_short = None
        outcome.stopped_in = self._unfinished_stage or SEARCH
        if end.passed and not end.is_cancelled:  # a search has no other end
            outcome.cut_short = None

    def _sample(self, outcome: Outcome) -> Iterator[Phase]:
        """Once, if too few graphs were listed for a verdict, draw some that meet the hypothesis."""
        tally = outcome.tally
        listed = tally.cases - sum(tally.sizes.get(SEARCH, {}).values())
        if not (tally.failures or self._has_sampled) and listed < FEWEST_CASES:
            self._has_sampled = True
            samples = self.space.of_the_hypothesis(self.exhausted_to)
            yield Phase(to_the_first_failure(samples), self._end.share(_SAMPLING_SHARE))

    def _keep_half_the_time(self) -> None:
        """Starting a worker, or a proof, can take all of a short plan."""
        if (self._end.remaining or 0) < self._seconds / 2:
            self._end = self.limit.within(self._seconds / 2)

    def _known_graphs(self, outcome: Outcome) -> Iterator[Phase]:
        """Look at the stock, once the sizes that take no time have been listed."""
        if not (self.space.conjecture.is_slow or self.space.family.is_geometric):
            loading = Shard(SEARCH, partial(_load_compiled_code, self.space.conjecture))
            yield Phase([loading], self.limit.within(_SECONDS_TO_LOAD))
        self._keep_half_the_time()
        yield from self._enumerate(outcome, _SECONDS_BEFORE_THE_STOCK)
        tally, n = outcome.tally, self.exhausted_to + 1
        if n > _SKIPPED_TO and not may_have(self.space.conjecture.where, n):  # no more is listed
            yield from self._sample(outcome)
        if tally.failures or self.space.family.is_geometric or self.space.family.step is None:
            outcome.cut_short = None
            return
        deadline = self._end.within(_STOCK_SHARE * self._seconds)
        yield Phase(quick_look_at_the_stock(self.space), deadline)
        outcome.stopped_in = outcome.cut_short = None
        if tally.failures:
            next_sizes = self._enumerate(
                outcome, _SECONDS_BELOW_THE_STOCK, tally.failures[0].case.n
            )
            yield from _for_a_smaller_counterexample(next_sizes, outcome)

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

    def _enumerate(
        self, outcome: Outcome, planned_seconds: float, below: float = math.inf
    ) -> Iterator[Phase]:
        """Every graph of the next sizes, unless an earlier size was left unfinished."""
        if self._unfinished_stage is None:
            planned = self._end.within(planned_seconds)
            latest = self._end.within(_EXHAUSTING_SHARE * self._seconds)
            yield from self._size_by_size(outcome, planned, latest, below)
            self._unfinished_stage = outcome.stopped_in

    def _every_graph(self, largest: int, deadline: Deadline) -> Phase:
        """From the first size that has not been exhausted."""
        conjecture = replace(self.space.conjecture, sizes=range(self.exhausted_to + 1, largest + 1))
        shards = replace(self.space, conjecture=conjecture).in_family(self.sampled)
        return Phase(to_the_first_failure(shards), deadline)

    def _can_list(self, n: int) -> bool:
        has_geng = geng.is_installed() and n <= geng.MOST_VERTICES
        return n <= self.space.family.every_up_to or (has_geng and self.space.can_exhaust(n))

    def _size_by_size(
        self, outcome: Outcome, planned: Deadline, deadline: Deadline, below: float
    ) -> Iterator[Phase]:
        """For as long as the next size is expected to end as `planned`."""
        tally = outcome.tally
        while self._can_list(n := self.exhausted_to + 1) and n < below:
            if n > ATLAS_SIZE and self._needed >= (planned.remaining or 0):
                return
            began, before = clock.now(), tally.cases + tally.skipped
            if not may_have(self.space.conjecture.where, n):
                if n > _SKIPPED_TO:
                    return
                self.exhausted_to = n
                continue
            yield self._every_graph(n, deadline if n > ATLAS_SIZE else self._end)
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


def _load_compiled_code(conjecture: ConjectureProperty, start: int = 0) -> Tally:
    """Run one graph through the kernels, and count nothing."""
    run_blocks(replace(conjecture, untested={}), SEARCH, Tally(), [(1, b"E???\n")], 0)
    return Tally()


def _for_a_smaller_counterexample(phases: Iterable[Phase], outcome: Outcome) -> Iterator[Phase]:
    """Run `phases` with the counterexample set aside, and put it back unless they find a smaller.

    The hunt has its answer either way, so their running out of time does not cut it short.
    """
    tally = outcome.tally
    in_hand, cut_short = tally.failures, outcome.cut_short
    tally.failures, outcome.stopped_in = [], None
    yield from phases
    if not tally.failures or tally.failures[0].case.n > in_hand[0].case.n:
        tally.failures = in_hand
    outcome.cut_short = cut_short
