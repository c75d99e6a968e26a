"""Noticing that what a function reads has changed.

Python looks up an outer variable when the function is called. So all the claims that a loop makes
would be about its last round, and a helper that is defined twice would be the second one for all.
"""

import dis
import gc
import itertools
import pickle
import sys
from collections.abc import Iterator, Mapping, MappingView
from contextlib import suppress
from dataclasses import fields, is_dataclass
from functools import lru_cache, partial
from numbers import Number
from types import (
    BuiltinMethodType,
    CodeType,
    FunctionType,
    MappingProxyType,
    MemberDescriptorType,
    MethodType,
    MethodWrapperType,
    ModuleType,
    SimpleNamespace,
)
from typing import Any, Literal

from pardom.core.errors import InputError
from pardom.core.runtime.pickling import is_the_users

# Their objects change as they are used, which changes no claim.
_NO_DATA = ("builtins", "itertools", "random", "networkx")
_ENDLESS = (itertools.count, itertools.cycle, itertools.repeat)
_CALLED_BY_SYNTAX = ("__call__", "__getitem__", "__contains__", "__iter__", "__len__")


@lru_cache(maxsize=1024)
def _names_in(code: CodeType) -> frozenset[tuple[str, str]]:
    """Return each instruction with the name that it uses, here and in the inner functions."""
    own = {(x.opname, x.argval) for x in dis.get_instructions(code) if isinstance(x.argval, str)}
    return frozenset(own).union(*(_names_in(x) for x in code.co_consts if isinstance(x, CodeType)))


def _author(value: Any) -> Literal["the user", "pardom", "a library"]:
    """Our own functions and records may hold the user's. A library's state is its own affair."""
    if isinstance(value, ModuleType | FunctionType):
        name = str(getattr(value, "__globals__", vars(value)).get("__name__"))
    else:
        name = (value if isinstance(value, type) else type(value)).__module__
    if name.startswith("pardom."):
        return "pardom"
    return "the user" if name == "__main__" or is_the_users(sys.modules.get(name)) else "a library"


def _outer_variables(function: FunctionType) -> dict[str, Any]:
    """A variable that the function itself assigns, such as a count of its calls, is left out."""
    used = _names_in(function.__code__)
    found = {}
    if _author(function) == "the user":
        read = (name for action, name in used if action == "LOAD_GLOBAL")
        found = {name: function.__globals__[name] for name in read if name in function.__globals__}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # it is not yet assigned
            found[name] = cell.cell_contents
    assigned = {name for action, name in used if action in ("STORE_GLOBAL", "STORE_DEREF")}
    return {name: value for name, value in found.items() if name not in assigned}


def _variables(value: Any, attributes: set[str]) -> dict[str, Any]:
    """Return the outer variables of a function, or those of these attributes that an object has."""
    found: dict[str, Any] = {}
    is_a_function, author = isinstance(value, FunctionType), _author(value)
    if is_a_function and (author == "the user" or (author == "pardom" and value.__closure__)):
        found = _outer_variables(value)
    if isinstance(value, SimpleNamespace) or author == "the user":
        for holder in reversed(value.__mro__) if isinstance(value, type) else [value]:
            found |= {x: y for x, y in getattr(holder, "__dict__", {}).items() if x in attributes}
        found |= {x: getattr(value, x) for x in attributes if _is_a_filled_slot(value, x)}
    return found


def _is_a_filled_slot(value: Any, name: str) -> bool:
    """Python's own, such as a function's `__globals__`, would reach far more than is read."""
    is_a_slot = isinstance(getattr(type(value), name, None), MemberDescriptorType)
    return is_a_slot and not name.startswith("__") and hasattr(value, name)


def _referents(value: Any) -> list[Any]:
    """Return what an object holds, whether in attributes, in slots or in C."""
    attributes = getattr(value, "__dict__", {})
    return [*attributes.values(), *(x for x in gc.get_referents(value) if x is not attributes)]


def _contents(value: Any) -> list[Any]:
    """Return the parts of a value that have no name of their own."""
    match value:
        case dict():
            return [*value, *value.values()]
        case list() | tuple() | set() | frozenset():
            return list(value)
        case partial():
            return [value.func, value.args, value.keywords]
        case MethodType():
            return [value.__func__, value.__self__]
        case BuiltinMethodType() | MethodWrapperType():
            return [value.__self__]
        case FunctionType():
            return [value.__defaults__, value.__kwdefaults__, vars(value).get("__wrapped__")]
    return _contents_of_an_object(value)


def _contents_of_an_object(value: Any) -> list[Any]:
    """Who wrote its class decides how much of its state is data."""
    kind = type(value)
    if _author(kind) == "pardom" and is_dataclass(kind):
        return [vars(value).get(field.name) for field in fields(kind)]
    of_networkx = any(each.__module__.startswith("networkx.classes") for each in kind.__mro__)
    if of_networkx and hasattr(value, "adj"):
        return [kind, value.graph, *value.nodes(data=True), *value.edges(data=True)]
    if of_networkx or isinstance(value, MappingProxyType | MappingView):
        return _referents(value)
    if _author(kind) == "the user" or isinstance(value, type):
        return [kind, getattr(value, "__wrapped__", None)]
    if callable(value) or hasattr(kind, "__get__"):  # a wrapper, whose own caches are no matter
        held = (x for x in _referents(value) if callable(x) and _author(x) == "the user")
        return [getattr(value, "__wrapped__", None), *held]
    if _author(kind) == "a library" and kind.__module__.partition(".")[0] not in _NO_DATA:
        with suppress(Exception):  # what cannot be pickled, such as a lock, holds no data
            return [pickle.dumps(value)]
    return []


def _is_same(before: Any, now: Any) -> bool:
    if type(before) is tuple and type(now) is tuple:
        return len(before) == len(now) and all(map(_is_same, before, now))
    is_plain = type(before) is type(now) and isinstance(before, Number | str | bytes)
    return before is now or (is_plain and bool(before == now))


class Snapshot:
    """All that some functions can reach at one moment, through variables, objects and containers.

    A name may still be defined later, as a helper is that stands further down in its file.
    """

    def __init__(self, roots: Mapping[str, Any] = {}) -> None:
        self._attributes = set(_CALLED_BY_SYNTAX)
        known = 0
        while known < (known := len(self._attributes)):  # a method may name further attributes
            self._held = list(self._reached(roots))

    def _reached(self, roots: Mapping[str, Any]) -> Iterator[tuple[str, Any, Any, Any]]:
        waiting, seen = list(roots.items()), set()
        while waiting:
            name, value = waiting.pop()
            if value is None or isinstance(value, Number | str | bytes) or id(value) in seen:
                continue
            seen.add(id(value))
            if isinstance(value, FunctionType) and _author(value) == "the user":
                self._attributes.update(each for _, each in _names_in(value.__code__))
            variables, contents = _variables(value, self._attributes), _contents(value)
            inner = f"an argument of {value.__name__}" if isinstance(value, FunctionType) else name
            waiting += [*variables.items(), *((inner, each) for each in contents)]
            yield name, value, variables, tuple(contents)

    def require_unchanged(self, what: str, with_contents: bool = True) -> None:
        """Without the contents of containers, the functions may keep a table of their results."""
        for name, value, variables, contents in self._held:
            now = _variables(value, self._attributes) if variables else {}
            for changed in (
                x for x, old in variables.items() if not _is_same(old, now.get(x, old))
            ):
                raise InputError(
                    f"{what} reads {changed}, which has changed since it was made: give the new "
                    "value another name, or make the old one an argument of the function"
                )
            if with_contents and not _is_same(contents, tuple(_contents(value))):
                raise InputError(
                    f"{what} reads {name}, whose contents have changed since it was made: give it "
                    "a copy of its own, or keep earlier results with functools.cache"
                )

    def require_no_iterator(self) -> None:
        """The first case would use it up, and all the others would see it empty."""
        for name, value, _, _ in self._held:
            is_plain = type(value).__module__ in ("builtins", "itertools")
            if is_plain and isinstance(value, Iterator) and not isinstance(value, _ENDLESS):
                raise InputError(
                    f"a function reads {name}, an iterator that can be gone through only once: "
                    "make it a list"
                )

    def __reduce__(self) -> tuple[type, tuple[()]]:
        """Another process has only copies, which nothing changes."""
        return Snapshot, ()
