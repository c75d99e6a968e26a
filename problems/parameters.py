"""The standard parameters of problems, such as a budget k and a share α."""

from collections.abc import Callable, Iterable, Sized
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

from pardom.core.model.exact import Number, exact_alpha, whole
from pardom.core.runtime.singletons import Singleton


@dataclass(frozen=True)
class Parameter(Singleton):
    """Serves as a problem's `parameters`, and also knows its name and how to check a value."""

    name: str
    checked: Callable[[Any], int | Fraction]
    values_for: Callable[[Any], Iterable[int | Fraction]]

    def __call__(self, instance: Sized) -> list[dict[str, int | Fraction]]:
        return [{self.name: value} for value in self.values_for(instance)]


def _budgets(instance: Sized) -> range:
    return range(len(instance) + 1)


def _shares(instance: Sized) -> list[Fraction]:
    """Each i/n, and the shares halfway between them, at which ⌈αn⌉ must round up."""
    n = len(instance)
    return [Fraction(i, 2 * n) for i in range(2, 2 * n + 1)]


def _neighbours(graph: Sized) -> range:
    """The usual 1, 2 and 3, and on a small graph each k that can make a difference."""
    return range(1, 1 + (len(graph) if 3 < len(graph) <= 7 else 3))


def _targets(numbers: Any) -> Iterable[int]:
    """Each up to one past the total. If those are many, a few sums and their neighbours."""
    total = sum(numbers)
    if total <= 12:
        return range(1, total + 2)
    sums = (sum(numbers[::2]), sum(numbers[1::3]), total // 2, total)
    return sorted({max(1, near) for x in sums for near in (x - 1, x, x + 1)})


K = Parameter("k", partial(whole, what="k"), _budgets)
ALPHA = Parameter("alpha", exact_alpha, _shares)
NEIGHBOURS = Parameter("k", partial(whole, what="k"), _neighbours)
TARGET = Parameter("target", partial(whole, what="the target"), _targets)


def parameters_from(
    k: int | None, alpha: Number | None, target: int | None = None
) -> dict[str, Any]:
    """Those of the options that were given."""
    options = {"k": k, "alpha": alpha, "target": target}
    return {name: value for name, value in options.items() if value is not None}
