"""A readers–writer lock between processes, which prefers the writer."""

import fcntl
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def readers_writer_lock(folder: Path | None, is_writer: bool) -> Iterator[None]:
    """Hold the lock whose files are in `folder`. With None, there is nobody to share with.

    Everyone passes a turnstile first. A waiting writer holds it, so that no reader can overtake.
    """
    if folder is None:
        yield
        return
    with (folder / "lock").open("ab", 0) as lock:
        with (folder / "turnstile").open("ab", 0) as turnstile:
            fcntl.flock(turnstile, fcntl.LOCK_EX)
            fcntl.flock(lock, fcntl.LOCK_EX if is_writer else fcntl.LOCK_SH)
        yield
