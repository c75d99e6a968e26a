"""Where calls run: in this process, on this machine's cores, or on a Dask cluster."""

from __future__ import annotations

import operator
from collections import deque
from collections.abc import Callable, Generator, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from pardom.core.errors import InputError, Undecided
from pardom.core.exact import whole
from pardom.core.limits import NEVER, Deadline
from pardom.core.workers import available_cores, in_order

T = TypeVar("T")
# What is being run, the cases so far, and the share that is done if that is known.
Progress = Callable[[str, int, float | None], None]

_MOST_JOBS = 1024
_CONNECT_SECONDS = 10


def silent(_stage: str, _cases: int, _share: float | None) -> None:
    pass


@dataclass(frozen=True)
class Execution:
    jobs: int = 1
    scheduler: str | None = None
    progress: Progress = silent

    @classmethod
    def of(cls, jobs: int | None, scheduler: str | None, progress: Progress | None) -> Execution:
        cores = available_cores() if jobs is None else whole(jobs, "jobs", 1, _MOST_JOBS)
        return cls(cores, scheduler, progress or silent)

    def results(
        self, calls: Iterable[Callable[[], T]], deadline: Deadline = NEVER
    ) -> Generator[T, None, None]:
        """The calls' results in order, until the deadline."""
        if self.scheduler is not None:
            return _on_cluster(calls, self.scheduler, deadline)
        if self.jobs == 1 and deadline == NEVER:
            return (call() for call in calls)
        return in_order(calls, self.jobs, deadline)


def _on_cluster(
    calls: Iterable[Callable[[], T]], address: str, deadline: Deadline
) -> Generator[T, None, None]:
    """Dask reruns what a lost worker held; each result is still taken exactly once."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError("a scheduler needs Dask: install pardom's extra `cluster`") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    pending = iter(calls)
    futures: deque[Any] = deque()
    with client:
        while not deadline.passed:
            window = 8 * max(1, sum(client.nthreads().values()))
            while len(futures) < window and (call := next(pending, None)) is not None:
                # Equal calls would be merged if they were pure.
                futures.append(client.submit(operator.call, call, pure=False))
            if not futures:
                return
            try:
                result = futures.popleft().result(deadline.remaining)
            except TimeoutError:
                return
            except KilledWorker as error:
                raise Undecided(f"the cluster gave up on a shard: {error}") from None
            yield result
