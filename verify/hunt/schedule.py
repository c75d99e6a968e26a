"""The searches of a plain hunt, by turns and without end."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import count, islice

from pardom.core.runtime.deadlines import clock
from pardom.generators.families import seeded
from pardom.solvers.kernels.bitsets import MAX_SIZE
from pardom.verify.engine.shards import Shard, has_failed
from pardom.verify.engine.tally import Tally
from pardom.verify.engine.verdicts import SEARCH
from pardom.verify.hunt.cases import SearchSpace, run_geng, to_the_first_failure
from pardom.verify.hunt.conjecture import ConjectureProperty
from pardom.verify.hunt.gluing import search as gluing
from pardom.verify.hunt.search import annealing, blow_ups, geng, known, walks
from pardom.verify.language.restrictions import may_have

_WALK_STEPS, _WALK_WORK, _PYTHON_WALK_STEPS = 60_000, 5e6, 20
_STEPS_AMONG_SHAPES, _USUAL_SECONDS = 100, 0.2
_BLOCKS_A_SHARD, _STOCK_PARTS, _QUICK_FUEL, _LEAST_SIZES = 5, 150, 10_000, 4
_LARGEST_SLICED, _GRAPHS_A_SLICE, _LARGEST_SLICE = 13, 30_000, 10**7
_USUAL_BLOW_UP, _LARGEST_WALKED, _SMALL_DEGREE = 36, 1000, 4


class Searches:
    """The searches on more than `exhausted` vertices. The `tally` is that which they add to."""

    def __init__(self, space: SearchSpace, exhausted: int, tally: Tally) -> None:
        self.space, self.exhausted, self._tally = space, exhausted, tally
        # For each shard, how many of each search came before it.
        self._turns_before: dict[str, Counter[str]] = {}
        self.began = clock.now()
        # One iterator, so that a later phase goes on where the last stopped.
        self.shards = self._shards(_LARGEST_WALKED, Counter(), prefix="")

    def below(self, n: int, found_by: str) -> Iterator[Shard]:
        """On fewer than n vertices, from the shard of this key: the others have had their turn."""
        return self._shards(n - 1, self._turns_before[found_by].copy(), prefix=f"below {n} ")

    def _shards(self, largest: int, turns: Counter[str], prefix: str) -> Iterator[Shard]:
        conjecture, family = self.space.conjecture, self.space.family
        conjecture = replace(conjecture, sizes=range(conjecture.sizes.start, largest + 1))
        allowed = (
            n
            for n in conjecture.sizes
            if n > self.exhausted and family.has_size(n) and may_have(conjecture.where, n)
        )
        sizes = list(islice(allowed, gluing.LARGEST))  # no search takes a later one
        if not sizes or family.step is None:
            return
        space = replace(self.space, conjecture=conjecture)
        searches = _searches(space, sizes)
        left = {name: islice(shards, turns[name], None) for name, (_, shards) in searches.items()}
        while left:
            name = min(left, key=lambda x: self._seconds_of(x, turns[x]) / searches[x][0])
            if (shard := next(left[name], None)) is None:
                del left[name]
                continue
            key, run = prefix + shard.key, partial(_timed, name, shard.run)
            self._turns_before[key] = turns.copy()
            turns[name] += 1
            # Gluing can take seconds, for which another shard's find need not wait.
            yield replace(shard, run=run, key=key, enough=has_failed, may_overtake=True)

    def _seconds_of(self, name: str, turns: int) -> float:
        """Estimate what so many turns take, from those that have ended."""
        seconds = self._tally.seconds.get(name, [])
        return turns * (_USUAL_SECONDS + sum(seconds)) / (1 + len(seconds))


def _timed(name: str, run: Callable[..., Tally], start: int = 0) -> Tally:
    began = clock.now()
    tally = run(start=start)
    tally.seconds[name] = [clock.now() - began]
    return tally


def _searches(space: SearchSpace, sizes: list[int]) -> dict[str, tuple[float, Iterator[Shard]]]:
    """Return each search that suits, with its share of the time."""
    if space.family.is_geometric:
        return {"walks": (1, _in_python(space, sizes, _STEPS_AMONG_SHAPES))}
    conjecture = space.conjecture
    searches = {"gluing": (4.0, _by_gluing(space, min(gluing.LARGEST, sizes[-1])))}
    if sizes[0] > MAX_SIZE:
        return searches | {"walks": (4, _in_python(space, sizes[:8], _PYTHON_WALK_STEPS))}
    stock = partial(known.from_the_stock, conjecture, parts=_STOCK_PARTS, fuel=None)
    searches["walks"] = 3, _walks(space, sizes)
    searches["stock"] = 1.5, _numbered("stock", stock, _STOCK_PARTS)
    if not (allowed := conjecture.restrictions(MAX_SIZE)).is_regular:
        # With a small degree, nothing can be blown up, and most constructions are of blocks.
        is_sparse = allowed.degrees.stop <= _SMALL_DEGREE + 1
        blocks, families = partial(_blocks, conjecture), partial(known.along_families, conjecture)
        shards = _numbered("blocks", blocks, annealing.BLOCKS // _BLOCKS_A_SHARD)
        searches["blocks"] = 5 if is_sparse else 2, shards
        searches["families"] = 2, _numbered("families", families, known.family_shards())
        searches["slices"] = 2, _thin_slices(space, sizes)
        if not is_sparse:
            searches["blow-ups"] = 1, _blow_ups(space, sizes)
    return searches


def _numbered(name: str, run: Callable[..., Tally], parts: int) -> Iterator[Shard]:
    return (Shard(SEARCH, partial(run, part), f"{name} part {part}") for part in range(parts))


def _blocks(conjecture: ConjectureProperty, part: int, start: int = 0) -> Tally:
    places = range(part * _BLOCKS_A_SHARD, (part + 1) * _BLOCKS_A_SHARD)
    return annealing.constructions(conjecture, SEARCH, places, start)


def quick_look_at_the_stock(space: SearchSpace) -> Iterator[Shard]:
    """Each graph gets a moment. The searches come back to those that needed longer."""
    run = partial(known.from_the_stock, space.conjecture, parts=known.STOCK_PARTS, fuel=_QUICK_FUEL)
    return to_the_first_failure(_numbered("quick stock", run, known.STOCK_PARTS))


def _by_gluing(space: SearchSpace, largest: int) -> Iterator[Shard]:
    """Each attempt from the smallest pieces. Between them and ever after, with annealed pieces."""
    attempts = list(enumerate(gluing.attempts_at(space.conjecture)))
    planted = [(place, attempt) for place, attempt in attempts if gluing.can_plant(attempt)]
    glue = partial(gluing.glue, space.conjecture, SEARCH)
    for number in count() if planted else range(len(attempts)):
        for place, attempt in attempts[number : number + 1]:
            yield Shard(SEARCH, partial(glue, attempt, largest), f"gluing {place}")
        if planted:
            # The first, which has the least degree, has every other turn.
            place, attempt = planted[number // 2 % len(planted) if number % 2 else 0]
            run = partial(glue, attempt, largest, (space.seed, number, largest))
            yield Shard(SEARCH, run, f"gluing {place} planted {number}")


def _thin_slices(space: SearchSpace, sizes: list[int]) -> Iterator[Shard]:
    """Of the next sizes, list the graphs with so few edges, or so many, that they are not many."""
    if not (geng.is_installed() and space.family.name == "graphs"):
        return
    slices = []
    for n in (n for n in sizes[:_LEAST_SIZES] if n <= _LARGEST_SLICED):
        allowed, pairs = space.conjecture.restrictions(n), math.comb(n, 2)
        for m in range(allowed.least["m"], allowed.most["m"] + 1):
            # Such graphs have many symmetries, and so are more than their labellings suggest.
            slices.append((math.comb(pairs, m) / math.factorial(n) * 2 ** (n - 8), n, m))
    # The quickest come first, and a graph takes longer the more edges it has.
    for expected, n, m in sorted(slices, key=lambda each: each[0] * each[2] ** 2):
        allowed = space.conjecture.restrictions(n)
        allowed.least["m"] = allowed.most["m"] = m
        arguments = geng.arguments_for(n, allowed, allowed.degrees) or []
        parts = math.ceil(expected / _GRAPHS_A_SLICE) if expected < _LARGEST_SLICE else 0
        for part in range(
            parts if arguments and m >= (n - 1) * ("connected" in allowed.flags) else 0
        ):
            run = partial(_listed, space.conjecture, [*arguments, f"{part}/{parts}"])
            yield Shard(SEARCH, run, f"slice {n} {m} {part}")


def _listed(conjecture: ConjectureProperty, arguments: list[str], start: int = 0) -> Tally:
    tally = run_geng(conjecture, SEARCH, 1, arguments, start)
    tally.forget_doubts()
    return tally


def _blow_ups(space: SearchSpace, sizes: list[int]) -> Iterator[Shard]:
    """Every other turn may use a whole word."""
    for number in count():
        largest = min(sizes[-1], MAX_SIZE if number % 2 else _USUAL_BLOW_UP)
        run = partial(blow_ups.anneal, space.conjecture, SEARCH, largest, (space.seed, number))
        yield Shard(SEARCH, run, f"blow-ups {number}")


def _walks(space: SearchSpace, sizes: list[int]) -> Iterator[Shard]:
    """Every other walk is on one of the least sizes. The rest reach ever further."""
    sizes = [n for n in sizes if n <= MAX_SIZE]
    for number in count():
        rng = seeded(*(key := (space.seed, number)))
        reach = min(len(sizes), _LEAST_SIZES if number % 2 else 12 + number)
        n = sizes[min(rng.randrange(reach), rng.randrange(reach + 20))]
        work = _WALK_WORK * (1 + number / 100)
        run = partial(walks.compiled_walk, space.conjecture, n, _WALK_STEPS, work, key)
        yield Shard(SEARCH, run, f"planned walk {number} on {n}")


def _in_python(space: SearchSpace, sizes: list[int], steps: int) -> Iterator[Shard]:
    """Walks among shapes, or among graphs with more vertices than a word holds."""
    for number in count():
        n, key = seeded(space.seed, number).choice(sizes[: 8 + number]), (space.seed, number)
        run = partial(walks.walk, space.conjecture, space.family, n, steps, key)
        yield Shard(SEARCH, run, f"planned walk {number} on {n}")
