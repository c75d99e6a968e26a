"""Every graph on more vertices than the atlas has, from nauty's `geng`."""

import fcntl
import math
import os
import select
import shutil
import subprocess
from collections.abc import Generator
from contextlib import closing, suppress
from functools import cache
from itertools import chain

from pardom.core.errors import InputError, Undecided
from pardom.core.formats.graphs import graph6
from pardom.core.model.graph import Graph
from pardom.core.runtime import processes
from pardom.core.runtime.deadlines import Deadline
from pardom.generators import graphs
from pardom.verify.language.restrictions import Restrictions

MOST_VERTICES = 32
# "k" is for graphs with no clique of four vertices.
_LETTERS_OF_CLASSES = {"T": "chordal", "S": "split", "F": "claw_free", "k": "outerplanar"}
_BLOCK_BYTES, _BLOCK_SECONDS = 1 << 20, 0.25
_MOST_PARTS, _GRAPHS_A_PART, _VISITS_A_REGULAR_GRAPH = 4096, 500_000, 2_000


def is_installed() -> bool:
    return bool(shutil.which("geng") or shutil.which("nauty-geng"))


def program() -> str:
    if (path := shutil.which("geng") or shutil.which("nauty-geng")) is None:
        raise InputError(
            "graphs on more than 7 vertices need nauty's geng on PATH: install it with "
            "`apt install nauty`, `brew install nauty` or `conda install nauty`"
        )
    return path


@cache
def _knows_classes() -> bool:
    """nauty has had them since its version 2.8."""
    return b"claw-free" in subprocess.run([program(), "-help"], capture_output=True).stdout


def arguments_for(n: int, known: Restrictions, degrees: range) -> list[str] | None:
    """Those with which geng prints each such graph once. None if there is no such graph."""
    least, most = known.least["m"], known.most["m"]
    if not degrees or least > most:
        return None
    wanted = {
        "c": "connected" in known.flags,
        "b": "bipartite" in known.flags,
        "t": known.least["girth"] > 3,
        "f": known.least["girth"] > 4,
        "C": n > 2 and (known.least["connectivity"] > 1 or "maximal_outerplanar" in known.flags),
    }
    if _knows_classes():
        wanted |= {letter: name in known.flags for letter, name in _LETTERS_OF_CLASSES.items()}
    switches = "-q" + "".join(letter for letter, is_wanted in wanted.items() if is_wanted)
    bounds = [switches, f"-d{degrees[0]}", f"-D{degrees[-1]}", str(n), f"{least}:{most}"]
    if most == 0:  # geng reads an upper bound of 0 as none
        bounds[2] = "-D0"
    return bounds


def part_count(n: int, known: Restrictions, degrees: range) -> int:
    """By the size of the class, since each part repeats the search above the split.

    A class has about as many graphs as it has labelled graphs, divided by n!.
    """
    edge_counts = range(known.least["m"], min(known.most["m"], n * degrees[-1] // 2) + 1)
    estimates = [sum(math.comb(n * (n - 1) // 2, m) for m in edge_counts) // math.factorial(n)]
    if "bipartite" in known.flags or known.least["girth"] > 3:
        across = sum(math.comb(n * n // 4, m) for m in edge_counts)
        estimates.append(n**2 * across // math.factorial(n // 2) ** 2)
    # The configuration model counts regular graphs. geng visits far more than it prints of those.
    degree = min(degrees[-1], n - 1 - degrees[0])
    if len(degrees) == 1 or degrees[-1] <= 4:
        pairings = math.prod(range(1, degree * n, 2)) * _VISITS_A_REGULAR_GRAPH
        alike = math.factorial(degree) ** n * math.factorial(n)
        estimates.append(pairings // alike // math.ceil(math.exp((degree**2 - 1) / 4)))
    return min(_MOST_PARTS, 1 << (min(estimates) // _GRAPHS_A_PART).bit_length())


def graphs_on(n: int, known: Restrictions) -> Generator[Graph, None, None]:
    """Yield each graph of a class that includes those that meet the restrictions."""
    if n <= graphs.ATLAS_SIZE:
        yield from graphs.every_graph(n)
        return
    for degrees in known.degree_ranges:
        if arguments := arguments_for(n, known, degrees):
            with closing(blocks(arguments)) as listed:
                for graph in map(graph6.decode, chain.from_iterable(map(bytes.splitlines, listed))):
                    yield Graph(graph.n, graph.edges)


def blocks(arguments: list[str]) -> Generator[bytes, None, None]:
    """Whole lines of graph6. If geng fails, so does this: a short list is never taken as full."""
    command = [program(), *arguments]
    with processes.running(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout and process.stderr
        pipe, pending, is_open = process.stdout.fileno(), bytearray(), True
        poller = select.poll()  # `select.select` fails on a descriptor above 1,023
        poller.register(pipe, select.POLLIN)
        with suppress(AttributeError, OSError):  # so that geng goes on while a block is run
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _BLOCK_BYTES)
        while is_open:
            due = Deadline.after(_BLOCK_SECONDS)
            while is_open and len(pending) < _BLOCK_BYTES and not due.passed:
                if poller.poll(1000 * (due.remaining or 0)):
                    pending += (chunk := os.read(pipe, _BLOCK_BYTES))
                    is_open = bool(chunk)
            if end := pending.rfind(b"\n") + 1:
                yield bytes(pending[:end])
                del pending[:end]
        complaint = process.stderr.read().decode(errors="replace").strip()
        # geng calls bounds that no graph meets impossible.
        if process.wait() and "impossible" not in complaint:
            raise Undecided(
                f"geng ended with status {process.returncode} {complaint[:200]}".strip()
            )
