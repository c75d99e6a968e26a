"""The searches of a plain hunt, by turns and without end."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import count

from pardom.generators.families import seeded
from pardom.verify.engine.shards import Shard
from pardom.verify.hunt.cases import SearchSpace
from pardom.verify.hunt.gluing import search as gluing
from pardom.verify.hunt.invariants.bitsets import MAX_SIZE
from pardom.verify.hunt.search import blow_ups, walks
from pardom.verify.hunt.search.walks import STAGE

_WALK_STEPS, _WALK_WORK, _PYTHON_WALK_STEPS = 60_000, 5e6, 20
_BLOCKS, _BLOCKS_A_SHARD = 995, 5
# One turn in so many is for blow-ups, and one for gluing, which takes far longer than a walk.
_BLOW_UP_TURN, _GLUING_TURN = 5, 6
_LARGEST_BLOW_UP, _LARGEST_WALKED = 36, 1000


def searches(space: SearchSpace, exhausted: int, below: int | None = None) -> Iterator[Shard]:
    """On more than `exhausted` vertices, and on fewer than `below`."""
    conjecture = replace(space.conjecture, sizes=range(1, below or _LARGEST_WALKED + 1))
    sizes = [n for n in conjecture.sizes[exhausted:] if conjecture.may_have(n)]
    if not sizes:
        return
    space, prefix = replace(space, conjecture=conjecture), f"below {below} " if below else ""
    glued = _by_gluing(space, min(gluing.LARGEST, sizes[-1]))
    for number in count():
        shards = [
            _on_a_word(space, number, sizes)
            if sizes[0] <= MAX_SIZE
            else _in_python(space, number, sizes)
        ]
        if number % _GLUING_TURN == 0 and (shard := next(glued, None)):
            shards.insert(0, shard)
        yield from (replace(each, key=prefix + each.key) for each in shards)


def _by_gluing(space: SearchSpace, largest: int) -> Iterator[Shard]:
    """Each attempt from the smallest pieces. Between them and ever after, with annealed pieces."""
    attempts = list(enumerate(gluing.attempts_at(space.conjecture)))
    planted = [(place, attempt) for place, attempt in attempts if gluing.can_plant(attempt)]
    glue = partial(gluing.glue, space.conjecture, STAGE)
    for number in count() if planted else range(len(attempts)):
        for place, attempt in attempts[number : number + 1]:
            yield Shard(STAGE, partial(glue, attempt, largest), f"gluing {place}")
        if planted:
            # The first, which has the least degree, has every other turn.
            place, attempt = planted[number // 2 % len(planted) if number % 2 else 0]
            run = partial(glue, attempt, largest, (space.seed, number, largest))
            yield Shard(STAGE, run, f"gluing {place} planted {number}")


def _on_a_word(space: SearchSpace, number: int, sizes: list[int]) -> Shard:
    """Small blocks, blow-ups, and walks on a block or a whole graph, on ever more vertices."""
    conjecture, key = space.conjecture, (space.seed, number)
    first, rng = number // 2 * _BLOCKS_A_SHARD, seeded(*key)
    sizes = [n for n in sizes if n <= MAX_SIZE]
    if not conjecture.restrictions(MAX_SIZE).is_regular:
        if number % 2 == 0 and first < _BLOCKS:
            blocks = range(first, first + _BLOCKS_A_SHARD)
            return Shard(STAGE, partial(walks.constructions, conjecture, blocks), f"blocks {first}")
        if number % _BLOW_UP_TURN == 1 and sizes[0] < _LARGEST_BLOW_UP:
            run = partial(blow_ups.anneal, conjecture, STAGE, min(sizes[-1], _LARGEST_BLOW_UP), key)
            return Shard(STAGE, run, f"blow-ups {number}")
    reach = min(len(sizes), 12 + number // 3)
    n = sizes[min(rng.randrange(reach), rng.randrange(reach + 20))]
    work = _WALK_WORK * (1 + number / 200)
    run = partial(walks.compiled_walk, conjecture, n, _WALK_STEPS, work, key)
    return Shard(STAGE, run, f"planned walk {number} on {n}")


def _in_python(space: SearchSpace, number: int, sizes: list[int]) -> Shard:
    """For a hypothesis that asks for more vertices than a word holds."""
    n, key = seeded(space.seed, number).choice(sizes[:8]), (space.seed, number)
    run = partial(walks.walk, space.conjecture, space.family, n, _PYTHON_WALK_STEPS, key)
    return Shard(STAGE, run, f"planned walk {number} on {n}")
