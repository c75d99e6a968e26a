"""Sets of up to 128 demands, as two words. In an array, they are the first two columns."""

from typing import TypeAlias

import numpy as np

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled_borrowing, lowest, popcount

Mask: TypeAlias = tuple[int, int]
WIDEST, ZERO = 128, np.int64(0)


@compiled_borrowing
def empty() -> Mask:
    return int(ZERO), int(ZERO)


@compiled_borrowing
def only(bit: int) -> Mask:
    return int(bit < 64) << (bit & 63), int(bit >= 64) << (bit & 63)


@compiled_borrowing
def mask_at(rows: Ints, i: int) -> Mask:
    return rows[i, 0], rows[i, 1]


@compiled_borrowing
def put(rows: Ints, i: int, mask: Mask) -> None:
    rows[i, 0], rows[i, 1] = mask


@compiled_borrowing
def union(a: Mask, b: Mask) -> Mask:
    return a[0] | b[0], a[1] | b[1]


@compiled_borrowing
def common(a: Mask, b: Mask) -> Mask:
    return a[0] & b[0], a[1] & b[1]


@compiled_borrowing
def without(a: Mask, b: Mask) -> Mask:
    return a[0] & ~b[0], a[1] & ~b[1]


@compiled_borrowing
def has_any(mask: Mask) -> bool:
    return mask[0] | mask[1] != 0


@compiled_borrowing
def has(mask: Mask, bit: int) -> int:
    return (mask[0] if bit < 64 else mask[1]) >> (bit & 63) & 1


@compiled_borrowing
def size_of(mask: Mask) -> int:
    return popcount(mask[0]) + popcount(mask[1])


@compiled_borrowing
def first_of(mask: Mask) -> int:
    return lowest(mask[0]) if mask[0] else 64 + lowest(mask[1])


@compiled_borrowing
def but_the_first(mask: Mask) -> Mask:
    return mask[0] & (mask[0] - 1), mask[1] & (mask[1] - int(mask[0] == 0))


@compiled_borrowing
def sum_over(mask: Mask, values: Ints) -> int:
    total = 0
    while has_any(mask):
        total, mask = total + values[first_of(mask)], but_the_first(mask)
    return total
