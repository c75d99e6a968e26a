"""A deadline for Python code that does not look at the clock."""

import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from types import FrameType

from pardom.core.errors import OutOfTime
from pardom.core.runtime.deadlines import NEVER, POLL_SECONDS, Deadline

# If the interrupted code swallows the alarm, it rings again after so long.
_REPEAT_SECONDS = 1.0


@dataclass
class _Block:
    deadline: Deadline
    frame: FrameType
    has_rung: bool = False


# The `alarm` blocks that the main thread is in, outermost first.
_armed: list[_Block] = []
os.register_at_fork(after_in_child=_armed.clear)


class _Ring(BaseException):
    """Not an Exception, so that the interrupted code's own handlers let it through."""

    def __init__(self, depth: int) -> None:
        self.depth = depth


def _set_timer() -> None:
    waits = [block.deadline.remaining for block in _armed]
    waits += [POLL_SECONDS for block in _armed if block.deadline.cancel]
    soonest = min(wait for wait in waits if wait is not None)
    signal.setitimer(signal.ITIMER_REAL, soonest + 1e-3, POLL_SECONDS)


def _must_wait(frame: FrameType | None, block: FrameType) -> bool:
    """A module whose import is broken off stays broken, and a finaliser cannot raise.

    z3 counts its references in Python, and crashes later if that is broken off.
    """
    while frame is not None and frame is not block:
        if frame.f_code.co_name in ("_find_and_load", "__del__"):
            return True
        if frame.f_globals.get("__package__") == "z3":
            return True
        frame = frame.f_back
    return False


def _on_signal(_number: int, frame: FrameType | None) -> None:
    for depth, block in enumerate(_armed):
        if block.deadline.passed and not _must_wait(frame, block.frame):
            block.has_rung = True
            signal.setitimer(signal.ITIMER_REAL, _REPEAT_SECONDS, _REPEAT_SECONDS)
            raise _Ring(depth)


@contextmanager
def _our_handler() -> Iterator[None]:
    """Afterwards, the handler and the timer of the calling program are put back."""
    start = time.monotonic()
    delay, interval = signal.setitimer(signal.ITIMER_REAL, 0)
    handler = signal.signal(signal.SIGALRM, _on_signal)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)
        if delay:
            left = delay - (time.monotonic() - start)
            signal.setitimer(signal.ITIMER_REAL, max(1e-3, left), interval)


@contextmanager
def alarm(deadline: Deadline) -> Iterator[None]:
    """Leave the block with `OutOfTime` when the deadline passes. Blocks may be nested.

    Signals reach only the main thread, so in any other this does nothing.
    """
    if deadline == NEVER or threading.current_thread() is not threading.main_thread():
        yield
        return
    depth, block = len(_armed), _Block(deadline, sys._getframe(2))  # past contextlib's `__enter__`
    try:
        with nullcontext() if depth else _our_handler():
            try:
                _armed.append(block)
                _set_timer()
                yield
            finally:
                del _armed[depth:]
    except _Ring as ring:
        if ring.depth != depth:
            raise
        raise OutOfTime(deadline.reason) from None
    except Exception:
        # Compiled code, such as ctypes, may have turned the alarm into an error of its own.
        if not block.has_rung:
            raise
        raise OutOfTime(deadline.reason) from None
