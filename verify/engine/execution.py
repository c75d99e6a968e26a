"""Where calls run: in this process, on this machine's cores, or on a Dask cluster."""

from __future__ import annotations

import threading
import warnings
from collections.abc import Callable, Generator, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

from pardom.core.errors import OutOfTime, RunWarning, WorkerDied
from pardom.core.model.exact import whole
from pardom.core.runtime.alarm import alarm
from pardom.core.runtime.cores import available_cores
from pardom.core.runtime.deadlines import NEVER, Deadline
from pardom.core.runtime.workers import OnCheckpoint, checkpoints, in_order

T = TypeVar("T")
# What is being run, the cases so far, and the share that is done if that is known.
Progress = Callable[[str, int, float | None], None]

_MOST_JOBS = 1024


def silent(_stage: str, _cases: int, _share: float | None) -> None:
    pass


@dataclass(frozen=True)
class Execution:
    jobs: int = 1
    scheduler: str | None = None
    progress: Progress = silent
    stays_here: bool = False

    @classmethod
    def of(cls, jobs: int | None, scheduler: str | None, progress: Progress | None) -> Execution:
        cores = available_cores() if jobs is None else whole(jobs, "jobs", 1, _MOST_JOBS)
        return cls(cores, scheduler, progress or silent)

    def _is_here(self, deadline: Deadline) -> bool:
        # Only in the main thread can a function that hangs be interrupted.
        is_alone = self.jobs == 1 and threading.current_thread() is threading.main_thread()
        return self.stays_here or (is_alone and not self.scheduler and not deadline.has_limit)

    def suited_to(self, functions: object, deadline: Deadline) -> Execution:
        """In this process, with a warning, if the user's functions cannot be sent to another."""
        try:
            if not self._is_here(deadline):
                list(in_order([partial(bool, [functions])], 1, Deadline(cancel=deadline.cancel)))
        except Exception as error:
            cause = f"{type(error).__name__}: {error!s:.200}"
            said = f"the function cannot be sent to a worker ({cause}), so it runs in this process"
            warnings.warn(said, RunWarning, stacklevel=2)
            return replace(self, jobs=1, scheduler=None, stays_here=True)
        return self

    def results(
        self,
        calls: Iterable[Callable[[], T]],
        deadline: Deadline = NEVER,
        on_checkpoint: OnCheckpoint | None = None,
    ) -> Generator[T, None, None]:
        """The calls' results in order, until the deadline."""
        if self._is_here(deadline):
            return _here(calls, deadline, on_checkpoint)
        if self.scheduler is not None:
            from pardom.verify.engine.cluster import on_cluster

            return on_cluster(calls, self.scheduler, deadline, on_checkpoint)
        return in_order(calls, self.jobs, deadline, on_checkpoint)

    def furthest(self, calls: Sequence[Callable[[], T]], deadline: Deadline) -> dict[int, T]:
        """Each call's result or, failing that, its last checkpoint. Never on a cluster."""
        reached: dict[int, T] = {}
        local = replace(self, scheduler=None)
        try:
            for number, result in enumerate(local.results(calls, deadline, reached.__setitem__)):
                reached[number] = result
        except WorkerDied as error:
            warnings.warn(str(error), RunWarning, stacklevel=1)
        return reached


def _here(
    calls: Iterable[Callable[[], T]], deadline: Deadline, on_checkpoint: OnCheckpoint | None
) -> Generator[T, None, None]:
    for number, call in enumerate(calls):
        sink = checkpoints.set(on_checkpoint and partial(on_checkpoint, number))
        try:
            deadline.enforce()
            with alarm(deadline):
                result = call()
        except OutOfTime:
            return
        finally:
            checkpoints.reset(sink)
        yield result
