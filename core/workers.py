"""Child processes that can be ended at any moment.

Native solvers ignore Ctrl-C and overrun their timers, so they run here. `multiprocessing` will
not do: it re-runs an unguarded main script, and it cannot start inside a Dask worker.
"""

from __future__ import annotations

import atexit
import contextlib
import ctypes
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from functools import partial
from multiprocessing.connection import Connection, Pipe, wait
from typing import Any, TypeVar

from pardom.core.errors import Undecided
from pardom.core.limits import NEVER, Deadline

T = TypeVar("T")
Task = Callable[[], Iterable[T]]

_PR_SET_PDEATHSIG = 1
_START = (
    "import sys; sys.path[:] = sys.argv[3:]; from pardom.core.workers import serve; "
    "serve(int(sys.argv[1]), int(sys.argv[2]))"
)


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class _Worker:
    def __init__(self) -> None:
        self.connection, theirs = Pipe()
        with theirs:
            self.process = subprocess.Popen(
                [sys.executable, "-c", _START, str(theirs.fileno()), str(os.getpid()), *sys.path],
                pass_fds=[theirs.fileno()],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,  # solvers print there
                start_new_session=True,  # Ctrl-C reaches the parent alone, which ends the rest
                env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
            )

    def start(self, task: Task[Any]) -> None:
        import cloudpickle

        surroundings = (os.getcwd(), dict(os.environ), sys.path)
        self.connection.send((surroundings, cloudpickle.dumps(task)))

    def receive(self) -> tuple[str, Any]:
        try:
            kind, content = self.connection.recv()
        except (EOFError, OSError):
            raise Undecided(f"a worker process died with status {self.process.wait()}") from None
        if kind == "error":
            raise content
        return kind, content

    def end(self) -> None:
        self.process.terminate()
        try:
            self.process.wait(0.5)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()
        self.connection.close()


# Starting a worker and importing a solver takes a second, so idle ones are kept. They are kept
# by process and thread: Linux ends a worker when the thread that started it ends.
_idle: dict[tuple[int, threading.Thread], list[_Worker]] = {}


def _own_idle() -> list[_Worker]:
    return _idle.setdefault((os.getpid(), threading.current_thread()), [])


@atexit.register
def end_idle_workers(only_orphans: bool = False) -> None:
    for pid, thread in list(_idle):
        if pid == os.getpid() and not (only_orphans and thread.is_alive()):
            for worker in _idle.pop((pid, thread), []):
                worker.end()


class _Crew:
    """Busy workers, each with a tag. Leaving the `with` block ends those still busy."""

    def __init__(self) -> None:
        self.busy: dict[Any, tuple[_Worker, int]] = {}

    def __enter__(self) -> _Crew:
        return self

    def __exit__(self, *_: object) -> None:
        for worker, _tag in self.busy.values():
            worker.end()

    def start(self, task: Task[Any], tag: int) -> None:
        idle = _own_idle()
        while idle and idle[-1].process.poll() is not None:
            idle.pop().end()
        if not idle:
            end_idle_workers(only_orphans=True)
        worker = idle.pop() if idle else _Worker()
        self.busy[worker.connection] = worker, tag
        worker.start(task)

    def results(self, timeout: float | None) -> Iterator[tuple[int, Any]]:
        """What arrives within `timeout`, with the tag of its task."""
        for connection in wait(list(self.busy), timeout):
            worker, tag = self.busy[connection]
            kind, content = worker.receive()
            if kind == "item":
                yield tag, content
            else:
                _own_idle().append(self.busy.pop(connection)[0])


def streamed(
    tasks: Sequence[Task[T]], deadline: Deadline = NEVER, head_start: float = 0.0
) -> Generator[T, None, None]:
    """Run the tasks at once, and yield what any of them yields until the deadline.

    Each task starts `head_start` seconds after the one before, so easy work needs one process.
    """
    waiting, next_start = list(tasks), Deadline(0.0)
    with _Crew() as crew:
        try:
            while (waiting or crew.busy) and not deadline.passed:
                if waiting and (next_start.passed or not crew.busy):
                    crew.start(waiting.pop(0), 0)
                    next_start = Deadline(time.monotonic() + head_start)
                wake = Deadline(min(deadline.at, next_start.at)) if waiting else deadline
                for _, item in crew.results(wake.remaining):
                    yield item
        except GeneratorExit:
            # The task that gave the last word is about to finish, and is worth keeping.
            with contextlib.suppress(Exception):
                list(crew.results(0.02))
            raise


def in_order(
    calls: Iterable[Callable[[], T]], jobs: int, deadline: Deadline = NEVER
) -> Generator[T, None, None]:
    """The calls' results in order, `jobs` at a time, until the deadline. Reads `calls` lazily."""
    pending, started, yielded = iter(calls), 0, 0
    finished: dict[int, T] = {}
    with _Crew() as crew:
        while not deadline.passed:
            while len(crew.busy) < jobs and started - yielded < 64 * jobs:
                if (call := next(pending, None)) is None:
                    break
                crew.start(partial(_once, call), started)
                started += 1
            if not crew.busy:
                return
            finished.update(crew.results(deadline.remaining))
            while yielded in finished:
                yield finished.pop(yielded)
                yielded += 1


def _once(call: Callable[[], T]) -> Iterator[T]:
    yield call()


def serve(descriptor: int, parent: int) -> None:
    """A worker's life: run each task that arrives, and send back what it yields."""
    _die_with(parent)
    connection = Connection(descriptor)
    os.set_inheritable(descriptor, False)
    with contextlib.suppress(EOFError, ConnectionError):
        while True:
            (folder, environment, sys.path[:]), task = connection.recv()
            try:
                os.chdir(folder)
                if environment != os.environ:
                    os.environ.clear()
                    os.environ.update(environment)
                for item in pickle.loads(task)():
                    connection.send(("item", item))
                connection.send(("done", None))
            except Exception as error:
                error.add_note(f"In a worker process:\n{traceback.format_exc()}")
                connection.send(("error", error))


def _die_with(parent: int) -> None:
    """End with the parent, even if that is killed while a solver here holds the interpreter."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os.kill(os.getpid(), signal.SIGTERM)

    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)
    threading.Thread(target=watch, daemon=True).start()
