"""The loop behind `check`, `judge` and `hunt`: run shards of cases, and add up their tallies."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice

from pardom.core.alarm import Alarm, alarm
from pardom.core.limits import NEVER, Deadline
from pardom.verify.cases import Case, Property
from pardom.verify.execution import Execution
from pardom.verify.journal import Journal
from pardom.verify.tally import Tally

Enough = Callable[[Tally], bool]


@dataclass(frozen=True)
class Shard:
    """A piece of work that does not depend on the number of cores.

    `key` identifies it in a journal; `share` is how much of the whole is done after it.
    """

    stage: str
    run: Callable[[], Tally]
    key: str = ""
    share: float | None = None


def never(_tally: Tally) -> bool:
    return False


def has_failed(tally: Tally) -> bool:
    return bool(tally.failures)


def run_cases(
    check: Property,
    stage: str,
    cases: Callable[[], Iterable[Case]],
    enough: Enough = never,
    keep: int = 1,
) -> Tally:
    tally = Tally(keep)
    for case in cases():
        tally.run(check, case, stage)
        if enough(tally):
            break
    return tally


def batches(cases: Iterable[Case], size: int) -> Iterator[Callable[[], Iterable[Case]]]:
    remaining = iter(cases)
    while batch := list(islice(remaining, size)):
        yield partial(iter, batch)


def tallies(
    shards: Iterable[Shard],
    execution: Execution,
    deadline: Deadline = NEVER,
    journal: Journal | None = None,
) -> Generator[tuple[Shard, Tally], None, None]:
    """Each shard's tally, in order: from the journal as far as that goes, then by running it."""
    remaining: Iterator[Shard] = iter(shards)
    while journal and (shard := next(remaining, None)):
        if (tally := journal.recall(shard.key)) is None:
            remaining = chain([shard], remaining)
            break
        yield shard, tally
    started: deque[Shard] = deque()

    def calls() -> Iterator[Callable[[], Tally]]:
        for shard in remaining:
            started.append(shard)
            yield shard.run

    with closing(execution.results(calls(), deadline)) as results:
        for tally in results:
            shard = started.popleft()
            if journal:
                journal.append(shard.key, tally)
            yield shard, tally
    if deadline.passed and (unfinished := next(chain(started, remaining), None)):
        raise Interrupted(unfinished.stage)


def until(deadline: Deadline, shards: Iterator[Shard], stage: str) -> Iterator[Shard]:
    """For shards from a stream, which can keep its reader waiting past the deadline."""
    while deadline.remaining is not None:
        try:
            with alarm(deadline.remaining + 0.01):
                shard = next(shards, None)
        except Alarm:
            raise Interrupted(stage) from None
        if shard is None:
            return
        yield shard
    yield from shards


class Interrupted(Exception):
    """The deadline passed in the middle of this stage."""


def explore(
    shards: Iterable[Shard],
    execution: Execution,
    enough: Enough = never,
    deadline: Deadline = NEVER,
    journal: Journal | None = None,
    start: Tally | None = None,
) -> Run:
    """Run the shards until there is `enough`, the time is up, or none is left."""
    total = start or Tally()
    try:
        with closing(tallies(shards, execution, deadline, journal)) as arriving:
            for shard, tally in arriving:
                total.add(tally)
                execution.progress(shard.stage, total.cases, shard.share)
                if enough(total):
                    return Run(total, stopped_in=shard.stage)
    except Interrupted as interrupted:
        return Run(total, stopped_in=str(interrupted), is_out_of_time=True)
    return Run(total)


@dataclass(frozen=True)
class Run:
    """`stopped_in` names the stage that may not have been run to its end."""

    tally: Tally
    stopped_in: str | None = None
    is_out_of_time: bool = False
