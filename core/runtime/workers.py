"""Child processes that can be ended at any moment.

Native solvers ignore Ctrl-C and overrun their timers, so they run here. `multiprocessing` will
not do: it re-runs an unguarded main script, and it cannot start inside a Dask worker.
"""

from __future__ import annotations

import atexit
import contextlib
import os
import pickle
import select
import subprocess
import sys
import threading
import traceback
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextvars import ContextVar
from functools import partial
from multiprocessing.connection import Connection, Pipe, wait
from typing import Any, NamedTuple, TypeVar

from pardom.core.errors import OutOfTime, RunWarning, WorkerDied
from pardom.core.runtime import processes
from pardom.core.runtime.deadlines import NEVER, POLL_SECONDS, Deadline, clock

T = TypeVar("T")
Task = Callable[[], Iterable[T]]
OnCheckpoint = Callable[[int, Any], None]

_START = (
    "import sys; sys.path[:] = sys.argv[2:]; from pardom.core.runtime.workers import serve; "
    "serve(int(sys.argv[1]))"
)

_HEARTBEAT_SECONDS = _SECONDS_TO_FINISH = 0.02
# How long a call has to obey a stop request, before its worker is ended.
_SECONDS_TO_STOP = 0.1
# How many calls for each job may be started beyond the first that is unfinished.
_LOOKAHEAD = 64

checkpoints: ContextVar[Callable[[Any], None] | None] = ContextVar("checkpoints", default=None)
# In a worker: whether a message is waiting. During a task, that can only be a stop request.
_has_a_message: ContextVar[Callable[[], object] | None] = ContextVar("has_a_message", default=None)


def checkpoint(state: object) -> None:
    """Hand in what is done so far, in case the call that is running never returns."""
    if sink := checkpoints.get():
        sink(state)


class _StopRequested(BaseException):
    """Not an Exception, so that the handlers of the call that is running let it through."""


def stop_if_requested() -> None:
    """Cooperative cancellation: leave a call whose result is not wanted, and keep its worker."""
    has_a_message = _has_a_message.get()
    if has_a_message and has_a_message():
        raise _StopRequested


class _Surroundings(NamedTuple):
    """What a user's function may depend on, and what may have changed since a worker started."""

    folder: str
    environment: dict[str, str]
    path: list[str]

    @classmethod
    def here(cls) -> _Surroundings:
        return cls(os.getcwd(), dict(os.environ), sys.path)

    def enter(self) -> None:
        os.chdir(self.folder)
        sys.path[:] = self.path
        if self.environment != os.environ:
            os.environ.clear()
            os.environ.update(self.environment)


def _spawned(descriptor: int) -> processes.Process:
    return processes.start(
        [sys.executable, "-c", _START, str(descriptor), *sys.path],
        pass_fds=[descriptor],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,  # solvers print there
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
    )


class Worker:
    """`launch` starts a process that calls `serve` with the descriptor that it is given."""

    def __init__(self, launch: Callable[[int], Any] = _spawned) -> None:
        self.connection, theirs = Pipe()
        self.compiling = contextlib.ExitStack()
        self.is_compiling = False
        with theirs:
            self.process = launch(theirs.fileno())

    def start(self, task: bytes, surroundings: _Surroundings | None) -> None:
        with contextlib.suppress(OSError):  # its death shows when we listen
            self.connection.send((surroundings, task))

    def request_stop(self) -> None:
        with contextlib.suppress(OSError):
            self.connection.send(None)

    def receive(self) -> tuple[str, Any]:
        try:
            kind, content = self.connection.recv()
        except (EOFError, OSError):
            self.end()
            error = WorkerDied(f"a worker process {processes.ending(self.process.wait())}")
            error.status = self.process.wait()
            return "died", error
        if kind == "compiling":
            self.is_compiling = content
            if self.is_compiling:
                self.compiling.enter_context(clock.paused())
            else:
                self.compiling.close()
        return kind, content

    def end(self) -> None:
        self.compiling.close()
        processes.end(self.process)
        self.connection.close()


# Starting a worker and importing a solver takes a second, so idle ones are kept, for any thread.
_idle: list[Worker] = []
os.register_at_fork(after_in_child=_idle.clear)


@atexit.register
def end_idle_workers() -> None:
    while _idle:
        _idle.pop().end()


def _a_worker() -> Worker:
    with contextlib.suppress(IndexError):
        while (worker := _idle.pop()).process.poll() is not None:
            worker.end()
        return worker
    return Worker()


class _Pool:
    """Busy workers, each with a tag. Leaving the `with` block ends those still busy."""

    def __init__(self, deadline: Deadline, runs_users_code: bool = False) -> None:
        self.deadline, self.runs_users_code = deadline, runs_users_code
        self.busy: dict[Any, tuple[Worker, int]] = {}

    def __enter__(self) -> _Pool:
        return self

    def __exit__(self, kind: type | None, *_: object) -> None:
        try:
            # A compilation that is always cut short would never be done.
            while kind in (None, GeneratorExit) and not self.deadline.is_cancelled:
                if not any(worker.is_compiling for worker, _ in self.busy.values()):
                    break
                list(self.messages(None))
        finally:
            for worker, _tag in self.busy.values():
                worker.end()

    def start(self, task: Task[Any], tag: int) -> None:
        if self.runs_users_code:
            from pardom.core.runtime.pickling import packed

            sent, surroundings = packed(task), _Surroundings.here()
        else:  # which would take as long as a small oracle call does
            sent, surroundings = pickle.dumps(task), None
        worker = _a_worker()
        self.busy[worker.connection] = worker, tag
        worker.start(sent, surroundings)

    @contextlib.contextmanager
    def stopping_cooperatively(self) -> Iterator[None]:
        """After the block, ask the busy workers to stop. Those that do so soon are kept."""
        try:
            yield
        finally:
            for worker, _tag in self.busy.values():
                worker.request_stop()
            self.let_finish(len(self.busy), _SECONDS_TO_STOP)

    def let_finish(self, count: int, seconds: float) -> None:
        """Wait a moment for `count` more workers to be idle, and drop what they send."""
        left_busy = max(0, len(self.busy) - count)
        a_moment = Deadline(cancel=self.deadline.cancel).within(seconds)
        with contextlib.suppress(Exception):
            while len(self.busy) > left_busy and not a_moment.passed:
                list(self.messages(a_moment.remaining))

    def messages(self, timeout: float | None) -> Iterator[tuple[int, str, Any]]:
        """What arrives soon: the tag of its task, its kind and its content."""
        seconds = POLL_SECONDS if timeout is None else min(timeout, POLL_SECONDS)
        for connection in wait(list(self.busy), seconds):
            worker, tag = self.busy[connection]
            kind, content = worker.receive()
            if kind in ("done", "error", "died"):
                del self.busy[connection]
                if kind != "died":
                    _idle.append(worker)
            yield tag, kind, content


def streamed(
    tasks: Sequence[Task[T]],
    deadline: Deadline = NEVER,
    head_start: float = 0.0,
    heartbeat: T | None = None,
    runs_users_code: bool = False,
) -> Generator[T, None, None]:
    """Run tasks at once, and yield what any of them yields until the deadline.

    Each task starts `head_start` seconds after the one before, so easy work needs one process.
    If one dies the others go on, and `WorkerDied` is raised only if all die. A `heartbeat` is
    yielded between messages, many times a second, so that the caller can work too.
    """
    waiting, next_start, alive = list(tasks), Deadline(0.0), len(tasks)
    with _Pool(deadline, runs_users_code) as pool:
        try:
            while (waiting or pool.busy) and not deadline.passed:
                if waiting and (next_start.passed or not pool.busy):
                    pool.start(waiting.pop(0), 0)
                    next_start = deadline.within(head_start)
                wake = next_start if waiting else deadline
                if heartbeat is not None:
                    yield heartbeat
                    wake = wake.within(_HEARTBEAT_SECONDS)
                for _, kind, content in pool.messages(wake.remaining):
                    if kind == "item":
                        yield content
                    elif kind == "died" or isinstance(content, MemoryError):
                        if not (alive := alive - 1):
                            raise content
                        said = f"{str(content) or 'a worker ran out of memory'}: the others go on"
                        warnings.warn(said, RunWarning, stacklevel=1)
                    elif kind == "error":
                        raise content
        except GeneratorExit:
            # The task that gave the last word is about to finish, and is worth keeping.
            pool.let_finish(1, _SECONDS_TO_FINISH)
            raise


def in_order(
    calls: Iterable[Callable[[], T]],
    jobs: int,
    deadline: Deadline = NEVER,
    on_checkpoint: OnCheckpoint | None = None,
) -> Generator[T, None, None]:
    """The calls' results in order, `jobs` at a time, until the deadline. Reads `calls` lazily.

    A call whose worker dies is run once more. A result that is early is also a checkpoint.
    """
    pending, started, yielded = iter(calls), 0, 0
    finished: dict[int, T] = {}
    untried: dict[int, Task[T]] = {}
    with _Pool(deadline, runs_users_code=True) as pool, pool.stopping_cooperatively():
        while not deadline.passed:
            while len(pool.busy) < jobs and started - yielded < _LOOKAHEAD * jobs:
                if (call := next(pending, None)) is None:
                    break
                untried[started] = partial(once, call)
                pool.start(untried[started], started)
                started += 1
            if not pool.busy:
                return
            for tag, kind, content in pool.messages(deadline.remaining):
                if kind == "item":
                    finished[tag] = content
                    untried.pop(tag, None)
                if on_checkpoint and (kind == "checkpoint" or (kind == "item" and tag > yielded)):
                    on_checkpoint(tag, content)
                if kind == "died" and tag in untried:
                    warnings.warn(f"{content}: its work is run again", RunWarning, stacklevel=1)
                    pool.start(untried.pop(tag), tag)
                elif kind == "error" or (kind == "died" and yielded <= tag not in finished):
                    raise content
            while yielded in finished:
                yield finished.pop(yielded)
                yielded += 1


def in_a_worker(call: Callable[[], T], deadline: Deadline) -> T:
    """The call's result, or `OutOfTime`. For native code, which nothing else can stop."""
    results = list(streamed([partial(once, call)], deadline))
    if not results:
        raise OutOfTime(deadline.reason)
    return results[0]


def once(call: Callable[[], T]) -> Iterator[T]:
    yield call()


def _pickled(message: object) -> bytes:
    try:
        return pickle.dumps(message)
    except (pickle.PicklingError, AttributeError, TypeError):
        # A user's class came here by value, and only by value can its objects go back.
        import cloudpickle

        return bytes(cloudpickle.dumps(message))


def serve(descriptor: int) -> None:
    """A worker's life: run each task that arrives, and send back what it yields."""
    connection, lock = Connection(descriptor), threading.Lock()
    os.set_inheritable(descriptor, False)

    def send(kind: str, content: object) -> None:
        with lock:
            connection.send_bytes(_pickled((kind, content)))

    inbox = select.poll()
    inbox.register(descriptor, select.POLLIN)
    _has_a_message.set(partial(inbox.poll, 0))
    checkpoints.set(partial(send, "checkpoint"))
    clock.on_pause = partial(send, "compiling")
    with contextlib.suppress(EOFError, ConnectionError):
        while True:
            if (message := connection.recv()) is None:
                continue  # a stop request for the last task
            surroundings, task = message
            try:
                if surroundings:
                    surroundings.enter()
                for item in pickle.loads(task)():
                    send("item", item)
                send("done", None)
            except _StopRequested:
                send("done", None)
            except Exception as error:
                error.add_note(f"In a worker process:\n{traceback.format_exc()}")
                send("error", error)
