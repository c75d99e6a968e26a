"""The names that a user defines: problems, and functions of a graph."""

import os
import sys
from collections.abc import Callable, Mapping
from types import FunctionType
from typing import Any, TypeAlias

from pardom.core.errors import InputError
from pardom.core.runtime.pickling import is_the_users
from pardom.core.runtime.user_files import FileRun, noting, variables_of
from pardom.problems.problem import Problem

Definitions: TypeAlias = Mapping[str, Problem | Callable[..., Any]] | str | os.PathLike[str] | None


class InDoubt:
    """Stands for a built-in name that a file of claims also gives to a function."""


def variables_noted(path: str, run: FileRun) -> dict[str, Any]:
    """Run a file. It also holds a problem that it imports, though that was made earlier."""
    variables = variables_of(path)
    for value in variables.values():
        if isinstance(value, Problem):
            run.note(value, [value.name, *value.aliases])
    for known in run.problems.values():
        if isinstance(known, Problem):
            known.unchanged(with_contents=True)
    return variables


def is_a_users_function(value: Any) -> bool:
    if not callable(value) or isinstance(value, type):
        return False
    is_partial = not isinstance(value, FunctionType) and hasattr(value, "func")
    module = sys.modules.get(getattr(value, "__module__", None) or "builtins")
    return is_partial or is_the_users(module)


def definitions_in(given: Definitions) -> dict[str, Any]:
    """A file gives its problems, and its public functions or those of the user's other modules."""
    if isinstance(given, str | os.PathLike):
        with noting({}) as run:
            variables = variables_noted(os.fspath(given), run)
        functions = {x: y for x, y in variables.items() if x[0] != "_" and is_a_users_function(y)}
        if not (functions or run.problems):
            raise InputError(f"{given} defines no problem and no public function")
        return functions | run.problems
    if not isinstance(given, Mapping | None) or not all(
        isinstance(name, str) and (callable(x) or isinstance(x, Problem | list | InDoubt))
        for name, x in (given or {}).items()
    ):
        raise InputError("define takes a file, or a dict from names to problems and functions")
    return {
        name.replace("-", "_"): x.unchanged() if isinstance(x, Problem) else x
        for name, x in (given or {}).items()
    }
