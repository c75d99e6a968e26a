"""The decorator for hot loops. Importing this loads numba, so importers are imported lazily."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Compile on first use, and keep the machine code on disk where a folder is writable."""
    try:
        return cast(Function, numba.njit(cache=True)(function))
    except RuntimeError:
        return cast(Function, numba.njit(function))


@compiled
def popcount(bits: Any) -> int:
    """The number of set bits. LLVM turns this loop into one instruction."""
    count = 0
    word = numba.uint64(bits)
    while word:
        word &= word - numba.uint64(1)
        count += 1
    return count
