"""Locks between processes: an exclusive one, and a readers–writer lock that prefers the writer."""

import fcntl
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from io import FileIO
from pathlib import Path
from typing import IO


def exclusively(file: IO[bytes]) -> bool:
    """Lock the file, unless another process has. Some cluster file systems have no locks."""
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return not isinstance(error, BlockingIOError)
    return True


def _lock_file(folder: Path, name: str) -> FileIO:
    """It is opened for each case, and `Path.open` would take longer than the locking."""
    return FileIO(f"{folder}/{name}", "a")


@contextmanager
def readers_writer_lock(folder: Path | None, is_writer: bool) -> Iterator[None]:
    """Hold the lock whose files are in `folder`. With None, there is nobody to share with.

    Everyone passes a turnstile first. A waiting writer holds it, so that no reader can overtake.
    """
    with ExitStack() as held:
        if folder is not None:
            with suppress(OSError):  # on another machine, or on a file system without locks
                lock = held.enter_context(_lock_file(folder, "lock"))
                with _lock_file(folder, "turnstile") as turnstile:
                    fcntl.flock(turnstile, fcntl.LOCK_EX)
                    fcntl.flock(lock, fcntl.LOCK_EX if is_writer else fcntl.LOCK_SH)
                # Closing the file would not release the lock, if a fork has inherited it.
                held.callback(fcntl.flock, lock, fcntl.LOCK_UN)
        yield
