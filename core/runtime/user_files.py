"""Running a user's Python file, for what it defines."""

from __future__ import annotations

import importlib
import re
import runpy
import sys
import traceback
from collections import ChainMap
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, redirect_stdout
from functools import wraps
from pathlib import Path
from types import MappingProxyType
from typing import Any, Self, TypeVar

from pardom.core.errors import InputError, UnknownName
from pardom.core.runtime.pickling import is_the_users
from pardom.core.runtime.processes import exit_as_an_error
from pardom.core.runtime.snapshots import Snapshot

D = TypeVar("D", bound="Declaration")

RUN_NAME = "pardom_user_file"
# Among a file's variables, the paths of the user's modules that it imported.
HELPERS = "__helpers__"


class FileRun:
    """What a file makes as it runs. Its claims know its problems, and then the names `given`."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        self.records: list[Declaration] = []
        # Each file and line through which one of them was made.
        self.lines: set[tuple[str, int]] = set()
        self.problems: dict[str, Any] = {}
        self.names = ChainMap(self.problems, dict(given))

    def note_lines(self) -> int:
        """Note the lines that are being run, and return the file's own innermost, or else 0."""
        frames = list(traceback.walk_stack(sys._getframe(1)))
        self.lines.update((frame.f_code.co_filename, line) for frame, line in frames)
        return next((x for frame, x in frames if frame.f_globals.get("__name__") == RUN_NAME), 0)

    def note(self, problem: object, names: Iterable[str]) -> None:
        """A name that several problems have stands for the list of them."""
        for name in {re.sub("[- ]", "_", each) for each in names}:
            known = self.problems.setdefault(name, problem)
            others = known if isinstance(known, list) else [known]
            if not any(other is problem for other in others):
                self.problems[name] = [*others, problem]


# The files that are being run, outermost first.
_runs: list[FileRun] = []


def note_definition(problem: object, names: Iterable[str]) -> None:
    if _runs and not _is_being_imported_by_pardom():
        _runs[-1].note(problem, names)


class Declaration:
    """A claim as a user states it. While a file is run, each is noted, wherever it is made.

    One that is refused then keeps the `refusal`, so that the file's other claims are made too.
    """

    refusal: str | None = None
    made_at: int | None = None  # a line of the file, or 0
    # The names that its file defines.
    defined: Mapping[str, Any] = MappingProxyType({})
    # What its functions could read when it was made.
    snapshot = Snapshot()

    def __new__(cls, *_arguments: Any, **_keywords: Any) -> Self:
        record = super().__new__(cls)
        if _runs and not _is_being_imported_by_pardom():
            vars(record).update(made_at=_runs[-1].note_lines(), defined=_runs[-1].names)
            _runs[-1].records.append(record)
        return record

    def __post_init__(self) -> None:
        """Raise `InputError` if the claim cannot be checked as it is stated."""

    def is_refused(self) -> bool:
        """One that awaits a name is checked again, and is refused for good if that is missing."""
        if vars(self).pop("awaits_a_name", False):
            try:
                self.__post_init__()
            except InputError as error:
                vars(self)["refusal"] = str(error)
        return self.refusal is not None


def note_result(result: Any) -> None:
    """A file may call `hunt` or `prove` and ignore the result, which must not pass for success."""
    if not result:
        Declaration().refusal = (
            f"a call of pardom on this line ended as {result.verdict}: state what you claim with "
            "a Conjecture, an Exists or an Algorithm, and make the call in another file"
        )
    elif _runs:
        _runs[-1].note_lines()


def _own(argument: Any) -> Any:
    """The caller may use its dict or list again, for the next claim."""
    return argument.copy() if isinstance(argument, dict | list | set) else argument


def declared(record_class: type[D]) -> type[D]:
    """Make the constructor of a dataclass keep its refusal, as a `Declaration` does."""
    construct = record_class.__init__

    @wraps(construct)
    def keeping_the_refusal(record: D, /, *arguments: Any, **keywords: Any) -> None:
        try:
            construct(record, *map(_own, arguments), **{x: _own(y) for x, y in keywords.items()})
        except (InputError, TypeError) as error:
            if record.made_at is None:
                raise
            is_early = isinstance(error, UnknownName)
            vars(record).update(awaits_a_name=is_early, refusal=None if is_early else str(error))
        given = {x: y for x, y in vars(record).items() if x not in ("defined", "source")}
        vars(record)["snapshot"] = Snapshot(given)

    record_class.__init__ = keeping_the_refusal  # type: ignore[assignment]
    return record_class


def _is_being_imported_by_pardom() -> bool:
    """The textbook's reductions are made when they are first imported, and are not the file's."""
    for frame, _ in traceback.walk_stack(sys._getframe(1)):
        if frame.f_code.co_name == "<module>":
            return str(frame.f_globals.get("__name__")).startswith("pardom.")
    return False


@contextmanager
def noting(given: Mapping[str, Any]) -> Iterator[FileRun]:
    _runs.append(run := FileRun(given))
    try:
        yield run
    finally:
        _runs.pop()


@contextmanager
def _importing_from(folder: Path) -> Iterator[list[str]]:
    """Import the user's modules afresh, and forget them afterwards. Yield a list for their paths.

    Otherwise a file would get another file's module of the same name, or one from before an edit.
    """
    beside = {each.stem for each in folder.iterdir()} - {"__main__"}
    namesakes = [name for name in list(sys.modules) if name.partition(".")[0] in beside]
    hidden = {name: sys.modules.pop(name) for name in namesakes if is_the_users(sys.modules[name])}
    before, paths = set(sys.modules), list[str]()
    sys.path.insert(0, str(folder))
    importlib.invalidate_caches()
    # Bytecode is dated by the second, so it would hide a quick edit.
    writes_none, sys.dont_write_bytecode = sys.dont_write_bytecode, True
    try:
        yield paths
    finally:
        sys.dont_write_bytecode = writes_none
        sys.path.remove(str(folder))
        if str(folder) not in sys.path:  # its functions may import more when they are called
            sys.path.append(str(folder))
        for name in sorted(sys.modules.keys() - before):
            if sys.modules[name] and is_the_users(sys.modules[name]):
                paths.append(str(sys.modules.pop(name).__file__))
        sys.modules.update(hidden)


def variables_of(path: str) -> dict[str, Any]:
    """Its folder is searched for modules. What it prints goes to standard error."""
    if not Path(path).is_file():
        raise InputError(f"cannot read {path}: there is no such file")
    try:
        with (
            redirect_stdout(sys.stderr),
            exit_as_an_error(path),
            _importing_from(Path(path).resolve().parent) as helpers,
        ):
            return runpy.run_path(path, run_name=RUN_NAME) | {HELPERS: helpers}
    except (Exception, SystemExit) as error:
        frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == path]
        line = f", line {frames[-1].lineno}" if frames else ""
        raise InputError(f"{path}{line}: {type(error).__name__}: {error}") from None
