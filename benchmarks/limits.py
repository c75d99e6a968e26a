"""How long each command takes under a time limit, and a sparse graph of a million vertices."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import networkx as nx
import numpy as np
from measuring import Row, best_seconds, shown

import pardom
from pardom.core import formats
from pardom.core.model.graph import Graph

_LIMIT = 4
_COMMANDS = (
    "check",
    "solve cube.gr --gamma",
    "solve cube.gr --k 50",
    "solve cube.gr --profile",
    "solve grid.gr --gamma --certificate proof.json",
    "certify cube.gr --answer best.sol --gamma",
    "judge --cases 99999 -- python greedy.py",
    "hunt gamma<=9 --family cubic --min-n 24 --max-n 24",
    "hunt gamma<=20 --family cubic --min-n 60 --max-n 60 --search 99999999",
    "hunt gamma<=9 --family cubic --min-n 200 --max-n 200 --search 99",
)


def _sparse(n: int) -> Graph:
    return Graph.simple(n, np.random.default_rng(0).integers(n, size=(2 * n, 2)))


def _run(words: list[str], folder: Path) -> tuple[float, float, bytes]:
    """Seconds, gigabytes at most, and the output."""
    start, command = time.perf_counter(), [sys.executable, "-m", "pardom", *words]
    run = subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    output, usage = run.stdout.read(), os.wait4(run.pid, 0)[2]
    return time.perf_counter() - start, usage.ru_maxrss / 2**20, output


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, graph in (("cube", nx.hypercube_graph(9)), ("grid", nx.grid_2d_graph(6, 400))):
            formats.write(
                folder / f"{file}.gr", Graph(len(graph), Graph.from_networkx(graph).edges)
            )
        solving = ["solve", "cube.gr", "--gamma", "--pace", "--time-limit", str(_LIMIT)]
        (folder / "best.sol").write_bytes(_run(solving, folder)[2])
        (folder / "greedy.py").symlink_to(Path(__file__).parents[1] / "examples/greedy.py")
        for command in _COMMANDS:
            name, *words = command.replace("python", sys.executable).split()
            seconds = _run([name, "--time-limit", str(_LIMIT), *words], folder)[0]
            yield Row(f"`{command}`", f"{_LIMIT} s + 2 s", shown(seconds), seconds <= _LIMIT + 2)

        formats.write(folder / "large.gr", large := _sparse(10**6))
        (reading,) = best_seconds(lambda: formats.read_one(folder / "large.gr"), repeats=1)
        words = ["solve", "large.gr", "--gamma", "--time-limit", "10", "--json"]
        seconds, memory, output = _run(words, folder)
    best = json.loads(output)
    assert large.coverage([v - 1 for v in best["vertices"]]) == large.n
    measured = (
        f"{shown(seconds - reading)}, {memory:.1f} GB; γ from {best['bound']} to {best['value']}"
    )
    yield Row("10⁶ vertices, 10 s", "12 s, 2 GB", measured, seconds - reading <= 12 and memory < 2)
    small = _sparse(10**5)
    few, many = best_seconds(
        *(lambda g=g: pardom.minimum_dominating_set(g, time_limit=1e-3) for g in (small, large)),
        repeats=3,
    )
    measured = f"{many / few:.1f} times ({shown(many)})"
    yield Row("a first answer, 10⁶ against 10⁵", "15 times", measured, many <= 15 * few)
