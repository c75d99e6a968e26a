"""The spectral radius, by bisection in floats."""

import numpy as np

from pardom.core.model.exact import Floats, Ints
from pardom.core.runtime.compiled import compiled
from pardom.solvers.kernels.bitsets import degree_range
from pardom.solvers.kernels.calls import accelerator


@compiled
def _is_above_the_spectrum(adjacent: Ints, n: int, x: float, factor: Floats) -> bool:
    """Whether x·I − A is positive definite, by Cholesky's method."""
    for v in range(n):
        for u in range(v + 1):
            entry = x if u == v else -float(adjacent[v] >> u & 1)
            for w in range(u):
                entry -= factor[v, w] * factor[u, w]
            if u == v and entry <= 0:
                return False
            factor[v, u] = np.sqrt(entry) if u == v else entry / factor[u, u]
    return True


@accelerator("spectral_radius")
def spectral_radius(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    """Return it times the argument, rounded down. It is at least the average degree."""
    _, most, m = degree_range(adjacent, n)
    low, high, factor = 2 * m * argument // n, most * argument + 1, np.empty((n, n))
    while high - low > 1:
        between = (low + high) // 2
        if _is_above_the_spectrum(adjacent, n, between / argument, factor):
            high = between
        else:
            low = between
    return low
