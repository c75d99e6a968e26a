"""The searches of a plain hunt, by turns and without end."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import count, islice

from pardom.core.runtime.deadlines import clock
from pardom.generators.families import seeded
from pardom.solvers.kernels.bitsets import MAX_SIZE
from pardom.verify.engine.shards import Shard
from pardom.verify.engine.verdicts import SEARCH
from pardom.verify.hunt.cases import SearchSpace, to_the_first_failure
from pardom.verify.hunt.gluing import search as gluing
from pardom.verify.hunt.search import annealing, blow_ups, walks
from pardom.verify.language.restrictions import may_have

_WALK_STEPS, _WALK_WORK, _PYTHON_WALK_STEPS = 60_000, 5e6, 20
_STEPS_AMONG_SHAPES = 100
_BLOCKS, _BLOCKS_A_SHARD = 995, 5
# One turn in so many is for blow-ups, and one for gluing, which takes far longer than a walk.
_BLOW_UP_TURN, _GLUING_TURN = 5, 6
_LARGEST_BLOW_UP, _LARGEST_WALKED = 36, 1000


class Searches:
    """The searches on more than `exhausted` vertices. Each turn has one shard, or two."""

    def __init__(self, space: SearchSpace, exhausted: int) -> None:
        self.space, self.exhausted = space, exhausted
        self._turn_of_key: dict[str, int] = {}
        self.began = clock.now()
        # One iterator, so that a later phase goes on where the last stopped.
        self.shards = self._shards(_LARGEST_WALKED, first_turn=0, prefix="")

    def below(self, n: int, found_by: str) -> Iterator[Shard]:
        """On fewer than n vertices, from the shard of this key: the others have had their turn."""
        return self._shards(n - 1, self._turn_of_key[found_by], prefix=f"below {n} ")

    def _shards(self, largest: int, first_turn: int, prefix: str) -> Iterator[Shard]:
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
        glued = _by_gluing(space, min(gluing.LARGEST, sizes[-1]))
        search = _on_a_word if sizes[0] <= MAX_SIZE else _in_python
        if family.is_geometric:
            glued, search = iter(()), _among_shapes
        for turn in count():
            shards = list(islice(glued, 1)) if turn % _GLUING_TURN == 0 else []
            if turn < first_turn:
                continue
            for shard in to_the_first_failure([*shards, search(space, turn, sizes)]):
                key = prefix + shard.key
                self._turn_of_key[key] = turn
                # Gluing can take seconds, for which another shard's find need not wait.
                yield replace(shard, key=key, may_overtake=True)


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


def _on_a_word(space: SearchSpace, number: int, sizes: list[int]) -> Shard:
    """Small blocks, blow-ups, and walks on a block or a whole graph, on ever more vertices."""
    conjecture, key = space.conjecture, (space.seed, number)
    first, rng = number // 2 * _BLOCKS_A_SHARD, seeded(*key)
    sizes = [n for n in sizes if n <= MAX_SIZE]
    if not conjecture.restrictions(MAX_SIZE).is_regular:
        if number % 2 == 0 and first < _BLOCKS:
            blocks = range(first, first + _BLOCKS_A_SHARD)
            run = partial(annealing.constructions, conjecture, SEARCH, blocks)
            return Shard(SEARCH, run, f"blocks {first}")
        if number % _BLOW_UP_TURN == 1 and sizes[0] < _LARGEST_BLOW_UP:
            run = partial(
                blow_ups.anneal, conjecture, SEARCH, min(sizes[-1], _LARGEST_BLOW_UP), key
            )
            return Shard(SEARCH, run, f"blow-ups {number}")
    reach = min(len(sizes), 12 + number // 3)
    n = sizes[min(rng.randrange(reach), rng.randrange(reach + 20))]
    work = _WALK_WORK * (1 + number / 200)
    run = partial(walks.compiled_walk, conjecture, n, _WALK_STEPS, work, key)
    return Shard(SEARCH, run, f"planned walk {number} on {n}")


def _in_python(space: SearchSpace, number: int, sizes: list[int]) -> Shard:
    """For a hypothesis that asks for more vertices than a word holds."""
    n, key = seeded(space.seed, number).choice(sizes[:8]), (space.seed, number)
    run = partial(walks.walk, space.conjecture, space.family, n, _PYTHON_WALK_STEPS, key)
    return Shard(SEARCH, run, f"planned walk {number} on {n}")


def _among_shapes(space: SearchSpace, number: int, sizes: list[int]) -> Shard:
    """Short walks from random layouts, of ever more shapes."""
    n, key = seeded(space.seed, number).choice(sizes[: 8 + number]), (space.seed, number)
    run = partial(walks.walk, space.conjecture, space.family, n, _STEPS_AMONG_SHAPES, key)
    return Shard(SEARCH, run, f"planned walk {number} on {n}")
