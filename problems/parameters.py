"""The standard parameters of covering problems: a budget k, and a share α."""

from collections.abc import Callable, Iterable, Sized
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

from pardom.core.model.exact import Number, exact_alpha, whole


@dataclass(frozen=True)
class Parameter:
    """Serves as a problem's `parameters`, and also knows its name and how to check a value."""

    name: str
    checked: Callable[[Any], int | Fraction]
    values_for_size: Callable[[int], Iterable[int | Fraction]]

    def __call__(self, instance: Sized) -> list[dict[str, int | Fraction]]:
        return [{self.name: value} for value in self.values_for_size(len(instance))]


def _budgets(n: int) -> range:
    return range(n + 1)


def _shares(n: int) -> list[Fraction]:
    """Each i/n, and the shares halfway between them, at which ⌈αn⌉ must round up."""
    return [Fraction(i, 2 * n) for i in range(2, 2 * n + 1)]


K = Parameter("k", partial(whole, what="k"), _budgets)
ALPHA = Parameter("alpha", exact_alpha, _shares)


def parameters_from(k: int | None, alpha: Number | None) -> dict[str, Any]:
    """Those of the two options that were given."""
    return {name: value for name, value in (("k", k), ("alpha", alpha)) if value is not None}
