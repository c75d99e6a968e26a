"""Intervals: random ones with ties, nesting and duplicates, and every order of endpoints."""

from collections.abc import Iterator
from fractions import Fraction
from operator import add
from random import Random

from pardom.core.model.intervals import Intervals


def _starts(rng: Random, n: int, length: int) -> list[int]:
    """From crowded to sparse. Short lengths make ties common."""
    span = max(1, round(n * length / rng.choice([0.7, 1, 1.5, 2, 4])))
    return [rng.randint(0, span) for _ in range(n)]


def unit_intervals(rng: Random, n: int) -> Intervals:
    steps = rng.choice([1, 2, 4, 10, 100])
    starts = _starts(rng, n, steps)
    return Intervals([a / steps for a in starts], [(a + steps) / steps for a in starts])


def intervals(rng: Random, n: int) -> Intervals:
    length = rng.choice([2, 4, 10, 100])
    pairs: list[tuple[int, int]] = []
    for start in _starts(rng, n, length):
        end, trick = start + round(rng.expovariate(1 / length)), rng.random()
        if pairs and trick < 0.3:
            a, b = rng.choice(pairs)
            inside = sorted((rng.randint(a, b), rng.randint(a, b)))
            start, end = rng.choice([(a, b), (b, b + end - start), inside, inside])
        pairs.append((start, end))
    rng.shuffle(pairs)
    return Intervals([a for a, _ in pairs], [b for _, b in pairs])


def nudged(rng: Random, given: Intervals) -> Intervals:
    """Each moved, whole, by less than a float can show: ties become near ties."""
    shifts = [Fraction(rng.randint(-1, 1), 10**20) for _ in range(given.n)]
    return Intervals(*([*map(add, column, shifts)] for column in (given.starts, given.ends)))


def staircase(rng: Random, n: int) -> Intervals:
    """Long intervals that all overlap, and in turn with them short ones inside them all."""
    starts = [rng.randrange(n, 2 * n) if i % 2 else i for i in range(n)]
    return Intervals(starts, [a + (1 if i % 2 else 2 * n) for i, a in enumerate(starts)])


def has_one_length(given: Intervals) -> bool:
    return len({b - a for a, b in zip(given.starts, given.ends, strict=True)}) <= 1


def interval_shifted(rng: Random, given: Intervals) -> Intervals:
    """Move one interval, whole, to where it touches or just misses another."""
    starts, ends = list(given.starts), list(given.ends)
    i, j = rng.randrange(given.n), rng.randrange(given.n)
    step = (ends[i] - starts[i] or Fraction(1)) * rng.randint(-4, 4) / 4
    shift = rng.choice([Fraction(0), ends[j] - starts[i], starts[j] - ends[i]]) + step
    starts[i], ends[i] = starts[i] + shift, ends[i] + shift
    return Intervals(starts, ends)


def endpoint_moved(rng: Random, given: Intervals) -> Intervals:
    starts, ends = list(given.starts), list(given.ends)
    i = rng.randrange(given.n)
    moved = rng.choice(starts + ends) + rng.randint(-1, 1)
    starts[i], ends[i] = sorted((moved, rng.choice([starts[i], ends[i], moved])))
    return Intervals(starts, ends)


def every_layout(n: int, proper: bool = False) -> Iterator[Intervals]:
    """Every order of 2n distinct endpoints; if `proper`, with no interval inside another."""

    def extended(starts: list[int], ends: dict[int, int]) -> Iterator[Intervals]:
        place = len(starts) + len(ends)
        if len(ends) == n:
            yield Intervals(starts, [ends[i] for i in range(n)])
        still_open = [i for i in range(len(starts)) if i not in ends]
        for i in still_open[:1] if proper else still_open:
            yield from extended(starts, ends | {i: place})
        if len(starts) < n:
            yield from extended([*starts, place], ends)

    return extended([], {})
