"""Finding every claim that a Python file makes, wherever it was made and however it is held."""

import inspect
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from itertools import islice
from types import ModuleType
from typing import Any, NamedTuple

from pardom.core.errors import InputError, OutOfTime
from pardom.core.runtime.alarm import alarm
from pardom.core.runtime.deadlines import Deadline
from pardom.core.runtime.pickling import is_the_users
from pardom.core.runtime.user_files import Declaration, noting
from pardom.problems.definitions import InDoubt, is_a_users_function, variables_noted
from pardom.verify.claims.unmade import never_made
from pardom.verify.language import names
from pardom.verify.language.quantities import BUILT_IN

# An iterator that yields no claim among its first items is left alone, since it may have no end.
_PEEKED_ITEMS, _MOST_ITEMS, _SECONDS_TO_PEEK = 8, 100_000, 10


class ClaimsFile(NamedTuple):
    """Each record comes with the name of the variable that it was assigned to, if there is one."""

    records: list[tuple[str | None, Declaration]]
    docstring: str


class _Finder:
    """Walks through containers, iterators, and the user's modules and objects."""

    def __init__(self) -> None:
        self.found: dict[int, tuple[str | None, Declaration]] = {}
        self._visited: dict[int, object] = {}

    def visit(self, value: Any, variable: str | None = None) -> None:
        if id(value) in self._visited or isinstance(value, str | bytes | int | float | range):
            return
        self._visited[id(value)] = value
        if isinstance(value, Declaration):
            self.found[id(value)] = variable, value
        elif isinstance(value, Iterator) and _is_plain_python(type(value)):
            self._drain(value)
        else:
            for member in list(_members_of(value)):
                self.visit(member)

    def _drain(self, items: Iterator[Any]) -> None:
        before = len(self.found)
        with suppress(OutOfTime), alarm(Deadline.after(_SECONDS_TO_PEEK)):
            self.visit(list(islice(items, _PEEKED_ITEMS)))
        if len(self.found) > before:
            self.visit(list(islice(items, _MOST_ITEMS)))
            if list(islice(items, 1)):
                raise InputError(f"an iterator holds more than {_MOST_ITEMS:,} claims")


def _is_plain_python(kind: type) -> bool:
    """A library's iterator, such as a file or a reader of one, is not ours to read."""
    return kind.__module__ in ("builtins", "itertools") or is_the_users(inspect.getmodule(kind))


def _members_of(value: Any) -> Collection[Any]:
    if isinstance(value, dict):
        return [*value.values(), *value]
    if isinstance(value, list | tuple | set | frozenset):
        return value
    is_a_module = isinstance(value, ModuleType)
    if (
        is_the_users(value)
        if is_a_module
        else not callable(value) and _is_plain_python(type(value))
    ):
        return [x for name, x in getattr(value, "__dict__", {}).items() if name[:2] != "__"]
    return []


def claims_in(path: str, defined: Mapping[str, Any]) -> ClaimsFile:
    """First come those that its variables hold, and then any others that were made as it ran."""
    finder = _Finder()
    with noting(defined) as run:
        variables = variables_noted(path, run)
        for variable, value in variables.items():
            try:
                finder.visit(
                    None if variable.startswith("__") and variable.endswith("__") else value,
                    variable,
                )
            except Exception as error:
                raise InputError(f"{path}: {variable}: {type(error).__name__}: {error}") from None
    for name, value in variables.items():
        if is_a_users_function(value) and names.canonical(name) in BUILT_IN:
            run.names.setdefault(name, InDoubt())
    for record in run.records:
        record.is_refused()
    finder.visit([*run.records, *never_made(path, run.lines)])
    if not finder.found:
        raise InputError(f"{path} makes no pardom.Conjecture, Algorithm or Reduction")
    return ClaimsFile(list(finder.found.values()), inspect.cleandoc(variables.get("__doc__") or ""))
