"""Progress on standard error: a bar in a terminal, else a line now and then."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from pardom.cli.common import say

_LINE_SECONDS = 15


@contextmanager
def shown() -> Iterator[Callable[[str, int, float | None], None]]:
    if not sys.stderr.isatty():
        last = time.monotonic()

        def line(stage: str, cases: int, _share: float | None) -> None:
            nonlocal last
            if time.monotonic() - last >= _LINE_SECONDS:
                last = time.monotonic()
                say(f"{stage}: {cases:,} cases so far")

        yield line
        return

    from rich import progress
    from rich.console import Console

    columns = (
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TextColumn("{task.fields[cases]:,} cases"),
        progress.TimeElapsedColumn(),
    )
    with progress.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("starting", total=None, cases=0)

        def update(stage: str, cases: int, share: float | None) -> None:
            # Just short of 1, or the bar would stop its clock.
            total = None if share is None else 1.001
            bar.update(task, description=stage, cases=cases, total=total, completed=share)

        yield update
