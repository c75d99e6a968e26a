"""Millions of decimals at once, as floats, with a proof that each float prints as its decimal."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pardom.core.formats.text.bulk import in_threads
from pardom.core.model.exact import Column, Floats, Ints

_BLOCK_ROWS = 1 << 16
_POWERS_OF_TEN = np.array([float(10**p) for p in range(23)])  # all that floats hold exactly
_FRACTION_BITS = (1 << 52) - 1
_MARGIN = 1 - 1e-6  # far wider than the rounding in `_long_floats`


def plain_floats(cells: NDArray[np.bytes_], mark: str) -> Floats:
    """The floats that stand for cells such as b"-12.5", and NaN wherever that is not proved."""
    parts = (cells[i : i + _BLOCK_ROWS] for i in range(0, len(cells), _BLOCK_ROWS))
    return np.concatenate(in_threads(partial(_block_floats, mark=mark), parts))


def as_multiples(*columns: Column) -> tuple[list[Floats], float] | None:
    """The columns times a power of ten that makes them small integers, and that power."""
    if not all(column.floats_are_faithful for column in columns):
        return None
    largest = max(float(np.abs(column.floats).max(initial=0)) for column in columns)
    scales = [scale for scale in _POWERS_OF_TEN.tolist() if largest * scale < 1e14]
    if not scales:
        return None
    multiples = [np.rint(column.floats * scales[-1]) for column in columns]
    pairs = zip(multiples, columns, strict=True)
    is_exact = all((whole / scales[-1] == column.floats).all() for whole, column in pairs)
    return (multiples, scales[-1]) if is_exact else None


def added(left: Column, right: Column) -> Column:
    if scaled := as_multiples(left, right):
        multiples, scale = scaled
        return Column((multiples[0] + multiples[1]) / scale, "sum")
    return Column([a + b for a, b in zip(left, right, strict=True)], "sum")


def _block_floats(cells: NDArray[np.bytes_], mark: str) -> Floats:
    lengths = np.strings.str_len(cells).astype(np.uint8)
    width = int(lengths.max())
    # One row for each place in a cell, padded to a multiple of eight.
    characters = np.zeros((-(-width // 8) * 8, len(cells)), dtype=np.uint8)
    characters[:width] = cells.view(np.uint8).reshape(len(cells), -1).T[:width]
    digits = characters - np.uint8(ord("0"))
    is_digit, is_mark = (digits < 10).view(np.uint8), (characters == ord(mark)).view(np.uint8)
    is_negative = characters[0] == ord("-")
    digit_count, mark_count = (x.sum(axis=0, dtype=np.uint8) for x in (is_digit, is_mark))
    ordinals = np.arange(1, len(characters) + 1, dtype=np.uint8)[:, None]
    places = (lengths - (is_mark * ordinals).sum(axis=0, dtype=np.uint8)) * mark_count
    is_plain = (digit_count + mark_count + is_negative == lengths) & (digit_count > 0)
    is_plain &= (mark_count <= 1) & (places < len(_POWERS_OF_TEN))
    mantissas = _mantissas(digits * is_digit, is_digit * np.uint8(9) + np.uint8(1))
    powers = _POWERS_OF_TEN.take(places, mode="clip")
    # Up to 15 digits, one division of two exact floats is rounded correctly and prints back.
    floats = mantissas / powers
    long = np.flatnonzero(mantissas >= 10**15)
    floats[long] = _long_floats(mantissas[long], powers[long])
    floats[~is_plain | (mantissas >= 10**17)] = np.nan
    signed: Floats = np.where(is_negative, -floats, floats)
    return signed


def _mantissas(values: NDArray[Any], scales: NDArray[Any]) -> Ints:
    """Horner's rule down each column, by pairs in the narrowest type. Too large gives 10^17."""
    for dtype in (np.uint8, np.uint16, np.uint32):
        values = np.multiply(values[::2], scales[1::2], dtype=dtype) + values[1::2]
        scales = np.multiply(scales[::2], scales[1::2], dtype=dtype)
    total: Ints = values[0].astype(np.int64)
    for value, scale in zip(values[1:], scales[1:], strict=True):
        total = np.where(total * scale.astype(np.float64) < 1e18, total * scale + value, 10**17)
    return total


def _long_floats(mantissas: Ints, powers: Floats) -> Floats:
    """For 16 or 17 digits. Distances are in units of the last digit.

    A float prints as the shortest decimal that rounds to it, and as the nearest of those.
    """
    rounded = mantissas.astype(np.float64)
    guesses = rounded / powers
    products, product_errors = _exact_product(guesses, powers)
    errors = (products - rounded) - (mantissas - rounded.astype(np.int64)) + product_errors
    floats = guesses - errors / powers
    errors += (floats - guesses) * powers
    bits = floats.view(np.int64)
    reach = (bits & ~_FRACTION_BITS).view(np.float64) * 2.0**-53 * powers
    is_nearest = np.abs(errors) < np.minimum(reach, 0.5) * _MARGIN
    past_shorter = mantissas - mantissas // 10 * 10 + errors
    is_shortest = np.minimum(past_shorter, 10 - past_shorter) * _MARGIN > reach
    is_evenly_spaced = bits & _FRACTION_BITS != 0  # below a power of two, floats are closer
    return np.where(is_nearest & is_shortest & is_evenly_spaced, floats, np.nan)


def _exact_product(a: Floats, b: Floats) -> tuple[Floats, Floats]:
    """Dekker's product: a·b rounded, and what the rounding left out."""
    (a_high, a_low), (b_high, b_low) = _halves(a), _halves(b)
    product = a * b
    return product, a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low


def _halves(x: Floats) -> tuple[Floats, Floats]:
    spread = x * (2.0**27 + 1)
    high = spread - (spread - x)
    return high, x - high
