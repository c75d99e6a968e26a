"""Roman domination as a user declares it, beside the built-in name; a forest; and a first hunt."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
from measuring import Row, best_seconds, shown

import pardom
from pardom.core import formats
from pardom.core.model.graph import Graph
from pardom.verify.engine.tally import Tally
from pardom.verify.hunt.conjecture import ConjectureProperty
from pardom.verify.hunt.search import geng
from pardom.verify.hunt.search.graph6_streams import run_blocks
from pardom.verify.language.statements import as_test

_MINE = {"mine": pardom.Problem.labelling("mine", (0, 1, 2), lambda own, near: own or near[2])}


def _row(work: str, times: int, ours: float, theirs: float, baseline: str) -> Row:
    measured = f"{ours / theirs:.1f} times ({shown(ours)}; {baseline} {shown(theirs)})"
    return Row(work, f"{times} times", measured, ours <= times * theirs)


def _roman(work: str, times: int, lines: bytes) -> Row:
    """Only the sifting is timed, since starting and listing the graphs would flatter the ratio."""

    def sift(name: str) -> None:
        guess = ConjectureProperty(as_test(f"{name} <= n", _MINE))
        if run_blocks(guess, "", Tally(), [(1, lines)], 0).cases != lines.count(b"\n"):
            raise AssertionError(name)

    seconds = best_seconds(partial(sift, "mine"), partial(sift, "roman_domination"))
    return _row(work, times, *seconds, "built in")


def _forest() -> Row:
    rng, n = np.random.default_rng(0), 10**6
    edges = np.column_stack((np.arange(1, n), rng.integers(np.arange(1, n))))
    forest = Graph.simple(n, rng.permutation(n)[edges[rng.random(n - 1) < 0.99]])
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "forest.gr")).write_text(formats.dumps(forest, "pace"))
        seconds = best_seconds(
            lambda: pardom.minimum_dominating_set(Graph(n, forest.edges)),
            lambda: list(formats.read_cases(path)),
        )
    return _row("γ of a random forest of 10⁶ vertices", 3, *seconds, "reading it")


def _first_hunt() -> Row:
    with tempfile.TemporaryDirectory() as folder:
        words = ["hunt", "gamma <= ceil(n/3)", "--where", "connected and cubic", "--out", folder]
        environment = os.environ | {"NUMBA_CACHE_DIR": folder}

        def hunt() -> None:
            command = [sys.executable, "-m", "pardom", *words]
            if subprocess.run(command, env=environment, capture_output=True).returncode != 1:
                raise AssertionError("Reed's conjecture stands")

        (first,), (later,) = best_seconds(hunt, repeats=1), best_seconds(hunt, repeats=3)
    return _row("the README's hunt, with nothing compiled", 6, first, later, "later")


def rows() -> Iterator[Row]:
    yield _roman("all connected graphs on 9 vertices", 5, b"".join(geng.blocks(["-cq", "9"])))
    cubic = (nx.random_regular_graph(3, 30, seed=seed) for seed in range(2000))
    lines = b"".join(nx.to_graph6_bytes(graph, header=False) for graph in cubic)
    yield _roman("2,000 random cubic graphs on 30 vertices", 20, lines)
    yield _forest()
    yield _first_hunt()
