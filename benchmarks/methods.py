"""The methods for wide roads and dense graphs: beside their prototypes, and on five numberings.

The prototype for roads is in C++, so this needs g++. Beside it, both run on one core.
"""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from measuring import DATA, Row, best_seconds, shown
from roads import peak_bytes

import pardom
from pardom.core.formats import read_one
from pardom.core.model.cover import Cover, as_cover
from pardom.core.model.graph import Graph
from pardom.core.runtime.deadlines import NEVER
from pardom.problems.goals import PartialCover
from pardom.solvers.fast import tree
from pardom.solvers.fast.dense.search import cover_within
from pardom.solvers.fast.kernelization import Kernelization

_PROTOTYPES = DATA.parent / "prototypes/exact"
_WIDE = {"012": 2133, "026": 2567, "066": 2242}
_NARROW = ("030", "054", "058", "070", "074", "082", "094", "098")
_DENSE, _DENSE_GAMMA, _SEEDS, _SECONDS = "057", 9, 5, 20


def _graph(number: str) -> Graph:
    return read_one(DATA / f"pace-sample/private_exact_{number}.gr.xz")


def _kernel(number: str, path: Path) -> tuple[Cover, int]:
    """It is also written to the path, as the prototypes read it."""
    kernel = Kernelization.of(as_cover(_graph(number)), NEVER).reduced_for_gamma()
    cover = kernel.part(kernel.demands_of).cover
    rows = [(cover.n, cover.demands, kernel.owed), *((len(x), *x) for x in cover.neighbourhoods)]
    path.write_text("".join(" ".join(map(str, row)) + "\n" for row in rows))
    return cover, kernel.owed


def _beside(work: str, ours: float, theirs: float) -> Row:
    measured = f"{ours / theirs:.2f} times ({shown(ours)})"
    return Row(f"{work} beside its prototype", "3 times", measured, ours <= 3 * theirs)


def _road(number: str, folder: Path) -> Row:
    cover, owed = _kernel(number, folder / number)

    def ours() -> None:
        *_, (chosen, bound) = tree.updates(cover, PartialCover(cover.total))
        assert len(chosen) == bound == _WIDE[number] - owed

    def theirs() -> None:
        said = subprocess.check_output([folder / "road", folder / number], text=True)
        assert said.startswith(f"optimum {_WIDE[number]} ")

    return _beside(f"road {number}", *best_seconds(ours, theirs, repeats=2))


def _dense(folder: Path) -> Row:
    """Both rule out a cover of one site fewer. The prototype times itself, without compiling."""
    cover, _ = _kernel(_DENSE, folder / _DENSE)
    (copy := folder / "dense.py").write_bytes((_PROTOTYPES / "dense.py").read_bytes())
    command = [sys.executable, copy, folder / _DENSE, str(_DENSE_GAMMA - 1)]
    verdict, _, theirs, *_ = subprocess.check_output(command, text=True).split()

    def ours() -> None:
        assert [x.bound for x in cover_within(cover, _DENSE_GAMMA - 1)] == [_DENSE_GAMMA]

    assert verdict == "none"
    return _beside(f"dense {_DENSE}", *best_seconds(ours, repeats=2), float(theirs))


def _solved(number: str, seed: int) -> tuple[bool, int, float, int]:
    """The seed renumbers the vertices, and so changes every tie and random choice."""
    graph = _graph(number)
    graph = Graph.simple(graph.n, np.random.default_rng(seed).permutation(graph.n)[graph.edges])
    start = time.perf_counter()
    best = pardom.minimum_dominating_set(graph, time_limit=_SECONDS)
    return best.status == "optimal", best.value, time.perf_counter() - start, peak_bytes("self")


def _on_each_seed(number: str) -> Row:
    commands = ([sys.executable, __file__, number, str(seed)] for seed in range(_SEEDS))
    runs = [json.loads(subprocess.check_output(command)) for command in commands]
    optima = [value for is_proved, value, _, _ in runs if is_proved]
    assert len({*optima}) <= 1, f"{number} has the optima {optima}"
    times, peak = sorted(run[2] for run in runs), max(run[3] for run in runs)
    measured = f"{len(optima)} of {_SEEDS} prove {optima[:1]}; "
    measured += f"{', '.join(f'{x:.1f}' for x in times)} s; {peak / 1e9:.2f} GB"
    return Row(number, f"4 seeds in {_SECONDS} s; 1 GB", measured, len(optima) >= 4 and peak < 1e9)


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder, flags = Path(name), ["-std=c++20", "-O3", "-march=native"]
        subprocess.check_call(["g++", *flags, _PROTOTYPES / "road.cpp", "-o", folder / "road"])
        yield from (_road(number, folder) for number in _WIDE)
        yield _dense(folder)
    yield from map(_on_each_seed, [*_WIDE, *_NARROW, _DENSE])


if __name__ == "__main__":
    print(json.dumps(_solved(sys.argv[1], int(sys.argv[2]))))
