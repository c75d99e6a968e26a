"""A time limit for Python code that does not look at the clock."""

import contextlib
import signal
import threading
import time
from collections.abc import Iterator


class Alarm(BaseException):
    """Not an Exception, so that the interrupted code's own handlers let it through."""


@contextlib.contextmanager
def alarm(seconds: float) -> Iterator[None]:
    """Signals reach only the main thread. Any timer that was running is put back."""

    def ring(_number: int, _frame: object) -> None:
        raise Alarm

    if threading.current_thread() is not threading.main_thread():
        yield
        return
    handler, start = signal.signal(signal.SIGALRM, ring), time.monotonic()
    delay, interval = signal.setitimer(signal.ITIMER_REAL, min(seconds, 1e6), 1)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)
        if delay:
            signal.setitimer(
                signal.ITIMER_REAL, max(1e-3, delay - time.monotonic() + start), interval
            )
