"""Blocks of graph6 lines, through the sieve."""

from collections.abc import Iterable

import numpy as np

from pardom.core.errors import InputError
from pardom.core.formats.graphs import graph6
from pardom.core.model.graph import Graph
from pardom.solvers.kernels.bitsets import MAX_SIZE
from pardom.solvers.kernels.calls import FUEL
from pardom.verify.engine.shards import Checkpointer
from pardom.verify.engine.tally import Tally
from pardom.verify.hunt.conjecture import ConjectureProperty
from pardom.verify.hunt.search.sieve import Sieve
from pardom.verify.hunt.search.sieve_kernels import sift


def run_blocks(
    conjecture: ConjectureProperty,
    stage: str,
    tally: Tally,
    blocks: Iterable[tuple[int, bytes]],
    start: int,
) -> Tally:
    """From line `start`. When the fuel runs out, Python takes that line, and keeps the pace."""
    sieve, words = Sieve(conjecture, stage, tally, is_a_search=False), np.zeros(MAX_SIZE, np.int64)
    pace, position = Checkpointer(tally, sieve.flush), 0
    for first_line, block in blocks:
        text = np.frombuffer(block, dtype=np.uint8)
        ends = np.flatnonzero(text == ord("\n"))
        line = min(len(ends), max(0, start - position))
        while line < len(ends):
            line = sift(sieve.tree, text, ends, line, words, sieve.stack, np.array([FUEL]))
            if line < len(ends):
                try:
                    graph = graph6.decode(block[ends[line - 1] + 1 if line else 0 : ends[line]])
                except InputError as error:
                    raise InputError(f"{stage}, line {first_line + line}: {error}") from None
                sieve.examine(Graph(graph.n, graph.edges))
                line += 1
            if tally.failures and tally.keep == 1:
                return tally
            pace(position + line)
        position += len(ends)
    sieve.flush()
    return tally
