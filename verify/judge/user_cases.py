"""The user's own instances: from `--from`, and the plain files in a corpus."""

import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from pardom.core import formats
from pardom.core.errors import InputError, InputWarning
from pardom.core.model.cover import Cover
from pardom.core.model.formula import Formula
from pardom.core.text import counted
from pardom.generators.families import seeded
from pardom.problems.instance import ProblemInstance
from pardom.problems.kinds import DIGRAPHS, GRAPHS
from pardom.problems.problem import Problem
from pardom.verify.engine.cases import Case
from pardom.verify.engine.findings import SUFFIX
from pardom.verify.judge.hitting_sets import takes_hitting_sets
from pardom.verify.judge.parameters import random_parameter
from pardom.verify.judge.protocols import has_numbered_answers

_PARAMETERS = 3


def _is_a_record(path: Path) -> bool:
    with path.open("rb") as file:
        return b'"pardom-' in file.read(40)


def files_in(given: Sequence[Path]) -> Iterator[Path]:
    """Of a folder, the files whose extensions are those of instances."""
    for path in given:
        if not path.is_dir():
            yield path
            continue
        listed = [x for x in sorted(path.rglob("*")) if x.is_file() and not _is_a_record(x)]
        if not (found := list(filter(formats.format_of, listed))):
            raise InputError(f"{path} holds no file with the extension of an instance, such as .gr")
        if others := [x for x in listed if not formats.format_of(x)]:
            said = f"left out {counted(len(others), 'file')} with no extension of an instance"
            warnings.warn(f"{path}: {said}, such as {others[0].name}", InputWarning, stacklevel=1)
        yield from found


def plain_files(corpus: Path | None, problem: Problem) -> list[Path]:
    if not has_numbered_answers(problem):
        return []
    listed = (
        sorted(corpus.glob("*.hgr" if takes_hitting_sets(problem) else "*.gr")) if corpus else []
    )
    return [path for path in listed if not path.with_suffix(SUFFIX).exists()]


def _networks_in(path: Path, problem: Problem, max_n: int) -> Iterator[Case]:
    """With their directions, or with the whole numbers that their vertices or edges have."""
    attribute = problem.kind.attribute
    graph: Any
    for graph in formats.read_cases(path, keeps_data=True, is_directed=problem.kind is DIGRAPHS):
        for _, data in graph.nodes(data=True) if hasattr(graph, "adj") else ():
            data.setdefault(attribute, data.get("weight"))  # as the judge's own files have it
        given = ProblemInstance.checked(problem, graph, None).instance
        holders = given.edges if attribute == "weight" else given.nodes
        if attribute and any(data[attribute] % 1 for data in holders.values()):
            raise InputError(f"{path}: a solver is sent whole numbers, and a {attribute} is none")
        if len(given) > max_n:
            warnings.warn(f"{path}: {len(given)} vertices, so left out", InputWarning, stacklevel=1)
        else:
            yield Case(problem.kind.as_subject(given))


def cases_in(files: Sequence[Path], problem: Problem, max_n: int, sends_shapes: bool) -> list[Case]:
    cases: list[Case] = []
    for path in files:
        if problem.kind.is_a_graph and problem.kind is not GRAPHS:
            cases += _networks_in(path, problem, max_n)
            continue
        for found in formats.read_cases(path):
            is_foreign = isinstance(found, Cover) != takes_hitting_sets(problem)
            is_foreign |= problem.kind is not GRAPHS and not takes_hitting_sets(problem)
            if isinstance(found, Formula) or is_foreign or (sends_shapes and found.kind == "graph"):
                raise InputError(f"{path} holds a {found.kind}, which this solver is not sent")
            if not 0 < found.n <= max_n:
                warnings.warn(
                    f"{path}: {found.n} vertices, so left out", InputWarning, stacklevel=1
                )
                continue
            instance, rng = found.restricted(range(found.n)), seeded(found.n)
            drawn = [random_parameter(problem, rng, instance) for _ in range(_PARAMETERS)]
            cases += [Case(instance, p) for i, p in enumerate(drawn) if p not in drawn[:i]]
    return sorted(cases, key=lambda case: case.n)
