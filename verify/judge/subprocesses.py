"""Running a command that may hang, flood its output or leave children behind."""

import contextlib
import os
import selectors
import signal
import subprocess
from collections.abc import Sequence
from typing import IO, Literal, NamedTuple

from pardom.core.errors import InputError
from pardom.core.runtime import processes
from pardom.core.runtime.deadlines import Deadline

MAX_OUTPUT_BYTES = 8 << 20
_ERROR_TAIL_BYTES = 2_000
_POLL_SECONDS = 0.02


class Ended(NamedTuple):
    """`status` is the exit status, negative for a signal, or why the command was ended."""

    status: int | Literal["timeout", "flood"]
    output: bytes
    errors: bytes
    was_asked_to_stop: bool


def run(
    command: Sequence[str],
    stdin: IO[bytes],
    seconds: float,
    stop_after: float | None = None,
    keeps_output: bool = True,
) -> Ended:
    """After `stop_after` comes SIGTERM, and `seconds` more. No child outlives this call."""
    with contextlib.ExitStack() as stack:
        stdout = subprocess.PIPE if keeps_output else subprocess.DEVNULL
        try:
            started = processes.running(command, stdin=stdin, stdout=stdout, stderr=subprocess.PIPE)
            process = stack.enter_context(started)
        except OSError as error:
            raise InputError(f"cannot run {command[0]}: {error.strerror}") from None
        pipes = stack.enter_context(selectors.PollSelector())
        output, errors = bytearray(), bytearray()
        for pipe, received in ((process.stdout, output), (process.stderr, errors)):
            if pipe:
                pipes.register(pipe, selectors.EVENT_READ, received)
        status = _watch(process, pipes, Deadline.after(stop_after or seconds), output, errors)
        is_asked = stop_after is not None and status == "timeout"
        if is_asked:
            processes.signal_group(process, signal.SIGTERM)
            status = _watch(
                process, pipes, Deadline.after(seconds), output, errors, is_patient=True
            )
        return Ended(status, bytes(output), bytes(errors), is_asked)


def _watch(
    process: processes.Process,
    pipes: selectors.BaseSelector,
    deadline: Deadline,
    output: bytearray,
    errors: bytearray,
    is_patient: bool = False,
) -> int | Literal["timeout", "flood"]:
    """A child may hold the pipes open, so the command's own end is what counts. But SIGTERM ends a
    wrapper before the solver inside it has answered, so then we wait for the pipes."""
    while pipes.get_map() and not deadline.passed:
        has_ended = not is_patient and process.poll() is not None
        if has_ended:
            processes.signal_group(process, signal.SIGKILL)
        ready = pipes.select(0 if has_ended else _POLL_SECONDS)
        if has_ended and not ready:
            break
        for pipe, _ in ready:
            if not (chunk := os.read(pipe.fd, 1 << 16)):
                pipes.unregister(pipe.fileobj)
            pipe.data.extend(chunk)
        del errors[:-_ERROR_TAIL_BYTES]
        if len(output) > MAX_OUTPUT_BYTES:
            return "flood"
    for _ in range(100):  # it is about to end, and `wait` would sleep for a millisecond
        if process.poll() is None:
            os.sched_yield()
    while process.poll() is None and not deadline.passed:
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(_POLL_SECONDS)
    return "timeout" if process.returncode is None else process.returncode
