"""The decorator for hot loops. numba, which is slow to import, loads when one is first called."""

import hashlib
from collections.abc import Callable, Iterator
from functools import cached_property, update_wrapper
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar, cast

import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])


class Kernel:
    """A function that numba compiles on first use, outside any time limit, and caches on disk."""

    def __init__(self, function: Any, borrows: bool = False, fastmath: bool = False) -> None:
        self.py_func, self._borrows, self._fastmath = function, borrows, fastmath
        update_wrapper(self, function)

    def __call__(self, *arguments: Any) -> Any:
        return self.dispatcher(*arguments)

    @cached_property
    def dispatcher(self) -> Any:
        from pardom.core.runtime.numba_cache import dispatcher_for

        return dispatcher_for(self.py_func, self.fingerprint, self._borrows, self._fastmath)

    @property
    def is_compiled(self) -> bool:
        """Whether its machine code is loaded, or is on disk."""
        return bool(self.dispatcher.overloads or self.dispatcher._cache.has_code)

    @property
    def _numba_type_(self) -> Any:
        """numba asks for this when another kernel calls this one."""
        return self.dispatcher._numba_type_

    @cached_property
    def fingerprint(self) -> str:
        """A hash of all that goes into the machine code: sources, callees and constants."""
        digest = hashlib.sha256(Path(self.py_func.__code__.co_filename).read_bytes())
        for used in _globals_used_by(self.py_func):
            if isinstance(used, Kernel):
                digest.update(used.fingerprint.encode())
            elif isinstance(used, int | float | tuple | np.generic):
                digest.update(repr(used).encode())
        return digest.hexdigest()


class _Intrinsic(Kernel):
    @cached_property
    def _numba_type_(self) -> Any:
        from numba.core.registry import cpu_target
        from numba.extending import intrinsic

        definition = intrinsic(self.py_func)
        cpu_target.typing_context.refresh()
        return cpu_target.typing_context.resolve_value_type(definition)


def intrinsic(function: Callable[..., Any]) -> Any:
    """As numba's decorator of this name, which would load numba on import."""
    return _Intrinsic(function)


def _globals_used_by(function: Any) -> Iterator[Any]:
    """Also those that it reaches through a module of ours, as in `structure.girth`."""
    names = function.__code__.co_names
    for name in names:
        used = function.__globals__.get(name)
        if isinstance(used, ModuleType) and used.__name__.startswith("pardom."):
            yield from (vars(used).get(attribute) for attribute in names)
        else:
            yield used


def compiled(function: Function) -> Function:
    return cast(Function, Kernel(function))


def compiled_borrowing(function: Function) -> Function:
    """For a kernel that neither makes an array nor calls a function that returns a new one.

    numba then counts no references in it. With small graphs, counting can take most of the time.
    """
    return cast(Function, Kernel(function, borrows=True))


def compiled_fastmath(function: Function) -> Function:
    """For a borrowing kernel whose floats only guide: sums may be reordered, and so vectorised."""
    return cast(Function, Kernel(function, borrows=True, fastmath=True))


@compiled
def popcount(bits: Any) -> int:
    """The number of set bits. LLVM turns this loop into one instruction."""
    count = 0
    word = np.uint64(bits)
    while word:
        word &= word - np.uint64(1)
        count += 1
    return count


@compiled
def lowest(word: int) -> int:
    """The position of the lowest set bit, which is the number of zeros below it."""
    return popcount(~word & (word - 1))
