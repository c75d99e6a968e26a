"""The weights of demands, as whole numbers over a common denominator."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pardom.core.errors import InputError
from pardom.core.model.csr import read_only
from pardom.core.model.exact import Number, exact

GivenWeights: TypeAlias = "Mapping[Any, Number] | Sequence[Number] | NDArray[Any]"

_LARGEST_TOTAL = 2**59  # beyond, weights are Python's integers


def weight_array(weights: list[int]) -> NDArray[Any]:
    return read_only(np.array(weights, np.int64 if sum(weights) < _LARGEST_TOTAL else object))


def scaled_weights(
    weights: Sequence[Any], name_of: Callable[[int], Hashable]
) -> tuple[NDArray[Any], int]:
    """Each weight times the least scale that makes all of them whole, and that scale."""
    if (array := _small_integers(weights)) is not None:
        return array, 1
    numbers = []
    for demand, weight in enumerate(weights):
        if weight is None:
            raise InputError(f"{name_of(demand)!r:.60} has no weight")
        what = f"the weight of {name_of(demand)!r:.60}"
        numbers.append(exact(weight, what))
        if numbers[-1] < 0:
            raise InputError(f"{what} is negative: {weight}")
    scale = math.lcm(*{number.denominator for number in numbers})
    return weight_array([x.numerator * (scale // x.denominator) for x in numbers]), scale


def _small_integers(weights: Sequence[Any]) -> NDArray[Any] | None:
    """The common case, which needs no loop in Python."""
    count = len(weights)
    if not isinstance(weights, list | tuple | np.ndarray) or not count:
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
