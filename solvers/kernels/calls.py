"""Calling kernels by their addresses, so that only those that a statement needs are compiled.

Every kernel that a statement calls takes the same arguments:

adjacent    for each vertex, its neighbours as the bits of a word
n           the number of vertices
argument    a whole number, or the address of an array of them
stack       scratch space for a search, from `new_stack`
fuel        a search takes 1 from `fuel[0]` for each node, and returns TOO_HARD below 0

It returns a whole number from 0 to 2⁴⁰, a truth value, UNDEFINED or TOO_HARD.
"""

from collections.abc import Callable
from functools import cache, cached_property
from typing import Any, TypeVar

import numpy as np

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import Kernel, intrinsic
from pardom.solvers.kernels.bitsets import new_stack

Function = TypeVar("Function", bound=Callable[..., Any])

FUEL = 2_000_000  # after so many nodes, a solver does better than a kernel
ACCELERATORS: dict[str, Kernel] = {}


def accelerator(name: str) -> Callable[[Function], Kernel]:
    """Decorate the kernel for a name in statements."""
    return lambda function: ACCELERATORS.setdefault(name, Kernel(function))


def _signature() -> Any:
    from numba import int64

    return int64(int64[::1], int64, int64, int64[:, ::1], int64[::1])


@cache
def _machine_code(kernel: Kernel) -> Any:
    kernel.dispatcher.compile(signature := _signature())
    return kernel.dispatcher.overloads[signature.args]


class Call:
    """A kernel with its argument. While it lives, so does an array that is passed by address."""

    def __init__(self, kernel: Any, argument: int | Ints = 0, keeping: object = None) -> None:
        self.kernel, self._kept = kernel, (argument, keeping)
        self.argument = argument.ctypes.data if isinstance(argument, np.ndarray) else argument

    @cached_property
    def address(self) -> int:
        code = _machine_code(self.kernel)
        return int(code.library.get_pointer_to_function(code.fndesc.llvm_func_name))

    def on(self, adjacent: Ints, n: int, fuel: int = FUEL) -> int:
        run = _machine_code(self.kernel).entry_point
        return int(run(adjacent, n, self.argument, new_stack(), np.array([fuel])))


@intrinsic
def call_at(
    _typing: Any, address: Any, adjacent: Any, n: Any, argument: Any, stack: Any, fuel: Any
) -> Any:
    """In compiled code, run the kernel at an address. An exception in it is passed on."""
    own = _signature()

    def generate(context: Any, builder: Any, _types: Any, values: list[Any]) -> Any:
        convention, (pointer, *arguments) = context.call_conv, values
        for place in (0, 3, 4):  # an array with no owner is not reference-counted, which is slow
            array = arguments[place]
            arguments[place] = builder.insert_value(array, array.type.elements[0](None), 0)
        function_type = convention.get_function_type(own.return_type, own.args)
        function = builder.inttoptr(pointer, function_type.as_pointer())
        status, result = convention.call_function(
            builder, function, own.return_type, own.args, arguments
        )
        with builder.if_then(status.is_error, likely=False):
            convention.return_status_propagate(builder, status)
        return result

    return own.return_type(own.return_type, *own.args), generate


@intrinsic
def words_at(_typing: Any, address: Any) -> Any:
    """In compiled code, return the array at an address as a pointer, which has no bounds."""
    from numba import int64, types

    def generate(context: Any, builder: Any, signature: Any, values: list[Any]) -> Any:
        return builder.inttoptr(values[0], context.get_value_type(signature.return_type))

    return types.CPointer(int64)(int64), generate
