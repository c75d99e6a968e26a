"""Pickling work for another process, wherever its functions were defined."""

import io
import sys
import sysconfig
import threading
from collections.abc import Sequence
from functools import cache, lru_cache
from importlib.metadata import distributions
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

import cloudpickle

_STANDARD_LIBRARY = sysconfig.get_path("stdlib")
_CACHED_FUNCTION = type(cache(len))
_registry_lock = threading.Lock()

# In a fork: the objects that it has from its parent, which are therefore sent by their positions.
inheritance: list[object] = []


def _inherited(position: int) -> object:
    return inheritance[position]


def _cached_again(function: FunctionType, options: dict[str, Any]) -> object:
    return lru_cache(**options)(function)


@cache
def _installed_in(folder: Path) -> str:
    """Return the files that pip has put there, as `--target` does anywhere, each on a new line."""
    return "".join(f"\n{each.read_text('RECORD')}" for each in distributions(path=[str(folder)]))


def is_the_users(module: ModuleType | None) -> bool:
    """Another process may not find such a module by its name, or may find an older one."""
    if module is None:
        return True
    file = getattr(module, "__file__", None) or ""
    is_ours = module.__name__.partition(".")[0] == "pardom"
    return file.endswith(".py") and not is_ours and not _is_in_a_library(file)


@cache
def _is_in_a_library(file: str) -> bool:
    path = Path(file)
    return bool(
        path.is_relative_to(_STANDARD_LIBRARY)
        or {"site-packages", "dist-packages"}.intersection(path.parts)
        or any(f"\n{path.relative_to(x)}," in _installed_in(x) for x in path.parents)
    )


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def __init__(self, file: io.BytesIO, inherited: Sequence[object]) -> None:
        super().__init__(file)
        self.positions = {id(each): position for position, each in enumerate(inherited)}
        self.by_value: list[ModuleType] = []

    def reducer_override(self, value: Any) -> Any:
        if id(value) in self.positions:
            return _inherited, (self.positions[id(value)],)
        if type(value) is _CACHED_FUNCTION and is_the_users(sys.modules.get(value.__module__)):
            return _cached_again, (value.__wrapped__, value.cache_parameters())
        if isinstance(value, FunctionType | type | ModuleType):
            name = getattr(value, "__name__" if isinstance(value, ModuleType) else "__module__", "")
            module = sys.modules.get(name)
            is_new = name not in cloudpickle.list_registry_pickle_by_value()
            if module and module.__name__ == name and is_new and is_the_users(module):
                cloudpickle.register_pickle_by_value(module)
                self.by_value.append(module)
        return super().reducer_override(value)


def packed(work: object, inherited: Sequence[object] = ()) -> bytes:
    pickler = _Pickler(file := io.BytesIO(), inherited)
    with _registry_lock:
        try:
            pickler.dump(work)
        finally:
            for module in pickler.by_value:
                cloudpickle.unregister_pickle_by_value(module)
    return file.getvalue()
