"""Sums of square roots, exactly."""

from __future__ import annotations

import math
from collections import Counter
from fractions import Fraction
from functools import total_ordering
from numbers import Rational
from typing import Any

from pardom.core.errors import InputError

_LARGEST = 10**12


def sqrt(square: Any) -> Any:
    if square.numerator * square.denominator > _LARGEST:
        raise InputError(f"sqrt takes a fraction of moderate size, not {square!s:.40}")
    inside, outside = square.numerator * square.denominator, Fraction(1, square.denominator)
    for factor in range(2, math.isqrt(inside) + 1):
        while inside % factor**2 == 0:
            inside, outside = inside // factor**2, outside * factor
    return _simplest({inside: outside}) if inside else 0


def _simplest(terms: dict[int, Any]) -> Any:
    terms = {root: factor for root, factor in terms.items() if factor}
    return Surd(terms) if terms.keys() - {1} else Fraction(terms.get(1, 0))


def _terms(number: Any) -> dict[int, Any]:
    return number.terms if isinstance(number, Surd) else {1: number}


@total_ordering
class Surd:
    """Σ factor · √root over square-free roots. It is never rational, so enough digits settle it."""

    def __init__(self, terms: dict[int, Fraction]) -> None:
        self.terms = terms

    def __floor__(self) -> int:
        scale = 1 << 32
        while True:
            near = sum(x * Fraction(math.isqrt(r * scale**2), scale) for r, x in self.terms.items())
            error = sum(map(abs, self.terms.values())) / Fraction(scale)
            if math.floor(near - error) == math.floor(near + error):
                return math.floor(near)
            scale *= scale

    def __ceil__(self) -> int:
        return math.floor(self) + 1

    def __float__(self) -> float:
        return sum(float(factor) * math.sqrt(root) for root, factor in self.terms.items())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Surd) and self.terms == other.terms

    def __hash__(self) -> int:
        return hash(frozenset(self.terms.items()))

    def __lt__(self, other: Any) -> bool:
        return bool(math.floor(self - other) < 0)

    def __add__(self, other: Any) -> Any:
        if not isinstance(other, Surd | Rational):
            return NotImplemented
        terms = Counter[Any](self.terms)
        terms.update(_terms(other))
        return _simplest(terms)

    def __mul__(self, other: Any) -> Any:
        if not isinstance(other, Surd | Rational):
            return NotImplemented
        terms = Counter[Any]()
        for a, x in self.terms.items():
            for b, y in _terms(other).items():
                terms[a * b // math.gcd(a, b) ** 2] += x * y * math.gcd(a, b)
        if len(terms) > 256:
            raise InputError("the conjecture multiplies too many square roots")
        return _simplest(terms)

    def __rtruediv__(self, other: Any) -> Any:
        """Times its conjugate in one prime, the divisor loses that prime."""
        root = max(self.terms)
        prime = next((p for p in range(2, math.isqrt(root) + 1) if root % p == 0), root)
        conjugate = Surd({r: -x if r % prime == 0 else x for r, x in self.terms.items()})
        return other * conjugate * (Fraction(1) / (self * conjugate))

    def __truediv__(self, other: Any) -> Any:
        return self * (Fraction(1) / other)

    def __sub__(self, other: Any) -> Any:
        return self + -1 * other

    def __rsub__(self, other: Any) -> Any:
        return -1 * self + other

    def __abs__(self) -> Any:
        return -1 * self if self < 0 else self

    __radd__, __rmul__ = __add__, __mul__

    def __str__(self) -> str:
        parts = (str(x) if r == 1 else f"{x}*sqrt({r})" for r, x in sorted(self.terms.items()))
        return " + ".join(part.removeprefix("1*") for part in parts)
