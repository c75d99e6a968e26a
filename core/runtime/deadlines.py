"""Deadlines. Whatever may run for long is passed one, which also carries its cancellation."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from numbers import Real
from threading import Event

from pardom.core.errors import InputError, OutOfTime

# How long past its time limit a solver has to hand in its best set, before it is ended.
GRACE_SECONDS = 0.8
# How often a wait is broken off, to see whether the run has been cancelled.
POLL_SECONDS = 0.1
# Operating systems and solvers overflow on longer waits.
_LONGEST_SECONDS = 1e6


class _Clock:
    """Monotonic time that stands still while numba compiles, so that no limit pays for that."""

    def __init__(self) -> None:
        self.on_pause: Callable[[bool], None] | None = None
        self._pauses = 0
        self._paused_at = 0.0
        self._lost = 0.0

    @property
    def is_paused(self) -> bool:
        return self._pauses > 0

    @property
    def lag(self) -> float:
        """How far this clock is behind `time.monotonic`."""
        if self._pauses:
            return self._lost + time.monotonic() - self._paused_at
        return self._lost

    def now(self) -> float:
        return (self._paused_at if self._pauses else time.monotonic()) - self._lost

    @contextmanager
    def paused(self) -> Iterator[None]:
        if not self._pauses:
            self._paused_at = time.monotonic()
        self._pauses += 1
        try:
            if self._pauses == 1 and self.on_pause:
                self.on_pause(True)
            yield
        finally:
            if self._pauses == 1:
                self._lost = self.lag
            self._pauses -= 1
            if not self._pauses and self.on_pause:
                self.on_pause(False)


clock = _Clock()


@dataclass(frozen=True)
class Deadline:
    """A moment on the clock, which comes at once when the event `cancel` is set.

    Sent to a worker process, it keeps only the moment: a worker is cancelled by being ended.
    """

    at: float = math.inf
    cancel: Event | None = None

    @classmethod
    def after(cls, seconds: float | None, cancel: Event | None = None) -> Deadline:
        """From a user's time limit, where None means no limit."""
        if seconds is None:
            return cls(math.inf, cancel)
        if isinstance(seconds, bool) or not isinstance(seconds, Real) or not float(seconds) > 0:
            raise InputError(f"a time limit must be a positive number of seconds, not {seconds!r}")
        return cls(clock.now() + seconds if seconds < _LONGEST_SECONDS else math.inf, cancel)

    @property
    def is_cancelled(self) -> bool:
        return self.cancel is not None and self.cancel.is_set()

    @property
    def has_limit(self) -> bool:
        return self.at != math.inf

    @property
    def remaining(self) -> float | None:
        """Seconds left, or None when there is no limit."""
        if self.is_cancelled:
            return 0.0
        return max(0.0, self.at - clock.now()) if self.has_limit else None

    @property
    def passed(self) -> bool:
        return clock.now() >= self.at or self.is_cancelled

    @property
    def reason(self) -> str:
        """Why it has passed."""
        return "the run was interrupted" if self.is_cancelled else "the time limit ran out"

    def enforce(self) -> None:
        if self.passed:
            raise OutOfTime(self.reason)

    def extended(self, seconds: float) -> Deadline:
        return Deadline(self.at + seconds, self.cancel)

    def within(self, seconds: float) -> Deadline:
        """So many seconds from now, or this deadline if that is sooner."""
        return Deadline(min(self.at, clock.now() + seconds), self.cancel)

    def share(self, part: float) -> Deadline:
        """When this part of the time that is left has gone."""
        left = self.remaining
        return self if left is None else self.within(part * left)

    def by_default(self, seconds: float) -> Deadline:
        """So many seconds from now, unless there is a limit already."""
        return self if self.has_limit else self.within(seconds)

    def __reduce__(self) -> tuple[Callable[[float], Deadline], tuple[float]]:
        return _received, (self.at + clock.lag,)


def _received(monotonic: float) -> Deadline:
    return Deadline(monotonic - clock.lag)


NEVER = Deadline()


def checked_timeout(seconds: float) -> float:
    """Unlike a time limit, it cannot be None."""
    Deadline.after(0 if seconds is None else seconds)
    return seconds
