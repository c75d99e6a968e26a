"""Interval arithmetic: a real number between two fractions. A comparison is right or refused."""

from __future__ import annotations

import math
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

from pardom.core.errors import Undecided
from pardom.verify.language import surds

_DIGITS = 40
_ERROR = Fraction(1, 10 ** (_DIGITS - 3))


class Imprecise(Undecided):
    """The bounds overlap, as they always will if two irrational numbers are equal."""

    def __init__(self, message: str = "two sides are too close for bounds to tell apart") -> None:
        super().__init__(message)


@dataclass(frozen=True, eq=False)
class Bounds:
    low: Fraction
    high: Fraction

    @classmethod
    def of(cls, number: Any) -> Bounds:
        if isinstance(number, Bounds):
            return number
        if isinstance(number, surds.Surd):
            low = math.floor(number * _ERROR.denominator) * _ERROR
            return cls(low, low + _ERROR)
        return cls(Fraction(number), Fraction(number))

    def sign(self) -> int:
        if self.low <= 0 <= self.high:
            raise Imprecise
        return 1 if self.low > 0 else -1

    def __add__(self, number: Any) -> Bounds:
        other = Bounds.of(number)
        return Bounds(self.low + other.low, self.high + other.high)

    def __mul__(self, number: Any) -> Any:
        other = Bounds.of(number)
        corners = [a * b for a in (self.low, self.high) for b in (other.low, other.high)]
        return Bounds(min(corners), max(corners)) if any(corners) else 0

    def __rtruediv__(self, number: Any) -> Any:
        self.sign()
        return Bounds(1 / self.high, 1 / self.low) * number

    def __sub__(self, number: Any) -> Any:
        return self + -1 * number

    def __rsub__(self, number: Any) -> Any:
        return self * -1 + number

    def __abs__(self) -> Bounds:
        return Bounds(max(self.low, -self.high, Fraction(0)), max(self.high, -self.low))

    __radd__, __rmul__ = __add__, __mul__

    def __floor__(self) -> int:
        if math.floor(self.low) != math.floor(self.high):
            raise Imprecise("a value is too close to a whole number for bounds to round it")
        return math.floor(self.low)

    def __ceil__(self) -> int:
        return -math.floor(Bounds(-self.high, -self.low))

    def __str__(self) -> str:
        return f"{float(middle(self)):.10g}…"


def middle(number: Any) -> Any:
    """Near enough to guide a search, or to be shown."""
    return (number.low + number.high) / 2 if isinstance(number, Bounds) else number


def fraction_or_float(number: Any) -> int | Fraction | float:
    """Return it as a user gets it: exact if it is rational."""
    return number if isinstance(number, int | Fraction) else float(middle(number))


def sign(number: Any) -> int:
    return number.sign() if isinstance(number, Bounds) else int(number > 0) - int(number < 0)


def is_whole(number: Any) -> bool:
    return isinstance(number, int | Fraction) and number.denominator == 1


def bits(number: Any) -> int:
    if isinstance(number, Bounds):
        return bits(math.ceil(abs(number).high))
    if isinstance(number, surds.Surd):
        return max(map(bits, number.terms.values()))
    return int(max(number.numerator.bit_length(), number.denominator.bit_length()))


def extreme(choose: Any, numbers: list[Any]) -> Any:
    """`choose` is `min` or `max`. An exact number that is clear of all bounds stays exact."""
    if not any(isinstance(number, Bounds) for number in numbers):
        return choose(numbers)
    each = list(map(Bounds.of, numbers))
    low, high = choose(x.low for x in each), choose(x.high for x in each)
    return low if low == high else Bounds(low, high)


def _increasing(function: str, number: Any) -> Bounds:
    """Decimal's `ln` and `sqrt` are correctly rounded, so the margin is ample."""
    context, given = Context(prec=_DIGITS), Bounds.of(number)
    low, high = (
        Fraction(getattr(context, function)(context.divide(Decimal(x.numerator), x.denominator)))
        for x in (given.low, given.high)
    )
    return Bounds(low - _ERROR * (1 + abs(low)), high + _ERROR * (1 + abs(high)))


def sqrt(number: Any) -> Any:
    """Of a number that is not negative."""
    is_a_fraction = isinstance(number, int | Fraction)
    return surds.sqrt(number) if is_a_fraction else _increasing("sqrt", number)


def log(number: Any, base: Any = None) -> Any:
    """Of a positive number. It is exact if it is a whole number, as log(8, 2) is."""
    if isinstance(number, int | Fraction) and number == 1:
        return 0
    if base is None:
        return _increasing("ln", number)
    quotient = _increasing("ln", number) * (1 / _increasing("ln", base))
    whole = round(middle(quotient))
    is_near = quotient.low <= whole <= quotient.high
    return (
        whole
        if is_near and isinstance(base, int | Fraction) and Fraction(base) ** whole == number
        else quotient
    )
