"""The weights of demands, as whole numbers over a common denominator."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pardom.core.errors import InputError
from pardom.core.model.csr import read_only
from pardom.core.model.exact import Number, exact
from pardom.core.model.graph import Names

GivenWeights: TypeAlias = "Mapping[Any, Number] | Sequence[Number] | NDArray[Any]"

_LARGEST_TOTAL = 2**59  # beyond, weights are Python's integers


def weight_array(weights: list[int]) -> NDArray[Any]:
    return read_only(np.array(weights, np.int64 if sum(weights) < _LARGEST_TOTAL else object))


def weights_by_label(weights: Any, labels: Names | None) -> Mapping[Any, Any]:
    if hasattr(weights, "items"):
        return dict(weights.items())
    if isinstance(weights, str | set) or not hasattr(weights, "__len__"):
        raise InputError(f"weights are a list or a dict of numbers, not {weights!r:.60}")
    if labels is not None and len(weights) > len(labels):
        raise InputError(f"there are {len(weights)} weights for {len(labels)} demands")
    return dict(zip(range(len(weights)) if labels is None else labels, weights, strict=False))


def scaled_weights(
    weights: GivenWeights, labels: Names, name_of: Callable[[int], Hashable]
) -> tuple[NDArray[Any], int]:
    """The weight of each label times the least scale that makes all whole, and that scale."""
    if (array := _small_integers(weights, len(labels))) is not None:
        return array, 1
    given, numbers = weights_by_label(weights, labels), []
    for demand, label in enumerate(labels):
        if given.get(label) is None:
            raise InputError(f"{name_of(demand)!r:.60} has no weight")
        what = f"the weight of {label!r:.60}"
        numbers.append(exact(given[label], what))
        if numbers[-1] < 0:
            raise InputError(f"{what} is negative: {given[label]}")
    scale = math.lcm(*{number.denominator for number in numbers})
    return weight_array([x.numerator * (scale // x.denominator) for x in numbers]), scale


def _small_integers(weights: GivenWeights, count: int) -> NDArray[Any] | None:
    """The common case, which needs no loop in Python."""
    if not isinstance(weights, list | tuple | np.ndarray) or len(weights) != count or not count:
        return None
    try:
        array = np.asarray(weights)
    except ValueError:  # ragged
        return None
    if array.dtype.kind not in "iu" or array.shape != (count,):
        return None
    if 0 <= array.min() <= array.max() < _LARGEST_TOTAL // count:
        return read_only(array.astype(np.int64))
    return None
