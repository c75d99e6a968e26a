"""Running a user's Python file, for what it defines."""

from __future__ import annotations

import runpy
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from functools import wraps
from pathlib import Path
from typing import Any, Self, TypeVar

from pardom.core.errors import InputError

D = TypeVar("D", bound="Declaration")

RUN_NAME = "pardom_user_file"

# For each file that is being run, outermost first, the records that it has made.
_made: list[list[Declaration]] = []


class Declaration:
    """A claim as a user states it. While a file is run, each is noted, wherever it is made.

    One that is refused then keeps the `refusal`, so that the file's other claims are made too.
    """

    refusal: str | None = None
    made_at: str | None = None

    def __new__(cls, *_arguments: Any, **_keywords: Any) -> Self:
        record = super().__new__(cls)
        if _made and not _is_being_imported_by_pardom():
            frames = traceback.walk_stack(sys._getframe(1))
            lines = (line for frame, line in frames if frame.f_globals.get("__name__") == RUN_NAME)
            vars(record)["made_at"] = f"line {next(lines, '?')}"
            _made[-1].append(record)
        return record


def declared(record_class: type[D]) -> type[D]:
    """Make the constructor of a dataclass keep its refusal, as a `Declaration` does."""
    construct = record_class.__init__

    @wraps(construct)
    def keeping_the_refusal(record: D, /, *arguments: Any, **keywords: Any) -> None:
        try:
            construct(record, *arguments, **keywords)
        except (InputError, TypeError) as error:
            if record.made_at is None:
                raise
            vars(record)["refusal"] = str(error)

    record_class.__init__ = keeping_the_refusal  # type: ignore[assignment]
    return record_class


def _is_being_imported_by_pardom() -> bool:
    """The textbook's reductions are made when they are first imported, and are not the file's."""
    for frame, _ in traceback.walk_stack(sys._getframe(1)):
        if frame.f_code.co_name == "<module>":
            return str(frame.f_globals.get("__name__")).startswith("pardom.")
    return False


@contextmanager
def records_made() -> Iterator[list[Declaration]]:
    made: list[Declaration] = []
    _made.append(made)
    try:
        yield made
    finally:
        _made.pop()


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
