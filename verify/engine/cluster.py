"""Running calls on a Dask cluster."""

import pickle
import uuid
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import CancelledError
from contextlib import ExitStack, suppress
from functools import partial
from typing import Any, TypeVar, cast

from pardom.core.errors import InputError, WorkerDied
from pardom.core.runtime.deadlines import Deadline, clock
from pardom.core.runtime.pickling import packed
from pardom.core.runtime.workers import OnCheckpoint, in_a_worker

T = TypeVar("T")

_CONNECT_SECONDS = 10
_POLL_SECONDS = 0.25


def _run(call: bytes, run: str) -> Any:
    """In a process of its own. Dask's threads can be neither interrupted nor ended.

    The client sets the event `run` when it is done, and hears under that topic of each compilation.
    """
    from distributed import Event, get_worker

    worker = get_worker()
    clock.on_pause = lambda is_paused: worker.log_event(run, (worker.address, is_paused))
    return in_a_worker(partial(_unpacked_and_run, call), Deadline(cancel=cast(Any, Event(run))))


def _unpacked_and_run(call: bytes) -> Any:
    return pickle.loads(call)()


def on_cluster(
    calls: Iterable[Callable[[], T]],
    address: str,
    deadline: Deadline,
    on_checkpoint: OnCheckpoint | None,
) -> Generator[T, None, None]:
    """Dask reruns what a lost worker held; each result is still taken exactly once.

    Only whole results come back.
    """
    try:
        from distributed import Client, Event, KilledWorker
    except ImportError:
        raise InputError("a scheduler needs Dask: install pardom's extra `cluster`") from None
    try:
        seconds = min(_CONNECT_SECONDS, 1 + (deadline.remaining or _CONNECT_SECONDS))
        client = Client(address, timeout=seconds, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    pending, taken = iter(calls), 0
    futures: deque[Any] = deque()
    run = f"pardom-{uuid.uuid4()}"
    is_over, compiling, pause = Event(run, client), dict[str, bool](), ExitStack()
    client.subscribe_topic(run, lambda event: compiling.update([event[1]]))
    gone = WorkerDied(f"the Dask scheduler at {address} went away")
    try:
        while not deadline.passed:
            # A client that has lost its scheduler cancels its futures, and tries to reconnect.
            if client.status != "running":
                raise gone
            threads = client.nthreads()
            pause.close()
            if any(compiling.get(worker) for worker in threads):
                pause.enter_context(clock.paused())
            window = 8 * max(1, sum(threads.values()))
            while len(futures) < window and (call := next(pending, None)) is not None:
                # Equal calls would be merged if they were pure.
                futures.append(client.submit(_run, packed(call), run, pure=False))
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
        pause.close()
        with suppress(Exception):
            if client.status == "running":
                is_over.set()
        with suppress(Exception):
            client.close(timeout=1)
