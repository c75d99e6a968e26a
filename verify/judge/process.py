"""Running a command that may hang, flood its output or leave children behind."""

import contextlib
import os
import selectors
import signal
import subprocess
import threading
from collections.abc import Iterator, Sequence
from typing import IO, Literal, NamedTuple

from pardom.core.errors import InputError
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
    with _exit_on_sigterm():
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
                return _watch(process, Deadline.after(seconds))
            finally:
                _end_group(process)


def _end_group(process: "subprocess.Popen[bytes]") -> None:
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.killpg(process.pid, signal.SIGKILL)
    process.kill()


def _watch(process: "subprocess.Popen[bytes]", deadline: Deadline) -> Ended:
    output, errors = bytearray(), bytearray()
    assert process.stdout and process.stderr
    with selectors.DefaultSelector() as pipes:
        pipes.register(process.stdout, selectors.EVENT_READ, output)
        pipes.register(process.stderr, selectors.EVENT_READ, errors)
        while pipes.get_map() and not deadline.passed:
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
    try:
        return Ended(process.wait(deadline.remaining), bytes(output), bytes(errors))
    except subprocess.TimeoutExpired:
        return Ended("timeout", bytes(output), bytes(errors))


@contextlib.contextmanager
def _exit_on_sigterm() -> Iterator[None]:
    """Unwind instead of dying at once, so that the command is not orphaned."""

    def leave(number: int, _frame: object) -> None:
        raise SystemExit(128 + number)

    if threading.current_thread() is not threading.main_thread():
        yield
        return
    endings = [s for s in (signal.SIGTERM, signal.SIGHUP) if signal.getsignal(s) == signal.SIG_DFL]
    for ending in endings:
        signal.signal(ending, leave)
    try:
        yield
    finally:
        for ending in endings:
            signal.signal(ending, signal.SIG_DFL)
