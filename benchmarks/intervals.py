"""Random intervals of mean degree 10, from arrays to a witness."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from measuring import Row, against_baselines, best_seconds, shown

import pardom
from pardom.verify.paper.complexity import bytes_of


def arrays(n: int) -> tuple[np.ndarray, np.ndarray]:
    """One start a unit of length, and lengths uniform from 0 to 10."""
    random = np.random.default_rng(n)
    starts = random.uniform(0, n, n)
    return starts, starts + random.uniform(0, 10, n)


def _large(n: int) -> Iterator[Row]:
    starts, ends = arrays(n)

    def solve(k: int) -> None:
        pardom.max_dominating_k_set(pardom.Intervals(starts, ends), k)

    gamma = pardom.minimum_dominating_set(pardom.Intervals(starts, ends)).value
    usual, fewest, most = (partial(solve, k) for k in (n // 40, 10, gamma - 1))
    sort, ours, *others = best_seconds(
        partial(np.argsort, starts, kind="stable"), usual, fewest, most, repeats=3
    )
    work = f"{n:,} intervals, k = n/40"
    yield Row(work, "5 stable argsorts", f"{ours / sort:.1f} ({shown(ours)})", ours <= 5 * sort)
    each = (bytes_of(usual) + starts.nbytes + ends.nbytes) / n
    yield Row(work, "200 bytes an interval", f"{each:.0f}, with the input", each <= 200)
    for name, seconds in zip(("k = 10", "k = γ − 1"), others, strict=True):
        yield Row(
            f"{n:,} intervals, {name}",
            "twice k = n/40",
            f"{seconds / ours:.2f} times",
            seconds <= 2 * ours,
        )
    if n == 10**6:
        (whole,) = best_seconds(lambda: pardom.coverage_profile(pardom.Intervals(starts, ends)))
        yield Row(
            f"{n:,} intervals, the profile",
            "10 times one k",
            f"{whole / ours:.1f} times",
            whole <= 10 * ours,
        )


def rows() -> Iterator[Row]:
    make = partial(pardom.Intervals, *arrays(10**4))
    yield against_baselines("10,000 intervals, k = n/40", 1000, make, 10**4 // 40)
    for n in (10**6, 10**7):
        yield from _large(n)
