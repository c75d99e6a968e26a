"""The invariants that the degrees decide, or nearly."""

import numpy as np

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled, popcount
from pardom.solvers.kernels.bitsets import UNDEFINED, ZERO, degree_range, neighbours
from pardom.solvers.kernels.calls import accelerator


@compiled
def sorted_degrees(adjacent: Ints, n: int) -> Ints:
    """The greatest first."""
    degrees = np.empty(n, np.int64)
    for v in range(n):
        degrees[v] = popcount(adjacent[v])
    _sort(degrees, ZERO)
    return degrees


@compiled
def _sort(values: Ints, start: int) -> None:
    for i in range(start + 1, len(values)):
        value, place = values[i], i
        while place > start and values[place - 1] < value:
            values[place], place = values[place - 1], place - 1
        values[place] = value


@compiled
def leaves_and_supports(adjacent: Ints, n: int) -> tuple[int, int]:
    leaves = 0
    for v in range(n):
        leaves |= int(popcount(adjacent[v]) == 1) << v
    return popcount(leaves), popcount(neighbours(adjacent, leaves))


@accelerator("n")
def order(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return n


@accelerator("m")
def size(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return degree_range(adjacent, n)[2]


@accelerator("min_degree")
def min_degree(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return degree_range(adjacent, n)[0]


@accelerator("max_degree")
def max_degree(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return degree_range(adjacent, n)[1]


@accelerator("degrees")
def degree_sequence(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return int(sorted_degrees(adjacent, n)[argument]) if argument < n else UNDEFINED


@accelerator("leaves")
def leaves(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return leaves_and_supports(adjacent, n)[0]


@accelerator("supports")
def supports(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return leaves_and_supports(adjacent, n)[1]


@accelerator("annihilation")
def annihilation(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    degrees, left, count = sorted_degrees(adjacent, n), degree_range(adjacent, n)[2], 0
    while count < n and degrees[n - 1 - count] <= left:
        left, count = left - degrees[n - 1 - count], count + 1
    return count


@accelerator("residue")
def residue(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    degrees, gone = sorted_degrees(adjacent, n), ZERO
    while degrees[gone]:
        for i in range(degrees[gone]):
            degrees[gone + 1 + i] -= 1
        gone += 1
        _sort(degrees, gone)
    return int(n - gone)


@accelerator("regular")
def is_regular(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    least, most, _ = degree_range(adjacent, n)
    return least == most


@accelerator("cubic")
def is_cubic(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    least, most, _ = degree_range(adjacent, n)
    return least == most == 3


@accelerator("split")
def is_split(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    """Hammer and Simeone's test of the degrees."""
    degrees, size, balance = sorted_degrees(adjacent, n), 0, 0
    for i in range(n):
        size += degrees[i] >= i
        balance += degrees[i] if degrees[i] >= i else -degrees[i]
    return bool(balance == size * (size - 1))
