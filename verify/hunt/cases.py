"""Where a hunt looks: every member of a family, a sample, a local search, or a file."""

import hashlib
import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from pathlib import Path

from pardom.core import formats
from pardom.core.errors import InputError
from pardom.core.formats.graphs import graph6
from pardom.core.formats.text.source import name_of
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Instance
from pardom.core.model.serialisation import digest
from pardom.generators import graphs
from pardom.generators.families import Family, seeded
from pardom.solvers.kernels.bitsets import MAX_SIZE
from pardom.verify.engine.cases import Case
from pardom.verify.engine.shards import Shard, batches, has_failed, never, run_cases
from pardom.verify.engine.tally import FEWEST_CASES, Tally
from pardom.verify.engine.verdicts import SEARCH
from pardom.verify.hunt.conjecture import ConjectureProperty
from pardom.verify.hunt.renumbering import with_renumbering
from pardom.verify.hunt.search import geng, walks
from pardom.verify.hunt.search.graph6_streams import run_blocks
from pardom.verify.language.restrictions import Restrictions, may_have

SAMPLED = "random members"
_BATCH = 500
_SAMPLED_SIZES, _SAMPLED_ROUNDS, _LARGEST_SAMPLED = 4, 10, 2_000
_LINES = 200_000
_SLOW_LINES = 5_000
_FROM_GENG = ("graphs", "regular", "cubic")


def stage_for(n: int) -> str:
    return f"all on {n} {'vertex' if n == 1 else 'vertices'}"


def _format_of(source: str, named: str | None) -> str:
    """A pipe can be read only once, so its content is not consulted."""
    if named is None and source != "-" and Path(source).is_file() and Path(source).stat().st_size:
        return formats.detect(source)
    return formats.format_named(named or formats.format_of(source) or "graph6")


def _run_blocks(
    conjecture: ConjectureProperty,
    stage: str,
    keep: int,
    blocks: Iterable[tuple[int, bytes]],
    start: int = 0,
) -> Tally:
    return run_blocks(conjecture, stage, Tally(keep), blocks, start)


def run_geng(
    conjecture: ConjectureProperty, stage: str, keep: int, arguments: list[str], start: int = 0
) -> Tally:
    with closing(geng.blocks(arguments)) as blocks:
        return _run_blocks(conjecture, stage, keep, ((1, block) for block in blocks), start)


def _drawn(family: Family, n: int, count: int, key: object) -> Iterator[Case]:
    rng = seeded(key)
    return (Case(family.draw(rng, n)) for _ in range(count))


def _fitting(known: Restrictions, n: int, key: object) -> Iterator[Case]:
    rng = seeded(key)
    return (Case(known.member(rng, n) or graphs.random_graph(rng, n)) for _ in range(FEWEST_CASES))


@dataclass(frozen=True)
class SearchSpace:
    """With `keep` at 1, a shard stops at its first counterexample."""

    conjecture: ConjectureProperty
    family: Family
    keep: int
    seed: int
    # The keys of the shards in the journal.
    begun: frozenset[str] = frozenset()

    @property
    def sizes(self) -> list[int]:
        return list(filter(self.family.has_size, self.conjecture.sizes))

    def can_exhaust(self, n: int) -> bool:
        return n <= self.family.every_up_to or self.family.name in _FROM_GENG

    def _shard(
        self, stage: str, cases: Callable[[], Iterable[Case]], key: str, is_first: bool
    ) -> Shard:
        enough = has_failed if self.keep == 1 else never
        run = partial(run_cases, stage=stage, cases=cases, enough=enough, keep=self.keep)
        return Shard(stage, with_renumbering(run, self.conjecture, is_first, self.seed), key)

    def in_family(self, sampled: int) -> Iterator[Shard]:
        """Smallest first: each size in full where that can be done, else a share of `sampled`."""
        sizes, family = self.sizes, self.family
        version = ""
        if family.name in _FROM_GENG and sizes and sizes[-1] > family.every_up_to:
            if sizes[-1] > geng.MOST_VERTICES:
                raise InputError(
                    f"geng lists graphs to {geng.MOST_VERTICES} vertices: use --search"
                )
            # Another build of geng may split the graphs otherwise, so its parts must not be mixed.
            version = hashlib.sha256(Path(geng.program()).read_bytes()).hexdigest()[:12]
        each = math.ceil(sampled / max(1, sum(not self.can_exhaust(n) for n in sizes)))

        def shards() -> Iterator[Shard]:
            for n in sizes:
                if family.every and n <= family.every_up_to:
                    for number, batch in enumerate(batches(map(Case, family.every(n)), _BATCH)):
                        yield self._shard(stage_for(n), batch, f"every {n} {number}", number == 0)
                elif self.can_exhaust(n):
                    yield from self._from_geng(n, version)
                else:
                    for first in range(0, each, _BATCH):
                        batch = partial(
                            _drawn, family, n, min(_BATCH, each - first), (self.seed, n, first)
                        )
                        yield self._shard(SAMPLED, batch, f"random {n} {first}", first == 0)

        return shards()

    def of_the_hypothesis(self, exhausted: int) -> Iterator[Shard]:
        """Random graphs of the first few larger sizes that the hypothesis allows."""
        conjecture = self.conjecture
        larger = range(max(exhausted + 1, conjecture.sizes.start), _LARGEST_SAMPLED)
        allowed = (n for n in larger if self.family.has_size(n) and may_have(conjecture.where, n))
        sizes = list(islice(allowed, _SAMPLED_SIZES)) if self.can_exhaust(larger.start) else []
        for number, n in enumerate(sizes * _SAMPLED_ROUNDS):
            batch = partial(_fitting, conjecture.restrictions(n), n, (self.seed, number))
            yield self._shard(SAMPLED, batch, f"fitting {n} {number}", number == 0)

    def _from_geng(self, n: int, version: str) -> Iterator[Shard]:
        known = self.conjecture.restrictions(n)
        calls = []
        for degrees in known.degree_ranges:
            if arguments := geng.arguments_for(n, known, degrees):
                # A journal's parts fit only the split that it began with.
                start = f"geng {version} {' '.join(arguments)} "
                splits = (
                    int(key.rpartition("/")[2]) for key in self.begun if key.startswith(start)
                )
                parts = next(splits, geng.part_count(n, known, degrees))
                calls += [[*arguments, f"{part}/{parts}"] for part in range(parts)]
        for done, call in enumerate(calls, 1):
            run = partial(run_geng, stage=stage_for(n), keep=self.keep, arguments=call)
            yield Shard(
                stage_for(n),
                with_renumbering(run, self.conjecture, done == 1, self.seed),
                f"geng {version} {' '.join(call)}",
                done / len(calls),
                is_costly=True,
            )

    def by_search(self, steps: int) -> Iterator[Shard]:
        """Walks from fresh starts, going round the sizes from the largest."""
        sizes, conjecture = self.sizes[::-1], replace(self.conjecture, untested={})
        is_compiled = not self.family.is_geometric and max(sizes, default=0) <= MAX_SIZE
        most = walks.COMPILED_WALK if is_compiled else walks.WALK
        for number, first in enumerate(range(0, steps if sizes else 0, most)):
            length = min(most, steps - first)
            n, key = sizes[number % len(sizes)], (self.seed, number)
            run = partial(walks.walk, conjecture, self.family, n, length, key)
            if is_compiled:
                run = partial(walks.compiled_walk, conjecture, n, length, math.inf, key)
            yield Shard(SEARCH, run, f"walk {number}", (first + length) / steps)

    def in_file(self, source: str, format: str | None) -> Iterator[Shard]:
        """A shard's key is its content, so a journal never stands in for other graphs."""
        stage = name_of(source)
        if _format_of(source, format) in ("graph6", "sparse6"):
            lines = _SLOW_LINES if self.conjecture.is_slow else _LINES
            for first_line, block in graph6.blocks(source, lines):
                run = partial(_run_blocks, self.conjecture, stage, self.keep, [(first_line, block)])
                yield Shard(stage, run, hashlib.sha256(block).hexdigest())
            return
        yield from self.among(formats.read_cases(source, format=format), stage)

    def among(self, subjects: Iterable[Instance | Formula], stage: str) -> Iterator[Shard]:
        """Graphs that the user gave keep their numbering, on which a function may rely."""
        for subject in subjects:
            if isinstance(subject, Formula):
                raise InputError(f"{stage} holds a formula, and a hunt needs graphs")
            case = self.conjecture.case_of(subject)
            run = partial(run_cases, self.conjecture, stage, partial(iter, [case]), keep=self.keep)
            yield Shard(stage, run, digest(case.to_json()))


def to_the_first_failure(shards: Iterable[Shard]) -> Iterator[Shard]:
    return (replace(shard, enough=has_failed) for shard in shards)
