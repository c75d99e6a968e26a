"""Sizes past which input is refused, and the clock behind every time limit."""

from __future__ import annotations

import math
import time
from dataclasses import dataclass
from numbers import Real

from pardom.core.errors import InputError, OutOfTime

MAX_VERTICES = 10_000_000
MAX_EDGES = 100_000_000
MAX_DIGITS = 1_000

# How long past its time limit a back end has to hand in its best set, before it is ended.
GRACE_SECONDS = 0.8


def require_within(count: int, limit: int, what: str) -> None:
    """Refuse `count` of `what` before anything that large is built."""
    if count > limit:
        shown = f"{count:,}" if count < 10**18 else "more than 10^18"
        raise InputError(f"{shown} {what} is beyond the limit of {limit:,}")


@dataclass(frozen=True)
class Deadline:
    """A moment on the monotonic clock, which the processes of one machine share."""

    at: float = math.inf

    @classmethod
    def after(cls, seconds: float | None) -> Deadline:
        if seconds is None:
            return cls()
        if isinstance(seconds, bool) or not isinstance(seconds, Real) or not float(seconds) > 0:
            raise InputError(f"a time limit must be a positive number of seconds, not {seconds!r}")
        # Operating systems and solvers overflow on longer waits, which nobody will sit out.
        return cls(time.monotonic() + seconds) if seconds < 1e6 else cls()

    @property
    def remaining(self) -> float | None:
        """Seconds left, or None when there is no limit."""
        return None if self.at == math.inf else max(0.0, self.at - time.monotonic())

    @property
    def passed(self) -> bool:
        return time.monotonic() >= self.at

    def extended(self, seconds: float) -> Deadline:
        return Deadline(self.at + seconds)

    def enforce(self) -> None:
        if self.passed:
            raise OutOfTime("the time limit ran out")


NEVER = Deadline()
