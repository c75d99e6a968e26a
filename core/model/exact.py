"""Exact numbers. A float means the decimal that prints as it, so 0.1 is one tenth."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Integral, Rational
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pardom.core.errors import InputError
from pardom.core.model.limits import MAX_DIGITS

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
SmallInts: TypeAlias = NDArray[np.int32]
Bools: TypeAlias = NDArray[np.bool_]
Number: TypeAlias = int | float | str | Fraction | Decimal
NumberList: TypeAlias = "Sequence[Number] | NDArray[Any] | Column"

_LARGEST_EXACT_FLOAT = 2**53
_EXPONENT = re.compile(r"[eE]([-+]?[\d_]+)\s*$")


def exact(value: object, what: str = "a number") -> Fraction:
    """`value` as a Fraction: an integer, a float, a Decimal, or text such as "2/3" or "1e3"."""
    if isinstance(value, Fraction):
        return value
    if isinstance(value, Rational) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    if not isinstance(value, str | float | Decimal | np.floating):
        raise InputError(f"{what} must be a number, not {value!r}")
    text = str(value)
    try:
        exponent = _EXPONENT.search(text[-MAX_DIGITS:])
        if len(text) <= MAX_DIGITS and not (exponent and abs(int(exponent[1])) > MAX_DIGITS):
            return Fraction(text)
    except (ValueError, ZeroDivisionError):
        raise InputError(f"{what} must be a finite number, not {text[:40]!r}") from None
    raise InputError(f"{what} has more than {MAX_DIGITS:,} digits: {text[:40]!r}")


def positive(value: object, what: str) -> Fraction:
    number = exact(value, what)
    if number <= 0:
        raise InputError(f"{what} must be positive, not {spelled(number)}")
    return number


def whole(value: object, what: str, least: int = 0, most: int | None = None) -> int:
    """`value` as an int from `least` to `most`."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise InputError(f"{what} must be a whole number, not {value!r}")
    number = int(value)
    if most is None and number < least:
        raise InputError(f"{what} must be at least {least}, not {number}")
    if most is not None and not least <= number <= most:
        raise InputError(f"{what} must be from {least} to {most}, not {number}")
    return number


def as_meant(value: object, what: str) -> Fraction:
    """As `exact`, but a float that is a small fraction but for its rounding means that fraction.

    5/6 is 0.8333333333333334, which of 6 vertices would be more than 5. A script that prints the
    float into a command means the same.
    """
    number = exact(value, what)
    is_printed = isinstance(value, str) and repr(_nearest_float(number)) == value.strip()
    if not (is_printed or isinstance(value, float | np.floating)):
        return number
    kind = type(value) if isinstance(value, np.floating) else float
    small = number.limit_denominator(10**6 if np.finfo(kind).bits >= 64 else 1000)
    return (
        small
        if abs(number - small) <= abs(small) * 2 * Fraction(float(np.finfo(kind).eps))
        else number
    )


def exact_alpha(value: object) -> Fraction:
    if isinstance(value, str) and value.strip().endswith("%"):
        raise InputError(f"alpha is a share such as 0.5 or 1/2, not a percentage: {value!r:.20}")
    alpha = as_meant(value, "alpha")
    if not 0 < alpha <= 1:
        raise InputError(f"alpha must be above 0 and at most 1, not {spelled(alpha)}")
    return alpha


def spelled(number: Fraction | int) -> str:
    """A finite decimal where there is one, else p/q. `exact` reads either back."""
    if number.denominator == 1:
        return str(number.numerator)
    places = number.denominator.bit_length()
    scaled, rest = divmod(abs(number.numerator) * 10**places, number.denominator)
    if rest:
        return str(number)
    digits = str(scaled).zfill(places + 1)
    return f"{'-' if number < 0 else ''}{digits[:-places]}.{digits[-places:].rstrip('0')}"


def _nearest_float(number: Fraction) -> float:
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


@lru_cache(maxsize=4096)
def _as_printed(value: float) -> Fraction:
    if value.is_integer() and abs(value) <= _LARGEST_EXACT_FLOAT:
        return Fraction(int(value))
    return Fraction(Decimal(repr(value)))


class Column:
    """A read-only list of exact numbers. Indexing gives Fractions; `floats` gives an array.

    Numbers that floats can stand for are stored only as floats, so ten million cost 80 MB.
    """

    def __init__(self, values: NumberList, what: str) -> None:
        self.floats: Floats
        self._fractions: list[Fraction] | None = None
        if isinstance(values, Column):
            self.floats, self._fractions = values.floats, values._fractions
            return
        array = _as_array(values, what)
        floats = _faithful_floats(array)
        if floats is None:
            self._fractions = [exact(value, f"{what}[{i}]") for i, value in enumerate(array)]
            floats = np.array([_nearest_float(x) for x in self._fractions], dtype=np.float64)
        elif not np.isfinite(floats).all():
            index = int(np.argmin(np.isfinite(floats)))
            raise InputError(f"{what}[{index}] must be a finite number, not {floats[index]}")
        floats.flags.writeable = False
        self.floats = floats

    @property
    def floats_are_faithful(self) -> bool:
        """Whether comparing `floats` is the same as comparing the numbers."""
        return self._fractions is None

    def take(self, indices: Sequence[int]) -> Column:
        if self._fractions is None:
            return Column(self.floats[list(indices)], "column")
        return Column([self._fractions[i] for i in indices], "column")

    def with_entry(self, index: int, value: Fraction) -> Column:
        if self._fractions is None and exact(nearest := _nearest_float(value)) == value:
            floats = self.floats.copy()
            floats[index] = nearest
            return Column(floats, "column")
        return Column([value if i == index else old for i, old in enumerate(self)], "column")

    def __len__(self) -> int:
        return len(self.floats)

    def __getitem__(self, index: int) -> Fraction:
        if self._fractions is not None:
            return self._fractions[index]
        return _as_printed(float(self.floats[index]))

    def __iter__(self) -> Iterator[Fraction]:
        return map(self.__getitem__, range(len(self)))

    def __repr__(self) -> str:
        shown = ", ".join(spelled(self[i]) for i in range(min(len(self), 20)))
        return f"[{shown}{', ...' if len(self) > 20 else ''}]"


def _as_array(values: Any, what: str) -> NDArray[Any]:
    if np.ma.is_masked(values):
        raise InputError(f"{what} has masked entries")
    if hasattr(values, "__array__"):
        array = np.asarray(values)
    elif isinstance(values, Sequence) and not isinstance(values, str | bytes):
        # numpy would round a large integer that stands beside a float, or beside a negative one.
        kinds = set(map(type, values))
        plain = kinds <= {float} or (
            kinds <= {int, float} and max(map(abs, values)) <= _LARGEST_EXACT_FLOAT
        )
        array = np.fromiter(values, dtype=np.float64 if plain else object, count=len(values))
    else:
        raise InputError(f"{what} must be a list or an array of numbers, not {values!r}")
    if array.ndim != 1:
        raise InputError(f"{what} must be one-dimensional, not of shape {array.shape}")
    if array.dtype.kind in "mM":
        raise InputError(f"{what} holds dates or durations: convert them to numbers of one unit")
    return array


def _faithful_floats(array: NDArray[Any]) -> Floats | None:
    """A float64 copy that prints as the same decimals, if there is one."""
    if array.dtype == np.float64 or array.size == 0:
        return array.astype(np.float64)
    if array.dtype.kind == "f" and array.dtype.itemsize < 8:
        return array.astype(str).astype(np.float64)
    if array.dtype.kind in "iu" and max(int(array.max()), -int(array.min())) <= 2**53:
        return array.astype(np.float64)
    return None


def ranked(lows: Sequence[Fraction], highs: Sequence[Fraction]) -> tuple[Floats, Floats]:
    """Both lists with each number replaced by its rank among all of them."""
    rank = {value: float(i) for i, value in enumerate(sorted({*lows, *highs}))}
    return np.array([rank[x] for x in lows]), np.array([rank[x] for x in highs])


def order_keys(lows: Column, highs: Column) -> tuple[Floats, Floats]:
    """Floats that compare, within and between the columns, exactly as the numbers do."""
    if lows.floats_are_faithful and highs.floats_are_faithful:
        return lows.floats, highs.floats
    return ranked(list(lows), list(highs))


def require_same_length(**columns: Column) -> int:
    lengths = {name: len(column) for name, column in columns.items()}
    if len(set(lengths.values())) > 1:
        shown = ", ".join(f"{name} has {length}" for name, length in lengths.items())
        raise InputError(f"the lists differ in length: {shown}")
    return next(iter(lengths.values()))


def plainest(number: Fraction) -> int | Fraction:
    """An int, if it is whole."""
    return int(number) if number.denominator == 1 else number
