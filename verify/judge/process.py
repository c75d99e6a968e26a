"""Running a command that may hang, flood its output or leave children behind."""

import contextlib
import os
import selectors
import signal
import subprocess
import threading
from collections.abc import Iterator, Sequence
from typing import IO, Literal, NamedTuple

from pardom.core.errors import InputError, Undecided
from pardom.core.limits import Deadline

MAX_OUTPUT_BYTES = 8 << 20
_ERROR_TAIL_BYTES = 2_000
_POLL_SECONDS = 0.02


class Ended(NamedTuple):
    """`status` is the exit status, negative for a signal, or why the command was stopped."""

    status: int | Literal["timeout", "flood"]
    output: bytes
    errors: bytes


def run(command: Sequence[str], stdin: IO[bytes], seconds: float) -> Ended:
    """Whatever happens, the command's whole process group is gone afterwards."""
    with _endings_held() as endings:
        try:
            process = subprocess.Popen(
                command,
                stdin=stdin,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                start_new_session=True,
            )
        except OSError as error:
            raise InputError(f"cannot run {command[0]}: {error.strerror}") from None
        with process:
            try:
                return _watch(process, Deadline.after(seconds), endings)
            finally:
                _end_group(process)


def _end_group(process: "subprocess.Popen[bytes]") -> None:
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.killpg(process.pid, signal.SIGKILL)
    process.kill()


def _watch(process: "subprocess.Popen[bytes]", deadline: Deadline, endings: list[int]) -> Ended:
    output, errors = bytearray(), bytearray()
    assert process.stdout and process.stderr
    with selectors.DefaultSelector() as pipes:
        pipes.register(process.stdout, selectors.EVENT_READ, output)
        pipes.register(process.stderr, selectors.EVENT_READ, errors)
        while pipes.get_map() and not deadline.passed and not endings:
            # A child may hold the pipes open, so the command's own end is what counts.
            if has_ended := process.poll() is not None:
                _end_group(process)
            ready = pipes.select(0 if has_ended else _POLL_SECONDS)
            if has_ended and not ready:
                break
            for pipe, _ in ready:
                if not (chunk := os.read(pipe.fd, 1 << 16)):
                    pipes.unregister(pipe.fileobj)
                pipe.data.extend(chunk)
            del errors[:-_ERROR_TAIL_BYTES]
            if len(output) > MAX_OUTPUT_BYTES:
                return Ended("flood", bytes(output[:200]), bytes(errors))
    while process.poll() is None and not deadline.passed and not endings:
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(_POLL_SECONDS)
    return Ended(
        "timeout" if process.returncode is None else process.returncode,
        bytes(output),
        bytes(errors),
    )


@contextlib.contextmanager
def _endings_held() -> Iterator[list[int]]:
    """Note Ctrl-C and its like, and act on them afterwards: sooner could orphan the command."""
    received: list[int] = []
    endings = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
    is_main = threading.current_thread() is threading.main_thread()
    handlers = {
        ending: signal.signal(ending, lambda number, _frame: received.append(number))
        for ending in endings
        if is_main and signal.getsignal(ending) not in (signal.SIG_IGN, None)
    }
    try:
        yield received
    finally:
        for ending, handler in handlers.items():
            signal.signal(ending, handler)
        if received:
            signal.raise_signal(received[0])
            raise Undecided("the judge was interrupted")
