"""Child processes and scratch files that never outlive this process, however it ends.

A process that is killed can tidy nothing. So a small shell waits at the end of a pipe, and when
that closes, it kills the children that were last listed and removes the scratch folder.
"""

import atexit
import contextlib
import ctypes
import os
import signal
import subprocess
import sys
import tempfile
import threading
import uuid
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, NoReturn, TypeAlias

Process: TypeAlias = "subprocess.Popen[bytes]"

_JANITOR = (
    'while read -r line; do groups=$line; done; for g in $groups; do kill -9 "-$g"; done; '
    'rm -rf -- "$0"'
)


class _Janitor:
    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.groups: set[int] = set()
        self.shell: Process | None = None
        self.folder = Path()

    @property
    def is_running(self) -> bool:
        return self.shell is not None and self.shell.poll() is None

    def tell(self) -> None:
        """List the groups for the shell, which is started first if it is not running."""
        if not self.is_running:
            self.folder = Path(tempfile.gettempdir(), f"pardom-{uuid.uuid4().hex}").absolute()
            self.shell = subprocess.Popen(
                ["/bin/sh", "-c", _JANITOR, self.folder],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                cwd="/",
                start_new_session=True,
            )
        assert self.shell and self.shell.stdin
        with contextlib.suppress(BrokenPipeError):
            self.shell.stdin.write(f"{' '.join(map(str, self.groups))}\n".encode())

    def start_if_needed(self) -> None:
        if not self.is_running:
            self.tell()

    def dismiss(self) -> None:
        if self.shell:
            self.shell.communicate()

    def forget(self) -> None:
        """In a fork, whose copy of the pipe would keep the shell waiting."""
        if self.shell and self.shell.stdin:
            self.shell.stdin.close()
        self.__init__()  # type: ignore[misc]


_janitor = _Janitor()
atexit.register(_janitor.dismiss)
os.register_at_fork(after_in_child=_janitor.forget)


def start(command: Sequence[str], **options: Any) -> Process:
    """In a process group of its own, which Ctrl-C does not reach. Follow it with `end`."""
    with _janitor.lock:
        _janitor.start_if_needed()
        process: Process = subprocess.Popen(command, start_new_session=True, **options)
        _janitor.groups.add(process.pid)
        _janitor.tell()
    return process


class Forked:
    """A fork that runs `life` in a process group of its own. Follow it with `end`."""

    def __init__(self, life: Callable[[], object]) -> None:
        self.returncode: int | None = None
        for stream in filter(None, (sys.stdout, sys.stderr)):
            stream.flush()  # or the fork would write it too
        with _janitor.lock:
            _janitor.start_if_needed()
            self.pid = os.fork()
            if self.pid:
                os.setpgid(self.pid, self.pid)
                _janitor.groups.add(self.pid)
                _janitor.tell()
                return
        try:
            life()
        finally:
            os._exit(1)

    def kill(self) -> None:
        if self.returncode is None:
            os.kill(self.pid, signal.SIGKILL)

    def wait(self) -> int:
        if self.returncode is None:
            self.returncode = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
        return self.returncode


def ending(status: int) -> str:
    """Say how a process with this return code ended."""
    if status < 0:
        return f"died of signal {-status} ({signal.strsignal(-status)})"
    return f"exited with status {status}"


def signal_group(process: "Process | Forked", number: int) -> None:
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.killpg(process.pid, number)


def end(process: "Process | Forked") -> None:
    """With all that it started."""
    with _janitor.lock:
        if process.pid in _janitor.groups:
            signal_group(process, signal.SIGKILL)
            _janitor.groups.remove(process.pid)
            _janitor.tell()
    process.kill()
    process.wait()


@contextlib.contextmanager
def running(command: Sequence[str], **options: Any) -> Iterator[Process]:
    with start(command, **options) as process:
        try:
            yield process
        finally:
            end(process)


@contextlib.contextmanager
def exit_as_an_error(who: str) -> Iterator[None]:
    """On `os._exit` or C's `exit`, end with the status 2: a 0 would pass for a verdict."""
    libc, watched, exit_at_once = ctypes.CDLL(None), [os.getpid()], os._exit

    def on_exit(_: object) -> None:
        if os.getpid() in watched:
            os.write(2, f"error: {who} ended the process\n".encode(errors="replace"))
            exit_at_once(2)

    def in_place_of_exit(status: int) -> NoReturn:
        on_exit(None)
        exit_at_once(status)

    handler = ctypes.CFUNCTYPE(None, ctypes.c_void_p)(on_exit)
    libc["__cxa_atexit"](handler, None, handler)
    os._exit = in_place_of_exit
    try:
        yield
    finally:
        os._exit = exit_at_once
        watched.clear()
        libc["__cxa_finalize"](handler)  # the only way to remove a handler is to run it


@contextlib.contextmanager
def scratch_folder() -> Iterator[Path]:
    with _janitor.lock:
        _janitor.start_if_needed()
        _janitor.folder.mkdir(mode=0o700, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=_janitor.folder, ignore_cleanup_errors=True) as folder:
        yield Path(folder)
