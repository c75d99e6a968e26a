"""Ctrl-C and SIGTERM. A long run takes the first as its time limit, and reports what it has."""

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event

import typer

_SECONDS_TO_REPORT = 4


class Signals:
    """`number` is the first signal that came. It ends a command at once, unless that has asked
    for a `cancellation`. A second signal always does."""

    def __init__(self) -> None:
        self.number: int | None = None
        self._cancel: Event | None = None
        self._timer: threading.Timer | None = None

    def cancellation(self) -> Event:
        """An event that the first signal sets, for the command to pass on."""
        self._cancel = self._cancel or Event()
        return self._cancel

    def _receive(self, number: int, _frame: object) -> None:
        is_first = self.number is None
        self.number = self.number or number
        if not is_first or self._cancel is None:
            raise KeyboardInterrupt
        self._cancel.set()
        self._timer = threading.Timer(_SECONDS_TO_REPORT, os.kill, (os.getpid(), number))
        self._timer.start()

    @contextmanager
    def watched(self) -> Iterator[None]:
        is_main = threading.current_thread() is threading.main_thread()
        handlers = {
            number: signal.signal(number, self._receive)
            for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
            if is_main and signal.getsignal(number) not in (signal.SIG_IGN, None)
        }
        try:
            yield
        finally:
            if self._timer:
                self._timer.cancel()
            for number, handler in handlers.items():
                signal.signal(number, handler)


def cancellation(context: typer.Context) -> Event:
    return context.ensure_object(Signals).cancellation()
