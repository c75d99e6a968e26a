"""Unit shapes spread evenly along a line, from coordinates to a witness, at k = 0.7 γ."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from measuring import Row, against_baselines, best_seconds, shown

import pardom
from pardom.verify.paper.complexity import bytes_of


def disks(per_unit: int, n: int) -> Callable[[], pardom.Disks]:
    random = np.random.default_rng(n)
    return partial(pardom.Disks, random.uniform(0, n / per_unit, n), random.uniform(-0.5, 0.5, n))


def squares(per_unit: int, n: int) -> Callable[[], pardom.Squares]:
    random = np.random.default_rng(n)
    along, across = random.uniform(0, n / per_unit / 2**0.5, n), random.uniform(-0.5, 0.5, n)
    return partial(pardom.Squares, along - across, along + across)


SETTINGS = {
    "unit disks, 5 a unit": partial(disks, 5),
    "unit disks, 20 a unit": partial(disks, 20),
    "unit squares on y = x, 10 a unit": partial(squares, 10),
}


def _k(make: Callable) -> int:
    return round(0.7 * pardom.minimum_dominating_set(make()).value)


def _solve(make: Callable, k: int) -> None:
    if pardom.max_dominating_k_set(make(), k).status != "optimal":
        raise AssertionError("the answer is not proved")


def rows() -> Iterator[Row]:
    for name, setting in SETTINGS.items():
        makers = [setting(10**power) for power in (4, 5, 6)]
        yield against_baselines(f"10,000 {name}", 100, makers[0], _k(makers[0]))
        works = [partial(_solve, make, _k(make)) for make in makers]
        seconds, memory = best_seconds(*works, repeats=3), list(map(bytes_of, works))
        growth = [values[i + 1] / values[i] for values in (seconds, memory) for i in (0, 1)]
        measured = "time {:.1f} and {:.1f}, memory {:.1f} and {:.1f}".format(*growth)
        yield Row(
            f"10⁴ to 10⁵ to 10⁶ {name}",
            "15 times a step",
            f"{measured} (10⁶ in {shown(seconds[-1])})",
            max(growth) <= 15,
        )
