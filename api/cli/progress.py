"""Progress on standard error: a bar in a terminal, else a line now and then."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction

from pardom.cli.common import say
from pardom.core.runtime.deadlines import clock

_LINE_SECONDS = 15
_LEAST_SHARE = 0.02  # before so much is done, the time left would be a wild guess


class _State:
    """`share` is how much of the work is done, if that is known. `limit` is in seconds."""

    def __init__(self, text: str, limit: float | None) -> None:
        self.text, self.limit = text, limit
        self.share: float | None = None
        self._start = self._share_began = clock.now()
        self._last_line = time.monotonic()

    def update(self, text: str, share: float | None = None) -> None:
        if share is None or self.share is None or share < self.share:  # a new stage
            self._share_began = clock.now()
        self.text, self.share = text, share
        if not sys.stderr.isatty() and time.monotonic() - self._last_line >= _LINE_SECONDS:
            self._last_line = time.monotonic()
            say(f"{text}; {self.timing()[1]}")

    def timing(self) -> tuple[float | None, str]:
        """The share that is done, by the work or else by the time limit; and that in words."""
        if clock.is_paused:
            return None, "compiling, which only a first use needs"
        elapsed, share, left = clock.now() - self._start, self.share, None
        if share is not None and share >= _LEAST_SHARE:
            left = (clock.now() - self._share_began) * (1 - share) / share
        if self.limit and (left is None or left > self.limit - elapsed):
            share, left = min(1, elapsed / self.limit), max(0, self.limit - elapsed)
        if share is None or left is None:
            return share, f"{elapsed:.0f} s so far"
        return share, f"{share:.0%}, about {left:.0f} s left"

    def __rich__(self) -> object:
        from rich.progress_bar import ProgressBar
        from rich.table import Table
        from rich.text import Text

        (share, words), row = self.timing(), Table.grid(padding=(0, 1))
        bar = ProgressBar(total=None if share is None else 1, completed=share or 0, width=14)
        row.add_row(Text(self.text), bar, Text(words, no_wrap=True))
        return row


@contextmanager
def _shown(text: str, limit: float | None) -> Iterator[_State]:
    state = _State(text, limit)
    if not sys.stderr.isatty():
        yield state
        return
    from rich.console import Console
    from rich.live import Live

    with Live(state, console=Console(stderr=True), transient=True, redirect_stdout=False):  # type: ignore[arg-type]
        yield state


@contextmanager
def of_cases(limit: float | None) -> Iterator[Callable[[str, int, float | None], None]]:
    with _shown("starting", limit) as state:
        yield lambda stage, cases, share: state.update(
            f"{stage}: {cases:,} cases" if cases else stage, share
        )


@contextmanager
def of_solving(
    title: str, limit: float | None
) -> Iterator[Callable[[Fraction | int, Fraction | int], None]]:
    with _shown(title, limit) as state:
        yield lambda value, bound: state.update(
            f"{title}: best {float(value):,.10g}, bound {float(bound):,.10g}"
        )
