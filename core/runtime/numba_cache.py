"""numba's dispatcher, with a cache that cannot go stale and whose failures are harmless."""

import re
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache, IndexDataCacheFile, NullCache

from pardom.core.runtime.deadlines import clock


class _Cache:
    """Stands in for numba's, which fails on a file that is cut short and on a full disk."""

    def __init__(self, function: Callable[..., Any], fingerprint: str) -> None:
        self.compiling = ExitStack()
        self._files: Any = NullCache()
        with suppress(RuntimeError):  # no folder is writable
            self._files = FunctionCache(function)
            # numba's own stamp is of the function's file alone, and misses a changed callee.
            # It also writes the index before the code, so only the files' names can be trusted.
            folder, base = self._files.cache_path, self._files._impl.filename_base
            self._name = f"{base}.{fingerprint[:24]}-{numba.__version__}"
            self._files._cache_file = IndexDataCacheFile(folder, self._name, fingerprint)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._files, name)

    @property
    def has_code(self) -> bool:
        with suppress(Exception):
            return bool(self._files._cache_file._load_index())
        return False

    def load_overload(self, *key: Any) -> Any:
        try:
            code = self._files.load_overload(*key)
        except Exception:
            code = None
            with suppress(OSError):
                self._files.flush()
        if code is None:
            self.compiling.enter_context(clock.paused())
        return code

    def save_overload(self, *entry: Any) -> None:
        with suppress(Exception):
            self._files.save_overload(*entry)
            self._prune()

    def _prune(self) -> None:
        """Remove what other versions of the function left, for this version of Python."""
        function, python = re.split(r"-\d+\.", self._files._impl.filename_base)
        for path in Path(self._files.cache_path).glob(f"{function}-*.{python}.*nb[ic]"):
            if not path.name.startswith(self._name):
                path.unlink(missing_ok=True)


def dispatcher_for(
    function: Callable[..., Any], fingerprint: str, borrows: bool, fastmath: bool
) -> Any:
    """Machine code on disk is used only if it has this fingerprint."""
    # `_nrt` is numba's reference counting. Left unsaid, it would be inherited from the caller.
    options: dict[str, Any] = {"_nrt": not borrows, "fastmath": fastmath}
    vars(numba.config)["DISABLE_JIT"] = False  # kernels are called by their addresses
    dispatcher = numba.njit(function, **options)
    cache, compile_for = _Cache(function, fingerprint), dispatcher.compile

    def compile_with_the_clock_paused(signature: Any) -> Any:
        outer = cache.compiling
        with ExitStack() as cache.compiling:
            try:
                return compile_for(signature)
            finally:
                cache.compiling = outer

    dispatcher._cache = cache
    dispatcher.compile = compile_with_the_clock_paused
    return dispatcher
