"""Shards: pieces of work that do not depend on the number of cores, and running them in order."""

from __future__ import annotations

import copy
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import groupby, islice

from pardom.core.errors import OutOfTime, WorkerDied
from pardom.core.runtime.alarm import alarm
from pardom.core.runtime.deadlines import Deadline
from pardom.core.runtime.workers import checkpoint, stop_if_requested
from pardom.verify.engine.cases import Case, Property
from pardom.verify.engine.execution import Execution
from pardom.verify.engine.journal import Checkpoint, Journal
from pardom.verify.engine.tally import Tally

Enough = Callable[[Tally], bool]

_CHECKPOINT_SECONDS = 0.3


def never(tally: Tally) -> bool:
    return False


def has_failed(tally: Tally) -> bool:
    return bool(tally.failures)


def has_timed_out(tally: Tally) -> bool:
    return any(failure.fault.kind == "timeout" for failure in tally.failures)


def is_stuck(tally: Tally) -> bool:
    """After calls that ran out of time, larger cases would only take as long again, each."""
    return has_timed_out(tally) or tally.undecided - tally.undefined >= 2


@dataclass(frozen=True)
class Shard:
    """Some cases of one `stage`. No later shard counts if the tally up to this one is `enough`.

    `key` identifies it in a journal, and then `run` takes the position to `start` from. If getting
    back to there `is_costly`, fresh shards go first. `share` is how much is done after it.
    If it `may_overtake`, and its own tally is enough, it does not wait for earlier shards to end.
    """

    stage: str
    run: Callable[..., Tally]
    key: str = ""
    share: float | None = None
    is_costly: bool = False
    enough: Enough = never
    may_overtake: bool = False
    # Which of the driver's verifications it belongs to.
    owner: int = 0


class Checkpointer:
    """A shard calls this as it goes, so that an ending loses only the last moment's work."""

    def __init__(self, tally: Tally, flush: Callable[[], None] | None = None) -> None:
        self.tally, self._flush, self._due = tally, flush, 0.0

    def __call__(self, position: int) -> None:
        stop_if_requested()
        if time.monotonic() >= self._due:
            if self._flush:
                self._flush()
            checkpoint(Checkpoint(self.tally, position))
            self._due = time.monotonic() + _CHECKPOINT_SECONDS


def run_cases(
    check: Property,
    stage: str,
    cases: Callable[[], Iterable[Case]],
    enough: Enough = never,
    keep: int = 1,
    start: int = 0,
) -> Tally:
    tally = Tally(keep)
    reached = Checkpointer(tally)
    for position, case in enumerate(islice(cases(), start, None), start + 1):
        tally.run(check, case, stage)
        if enough(tally):
            break
        reached(position)
    return tally


def batches(cases: Iterable[Case], size: int) -> Iterator[Callable[[], Iterable[Case]]]:
    remaining = iter(cases)
    while batch := list(islice(remaining, size)):
        yield partial(iter, batch)


def until(deadline: Deadline, shards: Iterator[Shard]) -> Iterator[Shard]:
    """Making a shard may read a stream, or call a user's generator, and so outlast the deadline."""
    while True:
        with alarm(deadline):
            shard = next(shards, None)
        if shard is None:
            return
        yield shard


class Interrupted(Exception):
    """The run ended at this shard, or with None before the first."""

    def __init__(self, shard: Shard | None, reason: str) -> None:
        self.shard, self.reason = shard, reason


class _Overtaken(Exception):
    """A shard has ended the run, while earlier ones were unfinished."""


class _BegunShard:
    """`earlier` is from the journal, and `latest` has this run's work added to it."""

    def __init__(self, shard: Shard, journal: Journal | None) -> None:
        self.shard, self.journal = shard, journal if shard.key else None
        self.earlier = self.latest = self.journal.recall(shard.key) if self.journal else None

    @property
    def is_finished(self) -> bool:
        return self.latest is not None and self.latest.position is None

    def reach(self, state: Checkpoint | Tally) -> None:
        if self.is_finished:
            return
        tally, position = state if isinstance(state, Checkpoint) else (state, None)
        if self.earlier:
            tally, later = copy.deepcopy(self.earlier.tally), tally
            tally.add(later)
        elif position is not None:
            tally = copy.deepcopy(tally)  # in this process, the shard goes on adding to it
        self.latest = Checkpoint(tally, position)
        if self.journal:
            self.journal.append(self.shard.key, tally, position)


def _stage_of(shard: Shard) -> tuple[int, str]:
    return shard.owner, shard.stage


def _may_count_beside(shard: Shard, unfinished: Shard) -> bool:
    """A hunt, whose shards have keys, takes all stages but the unfinished one as complete."""
    return shard.owner == unfinished.owner and (shard.stage == unfinished.stage or not shard.key)


class ShardQueue:
    """Each shard's tally, in order, from the journal or by running it."""

    def __init__(self, shards: Iterable[Shard], journal: Journal | None) -> None:
        self._shards, self._journal = shards, journal
        self._queue: deque[_BegunShard] = deque()
        self._running: dict[int, _BegunShard] = {}
        self._put_off: list[_BegunShard] = []
        self._newest: Shard | None = None
        self._is_exhausted = False

    def tallies(
        self, execution: Execution, deadline: Deadline
    ) -> Generator[tuple[Shard, Tally], None, None]:
        """Before `Interrupted` comes what is done of the shards that were begun."""
        reason = None
        try:
            with closing(execution.results(self._calls(), deadline, self._keep)) as results:
                for number, tally in enumerate(results):
                    self._running.pop(number).reach(tally)
                    yield from self._finished()
        except (WorkerDied, OutOfTime) as error:
            reason = str(error)
        except _Overtaken:
            pass
        yield from self._finished()
        if self._is_exhausted and not self._queue:
            return
        last = self._queue[0].shard if self._queue else self._newest
        for begun in (*self._queue, *self._put_off):
            if begun.latest and last and _may_count_beside(begun.shard, last):
                yield begun.shard, begun.latest.tally
        raise Interrupted(last, reason or deadline.reason)

    def _in_turn(self) -> Iterator[_BegunShard]:
        for _, shards in groupby(self._shards, _stage_of):
            for shard in shards:
                self._newest, begun = shard, _BegunShard(shard, self._journal)
                if begun.earlier and not begun.is_finished and shard.is_costly:
                    self._put_off.append(begun)
                else:
                    yield begun
            while self._put_off:
                yield self._put_off.pop(0)

    def _calls(self) -> Iterator[Callable[[], Tally]]:
        number = 0
        for begun in self._in_turn():
            self._queue.append(begun)
            if not begun.is_finished:
                self._running[number] = begun
                number += 1
                run, earlier = begun.shard.run, begun.earlier
                yield partial(run, start=earlier.position) if earlier else run
        self._is_exhausted = True

    def _keep(self, number: int, state: Checkpoint | Tally) -> None:
        begun = self._running[number]
        begun.reach(state)
        if begun.shard.may_overtake and isinstance(state, Tally) and begun.shard.enough(state):
            raise _Overtaken

    def _finished(self) -> Iterator[tuple[Shard, Tally]]:
        while self._queue and self._queue[0].is_finished:
            begun = self._queue.popleft()
            assert begun.latest
            yield begun.shard, begun.latest.tally
