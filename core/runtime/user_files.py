"""Running a user's Python file, for what it defines."""

import runpy
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from contextvars import ContextVar
from pathlib import Path
from typing import Any

from pardom.core.errors import InputError

RUN_NAME = "pardom_user_file"

_made: ContextVar[list[tuple[int, Any]] | None] = ContextVar("made", default=None)


def note_making(record: object) -> None:
    """For a record to call while it is being made."""
    if (made := _made.get()) is not None:
        caller = sys._getframe(1)
        while caller.f_back and caller.f_locals.get("self") is record:
            caller = caller.f_back
        if caller.f_globals.get("__name__") == RUN_NAME:
            made.append((caller.f_lineno, record))


@contextmanager
def records_made() -> Iterator[list[tuple[int, Any]]]:
    """The records that a user's file makes meanwhile, each after the number of its line."""
    made: list[tuple[int, Any]] = []
    token = _made.set(made)
    try:
        yield made
    finally:
        _made.reset(token)


def variables_of(path: str) -> dict[str, Any]:
    """Its folder is searched for modules. What it prints goes to standard error."""
    if not Path(path).is_file():
        raise InputError(f"cannot read {path}: there is no such file")
    if (folder := str(Path(path).resolve().parent)) not in sys.path:
        sys.path.append(folder)
    try:
        with redirect_stdout(sys.stderr):
            return runpy.run_path(path, run_name=RUN_NAME)
    except (Exception, SystemExit) as error:
        frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == path]
        line = f", line {frames[-1].lineno}" if frames else ""
        raise InputError(f"{path}{line}: {type(error).__name__}: {error}") from None
