"""A hunt that is not told where to look: every graph for as far as that is quick, then search."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import count

from pardom.core.runtime.deadlines import Deadline, clock
from pardom.generators.families import seeded
from pardom.generators.graphs import ATLAS_SIZE
from pardom.verify.engine.driver import Outcome, Phase
from pardom.verify.engine.shards import Shard
from pardom.verify.engine.shrinker import SHRINK_SECONDS
from pardom.verify.hunt.cases import SearchSpace, to_the_first_failure
from pardom.verify.hunt.invariants.bitsets import MAX_SIZE
from pardom.verify.hunt.search import geng, walks

SECONDS = 10
_SECONDS_A_GRAPH = 2e-5  # the most that listing and sifting one was measured to take
_EXHAUSTING_SHARE, _SHRINKING_SHARE = 0.4, 0.5
_WALK_STEPS, _WALK_WORK = 60_000, 5e6
_BLOCKS, _BLOCKS_A_SHARD = 995, 5


class PlainPlan:
    """The phases of such a hunt, for the driver. Afterwards it says how far it was exhaustive."""

    def __init__(self, limit: Deadline, seconds: float | None = None) -> None:
        """It takes so many `seconds`, or else all until the limit, or else the usual time."""
        self.limit, self.seconds = limit, seconds
        self.exhausted_to = 0
        # Without a time limit, a counterexample is shrunk for a part of the usual time.
        is_until_the_limit = limit.has_limit and seconds is None
        self.seconds_to_shrink = (
            SHRINK_SECONDS if is_until_the_limit else _SHRINKING_SHARE * SECONDS
        )

    def phases(self, space: SearchSpace, outcome: Outcome) -> Iterator[Phase]:
        self.space = space
        end = self.limit.within(self.seconds) if self.seconds else self.limit.by_default(SECONDS)
        exhausting = end.share(_EXHAUSTING_SHARE)
        yield self._every_graph(range(1, ATLAS_SIZE + 1), self.limit)
        if outcome.stopped_in is not None or outcome.tally.undecided:
            return
        self.exhausted_to = ATLAS_SIZE
        if geng.is_installed():
            yield from self._size_by_size(outcome, exhausting)
        unfinished = outcome.stopped_in
        if not outcome.tally.failures:
            yield Phase(to_the_first_failure(_searches(self.space, self.exhausted_to)), end)
        outcome.stopped_in = unfinished or walks.STAGE
        if end.passed and not end.is_cancelled:  # a search has no other end
            outcome.cut_short = None

    def _every_graph(self, sizes: range, deadline: Deadline) -> Phase:
        space = replace(self.space, conjecture=replace(self.space.conjecture, sizes=sizes))
        return Phase(to_the_first_failure(space.in_family(0)), deadline)

    def _size_by_size(self, outcome: Outcome, deadline: Deadline) -> Iterator[Phase]:
        """For as long as the next size is expected to end in time."""
        tally, last_count, needed = outcome.tally, 0, 0.0
        while self.exhausted_to < geng.MOST_VERTICES and needed < (deadline.remaining or 0):
            began, before = clock.now(), tally.cases + tally.skipped
            n = self.exhausted_to + 1
            yield self._every_graph(range(n, n + 1), deadline)
            if outcome.stopped_in is not None:
                return
            self.exhausted_to = n
            if count := tally.cases + tally.skipped - before:
                growth = count / last_count if last_count else 10
                # The first sizes also pay for starting the workers.
                seconds = min(clock.now() - began, 0.02 + _SECONDS_A_GRAPH * count)
                # Each size has more times as many graphs as the last had.
                last_count, needed = count, 1.5 * growth * seconds


def _searches(space: SearchSpace, exhausted: int) -> Iterator[Shard]:
    """By turns: small blocks, and walks on a block or a whole graph, on ever more vertices."""
    conjecture, stage = replace(space.conjecture, sizes=range(1, MAX_SIZE + 1)), walks.STAGE
    is_regular = conjecture.restrictions(MAX_SIZE).is_regular
    for number in count():
        first, rng = number // 2 * _BLOCKS_A_SHARD, seeded(space.seed, number)
        if number % 2 == 0 and first < _BLOCKS and not is_regular:
            blocks = range(first, first + _BLOCKS_A_SHARD)
            yield Shard(stage, partial(walks.constructions, conjecture, blocks), f"blocks {first}")
            continue
        reach = min(MAX_SIZE, exhausted + 12 + number // 3)
        n = min(rng.randint(exhausted + 1, reach), rng.randint(exhausted + 1, reach + 20))
        work = _WALK_WORK * (1 + number / 200)
        run = partial(walks.compiled_walk, conjecture, n, _WALK_STEPS, work, (space.seed, number))
        yield Shard(stage, run, f"planned walk {number} on {n}")
