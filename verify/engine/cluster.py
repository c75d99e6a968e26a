"""Running calls on a Dask cluster."""

import pickle
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import CancelledError
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

from pardom.core.errors import InputError, WorkerDied
from pardom.core.runtime.deadlines import GRACE_SECONDS, Deadline
from pardom.core.runtime.pickling import packed
from pardom.core.runtime.workers import OnCheckpoint, in_a_worker

T = TypeVar("T")

_CONNECT_SECONDS = 10
_POLL_SECONDS = 0.25


def _run(call: bytes, seconds: float | None) -> Any:
    """In a process of its own. Dask's threads can be neither interrupted nor ended."""
    return in_a_worker(partial(_unpacked_and_run, call), Deadline.after(seconds))


def _unpacked_and_run(call: bytes) -> Any:
    return pickle.loads(call)()


def on_cluster(
    calls: Iterable[Callable[[], T]],
    address: str,
    deadline: Deadline,
    on_checkpoint: OnCheckpoint | None,
) -> Generator[T, None, None]:
    """Dask reruns what a lost worker held; each result is still taken exactly once.

    A task that has begun stops only at its time limit, and only whole results come back.
    """
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError("a scheduler needs Dask: install pardom's extra `cluster`") from None
    try:
        seconds = min(_CONNECT_SECONDS, 1 + (deadline.remaining or _CONNECT_SECONDS))
        client = Client(address, timeout=seconds, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    pending, taken = iter(calls), 0
    futures: deque[Any] = deque()

    def seconds_left() -> float | None:
        return deadline.extended(GRACE_SECONDS).remaining or None

    gone = WorkerDied(f"the Dask scheduler at {address} went away")
    try:
        while not deadline.passed:
            # A client that has lost its scheduler cancels its futures, and tries to reconnect.
            if client.status != "running":
                raise gone
            window = 8 * max(1, client.scheduler_info(n_workers=0).get("total_threads", 1))
            while len(futures) < window and (call := next(pending, None)) is not None:
                # Equal calls would be merged if they were pure.
                futures.append(client.submit(_run, packed(call), seconds_left(), pure=False))
            if not futures:
                return
            try:
                result = futures[0].result(_POLL_SECONDS)
            except TimeoutError:
                continue
            futures.popleft()
            taken += 1
            yield result
        for number, future in enumerate(futures, taken):
            if on_checkpoint and future.status == "finished":
                on_checkpoint(number, future.result(_POLL_SECONDS))
    except KilledWorker as error:
        raise WorkerDied(f"the cluster gave up on a shard: {error}") from None
    except Exception as error:
        if client.status != "running" or isinstance(error, CancelledError | OSError):
            raise gone from None
        raise
    finally:
        with suppress(Exception):
            client.close(timeout=1)
