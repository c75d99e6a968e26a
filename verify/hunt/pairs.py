"""Where a hunt looks when its statement is about two graphs, G and H."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import chain, product, zip_longest

from pardom.core.errors import Undecided
from pardom.core.model.graph import Graph
from pardom.core.model.pair import Pair
from pardom.core.runtime.deadlines import Deadline
from pardom.core.text import counted
from pardom.generators.graphs import ATLAS_SIZE
from pardom.verify.engine.cases import Case
from pardom.verify.engine.driver import Outcome, Phase
from pardom.verify.engine.results import Evidence
from pardom.verify.engine.shards import Shard, batches, has_failed, run_cases
from pardom.verify.hunt.conjecture import ConjectureProperty
from pardom.verify.hunt.renumbering import with_renumbering
from pardom.verify.hunt.search import geng
from pardom.verify.language.evaluation import truth_of
from pardom.verify.language.restrictions import Restrictions, may_have
from pardom.verify.language.tree import Node, Statement
from pardom.verify.language.values import Values

_BATCH = 150
# However slow the statement, a verdict needs every pair of graphs of up to so many vertices.
_NEEDED_TO = 3


def _stage_for(n: int) -> str:
    return f"every pair with {counted(n, 'vertex', 'vertices')} in its larger graph"


def _extremes_first(pair: tuple[Graph, Graph]) -> int:
    """A size is seldom finished, and counterexamples tend to be very sparse or very dense."""
    return -sum(abs(4 * graph.m - graph.n * (graph.n - 1)) for graph in pair)


@dataclass(frozen=True)
class Pairs:
    """Pairs by the order of their larger graph, up to `max_n`, or else while time lasts."""

    conjecture: ConjectureProperty
    max_n: int | None
    seed: int

    def _factors(self, side: str, n: int) -> list[Graph]:
        """List the graphs on n vertices that meet what the hypothesis says of this one alone."""
        where = self.conjecture.where
        parts = where.tree.conjuncts() if isinstance(where, Statement) else ()
        own = [
            x.args[0] for x in parts if x.op == side and not any(y.is_users for y in x.quantities)
        ]
        alone = Statement("", Node("and", tuple(own), "statement"))
        if n not in self.conjecture.sizes or not may_have(alone, n):
            return []

        def may_fit(graph: Graph) -> bool:
            with suppress(Undecided):  # then the property will say so
                return truth_of(alone.tree, Values(graph, is_compiled=n > ATLAS_SIZE)).holds
            return True

        return list(filter(may_fit, geng.graphs_on(n, Restrictions.of(alone, n))))

    def _shards(
        self, sizes: range, firsts: list[list[Graph]], seconds: list[list[Graph]]
    ) -> Iterator[Shard]:
        """`firsts` and `seconds` have the factors of each smaller order, and get those of these."""
        for n in sizes:
            firsts.append(self._factors("G", n))
            seconds.append(self._factors("H", n))
            blocks = [product(each, seconds[-1]) for each in firsts]
            blocks += [product(firsts[-1], each) for each in seconds[:-1]]
            by_turns = chain(*zip_longest(*(sorted(x, key=_extremes_first) for x in blocks)))
            cases = (Case(Pair(*pair)) for pair in by_turns if pair)
            for number, batch in enumerate(batches(cases, _BATCH)):
                run = partial(run_cases, stage=_stage_for(n), cases=batch, enough=has_failed)
                work = with_renumbering(run, self.conjecture, number == 0, self.seed)
                yield Shard(_stage_for(n), work, enough=has_failed)

    def phases(self, limit: Deadline, seconds: float | None, outcome: Outcome) -> Iterator[Phase]:
        """Without `max_n`, the run ends after so many `seconds`, or else at the limit."""
        shards = partial(self._shards, firsts=[], seconds=[])
        yield Phase(shards(range(1, 1 + (self.max_n or _NEEDED_TO))), limit)
        if self.max_n or outcome.stopped_in is not None:
            return
        end = limit.within(seconds) if seconds else limit
        largest = geng.MOST_VERTICES if geng.is_installed() else ATLAS_SIZE
        yield Phase(shards(range(_NEEDED_TO + 1, largest + 1)), end)
        if end.passed and not end.is_cancelled:
            outcome.cut_short = None


def covered(evidence: list[Evidence], where: str | None, is_for_a_report: bool) -> str:
    whole = [each for each in evidence if each.exhaustive]
    rest = sum(each.cases for each in evidence if not each.exhaustive)
    parts = [counted(rest, "larger pair" if whole else "pair")] if rest else []
    if whole:
        most = next(n for n in range(1, 1000) if _stage_for(n) == whole[-1].about)
        count, such = sum(each.cases for each in whole), "such " * bool(where and is_for_a_report)
        every = f"all {count:,} {such}pairs" if count > 1 else f"the one {such}pair"
        parts.insert(0, f"{every} of graphs of up to {counted(most, 'vertex', 'vertices')} each")
    says_where = where and parts and not is_for_a_report
    return (" and ".join(parts) or "nothing") + (f", where {where}" if says_where else "")
