"""Running calls in a fork of this process, which a user's function may crash, end or hang.

A fork starts in milliseconds, where a worker takes a second, and it has the user's functions
without their being pickled. It is kept between calls, so that they stay warm.
"""

import os
import sys
import uuid
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast

from pardom.core.runtime import pickling, processes
from pardom.core.runtime.deadlines import POLL_SECONDS, Deadline
from pardom.core.runtime.workers import Worker, once, serve

T = TypeVar("T")

_MOST_IDLE = 4
# By their keys, the longest idle first. A `Fork` that is sent to a worker again finds its own here.
_idle: dict[uuid.UUID, Worker] = {}
os.register_at_fork(after_in_child=_idle.clear)


class Fork:
    """A call may refer to the `inherited` objects, whether or not they can be pickled."""

    def __init__(self, *inherited: object) -> None:
        self.inherited, self._key = inherited, uuid.uuid4()

    def run(
        self,
        call: Callable[[], T],
        deadline: Deadline,
        on_checkpoint: Callable[[Any], None] | None = None,
    ) -> T:
        """Return the call's result. After `OutOfTime` or `WorkerDied`, the next call forks anew."""
        task = pickling.packed(partial(once, call), self.inherited)
        worker = _idle.pop(self._key, None) or Worker(self._launch)
        kind, content, result = "", None, None
        try:
            worker.start(task, None)
            while kind not in ("done", "error", "died"):
                deadline.enforce()
                if worker.connection.poll(POLL_SECONDS):
                    kind, content = worker.receive()
                    result = content if kind == "item" else result
                    if kind == "checkpoint" and on_checkpoint:
                        on_checkpoint(content)
        finally:
            if kind in ("done", "error"):
                self._keep(worker)
            else:
                worker.end()
        if isinstance(content, Exception):
            raise content
        return cast(T, result)

    def _launch(self, descriptor: int) -> processes.Forked:
        def life() -> None:
            pickling.inheritance[:] = self.inherited
            sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__  # not a progress bar's wrappers
            serve(descriptor)

        return processes.Forked(life)

    def _keep(self, worker: Worker) -> None:
        _idle[self._key] = worker
        if len(_idle) > _MOST_IDLE:
            _idle.pop(next(iter(_idle))).end()
