"""The kinds of instance that a problem can have, each as users' functions see it."""

from collections.abc import Callable, Hashable, Iterable, Sized
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from numbers import Integral
from typing import Any

from pardom.core.model.cover import Cover
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Graph, Instance, as_instance
from pardom.core.model.matrices import is_matrix
from pardom.core.model.other_libraries import as_networkx
from pardom.core.model.serialisation import Subject, Value


@dataclass(frozen=True)
class InstanceKind:
    """`checked` gives an instance in its standard form, or raises `WrongKind`.

    `items` are what an answer is a set of, unless the problem says otherwise. `size` counts the
    vertices, variables or elements. `as_subject` gives what a case holds and a finding stores.
    """

    name: str
    checked: Callable[[Any], Any]
    items: Callable[[Any], Iterable[Hashable]]
    size: Callable[[Any], int]
    as_subject: Callable[[Any], Subject]


class WrongKind(Exception):
    """Its arguments are what was given, and what is needed."""


def elements(sets: Iterable[Iterable[Any]]) -> list[Any]:
    """Each once, in an order that is the same in every process."""
    return sorted({element for members in sets for element in members}, key=repr)


def as_given(subject: Subject) -> Any:
    """A new object, as a user's function gets it."""
    if isinstance(subject, Formula):
        return list(map(list, subject.clauses))
    if isinstance(subject, Value):
        return subject.copy()
    if isinstance(subject, Cover):
        return list(map(set, subject.covered_by))
    return subject.graph.to_networkx()


def text_of(value: Any) -> str:
    """An instance or an answer in a message."""
    if hasattr(value, "edges") and hasattr(value, "adj"):
        words = [f"{u!r}-{v!r}" for u, v in value.edges()]
        words += [repr(v) for v in value if not value.degree(v)]
        return _shortened(" ".join(["the graph", *words]))
    if isinstance(value, set | frozenset):
        return _shortened(f"{{{', '.join(sorted(map(repr, value)))}}}")
    return _shortened(repr(value))


def _shortened(text: str) -> str:
    return text if len(text) <= 400 else f"{text[:400]} …"


def _checked_graph(given: Any) -> Any:
    import networkx as nx

    if isinstance(given, Instance) or is_matrix(given):
        given = as_instance(given)
        return given.graph.to_networkx(given.labels)
    given = as_networkx(given)
    if not isinstance(given, nx.Graph) or given.is_directed() or given.is_multigraph():
        raise WrongKind(f"a {type(given).__name__}", "an nx.Graph")
    if any(v in neighbours for v, neighbours in given.adjacency()):
        raise WrongKind(f"a graph with a loop: {text_of(given)}", "a simple graph")
    return given


def _unlabelled(graph: Any) -> Graph:
    labelled = Graph.from_networkx(graph)
    return Graph(labelled.n, labelled.edges)


def _is_a_list_of_collections(given: Any) -> bool:
    if not isinstance(given, list | tuple):
        return False
    return all(isinstance(part, Iterable) and not isinstance(part, str) for part in given)


def _checked_sets(given: Any) -> list[set[Any]]:
    if isinstance(given, Cover) and not given.sites_are_demands:  # a file of sets
        return [{given.labels[u] for u in sites} for sites in given.covered_by]
    if _is_a_list_of_collections(given):
        with suppress(TypeError):  # an element that cannot be hashed
            return list(map(set, given))
    raise WrongKind(f"{given!r:.80}", "a list of sets")


def _checked_clauses(given: Any) -> list[list[int]]:
    if isinstance(given, Formula):
        given = given.clauses
    if _is_a_list_of_collections(given):
        clauses = list(map(list, given))
        if all(isinstance(literal, Integral) and literal for literal in chain(*clauses)):
            return [list(map(int, clause)) for clause in clauses]
    raise WrongKind(f"{given!r:.80}", "a list of clauses of whole numbers other than 0")


def _variables(clauses: Any) -> set[int]:
    return {abs(literal) for clause in clauses for literal in clause}


def _positions(instance: Any) -> range:
    return range(len(instance))


def _length(instance: Any) -> int:
    return len(instance) if isinstance(instance, Sized) else 1


GRAPHS = InstanceKind(
    "graphs", checked=_checked_graph, items=list, size=len, as_subject=_unlabelled
)
SETS = InstanceKind(
    "sets",
    checked=_checked_sets,
    items=_positions,
    size=lambda sets: len(elements(sets)),
    as_subject=lambda sets: Value(sets, len(elements(sets))),
)
FORMULAS = InstanceKind(
    "formulas",
    checked=_checked_clauses,
    items=lambda clauses: range(1, max(_variables(clauses), default=0) + 1),
    size=lambda clauses: len(_variables(clauses)),
    as_subject=Formula.of,
)
# Whatever a user's own generator of instances gives.
CUSTOM = InstanceKind(
    "custom",
    checked=lambda instance: instance,
    items=_positions,
    size=_length,
    as_subject=lambda instance: Value(instance, _length(instance)),
)

KINDS = {kind.name: kind for kind in (GRAPHS, SETS, FORMULAS)}
