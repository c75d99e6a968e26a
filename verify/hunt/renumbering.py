"""Small graphs under other numberings, for a user's function that may be no graph invariant.

A list has each graph once. But a greedy rule, say, may fail on only one order of its vertices.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import permutations

from pardom.core.model.graph import Graph, Instance
from pardom.core.runtime.deadlines import Deadline
from pardom.core.runtime.workers import stop_if_requested
from pardom.generators.families import seeded
from pardom.verify.engine.cases import Case
from pardom.verify.engine.tally import Tally
from pardom.verify.hunt.conjecture import ConjectureProperty

LARGEST = 8
# For each size. That is every numbering of every graph of up to 4 vertices.
_CASES, _SECONDS = 400, 0.5


def _renumbered(listed: Sequence[Instance], n: int, seed: int) -> Iterator[tuple[Instance, Graph]]:
    orders, seen = list(permutations(range(n))), set()
    seeded(seed, "numberings").shuffle(orders)
    for new_name in orders[: _CASES // max(1, len(listed))]:
        for each in listed:
            pairs = each.graph.sorted_edges()
            edges = tuple(sorted(tuple(sorted((new_name[u], new_name[v]))) for u, v in pairs))
            if edges not in seen:
                seen.add(edges)
                yield each, Graph(n, edges)


def run_renumbered(
    conjecture: ConjectureProperty,
    stage: str,
    listed: Sequence[Instance],
    n: int,
    seed: int,
    keep: int,
) -> Tally:
    """These are no further graphs, so one counts only if it fails where the listed one does not."""
    conjecture, deadline = replace(conjecture, untested={}), Deadline.after(_SECONDS)

    def tried(graph: Instance) -> Tally:
        (tally := Tally()).run(conjecture, Case(graph), stage)
        return tally

    for original, renumbered in _renumbered(listed, n, seed):
        stop_if_requested()
        tally = tried(renumbered)
        if tally.failures and not tried(original).failures:
            return Tally(keep, faults=tally.faults, failures=tally.failures)
        if deadline.passed:
            break
    return Tally(keep)
