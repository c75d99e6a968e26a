"""Linear expressions over 0/1 variables, which Python's own operators build."""

from __future__ import annotations

import math
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, NamedTuple, NoReturn

import numpy as np

from pardom.core.model.exact import exact


class NotLinear(TypeError):
    """A function did to a variable what only a number allows. The message says what to write."""


def _refusal(what: str, advice: str) -> Callable[..., NoReturn]:
    def refuse(*_: object) -> NoReturn:
        raise NotLinear(f"{what}, which is not linear: {advice}")

    return refuse


_AS_A_TRUTH_VALUE = _refusal(
    "uses a variable in `if`, `and`, `or`, `not`, `min`, `max`, `any`, `all`, a comparison of "
    "arrays, or a chain such as 1 <= s <= 2",
    'list the constraints one by one, with x[a] + x[b] >= 1 for "a or b" and x[a] <= x[b] for '
    '"if a, then b"',
)
_WITH_AN_ITEM = 'give "both a and b" an item y of its own, with x[y] >= x[a] + x[b] - 1'


class Linear:
    """A variable, by its number; or a sum of parts, each with a factor.

    Sums are flattened only at the end, so that `sum` of n terms takes n steps.
    """

    __slots__ = ("parts", "variable")
    # So that numpy's numbers leave `weight * x[v]` to this class.
    __array_ufunc__ = None

    def __init__(self, variable: int | None, *parts: tuple[Any, Any]) -> None:
        self.variable, self.parts = variable, parts

    def __add__(self, other: Any) -> Linear:
        return Linear(None, (1, self), (1, _checked(other)))

    def __sub__(self, other: Any) -> Linear:
        return Linear(None, (1, self), (-1, _checked(other)))

    def __rsub__(self, other: Any) -> Linear:
        return Linear(None, (-1, self), (1, _checked(other)))

    def __neg__(self) -> Linear:
        return self * -1

    def __mul__(self, other: Any) -> Linear:
        if isinstance(_checked(other), Linear):
            raise NotLinear(f"multiplies two variables, which is not linear: {_WITH_AN_ITEM}")
        return Linear(None, (other, self))

    def __truediv__(self, other: Any) -> Linear:
        if isinstance(_checked(other), Linear):
            raise NotLinear("divides by a variable, which is not linear: multiply both sides")
        # On numbers this gives a float, and so it does here.
        return self * (Fraction(1) / other if isinstance(other, Fraction) else 1 / other)

    __radd__, __rmul__ = __add__, __mul__

    def __le__(self, other: Any) -> Comparison:
        return Comparison(self - other, "<=")

    def __ge__(self, other: Any) -> Comparison:
        return Comparison(self - other, ">=")

    def __lt__(self, other: Any) -> Comparison:
        return Comparison(self - other, "<")

    def __gt__(self, other: Any) -> Comparison:
        return Comparison(self - other, ">")

    def __eq__(self, other: Any) -> Comparison:  # type: ignore[override]
        return Comparison(self - other, "==")

    def __ne__(self, other: Any) -> Comparison:  # type: ignore[override]
        return Comparison(self - other, "!=")

    __bool__ = __hash__ = __index__ = __float__ = _AS_A_TRUTH_VALUE
    __and__ = __or__ = __xor__ = __rand__ = __ror__ = __rxor__ = __invert__ = _refusal(
        "uses &, |, ^ or ~ on a variable",
        'write x[a] + x[b] >= 1 for "a or b", and 1 - x[a] for "not a"',
    )
    __abs__ = __pow__ = __mod__ = __floordiv__ = __rtruediv__ = __rpow__ = _refusal(
        "uses abs, **, % or // on a variable", "use sums of variables times numbers"
    )


class Comparison:
    """`difference`, compared with 0."""

    __slots__ = ("difference", "sense")

    def __init__(self, difference: Linear, sense: str) -> None:
        self.difference, self.sense = difference, sense

    __bool__ = __and__ = __or__ = __invert__ = _AS_A_TRUTH_VALUE
    __add__ = __radd__ = __mul__ = __rmul__ = __le__ = __ge__ = __eq__ = __ne__ = _refusal(
        "counts or compares comparisons", "give what is counted an item of its own"
    )


def _checked(operand: Any) -> Any:
    if isinstance(operand, Linear | int | Real | Decimal | np.bool_):
        return operand
    if isinstance(operand, Comparison):
        operand + 0  # which says why not
    raise NotLinear(f"combines a variable with {operand!r:.40}, which is no number")


class Terms(NamedTuple):
    """Σ coefficient · variable + constant."""

    coefficients: dict[int, int | Fraction]
    constant: int | Fraction

    @classmethod
    def of(cls, expression: Any, of_float: Callable[[float, bool], Fraction]) -> Terms:
        """`of_float(number, is_a_factor)` says what a float stands for."""

        def as_exact(number: Any, is_a_factor: bool) -> Any:
            if type(number) is int:
                return number
            if isinstance(number, float | np.floating):
                return of_float(float(number), is_a_factor)
            return int(number) if isinstance(number, Integral | np.bool_) else exact(number)

        coefficients: dict[int, Any] = {}
        constant, pending = 0, [(1, _checked(expression))]
        while pending:
            factor, part = pending.pop()
            if not isinstance(part, Linear):
                constant += factor * as_exact(part, False)
            elif part.variable is not None:
                coefficients[part.variable] = coefficients.get(part.variable, 0) + factor
            else:
                pending += [(factor * as_exact(own, True), inner) for own, inner in part.parts]
        return cls({v: x for v, x in coefficients.items() if x}, constant)

    def in_whole_numbers(self) -> tuple[dict[int, int], Fraction]:
        """The least whole coefficients in proportion, and what one unit of them is worth."""
        numbers = self.coefficients.values()
        scale = math.lcm(*(x.denominator for x in numbers))
        divisor = math.gcd(*(x.numerator for x in numbers)) or 1
        whole = {v: int(x * scale) // divisor for v, x in self.coefficients.items()}
        return whole, Fraction(divisor, scale)
