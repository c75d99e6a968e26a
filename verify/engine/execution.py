"""Where calls run: in this process or a fork of it, on this machine's cores, or on a cluster."""

from __future__ import annotations

import threading
import warnings
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

from pardom.core.errors import OutOfTime, RunWarning, WorkerDied
from pardom.core.model.exact import whole
from pardom.core.runtime.alarm import alarm
from pardom.core.runtime.cores import available_cores
from pardom.core.runtime.deadlines import NEVER, Deadline
from pardom.core.runtime.forks import Fork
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
    # A user's function may end its process, so it is never called in this one.
    runs_users_code: bool = False
    # Stands in for the workers, if those functions cannot be sent to one.
    fork: Fork | None = None

    @classmethod
    def of(cls, jobs: int | None, scheduler: str | None, progress: Progress | None) -> Execution:
        cores = available_cores() if jobs is None else whole(jobs, "jobs", 1, _MOST_JOBS)
        return cls(cores, scheduler, progress or silent)

    def _is_here(self, deadline: Deadline) -> bool:
        # Only in the main thread can a call that hangs be interrupted.
        is_alone = self.jobs == 1 and threading.current_thread() is threading.main_thread()
        return is_alone and not (self.scheduler or deadline.has_limit or self.runs_users_code)

    def suited_to(self, users_code: Sequence[object], deadline: Deadline) -> Execution:
        """Return the execution for calls that use these functions, or objects that hold some."""
        if not users_code:
            return self
        try:
            list(in_order([partial(bool, users_code)], 1, Deadline(cancel=deadline.cancel)))
        except Exception as error:
            if self.jobs > 1 or self.scheduler:
                cause = f"{type(error).__name__}: {error!s:.200}"
                said = f"a function cannot be sent to a worker ({cause}), so one core is used"
                warnings.warn(said, RunWarning, stacklevel=2)
            return Execution(1, None, self.progress, True, Fork(*users_code))
        return replace(self, runs_users_code=True)

    def results(
        self,
        calls: Iterable[Callable[[], T]],
        deadline: Deadline = NEVER,
        on_checkpoint: OnCheckpoint | None = None,
    ) -> Generator[T, None, None]:
        """The calls' results in order, until the deadline."""
        if self.fork:
            return _in_a_fork(self.fork, calls, deadline, on_checkpoint)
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


def _in_a_fork(
    fork: Fork,
    calls: Iterable[Callable[[], T]],
    deadline: Deadline,
    on_checkpoint: OnCheckpoint | None,
) -> Generator[T, None, None]:
    with suppress(OutOfTime):
        for number, call in enumerate(calls):
            yield fork.run(call, deadline, on_checkpoint and partial(on_checkpoint, number))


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
