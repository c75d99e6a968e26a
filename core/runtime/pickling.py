"""Pickling work for another process, wherever its functions were defined."""

import io
import sys
import sysconfig
import threading
from collections.abc import Sequence
from types import FunctionType, ModuleType
from typing import Any

import cloudpickle

_INSTALLED = tuple(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))
_registry_lock = threading.Lock()

# In a fork: the objects that it has from its parent, which are therefore sent by their positions.
inheritance: list[object] = []


def _inherited(position: int) -> object:
    return inheritance[position]


def is_the_users(module: ModuleType) -> bool:
    """Another process may not find such a module by its name, or may find an older one."""
    path = getattr(module, "__file__", None) or ""
    is_library = path.startswith(_INSTALLED) or "site-packages" in path
    is_ours = module.__name__.partition(".")[0] == "pardom"
    return path.endswith(".py") and not is_library and not is_ours


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def __init__(self, file: io.BytesIO, inherited: Sequence[object]) -> None:
        super().__init__(file)
        self.positions = {id(each): position for position, each in enumerate(inherited)}
        self.by_value: list[ModuleType] = []

    def reducer_override(self, value: Any) -> Any:
        if id(value) in self.positions:
            return _inherited, (self.positions[id(value)],)
        if isinstance(value, FunctionType | type):
            name = getattr(value, "__module__", "")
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
